/* swme.canvas: the cells of a flood map, painted from the envelope's nodes and saved as a GeoTIFF.
 */
#include "terrain/canvas.h"

#include "host/host.h"
#include "swme.h"
#include "terrain/envelope_rows.h"

#include <math.h>

static const char CANVAS[] = "swme.canvas";

static const double FILM = 0.1; /* of the deepest water around it */
static const double STEEP = 2;  /* depths: water that falls by more between two nodes is a sheet */

/* The four nodes around some cells, from the south-west. Their places are in cells, from the map's
 * north-west corner. */
typedef struct {
  envelope_node corners[4];
  bool has_level[4]; /* it was wet, and no film */
  bool is_sheet;
} quad;

/* new(columns, rows, west, north, cell_x, cell_y) */
static int create(lua_State *L) {
  const int columns = (int)luaL_checkinteger(L, 1), rows = (int)luaL_checkinteger(L, 2);
  const int across = (columns - 1) / MAP_TILE + 1, down = (rows - 1) / MAP_TILE + 1;
  const size_t count = (size_t)across * (size_t)down;
  canvas *self = lua_newuserdatauv(L, sizeof *self + count * sizeof(map_tile *), 1);
  *self = (canvas){.columns = columns,
                   .rows = rows,
                   .tile_columns = across,
                   .tile_rows = down,
                   .transform = {luaL_checknumber(L, 3), luaL_checknumber(L, 5), 0,
                                 luaL_checknumber(L, 4), 0, -luaL_checknumber(L, 6)}};
  for (int k = 0; k < MAP_BANDS * MAP_TILE; k++)
    for (int i = 0; i < MAP_TILE; i++)
      self->empty.at[k / MAP_TILE][k % MAP_TILE][i] = MAP_NO_DATA;
  for (size_t k = 0; k < count; k++)
    self->tiles[k] = &self->empty;
  lua_newtable(L); /* keeps the tiles alive */
  lua_setiuservalue(L, -2, 1);
  luaL_setmetatable(L, CANVAS);
  return 1;
}

/* The canvas is at index 1 of the stack. */
static void set_cell(lua_State *L, canvas *self, int column, int row, const double *values) {
  const int index = row / MAP_TILE * self->tile_columns + column / MAP_TILE;
  if (self->tiles[index] == &self->empty) {
    lua_getiuservalue(L, 1, 1);
    self->tiles[index] = lua_newuserdatauv(L, sizeof(map_tile), 0);
    *self->tiles[index] = self->empty;
    lua_rawseti(L, -2, index);
    lua_pop(L, 1);
  }
  for (int band = 0; band < MAP_BANDS; band++)
    self->tiles[index]->at[band][row % MAP_TILE][column % MAP_TILE] = (float)values[band];
}

static double level_of(const envelope_node *node) {
  return node->bottom + node->depth;
}

static void judge_water(quad *q) {
  double deepest = 0, highest = -INFINITY, lowest = INFINITY;
  for (int c = 0; c < 4; c++)
    deepest = isnan(q->corners[c].arrival) ? deepest : fmax(deepest, q->corners[c].depth);
  for (int c = 0; c < 4; c++) {
    const envelope_node *node = &q->corners[c];
    q->has_level[c] = !isnan(node->arrival) && node->depth >= FILM * deepest;
    highest = q->has_level[c] ? fmax(highest, level_of(node)) : highest;
    lowest = fmin(lowest, level_of(node));
  }
  q->is_sheet = highest - lowest > STEEP * deepest;
}

/* From the function at index 5 of the stack; without one, from the corners. */
static double ground_at(lua_State *L, const canvas *self, const quad *q, const double shares[4],
                        const double place[2]) {
  if (lua_isfunction(L, 5)) {
    lua_pushvalue(L, 5);
    lua_pushnumber(L, self->transform[0] + place[0] * self->transform[1]);
    lua_pushnumber(L, self->transform[3] + place[1] * self->transform[5]);
    lua_call(L, 2, 1);
    const double ground = lua_tonumber(L, -1);
    lua_pop(L, 1);
    return isnan(ground) ? SWME_SOLID_BED : ground;
  }
  double sum = 0, land = 0;
  for (int c = 0; c < 4; c++) {
    const double share = q->corners[c].bottom == SWME_SOLID_BED ? 0 : shares[c];
    sum += share * q->corners[c].bottom, land += share;
  }
  return land < 0.5 ? SWME_SOLID_BED : sum / land;
}

/* The level goes on from the corners that have one, until it meets the ground. It stops short of a
 * corner that it would have filled, as behind a dyke. A sheet or a film follows the ground. */
