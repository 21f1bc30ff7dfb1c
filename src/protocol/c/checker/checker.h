// What the parts of the memory checker share. docs/internals/c.md describes the design.
#pragma once
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Each granule of memory has a word of shadow: its owner's tag, plus the number of bytes at its end
// that lie outside the object. Nobody may use a granule whose word is 0.
// toolchain/passes/memory/instrument.ts makes the same test inline.
typedef uint32_t Tag;
enum { GRANULE = 16, TAG_STEP = 64, SHARED = TAG_STEP, FIRST_NODE = 2 * TAG_STEP };
enum { MOVED = 2 };
#define CONSTANT 0x80000000u

// Checked code loads the first four as a function starts, and stores `site` before a library call.
typedef struct {
    Tag *shadow;
    // The index of a word that stays 0, and stands for all higher addresses.
    size_t last;
    Tag tag;
    // What memory holds before it is set.
    uint8_t fill;
    uint64_t site;
} View;

// These two, and Block, are also in ../memory_errors/heap.ts.
typedef enum { READ, WRITE, FREE, RESIZE, INDEX, DESCEND, MEMBER } Operation;
typedef enum { HEAP, FRAME, LOCAL, SEGMENT, LINKS, ARGUMENTS, RUNTIME, SHADOW } Kind;

// The start of every chunk of the heap.
typedef struct Block {
    size_t size;
    // The note on where it was allocated, or on what it holds.
    uint64_t site;
    union {
        uint64_t freed_site;
        // When the last timer that has it as its data expires.
        int64_t held_until;
    };
    int64_t time;
    Tag owner;
    // From here to its bytes.
    uint32_t offset;
    // The second is MOVED if it was realloc that freed it.
    uint32_t kind, is_freed;
    struct Block *next;
    uintptr_t seal;
} Block;

// Where a variable lies among a program's. A list ends with an offset of -1.
typedef struct {
    long offset, size, is_constant;
} Extent;

extern View __checker_view;
extern char __heap_base[];

// `origin` is the pointer from which the address was computed.
void __checker_read(const void *bytes, size_t size, const void *origin);
void __checker_write(const void *bytes, size_t size, const void *origin);
__attribute__((import_module("binding"), import_name("memoryFault")))
_Noreturn void host_memory_fault(Operation, const void *bytes, size_t size, const void *origin,
                                 Tag user, long index);

#pragma GCC visibility push(hidden)

// shadow.c
void cover(uintptr_t end);
void mark(const void *bytes, size_t size, Tag tag);
void unmark(const void *bytes, size_t size);
bool may_use(const void *bytes, size_t size, Operation operation);
// Shares whatever the last write to shared memory has made reachable.
void publish_written(void);

// blocks.c
Block *new_block(size_t size, size_t alignment, Kind kind);
// Forbids its use, and keeps it from being used again for a while.
void retire(Block *block);
void discard(Block *block);
// The block whose bytes start here, or NULL.
Block *block_at(const void *bytes);
void *allocate_private(size_t size);
// Lets the running node use a block.
void give(void *bytes, Kind kind);

// frames.c
bool is_live_local(uintptr_t address, size_t size);

// owners.c
typedef struct {
    Block *frames;
    char *statics;
    int64_t booted_at;
} Owner;

void start_checker(int node_count);
// NULL while extension modules are loaded.
Owner *running_owner(void);
void begin_boot(const char *variables, const Extent *extents);
bool is_own_variable(const void *address);
bool is_provided(uintptr_t address, size_t size, Operation operation);

// ../libc/malloc.c
void *__plain_malloc(size_t size);
void *__plain_calloc(size_t count, size_t size);
void __plain_free(void *bytes);

#pragma GCC visibility pop

static inline char *bytes_in(const Block *block) { return (char *)block + block->offset; }
static inline Tag owner_in(Tag word) { return word & ~CONSTANT & -TAG_STEP; }

static inline Tag word_at(uintptr_t address) {
    size_t index = address / GRANULE;
    return index < __checker_view.last ? __checker_view.shadow[index] : 0;
}

static inline _Noreturn void fault(Operation operation, const void *bytes, size_t size, const void *origin) {
    host_memory_fault(operation, bytes, size, origin, __checker_view.tag, 0);
}
