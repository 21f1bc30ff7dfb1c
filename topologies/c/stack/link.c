// Stop-and-wait on each link, with a queue of the packets that wait their turn.
#include <string.h>

#include "stack.h"

#define QUEUE_SIZE 24
#define TIMEOUT 60000

typedef enum { DATA, ACK } FrameKind;

typedef struct {
    FrameKind kind;
    int bit;
    uint32_t checksum;
    Packet packet;
} Frame;

typedef struct {
    Packet queue[QUEUE_SIZE];
    int first, count;
    int sending, expected;
    CnetTimerID timer;
} Link;

static Link links[MAX_LINKS];

static void write_frame(int link, Frame *frame, size_t size) {
    frame->checksum = 0;
    frame->checksum = CNET_crc32(frame, size);
    if (linkinfo[link].linkup) CHECK(CNET_write_physical(link, frame, &size));
}

static void transmit(int link) {
    Link *state = &links[link];
    Frame frame = {.kind = DATA, .bit = state->sending, .packet = state->queue[state->first]};

    write_frame(link, &frame, offsetof(Frame, packet) + PACKET_SIZE(&frame.packet));
    state->timer = CNET_start_timer(EV_TIMER1, TIMEOUT, link);
}

void link_send(int link, const Packet *packet) {
    Link *state = &links[link];

    if (state->count == QUEUE_SIZE) {
        CNET_count("queue full", 1);
        return;
    }
    state->queue[(state->first + state->count) % QUEUE_SIZE] = *packet;
    state->count++;
    if (state->count == 1) transmit(link);
}

static void acknowledged(int link, int bit) {
    Link *state = &links[link];

    if (state->count == 0 || bit != state->sending) return;
    CNET_stop_timer(state->timer);
    state->sending = 1 - state->sending;
    state->first = (state->first + 1) % QUEUE_SIZE;
    state->count--;
    if (state->count > 0) transmit(link);
}

static EVENT_HANDLER(frame_arrived) {
    Frame frame;
    size_t size = sizeof frame;
    int link;

    CHECK(CNET_read_physical(&link, &frame, &size));
    uint32_t claimed = frame.checksum;
    frame.checksum = 0;
    if (CNET_crc32(&frame, size) != claimed) return;
    if (frame.kind == ACK) {
        acknowledged(link, frame.bit);
        return;
    }
    Frame ack = {.kind = ACK, .bit = frame.bit};
    write_frame(link, &ack, offsetof(Frame, packet));
    if (frame.bit != links[link].expected) return;
    links[link].expected = 1 - frame.bit;
    network_receive(link, &frame.packet);
}

static EVENT_HANDLER(timed_out) { transmit(data); }

void link_start(void) {
    CHECK(CNET_set_handler(EV_PHYSICALREADY, frame_arrived, 0));
    CHECK(CNET_set_handler(EV_TIMER1, timed_out, 0));
}
