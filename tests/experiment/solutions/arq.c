// Go-back-N, for the lab on reliable transfer.
#include <cnet.h>
#include <stddef.h>

#define WINDOW 12

typedef struct {
    uint32_t checksum;
    enum { DATA, ACK } kind;
    int sequence; // in an acknowledgement, the next one wanted
    char message[1000];
} Frame;

#define HEADER_SIZE offsetof(Frame, message)

static Frame kept[WINDOW];
static size_t sizes[WINDOW];
static int oldest, next, expected;
static CnetTimerID retry = NULLTIMER;

static uint32_t checksum_of(Frame *frame, size_t size)
{
    return CNET_crc32(&frame->kind, size - sizeof frame->checksum);
}

static void transmit(Frame *frame, size_t size)
{
    frame->checksum = checksum_of(frame, size);
    CHECK(CNET_write_physical(1, frame, &size));
}

static void restart_timer(void)
{
    if (retry != NULLTIMER) CHECK(CNET_stop_timer(retry));
    retry = oldest == next ? NULLTIMER : CNET_start_timer(EV_TIMER1, 800000, 0);
}

static EVENT_HANDLER(message_ready)
{
    Frame *frame = &kept[next % WINDOW];
    size_t length = sizeof frame->message;
    CnetAddr destination;

    CHECK(CNET_read_application(&destination, frame->message, &length));
    frame->kind = DATA;
    frame->sequence = next;
    transmit(frame, sizes[next++ % WINDOW] = HEADER_SIZE + length);
    if (retry == NULLTIMER) restart_timer();
    if (next - oldest == WINDOW) CHECK(CNET_disable_application(ALLNODES));
}

static EVENT_HANDLER(timed_out)
{
    for (int again = oldest; again < next; again++) transmit(&kept[again % WINDOW], sizes[again % WINDOW]);
    retry = NULLTIMER;
    restart_timer();
}

static EVENT_HANDLER(frame_arrived)
{
    Frame frame;
    size_t size = sizeof frame;

    CHECK(CNET_read_physical(NULL, &frame, &size));
    if (frame.checksum != checksum_of(&frame, size)) return;
    if (frame.kind == DATA) {
        size -= HEADER_SIZE;
        if (frame.sequence == expected) {
            CHECK(CNET_write_application(frame.message, &size));
            expected++;
        }
        frame.kind = ACK;
        frame.sequence = expected;
        transmit(&frame, HEADER_SIZE);
    } else if (frame.sequence > oldest) {
        oldest = frame.sequence;
        restart_timer();
        CHECK(CNET_enable_application(ALLNODES));
    }
}

EVENT_HANDLER(reboot_node)
{
    CHECK(CNET_set_handler(EV_APPLICATIONREADY, message_ready, 0));
    CHECK(CNET_set_handler(EV_PHYSICALREADY, frame_arrived, 0));
    CHECK(CNET_set_handler(EV_TIMER1, timed_out, 0));
    CHECK(CNET_enable_application(ALLNODES));
}
