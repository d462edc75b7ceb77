static DWORD WINAPI end_soon(void *unused)
{
    (void)unused;
    Sleep(5000);
    return TerminateProcess(GetCurrentProcess(), 1);
}

/* Ends the program in five seconds. A driver that hangs may write to stderr without end. */
static void limit_time(void)
{
    if (!freopen("NUL", "w", stderr))
        exit(2);
    CreateThread(NULL, 0, end_soon, NULL, 0, NULL);
}
