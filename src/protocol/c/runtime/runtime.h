// What the parts of the runtime share. The API's rules are the core's: this side only moves values.
#pragma once
#define __CNET_PLAIN_CALLS
#include <cnet.h>
#include <limits.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "core.h"

// Called from, and provided by, ../binding.ts.
#define FOR_BINDING(name) __attribute__((export_name("binding." #name)))
#define HOST(name) __attribute__((import_module("binding"), import_name(#name)))

#define unlikely(condition) __builtin_expect(!!(condition), 0)
#undef COUNT // The C library's is unsigned.
#define COUNT(array) (int)(sizeof(array) / sizeof *(array))

enum { DIALECT_1_7 = 1, DIALECT_2_0, DIALECT_3 };

// A compiled protocol. Each of its nodes has a block of `size` bytes that starts as `image`.
typedef struct {
    const char *image;
    size_t image_size, size, alignment;
    void (*relocate)(void);
    void (*construct)(void);
    int dialect;
    // Where its variables lie, if memory is checked.
    const void *extents;
} Program;

// A function's place in the table, negated if its type is not a handler's. 0 for none.
typedef int Handler;

// A function that was given to atexit.
typedef struct Farewell {
    Handler function;
    struct Farewell *earlier;
} Farewell;

// An ordinary event touches only the second cache line, where the clocks in `info` begin.
typedef struct __attribute__((aligned(64))) {
    const Program *program;
    Handler entry;
    int library_error;
    CnetNodeInfo info;
    char *variables;
    CnetLinkInfo *links;
    // A bit for each event that has been registered with data other than 0.
    unsigned has_data;
    int dialect;
    CnetError error;
    CnetData data[N_CNET_EVENTS];
    // Strings end to end: the name, each argument, then each variable's name and value.
    char *text;
    int argument_count, variable_count;
    char **arguments;
    CnetRandom stream;
    WLANRESULT (*model)(WLANSIGNAL *);
    Farewell *farewells;
    bool model_has_integer_positions;
} Node;

_Static_assert(offsetof(Node, info.time_in_usec) == 64 && offsetof(Node, error) == 128, "see above");
// With a size of 512, the nodes' busy lines would compete for a few of the cache's sets.
_Static_assert(sizeof(Node) / 64 % 2 == 1, "a node should fill an odd number of cache lines");

HOST(check) _Noreturn void host_check(const char *file, const char *function, int line,
                                      const char *name, const char *text);
HOST(exit) _Noreturn void host_exit(int status);
HOST(signal) _Noreturn void host_signal(int number, const char *message);
// FILE:LINE of the protocol code that is running. The caller frees it.
HOST(place) char *host_place(void);
HOST(callLoosely) void host_call_loosely(int function, int event, int timer, CnetData data);

_Noreturn void __denet_null_pointer(void);

#pragma GCC visibility push(hidden)

extern Node *nodes, *current;
extern int node_count, verbosity;
extern bool has_view;

// Makes the node's variables the ones that protocol code sees.
void switch_to(Node *node);
void set_clocks(Node *node);
// Fills in the node's nodeinfo and linkinfo from the core.
void describe(Node *node, int number);
Handler as_handler(void *function);
void call_handler(Handler handler, int event, int timer, CnetData data);
void draw_frame(Handler handler);
// Empties the list of what the node gave to atexit, calling each function if asked.
void drain_farewells(Node *node, bool call);
// Sets cnet_errno from a core call's negative result, and returns -1.
int refuse(int result);
// Stages bytes for the core's next call, and returns the length to pass to it.
int stage(const void *bytes, size_t length);
int stage_text(const char *text);
void trace_call(int call, int result, const char *text, int value_count);

#pragma GCC visibility pop

// What an API function returns for a core call's result.
static inline int status(int result) { return unlikely(result < 0) ? refuse(result) : 0; }
// Zeroed. When memory runs out, the library ends the simulation.
static inline void *allocate(size_t size) { return calloc(1, size); }
static inline int capped(size_t length) { return length > INT_MAX ? INT_MAX : (int)length; }
static inline double pointer(const void *address) { return (uintptr_t)address; }

// Reports a call, with the values that abi.ts lists for it, if anyone is listening.
#define TRACE_TEXT(call, result, text, ...)                          \
    do {                                                             \
        if (unlikely(word(Word_Flags) & Flag_Recorded)) {            \
            const double values[] = {__VA_ARGS__};                   \
            _Pragma("unroll") for (int i = 0; i < COUNT(values); i++) set_value(i, values[i]); \
            trace_call(Call_##call, result, text, COUNT(values));    \
        }                                                            \
    } while (0)
#define TRACE(call, result, ...) TRACE_TEXT(call, result, NULL, __VA_ARGS__)
// For a trace: the number behind a pointer that may be NULL.
#define BEHIND(address) ((address) ? (double)*(address) : NAN)
