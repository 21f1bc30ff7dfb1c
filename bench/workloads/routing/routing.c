/*
 * Flooding that learns its routes, in the style of coursework: a linked list for the routing table,
 * a queue from malloc on each link, whole packets copied by assignment, and a printf at each step.
 */
#include <cnet.h>
#include <stdlib.h>
#include <string.h>

#define MAX_HOPS 5
#define MAX_LINKS 8

typedef struct {
    CnetAddr source, destination;
    int is_ack, sequence, hops;
    size_t length;
    char message[1024];
} Packet;

typedef struct Route {
    struct Route *next;
    CnetAddr address;
    int link, hops, to_send, expected, awaited;
} Route;

typedef struct Waiting {
    struct Waiting *next;
    Packet packet;
} Waiting;

static Route *routes;
static Waiting *queues[MAX_LINKS + 1];

static size_t size_of(const Packet *packet) {
    return sizeof *packet - sizeof packet->message + packet->length;
}

static Route *route_to(CnetAddr address) {
    Route **place = &routes;
    while (*place && (*place)->address != address) place = &(*place)->next;
    if (!*place) {
        *place = calloc(1, sizeof(Route));
        (*place)->address = address;
        (*place)->hops = MAX_HOPS + 1;
    }
    return *place;
}

static void send_first(int link) {
    size_t length = size_of(&queues[link]->packet);
    CHECK(CNET_write_physical_reliable(link, &queues[link]->packet, &length));
    CNET_start_timer(EV_TIMER1, length * 8000000 / linkinfo[link].bandwidth + 1, link);
}

static EVENT_HANDLER(link_free) {
    Waiting *sent = queues[data];
    queues[data] = sent->next;
    free(sent);
    if (queues[data]) send_first(data);
}

static void enqueue(int link, Packet packet) {
    Waiting **place = &queues[link];
    while (*place) place = &(*place)->next;
    *place = malloc(sizeof(Waiting));
    (*place)->next = NULL;
    (*place)->packet = packet;
    if (place == &queues[link]) send_first(link);
}

/* Messages take the best link known. Acknowledgements are flooded, which spreads the routes. */
static void forward(Packet packet, int arrived_on) {
    int best = packet.is_ack ? 0 : route_to(packet.destination)->link;
    for (int link = 1; link <= nodeinfo.nlinks; link++) {
        if (best ? link == best : link != arrived_on) enqueue(link, packet);
    }
}

static EVENT_HANDLER(application_ready) {
    Packet packet = {.source = nodeinfo.address, .length = sizeof packet.message};
    CHECK(CNET_read_application(&packet.destination, packet.message, &packet.length));
    CHECK(CNET_disable_application(packet.destination));
    packet.sequence = route_to(packet.destination)->to_send++;
    printf("sending %d to %d\n", packet.sequence, (int)packet.destination);
    forward(packet, 0);
}

static EVENT_HANDLER(physical_ready) {
    Packet packet;
    size_t length = sizeof packet;
    int link;
    CHECK(CNET_read_physical(&link, &packet, &length));
    Route *back = route_to(packet.source);
    if (++packet.hops < back->hops) {
        back->hops = packet.hops;
        back->link = link;
    }
    if (packet.destination != nodeinfo.address) {
        if (packet.hops < MAX_HOPS) forward(packet, link);
    } else if (packet.is_ack && packet.sequence == back->awaited) {
        back->awaited++;
        CHECK(CNET_enable_application(packet.source));
    } else if (!packet.is_ack && packet.sequence == back->expected) {
        printf("received %d from %d\n", back->expected, (int)packet.source);
        back->expected++;
        CHECK(CNET_write_application(packet.message, &packet.length));
        forward((Packet){nodeinfo.address, packet.source, 1, packet.sequence}, 0);
    }
}

EVENT_HANDLER(reboot_node) {
    CHECK(CNET_set_handler(EV_APPLICATIONREADY, application_ready, 0));
    CHECK(CNET_set_handler(EV_PHYSICALREADY, physical_ready, 0));
    CHECK(CNET_set_handler(EV_TIMER1, link_free, 0));
    CHECK(CNET_enable_application(ALLNODES));
}
