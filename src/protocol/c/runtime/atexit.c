// atexit. A node is the nearest thing to a process, so its functions run when it shuts down.
#include "../libc/hooks.h"
#include "runtime.h"

int atexit(void (*function)(void)) {
    // An extension module's constructor runs outside any node.
    if (!current->program) return -1;
    Farewell *farewell = allocate(sizeof *farewell);
    *farewell = (Farewell){as_handler(function), current->farewells};
    current->farewells = farewell;
    return status(core_set_handler(EV_SHUTDOWN, true));
}

void drain_farewells(Node *node, bool call) {
    while (node->farewells) {
        Farewell last = *node->farewells;
        free(node->farewells);
        node->farewells = last.earlier;
        if (call) call_handler(last.function, EV_SHUTDOWN, NULLTIMER, 0);
    }
}

void __denet_before_exit(void) {
    for (Node *node = nodes; node < nodes + node_count; node++) {
        if (!node->farewells) continue;
        switch_to(node);
        drain_farewells(node, true);
    }
}
