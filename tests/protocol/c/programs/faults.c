// Each reboot function makes one mistake. The tests find its line by the comment on it.
#include <assert.h>
#include <cnet.h>
#include <stdlib.h>
#include <string.h>

typedef struct { int first, second; } Pair;

Pair *nothing;
int table[10], zero, ten = 10;
void (*no_function)(void);

static int second_of(Pair *pair)
{
    return pair->second; // null
}

static int outer(Pair *pair)
{
    return second_of(pair) + 1; // null's caller
}

static EVENT_HANDLER(later)
{
    printf("%d", outer(nothing)); // null's handler
}

EVENT_HANDLER(null)
{
    CNET_set_handler(EV_TIMER3, later, 0);
    if (nodeinfo.nodenumber == 1) CNET_start_timer(EV_TIMER3, 500, 0);
}

EVENT_HANDLER(on_purpose)
{
    *(volatile int *)0 = 1; // on_purpose
}

EVENT_HANDLER(volatile_null)
{
    ten = *(volatile int *)&zero; // the variable itself is fine
    ten = ((volatile int *)nothing)[1]; // volatile_null
}

EVENT_HANDLER(null_array)
{
    ten = (size_t)&((Pair *)0)->second; // no access
    nothing[ten * 1000].second = 1; // null_array
}

EVENT_HANDLER(null_member)
{
    ((Pair *)0)->second = 1; // null_member
}

EVENT_HANDLER(small_constant)
{
    ten = *(int *)8; // small_constant
}

EVENT_HANDLER(small_number)
{
    *(char *)(long)ten = 1; // small_number
}

static void first_farewell(void) { printf("first %s,", nodeinfo.nodename); }
static void second_farewell(void) { printf("second %d,", ten); }

static EVENT_HANDLER(leave)
{
    printf("shutdown,");
    if (data) exit(3);
}

// Makes no mistake.
EVENT_HANDLER(farewells)
{
    ten += nodeinfo.nodenumber;
    atexit(first_farewell);
    atexit(second_farewell);
    CNET_set_handler(EV_SHUTDOWN, nodeinfo.nodenumber ? NULL : leave, *CNET_getvar("exit"));
}

EVENT_HANDLER(past_end)
{
    table[ten] = 1; // past_end
}

EVENT_HANDLER(negative)
{
    printf("%d", table[zero - 3]); // negative
}

EVENT_HANDLER(stray)
{
    struct { int few[2], more[4], last; } frame = {0};

    for (unsigned char i = 0; i < 4; i++) frame.few[i] = i + ten; // stray
    printf("%d\n", frame.more[1]);
    if (nodeinfo.nodenumber == 1) printf("%d", frame.few[ten - 3]); // too far
}

EVENT_HANDLER(divide)
{
    printf("%d", ten / zero); // divide
}

int descend(int depth)
{
    return depth < 0 ? 0 : descend(depth + 1) ^ descend(depth + 2); // deep
}

EVENT_HANDLER(deep) { ten = descend(0); }

int hoard(int depth)
{
    char buffer[100000];
    return sprintf(buffer, "%d", depth) + (depth < 0 ? 0 : hoard(depth + 1)) + buffer[0];
}

EVENT_HANDLER(large) { ten = hoard(0); }

EVENT_HANDLER(asserts)
{
    assert(ten < 5); // asserts
}

EVENT_HANDLER(checks)
{
    CHECK(CNET_carrier_sense(7)); // checks
}

EVENT_HANDLER(wild)
{
    *(int *)(0x7000000000L + ten) = 1; // wild
}

EVENT_HANDLER(wild_string)
{
    ten = strlen((char *)0x7000000000L + ten); // wild_string
}

EVENT_HANDLER(null_string)
{
    ten = strlen((char *)nothing); // null_string
}

EVENT_HANDLER(null_copy)
{
    memcpy(table, nothing, zero);
    memcpy(table, nothing, ten); // null_copy
}

EVENT_HANDLER(null_function)
{
    no_function(); // null_function
}

EVENT_HANDLER(negative_checksum)
{
    ten = CNET_ccitt(table, zero - 1); // negative_checksum
}

EVENT_HANDLER(leaks)
{
    for (;;) nothing = malloc(100000), printf("%p", (void *)nothing); // leaks
}

EVENT_HANDLER(exits)
{
    printf("kept");
    exit(7); // exits
}

static EVENT_HANDLER(send_wildly)
{
    size_t lengths[] = {1 << 20, 60 << 20, 1L << 32 | 5, -1};

    for (int i = 0; i < 4; i++) {
        CNET_write_physical(1, table, &lengths[i]);
        printf("%s ", cnet_errname[cnet_errno]);
    }
}

EVENT_HANDLER(wild_lengths)
{
    if (nodeinfo.nodenumber == 0) CNET_set_handler(EV_SHUTDOWN, send_wildly, 0);
}
