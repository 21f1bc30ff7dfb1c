#include "common.h"
#include <malloc.h>

static bool is_filled(const unsigned char *bytes, size_t size, int value)
{
    return !size || (*bytes == value && memcmp(bytes, bytes + 1, size - 1) == 0);
}

/* Each block holds its own number, so any overlap or lost byte shows. */
static void churn(void)
{
    static struct { unsigned char *bytes; size_t size; } blocks[250];
    int damaged = 0, dirty = 0, misaligned = 0;
    for (int step = 0; step < 200000; step++) {
        int which = below(COUNT(blocks)), action = below(8);
        size_t size = 1 + below(below(200) ? 2 << below(12) : 600000), alignment = 16;
        unsigned char *old = blocks[which].bytes, *bytes;
        damaged += !is_filled(old, blocks[which].size, which);
        if (action < 2) {
            bytes = realloc(old, size);
            damaged += !is_filled(bytes, size < blocks[which].size ? size : blocks[which].size, which);
        } else {
            free(old);
            if (action == 2) alignment <<= below(9);
            bytes = action == 2 ? memalign(alignment, size) : action < 5 ? calloc(size, 1) : malloc(size);
            dirty += action > 2 && action < 5 && !is_filled(hide(bytes), size, 0);
        }
        misaligned += (uintptr_t)hide(bytes) % alignment != 0 || malloc_usable_size(bytes) < size;
        blocks[which].bytes = memset(bytes, which, size);
        blocks[which].size = size;
    }
    say("%d damaged, %d dirty, %d misaligned\n", damaged, dirty, misaligned);
}

/* Asks for 12 GB in all, in ever larger pieces, which fits only if freed neighbours are joined. */
static void reuse(void)
{
    static char *blocks[20000];
    for (size_t size = 2000; size < 40000000; size += size / 30) {
        int count = 40000000 / size;
        for (int i = 0; i < count; i++) blocks[i] = hide(malloc(size));
        for (int odd = 0; odd < 2; odd++) {
            for (int i = odd; i < count; i += 2) free(blocks[i]);
        }
    }
}

static void heap(void)
{
    churn();
    reuse();
    SHOW_LONG(hide(malloc(0)) != NULL);
    SHOW_LONG(hide(malloc(hide(-1L))) == NULL);
    SHOW_LONG(hide(calloc(hide(1L << 40), 1L << 40)) == NULL);
    SHOW_LONG(hide(realloc(malloc(1), 0)) == NULL);
}
