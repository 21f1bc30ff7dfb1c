/**
 * Stubs for the system headers whose functions denet lacks. Coursework often includes one and
 * uses nothing from it. The commonest have their types too, so that a protocol that does call such
 * a function gets as far as the error that names it.
 *
 * @module
 */
import type { Found } from "../../user_files.ts";

/** Searched last, so that a protocol's own header of the same name is found first. */
export const STUB_FOLDER = "/denet/stubs";

/** Those of POSIX, standard C, glibc and macOS, by folder and without their suffix. */
const NAMES: Record<string, string> = {
  "": `aio aliases ar argp argz complex cpio crypt curses dirent dlfcn elf envz err error execinfo
    fenv fmtmsg fnmatch fstab fts ftw glob grp iconv ifaddrs langinfo lastlog libgen libintl libproc
    link mcheck mntent monetary mqueue ncurses ndbm netdb nl_types obstack paths poll printf pthread
    pty pwd re_comp regex resolv sched search semaphore setjmp sgtty shadow spawn stdatomic
    stdio_ext stropts syscall sysexits syslog tar term termio termios tgmath threads trace ttyent
    uchar ucontext ulimit ustat util utime utmp utmpx values wait wchar wctype wordexp xlocale
    Availability AvailabilityMacros TargetConditionals`,
  sys: `acct attr auxv cdefs dir dirent epoll errno event eventfd fcntl file filio fsuid inotify io
    ioccom ioctl ipc klog malloc mman mount msg mtio personality poll prctl proc procfs ptrace queue
    quota random reboot reg resource select sem semaphore sendfile shm signal signalfd socketvar
    sockio statfs statvfs swap syscall sysctl sysinfo syslimits syslog sysmacros termios timeb
    timerfd times timex ttycom ttydefaults ucontext ucred uio un unistd user utsname vfs vlimit
    vmmeter vtimes wait xattr`,
  arpa: "ftp nameser nameser_compat telnet tftp",
  net: "bpf ethernet if if_arp if_dl if_media if_packet if_ppp if_slip if_types ppp_defs route",
  netinet: `ether icmp6 if_ether if_fddi if_tr igmp in_systm ip ip6 ip_icmp ip_var sctp tcp tcp_var
    udp udp_var`,
  netpacket: "packet",
  malloc: "malloc",
  rpc: "netdb rpc types xdr",
};
/** The kernels' own folders, whose contents change with each version. */
const KERNEL_FOLDER = /^(asm|asm-generic|libkern|linux|mach|machine|sys\/_types)(\/|$)/;

const include = (...names: string[]): string =>
  names.map((name) => `#include <${name}.h>`).join("\n");

