/*
 * The API for protocols written in C. docs/reference/c.md describes it.
 *
 * Unless a comment says otherwise, a function that returns int gives 0, or -1 with the reason in
 * cnet_errno. Times are in microseconds.
 */
#ifndef _CNET_H_
#define _CNET_H_

/* 1 for cnet 1.7, 2 for cnet 2.0, 3 for cnet 3.0 and later. denet sets it from the sources. */
#ifndef CNET_DIALECT
#define CNET_DIALECT 3
#endif

#include <stdint.h>
#include <stdio.h>
#if CNET_DIALECT >= 3
#include <math.h>
#include <stdbool.h>
#endif

#define CNET_VERSION "cnet v3.4.1"
#define AUTHOR_EMAIL "unknown"

/* ---- Basic types and limits ---- */

typedef int32_t CnetAddr;
typedef int32_t CnetTimerID;
typedef int64_t CnetTime;
typedef intptr_t CnetData;
typedef char *CnetColour; /* a name, or "#rrggbb" */
typedef void *CnetRandom;

#define PRIdCnetTime "ld"

#define ALLNODES ((CnetAddr)-1)
#define NULLTIMER 0
#define LOOPBACK_LINK 0

#define MIN_MESSAGE_SIZE 48
#define MAX_MESSAGE_SIZE 32768
#define MAX_NODENAME_LEN 32
#define MAX_LINKNAME_LEN 16
#define LEN_NICADDR 6

#define LAN_MINDATA 46
#define LAN_MAXDATA 1500
#define LAN_MINPACKET 64
#define LAN_MAXPACKET 1518
#define LAN_MTU 1518

#define WLAN_MINDATA 0
#define WLAN_MAXDATA 2312
#define WLAN_MINPACKET 34
#define WLAN_MAXPACKET 2346
#define WLAN_MTU 2346

/* ---- Errors ---- */

typedef enum {
    ER_OK, ER_NOTSUPPORTED, ER_NOTREADY, ER_TOOBUSY, ER_BADALLOC, ER_BADARG, ER_BADEVENT,
    ER_BADLINK, ER_BADNODE, ER_BADSIZE, ER_BADTIMERID, ER_CORRUPTFRAME, ER_LINKDOWN, ER_BADSENDER,
    ER_BADSESSION, ER_DUPLICATEMSG, ER_MISSINGMSG, ER_NOTFORME, ER_BADPOSITION, ER_NOBATTERY
} CnetError;

/* Links a name to the runtime's version for older code. */
#define __CNET_AS(name) __asm__("__denet_" #name)
#if CNET_DIALECT >= 3
#define __CNET_BEFORE_3(name)
#else
#define __CNET_BEFORE_3(name) __CNET_AS(name)
#endif

extern CnetError cnet_errno; /* this node's last error; success does not clear it */
extern const char *cnet_errname[] __CNET_BEFORE_3(old_errname);
extern const char *cnet_errstr[] __CNET_BEFORE_3(old_errstr);

/* Prints the last error on stderr, after the prefix or else the node's name. */
void CNET_perror(const char *prefix);
/* Ends the simulation with a report of the last error. */
void CNET_exit(const char *file, const char *function, int line) __attribute__((__noreturn__));

/* Ends the simulation, saying where and why, if the call fails. */
#if CNET_DIALECT == 1
#define CHECK(...) if ((__VA_ARGS__) != 0) { CNET_exit(__FILE__, __func__, __LINE__); }
#else
#define CHECK(...) do { if ((__VA_ARGS__) != 0) CNET_exit(__FILE__, __func__, __LINE__); } while (0)
#endif

/* ---- Events ---- */

