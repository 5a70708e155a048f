/* swme.solver: the methods that ask for the channel and the state at every node. */
#include "binding/parts.h"
#include "case/guard.h"
#include "case/plain_state.h"

#include <math.h>
#include <string.h>

/* The stack: the two arguments, the table that `state` fills, and the parts of those that are a
 * Direct. */
enum { BOTTOM = 2, STATE, OUT, BOTTOM_CALL, BOTTOM_TIME, STATE_CALL, STATE_TIME, TOP = STATE_TIME };

typedef struct {
  bound_solver *solver;
  int bottom_type, state_type;
  bool state_has_time;
} sampler;

static sampler begin_sampling(lua_State *L) {
  bound_solver *solver = solver_at(L, 1);
  lua_settop(L, STATE);
  lua_newtable(L);
  for (int source = BOTTOM; source <= STATE; source++) {
    const int table = lua_istable(L, source) ? source : OUT;
    lua_getfield(L, table, "call");
    lua_getfield(L, table, "time");
  }
  return (sampler){solver, lua_type(L, BOTTOM), lua_type(L, STATE), !lua_isnil(L, STATE_TIME)};
}

/* Leaves the result or the error at TOP + 1. */
static bool call_directly(lua_State *L, int call, double x, bool has_time) {
  lua_pushvalue(L, call);
  lua_pushnumber(L, x);
  if (has_time)
    lua_pushvalue(L, call + 1);
  return guard_call(L, 1 + has_time);
}

/* Pushes `settle` and its first four arguments. */
static void push_settling(lua_State *L, int source, double x, bool ok) {
  lua_getfield(L, source, "settle");
  lua_pushnumber(L, x);
  lua_getfield(L, source, "time");
  lua_pushboolean(L, ok);
  lua_pushvalue(L, TOP + 1);
}

static double number_on_top(lua_State *L) {
  return lua_isnumber(L, -1) ? lua_tonumber(L, -1) : NAN;
}

static bool ask_bottom(const sampler *self, double x, double *bottom) {
  lua_State *L = self->solver->L;
  if (self->bottom_type == LUA_TNUMBER) {
    *bottom = lua_tonumber(L, BOTTOM);
    return true;
  }
  lua_settop(L, TOP);
  if (self->bottom_type == LUA_TTABLE) {
    const bool ok = call_directly(L, BOTTOM_CALL, x, false);
    if (ok && plain_number_read(L, bottom))
      return true;
    push_settling(L, BOTTOM, x, ok);
  } else {
    lua_pushvalue(L, BOTTOM);
    lua_pushnumber(L, x);
  }
  const bool answered = solver_call(self->solver, self->bottom_type == LUA_TTABLE ? 4 : 1, 1);
  *bottom = number_on_top(L);
  return answered;
}

static bool ask_state(const sampler *self, double x, double bottom, double *values) {
  lua_State *L = self->solver->L;
  const size_t variables = self->solver->variables;
  lua_settop(L, TOP);
  if (self->state_type == LUA_TTABLE) {
    const bool ok = call_directly(L, STATE_CALL, x, self->state_has_time);
    memset(values, 0, variables * sizeof *values);
    if (ok && plain_state_read(L, bottom, self->solver->water, values))
      return true;
    lua_settop(L, TOP + 1);
    push_settling(L, STATE, x, ok);
  } else {
    lua_pushvalue(L, STATE);
    lua_pushnumber(L, x);
  }
  lua_pushnumber(L, bottom);
  lua_pushvalue(L, OUT);
  if (!solver_call(self->solver, self->state_type == LUA_TTABLE ? 6 : 3, 0))
    return false;
  for (size_t v = 0; v < variables; v++, lua_pop(L, 1)) {
    lua_rawgeti(L, OUT, (lua_Integer)v + 1);
    values[v] = number_on_top(L);
  }
  return true;
}

/* A swme_reference. */
static bool ask(void *context, double x, double *values) {
  const sampler *self = context;
  double *bottom = values + self->solver->variables;
  return ask_bottom(self, x, bottom) &&
         (self->state_type == LUA_TNIL || ask_state(self, x, *bottom, values));
}

/* So that a jump on a face falls between two elements. */
static void move_ends_inwards(const bound_solver *self, double *x) {
  x[0] = nextafter(x[0], INFINITY);
  x[self->nodes - 1] = nextafter(x[self->nodes - 1], -INFINITY);
}

static int initialize(lua_State *L) {
  sampler asking = begin_sampling(L);
  const bound_solver *self = asking.solver;
  swme_error error = {""};
  double x[MAX_NODES], bottom[MAX_NODES], state[MAX_NODES * MAX_VARIABLES + 1] = {0};
  for (size_t element = 0; element < self->elements; element++) {
    solver_check(L, swme_get_positions(self->solver, element, 1, x, &error), &error);
    move_ends_inwards(self, x);
    for (size_t node = 0; node < self->nodes; node++) {
      double *values = state + node * self->variables;
      if (!ask(&asking, x[node], values))
        solver_check(L, SWME_FAILED, &error);
      bottom[node] = values[self->variables];
    }
    solver_check(L, swme_set_bottom(self->solver, element, 1, bottom, &error), &error);
    if (asking.state_type != LUA_TNIL)
      solver_check(L, swme_set_state(self->solver, element, 1, state, &error), &error);
  }
  return 0;
}

enum { WIDTH = -1 };

/* Sets the width, or a parameter of the friction, from a number or a function in the bed's place.
 */
static int initialize_along(lua_State *L, int parameter) {
  lua_settop(L, BOTTOM);
  const sampler asking = begin_sampling(L);
  const bound_solver *self = asking.solver;
  swme_error error = {""};
  double x[MAX_NODES], values[MAX_NODES];
  for (size_t element = 0; element < self->elements; element++) {
    solver_check(L, swme_get_positions(self->solver, element, 1, x, &error), &error);
    /* The faces themselves are tried too: a width that is 0 on one is above 0 just beside it. */
    bool answered =
        ask_bottom(&asking, x[0], values) && ask_bottom(&asking, x[self->nodes - 1], values);
    move_ends_inwards(self, x);
    for (size_t node = 0; answered && node < self->nodes; node++)
      answered = ask_bottom(&asking, x[node], &values[node]);
    solver_check(L, answered ? SWME_OK : SWME_FAILED, &error);
    solver_check(L,
                 parameter == WIDTH
                     ? swme_set_width(self->solver, element, 1, values, &error)
                     : swme_set_friction(self->solver, parameter, element, 1, values, &error),
                 &error);
  }
  return 0;
}

static int initialize_width(lua_State *L) {
  return initialize_along(L, WIDTH);
}

static int initialize_friction(lua_State *L) {
  return initialize_along(L, (int)luaL_checkinteger(L, 3));
}

static int compare(lua_State *L) {
  luaL_argexpected(L, !lua_isnoneornil(L, STATE), STATE, "state");
  sampler asking = begin_sampling(L);
  const bound_solver *self = asking.solver;
  double l2[MAX_VARIABLES + 1], linf[MAX_VARIABLES + 1];
  swme_error error;
  solver_check(L, swme_compare(self->solver, ask, &asking, l2, linf, &error), &error);
  host_push_list(L, l2, self->variables + 1);
  host_push_list(L, linf, self->variables + 1);
  return 2;
}

const luaL_Reg solver_sampling_methods[] = {{"initialize", initialize},
                                            {"initialize_width", initialize_width},
                                            {"initialize_friction", initialize_friction},
                                            {"compare", compare},
                                            {NULL, NULL}};
