/* MD5, as RFC 1321 defines it. */
#include <cnetsupport.h>
#include <math.h>

enum { BLOCK = 64, STEPS = 64 };

struct md5 {
    uint32_t state[4];
    uint64_t size;
    union {
        unsigned char bytes[BLOCK];
        uint32_t words[BLOCK / 4];
    } block;
};

static uint32_t sines[STEPS];

static struct md5 begin(void)
{
    if (!sines[0]) {
        for (int i = 0; i < STEPS; i++) sines[i] = fabs(sin(i + 1)) * 0x1p32;
    }
    return (struct md5){ .state = { 0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476 } };
}

static void mix(struct md5 *md5)
{
    static const char turns[4][4] = {
        { 7, 12, 17, 22 }, { 5, 9, 14, 20 }, { 4, 11, 16, 23 }, { 6, 10, 15, 21 },
    };
    uint32_t a = md5->state[0], b = md5->state[1], c = md5->state[2], d = md5->state[3];
#pragma unroll
    for (int i = 0; i < STEPS; i++) {
        uint32_t blends[] = { (b & c) | (~b & d), (d & b) | (~d & c), b ^ c ^ d, c ^ (b | ~d) };
        int words[] = { i, 5 * i + 1, 3 * i + 5, 7 * i }, pass = i / 16;
        uint32_t sum = a + blends[pass] + sines[i] + md5->block.words[words[pass] % 16];
        a = d, d = c, c = b;
        b += __builtin_rotateleft32(sum, turns[pass][i % 4]);
    }
    md5->state[0] += a, md5->state[1] += b, md5->state[2] += c, md5->state[3] += d;
}

static void add(struct md5 *md5, const char *bytes, size_t size)
{
    while (size) {
        size_t used = md5->size % BLOCK, part = size < BLOCK - used ? size : BLOCK - used;
        memcpy(md5->block.bytes + used, bytes, part);
        md5->size += part, bytes += part, size -= part;
        if (used + part == BLOCK) mix(md5);
    }
}

static void *finish(struct md5 *md5, void *digest)
{
    static const char padding[BLOCK] = "\x80";
    uint64_t bits = md5->size * 8;
    add(md5, padding, BLOCK - (md5->size + sizeof bits) % BLOCK);
    add(md5, (char *)&bits, sizeof bits);
    return memcpy(digest, md5->state, MD5_BYTELEN);
}

void *MD5_buffer(const char *bytes, size_t len, void *digest)
{
    if (len && !bytes) __null_argument("MD5_buffer");
    struct md5 md5 = begin();
    add(&md5, bytes, len);
    return finish(&md5, digest);
}

char *MD5_format(const void *digest)
{
    static char text[MD5_STRLEN + 1];
    const unsigned char *bytes = digest;
    for (int i = 0; i < MD5_BYTELEN; i++) sprintf(text + 2 * i, "%02x", bytes[i]);
    return text;
}

char *MD5_str(const char *text)
{
    char digest[MD5_BYTELEN];
    return MD5_format(MD5_buffer(text, strlen(text), digest));
}

char *MD5_file(const char *name)
{
    struct md5 md5 = begin();
    char bytes[BUFSIZ];
    FILE *file = fopen(name, "rb");
    for (size_t size; file && (size = fread(bytes, 1, sizeof bytes, file));) add(&md5, bytes, size);
    if (file) fclose(file);
    return MD5_format(finish(&md5, bytes));
}
