/* So many new bytes, and then `length` bytes repeated from `distance` back. */
struct step {
    size_t fresh, distance, length;
};

static void expand(void *array, const GLubyte *bytes, const struct step *steps, size_t count)
{
    GLubyte *next = (GLubyte *)array;

    for (const struct step *step = steps; step < steps + count; step++) {
        for (size_t i = 0; i < step->fresh; i++)
            *next++ = *bytes++;
        for (size_t i = 0; i < step->length; i++, next++)
            *next = *(next - step->distance);
    }
}
