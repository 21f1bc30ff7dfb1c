// The second file of inspected.c.
#include <cnet.h>

struct Secret { long code; };

int ticks;
static struct Secret twin = { 77 };

struct Secret *make_secret(void) { return &twin; }
void send_bytes(void *bytes, size_t length) { CNET_write_physical(1, bytes, &length); }
