#include "files/netcdf_library.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

enum { MISSING = -9999 }; /* far below NetCDF's own codes */

struct netcdf_functions netcdf;

static int load_status = MISSING;
static char why_missing[512];

static void load(void) {
#define ENTRY(name) {#name, &netcdf.name},
  static const struct {
    const char *name;
    void *pointer;
  } FUNCTIONS[] = {NETCDF_FUNCTIONS(ENTRY)};
  void *library = dlopen(SWME_NETCDF_LIBRARY, RTLD_LAZY | RTLD_LOCAL), *found = library;
  for (size_t i = 0; found && i < sizeof FUNCTIONS / sizeof *FUNCTIONS; i++) {
    found = dlsym(library, FUNCTIONS[i].name);
    memcpy(FUNCTIONS[i].pointer, &found, sizeof found);
  }
  if (found)
    load_status = netcdf.nc_initialize();
  else
    (void)snprintf(why_missing, sizeof why_missing,
                   "the NetCDF library does not load (%s). Install it, or run with "
                   "--set output.netcdf=false",
                   dlerror());
}

int netcdf_load(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, load);
  return load_status;
}

const char *netcdf_explain(int status) {
  return status == MISSING ? why_missing : netcdf.nc_strerror(status);
}
