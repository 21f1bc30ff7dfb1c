/* What the containers of <cnetsupport.h> share. */
#ifndef LIBC_CONTAINER_H
#define LIBC_CONTAINER_H

#include <cnetsupport.h>

#include "internal.h"

/* Each container starts with one of these, since their handles all have the same type. */
enum kind { NO_CONTAINER, A_QUEUE = 0x51554555, A_VECTOR = 0x56454354, A_HASHTABLE = 0x48415348 };

struct item {
    void *bytes;
    size_t size;
};

static inline void *container(void *handle, enum kind kind, const char *function)
{
    bool in_memory = (uintptr_t)handle / 65536 < __builtin_wasm_memory_size(0);
    if (!is_near_null(handle) && in_memory && *(enum kind *)handle == kind) return handle;
    const char *name = kind == A_QUEUE ? "QUEUE" : kind == A_VECTOR ? "VECTOR" : "HASHTABLE";
    fprintf(stderr, "invalid %s passed to %s()\n", name, function);
    exit(EXIT_FAILURE);
}

static inline struct item copy_item(const void *bytes, size_t size, const char *function)
{
    if (size && !bytes) __null_argument(function);
    return (struct item){ memcpy(malloc(size), bytes, size), size };
}

static inline void *show_item(struct item item, size_t *size)
{
    if (size) *size = item.size;
    return item.bytes;
}

#endif
