// What each node owns apart from its heap blocks: its variables, and what the runtime provides.
#include "../runtime/runtime.h"
#include "checker.h"

// The C library's variables that protocols can see or change, gathered by the runtime's build.
extern char __start_library_state[], __stop_library_state[];
#define STATE_SIZE (size_t)(__stop_library_state - __start_library_state)

static Owner *owners;
// Whether each node has its own copy of the library's state; whose is in place; and what a node starts with.
static bool is_isolated;
static Owner *state_owner;
static char *first_state;

void start_checker(int node_count) {
    __checker_view.fill = setting(Setting_Fill);
    owners = allocate_private(node_count * sizeof *owners);
    first_state = allocate_private(STATE_SIZE);
    mark(__start_library_state, STATE_SIZE, SHARED);
}

// Called once extension modules have been loaded.
FOR_BINDING(isolate) void isolate(void) {
    is_isolated = true;
    __builtin_memcpy(first_state, __start_library_state, STATE_SIZE);
    unmark(__start_library_state, STATE_SIZE);
}

Owner *running_owner(void) { return current->program ? &owners[current - nodes] : NULL; }

bool is_own_variable(const void *address) {
    return current->program && (size_t)((char *)address - current->variables) < current->program->size;
}

FOR_BINDING(markVariables) void mark_variables(const char *variables, const Extent *extents) {
    for (; extents->offset >= 0; extents++) {
        Tag tag = __checker_view.tag | (extents->is_constant ? CONSTANT : 0);
        mark(variables + extents->offset, extents->size, tag);
    }
}

FOR_BINDING(bootTime) double boot_time(int number) { return owners[number].booted_at; }
FOR_BINDING(now) double now(void) { return clock_of(Clock_Now); }
FOR_BINDING(heapBase) char *heap_base(void) { return __heap_base; }

void begin_boot(const char *variables, const Extent *extents) {
    Owner *owner = running_owner();
    for (Block *frame; (frame = owner->frames);) {
        owner->frames = frame->next;
        retire(frame);
    }
    owner->booted_at = clock_of(Clock_Now);
    mark_variables(variables, extents);
}

// Few events use the library's state, so it is exchanged only when one does.
static void take_state(Owner *owner) {
    if (state_owner) __builtin_memcpy(state_owner->statics, __start_library_state, STATE_SIZE);
    const char *own = owner->statics ? owner->statics : first_state;
    if (!owner->statics) owner->statics = allocate_private(STATE_SIZE);
    __builtin_memcpy(__start_library_state, own, STATE_SIZE);
    mark(__start_library_state, STATE_SIZE, __checker_view.tag);
    state_owner = owner;
}

static inline bool lies_in(uintptr_t address, size_t size, const void *start, size_t length) {
    size_t offset = address - (uintptr_t)start;
    return offset < length && size <= length - offset;
}

bool is_provided(uintptr_t address, size_t size, Operation operation) {
    // The real stack holds variadic arguments, and what the library passes to a protocol's functions.
    char *deepest = __builtin_frame_address(0);
    if (address < STACK_BYTES) return lies_in(address, size, deepest, STACK_BYTES - (uintptr_t)deepest);
    if (lies_in(address, size, __start_library_state, STATE_SIZE)) {
        if (is_isolated && state_owner != running_owner()) take_state(running_owner());
        return true;
    }
    return lies_in(address, size, &current->info, sizeof current->info) ||
           lies_in(address, size, &current->error, sizeof current->error) ||
           lies_in(address, size, &current->library_error, sizeof current->library_error) ||
           (operation == READ && lies_in(address, size, (char *)STACK_BYTES, (uintptr_t)__heap_base - STACK_BYTES));
}