const CONTENTS: Record<string, string> = {
  "dirent": `typedef struct __folder DIR;
    struct dirent { unsigned long d_ino; unsigned char d_type; char d_name[256]; };`,
  "dlfcn": "enum { RTLD_LOCAL, RTLD_LAZY, RTLD_NOW, RTLD_GLOBAL = 256 };",
  "malloc/malloc": include("malloc"),
  "net/ethernet": `enum { ETHER_ADDR_LEN = 6, ETHER_TYPE_LEN = 2, ETHER_CRC_LEN = 4,
    ETHER_HDR_LEN = 14, ETHER_MIN_LEN = 64, ETHER_MAX_LEN = 1518, ETHERMTU = 1500 };`,
  "netdb": include("netinet/in"),
  "netinet/ip": include("netinet/in"),
  "netinet/tcp": include("netinet/in"),
  "netinet/udp": include("netinet/in"),
  "poll": `struct pollfd { int fd; short events, revents; };
    enum { POLLIN = 1, POLLOUT = 4, POLLERR = 8, POLLHUP = 16 };`,
  "pthread": `${include("time")}
    typedef unsigned long pthread_t;
    typedef struct { long __unused; } pthread_attr_t, pthread_mutex_t, pthread_cond_t;
    #define PTHREAD_MUTEX_INITIALIZER { 0 }
    #define PTHREAD_COND_INITIALIZER { 0 }`,
  "semaphore": "typedef struct { long __unused; } sem_t;",
  "setjmp": "typedef long jmp_buf[8], sigjmp_buf[8];",
  "sys/dir": include("dirent"),
  "sys/errno": include("errno"),
  "sys/fcntl": include("fcntl"),
  "sys/file": `${include("fcntl")}\nenum { LOCK_SH = 1, LOCK_EX, LOCK_NB = 4, LOCK_UN = 8 };`,
  "sys/malloc": include("malloc"),
  "sys/mman": `enum { PROT_NONE, PROT_READ, PROT_WRITE };
    enum { MAP_SHARED = 1, MAP_PRIVATE, MAP_ANON = 32, MAP_ANONYMOUS = 32 };
    #define MAP_FAILED ((void *)-1)`,
  "sys/poll": include("poll"),
  "sys/resource": `${include("sys/time")}
    struct rusage { struct timeval ru_utime, ru_stime; long ru_maxrss; };
    struct rlimit { unsigned long rlim_cur, rlim_max; };
    enum { RUSAGE_CHILDREN = -1, RUSAGE_SELF };
    enum { RLIMIT_CPU, RLIMIT_FSIZE, RLIMIT_DATA, RLIMIT_STACK, RLIMIT_CORE, RLIMIT_NOFILE = 7 };`,
  "sys/select": `${include("sys/time")}\ntypedef struct { long __bits[16]; } fd_set;`,
  "sys/signal": include("signal"),
  "sys/syslimits": include("limits"),
  "sys/timeb": "struct timeb { time_t time; unsigned short millitm; short timezone, dstflag; };",
  "sys/times": `${include("time")}
    struct tms { clock_t tms_utime, tms_stime, tms_cutime, tms_cstime; };`,
  "sys/unistd": include("unistd"),
  "sys/utsname": `struct utsname {
    char sysname[65], nodename[65], release[65], version[65], machine[65]; };`,
  "sys/wait": `${include("signal")}\nenum { WNOHANG = 1, WUNTRACED };`,
  "sysexits": `enum { EX_OK, EX_USAGE = 64, EX_DATAERR, EX_NOINPUT, EX_NOUSER, EX_NOHOST,
    EX_UNAVAILABLE, EX_SOFTWARE, EX_OSERR, EX_OSFILE, EX_CANTCREAT, EX_IOERR, EX_TEMPFAIL,
    EX_PROTOCOL, EX_NOPERM, EX_CONFIG };`,
  "tgmath": include("math"),
  "values": `${include("limits", "float")}
    #define MAXINT INT_MAX
    #define MININT INT_MIN
    #define MAXLONG LONG_MAX
    #define MAXFLOAT FLT_MAX
    #define MAXDOUBLE DBL_MAX`,
  "wchar": include("stddef"),
};

/** What the compiler finds at `path`, which is in {@link STUB_FOLDER} or is that folder. */
export function stubHeader(path: string): Found {
  const name = path.slice(STUB_FOLDER.length + 1);
  const [, folder = "", stem] = /^(?:(.*)\/)?([^/]+)\.h$/.exec(name) ?? [];
  if (!stem) return Object.hasOwn(NAMES, name) || KERNEL_FOLDER.test(name) ? "folder" : undefined;
  const isListed = Object.hasOwn(NAMES, folder) && NAMES[folder].split(/\s+/).includes(stem);
  if (!isListed && !KERNEL_FOLDER.test(folder)) return undefined;
  const content = CONTENTS[name.slice(0, -".h".length)] ?? "";
  return new TextEncoder().encode(`#pragma once\n${include("sys/types")}\n${content}\n`);
}

/**
 * The flags that supply stubs, if Clang's `messages` say that one is wanted. Otherwise they are
 * withheld, so that a protocol that asks `__has_include` gets a true answer.
 */
export function stubFlags(messages: string): string[] {
  const [, name] = /fatal error: '(.+)' file not found/.exec(messages) ?? [];
  return name && stubHeader(`${STUB_FOLDER}/${name}`) ? ["-idirafter", STUB_FOLDER] : [];
}
