/* The stipple calls of Opengl32.dll, with the fault that FAULT names. The rest is forwarded. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

static int has(const char *fault) { return !strcmp(getenv("FAULT"), fault); }

static void pass_on(const char *name, BYTE *mask)
{
    ((void(WINAPI *)(BYTE *))GetProcAddress(GetModuleHandleA("opengl32"), name))(mask);
}

void WINAPI glPolygonStipple(BYTE *mask)
{
    if (has("reads_too_far"))
        (void)((volatile BYTE *)mask)[128];
    if (has("aborts"))
        abort();
    if (has("prints")) {
        fputs("half a line", stdout);
        fflush(stdout);
    }
    while (has("floods"))
        fprintf(stderr, "%1000s\n", "again");
    if (has("hangs")) {
        HWND window = FindWindowA("pixelproof", NULL);
        fclose(fopen(window && !IsWindowVisible(window) ? "hanging" : "window-not-hidden", "w"));
        Sleep(INFINITE);
    }
    pass_on(__func__, mask);
}

void WINAPI glGetPolygonStipple(BYTE *mask)
{
    pass_on(__func__, mask);
    if (has("writes_too_far"))
        mask[128] = 0;
}
