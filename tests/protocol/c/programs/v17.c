/* As for cnet 1.7: milliseconds, int lengths, K&R definitions and a bool of its own. */
#include <cnet.h>

typedef enum { false, true } bool;
static void tick _PARAMS((CnetEvent, CnetTimer, CnetData));

static struct { int before, length, after; } guarded = { 11, 0, 22 };
static char message[MAX_MESSAGE_SIZE];

static void tick(ev, timer, data)
    CnetEvent ev;
    CnetTimer timer;
    CnetData data;
{
    printf("%s %d at %ld\n", cnet_evname[ev], (int)data, nodeinfo.time_in_ms);
}

static void generated(CnetEvent ev, CnetTimer timer, CnetData data)
{
    static int count;
    CnetAddr dest;

    guarded.length = sizeof message;
    CHECK(CNET_read_application(&dest, message, &guarded.length))
    if (++count < 2) return;
    CHECK(CNET_write_physical_reliable(1, message, &guarded.length))
    CNET_disable_application(ALLNODES);
}

static void arrived(CnetEvent ev, CnetTimer timer, CnetData data)
{
    int link, negative = -1;
    bool refused;

    guarded.length = sizeof message;
    CHECK(CNET_read_physical(&link, message, &guarded.length));
    refused = CNET_write_application(message, &guarded.length) != 0 && cnet_errno == ER_OUTOFSEQ;
    printf("%d %d %d refused %d\n", guarded.before, guarded.length, guarded.after, refused);
    cnet_perror("early");
    CNET_write_physical(1, message, &negative);
    printf("%s %d\n", cnet_errname[cnet_errno], negative);
}

void reboot_node(CnetEvent ev, CnetTimer timer, CnetData data)
{
    CnetTimer spare;

    CNET_set_handler(EV_PHYSICALREADY, arrived, 0);
    if (nodeinfo.nodenumber != 0) return;
    printf("delay %d rate %d address %d sum %x\n", linkinfo[1].propagationdelay,
           nodeinfo.messagerate, nodeinfo.nodeaddress, checksum_ccitt("123456789", 9));
    CNET_set_handler(EV_TIMER1, tick, 0);
    CNET_set_handler(EV_TIMER1 + 9, tick, 0);
    CNET_start_timer(EV_TIMER10, 3 * linkinfo[1].propagationdelay, 10);
    CNET_start_timer(EV_TIMER1, 5000000, 1);
    spare = CNET_start_timer(EV_TIMER1, 1, 0);
    CNET_stop_timer(spare);
    if (CNET_stop_timer(spare) != 0 && cnet_errno == ER_BADTIMER) cnet_perror(NULL);
    CNET_set_handler(EV_APPLICATIONREADY, generated, 0);
    CHECK(CNET_enable_application(nodeinfo.address))
    CHECK(CNET_enable_application(ALLNODES))
}
