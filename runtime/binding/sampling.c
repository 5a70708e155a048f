/* swme.solver: the methods that ask for the channel and the state at every node. */
#include "binding/fronts.h"
#include "binding/parts.h"
#include "case/guard.h"
#include "case/plain_state.h"

#include <float.h>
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

/* Returns how many numbers that is. */
static int push_place(const sampler *self, const double *at) {
  for (size_t axis = 0; axis < self->solver->dimensions; axis++)
    lua_pushnumber(self->solver->L, at[axis]);
  return (int)self->solver->dimensions;
}

/* Leaves the result or the error at TOP + 1. */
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
  lua_pushvalue(L, TOP + 1);
  return SETTLING;
}

static int push_call(const sampler *self, int source, const double *at) {
  lua_pushvalue(self->solver->L, source);
  return push_place(self, at);
}

static double number_on_top(lua_State *L) {
  return lua_isnumber(L, -1) ? lua_tonumber(L, -1) : NAN;
}

static bool ask_bottom(const sampler *self, const double *at, double *bottom) {
  lua_State *L = self->solver->L;
  if (self->bottom_type == LUA_TNUMBER) {
    *bottom = lua_tonumber(L, BOTTOM);
    return true;
  }
  lua_settop(L, TOP);
  const bool is_direct = self->bottom_type == LUA_TTABLE;
  const bool ok = is_direct && call_directly(self, BOTTOM_CALL, at, false);
  if (ok && plain_number_read(L, bottom))
    return true;
  const int count = is_direct ? push_settling(self, BOTTOM, at, ok) : push_call(self, BOTTOM, at);
  const bool answered = solver_call(self->solver, count, 1);
  *bottom = number_on_top(L);
  return answered;
}

static bool ask_state(const sampler *self, const double *at, double bottom, double *values) {
  lua_State *L = self->solver->L;
  const size_t variables = self->solver->variables;
  lua_settop(L, TOP);
  int count;
  if (self->state_type == LUA_TTABLE) {
    const bool ok = call_directly(self, STATE_CALL, at, self->state_has_time);
    memset(values, 0, variables * sizeof *values);
    if (ok && plain_state_read(L, bottom, self->solver->dimensions, self->solver->water, values))
      return true;
    lua_settop(L, TOP + 1);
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

static bool ask(const sampler *self, const double *at, double *values) {
  double *bottom = values + self->solver->variables;
  return ask_bottom(self, at, bottom) &&
         (self->state_type == LUA_TNIL || ask_state(self, at, *bottom, values));
}

static bool ask_on_line(void *context, double x, double *values) {
  return ask(context, (const double[2]){x}, values);
}

static bool ask_on_plane(void *context, double x, double y, double *values) {
  return ask(context, (const double[2]){x, y}, values);
}

/* By one floating-point step; or, where a mapping has rounded the face's place, by a few. */
static void move_towards(const bound_solver *self, double *at, const double *inner) {
  if (!self->info->mapped) {
    for (size_t axis = 0; axis < self->dimensions; axis++)
      at[axis] = nextafter(at[axis], inner[axis]);
    return;
  }
  const double way[2] = {inner[0] - at[0], inner[1] - at[1]}, length = fabs(way[0]) + fabs(way[1]);
  const double share = 4 * DBL_EPSILON * (fabs(at[0]) + fabs(at[1]) + length) / length;
  for (size_t axis = 0; axis < 2 && length > 0; axis++)
    at[axis] += share * way[axis];
}

/* So that a jump on a face falls between two elements. */
static void move_faces_inwards(const bound_solver *self, double *at) {
  const size_t size = self->dimensions, last = self->across[0] - 1;
  for (size_t axis = 0; axis < size; axis++) {
    const size_t step = size * (axis == 0 ? 1 : last + 1),
                 apart = size * (axis == 0 ? last + 1 : 1);
    for (double *line = at; line < at + self->across[1] * apart; line += apart) {
      move_towards(self, line, line + step);
      move_towards(self, line + last * step, line + (last - 1) * step);
    }
  }
}

/* Of one of this rank's elements. */
static void get_places(bound_solver *self, size_t element, double *at) {
  const size_t along = self->across[0];
  if (self->dimensions == 1 || self->info->mapped) {
    self->keeps_to_itself = true;
    swme_get_positions(self->solver, element, 1, at, NULL);
    self->keeps_to_itself = false;
    return;
  }
  const double *x = self->axes[0] + element % self->counts[0] * along;
  const double *y = self->axes[1] + element / self->counts[0] * along;
  for (size_t j = 0; j < along; j++)
    for (size_t i = 0; i < along; i++, at += 2)
      at[0] = x[i], at[1] = y[j];
}

static int initialize(lua_State *L) {
  sampler asking = begin_sampling(L);
  bound_solver *self = asking.solver;
  swme_error error = {""};
  double at[2 * MAX_NODES] = {0}, bottom[MAX_NODES], state[MAX_ELEMENT_VALUES + 1];
  memset(state, 0, (self->nodes * self->variables + 1) * sizeof *state);
  size_t first, count;
  swme_get_share(self->solver, &first, &count);
  for (size_t element = first; element < first + count; element++) {
    get_places(self, element, at);
    move_faces_inwards(self, at);
    for (size_t node = 0; node < self->nodes; node++) {
      double *values = state + node * self->variables;
      if (!ask(&asking, at + node * self->dimensions, values))
        solver_check(L, SWME_FAILED, &error);
      bottom[node] = values[self->variables];
    }
    const sampled_element sampled = {self, ask_on_plane, &asking, at, bottom, state};
    if (self->dimensions == 2 && asking.state_type != LUA_TNIL && !fronts_average(&sampled))
      solver_check(L, SWME_FAILED, &error);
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
  bound_solver *self = asking.solver;
  swme_error error = {""};
  double at[2 * MAX_NODES] = {0}, values[MAX_NODES];
  size_t first, count;
  swme_get_share(self->solver, &first, &count);
  for (size_t element = first; element < first + count; element++) {
    get_places(self, element, at);
    /* The faces themselves are tried too: a width that is 0 on one is above 0 just beside it. */
    bool answered = self->dimensions == 2 || (ask_bottom(&asking, at, values) &&
                                              ask_bottom(&asking, at + self->nodes - 1, values));
    move_faces_inwards(self, at);
    for (size_t node = 0; answered && node < self->nodes; node++)
      answered = ask_bottom(&asking, at + node * self->dimensions, &values[node]);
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
  solver_check(L,
               self->dimensions == 2
                   ? swme_compare_plane(self->solver, ask_on_plane, &asking, l2, linf, &error)
                   : swme_compare(self->solver, ask_on_line, &asking, l2, linf, &error),
               &error);
  host_push_list(L, l2, self->variables + 1);
  host_push_list(L, linf, self->variables + 1);
  return 2;
}

const luaL_Reg solver_sampling_methods[] = {{"initialize", initialize},
                                            {"initialize_width", initialize_width},
                                            {"initialize_friction", initialize_friction},
                                            {"compare", compare},
                                            {NULL, NULL}};