static void paint_cell(lua_State *L, canvas *self, const quad *q, const double shares[4],
                       const double place[2]) {
  int near = 0;
  double values[MAP_BANDS] = {0}, weight = 0;
  for (int c = 0; c < 4; c++) {
    const envelope_node *node = &q->corners[c];
    near = shares[c] > shares[near] ? c : near;
    if (!q->has_level[c])
      continue;
    const double share = shares[c] + 1e-12; /* a level reaches the far side too */
    values[MAP_DEPTH] += share * node->depth, values[MAP_SURFACE] += share * level_of(node);
    values[MAP_SPEED] += share * node->speed, values[MAP_ARRIVAL] += share * node->arrival;
    weight += share;
  }
  for (int band = 0; band < MAP_BANDS; band++)
    values[band] /= weight;
  const envelope_node *nearest = &q->corners[near];
  const double ground = ground_at(L, self, q, shares, place);
  const bool is_reached =
      q->has_level[near] || level_of(nearest) + nearest->depth >= values[MAP_SURFACE];
  if (!q->is_sheet && is_reached && values[MAP_SURFACE] > ground) {
    values[MAP_DEPTH] = values[MAP_SURFACE] - ground;
  } else if (ground == SWME_SOLID_BED || isnan(nearest->arrival) ||
             (q->has_level[near] && !q->is_sheet)) {
    return;
  } else if (!q->has_level[near]) {
    values[MAP_DEPTH] = nearest->depth, values[MAP_SPEED] = nearest->speed;
    values[MAP_ARRIVAL] = nearest->arrival;
  }
  values[MAP_SURFACE] = ground + values[MAP_DEPTH];
  set_cell(L, self, (int)place[0], (int)place[1], values);
}

static double cross(const envelope_node *a, const envelope_node *b, const double place[2]) {
  return (a->x - place[0]) * (b->y - place[1]) - (a->y - place[1]) * (b->x - place[0]);
}

/* Where a place lies in a quad, along its two directions from 0 to 1; false if it is outside. Each
 * half of the quad is a triangle, so that quads leave no gaps. */
static bool locate(const quad *q, const double place[2], double at[2]) {
  const envelope_node *first = &q->corners[0], *last = &q->corners[3];
  for (int half = 0; half < 2; half++) {
    const envelope_node *middle = &q->corners[1 + half];
    const double of_first = cross(middle, last, place), of_middle = cross(last, first, place);
    const double of_last = cross(first, middle, place), slack = 1e-9;
    const double inverse_area = 1 / (of_first + of_middle + of_last);
    at[half] = (of_middle + of_last) * inverse_area, at[!half] = of_last * inverse_area;
    if (at[half] < 1 + slack && at[!half] > -slack && of_middle * inverse_area > -slack)
      return true;
  }
  return false;
}

static void paint_quad(lua_State *L, canvas *self, quad *q) {
  double west = INFINITY, east = -INFINITY, north = INFINITY, south = -INFINITY;
  for (envelope_node *node = q->corners; node < q->corners + 4; node++) {
    node->x = (node->x - self->transform[0]) / self->transform[1];
    node->y = (node->y - self->transform[3]) / self->transform[5];
    west = fmin(west, node->x), east = fmax(east, node->x);
    north = fmin(north, node->y), south = fmax(south, node->y);
  }
  judge_water(q);
  const int first_column = (int)fmax(0, west - 0.5), first_row = (int)fmax(0, north - 0.5);
  for (int j = first_row; j < self->rows && j <= south; j++) {
    for (int i = first_column; i < self->columns && i <= east; i++) {
      const double place[2] = {i + 0.5, j + 0.5};
      double at[2];
      if (!locate(q, place, at))
        continue;
      const double x = at[0] < 0 ? 0 : at[0] > 1 ? 1 : at[0];
      const double y = at[1] < 0 ? 0 : at[1] > 1 ? 1 : at[1];
      paint_cell(L, self, q, (double[]){(1 - x) * (1 - y), x * (1 - y), (1 - x) * y, x * y}, place);
    }
  }
}

/* canvas:paint(lower, upper, side, ground): between two rows of nodes. Every `side`th node starts
 * an element, or none if that is 0. */
static int paint(lua_State *L) {
  canvas *self = luaL_checkudata(L, 1, CANVAS);
  envelope_row *rows[2] = {envelope_row_at(L, 2), envelope_row_at(L, 3)};
  const size_t side = (size_t)luaL_checkinteger(L, 4);
  for (size_t i = 1; i < envelope_row_length(rows[0]); i++) {
    bool has_water = false;
    for (size_t c = 0; c < 4; c++)
      has_water |= envelope_row_was_wet(rows[c / 2], i - 1 + c % 2);
    if (!has_water || (side > 0 && i % side == 0))
      continue;
    quad q;
    for (size_t c = 0; c < 4; c++)
      q.corners[c] = envelope_row_node(L, rows[c / 2], i - 1 + c % 2);
    paint_quad(L, self, &q);
  }
  return 0;
}

/* canvas:save(path, wkt): true, or nil and why not. */
static int save(lua_State *L) {
  const char *problem = geotiff_write(luaL_checkudata(L, 1, CANVAS), luaL_checkstring(L, 2),
                                      luaL_optstring(L, 3, ""));
  if (problem)
    lua_pushnil(L);
  else
    lua_pushboolean(L, true);
  lua_pushstring(L, problem);
  return 2;
}

/* load_libtiff(): whether it did. */
static int load_libtiff(lua_State *L) {
  lua_pushboolean(L, geotiff_load_libtiff());
  return 1;
}

int luaopen_swme_canvas(lua_State *L) {
  static const luaL_Reg METHODS[] = {{"paint", paint}, {"save", save}, {NULL, NULL}};
  static const luaL_Reg FUNCTIONS[] = {
      {"new", create}, {"load_libtiff", load_libtiff}, {NULL, NULL}};
  luaL_newmetatable(L, CANVAS);
  luaL_setfuncs(L, METHODS, 0);
  lua_pushvalue(L, -1);
  lua_setfield(L, -2, "__index");
  luaL_newlib(L, FUNCTIONS);
  return 1;
}
