/* What a C program may do to the library that no case does. Exits with the line that fails. */
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glext.h>
#include <pixelproof_reference.h>
#include <stdio.h>
#include <string.h>

#define CHECK(condition) if (!(condition)) return printf("line %d\n", __LINE__)

const char *pixelproof_new_context(const void *);
void *pixelproof_get_proc_address(const char *);

int main(void)
{
    GLushort one = 0xFFFF, back[2] = {7, 7};
    GLubyte mask[128], *mapped;
    GLuint names[2];
    GLint values[4];
    int window[6] = {sizeof window, 70, 50, 0, 0, 0};

    glPixelMapusv(GL_PIXEL_MAP_R_TO_R, 1 << 30, &one);
    CHECK(glGetError() == GL_INVALID_VALUE);
    glPixelMapusv(GL_PIXEL_MAP_R_TO_R, 1, &one);
    glGetPixelMapusv(GL_PIXEL_MAP_R_TO_R, back);
    CHECK(back[0] == 0xFFFF && back[1] == 7);
    glGetPixelMapusv(GL_RGBA, back + 1);
    CHECK(glGetError() == GL_INVALID_ENUM && back[1] == 7);

    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 1);
    glGenBuffers(2, names);
    CHECK(names[0] > 1 && names[1] != names[0]);
    glBufferData(GL_PIXEL_UNPACK_BUFFER, 132, NULL, GL_STREAM_DRAW);
    CHECK(mapped = glMapBuffer(GL_PIXEL_UNPACK_BUFFER, GL_WRITE_ONLY));
    for (int i = 0; i < 132; i++)
        mapped[i] = i;
    CHECK(glUnmapBuffer(GL_PIXEL_UNPACK_BUFFER));
    glPolygonStipple((void *)4);
    glGetPolygonStipple(mask);
    CHECK(mask[0] == 4 && mask[127] == 131);
    CHECK(glGetError() == GL_NO_ERROR && !pixelproof_reference_refusal());

    glGetPolygonStipple(NULL);
    CHECK(glGetError() == GL_INVALID_OPERATION && glGetError() == GL_NO_ERROR);
    CHECK(strstr(pixelproof_reference_refusal(), "glGetPolygonStipple: unsafe to send"));

    CHECK(!pixelproof_new_context(window) && !pixelproof_reference_refusal());
    glGetIntegerv(GL_VIEWPORT, values);
    CHECK(values[2] == 70 && values[3] == 50);
    glEnable(GL_LIGHTING);
    CHECK(strstr(pixelproof_reference_refusal(), "glEnable: not modelled"));
    window[1] = -1;
    CHECK(strstr(pixelproof_new_context(window), "too large"));
    CHECK(pixelproof_get_proc_address("glGetnPixelMapusv") && !pixelproof_get_proc_address("glOrtho"));
    return 0;
}
