// As before cnet 3.3, when coordinates were integers.
#include <cnet.h>

static WLANRESULT model(WLANSIGNAL *signal)
{
    signal->rx_strength_dBm = signal->tx_pos.x % 100 + signal->rx_info->frequency_GHz;
    return WLAN_RECEIVED;
}

static EVENT_HANDLER(move)
{
    CnetPosition now, max;
    size_t len = sizeof now;

    CHECK(CNET_get_position(&now, &max));
    now.x = (now.x + 1003) % max.x;
    CHECK(CNET_set_position(now));
    CHECK(CNET_write_physical(1, &now, &len));
}

static EVENT_HANDLER(heard)
{
    CnetPosition from;
    size_t len = sizeof from;
    double strength;

    CHECK(CNET_read_physical(NULL, &from, &len));
    CHECK(CNET_wlan_arrival(1, &strength, NULL));
    printf("%d,%d in %zu bytes at %.0f\n", from.x, from.y, len, floor(strength));
}

EVENT_HANDLER(reboot_node)
{
    CHECK(CNET_set_wlan_model(model));
    CHECK(CNET_set_handler(EV_PHYSICALREADY, heard, 0));
    CHECK(CNET_set_handler(EV_TIMER1, move, 0));
    if (nodeinfo.nodenumber == 0) CNET_start_timer(EV_TIMER1, 100, 0);
}
