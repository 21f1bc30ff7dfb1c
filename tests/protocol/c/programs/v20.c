/* As for cnet 2.0: 64-bit macros, and an Ethernet that filters by address. */
#include <cnet.h>
#include <string.h>

static void send_to_second(CnetEvent ev, CnetTimer timer, CnetData data)
{
    char frame[ETH_MINPACKET] = "";
    int length = sizeof frame;

    printf("%s at %s\n", cnet_evname[ev], int64_L2A(nodeinfo.time_in_usec, 1));
    CHECK(CNET_parse_nicaddr((unsigned char *)frame, "02:00:00:00:00:01"));
    CHECK(CNET_write_physical(1, frame, &length));
}

static void arrived(CnetEvent ev, CnetTimer timer, CnetData data)
{
    printf("%s hears, promiscuous %d\n", nodeinfo.nodename, linkinfo[1].promiscuous);
}

void reboot_node(CnetEvent ev, CnetTimer timer, CnetData data)
{
    CnetNicaddr own = { 2, 0, 0, 0, 0, 0 };
    CnetInt64 delay, thousand, big = int64_INIT(1, 5);

    own[LEN_NICADDR - 1] = nodeinfo.nodenumber;
    CHECK(CNET_set_nicaddr(1, own));
    if (nodeinfo.nodenumber == 3 && linkinfo[1].linktype == LT_ETHERNET)
        CHECK(CNET_set_promiscuous(1, 1));
    CNET_set_handler(EV_PHYSICALREADY, arrived, 0);
    if (nodeinfo.nodenumber != 0) return;

    int64_I2L(thousand, 1000);
    int64_MUL(delay, thousand, int64_A2L("1,500"));
    printf("%s %d %d\n", int64_L2A(big, 0), int64_CMP(delay, <, big), linkinfo[1].transmitbufsize);
    CNET_set_handler(EV_TIMER10, send_to_second, 0);
    CNET_start_timer(EV_TIMER10, delay, 0);
}
