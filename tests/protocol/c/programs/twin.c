// The same protocol as twin.ts: stop-and-wait with a random timeout.
#include <cnet.h>
#include <stdlib.h>
#include <string.h>

enum { SUM = 0, KIND = 4, SEQUENCE = 5, HEADER = 6 };
enum { DATA, ACK };

static unsigned char saved[HEADER + MAX_MESSAGE_SIZE];
static size_t saved_length;
static CnetTimerID retry;
static int sending, expected;

static void transmit(unsigned char *frame, size_t length, int kind, int sequence)
{
    frame[KIND] = kind;
    frame[SEQUENCE] = sequence;
    uint32_t sum = CNET_crc32(frame + KIND, length - KIND);
    memcpy(frame + SUM, &sum, sizeof sum);
    CHECK(CNET_write_physical(1, frame, &length));
}

static EVENT_HANDLER(send_saved)
{
    transmit(saved, saved_length, DATA, sending);
    retry = CNET_start_timer(EV_TIMER1, 1000000 + rand() % 1000000, 0);
}

static EVENT_HANDLER(generated)
{
    CnetAddr dest;
    size_t length = MAX_MESSAGE_SIZE;

    CHECK(CNET_read_application(&dest, saved + HEADER, &length));
    CHECK(CNET_disable_application(ALLNODES));
    saved_length = HEADER + length;
    send_saved(ev, timer, data);
}

static EVENT_HANDLER(arrived)
{
    unsigned char frame[sizeof saved];
    size_t length = sizeof frame;
    uint32_t sum;

    CHECK(CNET_read_physical(NULL, frame, &length));
    memcpy(&sum, frame + SUM, sizeof sum);
    if (sum != CNET_crc32(frame + KIND, length - KIND)) return;
    if (frame[KIND] == DATA) {
        length -= HEADER;
        if (frame[SEQUENCE] == expected) {
            CHECK(CNET_write_application(frame + HEADER, &length));
            expected ^= 1;
        }
        transmit(frame, HEADER, ACK, frame[SEQUENCE]);
    } else if (retry != NULLTIMER && frame[SEQUENCE] == sending) {
        CHECK(CNET_stop_timer(retry));
        retry = NULLTIMER;
        sending ^= 1;
        CHECK(CNET_enable_application(ALLNODES));
    }
}

EVENT_HANDLER(reboot_node)
{
    CHECK(CNET_set_handler(EV_APPLICATIONREADY, generated, 0));
    CHECK(CNET_set_handler(EV_PHYSICALREADY, arrived, 0));
    CHECK(CNET_set_handler(EV_TIMER1, send_saved, 0));
    CHECK(CNET_enable_application(ALLNODES));
}
