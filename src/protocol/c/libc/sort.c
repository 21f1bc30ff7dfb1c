/* qsort is a merge sort, as glibc's is, so equal items keep the order that they have natively. */
#define __DENET_PLAIN_MEMORY_FUNCTIONS
#include <stdlib.h>
#include <string.h>

typedef int comparison(const void *, const void *);

static void merge_sort(char *items, size_t count, size_t size, comparison *compare, char *scratch)
{
    if (count < 2) return;
    char *middle = items + count / 2 * size, *end = items + count * size;
    merge_sort(items, count / 2, size, compare, scratch);
    merge_sort(middle, count - count / 2, size, compare, scratch);

    char *left = items, *right = middle, *merged = scratch;
    for (; left < middle && right < end; merged += size) {
        char **next = compare(left, right) <= 0 ? &left : &right;
        memcpy(merged, *next, size);
        *next += size;
    }
    memmove(items + (merged - scratch), left, middle - left);
    memcpy(items, scratch, merged - scratch);
}

void qsort(void *items, size_t count, size_t size, comparison *compare)
{
    if (count < 2) return;
    if (!items) __null_argument("qsort");
    char *scratch = reallocarray(NULL, count, size);
    merge_sort(items, count, size, compare, scratch);
    free(scratch);
}

void *bsearch(const void *key, const void *items, size_t count, size_t size, comparison *compare)
{
    if (count && !items) __null_argument("bsearch");
    for (size_t low = 0, high = count; low < high;) {
        size_t middle = (low + high) / 2;
        char *item = (char *)items + middle * size;
        int order = compare(key, item);
        if (order == 0) return item;
        if (order < 0) high = middle;
        else low = middle + 1;
    }
    return NULL;
}
