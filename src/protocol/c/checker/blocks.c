// The checked allocator: the plain one's chunks, with a header before the bytes and a gap after.
#include <errno.h>
#include <malloc.h>

#include "../libc/chunk.h"
#include "../libc/system.h"
#include "../runtime/runtime.h"
#include "checker.h"

enum { LEAST_GAP = 48, MOST_GAP = 1 << 16, QUARANTINE_BYTES = 8 << 20 };

_Static_assert(sizeof(Block) == 64, "../memory_errors/heap.ts reads this layout");

// Freed blocks, oldest first.
static Block *oldest, *newest;
static size_t quarantined;
// What the plain runtime would hold, which is what the limit applies to.
static size_t held, limit;

static uintptr_t seal_for(const Block *block) { return (uintptr_t)block * 0x9e3779b97f4a7c15; }

static size_t plain_cost(size_t size, Kind kind) {
    if (kind == FRAME || kind == LOCAL || kind == SHADOW) return 0;
    size_t cost = __builtin_align_up(size + HEADER_SIZE, ALIGNMENT);
    return cost < MIN_CHUNK ? MIN_CHUNK : cost;
}

// Its bytes are zeros, so that nothing passes from one node to another in them.
Block *new_block(size_t size, size_t alignment, Kind kind) {
    if (!limit) limit = __system_memory_limit(), held = (uintptr_t)__heap_base;
    held += plain_cost(size, kind);
    if (held > limit) __system_out_of_memory(size);
    // The gap grows with the block, as the elements of an array do.
    size_t gap = LEAST_GAP + smaller(size / 2, MOST_GAP);
    size_t total = sizeof(Block) + alignment - GRANULE + size + gap;
    // calloc leaves a large block's pages untouched, but would also clear a small one's gap.
    Block *block = size > MOST_GAP ? __plain_calloc(1, total) : __builtin_memset(__plain_malloc(total), 0, total - gap);
    block->size = size;
    block->site = __checker_view.site;
    block->time = clock_of(Clock_Now);
    block->owner = __checker_view.tag;
    block->offset = __builtin_align_up((char *)(block + 1), alignment) - (char *)block;
    block->kind = kind;
    block->seal = seal_for(block);
    if (kind != SHADOW) cover((uintptr_t)block + total);
    return block;
}

void discard(Block *block) {
    if (!block->is_freed) held -= plain_cost(block->size, block->kind);
    block->seal = 0;
    __plain_free(block);
}

void retire(Block *block) {
    if (owner_in(word_at((uintptr_t)bytes_in(block))) == SHARED) block->owner = SHARED;
    unmark(bytes_in(block), block->size);
    held -= plain_cost(block->size, block->kind);
    block->is_freed = true;
    block->freed_site = __checker_view.site;
    block->next = NULL;
    *(oldest ? &newest->next : &oldest) = block;
    newest = block;
    // The newest stays, however large it is.
    for (quarantined += sizeof *block + block->size; quarantined > QUARANTINE_BYTES + block->size && oldest != block;) {
        Block *released = oldest;
        oldest = released->next;
        quarantined -= sizeof *block + released->size;
        discard(released);
    }
}

// The block whose bytes start just after its header, as all do but the specially aligned.
static Block *ordinary_block_at(uintptr_t address) {
    Block *block = (Block *)address - 1;
    bool is_in_heap = address >= (uintptr_t)__heap_base + sizeof *block &&
                      address >> 16 < __builtin_wasm_memory_size(0);
    if (!is_in_heap || address % GRANULE || word_at((uintptr_t)&block->seal)) return NULL;
    return block->seal == seal_for(block) && block->offset == sizeof *block ? block : NULL;
}

Block *block_at(const void *bytes) {
    Block *block = ordinary_block_at((uintptr_t)bytes);
    if (!block) block = __heap_block_around(bytes, &(size_t){0});
    return block && bytes_in(block) == bytes ? block : NULL;
}

void *allocate_private(size_t size) { return bytes_in(new_block(size, GRANULE, RUNTIME)); }

