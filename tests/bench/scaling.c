/* The comparisons of cost: what they run and report, but never how long that takes. */
#include "support/support.h"

#include <math.h>

Test(scaling, runs_one_comparison_alone) {
  swme_ok("bench", "--compare", "mapped", "--seconds", "0", "-o", "bench.json");
  const char *report = temp_path("bench.json");
  cr_assert_str_eq(json_text(report, "scaling.0.name"), "a mapped box");
  cr_assert_null(json_text(report, "scaling.1.name"));
  cr_assert_null(json_text(report, "sizes.0.moments"));
  cr_assert_gt(json_number(report, "scaling.0.share_of_peak"), 0);
  cr_assert_gt(json_number(report, "scaling.0.bytes_per_node"), 2 * 7 * sizeof(double));

  const double ratio = json_number(report, "scaling.0.ns_per_node_stage") /
                       json_number(report, "scaling.0.base_ns_per_node_stage");
  cr_assert_lt(fabs(json_number(report, "scaling.0.cost_ratio") / ratio - 1), 1e-12);
  assert_contains(with_status(2, run_swme("bench", "--compare", "box", "--moments", "4")).err,
                  "no --moments");
}

/* The mean depth is 1 + I0(3) / e^4, over an area of 4. Still water would be timed as free. */
Test(scaling, steps_the_whole_wave_in_a_box) {
  lua_ok("local flows, kernels = require('bench.flows'), require('tool.toolchain.kernels')\n"
         "local kernel = kernels.load({ moments = 2, degree = 3, dimensions = 2 })\n"
         "local wave = flows.wave(kernel, 16)\n"
         "wave:advance_steps(1, 3)\n"
         "assert(wave:plan().stepped_share == 1)\n"
         "assert(#wave:state() == 7 * 8 * flows.nodes(kernel, 16))\n"
         "local mass = 4 * (1 + 4.880792585865024 * math.exp(-4))\n"
         "assert(math.abs(wave:totals().mass - mass) < 1e-9)\n"
         "assert(math.abs(wave:totals().momentum_y - mass / 4) < 1e-5)");
}

/* A box holds a depth and two velocities, with N + 1 moments each, and has two copies of them. */
Test(scaling, compares_moments_on_cells) {
  swme_ok("bench", "--compare", "cell_moments", "--seconds", "0", "-o", "bench.json");
  const char *report = temp_path("bench.json");
  cr_assert_str_eq(json_text(report, "scaling.0.base"), "N = 0");
  const double bytes = json_number(report, "scaling.0.bytes_per_node");
  cr_assert(bytes > 2 * 7 * sizeof(double) && bytes < 3 * 7 * sizeof(double), "%g", bytes);
}

/* The mass is as above, but for the error of the cells' means. */
Test(scaling, steps_the_whole_wave_on_cells) {
  lua_ok("local flows, kernels = require('bench.flows'), require('tool.toolchain.kernels')\n"
         "local wave = flows.wave(kernels.load({ moments = 0, degree = 0, dimensions = 2 }), 64)\n"
         "wave:advance_steps(1, 3)\n"
         "assert(wave:plan().stepped_share == 1 and wave:progress().stages == 3)\n"
         "local mass = 4 * (1 + 4.880792585865024 * math.exp(-4))\n"
         "assert(math.abs(wave:totals().mass - mass) < 1e-5)");
}

Test(scaling, times_cells_without_the_textbook) {
  for (int dimensions = 1; dimensions <= 2; dimensions++) {
    const outcome timed = swme_ok("bench", "--degree", "0", "--moments", "0", "--dimensions",
                                  text("%d", dimensions), "--seconds", "0", "-o", "bench.json");
    assert_contains(timed.out, dimensions == 1 ? "on 1024 cells" : "on 256 x 256 cells");
    cr_assert_gt(json_number(temp_path("bench.json"), "sizes.0.ns_per_node_stage"), 0);
    cr_assert_null(json_text(temp_path("bench.json"), "sizes.0.speedup"));
  }
}