typedef enum {
    EV_NULL, EV_REBOOT, EV_SHUTDOWN, EV_PHYSICALREADY, EV_APPLICATIONREADY, EV_KEYBOARDREADY,
    EV_DRAWFRAME, EV_LINKSTATE, EV_FRAMECOLLISION, EV_PERIODIC, EV_UPDATEGUI,
#if CNET_DIALECT >= 3
    EV_DEBUG0, EV_DEBUG1, EV_DEBUG2, EV_DEBUG3, EV_DEBUG4,
    EV_TIMER0, EV_TIMER1, EV_TIMER2, EV_TIMER3, EV_TIMER4,
    EV_TIMER5, EV_TIMER6, EV_TIMER7, EV_TIMER8, EV_TIMER9
#else
    EV_DEBUG1, EV_DEBUG2, EV_DEBUG3, EV_DEBUG4, EV_DEBUG5,
    EV_TIMER1, EV_TIMER2, EV_TIMER3, EV_TIMER4, EV_TIMER5,
    EV_TIMER6, EV_TIMER7, EV_TIMER8, EV_TIMER9, EV_TIMER10
#endif
} CnetEvent;

#define N_CNET_EVENTS 26
#define N_CNET_DEBUGS 5
#define N_CNET_TIMERS 10
#define IS_DEBUG(ev) ((ev) > EV_UPDATEGUI && (ev) <= EV_UPDATEGUI + N_CNET_DEBUGS)
#define IS_TIMER(ev) ((ev) > EV_UPDATEGUI + N_CNET_DEBUGS && (ev) < N_CNET_EVENTS)

extern const char *cnet_evname[N_CNET_EVENTS] __CNET_BEFORE_3(old_evname);

#define EVENT_HANDLER(name) void name(CnetEvent ev, CnetTimerID timer, CnetData data)
typedef void (*__CnetHandler)(CnetEvent, CnetTimerID, CnetData);

/* A NULL handler removes the last one. */
int CNET_set_handler(CnetEvent ev, __CnetHandler handler, CnetData data);
/* Either pointer may be NULL. A handler passed by value, as cnet 3 takes it, is ignored. */
int CNET_get_handler(CnetEvent ev, __CnetHandler *handler, CnetData *data);
#define CNET_get_handler(ev, handler, data) \
    CNET_get_handler(ev, _Generic((handler), __CnetHandler *: (handler), default: NULL), data)
/* The lowest event of its kind with no handler, else EV_NULL. */
CnetEvent CNET_unused_timer_event(void);
CnetEvent CNET_unused_debug_event(void);

/* Raises ev once, after the delay. Returns NULLTIMER on failure. */
#if CNET_DIALECT == 1
CnetTimerID CNET_start_timer(CnetEvent ev, long msecs, CnetData data) __CNET_AS(start_timer_ms);
#else
CnetTimerID CNET_start_timer(CnetEvent ev, CnetTime usecs, CnetData data);
#endif
int CNET_stop_timer(CnetTimerID timer);
int CNET_timer_data(CnetTimerID timer, CnetData *data);

/* ---- The node and its links ---- */

typedef enum { NT_HOST, NT_ROUTER, NT_MOBILE, NT_ACCESSPOINT } CnetNodeType;
typedef enum { LT_LOOPBACK, LT_WAN, LT_LAN, LT_WLAN } CnetLinkType;
typedef unsigned char CnetNICaddr[LEN_NICADDR];

/* In the 1.7 dialect, messagerate and propagationdelay are in milliseconds. */
typedef struct {
    CnetNodeType nodetype;
    int nodenumber;
    union { CnetAddr address, nodeaddress; };
    char nodename[MAX_NODENAME_LEN];
    int nlinks; /* not counting the loopback */
#if CNET_DIALECT == 1
    long time_in_ms;
#else
    CnetTime time_in_usec; /* since this node's reboot */
#endif
    struct { union { long sec, secs; }; long usec; } time_of_day;
    CnetTime messagerate;
    int minmessagesize, maxmessagesize;
} CnetNodeInfo;

typedef struct {
    CnetLinkType linktype;
    char linkname[MAX_LINKNAME_LEN];
    _Bool linkup;
    CnetNICaddr nicaddr;
    _Bool promiscuous;
    int bandwidth; /* bits per second */
    union { int mtu, transmitbufsize; };
    CnetTime propagationdelay;
    int costperbyte, costperframe;
} CnetLinkInfo;

typedef struct {
    int64_t nevents, nerrors, msgs_generated, bytes_generated, msgs_received, bytes_received;
} CnetNodeStats;

