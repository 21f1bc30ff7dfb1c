#include <cnet.h>
#include <string.h>

static EVENT_HANDLER(typed) {
    char line[80];
    size_t length = sizeof line;
    CHECK(CNET_read_keyboard(line, &length));
    length = strlen(line);
    CHECK(CNET_write_physical(1, line, &length));
}

static EVENT_HANDLER(heard) {
    char line[80];
    size_t length = sizeof line;
    int link;
    CHECK(CNET_read_physical(&link, line, &length));
    printf("heard %.*s\n", (int)length, line);
}

static EVENT_HANDLER(changed) {
    printf("link is %s\n", linkinfo[data].linkup ? "up" : "down");
}

static EVENT_HANDLER(draw) {
    CnetDrawFrame *drawing = (CnetDrawFrame *)data;
    drawing->nfields = 1;
    drawing->colours[0] = "green";
    drawing->pixels[0] = 40;
    sprintf(drawing->text, "talk %d", (int)drawing->len);
}

static EVENT_HANDLER(greet) {
    printf("hello from %s\n", nodeinfo.nodename);
    CNET_set_LED(0, "red");
}

EVENT_HANDLER(reboot_node) {
    CHECK(CNET_set_handler(EV_KEYBOARDREADY, typed, 0));
    CHECK(CNET_set_handler(EV_PHYSICALREADY, heard, 0));
    CHECK(CNET_set_handler(EV_LINKSTATE, changed, 0));
    CHECK(CNET_set_handler(EV_DRAWFRAME, draw, 0));
    CHECK(CNET_set_handler(EV_DEBUG0, greet, 0));
    CHECK(CNET_set_debug_string(EV_DEBUG0, "Greet"));
}
