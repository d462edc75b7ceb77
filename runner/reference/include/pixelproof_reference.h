/* What pixelproof's reference library exports beside OpenGL's entry points, which <GL/gl.h>
 * declares, and the plugin interface, which pixelproof_plugin.h declares.
 *
 * Each thread has a context of its own. One of 64 by 64 is made at its first call of OpenGL, and
 * pixelproof_new_context replaces it. */
#ifndef PIXELPROOF_REFERENCE_H
#define PIXELPROOF_REFERENCE_H

#ifdef __cplusplus
extern "C" {
#endif

/* A call that the oracle does not model, or that a driver could crash on, has no effect and raises
 * GL_INVALID_OPERATION. This returns the reason for the first such call in this thread's context,
 * or NULL if there has been none. The text lasts as long as the context. */
const char *pixelproof_reference_refusal(void);

#ifdef __cplusplus
}
#endif

#endif
