// Each node's state, and the loop that calls its handlers.
#include "../libc/checking.h"
#include "runtime.h"

// Wasm globals, through which protocols find the running node's variables, nodeinfo and cnet_errno.
__asm__(".globaltype __denet_variables, i64\n.globl __denet_variables\n__denet_variables:\n"
        ".globaltype __denet_nodeinfo, i64\n.globl __denet_nodeinfo\n__denet_nodeinfo:\n"
        ".globaltype __denet_cnet_errno, i64\n.globl __denet_cnet_errno\n__denet_cnet_errno:\n");
#define SET_GLOBAL(name, to) __asm__ volatile("local.get %0\nglobal.set " #name ::"r"(to) : "memory")

// V8 swaps in a function's optimised code only when it is next called, so the loop must return.
enum { EVENTS_PER_CALL = 256 };
// Kept free after a node's variables, so that a small overrun does not reach the next node's.
enum { SLACK = 64 };

CnetLinkInfo *linkinfo;
int NNODES;
Node *nodes, *current;
int node_count, verbosity;
bool has_view;

// By event, then by node, so that the ones in use lie close together.
static Handler *handlers;

static Handler *handler_of(int number, int event) { return &handlers[event * (long)node_count + number]; }

// Stands in while extension modules are loaded.
static Node nobody;

#ifndef CHECKING
#define allocate_private allocate
#endif

FOR_BINDING(allocate) void *allocate_for_binding(size_t size) { return allocate_private(size); }

FOR_BINDING(release) void release_for_binding(void *bytes) {
#ifdef CHECKING
    discard(block_at(bytes));
#else
    free(bytes);
#endif
}

FOR_BINDING(start) void start(int count, int v_options, bool viewed) {
    node_count = count;
    switch_to(&nobody);
    nodes = __builtin_align_up(allocate_private((node_count + 1) * sizeof *nodes), alignof(Node));
    handlers = allocate_private((size_t)node_count * N_CNET_EVENTS * sizeof *handlers);
    NNODES = setting(Setting_KnowsNodeCount) ? node_count : 0;
    verbosity = v_options;
    has_view = viewed;
    IF_CHECKING(start_checker(count));
}

FOR_BINDING(addProgram)
Program *add_program(const char *image, size_t image_size, size_t size, size_t alignment,
                     void (*relocate)(void), void (*construct)(void), int dialect, const void *extents) {
    Program *program = allocate_private(sizeof *program);
    *program = (Program){image, image_size, size, alignment, relocate, construct, dialect, extents};
    return program;
}

Handler as_handler(void *function) {
    int index = (uintptr_t)function;
    return !function || has_handler_type(function) ? index : -index;
}

FOR_BINDING(addNode)
void add_node(int number, Program *program, void *entry, char *text, int arguments, int variables) {
    Node *node = &nodes[number];
    node->program = program;
    node->dialect = program->dialect;
    node->entry = as_handler(entry);
    node->text = text;
    node->argument_count = arguments;
    node->variable_count = variables;
#ifdef CHECKING
    switch_to(node);
    give(text, ARGUMENTS);
    describe(node, number);
    give(node->links, LINKS);
    switch_to(&nobody);
#endif
}

FOR_BINDING(variablesOf) char *variables_of(int number) { return nodes[number].variables; }

__attribute__((always_inline)) void switch_to(Node *node) {
    current = node;
    IF_CHECKING(__checker_view.tag = node->program ? FIRST_NODE + (node - nodes) * TAG_STEP : SHARED);
    IF_CHECKING(__checker_view.site = 0);
    linkinfo = node->links;
    SET_GLOBAL(__denet_variables, node->variables);
    SET_GLOBAL(__denet_nodeinfo, &node->info);
    SET_GLOBAL(__denet_cnet_errno, &node->error);
}

__attribute__((always_inline)) void set_clocks(Node *node) {
    uint64_t since_reboot = clock_of(Clock_NodeTime);
    uint64_t of_day = clock_of(Clock_TimeOfDay);
    node->info.time_in_usec = unlikely(node->dialect == DIALECT_1_7) ? since_reboot / 1000 : since_reboot;
    node->info.time_of_day.sec = of_day / 1000000;
    node->info.time_of_day.usec = of_day % 1000000;
}

static char *after(char *text) { return text + strlen(text) + 1; }

static void load_variables(Node *node) {
    const Program *program = node->program;
    if (node->variables) {
        __builtin_memset(node->variables, 0, program->size);
    } else {
        char *block = allocate_private(program->size + program->alignment + SLACK);
        node->variables = __builtin_align_up(block, program->alignment);
    }
    __builtin_memcpy(node->variables, program->image, program->image_size);
}

