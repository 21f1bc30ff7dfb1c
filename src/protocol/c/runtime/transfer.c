// The calls that move bytes between a protocol and the core.
#include "runtime.h"

enum { PAGE_SIZE = 65536 };

int stage(const void *bytes, size_t length) {
    if (unlikely(length > PAGE_SIZE)) {
        // A wild length is for the core to refuse, so it must not fault here first.
        size_t room = __builtin_wasm_memory_size(0) * PAGE_SIZE - (uintptr_t)bytes;
        if (length > MAX_STAGED_BYTES || length > room) {
            core_explain_stand_in(Reason_WildLength, (long)length);
            return MAX_STAGED_BYTES + 1;
        }
    }
    copy_to_core(core_stage(length), bytes, length);
    return length;
}

int stage_text(const char *text) { return text ? stage(text, strlen(text)) : 0; }

// The length that makes the core refuse a call whose argument at this position, from 0, is NULL.
static inline int null_at(int position) {
    core_explain_stand_in(Reason_NullPointer, position);
    return 0;
}

// In these two, `position` is that of the buffer, which its length follows.
static inline int stage_buffer(int position, const void *bytes, const size_t *len) {
    return unlikely(!bytes || !len) ? null_at(bytes ? position + 1 : position) : stage(bytes, *len);
}

static inline int capacity(int position, const void *buffer, const size_t *len) {
    return unlikely(!buffer || !len) ? null_at(buffer ? position + 1 : position) : capped(*len);
}

// Copies out what a read returned.
static inline void receive(void *buffer, size_t *len) {
    unsigned length = word(Word_Length);
    copy_from_core(buffer, word(Word_Bytes), length);
    *len = length;
}

// What a read leaves behind when it has nothing to give, or too much.
static void receive_nothing(int result, int *origin, char *buffer, size_t *len) {
    if (result != -ER_NOTREADY && result != -ER_BADSIZE) return;
    if (origin) *origin = -1;
    buffer[0] = '\0';
    *len = result == -ER_BADSIZE ? word(Word_Length) : 0;
}

int CNET_read_application(CnetAddr *dest, void *msg, size_t *len) {
    size_t offered = len ? *len : 0;
    int result = core_read_application(dest ? capacity(1, msg, len) : null_at(0));
    if (unlikely(result < 0)) {
        receive_nothing(result, dest, msg, len);
    } else {
        *dest = word(Word_Origin);
        receive(msg, len);
    }
    TRACE(ReadApplication, result, pointer(dest), pointer(msg), len ? (double)offered : NAN,
          BEHIND(dest), BEHIND(len));
    return status(result);
}

int CNET_write_application(const void *msg, size_t *len) {
    int result = core_write_application(stage_buffer(0, msg, len));
    TRACE(WriteApplication, result, pointer(msg), BEHIND(len));
    return status(result);
}

int CNET_enable_application(CnetAddr dest) {
    int result = core_enable_application(dest);
    TRACE(EnableApplication, result, dest);
    return status(result);
}

int CNET_disable_application(CnetAddr dest) {
    int result = core_disable_application(dest);
    TRACE(DisableApplication, result, dest);
    return status(result);
}

int CNET_read_physical(int *link, void *frame, size_t *len) {
    size_t offered = len ? *len : 0;
    int result = core_read_physical(capacity(1, frame, len));
    if (unlikely(result < 0 && result != -ER_CORRUPTFRAME)) {
        receive_nothing(result, link, frame, len);
    } else {
        if (link) *link = word(Word_Origin);
        receive(frame, len);
    }
    TRACE(ReadPhysical, result, pointer(link), pointer(frame), len ? (double)offered : NAN,
          BEHIND(link), BEHIND(len));
    return status(result);
}

int CNET_write_physical(int link, const void *frame, size_t *len) {
    int result = core_write_physical(link, stage_buffer(1, frame, len), false);
    TRACE(WritePhysical, result, link, pointer(frame), BEHIND(len));
    return status(result);
}

int CNET_write_physical_reliable(int link, const void *frame, size_t *len) {
    int result = core_write_physical(link, stage_buffer(1, frame, len), true);
    TRACE(WritePhysicalReliable, result, link, pointer(frame), BEHIND(len));
    return status(result);
}

int CNET_write_direct(CnetAddr dest, const void *frame, size_t *len) {
    int result = core_write_direct(dest, stage_buffer(1, frame, len));
    TRACE(WriteDirect, result, dest, pointer(frame), BEHIND(len));
    return status(result);
}

int CNET_carrier_sense(int link) {
    int result = core_carrier_sense(link);
    TRACE(CarrierSense, result, link);
    return status(result) ? -1 : result;
}

int CNET_read_keyboard(char *line, size_t *len) {
    int result = core_read_keyboard(capacity(0, line, len));
    if (result >= 0) {
        copy_from_core(line, word(Word_Bytes), result);
        line[result] = '\0';
        *len = result + 1;
    }
    TRACE(ReadKeyboard, result, pointer(line), pointer(len));
    return status(result);
}

// The same calls with an int for a length. A negative one is refused, as 0 is.
#define WITH_INT_LENGTH(name, arguments, ...)                        \
    int __denet_int_##name(__VA_ARGS__, void *narrow) {              \
        int *given = narrow;                                         \
        size_t wide = given && *given > 0 ? *given : 0, before = wide; \
        if (unlikely(given && *given < 0)) core_explain_stand_in(Reason_NegativeLength, *given); \
        size_t *len = given ? &wide : NULL;                          \
        int outcome = CNET_##name arguments;                         \
        if (wide != before) *given = wide;                           \
        return outcome;                                              \
    }

WITH_INT_LENGTH(read_application, (dest, msg, len), CnetAddr *dest, void *msg)
WITH_INT_LENGTH(write_application, (msg, len), const void *msg)
WITH_INT_LENGTH(read_physical, (link, frame, len), int *link, void *frame)
WITH_INT_LENGTH(write_physical, (link, frame, len), int link, const void *frame)
WITH_INT_LENGTH(write_physical_reliable, (link, frame, len), int link, const void *frame)
WITH_INT_LENGTH(write_direct, (dest, frame, len), CnetAddr dest, const void *frame)
WITH_INT_LENGTH(read_keyboard, (line, len), char *line)

static inline int checksum(int kind, const void *bytes, size_t length) {
    if (unlikely(!bytes && length)) __denet_null_pointer();
    if (unlikely(stage(bytes, length) > MAX_STAGED_BYTES)) {
        host_signal(11, "a checksum was asked for with a negative or enormous length");
    }
    return core_checksum(kind, length);
}

uint16_t CNET_ccitt(const void *bytes, size_t len) { return checksum(Checksum_Ccitt, bytes, len); }
uint16_t CNET_crc16(const void *bytes, size_t len) { return checksum(Checksum_Crc16, bytes, len); }
uint32_t CNET_crc32(const void *bytes, size_t len) { return checksum(Checksum_Crc32, bytes, len); }

int32_t CNET_IP_checksum(const void *bytes, size_t len) {
    return checksum(Checksum_Internet, bytes, len);
}
