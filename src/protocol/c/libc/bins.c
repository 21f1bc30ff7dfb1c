/* Lists of free chunks: one for each small size, and four for each doubling above that. */
#include "checking.h"
#include "chunk.h"

enum { EXACT_BINS = 64, BIN_COUNT = 192, MAX_TRIES = 32 };

static struct chunk *bins[BIN_COUNT];
static uint64_t occupied[BIN_COUNT / 64];

static unsigned bin_for(size_t size)
{
    if (size < EXACT_BINS * ALIGNMENT) return size / ALIGNMENT;
    unsigned magnitude = 63 - __builtin_clzl(size);
    return EXACT_BINS + (magnitude - 10) * 4 + (size >> (magnitude - 2) & 3);
}

void __heap_damaged(void)
{
    __fail("the heap is damaged: something wrote outside a block from malloc, or to a freed one");
}

void __bin_add(struct chunk *chunk, size_t size)
{
    unsigned bin = bin_for(size);
    *chunk = (struct chunk){ header_for(chunk, size), bins[bin], NULL };
    if (chunk->next) chunk->next->previous = chunk;
    bins[bin] = chunk;
    occupied[bin / 64] |= 1UL << bin % 64;

    struct chunk *following = chunk_at(chunk, size);
    ((size_t *)following)[-1] = size;
    following->header |= FOLLOWS_FREE;
}

/* Whether a list's link could be followed without a trap. */
static bool is_readable(const struct chunk *link)
{
    return (uintptr_t)link / 65536 < __builtin_wasm_memory_size(0);
}

void __bin_remove(struct chunk *chunk)
{
    struct chunk *next = chunk->next, *previous = chunk->previous;
    if (!is_intact(chunk) || !is_readable(next) || !is_readable(previous)) __heap_damaged();
    unsigned bin = bin_for(size_of(chunk));
    struct chunk **link = previous ? &previous->next : &bins[bin];
    if (*link != chunk || (next && next->previous != chunk)) __heap_damaged();

    *link = next;
    if (next) next->previous = previous;
    if (!bins[bin]) occupied[bin / 64] &= ~(1UL << bin % 64);
    after(chunk)->header &= ~(uint64_t)FOLLOWS_FREE;
}

struct chunk *__bin_find(size_t size)
{
    unsigned bin = bin_for(size);
    struct chunk *chunk = bins[bin];
    for (int tries = 0; chunk && tries < MAX_TRIES; tries++, chunk = chunk->next) {
        if (!is_readable(chunk)) __heap_damaged();
        if (size_of(chunk) >= size) return chunk;
    }
    for (bin++; bin < BIN_COUNT; bin = (bin / 64 + 1) * 64) {
        uint64_t larger = occupied[bin / 64] >> bin % 64;
        if (larger) return bins[bin + __builtin_ctzl(larger)];
    }
    return NULL;
}
