/* swme.sampler(grid, is_nearest, locate): a function of x and y over a grid's tiles. It gives NaN
 * in a cell without data, and nothing outside the grid. `locate(column, row)` returns that cell's
 * tile, the tile's first column and row, and its width and height. */
#include "host/host.h"

#include <math.h>

static const double SLACK = 1e-6; /* of a cell, for points on edges */

enum { SELF = 1, LOCATE, TILE };

typedef struct {
  double edge, cell, count;
  lua_Integer first, length; /* of the tile at hand */
} axis;

typedef struct {
  axis x, y;
  bool is_nearest;
} sampler;

typedef struct {
  lua_Integer before; /* a centre; beyond the outer ones, their values hold */
  double share;       /* of the next */
} place;

static bool find_place(const axis *along, double at, place *found) {
  const double cells = (at - along->edge) / along->cell;
  const double centres = fmax(0, fmin(cells - 0.5, along->count - 1));
  *found = (place){(lua_Integer)centres, centres - floor(centres)};
  return cells > -SLACK && cells < along->count + SLACK;
}

static bool is_at_hand(const axis *along, place at) {
  return at.before >= along->first && at.before + (at.share > 0) < along->first + along->length;
}

static void fetch_tile(lua_State *L, sampler *self, place x, place y) {
  lua_pushvalue(L, lua_upvalueindex(LOCATE));
  lua_pushinteger(L, x.before), lua_pushinteger(L, y.before);
  lua_call(L, 2, 5);
  self->x.first = lua_tointeger(L, -4), self->y.first = lua_tointeger(L, -3);
  self->x.length = lua_tointeger(L, -2), self->y.length = lua_tointeger(L, -1);
  lua_copy(L, -5, lua_upvalueindex(TILE));
}

static double cell_at(lua_State *L, const sampler *self, lua_Integer column, lua_Integer row) {
  lua_rawgeti(L, lua_upvalueindex(TILE),
              (row - self->y.first) * self->x.length + column - self->x.first + 1);
  return lua_tonumber(L, -1);
}

/* Either value may be missing. */
static double blend(double a, double b, double share) {
  const double linear = isnan(b) ? a : a + share * (b - a);
  return isnan(a) ? b : linear;
}

static int sample(lua_State *L) {
  sampler *self = lua_touserdata(L, lua_upvalueindex(SELF));
  place x, y;
  if (!find_place(&self->x, luaL_checknumber(L, 1), &x) ||
      !find_place(&self->y, luaL_checknumber(L, 2), &y))
    return 0;
  if (!is_at_hand(&self->x, x) || !is_at_hand(&self->y, y))
    fetch_tile(L, self, x, y);
  /* Rounding must not decide which cell a point on an edge is in. */
  double value =
      cell_at(L, self, x.before + (x.share > 0.5 - SLACK), y.before + (y.share > 0.5 - SLACK));
  if (!self->is_nearest && !isnan(value)) {
    double rows[2];
    for (int up = 0; up < 2; up++) {
      const lua_Integer row = y.before + (up && y.share > 0);
      rows[up] = blend(cell_at(L, self, x.before, row),
                       cell_at(L, self, x.before + (x.share > 0), row), x.share);
    }
    value = blend(rows[0], rows[1], y.share);
  }
  lua_pushnumber(L, value);
  return 1;
}

static axis axis_of(lua_State *L, const char *edge, const char *cell, const char *count) {
  lua_getfield(L, 1, edge), lua_getfield(L, 1, cell), lua_getfield(L, 1, count);
  return (axis){lua_tonumber(L, -3), lua_tonumber(L, -2), lua_tonumber(L, -1), 0, 0};
}

static int create(lua_State *L) {
  const sampler made = {axis_of(L, "west", "cell_x", "columns"),
                        axis_of(L, "south", "cell_y", "rows"), lua_toboolean(L, 2)};
  *(sampler *)lua_newuserdatauv(L, sizeof made, 0) = made;
  lua_pushvalue(L, 3);
  lua_pushnil(L);
  lua_pushcclosure(L, sample, TILE);
  return 1;
}

int luaopen_swme_sampler(lua_State *L) {
  lua_pushcfunction(L, create);
  return 1;
}
