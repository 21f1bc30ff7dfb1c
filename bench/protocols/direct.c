/* Every host sends its messages straight to their destinations, so that any network will do. */
#include <cnet.h>

static EVENT_HANDLER(generated)
{
    char message[MAX_MESSAGE_SIZE];
    size_t len = sizeof message;
    CnetAddr dest;

    CHECK(CNET_read_application(&dest, message, &len));
    CHECK(CNET_write_direct(dest, message, &len));
}

static EVENT_HANDLER(arrived)
{
    char message[MAX_MESSAGE_SIZE];
    size_t len = sizeof message;

    CHECK(CNET_read_physical(NULL, message, &len));
    CHECK(CNET_write_application(message, &len));
}

EVENT_HANDLER(reboot_node)
{
    CHECK(CNET_set_handler(EV_APPLICATIONREADY, generated, 0));
    CHECK(CNET_set_handler(EV_PHYSICALREADY, arrived, 0));
    CHECK(CNET_enable_application(ALLNODES));
}
