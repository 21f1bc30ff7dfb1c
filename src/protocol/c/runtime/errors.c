// The names of errors and events, and the ways in which a protocol ends the simulation.
#include "../libc/hooks.h"
#include "runtime.h"

enum { SIGNAL_ABORT = 6, SIGNAL_ARITHMETIC = 8, SIGNAL_MEMORY = 11 };

const char *cnet_errname[] = {ERROR_NAMES};
const char *cnet_errstr[] = {ERROR_TEXTS};
const char *cnet_evname[N_CNET_EVENTS] = {EVENT_NAMES};

#pragma clang diagnostic ignored "-Winitializer-overrides"
const char *__denet_old_errname[] = {
    ERROR_NAMES,
    [ER_BADTIMERID] = "ER_BADTIMER",
    [ER_CORRUPTFRAME] = "ER_CORRUPTDATA",
    [ER_DUPLICATEMSG] = "ER_OUTOFSEQ",
};
const char *__denet_old_errstr[] = {
    ERROR_TEXTS,
    [ER_DUPLICATEMSG] = "Application Layer given msg out of sequence",
};
const char *__denet_old_evname[N_CNET_EVENTS] = {OLD_EVENT_NAMES};

static bool is_old(void) { return current->dialect == DIALECT_1_7 || current->dialect == DIALECT_2_0; }

__attribute__((noinline)) int refuse(int result) {
    // ER_OUTOFSEQ, which has the value of ER_DUPLICATEMSG, stood for both.
    current->error = result == -ER_MISSINGMSG && is_old() ? ER_DUPLICATEMSG : -result;
    return -1;
}

// A protocol may have put anything in cnet_errno.
static CnetError last_error(void) { return current->error <= ER_NOBATTERY ? current->error : ER_OK; }
static const char *error_name(void) { return (is_old() ? __denet_old_errname : cnet_errname)[last_error()]; }
static const char *error_text(void) { return (is_old() ? __denet_old_errstr : cnet_errstr)[last_error()]; }

void CNET_perror(const char *prefix) {
    if (!prefix || !*prefix) prefix = current->info.nodename;
    fprintf(stderr, "%s: %s (%s)\n", prefix, error_name(), error_text());
}

void CNET_exit(const char *file, const char *function, int line) {
    host_check(file, function, line, error_name(), error_text());
}

void CNET_check_version(const char *version) {
    if (version && strcmp(version, CNET_VERSION) == 0) return;
    fprintf(stderr, "this protocol asks for %s, but denet provides the API of " CNET_VERSION "\n",
            version);
    host_exit(EXIT_FAILURE);
}

void __denet_exit(int status) { host_exit(status); }
void __denet_abort(const char *message) { host_signal(SIGNAL_ABORT, message); }

// toolchain/passes/clang_checks.ts makes protocols call the rest.

void __denet_null_pointer(void) { host_signal(SIGNAL_MEMORY, "a NULL pointer was used"); }
void __denet_zero_divisor(void) { host_signal(SIGNAL_ARITHMETIC, "division by zero"); }
