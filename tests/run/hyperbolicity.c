#include "run/cases.h"

#include <stdlib.h>

static outcome run_with_moments(const char *model, const char *moments) {
  return swme_ok(
      "run", uniform_case(), "-o", "out", "--overwrite", "--quiet", "--set",
      text("model=%s", model), "--set", "time.stop=0.002", "--set", "output.every=0.001", "--set",
      "elements=50", "--set",
      text("initial=function(x) return {depth=2, velocity=0.5, moments=%s} end", moments));
}

/* From the system matrix at N = 2, written out, for moments a and b. */
static double imaginary_speed(double a, double b) {
  const outcome solved = with_status(
      0, run_program("/usr/bin/python3", "-c",
                     text("import numpy\n"
                          "a, b, u, gh = %.17g, %.17g, 0.5, 10\n"
                          "print(abs(numpy.linalg.eigvals([[0, 1, 0, 0],\n"
                          "  [gh - u*u - a*a/3 - b*b/5, 2*u, 2*a/3, 2*b/5],\n"
                          "  [-2*a*u - 4*a*b/5, 2*a, u + b, 3*a/5],\n"
                          "  [-2*a*a/3 - 2*u*b - 2*b*b/7, 2*b, a/3, u + 3*b/7]]).imag).max())",
                          a, b)));
  return strtod(solved.out, NULL);
}

Test(hyperbolicity, complex_speeds_are_measured_with_one_warning) {
  const double expected = imaginary_speed(4.75, 6);
  cr_assert_gt(expected, 0.01);
  const char *warning = run_with_moments("swme", "x < 1.6 and {4.75, 6} or {}").err;
  assert_contains(warning, "not hyperbolic");
  assert_contains(warning, "hswme");
  cr_assert_eq(strchr(warning, '\n')[1], '\0', "%s", warning);

  const char *report = temp_path("out/hyperbolicity.csv");
  cr_assert_eq(csv_column(report, "time").count, 3);
  cr_assert_eq(csv_column(report, "sampled_nodes").values[0], 128);
  cr_assert_float_eq(csv_column(report, "complex_share").values[0], 0.2, 0.01);
  cr_assert_float_eq(csv_column(report, "max_imaginary_speed").values[0], expected, 1e-10);
  cr_assert_lt(csv_column(report, "x").values[0], 1.6);
  cr_assert_eq(json_number(temp_path("out/summary.json"), "hyperbolicity.first_time"), 0);
}

Test(hyperbolicity, repeated_speeds_are_not_taken_for_complex_ones) {
  for (const char *const *moments = ARGV("{}", "{1e-14 * x, -1e-15}", "{0.25, -0.125}"); *moments;
       moments++) {
    cr_assert_str_empty(run_with_moments("swme", *moments).err);
    cr_assert_eq(json_number(temp_path("out/summary.json"), "hyperbolicity.max_complex_share"), 0);
  }
}

Test(hyperbolicity, a_model_that_is_always_hyperbolic_gets_no_report) {
  cr_assert_str_empty(run_with_moments("swlme", "{4.75, 6}").err);
  cr_assert_not(file_exists(temp_path("out/hyperbolicity.csv")));
}
