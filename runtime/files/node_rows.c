/* swme.node_rows(solver, first, count): the rows of final.csv for those elements. */
#include "binding/handle.h"
#include "host/decimal.h"

#include <math.h>
#include <string.h>

/* A column's last number. Flat beds, still water and the two sides of a face repeat theirs. */
typedef struct {
  double value;
  const char *text;
  size_t length;
} cell;

static char *write_cell(char *end, double value, cell *above) {
  if (above->text && value == above->value && signbit(value) == signbit(above->value))
    memmove(end, above->text, DECIMAL_SIZE);
  else
    *above = (cell){value, end, (size_t)(decimal_write(end, value) - end)};
  end[above->length] = ',';
  return end + above->length + 1;
}

static int node_rows(lua_State *L) {
  const bound_solver *self = solver_at(L, 1);
  const size_t first = (size_t)luaL_checkinteger(L, 2), count = (size_t)luaL_checkinteger(L, 3);
  luaL_argcheck(L, first <= self->elements && count <= self->elements - first, 3, "no such range");
  const size_t nodes = count * self->nodes, columns = self->variables + 2;
  double *x = lua_newuserdatauv(L, nodes * columns * sizeof *x, 0);
  double *bottom = x + nodes, *state = bottom + nodes;
  swme_get_positions(self->solver, first, count, x, NULL);
  swme_get_bottom(self->solver, first, count, bottom, NULL);
  swme_get_state(self->solver, first, count, state, NULL);

  luaL_Buffer rows;
  char *const start = luaL_buffinitsize(L, &rows, nodes * columns * DECIMAL_SIZE), *end = start;
  cell above[MAX_VARIABLES + 2] = {0};
  for (size_t node = 0; node < nodes; node++, state += self->variables) {
    to_primitive(state, self->variables);
    end = write_cell(end, x[node], &above[0]);
    end = write_cell(end, bottom[node], &above[1]);
    for (size_t v = 0; v < self->variables; v++)
      end = write_cell(end, state[v], &above[v + 2]);
    end[-1] = '\n';
  }
  luaL_pushresultsize(&rows, (size_t)(end - start));
  return 1;
}

int luaopen_swme_node_rows(lua_State *L) {
  lua_pushcfunction(L, node_rows);
  return 1;
}
