// A variable of every kind, and a frame written in every way.
#include <cnet.h>
#include <cnetsupport.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

typedef enum { DATA, ACK, BELOW = -1 } Kind;
typedef struct { char data[100]; } Message;
typedef struct { Kind kind; int checksum; short seq; Message message; } Frame;
typedef struct { unsigned version : 3; int delta : 7; CnetNICaddr to; char name[4]; float cost; } Header;
typedef struct Item { struct Item *next; int value; } Item;
struct Secret;

extern struct Secret *make_secret(void);
extern void send_bytes(void *bytes, size_t length);

int ticks;
static int only_written;
static bool is_ready;
static double ratio = 0.25;
static struct { int a; union { int whole; float real; }; } split = { 1, { 2 } };
static int grid[2][3] = { { 1, 2, 3 }, { 4, 5, -6 } };
static char name[16] = "Perth", letter = 'x';
static const char *literal = "a \"b\"";
static Kind kinds[3] = { ACK, BELOW, 7 };
static Header header = { 5, -3, { 1, 2, 3, 4, 5, 255 }, "abc", 0.1f };
static struct { int spare; Frame frames[2]; } window;
static struct { char raw[32]; int length; } slot;
static Item *ring, *freed, *wild = (Item *)0x7fffffffffff, *none, *dangling;
static Frame *heap;
static QUEUE queue;
static HASHTABLE table;
static struct Secret *secret;
static void *remembered;
static int twin = 1;
static unsigned long long big = -1;

static void (*sender)(void *, size_t) = send_bytes;
static void through(char *bytes, size_t length) { sender(bytes, length); }

static EVENT_HANDLER(tick) {
    static int calls;
    calls += 2;
    only_written = ++ticks;
    is_ready = true;
    split.a++;
    if (ticks == 1) free(freed);
    CNET_start_timer(EV_TIMER1, 1000000, -5);
    if (ticks == 3) none->value = twin + ratio + grid[ticks & 1][0];
}

static void send_local(void) {
    Frame frame = { ACK, 0xabc, 1 };
    size_t length = 13;
    CNET_write_physical(1, &frame, &length);
    frame.seq = 2;
    through((char *)&frame, 10);
    char *bytes = (char *)&frame;
    int narrow = 10;
    frame.seq = 3;
    CNET_write_physical(1, bytes, &narrow);
}

// Its buffer may lie where the frame above did.
static void send_untyped(int which) {
    char raw[sizeof(Frame)] = { 1 };
    Frame frame = { DATA };
    send_bytes(raw, 20);
    char *either = (char *)&frame;
    if (which) either = raw;
    send_bytes(either, 21);
    send_bytes(slot.raw, 22);
    send_bytes((char *)&frame + 2, 23);
    union { Frame frame; Header header; } both = { .header = header };
    send_bytes(&both, 24);
}

static EVENT_HANDLER(send_all) {
    send_local();
    send_untyped(nodeinfo.nodenumber + 1);
    window.frames[1].seq = 4;
    send_bytes(&window.frames[nodeinfo.nodenumber + 1], 10);
    heap[2].seq = 5;
    send_bytes(heap + 2, 10);
    window.frames[0].seq = 6;
    send_bytes(remembered, 10);
    send_bytes(&header, sizeof header);
}

EVENT_HANDLER(reboot_node) {
    Item local = { 0 };
    dangling = &local;
    ring = calloc(1, sizeof *ring);
    ring->next = calloc(1, sizeof *ring);
    *ring->next = (Item){ ring, 9 };
    freed = malloc(sizeof *freed);
    heap = calloc(3, sizeof *heap);
    queue = queue_new();
    queue_add(queue, "\1\2", 2);
    table = hashtable_new(0);
    hashtable_add(table, "key", "\3", 1);
    secret = make_secret();
    remembered = &window.frames[0];
    name[0] += letter - 'x' + literal[0] - 'a' + kinds[0] - ACK + !wild + !big;
    CNET_set_handler(EV_TIMER1, tick, 0);
    CNET_set_handler(EV_TIMER2, send_all, 0);
    CNET_start_timer(EV_TIMER1, 1000000, 0);
    if (nodeinfo.nodenumber == 0) CNET_start_timer(EV_TIMER2, 10, 0);
}
