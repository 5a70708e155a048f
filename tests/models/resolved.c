/* What the moments converge to: Example 1 with its depth resolved in layers. */
#include "examples/examples.h"

/* The data is good to about 6e-5 in h and 2e-4 in alpha_1, on average. */
Test(resolved, six_moments_of_the_swme_are_within_the_accuracy_of_the_data) {
  const char *curve = reference_path("resolved/smooth_wave_t0.4.csv");
  run_example("smooth_wave", "out", "--set", "moments=6", "--set", "degree=5", "--set",
              "time.stop=0.4");
  const outcome plotted = swme_ok("plot", "out", "--reference", curve, "-o", "out.gp");
  cr_log_info("%s", plotted.out);
  cr_expect_lt(printed_distance(plotted, "depth"), 6e-5);
  cr_expect_lt(printed_distance(plotted, "alpha_1"), 2e-4);
}
