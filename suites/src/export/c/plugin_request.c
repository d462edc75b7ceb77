/* Asks a library with pixelproof's plugin interface for a context. */
static void open_plugin_context(void *function)
{
    struct { unsigned size; int width, height, color_index, samples, double_buffered; } wanted = {
        sizeof wanted, WIDTH, HEIGHT, IS_INDEXED, SAMPLES, NEEDS_FRONT};
    const char *(*new_context)(const void *), *refusal;

    *(void **)&new_context = function;
    if (!new_context)
        give_up("the library is no plugin", "");
    if ((refusal = new_context(&wanted)) != NULL)
        give_up("the plugin gives no context: ", refusal);
}
