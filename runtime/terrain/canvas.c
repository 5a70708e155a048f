/* swme.canvas: the cells of a flood map, painted from the envelope's nodes and saved as a GeoTIFF.
 */
#include "host/host.h"
#include "terrain/gdal_library.h"

#include <math.h>
#include <stdlib.h>

static const char CANVAS[] = "swme.canvas";
static const float NO_DATA = -9999;

enum { DEPTH, SURFACE, SPEED, ARRIVAL, BANDS };
static const char *const NAMES[BANDS] = {"max_depth", "max_surface", "max_speed", "arrival_time"};

typedef struct {
  int columns, rows;
  double transform[6]; /* GDAL's */
  float cells[];       /* band after band */
} canvas;

typedef struct {
  double x, y, values[BANDS]; /* it stayed dry if its arrival is NaN */
} node;

/* new(columns, rows, west, north, cell_x, cell_y) */
static int create(lua_State *L) {
  const int columns = (int)luaL_checkinteger(L, 1), rows = (int)luaL_checkinteger(L, 2);
  const size_t count = BANDS * (size_t)columns * (size_t)rows;
  canvas *self = lua_newuserdatauv(L, sizeof *self + count * sizeof *self->cells, 0);
  *self = (canvas){columns,
                   rows,
                   {luaL_checknumber(L, 3), luaL_checknumber(L, 5), 0, luaL_checknumber(L, 4), 0,
                    -luaL_checknumber(L, 6)}};
  for (size_t i = 0; i < count; i++)
    self->cells[i] = NO_DATA;
  luaL_setmetatable(L, CANVAS);
  return 1;
}

static float *band_of(canvas *self, int band) {
  return self->cells + (size_t)band * (size_t)self->columns * (size_t)self->rows;
}

/* A cell is wet if its nearest corner was, and takes its values from the wet corners. */
static void paint_cell(canvas *self, size_t cell, const node corners[3], const double shares[3]) {
  int nearest = 0;
  double sums[BANDS] = {0}, wet = 0;
  for (int c = 0; c < 3; c++) {
    nearest = shares[c] > shares[nearest] ? c : nearest;
    if (isnan(corners[c].values[ARRIVAL]))
      continue;
    wet += shares[c];
    for (int band = 0; band < BANDS; band++)
      sums[band] += shares[c] * corners[c].values[band];
  }
  for (int band = 0; band < BANDS && !isnan(corners[nearest].values[ARRIVAL]); band++)
    band_of(self, band)[cell] = (float)(sums[band] / wet);
}

static double cross(const node *a, const node *b, double x, double y) {
  return (a->x - x) * (b->y - y) - (a->y - y) * (b->x - x);
}

/* Places are in cells from the north-west corner. */
static void paint_triangle(canvas *self, node a, node b, node c) {
  const double area = cross(&a, &b, c.x, c.y), slack = 1e-9;
  const double west = fmin(a.x, fmin(b.x, c.x)), east = fmax(a.x, fmax(b.x, c.x));
  const double north = fmin(a.y, fmin(b.y, c.y)), south = fmax(a.y, fmax(b.y, c.y));
  for (int j = (int)fmax(0, north - 0.5); j < self->rows && j <= south; j++)
    for (int i = (int)fmax(0, west - 0.5); i < self->columns && i <= east; i++) {
      const double x = i + 0.5, y = j + 0.5;
      const double shares[] = {cross(&b, &c, x, y) / area, cross(&c, &a, x, y) / area,
                               cross(&a, &b, x, y) / area};
      if (shares[0] > -slack && shares[1] > -slack && shares[2] > -slack)
        paint_cell(self, (size_t)j * (size_t)self->columns + (size_t)i, (node[]){a, b, c}, shares);
    }
}

/* A line of envelope.csv. Only its arrival may be missing. */
static bool parse_node(const char *line, node *found) {
  double numbers[6];
  for (int k = 0; k < 6; k++) {
    char *end;
    numbers[k] = strtod(line, &end);
    if (k < 5 && (end == line || *end != ','))
      return false;
    numbers[k] = end == line ? NAN : numbers[k];
    line = end + 1;
  }
  const double bottom = numbers[2], depth = numbers[3];
  *found = (node){numbers[0], numbers[1], {depth, bottom + depth, numbers[4], numbers[5]}};
  return true;
}

