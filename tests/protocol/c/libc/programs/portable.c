/* The programs that also run natively, in one file so that they are compiled once. */
#include "files.c"
#include "formats.c"
#include "fuzz.c"
#include "heap.c"
#include "maths.c"
#include "strings.c"
#include "utilities.c"

#define RUN_IF_NAMED(program) if (strcmp(name, #program) == 0) program()

static void run_portable(const char *name)
{
    RUN_IF_NAMED(files);
    RUN_IF_NAMED(formats);
    RUN_IF_NAMED(fuzz);
    RUN_IF_NAMED(fuzz_at_length);
    RUN_IF_NAMED(heap);
    RUN_IF_NAMED(maths);
    RUN_IF_NAMED(strings);
    RUN_IF_NAMED(utilities);
}

#ifdef NATIVE
int main(int count, char *words[])
{
    run_portable(words[count - 1]);
}
#endif
