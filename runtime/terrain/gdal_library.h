/* GDAL's C interface, opened when a case first needs it. That interface has been stable since
 * GDAL 3.0, so it is declared here, and swme builds without GDAL. */
#ifndef SWME_TERRAIN_GDAL_LIBRARY_H
#define SWME_TERRAIN_GDAL_LIBRARY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { GDAL_FLOAT32 = 6, GDAL_FLOAT64 = 7 };
enum { GDAL_READ = 0 };
enum { GDAL_OPEN_RASTER = 0x02, GDAL_OPEN_VERBOSE = 0x40 };
enum { GDAL_MASK_OF_DATASET = 0x02, GDAL_FAILURE = 3 };

typedef const char *const *gdal_list;

/* clang-format off */
#define GDAL_FUNCTIONS(F)                                                                          \
  F(void, CPLErrorReset, (void))                                                                   \
  F(const char *, CPLGetLastErrorMsg, (void))                                                      \
  F(int, CPLGetLastErrorType, (void))                                                              \
  F(void, CPLQuietErrorHandler, (int, int, const char *))                                          \
  F(void, CPLSetConfigOption, (const char *, const char *))                                        \
  F(void *, CPLSetErrorHandler, (void (*)(int, int, const char *)))                                \
  F(void, GDALAllRegister, (void))                                                                 \
  F(void, GDALClose, (void *))                                                                     \
  F(void *, GDALCreate, (void *, const char *, int, int, int, int, gdal_list))                     \
  F(void, GDALDeregisterDriver, (void *))                                                          \
  F(void *, GDALGetDriver, (int))                                                                  \
  F(void *, GDALGetDriverByName, (const char *))                                                   \
  F(int, GDALGetDriverCount, (void))                                                               \
  F(const char *, GDALGetDriverShortName, (void *))                                                \
  F(int, GDALGetGeoTransform, (void *, double *))                                                  \
  F(void *, GDALGetMaskBand, (void *))                                                             \
  F(int, GDALGetMaskFlags, (void *))                                                               \
  F(gdal_list, GDALGetMetadata, (void *, const char *))                                            \
  F(const char *, GDALGetMetadataItem, (void *, const char *, const char *))                       \
  F(const char *, GDALGetProjectionRef, (void *))                                                  \
  F(void *, GDALGetRasterBand, (void *, int))                                                      \
  F(int, GDALGetRasterCount, (void *))                                                             \
  F(int, GDALGetRasterDataType, (void *))                                                          \
  F(double, GDALGetRasterNoDataValue, (void *, int *))                                             \
  F(double, GDALGetRasterOffset, (void *, int *))                                                  \
  F(double, GDALGetRasterScale, (void *, int *))                                                   \
  F(const char *, GDALGetRasterUnitType, (void *))                                                 \
  F(int, GDALGetRasterXSize, (void *))                                                             \
  F(int, GDALGetRasterYSize, (void *))                                                             \
  F(void *, GDALOpenEx, (const char *, unsigned, gdal_list, gdal_list, gdal_list))                 \
  F(int, GDALRasterIO, (void *, int, int, int, int, int, void *, int, int, int, int, int))         \
  F(void, GDALSetDescription, (void *, const char *))                                              \
  F(int, GDALSetGeoTransform, (void *, double *))                                                  \
  F(int, GDALSetProjection, (void *, const char *))                                                \
  F(int, GDALSetRasterNoDataValue, (void *, double))                                               \
  F(int, GDALWriteBlock, (void *, int, int, void *))                                               \
  F(void, OSRDestroySpatialReference, (void *))                                                    \
  F(int, OSRExportToWkt, (void *, char **))                                                        \
  F(double, OSRGetLinearUnits, (void *, char **))                                                  \
  F(const char *, OSRGetName, (void *))                                                            \
  F(int, OSRImportFromEPSG, (void *, int))                                                         \
  F(int, OSRImportFromESRI, (void *, gdal_list))                                                   \
  F(int, OSRIsGeographic, (void *))                                                                \
  F(void *, OSRNewSpatialReference, (const char *))                                                \
  F(void, VSIFree, (void *))
/* clang-format on */

/* NOLINTNEXTLINE(bugprone-macro-parentheses) */
#define GDAL_POINTER(result, name, parameters) result(*name) parameters;
extern struct gdal_functions { GDAL_FUNCTIONS(GDAL_POINTER) } gdal;

typedef struct {
  const char *name;
  void *pointer;
} library_function;

/* Sets the pointers, up to one without a name. False if the library or a function is missing. */
bool library_find(void *library, const library_function *functions);

/* NULL once `gdal` is filled, and otherwise what is wrong. */
const char *gdal_load(void);

#endif
