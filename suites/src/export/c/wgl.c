static HDC device;

/* Makes a context current in a new window, with the nearest format if `format` is 0. The window is
 * shown and on top, so that the context owns its pixels. */
static void open_window(int format)
{
    PIXELFORMATDESCRIPTOR wanted = {
        .nSize = sizeof wanted, .nVersion = 1,
        .dwFlags = PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL | (HAS_BACK ? PFD_DOUBLEBUFFER : 0),
        .iPixelType = IS_INDEXED ? PFD_TYPE_COLORINDEX : PFD_TYPE_RGBA,
        .cColorBits = IS_INDEXED ? COLOR_BITS : 3 * COLOR_BITS, .cAlphaBits = ALPHA_BITS,
        .cDepthBits = DEPTH_BITS, .cStencilBits = STENCIL_BITS};
    PIXELFORMATDESCRIPTOR given = wanted;
    WNDCLASSA kind = {.style = CS_OWNDC, .lpfnWndProc = DefWindowProcA, .lpszClassName = "reproducer"};
    HGLRC context;

    RegisterClassA(&kind);
    device = GetDC(CreateWindowExA(WS_EX_TOPMOST, kind.lpszClassName, "",
                                   WS_POPUP | WS_VISIBLE | WS_CLIPSIBLINGS | WS_CLIPCHILDREN, 0, 0,
                                   WIDTH, HEIGHT, NULL, NULL, NULL, NULL));
    if (!format)
        format = ChoosePixelFormat(device, &wanted);
    if (!DescribePixelFormat(device, format, sizeof given, &given) ||
        given.iPixelType != wanted.iPixelType || !SetPixelFormat(device, format, &given))
        give_up("WGL has no such pixel format", "");
    if (!(context = wglCreateContext(device)) || !wglMakeCurrent(device, context))
        give_up("WGL gives no such context", "");
}

/* Opengl32.dll exports OpenGL 1.1 itself, and wglGetProcAddress has several ways to fail. */
static void *address(const char *name)
{
    void *function = (void *)wglGetProcAddress(name);

    if ((size_t)function + 1 > 4)
        return function;
    return (void *)GetProcAddress(GetModuleHandleA("opengl32.dll"), name);
}

/* A multisampled format can be asked for only through a context. */
static void open_context(void)
{
    /* WGL_ARB_pixel_format's DRAW_TO_WINDOW, SUPPORT_OPENGL, DOUBLE_BUFFER, and RED, ALPHA, DEPTH
     * and STENCIL_BITS; WGL_ARB_multisample's SAMPLE_BUFFERS and SAMPLES. */
    static const int wanted[] = {
        0x2001, 1, 0x2010, 1, 0x2011, HAS_BACK, 0x2015, COLOR_BITS, 0x201B, ALPHA_BITS,
        0x2022, DEPTH_BITS, 0x2023, STENCIL_BITS, 0x2041, 1, 0x2042, SAMPLES, 0};
    BOOL (WINAPI *choose)(HDC, const int *, const float *, UINT, int *, UINT *);
    UINT count = 0;
    int format = 0;

    open_window(0);
    if (!SAMPLES)
        return;
    *(void **)&choose = address("wglChoosePixelFormatARB");
    if (!choose || !choose(device, wanted, NULL, 1, &format, &count) || !count)
        give_up("WGL has no such multisampled format", "");
    open_window(format);
}

static inline void swap_buffers(void)
{
    if (HAS_BACK)
        SwapBuffers(device);
}
