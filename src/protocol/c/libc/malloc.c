/* The allocator. chunk.h describes the heap. */
#define __DENET_PLAIN_MEMORY_FUNCTIONS
#include <errno.h>
#include <malloc.h>
#include <string.h>

#include "checking.h"
#include "chunk.h"
#include "system.h"

/* ../checker/blocks.c takes the public names, and applies the limit to what protocols ask for. */
#ifdef CHECKING
#define malloc __plain_malloc
#define calloc __plain_calloc
#define free __plain_free
#define memset __builtin_memset
#define __system_memory_limit() (__system_memory_limit() * CHECKED_GROWTH + CHECKED_EXTRA_BYTES)
#include "../runtime/abi.h"
#endif

enum { WASM_PAGE = 65536, HOST_PAGE = 4096, MIN_GROWTH = 1 << 20 };
enum { CACHED_SIZES = 128, CACHE_DEPTH = 15 };

extern char __heap_base[];

static struct chunk *top;
static uintptr_t memory_end;
/* Nothing from here up has ever been handed out, so it is still zero. */
static uintptr_t untouched;

/* Small chunks freed lately. They stay marked in use, so that reusing one takes a few steps. */
static struct cache {
    size_t count;
    struct chunk *chunks[CACHE_DEPTH];
} caches[CACHED_SIZES];

static void *bytes_of(struct chunk *chunk) { return chunk_at(chunk, HEADER_SIZE); }

static uintptr_t round_up(uintptr_t value, size_t unit) { return (value + unit - 1) & -unit; }

static size_t chunk_size_for(size_t request)
{
    if (request >> (SIZE_BITS - 1)) __system_out_of_memory(request);
    size_t size = round_up(request + HEADER_SIZE, ALIGNMENT);
    return size < MIN_CHUNK ? MIN_CHUNK : size;
}

/* Frees a chunk, joining it to free neighbours. */
static void release(struct chunk *chunk)
{
    struct chunk *end = after(chunk);
    /* The header may be left inside a larger chunk, where it still reveals a second free. */
    chunk->header &= ~(uint64_t)(IN_USE | CACHED);
    if (chunk->header & FOLLOWS_FREE) {
        size_t gap = ((size_t *)chunk)[-1];
        struct chunk *before = chunk_at(chunk, -gap);
        if (gap > (size_t)((char *)chunk - __heap_base) || after(before) != chunk) __heap_damaged();
        __bin_remove(chunk = before);
    }
    if (end == top) {
        top = chunk;
        return;
    }
    if (!(end->header & IN_USE)) {
        __bin_remove(end);
        end = after(end);
    }
    __bin_add(chunk, (char *)end - (char *)chunk);
}

static bool empty_caches(void)
{
    bool released = false;
    for (struct cache *cache = caches; cache < caches + CACHED_SIZES; cache++) {
        for (; cache->count; released = true) {
            struct chunk *chunk = cache->chunks[--cache->count];
            if (!is_intact(chunk)) __heap_damaged();
            release(chunk);
        }
    }
    return released;
}

/* Grows memory in generous steps, since growing is slow and unused pages cost nothing. */
static bool grow_to(uintptr_t end)
{
    size_t limit = __system_memory_limit() & -(size_t)WASM_PAGE;
    if (end > limit) return false;
    uintptr_t generous = smaller(round_up(end + end / 4 + MIN_GROWTH, WASM_PAGE), limit);
    uintptr_t targets[] = { generous, round_up(end, WASM_PAGE) };
    for (size_t i = 0; i < COUNT(targets); i++) {
        if (__builtin_wasm_memory_grow(0, (targets[i] - memory_end) / WASM_PAGE) != SIZE_MAX) {
            memory_end = targets[i];
            return true;
        }
    }
    return false;
}

static bool raise_top(size_t size)
{
    uintptr_t end = (uintptr_t)top + size;
    if (end > memory_end && !grow_to(end)) return false;
    top = (struct chunk *)end;
    if (end > untouched) untouched = end;
    return true;
}

