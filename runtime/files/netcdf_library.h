/* The NetCDF library, opened when it is first needed: with all that it links to, it takes longer to
 * load than many runs take to finish. */
#ifndef SWME_FILES_NETCDF_LIBRARY_H
#define SWME_FILES_NETCDF_LIBRARY_H

#include <netcdf.h>

/* clang-format off */
#define NETCDF_FUNCTIONS(X)                                                                        \
  X(nc__create) X(nc__enddef) X(nc__open) X(nc_close) X(nc_def_dim) X(nc_def_var)                  \
  X(nc_get_att_double) X(nc_get_att_text) X(nc_get_vara_double) X(nc_initialize) X(nc_inq_att)     \
  X(nc_inq_dimid) X(nc_inq_dimlen) X(nc_inq_varid) X(nc_inq_varndims) X(nc_open)                   \
  X(nc_put_att_double) X(nc_put_att_text) X(nc_put_var1_double) X(nc_put_var1_int)                 \
  X(nc_put_vara_double) X(nc_set_fill) X(nc_strerror) X(nc_sync)
/* clang-format on */

/* Its functions, once netcdf_load has succeeded. */
extern struct netcdf_functions {
#define POINTER(name) __typeof__(name) *(name);
  NETCDF_FUNCTIONS(POINTER)
#undef POINTER
} netcdf;

/* Returns a NetCDF status, or one of its own if the library is missing. Any thread may call it. */
int netcdf_load(void);

const char *netcdf_explain(int status);

#endif
