/* The first of these libraries that can be loaded. */
static void *open_library(char **names)
{
    void *library = NULL;

    while (*names && !library)
        library = dlopen(*names++, RTLD_LAZY);
    if (!library)
        give_up("", dlerror());
    return library;
}

static void *symbol(void *library, const char *name)
{
    return dlsym(library, name);
}
