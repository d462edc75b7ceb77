#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <GL/glext.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static void clear(void)
{
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}

/* A compatibility context on a 64 by 64 pbuffer. Device -1 is the last: Mesa's software one. */
static void open_context(int device)
{
    static const EGLint wanted[] = {
        EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
        EGL_DEPTH_SIZE, 24, EGL_STENCIL_SIZE, 8, EGL_ALPHA_SIZE, 8, EGL_NONE};
    static const EGLint size[] = {EGL_WIDTH, 64, EGL_HEIGHT, 64, EGL_NONE};
    PFNEGLQUERYDEVICESEXTPROC query =
        (PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT");
    EGLDeviceEXT devices[32];
    EGLDisplay display = EGL_NO_DISPLAY;
    EGLSurface surface;
    EGLConfig config = NULL;
    EGLint count = 0;

    if (query && query(32, devices, &count) && count > 0 && device < count)
        display = eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT,
                                        devices[device < 0 ? count - 1 : device], NULL);
    eglInitialize(display, NULL, NULL);
    eglBindAPI(EGL_OPENGL_API);
    eglChooseConfig(display, wanted, &config, 1, &count);
    surface = eglCreatePbufferSurface(display, config, size);
    if (!eglMakeCurrent(display, surface, surface,
                        eglCreateContext(display, config, EGL_NO_CONTEXT, NULL)) ||
        !glGetString(GL_VERSION)) {
        fprintf(stderr, "cannot make an OpenGL context through EGL\n");
        exit(2);
    }
    setvbuf(stdout, NULL, _IONBF, 0);
    clear();
}
