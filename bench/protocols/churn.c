// The worst case for memory checking: its own loop over every byte, and a block for every frame.
#include <cnet.h>
#include <cnetsupport.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    size_t length;
    unsigned sum;
    char data[2000];
} Frame;

static QUEUE history;

static unsigned sum_of(const Frame *frame)
{
    unsigned sum = 0;
    for (size_t i = 0; i < frame->length; i++) sum = sum * 31 + frame->data[i];
    return sum;
}

static EVENT_HANDLER(application_ready)
{
    Frame *frame = malloc(sizeof *frame);
    CnetAddr destination;
    frame->length = sizeof frame->data;
    CHECK(CNET_read_application(&destination, frame->data, &frame->length));
    frame->sum = sum_of(frame);
    size_t size = sizeof *frame - sizeof frame->data + frame->length;
    queue_add(history, frame, size);
    if (queue_nitems(history) > 8) free(queue_remove(history, NULL));
    CHECK(CNET_write_physical(1, frame, &size));
    free(frame);
}

static EVENT_HANDLER(physical_ready)
{
    Frame frame;
    size_t size = sizeof frame;
    CHECK(CNET_read_physical(NULL, &frame, &size));
    printf("%s has %zu bytes\n", nodeinfo.nodename, frame.length);
    if (frame.sum == sum_of(&frame)) CHECK(CNET_write_application(frame.data, &frame.length));
}

EVENT_HANDLER(reboot_node)
{
    history = queue_new();
    CHECK(CNET_set_handler(EV_APPLICATIONREADY, application_ready, 0));
    CHECK(CNET_set_handler(EV_PHYSICALREADY, physical_ready, 0));
    CHECK(CNET_enable_application(ALLNODES));
}