/* Cuts a chunk that is in use into two such, and returns the second. */
static struct chunk *split(struct chunk *chunk, size_t size)
{
    struct chunk *rest = chunk_at(chunk, size);
    rest->header = header_for(rest, size_of(chunk) - size) | IN_USE;
    resize(chunk, size);
    return rest;
}

static void trim(struct chunk *chunk, size_t size)
{
    if (size_of(chunk) - size >= MIN_CHUNK) release(split(chunk, size));
}

static struct chunk *first_chunk(void)
{
    return (struct chunk *)(round_up((uintptr_t)__heap_base, ALIGNMENT) + HEADER_SIZE);
}

static bool is_held(const struct chunk *chunk)
{
    return chunk < top && is_intact(chunk) && (chunk->header & (IN_USE | CACHED)) == IN_USE;
}

void *__heap_block_after(void *bytes)
{
    struct chunk *chunk = bytes ? after(chunk_at(bytes, -HEADER_SIZE)) : first_chunk();
    while (chunk < top && is_intact(chunk) && !is_held(chunk)) chunk = after(chunk);
    return is_held(chunk) ? bytes_of(chunk) : NULL;
}

void *__heap_block_around(const void *address, size_t *size)
{
    /* The same few blocks tend to be asked for again and again. */
    static char *recent[64];
    static unsigned turn;
    char *bytes = NULL;
    for (size_t i = 0;; i++) {
        bytes = i < COUNT(recent) ? recent[i] : __heap_block_after(i == COUNT(recent) ? NULL : bytes);
        if (!bytes && i >= COUNT(recent)) return NULL;
        if (!bytes || !is_held(chunk_at(bytes, -HEADER_SIZE))) continue;
        *size = size_of(chunk_at(bytes, -HEADER_SIZE)) - HEADER_SIZE;
        if ((size_t)((char *)address - bytes) >= *size) continue;
        return i < COUNT(recent) ? bytes : (recent[turn++ % COUNT(recent)] = bytes);
    }
}

static struct chunk *allocate(size_t size, size_t request)
{
    if (!top) {
        top = first_chunk();
        memory_end = __builtin_wasm_memory_size(0) * WASM_PAGE;
    }
    struct chunk *chunk = __bin_find(size);
    if (!chunk && (uintptr_t)top + size > memory_end && empty_caches()) chunk = __bin_find(size);
    if (chunk) {
        __bin_remove(chunk);
        chunk->header |= IN_USE;
        trim(chunk, size);
        return chunk;
    }
    chunk = top;
    if (!raise_top(size)) __system_out_of_memory(request);
    chunk->header = header_for(chunk, size) | IN_USE;
    return chunk;
}

/* The answer to a size that is negative or has overflowed. Other failures stop the run. */
static void *refuse(int error)
{
    errno = error;
    return NULL;
}

void *malloc(size_t request)
{
    if (request > PTRDIFF_MAX) return refuse(ENOMEM);
    size_t size = chunk_size_for(request), class = size / ALIGNMENT;
    if (class >= CACHED_SIZES || !caches[class].count) return bytes_of(allocate(size, request));
    struct chunk *chunk = caches[class].chunks[--caches[class].count];
    chunk->header &= ~(uint64_t)CACHED;
    return bytes_of(chunk);
}

/* The chunk behind a pointer from the protocol, which is checked. */
static inline struct chunk *chunk_of(void *bytes, const char *function)
{
    uintptr_t address = (uintptr_t)bytes;
    struct chunk *chunk = chunk_at(bytes, -HEADER_SIZE);
    if (address <= (uintptr_t)__heap_base || address >= untouched || address % ALIGNMENT) {
        __fail("%s was given a pointer that did not come from malloc", function);
    }
    if (!is_intact(chunk)) {
        __fail("%s was given a pointer that is not the start of a block from malloc, "
               "or the block before it was overrun", function);
    }
    if ((chunk->header & (IN_USE | CACHED)) != IN_USE) {
        __fail("%s was given a block that has already been freed", function);
    }
    return chunk;
}

