/* Copies data to just before an inaccessible page. Arrays of one size get one address. */
static void *at_page_end(const void *data, size_t size)
{
    enum { ROOM = 192 << 20 };
    static char *end;

    if (!end) {
        end = (char *)mmap(NULL, 2 * ROOM, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) + ROOM;
        mprotect(end - ROOM, ROOM, PROT_READ | PROT_WRITE);
    }
    return memcpy(end - size, data, size);
}
