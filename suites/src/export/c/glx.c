/* The entry points are loaded below, so gl.h must not declare them. */
#define __gl_h_
#define GLX_GLXEXT_LEGACY
#include <GL/glx.h>

static Display *display;
static Window window;

static XVisualInfo *choose_visual(int is_double)
{
    int wanted[32] = {GLX_DEPTH_SIZE, DEPTH_BITS, GLX_STENCIL_SIZE, STENCIL_BITS}, *next = wanted + 4;

    if (IS_INDEXED) {
        *next++ = GLX_BUFFER_SIZE, *next++ = COLOR_BITS;
    } else {
        *next++ = GLX_RGBA;
        *next++ = GLX_RED_SIZE, *next++ = COLOR_BITS;
        *next++ = GLX_ALPHA_SIZE, *next++ = ALPHA_BITS;
    }
    if (SAMPLES) {
        *next++ = GLX_SAMPLE_BUFFERS, *next++ = 1;
        *next++ = GLX_SAMPLES, *next++ = SAMPLES;
    }
    if (is_double)
        *next++ = GLX_DOUBLEBUFFER;
    return glXChooseVisual(display, DefaultScreen(display), wanted);
}

/* The window is shown, and no window manager moves it, so that the context owns its pixels. */
static void open_context(void)
{
    XSetWindowAttributes attributes = {.override_redirect = True};
    XVisualInfo *visual;
    GLXContext context;

    if (!(display = XOpenDisplay(NULL)))
        give_up("no X server answers at DISPLAY; xvfb-run starts one", "");
    if (!(visual = choose_visual(HAS_BACK)) && (NEEDS_FRONT || !(visual = choose_visual(!HAS_BACK))))
        give_up("GLX has no such visual", "");
    attributes.colormap = XCreateColormap(display, DefaultRootWindow(display), visual->visual, AllocNone);
    window = XCreateWindow(display, DefaultRootWindow(display), 0, 0, WIDTH, HEIGHT, 0, visual->depth,
                           InputOutput, visual->visual,
                           CWColormap | CWBorderPixel | CWOverrideRedirect, &attributes);
    XMapRaised(display, window);
    XSync(display, False);
    context = glXCreateContext(display, visual, NULL, True);
    if (!context || !glXMakeCurrent(display, window, context))
        give_up("GLX gives no such context", "");
}

static void *address(const char *name)
{
    return (void *)glXGetProcAddressARB((const GLubyte *)name);
}

static inline void swap_buffers(void)
{
    if (HAS_BACK)
        glXSwapBuffers(display, window);
}