void free(void *bytes)
{
    if (!bytes) return;
    struct chunk *chunk = chunk_of(bytes, "free");
    size_t class = size_of(chunk) / ALIGNMENT;
    if (class < CACHED_SIZES && caches[class].count < CACHE_DEPTH) {
        chunk->header |= CACHED;
        caches[class].chunks[caches[class].count++] = chunk;
    } else {
        release(chunk);
    }
}

/* Zeroes reused memory. In a large block, pages that were never written stay uncommitted. */
static void clear(char *bytes, size_t size)
{
    typedef uint64_t __attribute__((may_alias)) word;
    if (size >= 64 * HOST_PAGE) {
        for (; size >= HOST_PAGE; bytes += HOST_PAGE, size -= HOST_PAGE) {
            uint64_t set = 0;
            for (word *at = (word *)bytes; !set && at < (word *)(bytes + HOST_PAGE); at += 4) {
                set = at[0] | at[1] | at[2] | at[3];
            }
            if (set) memset(bytes, 0, HOST_PAGE);
        }
    }
    memset(bytes, 0, size);
}

static size_t product(size_t count, size_t size)
{
    return (count | size) >> 32 && size && count > SIZE_MAX / size ? SIZE_MAX : count * size;
}

void *calloc(size_t count, size_t size)
{
    uintptr_t fresh = untouched;
    size = product(count, size);
    char *bytes = malloc(size);
    if (bytes && (uintptr_t)bytes < fresh) clear(bytes, smaller(size, fresh - (uintptr_t)bytes));
    return bytes;
}

#ifndef CHECKING
static bool extend(struct chunk *chunk, size_t size)
{
    struct chunk *next = after(chunk);
    if (next == top) {
        if (!raise_top(size - size_of(chunk))) return false;
    } else {
        if (next->header & IN_USE || size_of(chunk) + size_of(next) < size) return false;
        __bin_remove(next);
        size = size_of(chunk) + size_of(next);
    }
    resize(chunk, size);
    return true;
}

void *realloc(void *bytes, size_t request)
{
    if (!bytes) return malloc(request);
    struct chunk *chunk = chunk_of(bytes, "realloc");
    if (request > PTRDIFF_MAX) return refuse(ENOMEM);
    size_t size = chunk_size_for(request);
    if (request && (size <= size_of(chunk) || extend(chunk, size))) {
        trim(chunk, size);
        return bytes;
    }
    void *moved = request ? memcpy(malloc(request), bytes, size_of(chunk) - HEADER_SIZE) : NULL;
    free(bytes);
    return moved;
}

void *reallocarray(void *bytes, size_t count, size_t size)
{
    return realloc(bytes, product(count, size));
}

void *memalign(size_t alignment, size_t request)
{
    if (alignment & (alignment - 1)) return refuse(EINVAL);
    if (alignment <= ALIGNMENT || request > PTRDIFF_MAX) return malloc(request);
    size_t size = chunk_size_for(request);
    struct chunk *front = allocate(size + chunk_size_for(alignment) + MIN_CHUNK, request);
    uintptr_t start = (uintptr_t)bytes_of(front);
    struct chunk *chunk = split(front, round_up(start + MIN_CHUNK, alignment) - start);
    release(front);
    trim(chunk, size);
    return bytes_of(chunk);
}

void *aligned_alloc(size_t alignment, size_t request) { return memalign(alignment, request); }

int posix_memalign(void **result, size_t alignment, size_t request)
{
    if (alignment < sizeof(void *) || alignment & (alignment - 1)) return EINVAL;
    if (request > PTRDIFF_MAX) return ENOMEM;
    *result = memalign(alignment, request);
    return 0;
}

size_t malloc_usable_size(void *bytes)
{
    return bytes ? size_of(chunk_of(bytes, "malloc_usable_size")) - HEADER_SIZE : 0;
}
#endif
