/* The first of these libraries that can be loaded. */
static void *open_library(char **names)
{
    void *library = NULL;

    while (*names && !library) {
        wchar_t wide[4096] = {0};

        MultiByteToWideChar(CP_UTF8, 0, *names++, -1, wide, 4095);
        library = LoadLibraryW(wide);
    }
    if (!library)
        give_up("cannot load ", names[-1]);
    return library;
}

static void *symbol(void *library, const char *name)
{
    return (void *)GetProcAddress((HMODULE)library, name);
}
