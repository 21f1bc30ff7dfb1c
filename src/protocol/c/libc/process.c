/* What little a protocol has of a process: an exit, an identity, signals and a locale. */
#include <errno.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "hooks.h"
#include "internal.h"

void exit(int status)
{
    __denet_before_exit();
    __denet_exit(status);
}

void _Exit(int status) { __denet_exit(status); }
void _exit(int status) { __denet_exit(status); }

/* Constant, so that a protocol which seeds a generator with it is repeatable. */
pid_t getpid(void) { return 1000; }

static int decline_to_wait(const char *function)
{
    static bool explained;
    if (!explained) {
        fprintf(stderr, "warning: %s returns at once, because simulated time stands still in a "
                        "handler; to wait, use CNET_start_timer\n", function);
    }
    explained = true;
    return 0;
}

unsigned sleep(unsigned seconds) { return (void)seconds, decline_to_wait("sleep"); }
int usleep(unsigned microseconds) { return (void)microseconds, decline_to_wait("usleep"); }

int nanosleep(const struct timespec *wanted, struct timespec *left)
{
    return (void)wanted, (void)left, decline_to_wait("nanosleep");
}

static __sighandler_t handlers[32];

static bool is_signal(int number)
{
    if (number > 0 && (size_t)number < COUNT(handlers)) return true;
    errno = EINVAL;
    return false;
}

__sighandler_t signal(int number, __sighandler_t handler)
{
    if (!is_signal(number)) return SIG_ERR;
    __sighandler_t previous = handlers[number];
    handlers[number] = handler;
    return previous;
}

int raise(int number)
{
    if (!is_signal(number)) return -1;
    if (handlers[number] == SIG_DFL) __fail("the protocol raised signal %d", number);
    if (handlers[number] != SIG_IGN) handlers[number](number);
    return 0;
}

char *setlocale(int category, const char *name)
{
    bool known = !name || !*name || strcmp(name, "C") == 0 || strcmp(name, "POSIX") == 0;
    return known && (unsigned)category <= LC_ALL ? "C" : NULL;
}

struct lconv *localeconv(void)
{
    static struct lconv conventions = { ".", "", "" };
    return &conventions;
}
