/* Ends the program in five seconds. A driver that hangs may write to stderr without end. */
static void limit_time(void)
{
    if (!freopen("/dev/null", "w", stderr))
        exit(2);
    alarm(5);
}
