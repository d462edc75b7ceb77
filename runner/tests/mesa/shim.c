/* An OSMesa library that passes all on to the real one, but for the quirk that SHIM_QUIRK names. */
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

typedef const char *(*GetString)(unsigned);
typedef void (*Stipple)(unsigned char *);

static int has(const char *quirk) { return !strcmp(getenv("SHIM_QUIRK"), quirk); }
static void *real(const char *name) { return dlsym(dlopen("libOSMesa.so.8", RTLD_NOW), name); }
static void *real_gl(const char *name) { return ((void *(*)(const char *))real("OSMesaGetProcAddress"))(name); }

static const char *get_string(unsigned name)
{
    if (name == 0x1F02 && has("es"))
        return "OpenGL ES 3.2";
    if (name == 0x1F02 && has("odd_version"))
        return "4.5 \xFF ES WebGL";
    if (name == 0x1F02 && has("no_version"))
        return NULL;
    return ((GetString)real_gl("glGetString"))(name);
}

static void read_too_far(unsigned char *mask)
{
    volatile unsigned char next = mask[128];
    (void)next;
    ((Stipple)real_gl("glPolygonStipple"))(mask);
}

static void write_too_far(unsigned char *mask)
{
    ((Stipple)real_gl("glGetPolygonStipple"))(mask);
    mask[128] = 0;
}

void *OSMesaGetProcAddress(const char *name)
{
    if (!strcmp(name, "glGetString"))
        return get_string;
    if (!strcmp(name, "glPolygonStipple") && has("reads_too_far"))
        return read_too_far;
    if (!strcmp(name, "glGetPolygonStipple") && has("writes_too_far"))
        return write_too_far;
    return !strcmp(name, "glPixelMapusv") && has("lacks_function") ? NULL : real_gl(name);
}

void *OSMesaCreateContextExt(unsigned format, int depth, int stencil, int accum, void *share)
{
    if (has("bare_framebuffer") && format == 0x1908)
        format = 0x1907, depth = stencil = 0;
    return ((void *(*)(unsigned, int, int, int, void *))real(__func__))(format, depth, stencil, accum, share);
}

unsigned char OSMesaMakeCurrent(void *context, void *pixels, unsigned type, int width, int height)
{
    return ((unsigned char (*)(void *, void *, unsigned, int, int))real(__func__))(context, pixels, type, width, height);
}

void OSMesaDestroyContext(void *context) { ((void (*)(void *))real(__func__))(context); }
