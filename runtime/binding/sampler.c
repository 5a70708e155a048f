#include "binding/sampler.h"
#include "case/guard.h"
#include "case/plain_state.h"

#include <math.h>
#include <string.h>

sampler sampler_begin(lua_State *L) {
  bound_solver *solver = solver_at(L, 1);
  lua_settop(L, STATE);
  lua_newtable(L);
  for (int source = BOTTOM; source <= STATE; source++) {
    const int table = lua_istable(L, source) ? source : OUT;
    lua_getfield(L, table, "call");
    lua_getfield(L, table, "time");
  }
  lua_getfield(L, lua_istable(L, BOTTOM) ? BOTTOM : OUT, "mean");
  return (sampler){solver, lua_type(L, BOTTOM), lua_type(L, STATE), !lua_isnil(L, STATE_TIME)};
}

/* Returns how many numbers that is. */
static int push_place(const sampler *self, const double *at) {
  for (size_t axis = 0; axis < self->solver->dimensions; axis++)
    lua_pushnumber(self->solver->L, at[axis]);
  return (int)self->solver->dimensions;
}

/* Leaves the result or the error at SAMPLER_TOP + 1. */
static bool call_directly(const sampler *self, int call, const double *at, bool has_time) {
  lua_State *L = self->solver->L;
  lua_pushvalue(L, call);
  const int count = push_place(self, at);
  if (has_time)
    lua_pushvalue(L, call + 1);
  return guard_call(L, count + has_time, 1);
}

enum { SETTLING = 5 };

/* Pushes `settle` and its first arguments: the call's own, made up to three, and its outcome. */
static int push_settling(const sampler *self, int source, const double *at, bool ok) {
  lua_State *L = self->solver->L;
  lua_getfield(L, source, "settle");
  const int count = push_place(self, at);
  lua_getfield(L, source, "time");
  if (count == 1)
    lua_pushnil(L);
  lua_pushboolean(L, ok);
  lua_pushvalue(L, SAMPLER_TOP + 1);
  return SETTLING;
}

static int push_call(const sampler *self, int source, const double *at) {
  lua_pushvalue(self->solver->L, source);
  return push_place(self, at);
}

static double number_on_top(lua_State *L) {
  return lua_isnumber(L, -1) ? lua_tonumber(L, -1) : NAN;
}

bool sampler_ask_bottom(const sampler *self, const double *at, double *bottom) {
  lua_State *L = self->solver->L;
  if (self->bottom_type == LUA_TNUMBER) {
    *bottom = lua_tonumber(L, BOTTOM);
    return true;
  }
  lua_settop(L, SAMPLER_TOP);
  const bool is_direct = self->bottom_type == LUA_TTABLE;
  const bool ok = is_direct && call_directly(self, BOTTOM_CALL, at, false);
  if (ok && plain_number_read(L, bottom))
    return true;
  const int count = is_direct ? push_settling(self, BOTTOM, at, ok) : push_call(self, BOTTOM, at);
  const bool answered = solver_call(self->solver, count, 1);
  *bottom = number_on_top(L);
  return answered;
}

bool sampler_ask_state(const sampler *self, const double *at, double bottom, double *values) {
  lua_State *L = self->solver->L;
  const size_t variables = self->solver->variables;
  lua_settop(L, SAMPLER_TOP);
  int count;
  if (self->state_type == LUA_TTABLE) {
    const bool ok = call_directly(self, STATE_CALL, at, self->state_has_time);
    memset(values, 0, variables * sizeof *values);
    if (ok && plain_state_read(L, bottom, self->solver->dimensions, self->solver->water, values))
      return true;
    lua_settop(L, SAMPLER_TOP + 1);
    count = push_settling(self, STATE, at, ok);
  } else {
    count = push_call(self, STATE, at);
  }
  lua_pushnumber(L, bottom);
  lua_pushvalue(L, OUT);
  if (!solver_call(self->solver, count + 2, 0))
    return false;
  for (size_t v = 0; v < variables; v++, lua_pop(L, 1)) {
    lua_rawgeti(L, OUT, (lua_Integer)v + 1);
    values[v] = number_on_top(L);
  }
  return true;
}
