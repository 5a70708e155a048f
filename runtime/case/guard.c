/* swme.guard: calls a case's code under limits on its time and memory.
 *
 * A hook that counted instructions would halve Lua's speed, so a timer looks in once a second and
 * sets the hook only when the time is up. */
#include "case/guard.h"
#include "host/memory.h"

#include <signal.h>
#include <sys/time.h>
#include <unistd.h>

enum { MAX_SECONDS = 10, GRACE_SECONDS = 2, MAX_MEGABYTES = 1024, MAX_READING_SECONDS = 600 };

/* Signals are the process's, so this state is too. */
static struct {
  lua_State *L;
  volatile sig_atomic_t depth, seconds;
  int reading_seconds; /* granted in this call */
} guard;

static void interrupt(lua_State *L, lua_Debug *where) {
  (void)where;
  luaL_error(L, "it ran for over %d s, the limit for a case's code", MAX_SECONDS);
}

static void tick(int number) {
  (void)number;
  if (guard.depth == 0 || ++guard.seconds <= MAX_SECONDS)
    return;
  /* NOLINTNEXTLINE: Lua's manual allows this in a signal handler. */
  lua_sethook(guard.L, interrupt, LUA_MASKCOUNT, 1);
  if (guard.seconds > MAX_SECONDS + GRACE_SECONDS) {
    /* It is stuck inside C, as in a pattern match, where no hook reaches. */
    static const char MESSAGE[] = "swme: the case's code ran for over 10 s, which is the limit\n";
    (void)!write(STDERR_FILENO, MESSAGE, sizeof MESSAGE - 1);
    _exit(2);
  }
}

bool guard_call(lua_State *L, int arguments, int results) {
  const int outer_depth = guard.depth;
  if (outer_depth == 0) {
    guard.seconds = guard.reading_seconds = 0;
    memory_limit = (size_t)MAX_MEGABYTES << 20;
  }
  guard.depth = outer_depth + 1;
  const int status = lua_pcall(L, arguments, results, 0);
  guard.depth = outer_depth;
  if (outer_depth == 0) {
    memory_limit = 0;
    if (guard.seconds > MAX_SECONDS)
      lua_sethook(L, NULL, 0, 0);
  }
  if (status == LUA_ERRMEM) {
    lua_pop(L, 1);
    lua_pushfstring(L, "it took over %d MB, the limit for a case's memory", MAX_MEGABYTES);
  }
  return status == LUA_OK;
}

/* Like pcall, with one result. */
static int call(lua_State *L) {
  lua_pushboolean(L, guard_call(L, lua_gettop(L) - 1, 1));
  lua_insert(L, -2);
  return 2;
}

/* (bytes): reading a table is not the case's own work, so each megabyte earns two seconds. */
static int allow_reading(lua_State *L) {
  const lua_Integer earned = 2 * (luaL_checkinteger(L, 1) >> 20);
  const int seconds = earned < MAX_READING_SECONDS ? (int)earned : MAX_READING_SECONDS;
  if (guard.seconds <= MAX_SECONDS && guard.reading_seconds < MAX_READING_SECONDS) {
    guard.reading_seconds += seconds;
    guard.seconds -= seconds;
  }
  return 0;
}

int luaopen_swme_allow_reading(lua_State *L) {
  lua_pushcfunction(L, allow_reading);
  return 1;
}

int luaopen_swme_guard(lua_State *L) {
  guard.L = L;
  sigaction(SIGVTALRM, &(struct sigaction){.sa_handler = tick, .sa_flags = SA_RESTART}, NULL);
  setitimer(ITIMER_VIRTUAL, &(struct itimerval){{1, 0}, {1, 0}}, NULL);
  lua_pushcfunction(L, call);
  return 1;
}
