// The core as C sees it. core-wasm/exports.ts describes each call.
#pragma once
#include "abi.h" // Made from core-wasm/assembly/abi.ts by the build.

#define CORE(name) __attribute__((import_module("core"), import_name("core." #name)))

typedef unsigned CoreAddress;

CORE(next) int core_next(int thread);
CORE(stage) CoreAddress core_stage(int length);
CORE(failCall) int core_fail(int call, int error, int reason, double value);
CORE(explainStandIn) void core_explain_stand_in(int reason, double value);
CORE(useShortCut) void core_use_short_cut(int kind, int length);
CORE(setHandler) int core_set_handler(int event, int present);
CORE(setHandlerData) void core_set_handler_data(int event, double data);
CORE(checkHandler) int core_check_handler(int event);
CORE(unusedEvent) int core_unused_event(int first, int count);
CORE(readApplication) int core_read_application(int capacity);
CORE(writeApplication) int core_write_application(int length);
CORE(enableApplication) int core_enable_application(int address);
CORE(disableApplication) int core_disable_application(int address);
CORE(readPhysical) int core_read_physical(int capacity);
CORE(writePhysical) int core_write_physical(int link, int length, int reliable);
CORE(writeDirect) int core_write_direct(int address, int length);
CORE(carrierSense) int core_carrier_sense(int link);
CORE(setNicAddress) int core_set_nic_address(int link, double address);
CORE(setPromiscuous) int core_set_promiscuous(int link, int on);
CORE(checkLink) int core_check_link(int link);
CORE(checkQueue) int core_check_queue(int link);
CORE(findMeasurement) int core_find_measurement(int length, int is_counter);
CORE(measure) int core_measure(int key, double value);
CORE(drawnFrame) double core_drawn_frame(void);
CORE(startTimer64) int core_start_timer(int event, long delay, long data);
CORE(stopTimer) int core_stop_timer(int id);
CORE(timerData) int core_timer_data(int id);
CORE(getWlanInfo) int core_get_wlan_info(int link);
CORE(setWlanInfo) int core_set_wlan_info(int link);
CORE(getWlanState) int core_get_wlan_state(int link);
CORE(setWlanState) int core_set_wlan_state(int link, int state);
CORE(wlanArrival) int core_wlan_arrival(int link, int wants_angle);
CORE(setWlanModel) int core_set_wlan_model(int key);
CORE(setWlanColour) int core_set_wlan_colour(int link, int length);
CORE(getPosition) int core_get_position(void);
CORE(setPosition) int core_set_position(double x, double y, double z);
CORE(getBattery) int core_get_battery(void);
CORE(setBattery) int core_set_battery(double volts, double charge);
CORE(readKeyboard) int core_read_keyboard(int capacity);
CORE(setDebugString) int core_set_debug_string(int event, int length);
CORE(setLed) int core_set_led(int led, int length);
CORE(setTimeOfDay) int core_set_time_of_day(double seconds, double microseconds);
CORE(setTrace) int core_set_trace(int mask);
CORE(getTrace) int core_get_trace(void);
CORE(setCommas) int core_set_commas(int on);
CORE(redirect) int core_redirect(int kind, int length);
CORE(findShared) double core_find_shared(int space, int length, double size);
CORE(addShared) void core_add_shared(int space, int length, double size, double address);
CORE(rand) int core_rand(void);
CORE(srand) void core_srand(int seed);
CORE(random) double core_random(void);
CORE(checksum) int core_checksum(int kind, int length);
CORE(report) void core_report(int kind, int value_count, int length);
CORE(step) void core_step(int site);
CORE(traceCall) void core_trace_call(int call, int status, int value_count, int length);
CORE(nodeValue) double core_node_value(int node, int field);
CORE(linkValue) double core_link_value(int node, int link, int field);
CORE(loadWord) int load_word(CoreAddress at);
CORE(loadLong) long load_long(CoreAddress at);
CORE(loadReal) double load_real(CoreAddress at);
CORE(storeWord) void store_word(CoreAddress at, int value);
CORE(storeReal) void store_real(CoreAddress at, double value);

// Protocols cannot link to these, and no address in the core is ever kept in their memory.
#pragma GCC visibility push(hidden)
void copy_to_core(CoreAddress to, const void *from, unsigned length);
void copy_from_core(void *to, CoreAddress from, unsigned length);
int has_handler_type(void *function);
#pragma GCC visibility pop

static inline int word(int which) { return load_word(WORDS + 4 * which); }
static inline void set_word(int which, int to) { store_word(WORDS + 4 * which, to); }
static inline long clock_of(int which) { return load_long(CLOCKS + 8 * which); }
static inline double setting(int which) { return load_real(SETTINGS + 8 * which); }
static inline double value(int which) { return load_real(VALUES + 8 * which); }
static inline void set_value(int which, double to) { store_real(VALUES + 8 * which, to); }

// Fails a call because the argument at this position, from 0, is NULL.
#define NULL_ARGUMENT(call, position) core_fail(Call_##call, ErrorCode_BadArg, Reason_NullPointer, position)

// The 64-bit value held in two words, low first.
static inline long long_word(int low) { return load_long(WORDS + 4 * low); }