typedef struct {
    int64_t tx_frames, tx_bytes, tx_cost;
    int64_t rx_frames, rx_bytes, rx_frames_corrupted, rx_frames_collisions;
} CnetLinkStats;

extern CnetNodeInfo nodeinfo;
extern CnetLinkInfo *linkinfo; /* from 0, the loopback, to nodeinfo.nlinks */
extern int NNODES;             /* 0 unless -N is given */
extern CnetNICaddr NICADDR_ZERO, NICADDR_BCAST;

#define HAVE_APPLICATIONLAYER() (nodeinfo.nodetype == NT_HOST || nodeinfo.nodetype == NT_MOBILE)
#define HAVE_KEYBOARD() HAVE_APPLICATIONLAYER()
#define HAVE_MOBILITY() (nodeinfo.nodetype == NT_MOBILE)

int CNET_get_nodestats(CnetNodeStats *stats);
int CNET_get_linkstats(int link, CnetLinkStats *stats);

/* What waits to be sent on a WAN link, which the frame being sent does not. No limit is -1. */
typedef struct {
    int64_t frames, bytes, maxframes, maxbytes, drops;
} CnetQueueInfo;

int CNET_get_queueinfo(int link, CnetQueueInfo *info);

/* Records the present value of one of this node's series, such as its window. */
int CNET_measure(const char *name, double value);
/* Adds to one of this node's counters, such as its retransmissions. */
int CNET_count(const char *name, double amount);
int CNET_set_time_of_day(long sec, long usec);
/* The topology's `var name = "..."` for this node, else "". */
char *CNET_getvar(const char *name);
/* A zeroed block that every node shares. Returns NULL on failure. */
void *CNET_shmem(size_t size);
void *CNET_shmem2(const char *name, size_t size);

/* ---- Messages, frames and typed lines ---- */

/* To read, set *len to the buffer's size; it comes back as the length read. */
int CNET_read_application(CnetAddr *dest, void *msg, size_t *len);
int CNET_write_application(const void *msg, size_t *len);
int CNET_enable_application(CnetAddr dest);
int CNET_disable_application(CnetAddr dest);

int CNET_read_physical(int *link, void *frame, size_t *len);
int CNET_write_physical(int link, const void *frame, size_t *len);
int CNET_write_physical_reliable(int link, const void *frame, size_t *len);
int CNET_write_direct(CnetAddr dest, const void *frame, size_t *len);
/* 1 if a LAN or WLAN link is sending or hears a signal, else 0. */
int CNET_carrier_sense(int link);

int CNET_set_nicaddr(int link, const CnetNICaddr nicaddr);
int CNET_set_promiscuous(int link, int on);
int CNET_format_nicaddr(char *text, const CnetNICaddr nicaddr);
int CNET_parse_nicaddr(CnetNICaddr nicaddr, const char *text);

int CNET_read_keyboard(char *line, size_t *len);

/* A length may also be an int, as it was before cnet 3.0.12. */
int __denet_int_read_application(CnetAddr *dest, void *msg, void *len);
int __denet_int_write_application(const void *msg, void *len);
int __denet_int_read_physical(int *link, void *frame, void *len);
int __denet_int_write_physical(int link, const void *frame, void *len);
int __denet_int_write_physical_reliable(int link, const void *frame, void *len);
int __denet_int_write_direct(CnetAddr dest, const void *frame, void *len);
int __denet_int_read_keyboard(char *line, void *len);

#define __CNET_BY_LENGTH(name, ...) _Generic((__VA_ARGS__), \
    int *: __denet_int_##name, unsigned *: __denet_int_##name, default: CNET_##name)(__VA_ARGS__)
#ifndef __CNET_PLAIN_CALLS
#define CNET_read_application(...) __CNET_BY_LENGTH(read_application, __VA_ARGS__)
#define CNET_write_application(...) __CNET_BY_LENGTH(write_application, __VA_ARGS__)
#define CNET_read_physical(...) __CNET_BY_LENGTH(read_physical, __VA_ARGS__)
#define CNET_write_physical(...) __CNET_BY_LENGTH(write_physical, __VA_ARGS__)
#define CNET_write_physical_reliable(...) __CNET_BY_LENGTH(write_physical_reliable, __VA_ARGS__)
#define CNET_write_direct(...) __CNET_BY_LENGTH(write_direct, __VA_ARGS__)
#define CNET_read_keyboard(...) __CNET_BY_LENGTH(read_keyboard, __VA_ARGS__)
#endif

