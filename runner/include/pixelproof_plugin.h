/* What a library exports to be judged with `pixelproof run --driver plugin:LIBRARY`.
 *
 * The library is loaded in worker processes, several at a time, and each calls it from one thread.
 * It is never unloaded. It may crash, hang or print: that costs one case.
 *
 * Within a version the interface only grows, by optional functions and by fields at the end of
 * the structure, so a plugin need not be built again. */
#ifndef PIXELPROOF_PLUGIN_H
#define PIXELPROOF_PLUGIN_H

#include <stdint.h>

#define PIXELPROOF_PLUGIN_VERSION 1

#ifdef _WIN32
#define PIXELPROOF_EXPORT __declspec(dllexport)
#else
#define PIXELPROOF_EXPORT __attribute__((visibility("default")))
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* The default framebuffer that a context is to have. The depths of its buffers are the plugin's
 * choice; RGBA8 with 24 bits of depth and 8 of stencil lets every case run. */
typedef struct pixelproof_framebuffer {
    uint32_t size;           /* Of this structure, in bytes: which fields the caller knows. */
    int32_t width, height;   /* 64 by 64 for most cases, and never over 3840 by 2160 in area. */
    int32_t color_index;     /* 1 for colour indices, 0 for RGBA. */
    int32_t samples;         /* The least number of samples in a pixel; 0 for no multisampling. */
    int32_t double_buffered; /* 1 if a front and a back buffer are needed; with 0, either will do. */
} pixelproof_framebuffer;

/* Returns PIXELPROOF_PLUGIN_VERSION. */
PIXELPROOF_EXPORT uint32_t pixelproof_plugin_version(void);

/* Makes a new compatibility context current, in its initial state, and frees the one before.
 * Returns NULL, or a text that says why there is no such context, valid until the next call.
 * Only 64 by 64 RGBA without multisampling must be given; a refusal of any other skips the cases
 * that need it. No OpenGL call follows a refusal until a context has been given again. */
PIXELPROOF_EXPORT const char *pixelproof_new_context(const pixelproof_framebuffer *framebuffer);

/* Returns the entry point with this name, such as "glPixelMapfv", or NULL if there is none. It is
 * called with a context current. Entry points have OpenGL's calling convention. */
PIXELPROOF_EXPORT void *pixelproof_get_proc_address(const char *name);

/* Optional. Swaps the current context's front and back buffers. Without it, no double-buffered
 * framebuffer is asked for. */
PIXELPROOF_EXPORT void pixelproof_swap_buffers(void);

#ifdef __cplusplus
}
#endif

#endif
