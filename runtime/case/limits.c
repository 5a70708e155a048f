/* swme.limits: calls a case's code with bounds on its time and memory. */
#include <lauxlib.h>
#include <lua.h>
#include <stdbool.h>
#include <time.h>

enum { MAX_SECONDS = 5, MAX_MEGABYTES = 1000, INSTRUCTIONS_PER_LOOK = 200 };

/* It stands in for the interpreter's allocator during a call, which is how the hook finds it. */
typedef struct {
  lua_Alloc allocate;
  void *context;
  double bytes;
  bool refused;
  time_t last_look;
  int seconds; /* in which the call was seen running, so a suspended job is not charged */
} meter;

static void *allocate_within_limit(void *context, void *block, size_t old_size, size_t size) {
  meter *self = context;
  const double growth = (double)size - (block ? (double)old_size : 0);
  if (growth > 0 && self->bytes + growth > MAX_MEGABYTES * 1e6) {
    self->refused = true;
    return NULL;
  }
  void *moved = self->allocate(self->context, block, old_size, size);
  if (moved || size == 0)
    self->bytes += growth;
  return moved;
}

static meter *running_meter(lua_State *L) {
  void *context;
  return lua_getallocf(L, &context) == allocate_within_limit ? context : NULL;
}

static void look_at_clock(lua_State *L, lua_Debug *where) {
  (void)where;
  meter *self = running_meter(L);
  const time_t now = time(NULL);
  self->seconds += self->last_look && now != self->last_look;
  self->last_look = now;
  if (self->seconds > MAX_SECONDS) {
    lua_pushfstring(L, "still running after the limit of %d seconds; is a loop endless?",
                    MAX_SECONDS);
    lua_error(L);
  }
}

/* call(f, ...): true and f's first result, or false and a message. */
static int call(lua_State *L) {
  luaL_argcheck(L, !running_meter(L), 1, "calls do not nest");
  meter self = {.bytes = 1024.0 * lua_gc(L, LUA_GCCOUNT)};
  self.allocate = lua_getallocf(L, &self.context);
  lua_setallocf(L, allocate_within_limit, &self);
  lua_sethook(L, look_at_clock, LUA_MASKCOUNT, INSTRUCTIONS_PER_LOOK);
  const bool ok = lua_pcall(L, lua_gettop(L) - 1, 1, 0) == LUA_OK;
  lua_sethook(L, NULL, 0, 0);
  lua_setallocf(L, self.allocate, self.context);

  lua_pushboolean(L, ok);
  if (ok)
    lua_pushvalue(L, -2);
  else if (self.refused)
    lua_pushfstring(L, "needs more than the limit of %d MB of memory", MAX_MEGABYTES);
  else
    luaL_tolstring(L, -2, NULL);
  return 2;
}

/* restart_clock(): after work that is ours and has a limit of its own. */
static int restart_clock(lua_State *L) {
  meter *self = running_meter(L);
  if (self)
    self->seconds = 0;
  return 0;
}

int luaopen_swme_limits(lua_State *L) {
  static const luaL_Reg FUNCTIONS[] = {
      {"call", call}, {"restart_clock", restart_clock}, {NULL, NULL}};
  luaL_newlib(L, FUNCTIONS);
  return 1;
}
