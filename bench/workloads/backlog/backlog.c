/*
 * A first attempt at flooding: long messages go out on every link until their hops run out. That is
 * more than the links can carry, so their queues grow for as long as it runs.
 */
#include <cnet.h>
#include <stddef.h>

#define MAX_HOPS 4
#define MAX_NODES 9

typedef struct {
    CnetAddr source, destination;
    int sequence, hops;
    char message[MAX_MESSAGE_SIZE];
} Packet;

static int to_send[MAX_NODES], expected[MAX_NODES];

static void flood(Packet *packet, size_t size, int arrived_on) {
    for (int link = 1; link <= nodeinfo.nlinks; link++) {
        size_t length = size;
        if (link != arrived_on) CHECK(CNET_write_physical_reliable(link, packet, &length));
    }
}

static EVENT_HANDLER(application_ready) {
    Packet packet;
    size_t length = sizeof packet.message;
    CHECK(CNET_read_application(&packet.destination, packet.message, &length));
    packet.source = nodeinfo.address;
    packet.sequence = to_send[packet.destination]++;
    packet.hops = 0;
    flood(&packet, offsetof(Packet, message) + length, 0);
}

static EVENT_HANDLER(physical_ready) {
    Packet packet;
    size_t length = sizeof packet;
    int link;
    CHECK(CNET_read_physical(&link, &packet, &length));
    if (packet.destination != nodeinfo.address) {
        if (++packet.hops < MAX_HOPS) flood(&packet, length, link);
    } else if (packet.sequence == expected[packet.source]) {
        expected[packet.source]++;
        length -= offsetof(Packet, message);
        CHECK(CNET_write_application(packet.message, &length));
    }
}

EVENT_HANDLER(reboot_node) {
    CHECK(CNET_set_handler(EV_APPLICATIONREADY, application_ready, 0));
    CHECK(CNET_set_handler(EV_PHYSICALREADY, physical_ready, 0));
    CHECK(CNET_enable_application(ALLNODES));
}
