/* A plugin for `pixelproof run --driver plugin:./plugin.so`. This one attaches OSMesa:
 *     cc -shared -fPIC -I runner/include runner/examples/plugin.c -l:libOSMesa.so.8 -o plugin.so */
#include <pixelproof_plugin.h>
#include <stdlib.h>

/* Your driver's own interface. */
void *OSMesaCreateContextExt(unsigned format, int depth, int stencil, int accum, void *share);
unsigned char OSMesaMakeCurrent(void *context, void *pixels, unsigned type, int width, int height);
void OSMesaDestroyContext(void *context);
void *OSMesaGetProcAddress(const char *name);
enum { RGBA = 0x1908, UNSIGNED_BYTE = 0x1401 };

uint32_t pixelproof_plugin_version(void) { return PIXELPROOF_PLUGIN_VERSION; }

const char *pixelproof_new_context(const pixelproof_framebuffer *wanted)
{
    static void *context, *pixels;
    if (wanted->color_index || wanted->samples)
        return "only RGBA, without multisampling";
    if (context)
        OSMesaDestroyContext(context);
    free(pixels);
    pixels = calloc(wanted->width * wanted->height, 4);
    context = OSMesaCreateContextExt(RGBA, 24, 8, 0, NULL);
    if (!OSMesaMakeCurrent(context, pixels, UNSIGNED_BYTE, wanted->width, wanted->height))
        return "OSMesa gives no context";
    return NULL;
}

void *pixelproof_get_proc_address(const char *name) { return OSMesaGetProcAddress(name); }
