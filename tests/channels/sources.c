/* Rain, infiltration, tributaries and withdrawals. */
#include "channels.h"

static double ledger(const flow *f, int entry) {
  return swme_get_progress(f->solver).ledger[entry];
}

/* ---- A storm on a dry plane ---- */

static const double PLANE = 100, PLANE_SLOPE = 0.05, PLANE_WIDTH = 8, ROUGHNESS = 0.03;
static const double RAIN = 0.1 / 3600, STORM = 900;

static water_column plane(double x, const double *p) {
  (void)p;
  return (water_column){.bed = PLANE_SLOPE * (PLANE - x), .width = PLANE_WIDTH};
}

static bool storm(void *context, double time, swme_source_values *values) {
  (void)context;
  values->rate = time <= STORM ? RAIN : 0;
  return true;
}

static double storm_ends(void *context, double time) {
  (void)context;
  return time < STORM ? STORM : INFINITY;
}

/* For each metre of width. After the storm, each discharge runs on at its own wave's speed. */
static double kinematic_outflow(double time) {
  const double conveyance = sqrt(PLANE_SLOPE) / ROUGHNESS;
  if (time <= STORM)
    return fmin(conveyance * pow(RAIN * time, 5.0 / 3), RAIN * PLANE);
  double low = 0, high = RAIN * PLANE;
  for (int halving = 0; halving < 50; halving++) {
    const double q = (low + high) / 2, speed = 5.0 / 3 * pow(conveyance, 0.6) * pow(q, 0.4);
    *(q / RAIN + speed * (time - STORM) < PLANE ? &low : &high) = q;
  }
  return low;
}

Test(sources, rain_on_a_dry_plane_runs_off_as_the_kinematic_wave) {
  for (int mode = 0; mode < 4; mode++) {
    swme_config config = river_config(PLANE, 30, NAN, PLANE_SLOPE, ROUGHNESS);
    config.left.kind = SWME_WALL;
    config.right.kind = mode & 2 ? SWME_OPEN : SWME_NORMAL_FLOW;
    config.rain = (swme_source){.update = storm, .next_row = storm_ends};
    flow f = flow_start(channel_kernel(mode & 1 ? 2 : 0, 0), &config, plane, NULL);
    double error = 0, gap = 0, when = 0;
    for (int minute = 1; minute <= 30; minute++) {
      flow_advance(&f, 60 * minute);
      const double outflow = flow_discharge(&f, f.nodes - 1) / PLANE_WIDTH;
      const double off = fabs(outflow - kinematic_outflow(60 * minute)) / (RAIN * PLANE);
      when = off > error ? minute : when;
      error = worse(error, off);
      gap = worse(gap, ledger_gap(f.solver, 0));
    }
    cr_expect(error < 0.03 && gap < 1e-12,
              "mode %d: outflow off by %.2f %% of the peak in minute %g, ledger by %g", mode,
              100 * error, when, gap);
    cr_expect_float_eq(ledger(&f, SWME_LEDGER_RAIN) / (RAIN * STORM * PLANE * PLANE_WIDTH), 1,
                       1e-12, "the rain is off by %g",
                       ledger(&f, SWME_LEDGER_RAIN) / (RAIN * STORM * PLANE * PLANE_WIDTH) - 1);
    cr_log_info("rain on a plane, mode %d: within %.2f %% of the peak, ledger within %.1e", mode,
                100 * error, gap);
    flow_end(&f);
  }
}

/* ---- A uniform stream round a ring ---- */

static const double RING = 200;
static const water_column STREAM = {
    .depth = 0.4, .velocity = 0.5, .moments = {-0.1, 0.05}, .width = 3, .tracers = {{2, 0.1}}};

static water_column stream(double x, const double *p) {
  (void)x, (void)p;
  return STREAM;
}

/* The depth changes by `rate` a second, as rain or infiltration, or else as one long inflow. */
static flow start_ring(double rate, bool as_inflow) {
  swme_config config = config_on(0, RING, 11, SWME_PERIODIC);
  config.faces = graded_faces(0, RING, 11, 3);
  const swme_source inflow = {.values = {rate * RING * STREAM.width, {0.5}}, .to = RING};
  if (as_inflow)
    config.inflows = &inflow, config.inflow_count = 1;
  else
    *(rate > 0 ? &config.rain : &config.infiltration) =
        (swme_source){.values = {fabs(rate), {0.5}}};
  return flow_start(channel_kernel(2, 1), &config, stream, NULL);
}

static double ring_error(const flow *f, double depth, double carried, double added_tracer) {
  const double expected[] = {depth,
                             carried * STREAM.velocity,
                             carried * STREAM.moments[0],
                             carried * STREAM.moments[1],
                             carried * STREAM.tracers[0][0] + added_tracer,
                             carried * STREAM.tracers[0][1],
                             0};
  double error = 0;
  for (size_t k = 0; k < f->nodes * f->variables; k++)
    error = worse(error, fabs(f->state[k] - expected[k % COUNT(expected)]));
  return error;
}

