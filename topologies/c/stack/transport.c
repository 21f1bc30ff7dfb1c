// One message at a time to each host, in pieces that fit a frame, sent again until a receipt comes.
#include <string.h>

#include "stack.h"

#define TIMEOUT 4000000
#define LONGEST MAX_MESSAGE_SIZE

typedef struct {
    char outgoing[LONGEST], incoming[LONGEST];
    int size, sending;
    CnetTimerID timer;
    // The number of the message that is coming, and how much of it has.
    int expected, received;
} Peer;

static Peer peers[MAX_NODES];

static void send_message(CnetAddr to) {
    Peer *peer = &peers[to];

    for (int offset = 0; offset < peer->size; offset += PIECE_SIZE) {
        Packet packet = {.kind = PIECE, .destination = to, .number = peer->sending};
        int left = peer->size - offset;

        packet.offset = offset;
        packet.total = peer->size;
        packet.length = left < PIECE_SIZE ? left : PIECE_SIZE;
        memcpy(packet.bytes, peer->outgoing + offset, packet.length);
        network_send(&packet);
    }
    peer->timer = CNET_start_timer(EV_TIMER2, TIMEOUT, to);
}

static EVENT_HANDLER(message_ready) {
    char message[LONGEST];
    size_t size = sizeof message;
    CnetAddr to;

    CHECK(CNET_read_application(&to, message, &size));
    CHECK(CNET_disable_application(to));
    memcpy(peers[to].outgoing, message, size);
    peers[to].size = size;
    send_message(to);
}

static EVENT_HANDLER(timed_out) { send_message(data); }

static void send_receipt(const Packet *piece) {
    Packet receipt = {.kind = RECEIPT, .destination = piece->source, .number = piece->number};

    network_send(&receipt);
}

static void take_receipt(Peer *peer, const Packet *receipt) {
    if (receipt->number != peer->sending) return;
    CNET_stop_timer(peer->timer);
    peer->sending++;
    CHECK(CNET_enable_application(receipt->source));
}

static void take_piece(Peer *peer, const Packet *piece) {
    if (piece->number < peer->expected) {
        if (piece->offset == 0) send_receipt(piece);
        return;
    }
    if (piece->offset != peer->received) return;
    memcpy(peer->incoming + piece->offset, piece->bytes, piece->length);
    peer->received += piece->length;
    if (peer->received < piece->total) return;

    size_t size = piece->total;
    CHECK(CNET_write_application(peer->incoming, &size));
    peer->expected++;
    peer->received = 0;
    send_receipt(piece);
}

void transport_receive(const Packet *packet) {
    if (packet->kind == RECEIPT) take_receipt(&peers[packet->source], packet);
    else take_piece(&peers[packet->source], packet);
}

void transport_start(void) {
    CHECK(CNET_set_handler(EV_APPLICATIONREADY, message_ready, 0));
    CHECK(CNET_set_handler(EV_TIMER2, timed_out, 0));
    CHECK(CNET_enable_application(ALLNODES));
}
