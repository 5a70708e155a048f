#include "terrain/gdal_library.h"

#include <dlfcn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { OLDEST_VERSION = 26, NEWEST_VERSION = 60 }; /* of the shared library; 26 is GDAL 3.0 */

struct gdal_functions gdal;

static void *open_library(void) {
  const char *chosen = getenv("SWME_GDAL");
  if (chosen && *chosen)
    return dlopen(chosen, RTLD_LAZY | RTLD_LOCAL);
  for (int version = NEWEST_VERSION; version >= OLDEST_VERSION; version--) {
    char name[32];
    (void)snprintf(name, sizeof name, "libgdal.so.%d", version);
    void *library = dlopen(name, RTLD_LAZY | RTLD_LOCAL);
    if (library)
      return library;
  }
  return dlopen("libgdal.so", RTLD_LAZY | RTLD_LOCAL);
}

/* All of them would take longer than a small run. False if one is a plug-in. */
static bool register_own_drivers(void *library) {
  static const char *const NAMES[] = {"GDALRegister_GTiff", "GDALRegister_AAIGrid",
                                      "GDALRegister_netCDF"};
  for (size_t i = 0; i < sizeof NAMES / sizeof *NAMES; i++) {
    void *found = dlsym(library, NAMES[i]);
    void (*register_driver)(void);
    if (!found)
      return false;
    memcpy(&register_driver, &found, sizeof found);
    register_driver();
  }
  return true;
}

/* A file can name others for GDAL to open, with any driver and at any address. So only three
 * drivers stay, and GDAL looks neither beside a file nor on the network. */
static void confine(void *library) {
  static const char *const SETTINGS[][2] = {
      {"GDAL_PAM_ENABLED", "NO"},
      {"GDAL_DISABLE_READDIR_ON_OPEN", "EMPTY_DIR"},
      {"CPL_VSIL_CURL_ALLOWED_FILENAME", "none"},
      {"GDAL_CACHEMAX", "128"},                          /* megabytes */
      {"AAIGRID_DATATYPE", "Float64"},                   /* not a guess from the first rows */
      {"GDAL_NETCDF_IGNORE_XY_AXIS_NAME_CHECKS", "YES"}, /* plain x and y, as xarray writes them */
  };
  gdal.CPLSetErrorHandler(gdal.CPLQuietErrorHandler);
  for (size_t i = 0; i < sizeof SETTINGS / sizeof *SETTINGS; i++)
    gdal.CPLSetConfigOption(SETTINGS[i][0], SETTINGS[i][1]);
  if (!register_own_drivers(library))
    gdal.GDALAllRegister();
  for (int i = gdal.GDALGetDriverCount() - 1; i >= 0; i--) {
    static void *removed[1024]; /* GDAL leaves them to us, and they last as long as the process */
    void *driver = gdal.GDALGetDriver(i);
    const char *name = gdal.GDALGetDriverShortName(driver);
    if (strcmp(name, "GTiff") != 0 && strcmp(name, "AAIGrid") != 0 && strcmp(name, "netCDF") != 0)
      gdal.GDALDeregisterDriver(((void *volatile *)removed)[i % 1024] = driver);
  }
}

bool library_find(void *library, const library_function *functions) {
  void *found = library;
  for (; found && functions->name; functions++) {
    found = dlsym(library, functions->name);
    memcpy(functions->pointer, &found, sizeof found);
  }
  return found != NULL;
}

const char *gdal_load(void) {
#define ENTRY(result, name, parameters) {#name, &gdal.name},
  static const library_function FUNCTIONS[] = {GDAL_FUNCTIONS(ENTRY){NULL, NULL}};
  static bool is_loaded;
  if (is_loaded)
    return NULL;
  void *library = open_library();
  if (!library_find(library, FUNCTIONS))
    return dlerror();
  confine(library);
  is_loaded = true;
  return NULL;
}
