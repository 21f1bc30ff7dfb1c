// Flooding: pass each packet on along every other link, the first time that it is seen.
#include <cnet.h>
#include <stddef.h>

#define MAX_ADDRESSES 256

typedef struct {
    CnetAddr source, destination;
    int sequence; // counts the source's packets from 1
    char message[MAX_MESSAGE_SIZE];
} Packet;

#define HEADER_SIZE offsetof(Packet, message)

// The highest sequence number seen from each source.
static int newest[MAX_ADDRESSES];

// Nothing is sent twice, so an overload or an outage loses messages. That is only counted.
static int tolerated(int status)
{
    if (status == 0 ||
        (cnet_errno != ER_TOOBUSY && cnet_errno != ER_MISSINGMSG && cnet_errno != ER_BADSESSION))
        return status;
    return CNET_count("losses", 1);
}

static void flood(Packet *packet, size_t size, int arrived_on)
{
    newest[packet->source] = packet->sequence;
    for (int link = 1; link <= nodeinfo.nlinks; link++) {
        // A reliable write stands in for a data-link layer.
        if (link != arrived_on && linkinfo[link].linkup)
            CHECK(tolerated(CNET_write_physical_reliable(link, packet, &size)));
    }
}

static EVENT_HANDLER(message_ready)
{
    Packet packet;
    size_t length = sizeof packet.message;

    CHECK(CNET_read_application(&packet.destination, packet.message, &length));
    packet.source = nodeinfo.address;
    packet.sequence = newest[nodeinfo.address] + 1;
    flood(&packet, HEADER_SIZE + length, LOOPBACK_LINK);
}

static EVENT_HANDLER(packet_arrived)
{
    Packet packet;
    size_t size = sizeof packet;
    int link;

    CHECK(CNET_read_physical(&link, &packet, &size));
    if (packet.sequence <= newest[packet.source])
        return;
    // The destination passes it on too, so that no later packet can overtake it elsewhere.
    flood(&packet, size, link);
    if (packet.destination == nodeinfo.address) {
        size_t length = size - HEADER_SIZE;
        int status = CNET_write_application(packet.message, &length);

        CHECK(tolerated(status));
        if (status == 0)
            printf("received %zu bytes from %d\n", length, packet.source);
    }
}

EVENT_HANDLER(reboot_node)
{
    CHECK(CNET_set_handler(EV_PHYSICALREADY, packet_arrived, 0));
    if (HAVE_APPLICATIONLAYER()) {
        CHECK(CNET_set_handler(EV_APPLICATIONREADY, message_ready, 0));
        CHECK(CNET_enable_application(ALLNODES));
    }
}
