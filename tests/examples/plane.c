/* The examples in two dimensions do what their comments say. */
#include "examples/examples.h"

Test(examples, the_disc_comes_round_in_its_bowl) {
  run_example("bowl", "out");
  cr_expect_lt(summary_number("out", "errors.l2.0"), 0.01 * 0.1);
  const column mass = result_column("out", "history", "mass");
  cr_expect_lt(largest_distance(mass, mass.values[0]), 1e-12 * mass.values[0]);
}

/* Both gauges are 1 from the centre, one on an axis and one off it. */
Test(examples, the_column_spreads_as_in_one_dimension) {
  run_example("column", "box");
  run_example("round_dam_break", "rings", "--set", "output.gauges={1, 1}");
  const column box = result_column("box", "gauges", "depth"),
               rings = result_column("rings", "gauges", "depth");
  cr_assert_eq(box.count, rings.count);
  double sum = 0;
  for (size_t row = 0; row < box.count; row++)
    sum += fabs(box.values[row] - rings.values[row]);
  cr_expect_lt(sum / (double)box.count, 0.015);
}

/* Half way round the flow is towards -x, and outwards is +y. The usual estimate of the
 * outward speed at the surface is 6 u h / R, or 0.036. */
Test(examples, the_bend_turns_the_surface_outwards) {
  run_example("bend", "out", "--set", "elements={24, 2}");
  const double outwards = last_of(result_column("out", "gauges", "beta_2")) -
                          last_of(result_column("out", "gauges", "beta_1"));
  cr_expect_float_eq(outwards, 0.036, 0.3 * 0.036);
  cr_expect_float_eq(last_of(result_column("out", "gauges", "velocity_x")), -0.36, 0.036);
}
