// Passes the core's requests to a replacement application layer, given with -A.
#include "runtime.h"

// In the order of APPLICATION_FUNCTIONS in ../code.ts.
static struct {
    int (*init)(bool any_order);
    int (*bounds)(int *min, int *max);
    int (*reboot)(CnetTime *next);
    int (*poll)(CnetTime *next);
    int (*read)(CnetAddr *dest, void *msg, size_t *len);
    int (*write)(const void *msg, size_t *len);
    int (*enable)(CnetAddr dest);
    int (*disable)(CnetAddr dest);
} layer;

FOR_BINDING(startApplication) void start_application(void **functions) {
    memcpy(&layer, functions, sizeof layer);
    layer.init(setting(Setting_AcceptAnyOrder));
}

static int as_result(int outcome) {
    if (outcome == 0) return 0;
    return current->error > ER_OK && current->error <= ER_NOBATTERY ? -current->error : -ER_BADARG;
}

static int read_message(size_t capacity) {
    if (capacity > MAX_STAGED_BYTES) capacity = MAX_STAGED_BYTES;
    char *message = allocate(capacity);
    size_t length = capacity;
    CnetAddr dest = ALLNODES;
    int result = as_result(layer.read(&dest, message, &length));
    if (result == 0) result = length > capacity ? -ER_BADSIZE : stage(message, length);
    set_word(Word_Origin, dest);
    set_word(Word_Length, capped(length));
    free(message);
    return result;
}

static int write_message(size_t length) {
    char *message = allocate(length);
    copy_from_core(message, word(Word_Bytes), length);
    int result = as_result(layer.write(message, &length));
    free(message);
    return result;
}

static int answer(int request, int argument) {
    CnetTime next = current->info.messagerate;
    switch (request) {
    case ApplicationRequest_Reboot:
        return as_result(layer.reboot(&next));
    case ApplicationRequest_Poll: {
        bool ready = layer.poll(&next);
        set_value(0, next);
        return ready;
    }
    case ApplicationRequest_Read:
        return read_message(argument);
    case ApplicationRequest_Write:
        return write_message(argument);
    case ApplicationRequest_Enable:
        return as_result(layer.enable(argument));
    default:
        return as_result(layer.disable(argument));
    }
}

FOR_BINDING(application) int application(int request, int argument) {
    int number = word(Word_Node);
    Node *interrupted = current, *node = &nodes[number];
    if (!node->links) describe(node, number);
    set_clocks(node);
    switch_to(node);
    int result = answer(request, argument);
    switch_to(interrupted);
    return result;
}
