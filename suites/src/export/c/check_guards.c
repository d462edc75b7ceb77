static int check_guards(const void *output, size_t size)
{
    const GLubyte *before = (const GLubyte *)output - GUARD, *after = (const GLubyte *)output + size;

    for (size_t i = 0; i < GUARD; i++)
        if (before[i] != guard_byte(i) || after[i] != guard_byte(i)) {
            puts("outside the output: expected no write, observed one");
            return 1;
        }
    return 0;
}
