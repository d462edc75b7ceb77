static void *osmesa;
static void *(GLAPIENTRY *resolve)(const char *);

static void open_context(void *library)
{
    enum { OSMESA_COLOR_INDEX = 0x1900, OSMESA_RGBA = 0x1908, UNSIGNED_BYTE = 0x1401 };
    static const int depths[4][2] = {{24, 8}, {16, 8}, {16, 0}, {0, 0}};
    void *(GLAPIENTRY *create)(GLenum, GLint, GLint, GLint, void *), *context = NULL;
    GLboolean (GLAPIENTRY *make_current)(void *, void *, GLenum, GLsizei, GLsizei);

    osmesa = library;
    *(void **)&create = symbol(library, "OSMesaCreateContextExt");
    *(void **)&make_current = symbol(library, "OSMesaMakeCurrent");
    *(void **)&resolve = symbol(library, "OSMesaGetProcAddress");
    if (!create || !make_current || !resolve)
        give_up("the library is not OSMesa", "");
    for (int i = 0; i < 4 && !context; i++)
        context = create(IS_INDEXED ? OSMESA_COLOR_INDEX : OSMESA_RGBA, depths[i][0], depths[i][1], 0, NULL);
    if (!context || !make_current(context, calloc(WIDTH * HEIGHT, 4), UNSIGNED_BYTE, WIDTH, HEIGHT))
        give_up("OSMesa gives no such context", "");
}

/* Old libraries resolve only extensions, and export the rest. */
static void *address(const char *name)
{
    void *function = resolve(name);

    return function ? function : symbol(osmesa, name);
}

static inline void swap_buffers(void)
{
}
