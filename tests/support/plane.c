#include "support/support.h"

const char *plane_case(void) {
  return source_path("tests/run/fixtures/plane/case.lua");
}

void assert_same_plane_results(const char *folder, const char *other) {
  for (const char *const *name =
           ARGV("final.csv", "envelope.csv", "history.csv", "gauges.csv", "hyperbolicity.csv");
       *name; name++)
    cr_assert(
        same_files(temp_path(text("%s/%s", folder, *name)), temp_path(text("%s/%s", other, *name))),
        "%s differs between %s and %s", *name, folder, other);
  for (const char *const *name =
           ARGV("time", "mapped_x", "bottom", "depth", "beta_2", "dye_1", "arrival_time");
       *name; name++) {
    const column a = netcdf_variable(temp_path(text("%s/solution.nc", folder)), *name);
    const column b = netcdf_variable(temp_path(text("%s/solution.nc", other)), *name);
    cr_assert(a.count == b.count && memcmp(a.values, b.values, a.count * sizeof(double)) == 0,
              "the frames' %s differs between %s and %s", *name, folder, other);
  }
}
