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
