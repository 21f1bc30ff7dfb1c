// The simulated world as the C library sees it.
#include "../libc/hooks.h"
#include "runtime.h"

// The same on every node, unlike nodeinfo.time_of_day.
int64_t __denet_now(void) { return setting(Setting_StartOfDay) + clock_of(Clock_Now); }
int64_t __denet_elapsed(void) { return clock_of(Clock_Now); }
int __denet_rand(void) { return core_rand(); }
void __denet_srand(unsigned seed) { core_srand(seed); }
int *__errno_location(void) { return &current->library_error; }

// toolchain/passes/paths/sites.ts makes protocols call this.
void __denet_step(int site) { core_step(site); }
