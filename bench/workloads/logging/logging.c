/* Stop-and-wait as it is often handed in: every event goes to a log, and to standard error. */
#include <cnet.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    int is_ack, sequence, checksum;
    size_t length;
    char message[256];
} Frame;

static Frame unacknowledged;
static CnetTimerID running = NULLTIMER;
static int expected;

static void note(const char *what, int sequence) {
    FILE *log = fopen("events.log", "a");
    fprintf(log, "%ld %s: ", (long)nodeinfo.time_in_usec, nodeinfo.nodename);
    fprintf(log, "%s %d\n", what, sequence);
    fclose(log);
    fprintf(stderr, "%s: %s %d\n", nodeinfo.nodename, what, sequence);
}

static void transmit(Frame frame) {
    size_t length = sizeof frame - sizeof frame.message + frame.length;
    frame.checksum = 0;
    frame.checksum = CNET_ccitt((unsigned char *)&frame, length);
    CHECK(CNET_write_physical(1, &frame, &length));
    if (!frame.is_ack) running = CNET_start_timer(EV_TIMER1, 200000, 0);
}

static EVENT_HANDLER(application_ready) {
    CnetAddr destination;
    unacknowledged.length = sizeof unacknowledged.message;
    CHECK(CNET_read_application(&destination, unacknowledged.message, &unacknowledged.length));
    CHECK(CNET_disable_application(ALLNODES));
    note("sending", unacknowledged.sequence);
    transmit(unacknowledged);
}

static EVENT_HANDLER(physical_ready) {
    Frame frame;
    size_t length = sizeof frame;
    int link;
    CHECK(CNET_read_physical(&link, &frame, &length));
    int checksum = frame.checksum;
    frame.checksum = 0;
    if (CNET_ccitt((unsigned char *)&frame, length) != checksum) {
        note("damaged", -1);
    } else if (!frame.is_ack) {
        note("received", frame.sequence);
        if (frame.sequence == expected) {
            CHECK(CNET_write_application(frame.message, &frame.length));
            expected++;
        }
        transmit((Frame){.is_ack = 1, .sequence = frame.sequence});
    } else if (frame.sequence == unacknowledged.sequence) {
        note("acknowledged", unacknowledged.sequence++);
        CNET_stop_timer(running);
        CHECK(CNET_enable_application(ALLNODES));
    }
}

static EVENT_HANDLER(timeout) {
    note("resending", unacknowledged.sequence);
    transmit(unacknowledged);
}

EVENT_HANDLER(reboot_node) {
    if (nodeinfo.nodenumber == 0) fclose(fopen("events.log", "w"));
    CHECK(CNET_set_handler(EV_APPLICATIONREADY, application_ready, 0));
    CHECK(CNET_set_handler(EV_PHYSICALREADY, physical_ready, 0));
    CHECK(CNET_set_handler(EV_TIMER1, timeout, 0));
    CHECK(CNET_enable_application(ALLNODES));
}
