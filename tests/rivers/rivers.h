/* What the tests of rivers share. Their cases are in cases/, each with its right value. */
#ifndef SWME_TESTS_RIVERS_H
#define SWME_TESTS_RIVERS_H

#include "examples/examples.h"

#define river_path(name) source_path(text("tests/rivers/cases/%s.lua", name))

/* The arguments that run a case into "out"; each further one is a KEY=VALUE. */
#define try_case(...) try_settings(ARGV(__VA_ARGS__))
#define run_case(...) with_status(0, try_case(__VA_ARGS__))
#define run_quietly(...) cr_expect_str_empty(run_case(__VA_ARGS__).err)

static inline outcome try_settings(const char *const *words) {
  const char *argv[40] = {SWME_EXECUTABLE, "run", river_path(*words), "--quiet", "--overwrite",
                          "--threads",     "1",   "--output",         "out"};
  for (size_t count = 9; *++words; count += 2)
    argv[count] = "--set", argv[count + 1] = *words;
  return finish_process(start_process(argv, NULL));
}

#define expect_within(value, right, share)                                                         \
  do {                                                                                             \
    const double value_ = (value), right_ = (right);                                               \
    cr_expect(fabs(value_ / right_ - 1) <= (share), "%s is %.9g, not %.9g", #value, value_,        \
              right_);                                                                             \
    cr_log_info("%s: off by %.2g", #value, value_ / right_ - 1);                                   \
  } while (0)

/* The last state's value that is farthest from `right` between two positions. "discharge" will do.
 */
static inline double farthest(const char *name, double right, double from, double to) {
  const bool is_discharge = strcmp(name, "discharge") == 0;
  const column x = result_column("out", "final", "x"), h = result_column("out", "final", "depth");
  const column values = result_column("out", "final", is_discharge ? "velocity" : name);
  double found = NAN;
  for (size_t i = 0; i < x.count; i++) {
    const double value = values.values[i] * (is_discharge ? h.values[i] : 1);
    if (x.values[i] >= from && x.values[i] <= to && !(fabs(value - right) <= fabs(found - right)))
      found = value;
  }
  return found;
}

#define expect_everywhere(name, right, share)                                                      \
  expect_within(farthest(name, right, -INFINITY, INFINITY), right, share)

static inline double last_gauge(const char *name) {
  return last_of(result_column("out", "gauges", name));
}

static inline const char *first_warning(void) {
  const char *kind = json_text(temp_path("out/summary.json"), "warnings.0.kind");
  return kind ? kind : "";
}

static inline double manning_depth(double roughness, double discharge, double slope) {
  return pow(roughness * discharge / sqrt(slope), 0.6);
}

#endif
