// Protocols for checked runs that last: leaks, reboots, limits, and state that nodes must not share.
#include <cnet.h>
#include <cnetsupport.h>
#include <stdlib.h>
#include <string.h>

extern void remember(const char *name);
extern const char *earliest(void);

static void every_tenth(void (*handler)()) {
    CNET_set_handler(EV_TIMER1, handler, 0);
    CNET_start_timer(EV_TIMER1, 100000, 0);
}

static QUEUE queue;
static struct __attribute__((packed)) Link { char tag; struct Link *next; } *chain;

static EVENT_HANDLER(keep) {
    queue_add(queue, "kept", 5);
    struct Link *link = malloc(sizeof *link);
    link->next = chain;
    chain = link;
    CNET_start_timer(EV_TIMER2, 60000000, (CnetData)malloc(7));
    free(malloc(9));
    every_tenth(keep);
}
EVENT_HANDLER(keeps) {
    for (int row = 0; row < 20; row++) strdup("lost once, at the start");
    queue = queue_new();
    every_tenth(keep);
}

static EVENT_HANDLER(lose) {
    queue_add(queue, "lost", 5); // leaked
    queue_remove(queue, NULL);
    every_tenth(lose);
}
EVENT_HANDLER(loses) {
    queue = queue_new();
    every_tenth(lose);
}

EVENT_HANDLER(hoards) {
    for (int megabytes = 1; !nodeinfo.nodenumber; megabytes++) {
        for (int i = 0; i < 1024; i++) memset(malloc(1016), 1, 8);
        if (megabytes % 10 == 0) printf("%d ", megabytes);
    }
}

static int descend(int *above) { int own[200] = {*above}; return descend(own) + 1; }
EVENT_HANDLER(recurses) { descend(&(int){0}); }

static void use_stack(void) {
    char secret[300];
    printf("%d", secret[nodeinfo.nlinks]);
    memset(secret, 7, sizeof secret);
}
EVENT_HANDLER(leaves_traces) {
    char *block = malloc(100);
    printf("%d", block[50]);
    free(memset(block, 7, 100));
    use_stack();
    printf(" %s,", getenv("TRACE") ? "set" : "unset");
    setenv("TRACE", "1", 1);
}

EVENT_HANDLER(extended) {
    remember(nodeinfo.nodename);
    printf("%s", earliest());
}

EVENT_HANDLER(opens) {
    fclose(fopen("/dev/null", "w"));
    fputs("streams are free", stdout);
    fopen("absent", "r"); // opened
}