Test(sources, what_comes_brings_its_tracer_and_no_momentum) {
  for (int as_inflow = 0; as_inflow < 2; as_inflow++) {
    flow f = start_ring(1e-3, as_inflow);
    flow_advance(&f, 300);
    const double error = ring_error(&f, 0.7, 0.4, 0.3 * 0.5);
    cr_expect(error < 1e-12, "off by %g", error);
    cr_expect_float_eq(ledger(&f, as_inflow ? SWME_LEDGER_INFLOWS : SWME_LEDGER_RAIN),
                       0.3 * RING * STREAM.width, 1e-10);
    flow_end(&f);
  }
}

Test(sources, what_goes_takes_its_own_momentum_and_no_more_than_is_there) {
  const double volume = STREAM.depth * RING * STREAM.width;
  for (int as_inflow = 0; as_inflow < 2; as_inflow++) {
    flow f = start_ring(-1e-3, as_inflow);
    flow_advance(&f, 300);
    const double error = ring_error(&f, 0.1, 0.1, 0);
    cr_expect(error < 1e-12, "off by %g", error);
    flow_advance(&f, 2000);
    const double taken =
        -ledger(&f, as_inflow ? SWME_LEDGER_WITHDRAWALS : SWME_LEDGER_INFILTRATION);
    cr_expect(taken < volume * (1 + 1e-12) && taken > volume * (1 - 1e-5), "%.15g of %g", taken,
              volume);
    cr_expect(swme_get_totals(f.solver).min_depth >= 0 && ledger_gap(f.solver, volume) < 1e-12);
    flow_end(&f);
  }
}

/* ---- A river with a tributary, and a withdrawal below it ---- */

static const double RIVER = 6000, RIVER_SLOPE = 0.001;

/* p: the depth. */
static water_column valley(double x, const double *p) {
  return (water_column){.bed = RIVER_SLOPE * (RIVER - x), .depth = p[0], .width = 10 + x / 1000};
}

static flow settled_river(int moments, const swme_source *inflows, size_t count, double depth) {
  swme_config config = river_config(RIVER, 30, 10, RIVER_SLOPE, ROUGHNESS);
  config.left.values.tracers[0] = 1;
  config.inflows = inflows, config.inflow_count = count;
  flow f = flow_start(channel_kernel(moments, 1), &config, valley, &depth);
  const double mass = swme_get_totals(f.solver).mass;
  flow_advance(&f, 40000);
  cr_expect(ledger_gap(f.solver, mass) < 1e-12, "the ledger is off by %g",
            ledger_gap(f.solver, mass));
  return f;
}

/* Over stretches, at points inside elements, and at points on faces. */
Test(sources, tributaries_mix_as_the_mass_balance_says) {
  static const double PLACES[][4] = {
      {1930, 2110, 3950, 4020}, {2030, 2030, 4111, 4111}, {2000, 2000, 4000, 4000}};
  static const double DISCHARGES[] = {10, 15, 12}, CONCENTRATIONS[] = {1, 2, 2};
  for (size_t trial = 0; trial < 2 * COUNT(PLACES); trial++) {
    const double *at = PLACES[trial / 2];
    const swme_source inflows[] = {{.values = {5, {4}}, .from = at[0], .to = at[1]},
                                   {.values = {-3, {9}}, .from = at[2], .to = at[3]}};
    flow f = settled_river(trial % 2 ? 2 : 0, inflows, COUNT(inflows), 0.3);
    double error = 0;
    for (size_t n = 0; n < f.nodes; n++) {
      const int part = (f.x[n] > 2000) + (f.x[n] > 4000);
      if (fabs(f.x[n] - 2000) < 700 || fabs(f.x[n] - 4000) < 700)
        continue;
      error = worse(error, fabs(flow_discharge(&f, n) / DISCHARGES[part] - 1));
      error = worse(error, fabs(flow_concentration(&f, n, 0) / CONCENTRATIONS[part] - 1));
    }
    cr_expect(error < 2e-3, "trial %zu: off by %g", trial, error);
    cr_log_info("tributary and withdrawal, trial %zu: within %.1e", trial, error);
    flow_end(&f);
  }
}

Test(sources, a_pump_that_asks_for_too_much_gets_the_river) {
  for (int trial = 0; trial < 4; trial++) {
    const swme_source pump = {.values = {.rate = -50}, .from = 3030, .to = trial & 2 ? 3030 : 3300};
    flow f = settled_river(trial & 1 ? 2 : 0, &pump, 1, 0);
    const double before = ledger(&f, SWME_LEDGER_WITHDRAWALS);
    flow_advance(&f, 50000);
    const double taken = (before - ledger(&f, SWME_LEDGER_WITHDRAWALS)) / 10000;
    cr_expect(fabs(taken / 10 - 1) < 0.01, "trial %d: it takes %g", trial, taken);
    flow_end(&f);
  }
}
