// Local variables whose addresses are used. They live in blocks that belong to one function of one
// node, so a pointer that outlives them still says whose they were.
#include "../runtime/runtime.h"
#include "checker.h"

// Only the start of a large variable has shadow, until the rest is reached through a pointer several times.
enum { MARKED_AT_ONCE = 256, PATIENCE = 3, STRETCH = 1024 };

// toolchain/passes/memory/locals.ts makes a Layout and a Pool for each function, and leaves room for a Frame.
typedef struct {
    uint64_t note;
    uint32_t size, stack_size, alignment, count;
    struct {
        uint32_t offset, size;
    } locals[];
} Layout;

// The frames that are not in use, oldest first.
typedef struct {
    struct Frame *first, *last;
    size_t count;
} Pool;

typedef struct Frame {
    // Its caller's while it is in use, and otherwise the next in its pool.
    struct Frame *next;
    // NULL unless it is in use.
    const Layout *layout;
    Pool *pool;
    // From alloca and arrays of variable length, latest first.
    Block *extras;
    uint32_t misses, marked_from, marked_to;
    // A bit for each variable whose block has ended. ../memory_errors/heap.ts reads it.
    uint64_t ended;
} Frame;

_Static_assert(sizeof(Frame) <= 64, "see FRAME_HEADER in toolchain/passes/memory/locals.ts");

static Frame *innermost;
static size_t stack_used;

static void descend(size_t size) {
    if (size > STACK_BYTES - stack_used) fault(DESCEND, NULL, size, NULL);
    stack_used += size;
}

// Frames take turns, so that a pointer from one call is not valid again in the next.
static size_t turns(const Layout *layout) { return layout->size < 2048 ? 3 : layout->size < 1 << 18 ? 2 : 1; }

static inline uint32_t marked_size(const Layout *layout, uint32_t local) {
    uint32_t size = layout->locals[local].size;
    return size < MARKED_AT_ONCE ? size : MARKED_AT_ONCE;
}

__attribute__((noinline)) static Frame *new_frame(Pool *pool, const Layout *layout) {
    Block *block = new_block(layout->size, layout->alignment, FRAME);
    block->site = layout->note;
    if (is_own_variable(pool)) {
        block->next = running_owner()->frames;
        running_owner()->frames = block;
    } else {
        block->owner = SHARED;
    }
    Frame *frame = (Frame *)bytes_in(block);
    frame->pool = pool;
    return frame;
}

Frame *__checker_enter(Pool *pool, const Layout *layout) {
    descend(layout->stack_size);
    Frame *frame = pool->first;
    if (unlikely(pool->count < turns(layout))) frame = new_frame(pool, layout);
    else pool->first = frame->next, pool->count--;
    frame->next = innermost;
    frame->layout = layout;
    frame->misses = frame->ended = 0;
    if (unlikely(__checker_view.fill)) __builtin_memset(frame + 1, __checker_view.fill, layout->size - sizeof *frame);
    for (uint32_t i = 0; i < layout->count; i++) {
        mark((char *)frame + layout->locals[i].offset, marked_size(layout, i), __checker_view.tag);
    }
    return innermost = frame;
}

// The block that declares a variable begins or ends.
void __checker_scope(Frame *frame, uint32_t local, int is_live) {
    if (is_live == !(frame->ended >> local & 1)) return;
    frame->ended ^= 1ull << local;
    char *start = (char *)frame + frame->layout->locals[local].offset;
    if (is_live) mark(start, marked_size(frame->layout, local), __checker_view.tag);
    else unmark(start, frame->marked_to ? frame->layout->locals[local].size : marked_size(frame->layout, local));
}

void *__checker_alloca(Frame *frame, size_t size, size_t alignment, uint64_t note) {
    descend(size);
    Block *block = new_block(size, alignment, LOCAL);
    block->site = note;
    block->next = frame->extras;
    frame->extras = block;
    mark(bytes_in(block), size, __checker_view.tag);
    if (__checker_view.fill) __builtin_memset(bytes_in(block), __checker_view.fill, size);
    return bytes_in(block);
}

Block *__checker_save(Frame *frame) { return frame->extras; }

void __checker_restore(Frame *frame, Block *saved) {
    for (Block *block; (block = frame->extras) && block != saved;) {
        frame->extras = block->next;
        stack_used -= block->size;
        retire(block);
    }
}

void __checker_leave(Frame *frame) {
    const Layout *layout = frame->layout;
    if (unlikely(frame->extras)) __checker_restore(frame, NULL);
    for (uint32_t i = 0; i < layout->count; i++) {
        unmark((char *)frame + layout->locals[i].offset, marked_size(layout, i));
    }
    if (unlikely(frame->marked_to)) {
        unmark((char *)frame + frame->marked_from, frame->marked_to - frame->marked_from);
        frame->marked_to = 0;
    }
    stack_used -= layout->stack_size;
    innermost = frame->next;
    frame->layout = NULL;
    Pool *pool = frame->pool;
    *(pool->count++ ? &pool->last->next : &pool->first) = frame;
    pool->last = frame;
}

// Gives shadow to the stretch of a variable that holds `at`. All are offsets in the frame.
static void mark_stretch(Frame *frame, uint32_t start, uint32_t end, uint32_t at) {
    uint32_t from = at - (at - start) % STRETCH, to = from + STRETCH < end ? from + STRETCH : end;
    mark((char *)frame + from, to - from, __checker_view.tag);
    if (!frame->marked_to || from < frame->marked_from) frame->marked_from = from;
    if (to > frame->marked_to) frame->marked_to = to;
}

bool is_live_local(uintptr_t address, size_t size) {
    Frame *frame = innermost;
    while (frame && address - (uintptr_t)frame >= frame->layout->size) frame = frame->next;
    if (!frame) return false;
    uint32_t at = address - (uintptr_t)frame;
    for (uint32_t i = 0; i < frame->layout->count; i++) {
        uint32_t start = frame->layout->locals[i].offset, end = start + frame->layout->locals[i].size;
        if (at < start || at >= end) continue;
        if (i < 64 && frame->ended >> i & 1) return false;
        if (size <= GRANULE && ++frame->misses > PATIENCE && !word_at(address)) mark_stretch(frame, start, end, at);
        return size <= end - at;
    }
    return false;
}
