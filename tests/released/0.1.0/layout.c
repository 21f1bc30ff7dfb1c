#include <cnet.h>

typedef struct { int kind; CnetInt64 sent; } HEADER;

int released_size(void) { return sizeof(HEADER); }
