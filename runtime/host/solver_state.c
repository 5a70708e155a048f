/* swme.solver: the bed and the state. */
#include "host/solver.h"

#include <math.h>
#include <string.h>

typedef swme_status getter(const swme_solver *, size_t, size_t, double *, swme_error *);
typedef swme_status setter(swme_solver *, size_t, size_t, const double *, swme_error *);

/* Where initialize and compare keep their functions, and the table that `state` fills. */
enum { BOTTOM = 2, STATE, OUT };

static int get_array(lua_State *L, getter *get, size_t per_node) {
  const bound_solver *self = solver_at(L, 1);
  const size_t first = (size_t)luaL_optinteger(L, 2, 0);
  const size_t count = (size_t)luaL_optinteger(L, 3, (lua_Integer)(self->elements - first));
  luaL_argcheck(L, count <= self->elements, 3, "more elements than there are");
  const size_t bytes = count * self->nodes * per_node * sizeof(double);
  double *values = lua_newuserdatauv(L, bytes, 0);
  swme_error error;
  solver_check(L, get(self->solver, first, count, values, &error), &error);
  lua_pushlstring(L, (const char *)values, bytes);
  return 1;
}

static int set_array(lua_State *L, setter *set, size_t per_node) {
  const bound_solver *self = solver_at(L, 1);
  size_t bytes;
  const char *text = luaL_checklstring(L, 2, &bytes);
  const size_t first = (size_t)luaL_optinteger(L, 3, 0);
  const size_t element_bytes = self->nodes * per_node * sizeof(double);
  luaL_argcheck(L, bytes % element_bytes == 0, 2, "not whole elements");
  const double *values = memcpy(lua_newuserdatauv(L, bytes, 0), text, bytes);
  swme_error error;
  solver_check(L, set(self->solver, first, bytes / element_bytes, values, &error), &error);
  return 0;
}

static int get_positions(lua_State *L) {
  return get_array(L, swme_get_positions, 1);
}

static int get_bottom(lua_State *L) {
  return get_array(L, swme_get_bottom, 1);
}

static int get_state(lua_State *L) {
  return get_array(L, swme_get_state, solver_at(L, 1)->variables);
}

static int set_bottom(lua_State *L) {
  return set_array(L, swme_set_bottom, 1);
}

static int set_state(lua_State *L) {
  return set_array(L, swme_set_state, solver_at(L, 1)->variables);
}

static double pop_number(lua_State *L) {
  const double value = lua_isnumber(L, -1) ? lua_tonumber(L, -1) : NAN;
  lua_pop(L, 1);
  return value;
}

/* A swme_reference that asks the functions on the stack. */
static bool ask(void *context, double x, double *values) {
  const bound_solver *self = context;
  lua_State *L = self->L;
  lua_pushvalue(L, BOTTOM);
  lua_pushnumber(L, x);
  if (!solver_call(self, 1, 1))
    return false;
  values[self->variables] = pop_number(L);
  if (lua_isnil(L, STATE))
    return true;
  lua_pushvalue(L, STATE);
  lua_pushnumber(L, x);
  lua_pushnumber(L, values[self->variables]);
  lua_pushvalue(L, OUT);
  if (!solver_call(self, 3, 0))
    return false;
  for (size_t v = 0; v < self->variables; v++) {
    lua_rawgeti(L, OUT, (lua_Integer)v + 1);
    values[v] = pop_number(L);
  }
  return true;
}

static int initialize(lua_State *L) {
  bound_solver *self = solver_at(L, 1);
  lua_settop(L, STATE);
  lua_newtable(L);
  swme_error error = {""};
  for (size_t element = 0; element < self->elements; element++) {
    double x[MAX_NODES], bottom[MAX_NODES], state[MAX_NODES * MAX_VARIABLES + 1] = {0};
    solver_check(L, swme_get_positions(self->solver, element, 1, x, &error), &error);
    /* So that a jump on a face falls between two elements. */
    x[0] = nextafter(x[0], INFINITY);
    x[self->nodes - 1] = nextafter(x[self->nodes - 1], -INFINITY);
    for (size_t node = 0; node < self->nodes; node++) {
      double *values = state + node * self->variables;
      solver_check(L, ask(self, x[node], values) ? SWME_OK : SWME_FAILED, &error);
      bottom[node] = values[self->variables];
    }
    solver_check(L, swme_set_bottom(self->solver, element, 1, bottom, &error), &error);
    if (!lua_isnil(L, STATE))
      solver_check(L, swme_set_state(self->solver, element, 1, state, &error), &error);
  }
  return 0;
}

void push_list(lua_State *L, const double *values, size_t count) {
  lua_newtable(L);
  for (size_t i = 0; i < count; i++) {
    lua_pushnumber(L, values[i]);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
}

static int compare(lua_State *L) {
  bound_solver *self = solver_at(L, 1);
  luaL_checktype(L, STATE, LUA_TFUNCTION);
  lua_settop(L, STATE);
  lua_newtable(L);
  double l2[MAX_VARIABLES + 1], linf[MAX_VARIABLES + 1];
  swme_error error;
  solver_check(L, swme_compare(self->solver, ask, self, l2, linf, &error), &error);
  push_list(L, l2, self->variables + 1);
  push_list(L, linf, self->variables + 1);
  return 2;
}

static int sample(lua_State *L) {
  const bound_solver *self = solver_at(L, 1);
  double values[MAX_VARIABLES + 1];
  swme_error error;
  solver_check(L, swme_sample(self->solver, luaL_checknumber(L, 2), values, &error), &error);
  to_primitive(values, self->variables);
  luaL_checkstack(L, MAX_VARIABLES + 1, "a sample");
  lua_pushnumber(L, values[self->variables]);
  for (size_t v = 0; v < self->variables; v++)
    lua_pushnumber(L, values[v]);
  return (int)self->variables + 1;
}

const luaL_Reg solver_state_methods[] = {
    {"initialize", initialize}, {"positions", get_positions}, {"bottom", get_bottom},
    {"state", get_state},       {"set_bottom", set_bottom},   {"set_state", set_state},
    {"sample", sample},         {"compare", compare},         {NULL, NULL}};
