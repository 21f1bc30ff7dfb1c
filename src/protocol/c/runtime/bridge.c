// Placeholders whose bodies runtime_builder/bridge.ts replaces after linking.
#include "core.h"

#define PLACEHOLDER(type, name, ...) \
    __attribute__((export_name("bridge." #name))) type name(__VA_ARGS__) { __builtin_trap(); }

PLACEHOLDER(void, copy_to_core, CoreAddress to, const void *from, unsigned length)
PLACEHOLDER(void, copy_from_core, void *to, CoreAddress from, unsigned length)
PLACEHOLDER(int, has_handler_type, void *function)

// Only this one's type is used: it is what has_handler_type tests for.
__attribute__((export_name("bridge.handler"), visibility("hidden")))
void handler_type(int event, int timer, long data) {}
