/* A canvas as a GeoTIFF: tiles of floats, deflated, band after band. */
#include "terrain/canvas.h"
#include "terrain/gdal_library.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

static const char *const NAMES[MAP_BANDS] = {"max_depth", "max_surface", "max_speed",
                                             "arrival_time"};

/* ---- Through GDAL ---- */

static bool write_band(const canvas *map, void *band, int index) {
  gdal.GDALSetDescription(band, NAMES[index]);
  bool ok = gdal.GDALSetRasterNoDataValue(band, MAP_NO_DATA) == 0;
  for (int k = 0; ok && k < map->tile_columns * map->tile_rows; k++)
    ok = map->tiles[k] == &map->empty ||
         gdal.GDALWriteBlock(band, k % map->tile_columns, k / map->tile_columns,
                             map->tiles[k]->at[index]) == 0;
  return ok;
}

static const char *write_with_gdal(const canvas *map, const char *path, const char *wkt) {
  static const char *const OPTIONS[] = {
      "COMPRESS=DEFLATE", "ZLEVEL=1",        "TILED=YES", "BLOCKXSIZE=64",
      "BLOCKYSIZE=64",    "INTERLEAVE=BAND", NULL};
  double transform[6];
  memcpy(transform, map->transform, sizeof transform);
  gdal.CPLErrorReset();
  void *file = gdal.GDALCreate(gdal.GDALGetDriverByName("GTiff"), path, map->columns, map->rows,
                               MAP_BANDS, GDAL_FLOAT32, OPTIONS);
  bool ok = file && gdal.GDALSetGeoTransform(file, transform) == 0 &&
            (!*wkt || gdal.GDALSetProjection(file, wkt) == 0);
  for (int index = 0; ok && index < MAP_BANDS; index++)
    ok = write_band(map, gdal.GDALGetRasterBand(file, index + 1), index);
  if (file)
    gdal.GDALClose(file);
  return ok && gdal.CPLGetLastErrorType() < GDAL_FAILURE ? NULL : gdal.CPLGetLastErrorMsg();
}

/* ---- Through libtiff, whose interface has been stable since 4.0 ---- */

typedef struct {
  uint32_t tag;
  short read_count, write_count;
  int type;
  unsigned short bit;
  unsigned char may_change, passes_count;
  const char *name;
} tiff_field;

/* clang-format off */
#define TIFF_FUNCTIONS(F)                                                                          \
  F(void, TIFFClose, (void *))                                                                     \
  F(int, TIFFFlush, (void *))                                                                      \
  F(int, TIFFMergeFieldInfo, (void *, const tiff_field *, uint32_t))                               \
  F(void *, TIFFOpen, (const char *, const char *))                                                \
  F(void *, TIFFSetErrorHandler, (void *))                                                         \
  F(int, TIFFSetField, (void *, uint32_t, ...))                                                    \
  F(ptrdiff_t, TIFFWriteEncodedTile, (void *, uint32_t, void *, ptrdiff_t))
/* clang-format on */

static struct { TIFF_FUNCTIONS(GDAL_POINTER) } tiff;
static bool has_libtiff;

bool geotiff_load_libtiff(void) {
#define ENTRY(result, name, parameters) {#name, &tiff.name},
  static const library_function FUNCTIONS[] = {TIFF_FUNCTIONS(ENTRY){NULL, NULL}};
  void *library = dlopen("libtiff.so.6", RTLD_LAZY | RTLD_LOCAL);
  library = library ? library : dlopen("libtiff.so.5", RTLD_LAZY | RTLD_LOCAL);
  has_libtiff = library_find(library, FUNCTIONS);
  return has_libtiff;
}

