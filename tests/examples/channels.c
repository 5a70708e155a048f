/* The examples of channels do what their comments say. */
#include "examples/examples.h"

static const double GRAVITY = 9.81;

static double value_near(const char *folder, const char *file, const char *name, double x) {
  const column xs = result_column(folder, file, "x");
  size_t best = 0;
  for (size_t i = 0; i < xs.count; i++)
    best = fabs(xs.values[i] - x) <= fabs(xs.values[best] - x) ? i : best;
  return result_column(folder, file, name).values[best];
}

static double final_at(const char *name, double x) {
  return value_near("out", "final", name, x);
}

static void assert_ledger_closes(void) {
  const column mass = result_column("out", "history", "mass");
  double gain = last_of(mass) - mass.values[0], turnover = mass.values[0];
  for (const char *const *entry =
           ARGV("left", "right", "rain", "infiltration", "inflows", "withdrawals");
       *entry; entry++) {
    const double volume = last_of(result_column("out", "history", text("ledger_%s", *entry)));
    gain -= volume, turnover += fmax(volume, 0);
  }
  cr_log_info("the ledger closes to %.1e of the water", fabs(gain) / turnover);
  cr_expect_lt(fabs(gain), 1e-12 * turnover);
}

Test(channel_examples, the_contraction_keeps_its_head) {
  run_example("contraction", "out");
  const column depth = result_column("out", "final", "depth");
  const column velocity = result_column("out", "final", "velocity");
  for (size_t i = 0; i < depth.count; i++)
    depth.values[i] += velocity.values[i] * velocity.values[i] / (2 * GRAVITY);
  const double error = largest_distance(depth, 1 + 1 / (2 * GRAVITY));
  cr_log_info("contraction: the head is within %.1e", error);
  cr_expect_lt(error, 1e-6);
}

Test(channel_examples, a_narrow_throat_is_critical) {
  run_example("contraction", "out", "--set", "throat=1.2");
  const double critical = cbrt(4 / 1.2 * (4 / 1.2) / GRAVITY);
  cr_expect_float_eq(final_at("depth", 0), critical, 0.01 * critical);
}

/* The fan's head runs inwards at sqrt(2 g), and no signal outwards is faster than 2 sqrt(2 g) -
 * sqrt(g). */
Test(channel_examples, the_round_dam_break_leaves_its_envelope) {
  run_example("round_dam_break", "out");
  const column mass = result_column("out", "history", "mass");
  cr_expect_lt(largest_distance(mass, (2.5 * 2.5 + 0.5 * 0.5) / 2 - 0.002 * 0.002), 1e-12);
  cr_expect_eq(value_near("out", "envelope", "arrival_time", 0.3), 0);
  cr_expect_float_eq(value_near("out", "envelope", "max_depth", 0.3), 2, 0.02);
  const double arrival = value_near("out", "envelope", "arrival_time", 1.5);
  cr_expect(arrival > 1 / (2 * sqrt(2) - 1) && arrival < 1, "it came at %g", arrival);
  cr_expect(isnan(value_near("out", "envelope", "arrival_time", 2)));
}

Test(channel_examples, rain_runs_off_as_the_kinematic_wave) {
  run_example("rain", "out");
  assert_ledger_closes();
  cr_expect_float_eq(summary_number("out", "ledger.rain"), 0.025 * 100, 1e-12);
  const column time = result_column("out", "history", "time");
  const column out = result_column("out", "history", "ledger_right");
  const double excess = 0.04 / 3600, rows[] = {15, 80};
  for (size_t i = 0; i < 2; i++) {
    const size_t row = (size_t)rows[i];
    const double outflow = (out.values[row - 1] - out.values[row + 1]) / 40;
    const double wave =
        fmin(sqrt(0.05) / 0.03 * pow(excess * time.values[row], 5.0 / 3), 100 * excess);
    cr_log_info("rain: at t = %g the outflow is off by %.2f %%", time.values[row],
                100 * (outflow / wave - 1));
    cr_expect_float_eq(outflow, wave, 0.03 * wave);
  }
}

Test(channel_examples, the_canal_mixes_its_tributary_and_settles_at_normal_depth) {
  run_example("tributaries", "out");
  assert_ledger_closes();
  const double reaches[][3] = {{300, 8, 0}, {1300, 12, 1}, {2700, 10, 1}}; /* x, discharge, salt */
  for (size_t i = 0; i < 3; i++) {
    const double x = reaches[i][0];
    cr_expect_float_eq(8 * final_at("depth", x) * final_at("velocity", x), reaches[i][1], 0.01);
    cr_expect_float_eq(final_at("salt", x), reaches[i][2], 0.005);
  }
  const double area = 8 * final_at("depth", 2700), radius = area / (8 + area / 4);
  cr_expect_float_eq(area * pow(radius, 2.0 / 3) * sqrt(0.001) / 0.03, 10, 0.05);
}

/* Of the time at which the dye passes a gauge. */
static double passage_variance(size_t gauge) {
  const column time = result_column("out", "gauges", "time"),
               dye = result_column("out", "gauges", "dye");
  double sums[3] = {0};
  for (size_t row = gauge; row < dye.count; row += 2)
    for (int power = 0; power < 3; power++)
      sums[power] += dye.values[row] * pow(time.values[row], power);
  return sums[2] / sums[0] - pow(sums[1] / sums[0], 2);
}

Test(channel_examples, dye_spreads_at_elders_rate) {
  run_example("dye", "out");
  const column mass = result_column("out", "history", "dye_mass");
  cr_expect_lt(largest_distance(mass, mass.values[0]), 1e-12 * mass.values[0]);
  const double rate = (passage_variance(1) - passage_variance(0)) * pow(1.381252, 3) / (2 * 400);
  const double elder = rate / (1.5 * sqrt(GRAVITY * 1.5 * 0.001));
  cr_log_info("dye: the dispersion is %.3f h u*", elder);
  cr_expect_float_eq(elder, 5.777, 0.01 * 5.777);
}
