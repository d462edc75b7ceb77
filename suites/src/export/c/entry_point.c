static void *entry_point(const char *name)
{
    void *function = address(name);

    if (!function)
        give_up("the driver has no ", name);
    return function;
}

static void describe_driver(void)
{
    const char *(GLAPIENTRY *get_string)(GLenum);
    const char *renderer;

    *(void **)&get_string = address("glGetString");
    renderer = get_string ? get_string(0x1F01 /* RENDERER */) : NULL;
    setvbuf(stdout, NULL, _IONBF, 0);
    printf("renderer: %s\n", renderer ? renderer : "unknown");
}
