#define _GNU_SOURCE
#define _DARWIN_C_SOURCE
#include <math.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef _WIN32
#include <windows.h>
#define GLAPIENTRY __stdcall
#else
#include <dlfcn.h>
#include <sys/mman.h>
#include <unistd.h>
#define GLAPIENTRY
#endif

typedef void GLvoid;
typedef signed char GLbyte;
typedef unsigned char GLubyte, GLboolean;
typedef short GLshort;
typedef unsigned short GLushort;
typedef int GLint, GLsizei;
typedef unsigned GLuint, GLenum, GLbitfield;
typedef float GLfloat;
typedef double GLdouble;

static void give_up(const char *what, const char *why)
{
    fprintf(stderr, "cannot run: %s%s\n", what, why);
    exit(2);
}
