/* swme.gdal: rasters and coordinate systems as GDAL reads them. What fails returns nil and why. */
#include "host/host.h"
#include "terrain/gdal_library.h"
#include "terrain/tiles.h"

#include <math.h>
#include <string.h>

static const char DATASET[] = "swme.dataset";

typedef struct {
  void *handle;
} dataset;

static int refuse(lua_State *L) {
  lua_pushnil(L);
  lua_pushstring(L, gdal.CPLGetLastErrorMsg());
  return 2;
}

/* load(): nothing, or why GDAL does not load. */
static int load(lua_State *L) {
  lua_pushstring(L, gdal_load());
  return 1;
}

static int close_dataset(lua_State *L) {
  dataset *self = luaL_checkudata(L, 1, DATASET);
  if (self->handle)
    gdal.GDALClose(self->handle);
  *self = (dataset){0};
  return 0;
}

/* open(driver, name) */
static int open_dataset(lua_State *L) {
  const char *drivers[] = {luaL_checkstring(L, 1), NULL}, *name = luaL_checkstring(L, 2);
  dataset *self = memset(lua_newuserdatauv(L, sizeof *self, 0), 0, sizeof *self);
  luaL_setmetatable(L, DATASET);
  gdal.CPLErrorReset();
  self->handle = gdal.GDALOpenEx(name, GDAL_OPEN_RASTER | GDAL_OPEN_VERBOSE, drivers, NULL, NULL);
  return self->handle ? 1 : refuse(L);
}

static void *handle_of(lua_State *L) {
  void *handle = ((dataset *)luaL_checkudata(L, 1, DATASET))->handle;
  luaL_argcheck(L, handle, 1, "closed");
  return handle;
}

static void *band_of(lua_State *L) {
  void *band = gdal.GDALGetRasterBand(handle_of(L), (int)luaL_checkinteger(L, 2));
  luaL_argcheck(L, band, 2, "no such band");
  return band;
}

static void set_lines(lua_State *L, const char *key, gdal_list lines) {
  lua_newtable(L);
  for (int i = 0; lines && lines[i]; i++) {
    lua_pushstring(L, lines[i]);
    lua_rawseti(L, -2, i + 1);
  }
  lua_setfield(L, -2, key);
}

/* dataset:describe() */
static int describe(lua_State *L) {
  void *handle = handle_of(L);
  double transform[6];
  lua_newtable(L);
  host_set_integer(L, "columns", gdal.GDALGetRasterXSize(handle));
  host_set_integer(L, "rows", gdal.GDALGetRasterYSize(handle));
  host_set_integer(L, "bands", gdal.GDALGetRasterCount(handle));
  const char *crs = gdal.GDALGetProjectionRef(handle);
  if (crs && *crs)
    host_set_string(L, "crs", crs);
  if (gdal.GDALGetGeoTransform(handle, transform) == 0) {
    host_push_list(L, transform, 6);
    lua_setfield(L, -2, "transform");
  }
  set_lines(L, "metadata", gdal.GDALGetMetadata(handle, NULL));
  set_lines(L, "subdatasets", gdal.GDALGetMetadata(handle, "SUBDATASETS"));
  host_set_boolean(L, "names_overviews",
                   gdal.GDALGetMetadataItem(handle, "OVERVIEW_FILE", "OVERVIEWS") != NULL);
  return 1;
}

/* dataset:describe_band(band). Looking for its mask opens any overviews that the file names. */
static int describe_band(lua_State *L) {
  void *band = band_of(L);
  int has_no_data = 0;
  const double no_data = gdal.GDALGetRasterNoDataValue(band, &has_no_data);
  lua_newtable(L);
  if (has_no_data)
    host_set_number(L, "no_data", no_data);
  host_set_number(L, "scale", gdal.GDALGetRasterScale(band, NULL));
  host_set_number(L, "offset", gdal.GDALGetRasterOffset(band, NULL));
  host_set_string(L, "unit", gdal.GDALGetRasterUnitType(band));
  host_set_boolean(L, "is_single", gdal.GDALGetRasterDataType(band) == GDAL_FLOAT32);
  host_set_boolean(L, "has_mask", gdal.GDALGetMaskFlags(band) & GDAL_MASK_OF_DATASET);
  return 1;
}

/* dataset:read(band, column, row, columns, rows, masked): a tile, in the file's order, with NaN
 * where the mask hides a cell. */
static int read_window(lua_State *L) {
  void *band = band_of(L);
  const int column = (int)luaL_checkinteger(L, 3), row = (int)luaL_checkinteger(L, 4);
  const int columns = (int)luaL_checkinteger(L, 5), rows = (int)luaL_checkinteger(L, 6);
  void *layers[] = {band, lua_toboolean(L, 7) ? gdal.GDALGetMaskBand(band) : NULL};
  double *values[2] = {0};
  gdal.CPLErrorReset();
  for (int i = layers[1] ? 1 : 0; i >= 0; i--) {
    values[i] = tile_push(L, (size_t)columns, (size_t)rows)->values;
    if (gdal.GDALRasterIO(layers[i], GDAL_READ, column, row, columns, rows, values[i], columns,
                          rows, GDAL_FLOAT64, 0, 0) != 0)
      return refuse(L);
  }
  for (size_t i = 0; values[1] && i < (size_t)columns * (size_t)rows; i++)
    values[0][i] = values[1][i] == 0 ? NAN : values[0][i];
  return 1;
}

/* coordinate_system(EPSG code, or the lines of a .prj file): { wkt, name, in_degrees, metres }. */
static int coordinate_system(lua_State *L) {
  enum { MOST_LINES = 64 };
  const char *lines[MOST_LINES + 1] = {0};
  for (int i = 0; i < MOST_LINES; i++)
    lines[i] = i < lua_gettop(L) ? lua_tostring(L, i + 1) : NULL;
  int is_code;
  const int code = (int)lua_tointegerx(L, 1, &is_code);
  void *system = gdal.OSRNewSpatialReference(NULL);
  char *wkt = NULL;
  gdal.CPLErrorReset();
  const bool is_known = (is_code ? gdal.OSRImportFromEPSG(system, code)
                                 : gdal.OSRImportFromESRI(system, lines)) == 0 &&
                        gdal.OSRExportToWkt(system, &wkt) == 0 && *wkt;
  if (is_known) {
    lua_newtable(L);
    host_set_string(L, "wkt", wkt);
    host_set_string(L, "name", gdal.OSRGetName(system));
    host_set_boolean(L, "in_degrees", gdal.OSRIsGeographic(system));
    host_set_number(L, "metres", gdal.OSRGetLinearUnits(system, NULL));
  }
  gdal.VSIFree(wkt);
  gdal.OSRDestroySpatialReference(system);
  return is_known ? 1 : refuse(L);
}

int luaopen_swme_gdal(lua_State *L) {
  static const luaL_Reg METHODS[] = {{"describe", describe},
                                     {"describe_band", describe_band},
                                     {"read", read_window},
                                     {"close", close_dataset},
                                     {NULL, NULL}};
  static const luaL_Reg FUNCTIONS[] = {{"load", load},
                                       {"open", open_dataset},
                                       {"coordinate_system", coordinate_system},
                                       {NULL, NULL}};
  host_define_class(L, DATASET, METHODS, close_dataset);
  luaL_newlib(L, FUNCTIONS);
  return 1;
}
