/* swme.tiles: what is done to each value of a grid as it is read. */
#include "terrain/tiles.h"

#include <math.h>
#include <string.h>

static const char TILE[] = "swme.tile";

tile *tile_push(lua_State *L, size_t columns, size_t rows) {
  tile *self = lua_newuserdatauv(L, sizeof *self + columns * rows * sizeof *self->values, 0);
  self->columns = columns, self->rows = rows;
  luaL_newmetatable(L, TILE);
  lua_setmetatable(L, -2);
  return self;
}

tile *tile_at(lua_State *L, int index) {
  return luaL_checkudata(L, index, TILE);
}

/* new(columns, rows): its values are yet to be set. */
static int create(lua_State *L) {
  tile_push(L, (size_t)luaL_checkinteger(L, 1), (size_t)luaL_checkinteger(L, 2));
  return 1;
}

/* set(tile, index, value): if it has room there. */
static int set(lua_State *L) {
  tile *self = tile_at(L, 1);
  const size_t index = (size_t)luaL_checkinteger(L, 2);
  if (index < self->columns * self->rows)
    self->values[index] = luaL_checknumber(L, 3);
  return 0;
}

/* cut(tile, column, row, columns, rows): a copy of that part. */
static int cut(lua_State *L) {
  const tile *whole = tile_at(L, 1);
  const size_t column = (size_t)luaL_checkinteger(L, 2), row = (size_t)luaL_checkinteger(L, 3);
  tile *self = tile_push(L, (size_t)luaL_checkinteger(L, 4), (size_t)luaL_checkinteger(L, 5));
  luaL_argcheck(L, column + self->columns <= whole->columns && row + self->rows <= whole->rows, 2,
                "outside");
  for (size_t j = 0; j < self->rows; j++)
    memcpy(self->values + j * self->columns, whole->values + (row + j) * whole->columns + column,
           self->columns * sizeof *self->values);
  return 1;
}

/* from_list(values, columns, rows) */
static int from_list(lua_State *L) {
  tile *self = tile_push(L, (size_t)luaL_checkinteger(L, 2), (size_t)luaL_checkinteger(L, 3));
  for (size_t k = 0; k < self->columns * self->rows; k++, lua_pop(L, 1)) {
    lua_rawgeti(L, 1, (lua_Integer)k + 1);
    self->values[k] = lua_tonumber(L, -1);
  }
  return 1;
}

static void swap(double *a, double *b) {
  const double kept = *a;
  *a = *b;
  *b = kept;
}

/* turn(tile, from_east, from_north): makes it start in the south-west. */
static int turn(lua_State *L) {
  tile *self = tile_at(L, 1);
  const size_t columns = self->columns, rows = self->rows;
  for (size_t j = 0; lua_toboolean(L, 2) && j < rows; j++)
    for (size_t i = 0; i < columns / 2; i++)
      swap(&self->values[j * columns + i], &self->values[j * columns + columns - 1 - i]);
  for (size_t j = 0; lua_toboolean(L, 3) && j < rows / 2; j++)
    for (size_t i = 0; i < columns; i++)
      swap(&self->values[j * columns + i], &self->values[(rows - 1 - j) * columns + i]);
  return 0;
}

/* convert(tile, scale, offset, fill, mark, other_mark): the marks and NaN become the fill, or NaN.
 */
static int convert(lua_State *L) {
  tile *self = tile_at(L, 1);
  const double scale = luaL_checknumber(L, 2), offset = luaL_checknumber(L, 3);
  const double fill = luaL_optnumber(L, 4, NAN);
  const double marks[2] = {luaL_optnumber(L, 5, NAN), luaL_optnumber(L, 6, NAN)};
  for (double *value = self->values; value < self->values + self->columns * self->rows; value++) {
    const bool is_gap = isnan(*value) || *value == marks[0] || *value == marks[1];
    *value = is_gap ? fill : *value * scale + offset;
  }
  return 0;
}

/* find_gap_mark(tile): a height that no ground on Earth has, if it holds one. */
static int find_gap_mark(lua_State *L) {
  const tile *self = tile_at(L, 1);
  for (size_t k = 0; k < self->columns * self->rows; k++) {
    const double value = self->values[k];
    if (fabs(value) > 9000 && (fabs(value) > 1e30 || value == -9999 || value == -32767 ||
                               value == -32768 || value == -99999)) {
      lua_pushnumber(L, value);
      return 1;
    }
  }
  return 0;
}

int luaopen_swme_tiles(lua_State *L) {
  static const luaL_Reg FUNCTIONS[] = {{"from_list", from_list},
                                       {"new", create},
                                       {"set", set},
                                       {"cut", cut},
                                       {"turn", turn},
                                       {"convert", convert},
                                       {"find_gap_mark", find_gap_mark},
                                       {NULL, NULL}};
  luaL_newlib(L, FUNCTIONS);
  return 1;
}
