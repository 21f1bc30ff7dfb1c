// Reliable transfer: so far, right only on a perfect link. README.md sets the task.
#include <cnet.h>
#include <stddef.h>

#define LINK 1

typedef enum { DATA, ACK } Kind;

// Add what you need before the message, such as a sequence number and a checksum (CNET_crc32).
typedef struct {
    Kind kind;
    char message[1000];
} Frame;

#define HEADER_SIZE offsetof(Frame, message)

static EVENT_HANDLER(message_ready)
{
    Frame frame = {.kind = DATA};
    CnetAddr destination;
    size_t size = sizeof frame.message;

    CHECK(CNET_read_application(&destination, frame.message, &size));
    size += HEADER_SIZE;
    CHECK(CNET_write_physical(LINK, &frame, &size));
}

static EVENT_HANDLER(frame_arrived)
{
    Frame frame;
    size_t size = sizeof frame;

    CHECK(CNET_read_physical(NULL, &frame, &size));
    size -= HEADER_SIZE;
    if (frame.kind == DATA) CHECK(CNET_write_application(frame.message, &size));
}

EVENT_HANDLER(reboot_node)
{
    CHECK(CNET_set_handler(EV_APPLICATIONREADY, message_ready, 0));
    CHECK(CNET_set_handler(EV_PHYSICALREADY, frame_arrived, 0));
    CHECK(CNET_enable_application(ALLNODES));
}