// A protocol may cut its arguments up, so each reboot gets a new copy.
static char **copy_arguments(Node *node) {
    char *first = after(node->text), *end = first;
    for (int i = 0; i < node->argument_count; i++) end = after(end);
    // Protocols test argv[1], counting on an argv[0] that a run from the library may lack.
    size_t list_size = (node->argument_count ? node->argument_count + 1 : 2) * sizeof(char *);
    if (!node->arguments) node->arguments = allocate(list_size + (end - first));
    IF_CHECKING(give(node->arguments, ARGUMENTS));
    char *copy = memcpy((char *)node->arguments + list_size, first, end - first);
    for (int i = 0; i < node->argument_count; i++, copy = after(copy)) node->arguments[i] = copy;
    return node->arguments;
}

__attribute__((noinline)) static void reboot(Node *node, int number) {
    load_variables(node);
    IF_CHECKING(switch_to(node), begin_boot(node->variables, node->program->extents));
    for (int event = 0; event < N_CNET_EVENTS; event++) *handler_of(number, event) = 0;
    memset(node->data, 0, sizeof node->data);
    node->has_data = 0;
    *handler_of(number, EV_REBOOT) = node->entry;
    node->error = ER_OK;
    node->library_error = 0;
    drain_farewells(node, false);
    free(node->stream);
    node->stream = NULL;
    describe(node, number);
    set_clocks(node);
    switch_to(node);
    if (node->program->relocate) node->program->relocate();
    if (node->program->construct) node->program->construct();
    call_handler(node->entry, EV_REBOOT, NULLTIMER, (CnetData)copy_arguments(node));
}

__attribute__((always_inline)) void call_handler(Handler handler, int event, int timer, CnetData data) {
    if (handler > 0) ((__CnetHandler)(uintptr_t)handler)(event, timer, data);
    else if (handler < 0) host_call_loosely(-handler, event, timer, data);
}

// Returns the core's Status, or 0 if there is more to do.
FOR_BINDING(run) int run(int thread) {
    const unsigned carries_data = -(1u << EV_TIMER0) | TE_LINKSTATE | TE_FRAMECOLLISION;
#pragma nounroll
    for (int turn = 0; turn < EVENTS_PER_CALL; turn++) {
        int event = core_next(thread);
        if (unlikely(event < 0)) return event;
        int number = word(Word_Node);
        Node *node = &nodes[number];
        if (unlikely(event == EV_REBOOT)) {
            reboot(node, number);
            continue;
        }
        if (unlikely(word(Word_Flags) & Flag_Changed)) {
            IF_CHECKING(switch_to(node));
            describe(node, number);
        }
        set_clocks(node);
        switch_to(node);
        if (unlikely(event == EV_DRAWFRAME)) {
            draw_frame(*handler_of(number, event));
            continue;
        }
        CnetData data = carries_data >> event & 1     ? long_word(Word_DataLow)
                        : node->has_data >> event & 1 ? node->data[event]
                                                      : 0;
        call_handler(*handler_of(number, event), event, word(Word_TimerId), data);
        if (unlikely(event == EV_SHUTDOWN)) drain_farewells(node, true);
    }
    return 0;
}

int CNET_set_handler(CnetEvent ev, __CnetHandler handler, CnetData data) {
    Handler tested = as_handler(handler);
    int result = core_set_handler(ev, handler || (ev == EV_SHUTDOWN && current->farewells));
    if (result == 0) {
        *handler_of(word(Word_Node), ev) = tested;
        current->data[ev] = data;
        current->has_data |= (data != 0) << ev;
        if (current->has_data) core_set_handler_data(ev, data);
        if (ev == EV_REBOOT) current->entry = tested;
    }
    TRACE(SetHandler, result, (int)ev, pointer(handler), data);
    return status(result);
}

int(CNET_get_handler)(CnetEvent ev, __CnetHandler *handler, CnetData *data) {
    int result = core_check_handler(ev);
    IF_CHECKING(if (result == 0 && handler) WILL_WRITE(handler, sizeof *handler));
    IF_CHECKING(if (result == 0 && data) WILL_WRITE(data, sizeof *data));
    if (result == 0 && handler) *handler = (__CnetHandler)(uintptr_t)abs(*handler_of(word(Word_Node), ev));
    if (result == 0 && data) *data = current->data[ev];
    TRACE(GetHandler, result, (int)ev, pointer(handler), pointer(data));
    return status(result);
}

CnetEvent CNET_unused_timer_event(void) { return core_unused_event(EV_TIMER0, N_CNET_TIMERS); }
CnetEvent CNET_unused_debug_event(void) { return core_unused_event(EV_DEBUG0, N_CNET_DEBUGS); }

char *CNET_getvar(const char *name) {
    char *text = current->text;
    if (!name || !text) return "";
    for (int i = 0; i <= current->argument_count; i++) text = after(text);
    for (int i = 0; i < current->variable_count; i++, text = after(after(text))) {
        if (strcmp(text, name) == 0) return after(text);
    }
    return "";
}
