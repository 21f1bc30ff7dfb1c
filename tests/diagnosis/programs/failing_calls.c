// Fails each call in each way. The argument chooses another part to play.
#include <cnet.h>
#include <string.h>

enum { WAN = 1, UNBUFFERED, LAN, SEVERED };

static char bytes[40000];
static size_t length;
static CnetTimerID expired, stopped;

static size_t *of(size_t size) {
    length = size;
    return &length;
}

static EVENT_HANDLER(arrived) {
    static int turn;
    CNET_read_physical(NULL, bytes, of(turn++ ? sizeof bytes : 10));
    if (turn == 1) CNET_read_physical(NULL, bytes, of(10));
}

static void move_bytes(void) {
    CnetAddr dest;
    int negative = -3;
    CNET_read_application(NULL, bytes, of(1));
    CNET_read_application(&dest, bytes, of(100));
    CNET_read_physical(NULL, bytes, NULL);
    CNET_read_physical(NULL, bytes, of(0));
    CNET_read_keyboard(bytes, of(100));
    CNET_write_application(bytes, of(5));
    CNET_write_physical(9, NULL, of(1));
    CNET_write_physical(WAN, bytes, of(0));
    CNET_write_physical(WAN, NULL, of(1));
    CNET_write_physical(WAN, bytes, &negative);
    CNET_write_physical_reliable(WAN, bytes, of(1001));
    CNET_write_physical(WAN, bytes, of(-8));
    CNET_write_physical(LAN, bytes, of(45));
    CNET_write_physical(SEVERED, bytes, of(1));
    for (int i = 0; i < 2; i++) CNET_write_physical(UNBUFFERED, bytes, of(7));
    while (CNET_write_physical(WAN, bytes, of(700)) == 0) {}
    CNET_write_direct(0, bytes, of(1));
    CNET_write_direct(77, bytes, of(1));
    CNET_write_direct(1, bytes, of(1L << 40));
}

static EVENT_HANDLER(misuse) {
    CnetNICaddr address;
    move_bytes();
    CNET_carrier_sense(WAN);
    CNET_set_nicaddr(LAN, NICADDR_BCAST);
    CNET_set_nicaddr(LAN, NULL);
    CNET_parse_nicaddr(address, "1:2");
    CNET_set_handler(99, NULL, 0);
    CNET_start_timer(EV_DEBUG0, 1, 0);
    CNET_start_timer(EV_TIMER1, 0, 0);
    CNET_stop_timer(NULLTIMER);
    CNET_stop_timer(2000);
    CNET_stop_timer(expired);
    CNET_stop_timer(stopped);
    for (int i = 0; i < 5000; i++) CNET_stop_timer(CNET_start_timer(EV_TIMER1, 1, 0));
    CNET_stop_timer(expired);
    CNET_set_debug_string(EV_TIMER1, "");
    CNET_set_LED(6, "red");
    CNET_set_time_of_day(1, 1000000);
    CNET_get_battery(NULL, NULL);
    CNET_shmem(0);
    CNET_shmem2("table", 8);
    CNET_shmem2("table", 9);
    CNET_trace_name(bytes, "");
    CNET_set_outputfile("refused");
}

static WLANRESULT model(WLANSIGNAL *signal) {
    CNET_set_wlan_model(NULL);
    return WLAN_TOOWEAK;
}

static EVENT_HANDLER(roam) {
    CNET_set_position((CnetPosition){-1, 2, 0});
    CNET_set_battery(1.5, -1);
    CNET_set_wlanstate(1, WLAN_TX);
    CNET_set_wlan_model(model);
    CNET_write_physical(1, bytes, of(1));
    CNET_set_battery(0, 0);
    CNET_write_physical(1, bytes, of(1));
    CNET_set_wlanstate(1, WLAN_SLEEP);
    CNET_write_physical(1, bytes, of(1));
}

static EVENT_HANDLER(loop) {
    for (int i = 0; i < 100000; i++) {
        CNET_carrier_sense(7); // first line
        CNET_carrier_sense(8); // second line
    }
    CHECK(CNET_read_physical(NULL, bytes, of(0)));
}

static EVENT_HANDLER(cheat) { CNET_write_physical_reliable(WAN, bytes, of(1)); }

EVENT_HANDLER(reboot_node) {
    const char *part = ((char **)data)[0], *name = nodeinfo.nodename;
    if (part) {
        CNET_set_handler(EV_TIMER1, strcmp(part, "loop") == 0 ? loop : cheat, 0);
        CNET_start_timer(EV_TIMER1, 10, 0);
    } else if (strcmp(name, "Perth") == 0) {
        CNET_write_physical(WAN, bytes, of(1));
        expired = CNET_start_timer(EV_TIMER2, 250000, 0);
        CNET_stop_timer(stopped = CNET_start_timer(EV_TIMER2, 1, 0));
        CNET_set_handler(EV_TIMER1, misuse, 0);
        CNET_start_timer(EV_TIMER1, 1000000, 0);
    } else if (strcmp(name, "Hub") == 0) {
        CNET_enable_application(ALLNODES);
        CNET_set_handler(EV_PHYSICALREADY, arrived, 0);
    } else if (strcmp(name, "Walker") == 0) {
        CNET_set_handler(EV_TIMER1, roam, 0);
        CNET_start_timer(EV_TIMER1, 2000000, 0);
    }
}
