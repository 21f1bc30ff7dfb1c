// Each CASE looks like a mistake in the use of memory and is none. It prints the same, checked or not.
#include <alloca.h>
#include <cnet.h>
#include <cnetsupport.h>
#include <errno.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define CASE(name) EVENT_HANDLER(name)
#pragma clang diagnostic ignored "-Weverything"

typedef struct { int kind; size_t length; char data[400]; int checksum; } FRAME;
typedef struct __attribute__((packed)) { char tag; long value; unsigned flag : 3; } Packed;
typedef struct Item { struct Item *next; int value; } Item;

int ten = 10, table[3][4];
static const char *const NAMES[] = {"data", "ack"};
static _Alignas(256) char aligned[3];

static int sum(int count, ...) {
    va_list first, second;
    va_start(first, count);
    va_copy(second, first);
    int total = 0;
    while (count--) total += va_arg(first, int) + va_arg(second, int);
    return total;
}
static FRAME doubled(FRAME frame) { frame.data[ten] *= 2; return frame; }
static int depth(int *outer, int left) { int own = *outer + 1; return left ? depth(&own, left - 1) : own; }
static int ascending(const void *a, const void *b) { return *(int *)a - *(int *)b; }
static size_t length_to_send;
static EVENT_HANDLER(transmit) {
    printf("%d\n", CNET_write_physical(1, (void *)data, &(size_t){1000000}));
    CHECK(CNET_write_physical(1, (void *)data, &length_to_send));
}
static void send(const void *bytes, size_t length, void (*receiver)()) {
    length_to_send = length;
    CNET_set_handler(EV_PHYSICALREADY, receiver, 0);
    CNET_set_handler(EV_TIMER1, transmit, 0);
    CNET_start_timer(EV_TIMER1, 1, (CnetData)bytes);
}

CASE(language) {
    FRAME frame = {.data[10] = 4};
    Packed *packed = calloc(3, sizeof *packed);
    packed[1].value = 7, packed[2].flag = 5;
    _Alignas(128) char local[5];
    int *end = &table[2][4], *first = table[0], *from_one = first - 1;
    end[-1] = from_one[1] = 6;
    printf("%d %d %d %ld %d %s %d\n", sum(2, 3, 4), doubled(frame).data[10], depth(&ten, 2000), packed[1].value,
           packed[2].flag, NAMES[ten & 1], (int)((size_t)local % 128 + (size_t)aligned % 256));
    for (int round = 0; round < 3000; round++) {
        char sized[ten * 1000];
        memset(sized, round, sizeof sized);
        table[0][1] += sized[9999] + *(char *)memset(alloca(1), 1, 1);
    }
    char large[5000], *at = large;
    while (at < large + sizeof large) *at++ = 1;
    printf("%d %d\n", table[0][1], large[4999]);
}
CASE(strings) {
    char exact[4] = "abcd", copy[8], line[] = "a b";
    strncpy(copy, "ab", sizeof copy);
    snprintf(copy, 100, "%.4s", exact);
    memcpy(copy + 8, exact + 4, 0);
    printf("%s %.*s %d %d %zu %s\n", copy, 4, exact, strncmp(exact, "x", 99), memchr(exact, 'b', 99) != NULL,
           strnlen(exact, 4), strtok(line, " "));
    time_t start = 0;
    errno = 2;
    fprintf(stdout, "%s %s %s %d %s %s\n", nodeinfo.nodename, linkinfo[1].linkname, CNET_format64(1234),
            gmtime(&start)->tm_year, strerror(errno), cnet_errname[cnet_errno]);
    printf("%d %s %s\n", memcmp(NICADDR_ZERO, NICADDR_BCAST, 6) < 0, CNET_getvar("colour"), ((char **)data)[0]);
}
CASE(allocation) {
    int *values = NULL;
    for (int i = 0; i < 100; i++) (values = realloc(values, (i + 1) * sizeof(int)))[i] = 99 - i;
    qsort(values, 100, sizeof(int), ascending);
    char *page = aligned_alloc(4096, 10);
    printf("%d %d\n", values[99], (int)((size_t)page % 4096));
    free(page), free(NULL), free(malloc(0));
    // Enough to move the shadow, and to use freed blocks again.
    for (int i = 0; i < 40; i++) ((char *)malloc(2 << 20))[(2 << 20) - 1] = values[i];
    for (int i = 0; i < 400; i++) free(memset(malloc(100000), 1, 100000));
    free(values);
}
CASE(containers) {
    QUEUE queue = queue_new();
    HASHTABLE names = hashtable_new(0);
    for (int i = 0; i < 50; i++) {
        queue_add(queue, &i, sizeof i);
        hashtable_add(names, CNET_format64(i), &i, sizeof i);
        if (i % 3 == 0) free(queue_remove(queue, NULL));
    }
    printf("%d %d\n", *(int *)queue_peek(queue, NULL), *(int *)hashtable_find(names, "7", NULL));
    queue_free(queue), hashtable_free(names);
}
static EVENT_HANDLER(read_short) {
    char small[20];
    size_t length = 5000;
    CHECK(CNET_read_physical(NULL, small, &length));
    printf("%zu\n", length);
}
CASE(short_frames) {
    FRAME *frame = calloc(1, offsetof(FRAME, data) + 4);
    frame->data[3] = 1;
    send(frame, offsetof(FRAME, data) + 4, read_short);
}
static EVENT_HANDLER(read_literal) {
    const char *text;
    size_t length = sizeof text;
    CHECK(CNET_read_physical(NULL, &text, &length));
    puts(text);
}
CASE(constants) { send(NAMES, sizeof(char *), read_literal); }
CASE(reachable_from_shared) {
    struct { Item *list; QUEUE queue; int *variable; } *shared = CNET_shmem(sizeof *shared);
    if (nodeinfo.nodenumber == 0) {
        Item *second = calloc(1, sizeof *second), *first = malloc(sizeof *first);
        *first = (Item){second, 1};
        shared->list = first, shared->queue = queue_new(), shared->variable = &ten;
        for (int i = 0; i < 9; i++) queue_add(shared->queue, &i, sizeof i);
        return;
    }
    Item *taken = shared->list;
    shared->list = NULL;
    int *oldest = queue_remove(shared->queue, NULL);
    printf("%d %d %d %d\n", taken->value, taken->next->value, *oldest, *shared->variable);
    free(taken->next), free(taken), free(oldest), queue_free(shared->queue);
}
CASE(inside_a_block) {
    struct { long grid[3][4], after; } *block = calloc(1, sizeof *block);
    block->grid[0][ten - 6] = 7;
    printf("%ld\n", block->grid[1][0]);
}
CASE(copy_across_members) {
    struct { char header[16], body[32]; } from = {"head", "body"}, to;
    memcpy(&to, &from, sizeof to);
    memset(&from, 0, sizeof from);
    printf("%s %s\n", to.header, to.body);
}
CASE(block_entered_again) {
    int total = 0;
    for (int i = 0; i < 5; i++) {
        int parts[4] = {i}, *part = parts;
        if (i == 2) continue;
        total += *part;
    }
    printf("%d\n", total);
}
