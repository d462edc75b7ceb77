/* Copies data to just before an inaccessible page. Arrays of one size get one address. */
static void *at_page_end(const void *data, size_t size)
{
    enum { ROOM = 192 << 20 };
    static char *end;

    if (!end) {
        end = (char *)VirtualAlloc(NULL, 2 * ROOM, MEM_RESERVE, PAGE_NOACCESS) + ROOM;
        VirtualAlloc(end - ROOM, ROOM, MEM_COMMIT, PAGE_READWRITE);
    }
    return memcpy(end - size, data, size);
}
