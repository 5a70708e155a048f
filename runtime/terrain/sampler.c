/* swme.sampler(grid, is_nearest, locate, refuse): three functions over a grid's tiles.
 *
 *   sample(x, y)                     NaN in a cell without data
 *   mean(west, east, south, north)   NaN if most of that has none
 *   hold(is_nearest)                 says anew whether a cell's value holds all over it
 *
 * `locate(column, row)` returns that cell's tile, and the tile's first column and row. `refuse(x,
 * y)` raises for a point outside the grid. */
#include "terrain/tiles.h"

#include <math.h>

static const double SLACK = 1e-6; /* of a cell, for points on edges */

enum { SELF = 1, LOCATE, REFUSE, UPVALUES = REFUSE };

typedef struct {
  double edge, cell, count;
  lua_Integer first, length; /* of the tile at hand */
} axis;

typedef struct {
  axis x, y;
  bool is_nearest;
  const double *values; /* of that tile, which is the sampler's user value */
} sampler;

typedef struct {
  lua_Integer before; /* a centre; beyond the outer ones, their values hold */
  double share;       /* of the next */
} place;

static bool find_place(const axis *along, double at, place *found) {
  const double cells = (at - along->edge) / along->cell, last = along->count - 1;
  const double centres = !(cells > 0.5) ? 0 : cells - 0.5 < last ? cells - 0.5 : last;
  found->before = (lua_Integer)centres;
  found->share = centres - (double)found->before;
  return cells > -SLACK && cells < along->count + SLACK;
}

static bool is_at_hand(const axis *along, place at) {
  return at.before >= along->first && at.before + (at.share > 0) < along->first + along->length;
}

static void fetch_tile(lua_State *L, sampler *self, place x, place y) {
  lua_pushvalue(L, lua_upvalueindex(LOCATE));
  lua_pushinteger(L, x.before), lua_pushinteger(L, y.before);
  lua_call(L, 2, 3);
  const tile *found = tile_at(L, -3);
  self->values = found->values;
  self->x.first = lua_tointeger(L, -2), self->x.length = (lua_Integer)found->columns;
  self->y.first = lua_tointeger(L, -1), self->y.length = (lua_Integer)found->rows;
  lua_pop(L, 2);
  lua_setiuservalue(L, lua_upvalueindex(SELF), 1);
}

/* Either value may be missing. */
static double blend(double a, double b, double share) {
  const double linear = isnan(b) ? a : a + share * (b - a);
  return isnan(a) ? b : linear;
}

static double value_at(lua_State *L, sampler *self, double at_x, double at_y) {
  place x = {0}, y = {0};
  if (!find_place(&self->x, at_x, &x) || !find_place(&self->y, at_y, &y)) {
    lua_pushvalue(L, lua_upvalueindex(REFUSE));
    lua_pushnumber(L, at_x), lua_pushnumber(L, at_y);
    lua_call(L, 2, 0);
  }
  if (!is_at_hand(&self->x, x) || !is_at_hand(&self->y, y))
    fetch_tile(L, self, x, y);
  const lua_Integer width = self->x.length;
  const double *low = self->values + (y.before - self->y.first) * width + x.before - self->x.first;
  /* Rounding must not decide which cell a point on an edge is in. */
  const double nearest = low[(x.share > 0.5 - SLACK) + (y.share > 0.5 - SLACK) * width];
  if (self->is_nearest || isnan(nearest))
    return nearest;
  const double *high = low + (y.share > 0) * width;
  return blend(blend(low[0], low[x.share > 0], x.share), blend(high[0], high[x.share > 0], x.share),
               y.share);
}

static int sample(lua_State *L) {
  sampler *self = lua_touserdata(L, lua_upvalueindex(SELF));
  lua_pushnumber(L, value_at(L, self, luaL_checknumber(L, 1), luaL_checknumber(L, 2)));
  return 1;
}

/* A sample for each of the grid's cells, and two at least. */
static int parts_along(const axis *along, double length) {
  return (int)fmax(2, fmin(ceil(length / along->cell - SLACK), along->count));
}

static int mean(lua_State *L) {
  sampler *self = lua_touserdata(L, lua_upvalueindex(SELF));
  const double west = luaL_checknumber(L, 1), width = luaL_checknumber(L, 2) - west;
  const double south = luaL_checknumber(L, 3), height = luaL_checknumber(L, 4) - south;
  const int columns = parts_along(&self->x, width), rows = parts_along(&self->y, height);
  const double step_x = width / columns, step_y = height / rows;
  double first = NAN, departures = 0, taken = 0;
  for (int j = 0; j < rows; j++) {
    for (int i = 0; i < columns; i++) {
      const double value = value_at(L, self, west + (i + 0.5) * step_x, south + (j + 0.5) * step_y);
      first = taken == 0 ? value : first;
      departures += isnan(value) ? 0 : value - first;
      taken += !isnan(value);
    }
  }
  lua_pushnumber(L, 2 * taken >= (double)columns * rows ? first + departures / taken : NAN);
  return 1;
}

static int hold(lua_State *L) {
  ((sampler *)lua_touserdata(L, lua_upvalueindex(SELF)))->is_nearest = lua_toboolean(L, 1);
  return 0;
}

static axis axis_of(lua_State *L, const char *edge, const char *cell, const char *count) {
  lua_getfield(L, 1, edge), lua_getfield(L, 1, cell), lua_getfield(L, 1, count);
  const axis along = {lua_tonumber(L, -3), lua_tonumber(L, -2), lua_tonumber(L, -1), 0, 0};
  lua_pop(L, 3);
  return along;
}

static int create(lua_State *L) {
  static const luaL_Reg FUNCTIONS[] = {
      {"sample", sample}, {"mean", mean}, {"hold", hold}, {NULL, NULL}};
  const sampler made = {axis_of(L, "west", "cell_x", "columns"),
                        axis_of(L, "south", "cell_y", "rows"), lua_toboolean(L, 2), NULL};
  lua_newtable(L);
  *(sampler *)lua_newuserdatauv(L, sizeof made, 1) = made;
  lua_pushvalue(L, 3);
  lua_pushvalue(L, 4);
  luaL_setfuncs(L, FUNCTIONS, UPVALUES);
  return 1;
}

int luaopen_swme_sampler(lua_State *L) {
  lua_pushcfunction(L, create);
  return 1;
}
