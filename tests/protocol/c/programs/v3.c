// Parts of the cnet 3 API that the conformance cases leave out, a reboot function each.
#include "cnet.h"
#include <stdlib.h>
#include <string.h>

// Names from other releases, which a protocol is free to take.
typedef struct { int id; } CnetTimer;
enum { LT_ETHERNET = 40, ETH_MAXDATA };
static int checksum_ccitt(int value) { return -value; }
static int getline(int value) { return value + 1; }
int rand(void) { return 4; }

#define ONLY_FIRST_NODE if (nodeinfo.nodenumber != 0) return

EVENT_HANDLER(names)
{
    ONLY_FIRST_NODE;
    printf("%zu %d %d %d %d\n", sizeof(CnetTimer), ETH_MAXDATA, checksum_ccitt(2), getline(2), rand());
    printf("%d %d %d %d\n", CNET_lan_busy(9), ER_BADTIMER, EV_APPLICATIONLAYER, NULLTIMERID);
    printf("%zu %zu %zu %zu %zu\n", sizeof(CnetNodeInfo), sizeof(CnetLinkInfo),
           sizeof(CnetDrawFrame), sizeof(WLANSIGNAL), sizeof(struct { int a; size_t b; int c, d; }));
    printf("%d %d|%ld %ld|%s\n", (CnetTime)5, sizeof(int), 7, 8, CNET_format64(-1234567));
    TCLTK("puts %d", 1);
    CNET_annotate_timeline("anything", 2);
    CNET_check_version(CNET_VERSION);
    CNET_printf("%s|%s|%p\n", CNET_getvar("role"), CNET_getvar("absent"), TCLTK_interp());
}

EVENT_HANDLER(streams)
{
    ONLY_FIRST_NODE;
    CnetRandom stream = CNET_newrand(5489);
    long first = CNET_nextrand(stream), last = 0;

    for (int i = 1; i < 10000; i++) last = CNET_nextrand(stream);
    CNET_srand(5489);
    printf("%ld %ld %ld\n", first, last, CNET_rand());
}

EVENT_HANDLER(unread)
{
    printf("unseen %d", ev);
    fprintf(stdout, "%d ", printf("%5d", ev));
}

static void no_parameters(void) { printf("none "); }
static int narrow(CnetEvent ev, int timer, int data) { return printf("%d %d %d ", ev, timer, data); }

EVENT_HANDLER(loose_handlers)
{
    ONLY_FIRST_NODE;
    void (*found)(CnetEvent, CnetTimerID, CnetData);
    CnetData registered;

    CNET_set_handler(EV_TIMER1, no_parameters, 33);
    CNET_set_handler(EV_TIMER2, narrow, 0);
    CNET_start_timer(EV_TIMER1, 1, 0);
    CNET_start_timer(EV_TIMER2, 2, -6);
    CHECK(CNET_get_handler(EV_TIMER1, NULL, NULL));
    CHECK(CNET_get_handler(EV_TIMER1, loose_handlers, NULL));
    CHECK(CNET_get_handler(EV_TIMER1, &found, &registered));
    printf("%d %ld %d ", (void *)found == (void *)no_parameters, registered, CNET_unused_timer_event());
}

static EVENT_HANDLER(draw)
{
    CnetDrawFrame *drawing = (CnetDrawFrame *)data;

    drawing->colour[0] = CN_RED;
    drawing->pixels[0] = 10;
    drawing->colours[1] = "#00ff00";
    drawing->pixels[1] = drawing->len;
    strcpy(drawing->text, drawing->frame);
}

static EVENT_HANDLER(typed)
{
    char line[20];
    size_t len = sizeof line;

    CHECK(CNET_trace_name(line, "line"));
    CHECK(CNET_read_keyboard(line, &len));
    CNET_trace("read %zu\n", len);
    CHECK(CNET_write_physical(1, line, &len));
    CHECK(CNET_set_LED(2, "blue"));
}

EVENT_HANDLER(console)
{
    CHECK(CNET_set_handler(EV_DRAWFRAME, draw, 0));
    CHECK(CNET_set_handler(EV_KEYBOARDREADY, typed, 42));
    CNET_set_trace(TE_KEYBOARDREADY);
}

static int boots = 5;
static int *counter = &boots;
static char roomy[70 << 20];

static EVENT_HANDLER(roomy_frame)
{
    char local[900000];

    memset(local, 'x', sizeof local);
    local[sizeof local - 1] = '\0';
    printf("%s %zu\n", nodeinfo.nodename, strlen(local));
}

EVENT_HANDLER(variables)
{
    char *word = ((char **)data)[0];

    printf("%s %d %d %d %s\n", nodeinfo.nodename, ++*counter, roomy[sizeof roomy - 1 - ev]++, cnet_errno, word);
    word[0] = '!';
    CNET_stop_timer(1);
    CNET_set_handler(EV_SHUTDOWN, roomy_frame, 0);
}