uint16_t CNET_ccitt(const void *bytes, size_t len);
uint16_t CNET_crc16(const void *bytes, size_t len);
uint32_t CNET_crc32(const void *bytes, size_t len);
int32_t CNET_IP_checksum(const void *bytes, size_t len);

/* ---- Wireless links and mobile nodes ---- */

/* Coordinates were whole numbers before cnet 3.3. denet sets this for code that needs them so. */
#ifdef CNET_INTEGER_POSITIONS
typedef struct { int x, y, z; } CnetPosition;
#define __CNET_IF_INTEGER(name) __CNET_AS(name)
#else
typedef struct { double x, y, z; } CnetPosition; /* metres */
#define __CNET_IF_INTEGER(name)
#endif

typedef enum { WLAN_SLEEP, WLAN_IDLE, WLAN_TX, WLAN_RX } WLANSTATE;
typedef enum { WLAN_TOOWEAK, WLAN_TOONOISY, WLAN_RECEIVED } WLANRESULT;

typedef struct {
    double frequency_GHz, tx_power_dBm, tx_cable_loss_dBm, tx_antenna_gain_dBi;
    double rx_antenna_gain_dBi, rx_cable_loss_dBm, rx_sensitivity_dBm, rx_signal_to_noise_dBm;
    double sleep_current_mA, idle_current_mA, tx_current_mA, rx_current_mA;
} WLANINFO;

/* What a WLAN model is asked to judge. It sets rx_strength_dBm. */
typedef struct {
    int64_t tx_seqno;
    int tx_n;
    CnetPosition tx_pos;
    WLANINFO *tx_info;
    int rx_n;
    CnetPosition rx_pos;
    WLANINFO *rx_info;
    double rx_strength_dBm;
} WLANSIGNAL;

#define DEFAULT_BATTERY_volts 1.5
#define DEFAULT_BATTERY_mAH 2000.0
#define dBm2mW(dBm) pow(10.0, (dBm) / 10.0)
#define mW2dBm(mW) (10.0 * log10(mW))

int CNET_get_wlaninfo(int link, WLANINFO *info);
int CNET_set_wlaninfo(int link, const WLANINFO *info);
int CNET_get_wlanstate(int link, WLANSTATE *state);
int CNET_set_wlanstate(int link, WLANSTATE state);
/* The strength and direction of the last frame received. Either pointer may be NULL. */
int CNET_wlan_arrival(int link, double *dBm, double *angle);
/* One model serves the whole network. NULL restores the built-in one. */
int CNET_set_wlan_model(WLANRESULT (*model)(WLANSIGNAL *)) __CNET_IF_INTEGER(set_integer_model);

/* Either pointer may be NULL. */
int CNET_get_position(CnetPosition *now, CnetPosition *max) __CNET_IF_INTEGER(get_integer_position);
int CNET_set_position(CnetPosition to) __CNET_IF_INTEGER(set_integer_position);
double CNET_get_mapscale(void);
int CNET_get_mapmargin(void);
int CNET_get_battery(double *volts, double *mAH);
int CNET_set_battery(double volts, double mAH);

/* ---- Random numbers from 0 to 2^31 - 1, in streams apart from rand's ---- */

void CNET_srand(unsigned seed);
long CNET_rand(void);
CnetRandom CNET_newrand(unsigned seed);
long CNET_nextrand(CnetRandom stream);

/* ---- Output and the live view ---- */

#define CNET_NLEDS 6
#define CNET_LED_OFF ((CnetColour)NULL)
#define DRAWFRAME_MAXFIELDS 8
#define DRAWFRAME_TEXTLEN 16

