/* Asks the reference which pixels a stipple leaves, and prints a corner of them. */
#include <GL/gl.h>
#include <stdio.h>

int main(void)
{
    GLubyte mask[128], red[4][8];

    for (int i = 0; i < 128; i++)
        mask[i] = 0x03 << i / 4 % 4;
    glPixelStorei(GL_UNPACK_LSB_FIRST, GL_TRUE);
    glPolygonStipple(mask);
    glEnable(GL_POLYGON_STIPPLE);
    glRectf(-1, -1, 1, 1);
    glReadPixels(0, 0, 8, 4, GL_RED, GL_UNSIGNED_BYTE, red);
    for (int y = 3; y >= 0; y--)
        for (int x = 0; x < 8; x++)
            printf("%c%s", red[y][x] ? '#' : '.', x == 7 ? "\n" : "");
    return glGetError() != GL_NO_ERROR;
}
