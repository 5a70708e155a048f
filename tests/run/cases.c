#include "run/cases.h"

#include <sys/stat.h>
#include <unistd.h>

const char *river_case(void) {
  return write_file(
      temp_path("case.lua"),
      "return { moments = 2, degree = 3, gravity = 3, domain = { 0, 2 }, elements = 48,\n"
      "  bottom = function(x) return 0.1 * x * (2 - x) end,\n"
      "  boundary = { left = { discharge = function(t) return 0.3 + 0.2 * t / (1 + t) end },\n"
      "               right = { depth = 1.5 } },\n"
      "  initial = function(x)\n"
      "    return { surface = x < 1 and 1.8 or 1.5, velocity = 0.2, moments = { -0.05, 0.01 } }\n"
      "  end,\n"
      "  friction = { law = 'slip', viscosity = 0.01, slip_length = 0.1 },\n"
      "  time = { stop = 1 }, output = { every = 0.1, gauges = { 0.5, 1.7 } } }\n");
}

const char *uniform_case(void) {
  return write_file(temp_path("uniform.lua"),
                    "return { moments = 2, degree = 3, gravity = 5, domain = { 1, 4 },\n"
                    "  elements = 6, boundary = 'periodic', bottom = 3, time = { stop = 0.5 },\n"
                    "  initial = function()\n"
                    "    return { depth = 2, velocity = 0.5, moments = { 0.25, -0.125 } }\n"
                    "  end }\n");
}

void assert_same_results(const char *folder, const char *other) {
  for (const char *const *name =
           ARGV("final.csv", "history.csv", "gauges.csv", "hyperbolicity.csv");
       *name; name++)
    cr_assert(
        same_files(temp_path(text("%s/%s", folder, *name)), temp_path(text("%s/%s", other, *name))),
        "%s differs between %s and %s", *name, folder, other);
  for (const char *const *name = ARGV("time", "depth", "velocity", "alpha"); *name; name++) {
    const column a = netcdf_variable(temp_path(text("%s/solution.nc", folder)), *name);
    const column b = netcdf_variable(temp_path(text("%s/solution.nc", other)), *name);
    cr_assert(a.count == b.count && memcmp(a.values, b.values, a.count * sizeof(double)) == 0,
              "the frames' %s differs between %s and %s", *name, folder, other);
  }
  for (const char *const *key = ARGV("status", "time", "steps", "stages", "frames"); *key; key++)
    cr_assert_str_eq(json_text(temp_path(text("%s/summary.json", folder)), *key),
                     json_text(temp_path(text("%s/summary.json", other)), *key));
}

void wait_for_file(const char *name, long bytes) {
  const char *path = temp_path(name);
  struct stat found;
  for (int waits = 0; stat(path, &found) != 0 || found.st_size <= bytes; waits++) {
    if (waits == 600000)
      cr_assert_fail("%s never came", name);
    usleep(500);
  }
}
