// A timer fires once, so a handler that wants to run again starts another.
#include <cnet.h>

#define SECOND 1000000

// Each node has its own copy of every global and static variable.
static int ticks;

static EVENT_HANDLER(tick)
{
    printf("tick %d at %s usec\n", ++ticks, CNET_format64(nodeinfo.time_in_usec));
    CNET_start_timer(EV_TIMER1, SECOND, 0);
}

EVENT_HANDLER(reboot_node)
{
    CHECK(CNET_set_handler(EV_TIMER1, tick, 0));
    CNET_start_timer(EV_TIMER1, SECOND, 0);
}
