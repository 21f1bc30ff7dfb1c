// An extension that keeps blocks which different nodes have allocated.
#include <cnetsupport.h>

static QUEUE names;

void remember(const char *name) {
    if (!names) names = queue_new();
    queue_add(names, name, strlen(name) + 1);
}

const char *earliest(void) { return queue_peek(names, NULL); }
