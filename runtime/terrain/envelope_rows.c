/* swme.envelope_rows. Cells have their nodes at the centres, so a rim of more nodes takes their
 * values to the sides of the mesh. */
#include "terrain/envelope_rows.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char ROW[] = "swme.envelope_row";

enum { COLUMNS = 6, LONGEST_LINE = 160 };

typedef struct {
  bool was_wet, is_parsed;
  union {
    char text[LONGEST_LINE];
    envelope_node node;
  };
} entry;

struct envelope_row {
  size_t length;
  entry entries[];
};

static envelope_row *push_row(lua_State *L, size_t length) {
  envelope_row *row = lua_newuserdatauv(L, sizeof *row + length * sizeof *row->entries, 0);
  row->length = length;
  luaL_newmetatable(L, ROW);
  lua_setmetatable(L, -2);
  return row;
}

envelope_row *envelope_row_at(lua_State *L, int index) {
  return luaL_checkudata(L, index, ROW);
}

size_t envelope_row_length(const envelope_row *row) {
  return row->length;
}

bool envelope_row_was_wet(const envelope_row *row, size_t index) {
  return row->entries[index].was_wet;
}

/* Only its arrival may be missing. */
envelope_node envelope_row_node(lua_State *L, envelope_row *row, size_t index) {
  entry *found = &row->entries[index];
  if (found->is_parsed)
    return found->node;
  double numbers[COLUMNS];
  char *end;
  const char *text = found->text;
  for (int k = 0; k < COLUMNS; k++, text = end + 1) {
    numbers[k] = strtod(text, &end);
    if (k < COLUMNS - 1 && (end == text || *end != ','))
      host_raise(L, "bad_input", "envelope.csv is damaged or cut short");
  }
  found->is_parsed = true;
  found->node = (envelope_node){numbers[0], numbers[1], numbers[2],
                                numbers[3], numbers[4], found->was_wet ? numbers[5] : NAN};
  return found->node;
}

/* Half a spacing beyond a node, away from its neighbour; or by `shift`, if it has none. */
static entry rim_beside(lua_State *L, envelope_row *row, size_t index, envelope_row *inner_row,
                        size_t inner_index, const double shift[2]) {
  envelope_node node = envelope_row_node(L, row, index);
  const envelope_node inner = envelope_row_node(L, inner_row, inner_index);
  const bool is_alone = row == inner_row && index == inner_index;
  node.x += is_alone ? shift[0] : (node.x - inner.x) / 2;
  node.y += is_alone ? shift[1] : (node.y - inner.y) / 2;
  /* The slopes go on with it, within one body of water. */
  const bool is_wet = row->entries[index].was_wet && inner_row->entries[inner_index].was_wet;
  if (is_wet && inner.depth < 3 * node.depth && node.depth < 3 * inner.depth) {
    node.bottom += (node.bottom - inner.bottom) / 2;
    node.depth += (node.depth - inner.depth) / 2;
  }
  return (entry){row->entries[index].was_wet, true, .node = node};
}

/* read(file, count, half_cell, spent): that many nodes, or nothing. With half a cell's length along
 * x, they get a rim. A spent row of the same file lends its memory. */
static int read_row(lua_State *L) {
  FILE *file = ((luaL_Stream *)luaL_checkudata(L, 1, LUA_FILEHANDLE))->f;
  const size_t count = (size_t)luaL_checkinteger(L, 2), rim = lua_isnumber(L, 3) != 0;
  const double half_cell = lua_tonumber(L, 3);
  lua_settop(L, 4);
  envelope_row *row = lua_isnil(L, 4) ? push_row(L, count + 2 * rim) : envelope_row_at(L, 4);
  for (entry *next = row->entries + rim; next < row->entries + rim + count; next++) {
    const char *arrival = fgets(next->text, LONGEST_LINE, file) ? strrchr(next->text, ',') : NULL;
    if (!arrival)
      return 0;
    next->is_parsed = false;
    next->was_wet = arrival[1] >= '0' && arrival[1] <= '9';
  }
  if (rim) {
    row->entries[0] = rim_beside(L, row, 1, row, 1 + (count > 1), (double[]){-half_cell, 0});
    row->entries[count + 1] =
        rim_beside(L, row, count, row, count - (count > 1), (double[]){half_cell, 0});
  }
  return 1;
}

/* rim(row, inner_row, shift_y): the row beyond the first or the last. */
static int rim_row(lua_State *L) {
  envelope_row *edge = envelope_row_at(L, 1), *inner = envelope_row_at(L, 2);
  const double shift[2] = {0, luaL_checknumber(L, 3)};
  envelope_row *row = push_row(L, edge->length);
  for (size_t index = 0; index < row->length; index++)
    row->entries[index] = rim_beside(L, edge, index, inner, index, shift);
  return 1;
}

/* bounds(row): its least and greatest x, and then y. */
static int bounds(lua_State *L) {
  envelope_row *row = envelope_row_at(L, 1);
  double west = INFINITY, east = -INFINITY, south = INFINITY, north = -INFINITY;
  for (size_t index = 0; index < row->length; index++) {
    const envelope_node node = envelope_row_node(L, row, index);
    west = fmin(west, node.x), east = fmax(east, node.x);
    south = fmin(south, node.y), north = fmax(north, node.y);
  }
  lua_pushnumber(L, west), lua_pushnumber(L, east);
  lua_pushnumber(L, south), lua_pushnumber(L, north);
  return 4;
}

int luaopen_swme_envelope_rows(lua_State *L) {
  static const luaL_Reg FUNCTIONS[] = {
      {"read", read_row}, {"rim", rim_row}, {"bounds", bounds}, {NULL, NULL}};
  luaL_newlib(L, FUNCTIONS);
  return 1;
}
