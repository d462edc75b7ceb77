/* Checks the guards, and the bits of `expected` that `fixed` selects. */
static int check_bits(const unsigned char *output, const unsigned char *expected,
                      const unsigned char *fixed, size_t size)
{
    int wrong = 0;

    for (size_t i = 0; i < size; i++)
        if ((output[i] ^ expected[i]) & fixed[i] && wrong++ < 8)
            printf("byte %zu: expected 0x%02X, observed 0x%02X\n", i,
                   expected[i] & fixed[i], output[i] & fixed[i]);
    for (size_t i = 0; i < GUARD; i++)
        if (((output - GUARD)[i] != guard_byte(i) || output[size + i] != guard_byte(i)) && wrong++ < 8)
            printf("outside the output: expected no write, observed one\n");
    return wrong;
}
