#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>

enum { SOFTWARE_DEVICE = -1 };
static EGLDisplay display;
static EGLSurface surface;

/* Null unless a plugin is preloaded. */
void *pixelproof_get_proc_address(const char *) __attribute__((weak));
const char *pixelproof_new_context(const void *) __attribute__((weak));
void pixelproof_swap_buffers(void) __attribute__((weak));

static EGLDisplay open_display(int number)
{
    PFNEGLQUERYDEVICESEXTPROC list =
        (PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT");
    PFNEGLQUERYDEVICESTRINGEXTPROC describe =
        (PFNEGLQUERYDEVICESTRINGEXTPROC)eglGetProcAddress("eglQueryDeviceStringEXT");
    PFNEGLGETPLATFORMDISPLAYEXTPROC get =
        (PFNEGLGETPLATFORMDISPLAYEXTPROC)eglGetProcAddress("eglGetPlatformDisplayEXT");
    EGLDeviceEXT devices[64];
    EGLint count = 0;

    if (list && describe && get)
        list(64, devices, &count);
    for (int i = 0; i < count; i++) {
        const char *extensions = describe(devices[i], EGL_EXTENSIONS);
        int is_software = extensions && strstr(extensions, "EGL_MESA_device_software");

        if (number == SOFTWARE_DEVICE ? is_software : i == number)
            return get(EGL_PLATFORM_DEVICE_EXT, devices[i], NULL);
    }
    return EGL_NO_DISPLAY;
}

/* EGL lists the deepest colours first, so the one that is wanted may come later. */
static EGLConfig choose_config(EGLint surface_type)
{
    const EGLint wanted[] = {
        EGL_SURFACE_TYPE, surface_type, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_SAMPLES, SAMPLES,
        EGL_RED_SIZE, COLOR_BITS, EGL_ALPHA_SIZE, ALPHA_BITS, EGL_DEPTH_SIZE, DEPTH_BITS,
        EGL_STENCIL_SIZE, STENCIL_BITS, EGL_NONE};
    EGLConfig configs[256];
    EGLint count = 0, red, alpha;

    eglChooseConfig(display, wanted, configs, 256, &count);
    for (int i = 0; i < count; i++)
        if (eglGetConfigAttrib(display, configs[i], EGL_RED_SIZE, &red) && red == COLOR_BITS &&
            eglGetConfigAttrib(display, configs[i], EGL_ALPHA_SIZE, &alpha) && alpha == ALPHA_BITS)
            return configs[i];
    return count ? configs[0] : NULL;
}

/* A compatibility context on a pbuffer, or on no surface where there are no pbuffers. */
static void open_context(int device)
{
    static const EGLint size[] = {EGL_WIDTH, WIDTH, EGL_HEIGHT, HEIGHT, EGL_NONE};
    EGLContext context;
    EGLConfig config;

    if (pixelproof_get_proc_address) {
        open_plugin_context((void *)pixelproof_new_context);
        return;
    }
    display = open_display(device);
    if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API))
        give_up("EGL has no such device with desktop OpenGL", "");
    if ((config = choose_config(EGL_PBUFFER_BIT)) != NULL)
        surface = eglCreatePbufferSurface(display, config, size);
    else
        config = choose_config(0);
    context = config ? eglCreateContext(display, config, EGL_NO_CONTEXT, NULL) : NULL;
    if (!context || !eglMakeCurrent(display, surface, surface, context))
        give_up("EGL gives no such context", "");
}

static void *address(const char *name)
{
    return display ? (void *)eglGetProcAddress(name) : pixelproof_get_proc_address(name);
}

static inline void swap_buffers(void)
{
    if (HAS_BACK && display)
        eglSwapBuffers(display, surface);
    else if (HAS_BACK && pixelproof_swap_buffers)
        pixelproof_swap_buffers();
}
