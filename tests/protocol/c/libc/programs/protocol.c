/* Runs the program that the first reboot argument names, on the first node. */
#include "mistakes.c"
#include "portable.c"
#include "support.c"
#include <cnet.h>
#include <unistd.h>

static void clocks(CnetEvent event, CnetTimerID timer, CnetData data)
{
    struct timeval now;
    gettimeofday(&now, NULL);
    say("%ld %ld %d\n", clock(), now.tv_sec - data, now.tv_sec == time(NULL));
    say("%ld %d\n", now.tv_sec, getpid());
}

static void streams(void)
{
    int counts[] = { printf("node %9000d\n", 1), puts("line"), putchar('!') };
    say("%d %d %d ", counts[0], counts[1], counts[2]);
    fputs("a", stdout), fputc('b', stdout), fwrite("c", 1, 1, stdout), write(1, "d", 1);
    errno = ENOENT;
    perror("map");
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
    sleep(1000);
    usleep(1000);
}

EVENT_HANDLER(reboot_node)
{
    char **arguments = (char **)data, *name = arguments[1];
    if (nodeinfo.nodenumber > 0) return;
    /* Keeps the simulation from running out of events. */
    CNET_start_timer(EV_TIMER2, 60000000, 0);
    run_portable(name);
    RUN_IF_NAMED(support);
    RUN_IF_NAMED(digests);
    RUN_IF_NAMED(streams);
    if (strcmp(name, "mistake") == 0) make_mistake(arguments[2]);
    if (strcmp(name, "clocks") == 0) {
        CNET_set_handler(EV_TIMER1, clocks, 0);
        CNET_start_timer(EV_TIMER1, 3000000, time(NULL));
    }
}
