/* Strong bores and slow ones. */
#include "rivers/rivers.h"

static void expect_stokers_bore(void) {
  expect_within(farthest("depth", 0.2224, 4.2, 5.4), 0.2224, 0.01);
  expect_within(farthest("depth", 0.02, 5.52, 10), 0.02, 0.01);
}

Test(bores, a_negligible_shear_stays_negligible) {
  run_quietly("strong_bore");
  expect_stokers_bore();
  cr_expect_lt(fabs(farthest("alpha_1", 0, -10, 10)), 1e-10);
  /* Ratios of 2.5 to 35 across the bore. */
  for (const char *const *ahead = ARGV("hr=0.2", "hr=0.1", "hr=0.05", "hr=0.002"); *ahead;
       ahead++) {
    run_quietly("strong_bore", *ahead, "moments=2", "elements=200");
    cr_expect_lt(fabs(farthest("alpha_1", 0, -10, 10)), 1e-10, "%s", *ahead);
  }
}

Test(bores, the_papers_subcells_warn_of_it_and_the_advice_works) {
  const outcome warned = run_case("strong_bore", "shock_capturing.indicator=depth");
  assert_contains(warned.err, "Try shock_capturing.indicator = \"auto\"");
  assert_contains(first_warning(), "sheared_bore");
  run_quietly("strong_bore", "shock_capturing.indicator=auto");
  expect_stokers_bore();
}

/* Streams of depth 1 that collide at this speed leave this depth at rest between them. */
static double collision_speed(double depth) {
  return (depth - 1) * sqrt(9.81 * (depth + 1) / (2 * depth));
}

Test(bores, slow_ones_leave_no_ripples) {
  run_quietly("ripples");
  expect_within(farthest("depth", 5.1306, 16, 34), 5.1306, 0.01);
  static const double DEPTHS[] = {2.5, 4, 8};
  for (size_t i = 0; i < sizeof DEPTHS / sizeof *DEPTHS; i++) {
    const double speed = collision_speed(DEPTHS[i]), front = 4 * speed / (DEPTHS[i] - 1);
    run_quietly(
        "ripples", "elements=200",
        text("initial=function(x) return { depth = 1, velocity = x < 25 and %.17g or -%.17g } end",
             speed, speed));
    expect_within(farthest("depth", DEPTHS[i], 26.5 - front, 23.5 + front), DEPTHS[i], 0.01);
  }
}
