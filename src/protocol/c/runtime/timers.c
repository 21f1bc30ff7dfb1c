// Timers and the wall clock.
#include "runtime.h"

CnetTimerID CNET_start_timer(CnetEvent ev, CnetTime usecs, CnetData data) {
    int result = core_start_timer(ev, usecs, data);
    TRACE(StartTimer, result, (int)ev, usecs, data);
    return status(result) ? NULLTIMER : result;
}

CnetTimerID __denet_start_timer_ms(CnetEvent ev, long msecs, CnetData data) {
    const long most = LONG_MAX / 1000;
    return CNET_start_timer(ev, (msecs > most ? most : msecs < -most ? -most : msecs) * 1000, data);
}

int CNET_stop_timer(CnetTimerID timer) {
    int result = core_stop_timer(timer);
    TRACE(StopTimer, result, timer);
    return status(result);
}

int CNET_timer_data(CnetTimerID timer, CnetData *data) {
    int result = data ? core_timer_data(timer) : NULL_ARGUMENT(TimerData, 1);
    if (result == 0) *data = long_word(Word_ResultLow);
    TRACE(TimerData, result, timer, pointer(data));
    return status(result);
}

int CNET_set_time_of_day(long sec, long usec) {
    int result = core_set_time_of_day(sec, usec);
    set_clocks(current);
    TRACE(SetTimeOfDay, result, sec, usec);
    return status(result);
}
