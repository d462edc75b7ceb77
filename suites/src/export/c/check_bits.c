/* Checks `count` bytes from `first` on, in the bits that `fixed` selects. */
static int check_bits(const void *output, size_t first, size_t count, const GLubyte *expected,
                      const GLubyte *fixed)
{
    const GLubyte *observed = (const GLubyte *)output + first;
    int wrong = 0;

    for (size_t i = 0; i < count; i++)
        if ((observed[i] ^ expected[i]) & fixed[i] && wrong++ < 8)
            printf("byte %lu: expected 0x%02X, observed 0x%02X\n", (unsigned long)(first + i),
                   expected[i], observed[i] & fixed[i]);
    return wrong;
}
