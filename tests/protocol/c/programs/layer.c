// A replacement application layer: one numbered greeting a second, for the other of two nodes.
#include <cnet.h>
#include <string.h>

static int count;

int new_init_application_layer(bool any_order) { return count = 100, 0; }
int new_application_bounds(int *min, int *max) { return *min = *max = 9, 0; }
int new_reboot_application_layer(CnetTime *next) { return 0; }
int new_poll_application(CnetTime *next) { return *next = 1000000, 1; }
int new_CNET_enable_application(CnetAddr dest) { return 0; }
int new_CNET_disable_application(CnetAddr dest) { return 0; }

int new_CNET_read_application(CnetAddr *dest, void *msg, size_t *len)
{
    *dest = 1 - nodeinfo.address;
    *len = sprintf(msg, "%s says %d", nodeinfo.nodename, count++);
    return 0;
}

int new_CNET_write_application(const void *msg, size_t *len)
{
    printf("%s: %.*s\n", nodeinfo.nodename, (int)*len, (const char *)msg);
    cnet_errno = ER_NOTFORME;
    return memcmp(msg, "b says 103", *len) == 0 ? -1 : 0;
}
