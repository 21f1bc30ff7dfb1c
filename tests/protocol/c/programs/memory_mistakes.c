// Each CASE makes one mistake. The comment on its line has the message, in which @N stands for the
// place N lines further on, and % for anything.
#include <alloca.h>
#include <cnet.h>
#include <cnetsupport.h>
#include <stdlib.h>
#include <string.h>

#define CASE(name) EVENT_HANDLER(name)
#pragma clang diagnostic ignored "-Weverything"

typedef struct { int kind; size_t length; char data[400]; int checksum; } FRAME;
typedef struct Item { struct Item *next; int value; } Item;

int counts[4], ten = 10, sink;
static char label[8];
static FRAME *kept;
static const int limits[2] = {1, 2};

static int *address_of(int *value) { return value; }
static int *make_local(void) { int result = 3; return address_of(&result); }
static int unordered(const void *a, const void *b) { return 1; }
static void later(void (*handler)()) {
    CNET_set_handler(EV_TIMER1, handler, 0);
    CNET_start_timer(EV_TIMER1, 1000, 0);
}

CASE(heap_overrun) {
    int *values = malloc(10 * sizeof(int));
    values[ten] = 1; //: the protocol wrote 4 bytes at offset 40 of a block of 40 bytes, which was allocated at @-1
    free(values);
}
CASE(heap_underrun) {
    int *values = calloc(10, sizeof(int));
    sink = values[9 - ten]; //: the protocol read 4 bytes at offset -4 of a block of 40 bytes, which was allocated at @-1
}
CASE(size_of_pointer) {
    FRAME *frame = malloc(sizeof frame), whole = {0};
    memcpy(frame, &whole, sizeof whole); //: memcpy wrote 424 bytes into a block of 8 bytes, which was allocated at @-1
}
CASE(far_member) {
    FRAME *frame = malloc(sizeof frame);
    frame->checksum = 1; //: the protocol wrote 4 bytes at offset 416 of a block of 8 bytes, which was allocated at @-1
}
CASE(struct_assignment) {
    FRAME *frame = malloc(100);
    FRAME copy = *frame; //: the protocol read 424 bytes from a block of 100 bytes, which was allocated at @-1
}
CASE(no_room_for_nul) {
    char *copy = malloc(strlen("hello"));
    strcpy(copy, "hello"); //: strcpy wrote 6 bytes into a block of 5 bytes, which was allocated at @-1
}
CASE(empty_block) {
    char *none = malloc(0);
    *none = 1; //: the protocol wrote 1 byte into a block of 0 bytes, which was allocated at @-1
}
CASE(after_free) {
    Item *item = calloc(1, sizeof *item);
    free(item);
    item = item->next; //: the protocol read 8 bytes from a block of 16 bytes, which was allocated at @-2 and freed at @-1
}
CASE(after_realloc) {
    int *old = malloc(8);
    int *grown = realloc(old, 12);
    old[1] = 1; //: the protocol wrote 4 bytes into a block of 8 bytes, which realloc at @-1 has since moved; this pointer was read before the move
}
CASE(unread_printf) {
    char *name = strdup("perth");
    free(name);
    printf("%d %s\n", 1, name); //: printf read 1 byte from a block of 6 bytes, which was allocated at @-2 and freed at @-1
}
CASE(double_free) {
    char *block = malloc(3);
    free(block);
    free(block); //: free was given a block of 3 bytes, which was allocated at @-2 and freed at @-1, so this frees it twice
}
CASE(free_middle) {
    char *block = malloc(32);
    free(block + 16); //: free was given a pointer to offset 16 of a block of 32 bytes, which was allocated at @-1
}
CASE(free_local) {
    FRAME frame;
    free(&frame); //: free was given 'frame', a local variable of 424 bytes in free_local(); that did not come from malloc
}
CASE(free_global) {
    free(label); //: free was given 'label', a global variable of 8 bytes; that did not come from malloc
}
CASE(realloc_literal) {
    kept = realloc("abc", 9); //: realloc was given a string literal of 4 bytes; that did not come from malloc
}
CASE(global_index) {
    counts[ten - 6] = 1; //: index 4 is outside an array of 4, in 'counts', a global variable of 16 bytes
}
CASE(constant_index) {
    int values[3] = {0};
    values[3] = 1; //: index 3 is outside its array, in 'values', a local variable of 12 bytes in constant_index()
}
CASE(global_pointer) {
    int *next = counts + 4;
    *next = 1; //: the protocol wrote 4 bytes at offset 16 of 'counts', a global variable of 16 bytes
}
CASE(global_strcat) {
    strcpy(label, "node");
    strcat(label, "name"); //: strcat wrote 5 bytes at offset 4 of 'label', a global variable of 8 bytes
}
CASE(static_memset) {
    static short seen[5];
    memset(seen, 0, 5 * sizeof(int)); //: memset wrote 20 bytes into 'seen', a static variable of 10 bytes in static_memset()
}
CASE(literal_overrun) {
    char copy[32];
    memcpy(copy, "ack", sizeof copy); //: memcpy read 32 bytes from a string literal of 4 bytes
}
CASE(literal_written) {
    strtok("a b", " "); //: strtok wrote 1 byte at offset 1 of a string literal of 4 bytes, which must not be changed
}
CASE(constant_written) {
    *(int *)limits = 2; //: the protocol wrote 4 bytes into 'limits', a constant of 8 bytes, which must not be changed
}
CASE(local_sprintf) {
    { char text[20]; sprintf(text, "%d", 1); }
    char text[4];
    sprintf(text, "%d", 123456); //: sprintf wrote 6 bytes into 'text', a local variable of 4 bytes in local_sprintf()
}
CASE(unterminated) {
    char name[4];
    strncpy(name, "sydney", sizeof name);
    sink = strlen(name); //: strlen read 5 bytes from 'name', a local variable of 4 bytes in unterminated()
}
CASE(scanned_width) {
    int number;
    sscanf("12", "%ld", &number); //: sscanf wrote 8 bytes into 'number', a local variable of 4 bytes in scanned_width()
}
CASE(scanned_word) {
    char word[3];
    sscanf("melbourne", "%s", word); //: sscanf wrote 10 bytes into 'word', a local variable of 3 bytes in scanned_word()
}
CASE(large_local) {
    char buffer[5000], *at = buffer;
    while (ten) *at++ = 1; //: the protocol wrote 1 byte at offset 5000 of 'buffer', a local variable of 5000 bytes in large_local()
}
CASE(variable_length) {
    int costs[ten];
    costs[ten] = 1; //: index 10 is outside an array of 10, in 'costs', a local variable of 40 bytes in variable_length()
}
CASE(from_alloca) {
    char *bytes = alloca(ten);
    bytes[ten] = 1; //: the protocol wrote 1 byte at offset 10 of a block on the stack of 10 bytes in from_alloca()
}
static void parameter(FRAME frame) {
    memset(&frame, 0, sizeof frame + 1); //: memset wrote 425 bytes into 'frame', a local variable of 424 bytes in parameter()
}
CASE(struct_parameter) { parameter((FRAME){0}); }
CASE(after_return) {
    sink = *make_local(); //: the protocol read 4 bytes from 'result', a local variable of 4 bytes in make_local(), which has returned
}
static EVENT_HANDLER(resend) {
    size_t length = sizeof *kept;
    CNET_write_physical(1, kept, &length); //: CNET_write_physical read 424 bytes from 'frame', a local variable of 424 bytes in kept_local(), which has returned
}
CASE(kept_local) { FRAME frame; kept = &frame; later(resend); }
CASE(sorted_too_many) {
    char letters[4] = "dcba";
    qsort(letters, 2, 4, unordered); //: qsort % 4 bytes at offset 4 of 'letters', a local variable of 4 bytes in sorted_too_many()
}
CASE(queued_too_much) {
    int number = 1;
    queue_add(queue_new(), &number, sizeof(FRAME)); //: queue_add read 424 bytes from 'number', a local variable of 4 bytes in queued_too_much()
}
CASE(peeked_and_freed) {
    QUEUE queue = queue_new();
    queue_add(queue, "ab", 3);
    free(queue_peek(queue, NULL));
    queue_free(queue); //: queue_free was given a block of 3 bytes, which was allocated at @-2 and freed at @-1, so this frees it twice
}
CASE(freed_vector) {
    VECTOR vector = vector_new();
    vector_free(vector);
    vector_nitems(vector); //: vector_nitems read 4 bytes from a block of 40 bytes, which was allocated at @-2 and freed at @-1
}
CASE(narrow_length) {
    HASHTABLE table = hashtable_new(0);
    int length;
    hashtable_find(table, "key", (size_t *)&length); //: hashtable_find wrote 8 bytes into 'length', a local variable of 4 bytes in narrow_length()
}
CASE(checksum_too_long) {
    FRAME frame = {0};
    CNET_crc32(frame.data, sizeof frame); //: CNET_crc32 read 424 bytes at offset 16 of 'frame', a local variable of 424 bytes in checksum_too_long()
}
CASE(negative_length) {
    memmove(label, label + 1, 9 - ten); //: memmove read -1 bytes (a negative length) at offset 1 of 'label', a global variable of 8 bytes
}
CASE(missing_link) {
    sink = linkinfo[nodeinfo.nlinks + 1].linkup; //: the protocol read 1 byte at offset % of 'linkinfo', an array of % bytes that ends with link nodeinfo.nlinks
}
CASE(past_segment) {
    int *shared = CNET_shmem2("counts", 8);
    shared[2] = 1; //: the protocol wrote 4 bytes at offset 8 of a shared segment of 8 bytes
}
CASE(runtime_memory) {
    memset((char *)&nodeinfo - 16, 0, 8); //: memset wrote 8 bytes at address %, which is in no variable or block
}
__attribute__((no_sanitize("address"), disable_sanitizer_instrumentation)) CASE(opted_out) {
    *address_of(counts + 4) = 1; //: the protocol wrote 4 bytes at offset 16 of 'counts', a global variable of 16 bytes
}
CASE(index_into_next_member) {
    FRAME frame;
    frame.data[ten * 40] = 1; //: index 400 is outside an array of 400, in 'frame', a local variable of 424 bytes in index_into_next_member()
}
CASE(copy_into_next_member) {
    static char source[404];
    FRAME *frame = malloc(sizeof *frame);
    memcpy(frame->data, source, ten * 40 + 4); //: %'data'%
}
CASE(index_over_the_gap) {
    char *first = malloc(1000), *second = malloc(1000);
    first[second - first + ten] = 1; //: the protocol wrote 1 byte at offset % of a block of 1000 bytes, which was allocated at @-1
}
CASE(after_its_block) {
    int *stale;
    { int inner = ten; stale = address_of(&inner); }
    sink = *stale; //: the protocol read 4 bytes from 'inner', a local variable of 4 bytes in after_its_block(), after the end of the block that declares it at @-1
}
CASE(moved_by_realloc) {
    int *old = malloc(8), *moved = realloc(old, 16);
    sink = old[1]; //: the protocol read 4 bytes from a block of 8 bytes, which realloc at @-1 has since moved; %
}

