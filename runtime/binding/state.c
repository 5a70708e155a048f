/* swme.solver: the bed and the state. */
#include "binding/parts.h"

#include <string.h>

typedef swme_status getter(const swme_solver *, size_t, size_t, double *, swme_error *);
typedef swme_status setter(swme_solver *, size_t, size_t, const double *, swme_error *);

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

const luaL_Reg solver_state_methods[] = {{"positions", get_positions},
                                         {"bottom", get_bottom},
                                         {"state", get_state},
                                         {"set_bottom", set_bottom},
                                         {"set_state", set_state},
                                         {"sample", sample},
                                         {NULL, NULL}};