static bool describe_layout(void *file, const canvas *map) {
  enum { WIDTH = 256, LENGTH, BITS, COMPRESSION, PHOTOMETRIC = 262, SAMPLES = 277, PLANES = 284 };
  enum { TILE_WIDTH = 322, TILE_LENGTH, EXTRA_SAMPLES = 338, FORMAT, ZIP_QUALITY = 65557 };
  enum { BLACK_IS_ZERO = 1, SEPARATE = 2, FLOATS = 3, DEFLATE = 8 };
  const int tags[][2] = {
      {WIDTH, map->columns},  {LENGTH, map->rows},     {BITS, 32},
      {FORMAT, FLOATS},       {SAMPLES, MAP_BANDS},    {PLANES, SEPARATE},
      {TILE_WIDTH, MAP_TILE}, {TILE_LENGTH, MAP_TILE}, {PHOTOMETRIC, BLACK_IS_ZERO},
      {COMPRESSION, DEFLATE}, {ZIP_QUALITY, 1},
  };
  bool ok = true;
  for (size_t k = 0; ok && k < sizeof tags / sizeof *tags; k++)
    ok = tiff.TIFFSetField(file, (uint32_t)tags[k][0], tags[k][1]);
  return ok && tiff.TIFFSetField(file, EXTRA_SAMPLES, MAP_BANDS - 1, (uint16_t[MAP_BANDS]){0});
}

/* GeoTIFF's two tags for the place, and GDAL's two for the bands. */
static bool describe_map(void *file, const canvas *map) {
  enum { PIXEL_SCALE = 33550, TIE_POINT = 33922, METADATA = 42112, NO_DATA };
  enum { ANY_COUNT = -1, TEXT = 2, DOUBLES = 12, CUSTOM = 65 };
  static const tiff_field FIELDS[] = {
      {PIXEL_SCALE, ANY_COUNT, ANY_COUNT, DOUBLES, CUSTOM, 1, 1, "ModelPixelScale"},
      {TIE_POINT, ANY_COUNT, ANY_COUNT, DOUBLES, CUSTOM, 1, 1, "ModelTiepoint"},
      {METADATA, ANY_COUNT, ANY_COUNT, TEXT, CUSTOM, 1, 0, "GDALMetadata"},
      {NO_DATA, ANY_COUNT, ANY_COUNT, TEXT, CUSTOM, 1, 0, "GDALNoDataValue"},
  };
  char names[512] = "<GDALMetadata>", no_data[16];
  for (int band = 0; band < MAP_BANDS; band++)
    (void)snprintf(strchr(names, 0), sizeof names - strlen(names),
                   "<Item name=\"DESCRIPTION\" sample=\"%d\" role=\"description\">%s</Item>%s",
                   band, NAMES[band], band == MAP_BANDS - 1 ? "</GDALMetadata>" : "");
  (void)snprintf(no_data, sizeof no_data, "%d", MAP_NO_DATA);
  const double *t = map->transform;
  return tiff.TIFFMergeFieldInfo(file, FIELDS, sizeof FIELDS / sizeof *FIELDS) == 0 &&
         tiff.TIFFSetField(file, PIXEL_SCALE, 3, (double[]){t[1], -t[5], 0}) &&
         tiff.TIFFSetField(file, TIE_POINT, 6, (double[]){0, 0, 0, t[0], t[3], 0}) &&
         tiff.TIFFSetField(file, METADATA, names) && tiff.TIFFSetField(file, NO_DATA, no_data);
}

static const char *write_with_libtiff(const canvas *map, const char *path) {
  void *handler = tiff.TIFFSetErrorHandler(NULL);
  errno = 0;
  void *file = tiff.TIFFOpen(path, "w");
  bool ok = file && describe_layout(file, map) && describe_map(file, map);
  const int tiles = map->tile_columns * map->tile_rows;
  for (int k = 0; ok && k < MAP_BANDS * tiles; k++)
    ok = tiff.TIFFWriteEncodedTile(file, (uint32_t)k, map->tiles[k % tiles]->at[k / tiles],
                                   sizeof map->empty.at[0]) >= 0;
  ok = ok && tiff.TIFFFlush(file);
  const char *problem = ok ? NULL : errno ? strerror(errno) : "libtiff refuses it";
  if (file)
    tiff.TIFFClose(file);
  tiff.TIFFSetErrorHandler(handler);
  return problem;
}

const char *geotiff_write(const canvas *map, const char *path, const char *wkt) {
  return has_libtiff && !*wkt ? write_with_libtiff(map, path) : write_with_gdal(map, path, wkt);
}
