/* A plugin over the reference whose glReadPixels loses the bottom row of colour indices.
 * REFERENCE is the library's path. */
#include <dlfcn.h>
#include <string.h>

enum { COLOR_INDEX = 0x1900, UNSIGNED_BYTE = 0x1401, FLOAT = 0x1406 };
typedef void Read(int x, int y, int width, int height, unsigned format, unsigned type, void *out);

static void *own(const char *name) { return dlsym(dlopen(REFERENCE, RTLD_NOW), name); }

static void read_pixels(int x, int y, int width, int height, unsigned format, unsigned type, void *out)
{
    ((Read *)own("glReadPixels"))(x, y, width, height, format, type, out);
    if (format == COLOR_INDEX && y == 0 && (type == UNSIGNED_BYTE || type == FLOAT))
        memset(out, 0, width * (type == FLOAT ? 4 : 1));
}

unsigned pixelproof_plugin_version(void) { return 1; }

const char *pixelproof_new_context(const void *wanted)
{
    return ((const char *(*)(const void *))own("pixelproof_new_context"))(wanted);
}

void *pixelproof_get_proc_address(const char *name)
{
    void *(*address)(const char *) = own("pixelproof_get_proc_address");
    return strcmp(name, "glReadPixels") ? address(name) : (void *)read_pixels;
}
