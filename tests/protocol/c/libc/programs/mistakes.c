/* Mistakes that the library should stop, each at a line of its own. */
#include "common.h"
#include <assert.h>
#include <cnetsupport.h>

static void make_mistake(const char *name)
{
#define IF_NAMED(mistake) if (strcmp(name, #mistake) == 0)
    char *block = hide(malloc(24)), *next = hide(malloc(24)), *none = hide((char *)NULL);
    char *large = hide(malloc(5000)), *fence = hide(malloc(5000)), local[32];
    FILE *log = fopen(name, "w");
    fprintf(log, "written before %s", name);

    IF_NAMED(twice) free(block), free(hide(block));
    IF_NAMED(twice_large) free(large), free(hide(large));
    IF_NAMED(stack) free(hide(local));
    IF_NAMED(inside) free(large + 16);
    IF_NAMED(overrun) memset(block, 'x', hide(32)), free(next);
    IF_NAMED(after_free) free(large), memset(hide(large), 'x', 16), free(fence);
    IF_NAMED(assertion) assert(block == next);
    IF_NAMED(null_copy) memcpy(none, local, hide(4));
    IF_NAMED(null_length) hide(strlen(none));
    IF_NAMED(null_file) fgets(local, sizeof local, fopen("missing", "r"));
    IF_NAMED(closed_file) fclose(log), fputs("late", log);
    IF_NAMED(number_as_string) say("<%s>", hide(42));
    IF_NAMED(no_ampersand) sscanf("1", "%d", hide(0));
    IF_NAMED(wrong_handle) queue_add(vector_new(), local, 1);
    IF_NAMED(leak) while (hide(malloc(100000))) {}
    IF_NAMED(huge) hide(malloc(1L << 50));
    IF_NAMED(hang) while (hide(1)) {}
}
