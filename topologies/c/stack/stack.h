// What each layer offers the ones above and below it.
#include <cnet.h>
#include <stddef.h>

#define MAX_NODES 16
#define MAX_LINKS 8
#define PIECE_SIZE 240

typedef enum { PIECE, RECEIPT, ROUTES } PacketKind;

typedef struct {
    PacketKind kind;
    CnetAddr source, destination;
    int hops_left;
    // A message's number, and where this piece lies among its `total` bytes.
    int number, offset, total;
    int length;
    char bytes[PIECE_SIZE];
} Packet;

#define PACKET_SIZE(packet) (offsetof(Packet, bytes) + (packet)->length)

void link_start(void);
void link_send(int link, const Packet *packet);

void network_start(void);
void network_send(Packet *packet);
void network_receive(int link, Packet *packet);

void transport_start(void);
void transport_receive(const Packet *packet);