/* The data of EV_DRAWFRAME points to one of these. The handler fills in all but the first two. */
typedef struct {
    size_t len;
    char *frame;
    int nfields;
    union { CnetColour colours[DRAWFRAME_MAXFIELDS], colour[DRAWFRAME_MAXFIELDS]; };
    int pixels[DRAWFRAME_MAXFIELDS];
    char text[DRAWFRAME_TEXTLEN];
} CnetDrawFrame;

#define __CNET_FORMAT __attribute__((__format__(__printf__, 1, 2)))

int CNET_printf(const char *format, ...) __CNET_FORMAT;
int CNET_puts(const char *text);
int CNET_putchar(int character);
void CNET_clear(void);
/* Copies this node's printed text to a file. NULL closes it. */
int CNET_set_outputfile(const char *pattern);
int CNET_set_debug_string(CnetEvent ev, const char *label);
int CNET_set_LED(int led, const char *colour);
int CNET_set_wlancolour(int link, const char *colour);

/* In decimal, in one of four buffers that are used in turn. */
char *CNET_format64(int64_t value);
/* Whether numbers have thousands separators. The setter returns the old choice. */
_Bool CNET_get_commas(void);
_Bool CNET_set_commas(_Bool on);

int CNET_vflag(void);   /* how many -v options were given */
_Bool CNET_Wflag(void); /* whether the live view is in use */
void CNET_check_version(const char *version);

/* These are accepted, and do nothing. */
void TCLTK(const char *format, ...);
void *TCLTK_interp(void);
#define CNET_annotate_timeline(...) __denet_ignore(0, ##__VA_ARGS__)
int __denet_ignore(int, ...);

/* ---- Tracing ---- */

#define TE_NOEVENTS 0
#define TE_ALLEVENTS 0xFFFFFFFF
#define TE_REBOOT (1 << EV_REBOOT)
#define TE_SHUTDOWN (1 << EV_SHUTDOWN)
#define TE_PHYSICALREADY (1 << EV_PHYSICALREADY)
#define TE_APPLICATIONREADY (1 << EV_APPLICATIONREADY)
#define TE_KEYBOARDREADY (1 << EV_KEYBOARDREADY)
#define TE_DRAWFRAME (1 << EV_DRAWFRAME)
#define TE_LINKSTATE (1 << EV_LINKSTATE)
#define TE_FRAMECOLLISION (1 << EV_FRAMECOLLISION)
#define TE_PERIODIC (1 << EV_PERIODIC)
#define TE_UPDATEGUI (1 << EV_UPDATEGUI)
#define TE_DEBUG0 (1 << EV_DEBUG0)
#define TE_DEBUG1 (1 << EV_DEBUG1)
#define TE_DEBUG2 (1 << EV_DEBUG2)
#define TE_DEBUG3 (1 << EV_DEBUG3)
#define TE_DEBUG4 (1 << EV_DEBUG4)
#define TE_DEBUG5 (1 << EV_DEBUG5)
#define TE_TIMER0 (1 << EV_TIMER0)
#define TE_TIMER1 (1 << EV_TIMER1)
#define TE_TIMER2 (1 << EV_TIMER2)
#define TE_TIMER3 (1 << EV_TIMER3)
#define TE_TIMER4 (1 << EV_TIMER4)
#define TE_TIMER5 (1 << EV_TIMER5)
#define TE_TIMER6 (1 << EV_TIMER6)
#define TE_TIMER7 (1 << EV_TIMER7)
#define TE_TIMER8 (1 << EV_TIMER8)
#define TE_TIMER9 (1 << EV_TIMER9)
#define TE_TIMER10 (1 << EV_TIMER10)

/* The mask of events traced on this node. The setter returns the old mask. */
int CNET_get_trace(void);
int CNET_set_trace(int mask);
/* Adds text to the trace, if this handler is being traced. */
int CNET_trace(const char *format, ...) __CNET_FORMAT;
/* Shows the address as &name until this handler returns. */
int CNET_trace_name(const void *address, const char *name);
/* Copies the trace to a file. NULL closes it. */
int CNET_set_tracefile(const char *name);

#if CNET_DIALECT == 2
#include <cnet64bits.h>
#endif

#endif