/* read_row(file, count): that many nodes, and their least and greatest x and y; or nothing. */
static int read_row(lua_State *L) {
  FILE *file = ((luaL_Stream *)luaL_checkudata(L, 1, LUA_FILEHANDLE))->f;
  const size_t count = (size_t)luaL_checkinteger(L, 2);
  node *row = lua_newuserdatauv(L, count * sizeof *row, 0);
  double west = INFINITY, east = -INFINITY, south = INFINITY, north = -INFINITY;
  for (size_t i = 0; i < count; i++) {
    char line[256];
    if (!fgets(line, sizeof line, file) || !parse_node(line, &row[i]))
      return 0;
    west = fmin(west, row[i].x), east = fmax(east, row[i].x);
    south = fmin(south, row[i].y), north = fmax(north, row[i].y);
  }
  host_push_list(L, (double[]){west, east, south, north}, 4);
  return 2;
}

static node in_cells(const canvas *self, node given) {
  given.x = (given.x - self->transform[0]) / self->transform[1];
  given.y = (given.y - self->transform[3]) / self->transform[5];
  return given;
}

/* canvas:paint(lower, upper, side): between two rows of nodes, with `side` nodes to an element. */
static int paint(lua_State *L) {
  canvas *self = luaL_checkudata(L, 1, CANVAS);
  const node *lower = lua_touserdata(L, 2), *upper = lua_touserdata(L, 3);
  const size_t count = lua_rawlen(L, 2) / sizeof *lower, side = (size_t)luaL_checkinteger(L, 4);
  for (size_t i = 1; i < count; i++)
    if (i % side != 0) {
      const node first = in_cells(self, lower[i - 1]), last = in_cells(self, upper[i]);
      paint_triangle(self, first, in_cells(self, lower[i]), last);
      paint_triangle(self, first, last, in_cells(self, upper[i - 1]));
    }
  return 0;
}

/* canvas:save(path, wkt): true, or nil and why not. */
static int save(lua_State *L) {
  static const char *const OPTIONS[] = {"COMPRESS=DEFLATE", "TILED=YES", "INTERLEAVE=BAND", NULL};
  canvas *self = luaL_checkudata(L, 1, CANVAS);
  const char *path = luaL_checkstring(L, 2), *wkt = luaL_optstring(L, 3, "");
  gdal.CPLErrorReset();
  void *file = gdal.GDALCreate(gdal.GDALGetDriverByName("GTiff"), path, self->columns, self->rows,
                               BANDS, GDAL_FLOAT32, OPTIONS);
  bool ok = file && gdal.GDALSetGeoTransform(file, self->transform) == 0 &&
            (!*wkt || gdal.GDALSetProjection(file, wkt) == 0);
  for (int index = 0; ok && index < BANDS; index++) {
    void *band = gdal.GDALGetRasterBand(file, index + 1);
    gdal.GDALSetDescription(band, NAMES[index]);
    ok = gdal.GDALSetRasterNoDataValue(band, NO_DATA) == 0 &&
         gdal.GDALRasterIO(band, GDAL_WRITE, 0, 0, self->columns, self->rows, band_of(self, index),
                           self->columns, self->rows, GDAL_FLOAT32, 0, 0) == 0;
  }
  if (file)
    gdal.GDALClose(file);
  if (ok && gdal.CPLGetLastErrorType() < GDAL_FAILURE)
    lua_pushboolean(L, true);
  else
    lua_pushnil(L);
  lua_pushstring(L, gdal.CPLGetLastErrorMsg());
  return 2;
}

int luaopen_swme_canvas(lua_State *L) {
  static const luaL_Reg METHODS[] = {{"paint", paint}, {"save", save}, {NULL, NULL}};
  static const luaL_Reg FUNCTIONS[] = {{"new", create}, {"read_row", read_row}, {NULL, NULL}};
  luaL_newmetatable(L, CANVAS);
  luaL_setfuncs(L, METHODS, 0);
  lua_pushvalue(L, -1);
  lua_setfield(L, -2, "__index");
  luaL_newlib(L, FUNCTIONS);
  return 1;
}
