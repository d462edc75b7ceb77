/* A number in the output and one range that it may lie in. Rows for one number are adjacent. */
struct range {
    size_t offset;
    int size, swapped, shift, bits;
    char kind; /* unsigned, signed or float */
    double low, high;
};

static double half_float(int bits)
{
    int exponent = bits >> 10 & 31, fraction = bits & 1023;
    double size = exponent == 31 ? (fraction ? NAN : INFINITY)
                  : exponent     ? ldexp(1024 + fraction, exponent - 25)
                                 : ldexp(fraction, -24);

    return bits >> 15 ? -size : size;
}

static double number(const GLubyte *output, const struct range *at)
{
    union { unsigned char bytes[8]; GLubyte u8; GLushort u16; GLuint u32; GLfloat f32; GLdouble f64; } word;
    long long value;

    for (int i = 0; i < at->size; i++)
        word.bytes[i] = output[at->offset + (at->swapped ? at->size - 1 - i : i)];
    if (at->kind == 'f')
        return at->size == 2 ? half_float(word.u16) : at->size == 4 ? word.f32 : word.f64;
    value = (at->size == 1 ? word.u8 : at->size == 2 ? word.u16 : word.u32) >> at->shift;
    value &= (1LL << at->bits) - 1;
    return at->kind == 's' && value >> (at->bits - 1) ? value - (1LL << at->bits) : value;
}

static int check_ranges(const void *output, const struct range *ranges, size_t count)
{
    int wrong = 0;

    for (size_t first = 0, next; first < count; first = next) {
        const struct range *at = &ranges[first];
        double observed = number((const GLubyte *)output, at);
        int permitted = 0;

        for (next = first; next < count && ranges[next].offset == at->offset && ranges[next].shift == at->shift; next++)
            permitted |= ranges[next].low <= observed && observed <= ranges[next].high;
        if (!permitted && wrong++ < 8)
            printf("at byte %lu: expected %.10g..%.10g%s, observed %.10g\n", (unsigned long)at->offset,
                   at->low, at->high, next > first + 1 ? " or another listed range" : "", observed);
    }
    return wrong;
}
