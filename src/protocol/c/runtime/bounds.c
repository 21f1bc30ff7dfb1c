// What happens when an index leaves its array. toolchain/passes/clang_checks.ts makes protocols call these.
#include <signal.h>

#include "../libc/checking.h"
#include "../libc/chunk.h"
#include "runtime.h"

// The length is negative when it is not known, and `array` may be NULL.
_Noreturn void __denet_index_outside(long index, long length, const char *array) {
#ifdef CHECKING
    host_memory_fault(INDEX, array, length, array, __checker_view.tag, index);
#else
    char text[200];
    int used = sprintf(text, length < 0 ? "index %ld is outside its array" : "index %ld is outside an array of %ld",
                       index, length);
    strcpy(text + used, "; cnet lets this pass, and so does denet with -fno-sanitize=array-bounds "
                        "in the compilation string");
    host_signal(SIGSEGV, text);
#endif
}

static bool share_an_object(const char *array, const char *element) {
#ifdef CHECKING
    const char *first = array < element ? array : element, *last = array < element ? element : array;
    return may_use(first, last - first + 1, READ);
#else
    size_t size;
    const char *block = array ? __heap_block_around(array, &size) : NULL;
    // A node's variables are together in one block.
    return block && (size_t)(element - block) < size && (size_t)(current->variables - block) >= size;
#endif
}

// `room` is how much of the enclosing variable is known to lie at and after the element.
void __denet_index_astray(long index, long length, size_t room, const char *array, const char *element) {
    static bool warned;
    if (room == 0 && !share_an_object(array, element)) __denet_index_outside(index, length, array);
    if (warned) return;
    warned = true;
    char *place = host_place();
    fprintf(stderr, "%s: warning: index %ld is outside an array of %ld, and reaches another part of the same variable\n",
            place, index, length);
    free(place);
}
