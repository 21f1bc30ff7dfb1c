// Distance-vector routing. A node tells its neighbours its distances whenever they shorten.
#include <string.h>

#include "stack.h"

#define FAR 99
#define MOST_HOPS 12

static char distances[MAX_NODES];
static int next_links[MAX_NODES];

static void advertise(void) {
    Packet packet = {.kind = ROUTES, .source = nodeinfo.address, .length = sizeof distances};

    memcpy(packet.bytes, distances, sizeof distances);
    for (int link = 1; link <= nodeinfo.nlinks; link++) link_send(link, &packet);
}

static void learn(int link, const char *theirs) {
    int changed = 0;

    for (int node = 0; node < MAX_NODES; node++) {
        if (theirs[node] + 1 >= distances[node]) continue;
        distances[node] = theirs[node] + 1;
        next_links[node] = link;
        changed = 1;
    }
    if (changed) advertise();
}

static void forward(const Packet *packet) {
    if (distances[packet->destination] == FAR) {
        CNET_count("no route", 1);
        return;
    }
    link_send(next_links[packet->destination], packet);
}

void network_send(Packet *packet) {
    packet->source = nodeinfo.address;
    packet->hops_left = MOST_HOPS;
    forward(packet);
}

void network_receive(int link, Packet *packet) {
    if (packet->kind == ROUTES) {
        learn(link, packet->bytes);
    } else if (packet->destination == nodeinfo.address) {
        transport_receive(packet);
    } else {
        packet->hops_left--;
        if (packet->hops_left == 0) return;
        forward(packet);
    }
}

static EVENT_HANDLER(say_hello) { advertise(); }

void network_start(void) {
    memset(distances, FAR, sizeof distances);
    distances[nodeinfo.address] = 0;
    // A node cannot write while it is rebooting.
    CHECK(CNET_set_handler(EV_TIMER3, say_hello, 0));
    CNET_start_timer(EV_TIMER3, 1000, 0);
}