static EVENT_HANDLER(send_kept) { CNET_write_physical(1, &kept, &(size_t){sizeof kept}); }
static void send(void *pointer, void (*receiver)()) {
    kept = pointer;
    CNET_set_handler(EV_PHYSICALREADY, receiver, 0);
    if (nodeinfo.nodenumber == 0) later(send_kept);
}
static int *received(void) {
    int *pointer;
    size_t length = 1000;
    CNET_read_physical(NULL, &pointer, &length);
    return pointer;
}
static EVENT_HANDLER(read_small) {
    int small, link;
    size_t length = 100;
    CNET_read_physical(&link, &small, &length); //: CNET_read_physical wrote 8 bytes into 'small', a local variable of 4 bytes in read_small()
}
CASE(small_buffer) { send(NULL, read_small); }
static EVENT_HANDLER(read_block) {
    sink = *received(); //: b used memory that belongs to a: the protocol read 4 bytes from a block of 4 bytes, which was allocated at @2; %
}
CASE(foreign_block) { send(malloc(4), read_block); }
static EVENT_HANDLER(free_block) {
    free(received()); //: b used memory that belongs to a: free was given a block of 4 bytes, which was allocated at @2; %
}
CASE(foreign_free) { CNET_shmem(8); send(malloc(4), free_block); }
static EVENT_HANDLER(write_variable) {
    *received() = 1; //: b used memory that belongs to a: the protocol wrote 4 bytes into 'ten', a global variable of 4 bytes; %
}
CASE(foreign_variable) { send(&ten, write_variable); }
static EVENT_HANDLER(read_stack) {
    sink = *received(); //: b used memory that belongs to a: the protocol read 4 bytes from 'mine', a local variable of 4 bytes in foreign_stack(), which has returned; %
}
CASE(foreign_stack) { int mine = 1; send(&mine, read_stack); }
