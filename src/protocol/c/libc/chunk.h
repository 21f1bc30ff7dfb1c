/*
 * The heap is a row of chunks from __heap_base up to `top`, above which all is free. A chunk is an
 * 8-byte header, then the caller's bytes on a 16-byte boundary. Sizes round as glibc's do, so a
 * slight overrun that is harmless there is harmless here.
 */
#ifndef LIBC_CHUNK_H
#define LIBC_CHUNK_H

#include "internal.h"

struct chunk {
    /* Flags in bits 0-3, the size up to bit 39, and above that a check of the address and size. */
    uint64_t header;
    /* Only while it is in a bin. Such a chunk also repeats its size in its last 8 bytes. */
    struct chunk *next, *previous;
};

enum { IN_USE = 1, FOLLOWS_FREE = 2, CACHED = 4, FLAGS = 15 };
enum { HEADER_SIZE = 8, ALIGNMENT = 16, MIN_CHUNK = 32, SIZE_BITS = 40 };

static inline size_t size_of(const struct chunk *chunk)
{
    return chunk->header & ((1UL << SIZE_BITS) - ALIGNMENT);
}

static inline struct chunk *chunk_at(const void *start, ptrdiff_t offset)
{
    return (struct chunk *)((char *)start + offset);
}

static inline struct chunk *after(const struct chunk *chunk)
{
    return chunk_at(chunk, size_of(chunk));
}

static inline uint64_t header_for(const struct chunk *chunk, size_t size)
{
    uint64_t hash = ((uintptr_t)chunk ^ size << 20) * 0x9e3779b97f4a7c15 | 1UL << 63;
    return hash >> SIZE_BITS << SIZE_BITS | size;
}

static inline bool is_intact(const struct chunk *chunk)
{
    return (chunk->header & ~(uint64_t)FLAGS) == header_for(chunk, size_of(chunk));
}

static inline void resize(struct chunk *chunk, size_t size)
{
    chunk->header = header_for(chunk, size) | (chunk->header & FLAGS);
}

/* The block in use that follows this one, or the first for NULL. NULL at the end. */
PRIVATE void *__heap_block_after(void *bytes);
/* The block in use that holds an address, and its size, or NULL. This may walk the whole heap. */
PRIVATE void *__heap_block_around(const void *address, size_t *size);
PRIVATE _Noreturn void __heap_damaged(void);
/* Makes a free chunk of the bytes at `chunk`, whose neighbours must be in use. */
PRIVATE void __bin_add(struct chunk *chunk, size_t size);
PRIVATE void __bin_remove(struct chunk *chunk);
/* A free chunk of at least `size` bytes, still in its bin, or NULL. */
PRIVATE struct chunk *__bin_find(size_t size);

#endif
