enum { GUARD = 128 };

static int guard_byte(size_t at)
{
    return at % 2 ? 0x96 : 0x69;
}

/* `size` bytes of `fill`, with guard bytes on both sides. */
static void *new_output(size_t size, int fill)
{
    unsigned char *output = (unsigned char *)malloc(size + 2 * GUARD) + GUARD;

    memset(output, fill, size);
    for (size_t i = 0; i < GUARD; i++)
        (output - GUARD)[i] = output[size + i] = guard_byte(i);
    return output;
}
