/* swme.system: the clock, the machine, and a hash. */
#include "host/system.h"

#include <inttypes.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

/* clock(): seconds from some fixed moment. */
static int read_clock(lua_State *L) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  lua_pushnumber(L, (double)now.tv_sec + 1e-9 * (double)now.tv_nsec);
  return 1;
}

/* sleep(seconds), in whole ones. */
static int sleep_for(lua_State *L) {
  sleep((unsigned)luaL_checkinteger(L, 1));
  return 0;
}

static cpu_set_t allowed_cores; /* empty if unknown */

/* Under OMP_PROC_BIND or OMP_PLACES, libgomp binds the process to one core as it is loaded. Only
 * this section runs before that. */
static void note_allowed_cores(void) {
  (void)sched_getaffinity(0, sizeof allowed_cores, &allowed_cores);
}
__attribute__((section(".preinit_array"),
               used)) static void (*const at_start)(void) = note_allowed_cores;

/* cores(): how many this process may use. */
static int cores(lua_State *L) {
  const int count = CPU_COUNT(&allowed_cores);
  lua_pushinteger(L, count > 0 ? count : sysconf(_SC_NPROCESSORS_ONLN));
  return 1;
}

/* unbind(): undoes OpenMP's binding, and keeps a runtime that binds later from doing so. */
static int unbind(lua_State *L) {
  static const char *const BINDINGS[] = {"OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY",
                                         "KMP_AFFINITY"};
  for (size_t i = 0; i < sizeof BINDINGS / sizeof *BINDINGS; i++)
    unsetenv(BINDINGS[i]);
  return luaL_fileresult(L, sched_setaffinity(0, sizeof allowed_cores, &allowed_cores) == 0, NULL);
}

/* terminal_width(): of the standard output, or nil if that is no terminal. */
static int terminal_width(lua_State *L) {
  struct winsize size;
  if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0)
    lua_pushnil(L);
  else
    lua_pushinteger(L, size.ws_col ? size.ws_col : 80);
  return 1;
}

/* hash(bytes, [hash of what came before]): 64-bit FNV-1a, as 16 hexadecimal digits. */
static int hash(lua_State *L) {
  size_t size;
  const unsigned char *bytes = (const unsigned char *)luaL_checklstring(L, 1, &size);
  uint64_t value = strtoull(luaL_optstring(L, 2, "cbf29ce484222325"), NULL, 16);
  const uint64_t prime = 0x100000001b3, fourth = prime * prime * prime * prime;
  for (size_t first = 0; first < size; first += 8) {
    const size_t end = first + 8 < size ? first + 8 : size;
    if (end - first == 8 && memcmp(bytes + first, &(uint64_t){0}, 8) == 0) {
      value *= fourth * fourth; /* dry land is mostly zeros */
      continue;
    }
    for (size_t i = first; i < end; i++)
      value = (value ^ bytes[i]) * prime;
  }
  char text[17];
  (void)snprintf(text, sizeof text, "%016" PRIx64, value);
  lua_pushstring(L, text);
  return 1;
}

int luaopen_swme_system(lua_State *L) {
  static const luaL_Reg FUNCTIONS[] = {{"clock", read_clock}, {"cores", cores},
                                       {"unbind", unbind},    {"terminal_width", terminal_width},
                                       {"hash", hash},        {"sleep", sleep_for},
                                       {NULL, NULL}};
  luaL_newlib(L, FUNCTIONS);
  system_add_files(L);
  system_add_locks(L);
  system_add_processes(L);
  return 1;
}
