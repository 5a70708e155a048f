/* swme.node_rows(solver, first, count): the rows of final.csv for those elements. */
#include "host/decimal.h"
#include "host/solver.h"

static int node_rows(lua_State *L) {
  const bound_solver *self = solver_at(L, 1);
  const size_t first = (size_t)luaL_checkinteger(L, 2), count = (size_t)luaL_checkinteger(L, 3);
  luaL_argcheck(L, first <= self->elements && count <= self->elements - first, 3, "no such range");
  luaL_Buffer rows;
  char *const start =
      luaL_buffinitsize(L, &rows, count * self->nodes * (self->variables + 2) * DECIMAL_SIZE);
  char *end = start;
  for (size_t element = first; element < first + count; element++) {
    double x[MAX_NODES], bottom[MAX_NODES], state[MAX_NODES * MAX_VARIABLES];
    swme_get_positions(self->solver, element, 1, x, NULL);
    swme_get_bottom(self->solver, element, 1, bottom, NULL);
    swme_get_state(self->solver, element, 1, state, NULL);
    for (size_t node = 0; node < self->nodes; node++) {
      double *values = state + node * self->variables;
      to_primitive(values, self->variables);
      end = decimal_write(end, x[node]);
      *end++ = ',';
      end = decimal_write(end, bottom[node]);
      for (size_t v = 0; v < self->variables; v++) {
        *end++ = ',';
        end = decimal_write(end, values[v]);
      }
      *end++ = '\n';
    }
  }
  luaL_pushresultsize(&rows, (size_t)(end - start));
  return 1;
}

int luaopen_swme_node_rows(lua_State *L) {
  lua_pushcfunction(L, node_rows);
  return 1;
}
