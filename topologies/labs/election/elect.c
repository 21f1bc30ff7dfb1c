// Leader election: so far, the first server leads for ever. README.md sets the task.
#include <cnet.h>

#define HEARTBEAT_USEC 200000

typedef enum { HEARTBEAT, ASK, VOTE } Kind;

typedef struct {
    Kind kind;
    int term;
} Frame;

static int term = 1;

static void broadcast(Frame frame)
{
    size_t size = sizeof frame;

    for (int link = 1; link <= nodeinfo.nlinks; link++) {
        if (linkinfo[link].linkup) CHECK(CNET_write_physical(link, &frame, &size));
    }
}

static EVENT_HANDLER(beat)
{
    CHECK(CNET_measure("leads", term));
    broadcast((Frame){HEARTBEAT, term});
    CNET_start_timer(EV_TIMER1, HEARTBEAT_USEC, 0);
}

static EVENT_HANDLER(frame_arrived)
{
    Frame frame;
    size_t size = sizeof frame;

    CHECK(CNET_read_physical(NULL, &frame, &size));
    if (frame.term > term) term = frame.term;
}

EVENT_HANDLER(reboot_node)
{
    CHECK(CNET_set_handler(EV_TIMER1, beat, 0));
    CHECK(CNET_set_handler(EV_PHYSICALREADY, frame_arrived, 0));
    if (nodeinfo.nodenumber == 0) CNET_start_timer(EV_TIMER1, HEARTBEAT_USEC, 0);
}
