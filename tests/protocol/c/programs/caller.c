// Calls the functions of callee.c with no prototypes, or with wrong ones.
#include <cnet.h>

int tentative;
extern int initialised;
extern int stale(int value);
int compare();

EVENT_HANDLER(reboot_node)
{
    char *copy = (char *)strdup(nodeinfo.nodename);
    int (*library)(const char *) = puts;

    tentative += 10 + nodeinfo.nodenumber;
    initialised++;
    report(copy, -5);
    report("short");
    printf("%d %d %s\n", stale(-2), compare(2, 1, 0), (char *)title());
    say("%s %d\n", "variadic", 3);
    finish(library);
}

void finish(int (*print)(const char *)) { print("done"); }
