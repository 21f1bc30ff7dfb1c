// Who may use each byte of memory.
#include "../runtime/runtime.h"
#include "checker.h"

enum { FIRST_COVERAGE = 64 << 20 };

typedef uint64_t __attribute__((aligned(4), may_alias)) Pair;

View __checker_view = {.tag = SHARED};

// The shadow is a block of the heap, and moves when the heap outgrows it. Functions that are running
// still look at the old one, which is left empty so that their checks all come here.
void cover(uintptr_t end) {
    View *view = &__checker_view;
    if (end / GRANULE < view->last) return;
    size_t last = (2 * end + FIRST_COVERAGE) / GRANULE;
    Tag *moved = (Tag *)bytes_in(new_block((last + 1) * sizeof(Tag), GRANULE, SHADOW));
    for (size_t i = 0; i < view->last; i++) {
        if (view->shadow[i]) moved[i] = view->shadow[i], view->shadow[i] = 0;
    }
    view->shadow = moved;
    view->last = last;
}

static inline void fill(Tag *words, size_t count, Tag tag) {
    // The barrier keeps this from becoming a bulk instruction, which is slow to start.
    for (Pair pair = tag * 0x100000001; count >= 4; count -= 4, words += 4) {
        ((Pair *)words)[0] = ((Pair *)words)[1] = pair;
        __asm__ volatile("");
    }
    if (count > 0) words[0] = words[count / 2] = words[count - 1] = tag;
}

void mark(const void *bytes, size_t size, Tag tag) {
    Tag *words = __checker_view.shadow + (uintptr_t)bytes / GRANULE;
    fill(words, size / GRANULE, tag);
    if (size % GRANULE) words[size / GRANULE] = tag + GRANULE - size % GRANULE;
}

void unmark(const void *bytes, size_t size) {
    fill(__checker_view.shadow + (uintptr_t)bytes / GRANULE, (size + GRANULE - 1) / GRANULE, 0);
}

// Whether one object, whose first word is `first`, holds all of the bytes.
static inline bool is_whole(uintptr_t address, size_t size, Tag first) {
    uintptr_t final = address + size - 1;
    Tag tag = first & -TAG_STEP;
    if (final < address || word_at(final) - tag + final % GRANULE >= GRANULE) return false;
    const Tag *words = __checker_view.shadow + address / GRANULE;
    size_t count = final / GRANULE - address / GRANULE;
    uint64_t differences = 0, pair = tag * 0x100000001;
    for (; count >= 4; count -= 4, words += 4) {
        differences |= (((Pair *)words)[0] ^ pair) | (((Pair *)words)[1] ^ pair);
    }
    if (count > 0) differences |= (words[0] ^ tag) | (words[count / 2] ^ tag) | (words[count - 1] ^ tag);
    return differences == 0;
}

typedef struct {
    uintptr_t start, end;
} Span;

// A check comes before its write, so what was written is looked at by the next one.
static Span written;
static Span *unscanned;
static size_t unscanned_count, unscanned_capacity;

static void scan_later(Span span) {
    if (unscanned_count == unscanned_capacity) {
        Span *old = unscanned;
        unscanned_capacity = 2 * unscanned_count + 64;
        unscanned = (Span *)bytes_in(new_block(unscanned_capacity * sizeof span, GRANULE, SHADOW));
        __builtin_memcpy(unscanned, old, unscanned_count * sizeof span);
        if (old) discard(block_at(old));
    }
    unscanned[unscanned_count++] = span;
}

// Shares the node's object that holds this address, if there is one.
static void publish(uintptr_t address) {
    Tag tag = word_at(address) & -TAG_STEP;
    if (tag < FIRST_NODE || tag & CONSTANT || address < (uintptr_t)__heap_base) return;
    Tag *shadow = __checker_view.shadow;
    size_t first = address / GRANULE, end;
    while (shadow[first - 1] == tag) first--;
    for (end = first; owner_in(shadow[end]) == tag; end++) shadow[end] += SHARED - tag;
    scan_later((Span){first * GRANULE, end * GRANULE});
}

FOR_BINDING(isShared) int is_shared(uintptr_t address) { return owner_in(word_at(address)) == SHARED; }

void publish_written(void) {
    Span span = written;
    if (!span.end) return;
    written.end = 0;
    for (;; span = unscanned[--unscanned_count]) {
        for (uintptr_t at = span.start & -8; at < span.end; at += 8) publish(*(uintptr_t *)at);
        if (unscanned_count == 0) return;
    }
}

__attribute__((noinline)) bool may_use(const void *bytes, size_t size, Operation operation) {
    uintptr_t address = (uintptr_t)bytes;
    publish_written();
    Tag first = word_at(address);
    if (address < (uintptr_t)__heap_base && is_provided(address, size, operation)) {
        first = word_at(address);
        if (owner_in(first) != SHARED) return true;
    }
    if (!first) return is_live_local(address, size) || is_provided(address, size, operation);
    // Another node's constants are no different from this one's.
    bool is_allowed = first & CONSTANT ? operation == READ
                                       : owner_in(first) == __checker_view.tag || owner_in(first) == SHARED;
    if (!is_allowed || !is_whole(address, size, first)) return is_live_local(address, size);
    if (operation == WRITE && owner_in(first) == SHARED) written = (Span){address, address + size};
    return true;
}

static inline void check(const void *bytes, size_t size, const void *origin, Operation operation) {
    Tag first = word_at((uintptr_t)bytes);
    Tag tag = operation == READ ? owner_in(first) : first & -TAG_STEP;
    if (!size || (tag == __checker_view.tag && is_whole((uintptr_t)bytes, size, first))) return;
    if (!may_use(bytes, size, operation)) fault(operation, bytes, size, origin);
}

void __checker_read(const void *bytes, size_t size, const void *origin) { check(bytes, size, origin, READ); }
void __checker_write(const void *bytes, size_t size, const void *origin) { check(bytes, size, origin, WRITE); }

// For an access that has left the variable at `origin`.
_Noreturn void __checker_outside(const void *bytes, size_t size, const void *origin, Operation operation) {
    fault(operation, bytes, size, origin);
}

// toolchain/passes/memory/members.ts makes protocols call these three after a copy into a member.
void __checker_member(const char *bytes, size_t size, const char *end, size_t whole, uint64_t note) {
    if (size && bytes + size > end && size != whole) host_memory_fault(MEMBER, bytes, size, end, __checker_view.tag, note);
}

size_t __checker_length(int status, const void *length, int width) {
    return status ? 0 : width == sizeof(int) ? *(const int *)length : *(const size_t *)length;
}

size_t __checker_text_size(const char *text) {
    size_t size = 1;
    while (*text++) size++;
    return size;
}
