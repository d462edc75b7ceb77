static void *framework;

/* A legacy context. It has no window, so a framebuffer object stands in for one. */
static void open_context(void)
{
    static const int wanted[] = {96 /* kCGLPFAAllowOfflineRenderers */, 0};
    char *names[] = {"/System/Library/Frameworks/OpenGL.framework/OpenGL", NULL};
    int (*choose)(const int *, void **, GLint *), (*create)(void *, void *, void **);
    int (*make_current)(void *);
    void *format = NULL, *context = NULL;
    GLint count = 0;

    framework = open_library(names);
    *(void **)&choose = symbol(framework, "CGLChoosePixelFormat");
    *(void **)&create = symbol(framework, "CGLCreateContext");
    *(void **)&make_current = symbol(framework, "CGLSetCurrentContext");
    if (!choose || !create || !make_current || choose(wanted, &format, &count) || !format ||
        create(format, NULL, &context) || make_current(context))
        give_up("CGL gives no legacy context", "");
}

static void *address(const char *name)
{
    return symbol(framework, name);
}

static inline void swap_buffers(void)
{
}
