/* A plugin that passes all on to OSMesa, but for the quirks that SHIM_QUIRKS lists. */
#include <dlfcn.h>
#include <pixelproof_plugin.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <GL/gl.h>
#include <GL/glext.h>

static int has(const char *quirk)
{
    char all[512], one[128];
    snprintf(all, sizeof all, " %s ", getenv("SHIM_QUIRKS"));
    snprintf(one, sizeof one, " %s ", quirk);
    return strstr(all, one) != NULL;
}

static int has_for(const char *quirk, const char *function)
{
    char both[128];
    snprintf(both, sizeof both, "%s:%s", quirk, function);
    return has(both);
}

static void *osmesa(const char *name) { return dlsym(dlopen("libOSMesa.so.8", RTLD_NOW), name); }
static void *real(const char *name) { return ((void *(*)(const char *))osmesa("OSMesaGetProcAddress"))(name); }
#define REAL(function) ((__typeof__(&function))real(#function))

static void nothing(void) {}

static const GLubyte *get_string(GLenum name)
{
    const char *version = has("es") ? "OpenGL ES 3.2" : has("odd_version") ? "4.5 \xFF ES WebGL"
        : has("version_1_0") ? "1.0" : has("old") || has("suffixed") ? "1.2" : NULL;
    if (name == GL_VERSION && (version || has("no_version")))
        return (const GLubyte *)version;
    if (name == GL_EXTENSIONS && has("suffixed"))
        return (const GLubyte *)"GL_EXT_framebuffer_object GL_ARB_window_pos";
    if (name == GL_EXTENSIONS && (has("old") || has("version_1_0") || has("no_version")))
        return (const GLubyte *)"";
    return REAL(glGetString)(name);
}

/* What a getter is to give in place of the true value. */
static double distort(GLenum name, double value, const char *getter)
{
    if (name == GL_VIEWPORT && has("small") && value == 40)
        return 64;
    if (has("absurd_limits") && (name == GL_MAX_PIXEL_MAP_TABLE || name == GL_MAX_ATTRIB_STACK_DEPTH))
        return -1;
    if (name == GL_MAX_3D_TEXTURE_SIZE && has_for("crashes_on_limit", getter))
        abort();
    if (has("no_depths") && name >= GL_RED_BITS && name <= GL_STENCIL_BITS)
        return -1;
    return has_for("doubles", getter) ? 2 * value : value;
}

#define GETTER(own, function, Type) \
    static void own(GLenum name, Type *values) \
    { \
        REAL(function)(name, values); \
        for (int at = 0; at < (name == GL_VIEWPORT ? 4 : 1); at++) \
            values[at] = distort(name, values[at], #function); \
    }
GETTER(get_integers, glGetIntegerv, GLint)
GETTER(get_floats, glGetFloatv, GLfloat)
GETTER(get_doubles, glGetDoublev, GLdouble)

/* As in a hidden window, nothing that is drawn in the default framebuffer arrives. */
static void read_unowned(GLint x, GLint y, GLsizei w, GLsizei h, GLenum format, GLenum type, void *out)
{
    GLint bound;
    REAL(glGetIntegerv)(GL_READ_FRAMEBUFFER_BINDING, &bound);
    REAL(glReadPixels)(x, bound ? y : y + 10000, w, h, format, type, out);
}

static void copy_unowned(GLenum target, GLint level, GLenum format, GLint x, GLint y, GLsizei w, GLsizei h, GLint border)
{
    GLint bound;
    REAL(glGetIntegerv)(GL_READ_FRAMEBUFFER_BINDING, &bound);
    REAL(glCopyTexImage2D)(target, level, format, x, bound ? y : y + 10000, w, h, border);
}

static void read_too_far(GLubyte *mask)
{
    (void)((volatile GLubyte *)mask)[128];
    REAL(glPolygonStipple)(mask);
}

static void write_too_far(GLubyte *mask)
{
    REAL(glGetPolygonStipple)(mask);
    mask[128] = 0;
}

/* The red bias is a variable that was never set, and that each call leaves at zero. */
static void get_unset(GLenum name, GLfloat *values)
{
    volatile GLfloat locals[16], *volatile local = locals;
    if (name == GL_RED_BIAS)
        *values = *local;
    else
        REAL(glGetFloatv)(name, values);
    *local = 0;
}

void *pixelproof_get_proc_address(const char *name)
{
    const struct { const char *name, *quirk; void *function; } own[] = {
        {"glGetString", NULL, get_string},
        {"glGetIntegerv", NULL, get_integers},
        {"glGetFloatv", "gives_unset_variable", get_unset},
        {"glGetFloatv", NULL, get_floats},
        {"glGetDoublev", NULL, get_doubles},
        {"glReadPixels", "unowned", read_unowned},
        {"glCopyTexImage2D", "unowned", copy_unowned},
        {"glPolygonStipple", "reads_too_far", read_too_far},
        {"glGetPolygonStipple", "writes_too_far", write_too_far},
    };
    const char *end = name + strlen(name) - 3;
    int is_newer = strstr(name, "ramebuffer") || strstr(name, "enderbuffer") || strstr(name, "WindowPos");
    if (has("empty") || has_for("lacks", name) || (has("suffixed") && is_newer && strcmp(end, "EXT") && strcmp(end, "ARB")))
        return NULL;
    if (has_for("crashes", name))
        return abort;
    if (has_for("ignores", name))
        return nothing;
    for (size_t at = 0; at < sizeof own / sizeof *own; at++)
        if (!strcmp(name, own[at].name) && (!own[at].quirk || has(own[at].quirk)))
            return own[at].function;
    return real(name);
}

const char *pixelproof_new_context(const pixelproof_framebuffer *wanted)
{
    static void *context, *pixels;
    if (wanted->color_index && has("crashes_on_indices"))
        abort();
    if (wanted->color_index || wanted->samples || has("refuses"))
        return "not today";
    int is_bare = has("bare_framebuffer"), is_fixed = has("fixed_size");
    int width = has("small") ? 40 : is_fixed ? 64 : wanted->width, height = has("small") ? 40 : is_fixed ? 64 : wanted->height;
    if (context)
        ((void (*)(void *))osmesa("OSMesaDestroyContext"))(context);
    context = ((void *(*)(GLenum, int, int, int, void *))osmesa("OSMesaCreateContextExt"))(
        is_bare ? GL_RGB : GL_RGBA, is_bare ? 0 : 24, is_bare ? 0 : 8, 0, NULL);
    pixels = realloc(pixels, width * height * 4);
    ((GLboolean (*)(void *, void *, GLenum, int, int))osmesa("OSMesaMakeCurrent"))(context, pixels, GL_UNSIGNED_BYTE, width, height);
    /* A new framebuffer may hold anything. */
    REAL(glClearColor)(1, 0, 1, 1);
    REAL(glClear)(GL_COLOR_BUFFER_BIT);
    REAL(glClearColor)(0, 0, 0, 0);
    return NULL;
}

uint32_t pixelproof_plugin_version(void) { return PIXELPROOF_PLUGIN_VERSION + has("later_interface"); }
