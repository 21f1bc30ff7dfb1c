// The CNET_rand family: streams of the Mersenne Twister, MT19937.
#include "runtime.h"

enum { STATE_WORDS = 624, REACH = 397 };

typedef struct {
    uint32_t words[STATE_WORDS];
    int next;
} Stream;

CnetRandom CNET_newrand(unsigned seed) {
    Stream *stream = allocate(sizeof *stream);
    for (int i = 0; i < STATE_WORDS; i++) {
        stream->words[i] = seed;
        seed = 1812433253u * (seed ^ seed >> 30) + i + 1;
    }
    return stream;
}

long CNET_nextrand(CnetRandom handle) {
    if (!handle) __denet_null_pointer();
    Stream *stream = handle;
    uint32_t *words = stream->words;
    int at = stream->next;
    stream->next = (at + 1) % STATE_WORDS;
    uint32_t joined = (words[at] & 0x80000000) | (words[stream->next] & 0x7fffffff);
    uint32_t bits = words[(at + REACH) % STATE_WORDS] ^ joined >> 1 ^ (joined & 1 ? 0x9908b0df : 0);
    words[at] = bits;
    bits ^= bits >> 11;
    bits ^= bits << 7 & 0x9d2c5680;
    bits ^= bits << 15 & 0xefc60000;
    return (bits ^ bits >> 18) >> 1;
}

void CNET_srand(unsigned seed) {
    free(current->stream);
    current->stream = CNET_newrand(seed);
}

long CNET_rand(void) {
    if (!current->stream) CNET_srand(core_random() * 0x1p32);
    return CNET_nextrand(current->stream);
}
