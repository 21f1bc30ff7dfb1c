// Printed text, traces and what the live view shows.
#include <stdarg.h>

#include "../libc/hooks.h"
#include "runtime.h"

void __denet_write(int stream, const char *bytes, size_t length) {
    int kind = stream == STREAM_NODE     ? RecordKind_Print
               : stream == STREAM_STDOUT ? RecordKind_Stdout
                                         : RecordKind_Stderr;
    for (size_t part; length > 0; bytes += part, length -= part) {
        part = length < MAX_RECORD_BYTES ? length : MAX_RECORD_BYTES;
        core_report(kind, 0, stage(bytes, part));
    }
}

int CNET_printf(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    return vprintf(format, arguments);
}

// The toolchain puts this in place of a printf whose result is ignored.
int __denet_printf_if_read(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    return word(Word_Watch) & Watch_Text ? vprintf(format, arguments) : 0;
}

int CNET_puts(const char *text) { return puts(text); }
int CNET_putchar(int character) { return putchar(character); }
void CNET_clear(void) { core_report(RecordKind_Clear, 0, 0); }

int CNET_set_outputfile(const char *pattern) {
    int result = core_redirect(RecordKind_OutputFile, stage_text(pattern));
    TRACE_TEXT(SetOutputFile, result, pattern);
    return status(result);
}

int CNET_set_tracefile(const char *name) {
    int result = core_redirect(RecordKind_TraceFile, stage_text(name));
    TRACE_TEXT(SetTraceFile, result, name);
    return status(result);
}

void trace_call(int call, int result, const char *text, int value_count) {
    int length = text ? stage(text, strnlen(text, MAX_RECORD_BYTES)) : 0;
    core_trace_call(call, result, value_count, length);
}

int CNET_get_trace(void) {
    int mask = core_get_trace();
    TRACE(GetTrace, 0, mask);
    return mask;
}

int CNET_set_trace(int mask) {
    int old = core_set_trace(mask);
    TRACE(SetTrace, 0, mask, old);
    return old;
}

int CNET_trace(const char *format, ...) {
    if (!(word(Word_Flags) & Flag_Recorded)) return 0;
    va_list arguments;
    va_start(arguments, format);
    char *text;
    int length = vasprintf(&text, format, arguments);
    if (length < 0) return 0;
    core_report(RecordKind_TraceText, 0, stage(text, length));
    free(text);
    return 0;
}

int CNET_trace_name(const void *address, const char *name) {
    if (!address || !name) return refuse(NULL_ARGUMENT(TraceName, address ? 1 : 0));
    if (!*name) return refuse(core_fail(Call_TraceName, ER_BADARG, Reason_NoName, 0));
    if (word(Word_Flags) & Flag_Recorded) {
        set_value(0, pointer(address));
        core_report(RecordKind_TraceName, 1, stage(name, strnlen(name, MAX_RECORD_BYTES)));
    }
    return 0;
}

static int submit(int call, const char *name, double value) {
    if (!name) return refuse(core_fail(call, ER_BADARG, Reason_NullPointer, 0));
    int key = core_find_measurement(stage_text(name), call == Call_Count);
    return status(key < 0 ? key : core_measure(key, value));
}

int CNET_measure(const char *name, double value) { return submit(Call_Measure, name, value); }
int CNET_count(const char *name, double amount) { return submit(Call_Count, name, amount); }

int CNET_set_debug_string(CnetEvent ev, const char *label) {
    int result = core_set_debug_string(ev, stage_text(label));
    TRACE_TEXT(SetDebugString, result, label, (int)ev);
    return status(result);
}

int CNET_set_LED(int led, const char *colour) {
    int result = core_set_led(led, stage_text(colour));
    TRACE_TEXT(SetLed, result, colour, led);
    return status(result);
}

int CNET_set_wlancolour(int link, const char *colour) {
    int result = core_set_wlan_colour(link, stage_text(colour));
    TRACE_TEXT(SetWlanColour, result, colour, link);
    return status(result);
}

static void report_drawing(double id, const CnetDrawFrame *drawing) {
    enum { LONGEST_COLOUR = 31, WIDTHS = 101 };
    char text[DRAWFRAME_TEXTLEN + DRAWFRAME_MAXFIELDS * (LONGEST_COLOUR + 1)];
    int length = sprintf(text, "%.*s", DRAWFRAME_TEXTLEN - 1, drawing->text);
    // Before cnet 3 there was no count: the first empty field ended the list.
    int most = drawing->nfields ? drawing->nfields : DRAWFRAME_MAXFIELDS, count = 0;
    for (; count < most && count < DRAWFRAME_MAXFIELDS; count++) {
        if (!drawing->colours[count] || drawing->pixels[count] <= 0) break;
        length += 1 + sprintf(text + length + 1, "%.*s", LONGEST_COLOUR, drawing->colours[count]);
        set_value(1 + count, drawing->pixels[count] % WIDTHS);
    }
    set_value(0, id);
    core_report(RecordKind_Drawing, 1 + count, stage(text, length));
}

void draw_frame(Handler handler) {
    double id = core_drawn_frame();
    unsigned length = word(Word_Length);
    char *frame = allocate(length);
    copy_from_core(frame, word(Word_Bytes), length);
    CnetDrawFrame drawing = {.len = length, .frame = frame};
    call_handler(handler, EV_DRAWFRAME, NULLTIMER, (CnetData)&drawing);
    report_drawing(id, &drawing);
    free(frame);
}

void TCLTK(const char *format, ...) {}
void *TCLTK_interp(void) { return NULL; }
int __denet_ignore(int first, ...) { return 0; }
