/* swme.node_rows: the rows of final.csv and envelope.csv. Both functions take a solver, and the
 * first and the count of its elements, which in two dimensions are whole rows. */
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

/* Columns that stand side by side. */
typedef struct {
  double *values;
  size_t stride, columns;
} block;

static size_t count_nodes(lua_State *L) {
  return (size_t)luaL_checkinteger(L, 3) * solver_at(L, 1)->nodes;
}

static block fetch(lua_State *L, node_getter *get, size_t per_node) {
  const bound_solver *self = solver_at(L, 1);
  const size_t first = (size_t)luaL_checkinteger(L, 2), count = (size_t)luaL_checkinteger(L, 3);
  luaL_argcheck(L, first <= self->elements && count <= self->elements - first, 3, "no such range");
  double *values = lua_newuserdatauv(L, count_nodes(L) * per_node * sizeof *values, 0);
  swme_error error;
  solver_check(L, get(self->solver, first, count, values, &error), &error);
  return (block){values, per_node, per_node};
}

static int push_rows(lua_State *L, const block *blocks, size_t count) {
  const bound_solver *self = solver_at(L, 1);
  const size_t nodes = count_nodes(L), along = self->across[0];
  size_t *starts = lua_newuserdatauv(L, nodes / along * sizeof *starts, 0); /* of lines, in order */
  for (size_t line = 0; line < nodes / along; line++)
    starts[place_in_rows(self->across, self->counts[0], line / self->across[1],
                         line % self->across[1]) /
           along] = line * along;
  size_t columns = 0;
  for (size_t b = 0; b < count; b++)
    columns += blocks[b].columns;
  luaL_Buffer rows;
  char *const start = luaL_buffinitsize(L, &rows, nodes * columns * DECIMAL_SIZE), *end = start;
  cell row_above[MAX_VARIABLES + 4] = {0};
  for (size_t row = 0; row < nodes; row++) {
    const size_t node = starts[row / along] + row % along;
    cell *above = row_above;
    for (const block *part = blocks; part < blocks + count; part++)
      for (size_t column = 0; column < part->columns; column++)
        end = write_cell(end, part->values[node * part->stride + column], above++);
    end[-1] = '\n';
  }
  luaL_pushresultsize(&rows, (size_t)(end - start));
  return 1;
}

/* A fourth argument says whether there is a column of widths. */
static int state_rows(lua_State *L) {
  const bound_solver *self = solver_at(L, 1);
  const bool has_width = lua_toboolean(L, 4);
  const size_t variables = self->variables, nodes = count_nodes(L);
  double *state = fetch(L, swme_get_state, variables).values;
  for (size_t node = 0; node < nodes; node++)
    to_primitive(state + node * variables, variables, self->water, self->dimensions);
  const block blocks[] = {fetch(L, swme_get_positions, self->dimensions),
                          fetch(L, swme_get_bottom, 1),
                          {state, variables, self->water},
                          has_width ? fetch(L, swme_get_width, 1) : (block){0},
                          {state + self->water, variables, variables - self->water}};
  return push_rows(L, blocks, sizeof blocks / sizeof *blocks);
}

static int envelope_rows(lua_State *L) {
  const block blocks[] = {fetch(L, swme_get_positions, solver_at(L, 1)->dimensions),
                          fetch(L, swme_get_bottom, 1),
                          fetch(L, swme_get_envelope, ENVELOPE_VALUES)};
  return push_rows(L, blocks, sizeof blocks / sizeof *blocks);
}

int luaopen_swme_node_rows(lua_State *L) {
  static const luaL_Reg FUNCTIONS[] = {
      {"state", state_rows}, {"envelope", envelope_rows}, {NULL, NULL}};
  luaL_newlib(L, FUNCTIONS);
  return 1;
}
