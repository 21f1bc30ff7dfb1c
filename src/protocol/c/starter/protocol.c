// Sends each message as one frame, and delivers each frame that arrives.
#include <cnet.h>

#define LINK 1 // Link 0 is the loopback.

static EVENT_HANDLER(application_ready)
{
    CnetAddr destination;
    char message[MAX_MESSAGE_SIZE];
    size_t length = sizeof message;

    CHECK(CNET_read_application(&destination, message, &length));
    printf("sending %zu bytes\n", length);
    CHECK(CNET_write_physical(LINK, message, &length));
}

static EVENT_HANDLER(physical_ready)
{
    int link;
    char frame[MAX_MESSAGE_SIZE];
    size_t length = sizeof frame;

    CHECK(CNET_read_physical(&link, frame, &length));
    printf("received %zu bytes\n", length);
    CHECK(CNET_write_application(frame, &length));
}

// Runs on each node as it starts.
EVENT_HANDLER(reboot_node)
{
    CHECK(CNET_set_handler(EV_APPLICATIONREADY, application_ready, 0));
    CHECK(CNET_set_handler(EV_PHYSICALREADY, physical_ready, 0));
    CHECK(CNET_enable_application(ALLNODES));
}
