#include "stack.h"

EVENT_HANDLER(reboot_node) {
    link_start();
    network_start();
    if (nodeinfo.nodetype == NT_HOST) transport_start();
}
