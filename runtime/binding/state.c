/* swme.solver: the values at the nodes, and between them. */
#include "binding/parts.h"

#include <string.h>

typedef swme_status setter(swme_solver *, size_t, size_t, const double *, swme_error *);

static int get_array(lua_State *L, node_getter *get, size_t per_node) {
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
  return get_array(L, swme_get_positions, solver_at(L, 1)->dimensions);
}

static int get_bottom(lua_State *L) {
  return get_array(L, swme_get_bottom, 1);
}

static int get_state(lua_State *L) {
  return get_array(L, swme_get_state, solver_at(L, 1)->variables);
}

static int get_width(lua_State *L) {
  return get_array(L, swme_get_width, 1);
}

static int get_envelope(lua_State *L) {
  return get_array(L, swme_get_envelope, ENVELOPE_VALUES);
}

static int set_positions(lua_State *L) {
  return set_array(L, swme_set_positions, 2);
}

static int set_width(lua_State *L) {
  return set_array(L, swme_set_width, 1);
}

static int set_envelope(lua_State *L) {
  return set_array(L, swme_set_envelope, ENVELOPE_VALUES);
}

static int set_bottom(lua_State *L) {
  return set_array(L, swme_set_bottom, 1);
}

static int set_state(lua_State *L) {
  return set_array(L, swme_set_state, solver_at(L, 1)->variables);
}

static int push_sample(lua_State *L, const bound_solver *self, double *values) {
  to_primitive(values, self->variables, self->water, self->dimensions);
  luaL_checkstack(L, MAX_VARIABLES + 1, "a sample");
  lua_pushnumber(L, values[self->variables]);
  for (size_t v = 0; v < self->variables; v++)
    lua_pushnumber(L, values[v]);
  return (int)self->variables + 1;
}

/* (x), or (x, y) in the box. */
static int sample(lua_State *L) {
  const bound_solver *self = solver_at(L, 1);
  const double at[2] = {luaL_checknumber(L, 2), self->dimensions == 2 ? luaL_checknumber(L, 3) : 0};
  double values[MAX_VARIABLES + 1];
  swme_error error;
  solver_check(L,
               self->dimensions == 2 ? swme_sample_box(self->solver, at, values, &error)
                                     : swme_sample(self->solver, at[0], values, &error),
               &error);
  return push_sample(L, self, values);
}

/* On the reference element, from -1 to 1. */
static int get_nodes(lua_State *L) {
  const swme_kernel_info *info = solver_at(L, 1)->info;
  host_push_list(L, info->nodes, (size_t)info->degree + 1);
  return 1;
}

/* As the solver has it, and from the right of a face, so that it goes with a sample. */
static int sample_width(lua_State *L) {
  const bound_solver *self = solver_at(L, 1);
  const double at = luaL_checknumber(L, 2);
  double x[MAX_NODES], widths[MAX_NODES], sum = 0;
  size_t element = 0;
  for (size_t beyond = self->elements; beyond - element > 1;) {
    const size_t middle = (element + beyond) / 2;
    swme_get_positions(self->solver, middle, 1, x, NULL);
    if (x[0] <= at)
      element = middle;
    else
      beyond = middle;
  }
  swme_get_positions(self->solver, element, 1, x, NULL);
  swme_get_width(self->solver, element, 1, widths, NULL);
  for (size_t node = 1; node < self->nodes; node++) {
    double term = widths[node] - widths[0]; /* so that a constant is exact */
    for (size_t other = 0; other < self->nodes; other++)
      term *= other == node ? 1 : (at - x[other]) / (x[node] - x[other]);
    sum += term;
  }
  lua_pushnumber(L, widths[0] + sum);
  return 1;
}

const luaL_Reg solver_state_methods[] = {{"positions", get_positions},
                                         {"bottom", get_bottom},
                                         {"state", get_state},
                                         {"set_bottom", set_bottom},
                                         {"set_state", set_state},
                                         {"width", get_width},
                                         {"envelope", get_envelope},
                                         {"set_width", set_width},
                                         {"set_envelope", set_envelope},
                                         {"sample", sample},
                                         {"sample_width", sample_width},
                                         {"nodes", get_nodes},
                                         {"set_positions", set_positions},
                                         {NULL, NULL}};
