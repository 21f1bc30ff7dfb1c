#include <cnet.h>
#include <stdarg.h>

int tentative;
int initialised = 100;

inline int twice(int value) { return 2 * value; }

void report(char *who, long number) { printf("%s %ld %d %d\n", who, number, tentative, initialised); }
long stale(long value) { return twice(value); }
int compare(int a, int b) { return a - b; }
char *title(void) { return "callee"; }

void say(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
}
