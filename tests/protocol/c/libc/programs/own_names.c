/* Takes for itself names that our headers declare, and uses the library's other extensions. */
#include <cnet.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef int ssize_t;
static const double M_PI = 3;
int random = 1, index = 2, link = 3, y1 = 4;

static int round(int x) { return x + 1; }
int getline(char line[], int limit) { return limit + line[0]; }
static EVENT_HANDLER(shutdown) {}

EVENT_HANDLER(reboot_node)
{
    char *text;
    asprintf(&text, "%s %.2f", strdup("library"), M_E);
    fprintf(stdout, "%d %d %d %zu %g %s\n", random + index + link + y1, round(1), getline("", 5),
            sizeof(ssize_t), M_PI, text);
    CNET_set_handler(EV_SHUTDOWN, shutdown, 0);
    exit(0);
}
