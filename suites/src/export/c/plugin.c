static void *(*address)(const char *name);
static void (*plugin_swap)(void);

static void open_context(void *library)
{
    *(void **)&address = symbol(library, "pixelproof_get_proc_address");
    *(void **)&plugin_swap = symbol(library, "pixelproof_swap_buffers");
    open_plugin_context(address ? symbol(library, "pixelproof_new_context") : NULL);
}

static inline void swap_buffers(void)
{
    if (HAS_BACK && plugin_swap)
        plugin_swap();
}
