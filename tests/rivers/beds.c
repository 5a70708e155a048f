/* Slopes, steps and thin water, with default settings. */
#include "rivers/rivers.h"

Test(beds, a_plain_river_loses_no_discharge_to_a_sawtooth) {
  run_quietly("sawtooth");
  expect_everywhere("depth", manning_depth(0.035, 1, 0.005), 1e-6);
  expect_everywhere("discharge", 1, 1e-6);
  /* The bed falls by 4 depths in an element, and then by 90. */
  for (const char *const *length = ARGV("L=200", "L=5000"); *length; length++) {
    run_quietly("sawtooth", "S=0.05", "q=0.05", *length, "start=0.2");
    expect_everywhere("depth", manning_depth(0.035, 0.05, 0.05), 1e-6);
    expect_everywhere("discharge", 0.05, 1e-6);
  }
}

/* The brink is a dam site: Ritter's fan runs up the shelf. */
Test(beds, a_drop_gives_the_same_fan_wherever_it_falls_in_an_element) {
  static const double BRINKS[] = {0.18, 0.2, 0.1, 0.02};
  const double celerity = sqrt(9.81), c = (2 * celerity + 1.18 / 1.2) / 3;
  for (size_t i = 0; i < sizeof BRINKS / sizeof *BRINKS; i++) {
    run_quietly("drop_inside_element", text("x0=%g", BRINKS[i]),
                text("output.gauges={%g}", BRINKS[i] - 1.18));
    expect_within(last_gauge("depth"), c * c / 9.81, 0.05);
    expect_within(last_gauge("depth") * last_gauge("velocity"), c * c / 9.81 * 2 * (celerity - c),
                  0.05);
  }
}

Test(beds, an_upright_weir_holds_the_head_of_critical_flow) {
  for (const char *const *mesh = ARGV("elements=20", "elements=23", "elements=33"); *mesh; mesh++) {
    run_quietly("upright_weir", *mesh);
    expect_within(last_gauge("depth"), 1.4352, 0.002);
  }
}

/* With the tailwater at 1.6 the head is 1.604977, which leaves 0.565073 on the crest. */
Test(beds, a_drowned_weir_loses_no_head) {
  for (const char *const *mesh = ARGV("elements=20", "elements=23"); *mesh; mesh++) {
    run_quietly("upright_weir", *mesh, "boundary.right={ surface = 1.6 }", "time.stop=4000",
                "initial=function() return { surface = 1.6 } end", "output.gauges={20, 50}");
    expect_within(farthest("depth", 1.6, 0, 35), 1.6, 0.002);
    expect_within(last_gauge("depth"), 0.565073, 0.005);
  }
}

Test(beds, a_deep_sea_elsewhere_does_not_freeze_a_small_dam_break) {
  const double c = (2 * sqrt(9.81 * 0.03) - 0.3) / 3;
  run_quietly("deep_sea");
  expect_within(last_gauge("depth"), c * c / 9.81, 0.05);
}

Test(beds, dry_depth_sets_the_water_that_stands_still) {
  run_quietly("deep_sea", "sea=1", "dry_depth=0.05");
  cr_expect_lt(farthest("velocity", 0, 4, 40), 1e-12);
  cr_expect_eq(last_gauge("depth"), 0);
  assert_contains(with_status(2, try_case("deep_sea", "dry_depth=0")).err, "dry_depth");
}

/* The shore is at x = 20.5, between the nodes at 20 and 21.1. */
Test(beds, a_gauge_reads_the_lake_up_to_the_shore_and_nothing_beyond) {
  run_quietly("deep_sea", "elements=10", "bottom=function(x) return x / 10 end",
              "initial=function() return { surface = 2.05 } end", "output.gauges={20.3, 20.7, 30}");
  const column depth = result_column("out", "gauges", "depth");
  cr_expect_float_eq(depth.values[depth.count - 3], 0.02, 1e-12);
  cr_expect(depth.values[depth.count - 2] == 0 && last_of(depth) == 0);
}

Test(beds, a_gauge_that_the_water_has_left_reads_dry) {
  run_example("thacker", "out", "--set", "elements=50", "--set", "output.gauges={-1.3}");
  cr_expect_gt(largest_distance(result_column("out", "gauges", "depth"), 0), 0.1);
  cr_expect(last_gauge("depth") == 0 && last_gauge("velocity") == 0);
}
