// Routing: so far, by flooding. README.md sets the task.
#include <cnet.h>
#include <stddef.h>

#define MAX_NODES 16
#define REMEMBERED 256

typedef struct {
    CnetAddr source, destination;
    int sequence;
    char message[500];
} Packet;

#define HEADER_SIZE offsetof(Packet, message)

static int seen[MAX_NODES][REMEMBERED]; // the latest numbers from each source
static int sent;

static void forward(Packet *packet, size_t size, int arrived_on)
{
    int *last = &seen[packet->source][packet->sequence % REMEMBERED];

    if (*last == packet->sequence) return;
    *last = packet->sequence;
    if (packet->destination == nodeinfo.address) {
        size -= HEADER_SIZE;
        CHECK(CNET_write_application(packet->message, &size));
        return;
    }
    for (int link = 1; link <= nodeinfo.nlinks; link++) {
        if (link != arrived_on && linkinfo[link].linkup) CHECK(CNET_write_physical(link, packet, &size));
    }
}

static EVENT_HANDLER(message_ready)
{
    Packet packet = {.source = nodeinfo.address, .sequence = ++sent};
    size_t length = sizeof packet.message;

    CHECK(CNET_read_application(&packet.destination, packet.message, &length));
    forward(&packet, HEADER_SIZE + length, 0);
}

static EVENT_HANDLER(packet_arrived)
{
    Packet packet;
    size_t size = sizeof packet;
    int link;

    CHECK(CNET_read_physical(&link, &packet, &size));
    forward(&packet, size, link);
}

EVENT_HANDLER(reboot_node)
{
    CHECK(CNET_set_handler(EV_PHYSICALREADY, packet_arrived, 0));
    if (nodeinfo.nodetype != NT_HOST) return;
    CHECK(CNET_set_handler(EV_APPLICATIONREADY, message_ready, 0));
    CHECK(CNET_enable_application(ALLNODES));
}
