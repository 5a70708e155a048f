/* swme.guard: calls a case's code under limits on its time and memory.
 *
 * A hook that counted instructions would halve Lua's speed, so a timer looks in once a second and
 * sets the hook only when the time is up. */
#include "host/host.h"

#include <signal.h>
#include <stdatomic.h>
#include <sys/time.h>
#include <unistd.h>

enum { MAX_SECONDS = 10, GRACE_SECONDS = 2, MAX_MEGABYTES = 1024, MAX_READING_SECONDS = 600 };

/* Signals are the process's, so this state is too. */
static struct {
  lua_State *L;
  lua_Alloc allocate;
  size_t bytes;
  atomic_int depth, seconds;
  int reading_seconds; /* granted in this call */
} guard;

static void *allocate(void *context, void *block, size_t old_size, size_t size) {
  const size_t others = guard.bytes - (block ? old_size : 0);
  if (guard.depth > 0 && others + size > guard.bytes && (others + size) >> 20 > MAX_MEGABYTES)
    return NULL;
  void *moved = guard.allocate(context, block, old_size, size);
  guard.bytes = moved || size == 0 ? others + size : guard.bytes;
  return moved;
}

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

/* Like pcall, with one result. */
static int call(lua_State *L) {
  if (guard.depth++ == 0)
    guard.seconds = guard.reading_seconds = 0;
  const int status = lua_pcall(L, lua_gettop(L) - 1, 1, 0);
  if (--guard.depth == 0 && guard.seconds > MAX_SECONDS)
    lua_sethook(L, NULL, 0, 0);
  if (status == LUA_ERRMEM)
    lua_pushfstring(L, "it took over %d MB, the limit for a case's memory", MAX_MEGABYTES);
  lua_pushboolean(L, status == LUA_OK);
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
  void *context;
  guard.L = L;
  guard.allocate = lua_getallocf(L, &context);
  guard.bytes = (size_t)lua_gc(L, LUA_GCCOUNT) * 1024 + (size_t)lua_gc(L, LUA_GCCOUNTB);
  lua_setallocf(L, allocate, context);
  sigaction(SIGVTALRM, &(struct sigaction){.sa_handler = tick, .sa_flags = SA_RESTART}, NULL);
  setitimer(ITIMER_VIRTUAL, &(struct itimerval){{1, 0}, {1, 0}}, NULL);
  lua_pushcfunction(L, call);
  return 1;
}
