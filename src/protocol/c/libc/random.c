/* Random numbers, in glibc's sequences. rand has a state for each node; the rest are shared,
 * even between isolated nodes, since a checked run must draw the numbers that a plain one does. */
#include <stdlib.h>

#include "checking.h"
#include "hooks.h"
#include "internal.h"

int rand(void) { return __denet_rand(); }
void srand(unsigned seed) { __denet_srand(seed); }

int rand_r(unsigned *state)
{
    int result = 0;
    WILL_WRITE(state, sizeof *state);
    for (int part = 0; part < 3; part++) {
        int bits = part ? 10 : 11;
        *state = *state * 1103515245 + 12345;
        result = result << bits | (*state >> 16 & ((1 << bits) - 1));
    }
    return result;
}

/* Each value is the sum of those LONG_LAG and SHORT_LAG before it. */
enum { LONG_LAG = 31, SHORT_LAG = 3, WARM_UP = 310 };

static uint32_t history[LONG_LAG];
static unsigned behind;
static bool seeded;

void srandom(unsigned seed)
{
    history[0] = seed ? seed : 1;
    for (int i = 1; i < LONG_LAG; i++) {
        int64_t next = (int32_t)history[i - 1] * 16807L % INT32_MAX;
        history[i] = next < 0 ? next + INT32_MAX : next;
    }
    behind = 0;
    seeded = true;
    for (int i = 0; i < WARM_UP; i++) random();
}

long random(void)
{
    if (!seeded) srandom(1);
    uint32_t value = history[(behind + SHORT_LAG) % LONG_LAG] += history[behind];
    behind = (behind + 1) % LONG_LAG;
    return value >> 1;
}

static unsigned short state48[3];

static uint64_t next48(unsigned short state[3])
{
    IF_CHECKING(if (state != state48) WILL_WRITE(state, sizeof state48));
    uint64_t value = (uint64_t)state[2] << 32 | (uint64_t)state[1] << 16 | state[0];
    value = (value * 0x5deece66d + 11) & ((1UL << 48) - 1);
    for (int i = 0; i < 3; i++) state[i] = value >> 16 * i;
    return value;
}

void srand48(long seed)
{
    state48[0] = 0x330e;
    state48[1] = seed;
    state48[2] = seed >> 16;
}

double erand48(unsigned short state[3]) { return next48(state) * 0x1p-48; }
long nrand48(unsigned short state[3]) { return next48(state) >> 17; }
long jrand48(unsigned short state[3]) { return (int32_t)(next48(state) >> 16); }
double drand48(void) { return erand48(state48); }
long lrand48(void) { return nrand48(state48); }
long mrand48(void) { return jrand48(state48); }
