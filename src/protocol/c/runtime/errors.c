// The names of errors and events, and the ways in which a protocol ends the simulation.
#include "../libc/hooks.h"
#include "runtime.h"

enum { SIGNAL_ABORT = 6, SIGNAL_ARITHMETIC = 8, SIGNAL_MEMORY = 11 };

#define ERROR_NAMES(timer, corrupt, duplicate, missing)                                            \
    {"ER_OK",       "ER_NOTSUPPORTED", "ER_NOTREADY",   "ER_TOOBUSY", "ER_BADALLOC",               \
     "ER_BADARG",   "ER_BADEVENT",     "ER_BADLINK",    "ER_BADNODE", "ER_BADSIZE",                \
     timer,         corrupt,           "ER_LINKDOWN",   "ER_BADSENDER", "ER_BADSESSION",           \
     duplicate,     missing,           "ER_NOTFORME",   "ER_BADPOSITION", "ER_NOBATTERY"}

const char *cnet_errname[] =
    ERROR_NAMES("ER_BADTIMERID", "ER_CORRUPTFRAME", "ER_DUPLICATEMSG", "ER_MISSINGMSG");
const char *__denet_old_errname[] =
    ERROR_NAMES("ER_BADTIMER", "ER_CORRUPTDATA", "ER_OUTOFSEQ", "ER_OUTOFSEQ");

#define ERROR_TEXTS(duplicate)                                \
    {"No error",                                              \
     "Invalid operation for this node or link type",          \
     "Function called when service not available",            \
     "Function is too busy/congested to handle request",      \
     "Allocation of dynamic memory failed",                   \
     "Invalid argument passed to a function",                 \
     "Invalid event passed to a function",                    \
     "Invalid link number passed to a function",              \
     "Invalid node passed to a function",                     \
     "Indicated length is of incorrect size",                 \
     "Invalid CnetTimerID passed to a function",              \
     "Attempted to transfer a corrupt data frame",            \
     "Attempted to transmit on a link that is down",          \
     "Application Layer given msg from an unknown node",      \
     "Application Layer given msg from incorrect session",    \
     duplicate,                                               \
     "Application Layer given msg before all previous ones",  \
     "Application Layer given msg for another node",          \
     "Attempt to move mobile node off the map",               \
     "Battery exhausted on a mobile node"}

const char *cnet_errstr[] = ERROR_TEXTS("Application Layer given a duplicate msg");
const char *__denet_old_errstr[] = ERROR_TEXTS("Application Layer given msg out of sequence");

#define FIXED_EVENTS                                                                            \
    "EV_NULL", "EV_REBOOT", "EV_SHUTDOWN", "EV_PHYSICALREADY", "EV_APPLICATIONREADY",           \
    "EV_KEYBOARDREADY", "EV_DRAWFRAME", "EV_LINKSTATE", "EV_FRAMECOLLISION", "EV_PERIODIC",     \
    "EV_UPDATEGUI"
#define FIVE(name, a, b, c, d, e) name #a, name #b, name #c, name #d, name #e

const char *cnet_evname[N_CNET_EVENTS] = {
    FIXED_EVENTS, FIVE("EV_DEBUG", 0, 1, 2, 3, 4),
    FIVE("EV_TIMER", 0, 1, 2, 3, 4), FIVE("EV_TIMER", 5, 6, 7, 8, 9),
};
const char *__denet_old_evname[N_CNET_EVENTS] = {
    FIXED_EVENTS, FIVE("EV_DEBUG", 1, 2, 3, 4, 5),
    FIVE("EV_TIMER", 1, 2, 3, 4, 5), FIVE("EV_TIMER", 6, 7, 8, 9, 10),
};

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

// toolchain/checks.ts makes protocols call these three.

void __denet_null_pointer(void) { host_signal(SIGNAL_MEMORY, "a NULL pointer was used"); }
void __denet_zero_divisor(void) { host_signal(SIGNAL_ARITHMETIC, "division by zero"); }

// The length is negative when it is not known.
void __denet_bad_index(long index, long length) {
    char message[100];
    sprintf(message, length < 0 ? "index %ld is outside its array" : "index %ld is outside an array of %ld",
            index, length);
    host_signal(SIGNAL_MEMORY, message);
}