void give(void *bytes, Kind kind) {
    Block *block = block_at(bytes);
    block->kind = kind;
    block->owner = kind == SEGMENT ? SHARED : __checker_view.tag;
    mark(bytes, block->size, block->owner);
}

FOR_BINDING(nextBlock) void *next_block(void *block) { return __heap_block_after(block); }

// The core has been told of a new shared segment.
void __checker_share(double address) { give((void *)(uintptr_t)address, SEGMENT); }

// A block that only a timer remembers has not leaked.
void __checker_timer(long delay, long data) {
    Block *block = ordinary_block_at(data);
    if (!block || block->is_freed) return;
    int64_t expiry = clock_of(Clock_Now) + smaller(delay, INT64_MAX / 2);
    if (expiry > block->held_until) block->held_until = expiry;
}

static Tag owner_of(const Block *block) {
    return block->size ? owner_in(word_at((uintptr_t)bytes_in(block))) : block->owner;
}

static Block *own_block(void *bytes, Operation operation) {
    publish_written();
    Block *block = block_at(bytes);
    bool is_live = block && block->kind == HEAP && !block->is_freed;
    if (is_live && (owner_of(block) == __checker_view.tag || owner_of(block) == SHARED)) return block;
    fault(operation, bytes, 0, bytes);
}

static void *refuse_request(int error) {
    errno = error;
    return NULL;
}

static void *allocate_for(Tag owner, size_t size, size_t alignment) {
    if (size > PTRDIFF_MAX) return refuse_request(ENOMEM);
    char *bytes = bytes_in(new_block(size, alignment, HEAP));
    mark(bytes, size, owner);
    return bytes;
}

static size_t product(size_t count, size_t size) {
    return (count | size) >> 32 && size && count > SIZE_MAX / size ? SIZE_MAX : count * size;
}

static void *filled(void *bytes, size_t size) {
    return bytes && __checker_view.fill ? __builtin_memset(bytes, __checker_view.fill, size) : bytes;
}

void *calloc(size_t count, size_t size) { return allocate_for(__checker_view.tag, product(count, size), GRANULE); }
void *malloc(size_t size) { return filled(allocate_for(__checker_view.tag, size, GRANULE), size); }

void free(void *bytes) {
    if (bytes) retire(own_block(bytes, FREE));
}

// Always moves the block, so that the use of an old pointer is always seen.
void *realloc(void *bytes, size_t size) {
    if (!bytes) return malloc(size);
    Block *old = own_block(bytes, RESIZE);
    if (size > PTRDIFF_MAX) return refuse_request(ENOMEM);
    // The plain allocator can often do without a second copy.
    size_t cost = plain_cost(old->size, HEAP);
    held -= cost;
    void *moved = size ? filled(allocate_for(owner_of(old), size, GRANULE), size) : NULL;
    held += cost;
    __builtin_memcpy(moved, bytes, smaller(size, old->size));
    retire(old);
    if (size) old->is_freed = MOVED;
    return moved;
}

void *reallocarray(void *bytes, size_t count, size_t size) { return realloc(bytes, product(count, size)); }

void *memalign(size_t alignment, size_t size) {
    if (alignment & (alignment - 1)) return refuse_request(EINVAL);
    if (alignment > INT32_MAX) __system_out_of_memory(alignment);
    return allocate_for(__checker_view.tag, size, alignment > GRANULE ? alignment : GRANULE);
}

void *aligned_alloc(size_t alignment, size_t size) { return memalign(alignment, size); }

int posix_memalign(void **result, size_t alignment, size_t size) {
    if (alignment < sizeof(void *) || alignment & (alignment - 1)) return EINVAL;
    if (size > PTRDIFF_MAX) return ENOMEM;
    __checker_write(result, sizeof *result, result);
    *result = memalign(alignment, size);
    return 0;
}

size_t malloc_usable_size(void *bytes) { return bytes ? own_block(bytes, RESIZE)->size : 0; }
