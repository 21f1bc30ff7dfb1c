// The checks for calls whose accesses cannot be judged one by one. runtime_builder/checked.ts adds them.
#include "../runtime/runtime.h"
#include "checker.h"

// A frame is copied before the core decides whether to take it. One that is refused, perhaps for its
// length, has not been read as far as the protocol can tell.
static struct {
    bool is_sending;
    const void *bytes;
    size_t size;
} frame;

void __checker_sending(void) {
    frame.is_sending = true;
    frame.size = 0;
}

void __checker_staged(const void *bytes, size_t size) {
    if (!frame.is_sending) return __checker_read(bytes, size, bytes);
    frame.is_sending = false;
    frame.bytes = bytes;
    frame.size = size;
}

void __checker_sent(int outcome) {
    if (outcome == 0 && !frame.is_sending) __checker_read(frame.bytes, frame.size, frame.bytes);
    frame.is_sending = false;
}

void __checker_text(const char *text) {
    if (text) __checker_read(text, strlen(text) + 1, text);
}

// The host has stored what it read from a file, or returned a negated errno.
void __checker_filled(void *bytes, long size) {
    if (size > 0) __checker_write(bytes, size, bytes);
}

// Looks at the strings that printf would read. False if the format needs more than a glance.
static bool check_strings(const char *format, va_list arguments) {
    for (const char *at = format; *at; at++) {
        if (*at != '%') continue;
        // Flags, a width and a precision.
        for (at++; *at && *at <= '9' && *at != '%'; at++) {
            if (*at == '*' || *at == '$') return false;
        }
        bool is_plain = at[-1] == '%';
        for (; *at == 'l' || *at == 'h' || *at == 'z'; at++) is_plain = false;
        if (*at == '%') continue;
        int letter = *at | ' ';
        if (*at == 's' && is_plain) __checker_text(*(char **)arguments);
        else if (!(letter >= 'c' && letter <= 'i') && letter != 'u' && letter != 'x' && letter != 'p') return false;
        arguments += sizeof(long);
    }
    return true;
}

// As __denet_printf_if_read, but what it finds does not depend on whether anyone is reading.
int __checker_printf(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (word(Word_Watch) & Watch_Text) return vprintf(format, arguments);
    __checker_text(format);
    return check_strings(format, arguments) ? 0 : vsnprintf(NULL, 0, format, arguments);
}
