/* Tracers: how they spread, their bounds, and what the ends bring. */
#include "channels.h"

static const double DRY_DEPTH = 1e-6; /* the default, at these depths */

/* ---- Elder's dispersion ---- */

static const double RING = 6000, DEPTH = 1.5, SLOPE = 0.001;

static water_column cloud(double x, const double *p) {
  (void)p;
  return (water_column){
      .depth = DEPTH, .velocity = 1, .tracers = {{exp(-pow((x - RING / 2) / 400, 2))}}};
}

/* Diffusion damps the longest wave on the ring by exp(-k^2 D t). */
static double longest_wave(const flow *f) {
  double in_phase = 0, out_of_phase = 0;
  for (size_t n = 0; n < f->nodes; n++) {
    in_phase += flow_share(f, n) * flow_concentration(f, n, 0) * cos(2 * PI * f->x[n] / RING);
    out_of_phase += flow_share(f, n) * flow_concentration(f, n, 0) * sin(2 * PI * f->x[n] / RING);
  }
  return hypot(in_phase, out_of_phase);
}

static void check_dispersion(const swme_kernel *kernel, double expected) {
  swme_config config = config_on(0, RING, 60, SWME_PERIODIC);
  config.friction = manning(0.03);
  config.slope = SLOPE;
  flow f = flow_start(kernel, &config, cloud, NULL);
  const int moments = f.info->moments;
  flow_advance(&f, 1000);
  const double before = longest_wave(&f);
  flow_advance(&f, 6000);
  const double diffusivity = log(before / longest_wave(&f)) / (5000 * pow(2 * PI / RING, 2));
  const double found = diffusivity / (DEPTH * sqrt(GRAVITY * DEPTH * SLOPE));
  cr_expect(fabs(found / expected - 1) < 0.01, "N = %d: %.4f, not %.3f", moments, found, expected);
  cr_log_info("dispersion at N = %d: %.4f h u*, for %.3f", moments, found, expected);
  flow_end(&f);
}

/* The sums of (2i + 1) / (0.41 i (i + 1))^3, which tend to Elder's (1959) 5.86. */
Test(tracers, spread_along_a_river_as_elder_found) {
  check_dispersion(rolled_kernel("swme", 1, 2, 1), 5.441);
  check_dispersion(channel_kernel(2, 1), 5.777);
  check_dispersion(rolled_kernel("swme", 4, 2, 1), 5.852);
}

/* ---- Dam breaks ---- */

/* p: the depth below the dam; the tracer in a stretch of the reservoir, and elsewhere. */
static water_column dyed_dam(double x, const double *p) {
  return (water_column){.depth = x < 0 ? 4 : p[0],
                        .width = 12 + 4 * sin(x / 90),
                        .tracers = {{x > -140 && x < -35 ? p[1] : p[2]}}};
}

static flow start_dam(int moments, int tracers, bool rough, const double *p) {
  swme_config config = config_on(-400, 600, 50, SWME_WALL);
  if (rough)
    config.friction = manning(0.03);
  return flow_start(channel_kernel(moments, tracers), &config, dyed_dam, p);
}

/* The farthest that a wet node's mean lies outside the two. */
static double excess(const flow *f, double least, double most) {
  double found = 0;
  for (size_t n = 0; n < f->nodes; n++) {
    const double c = flow_concentration(f, n, 0);
    found = flow_depth(f, n) > DRY_DEPTH ? worse(found, worse(least - c, c - most)) : found;
  }
  return found;
}

Test(tracers, keep_their_bounds_and_their_mass_through_a_dam_break) {
  for (int mode = 0; mode < 8; mode++) {
    flow f = start_dam(mode & 1 ? 2 : 0, 1, mode & 2, (double[]){mode & 4 ? 0.5 : 0, 1.2, 0.2});
    const double mass = swme_get_totals(f.solver).tracers[0];
    double outside = 0, drift = 0;
    while (flow_step(&f, 200)) {
      outside = worse(outside, excess(&f, 0.2, 1.2));
      drift = worse(drift, fabs(swme_get_totals(f.solver).tracers[0] / mass - 1));
    }
    cr_expect(outside < (mode & 4 ? WET_SLACK : 1e-3) && drift < 1e-12,
              "mode %d: out of bounds by %g, mass off by %g", mode, outside, drift);
    cr_log_info("dyed dam break, mode %d: bounds within %.1e, mass within %.1e", mode, outside,
                drift);
    flow_end(&f);
  }
}

static double water_distance(const flow *a, const flow *b) {
  double distance = 0;
  for (size_t n = 0; n < a->nodes; n++)
    for (size_t v = 0; v < flow_tracer(a, 0); v++)
      distance =
          worse(distance, fabs(a->state[n * a->variables + v] - b->state[n * b->variables + v]));
  return distance;
}

/* Two kernels round differently; one kernel must give the same bits. */
Test(tracers, do_not_change_the_water) {
  for (int mode = 0; mode < 8; mode++) {
    const double below = mode & 4 ? 0.5 : 0;
    const int moments = mode & 1 ? 2 : 0;
    flow runs[] = {start_dam(moments, 1, mode & 2, (double[]){below, 1e6, -3}),
                   start_dam(moments, 1, mode & 2, (double[]){below, 0, 0}),
                   start_dam(moments, 0, mode & 2, (double[]){below, 0, 0})};
    for (size_t k = 0; k < COUNT(runs); k++)
      flow_advance(&runs[k], 25);
    const double same = water_distance(&runs[0], &runs[1]),
                 other = water_distance(&runs[0], &runs[2]);
    cr_expect(same == 0 && other < 1e-8, "mode %d: off by %g and %g", mode, same, other);
    for (size_t k = 0; k < COUNT(runs); k++)
      flow_end(&runs[k]);
  }
}

/* ---- Ends ---- */

/* p: the depth of still water, and its tracer. */
static water_column basin(double x, const double *p) {
  return (water_column){.depth = p[0], .width = 5 + x / 100, .tracers = {{p[1]}}};
}

Test(tracers, come_in_as_discharge_times_concentration) {
  const double discharge = 3, concentration = 0.7, duration = 400;
  for (int mode = 0; mode < 16; mode++) {
    swme_config config = config_on(0, 500, 14, SWME_WALL);
    config.faces = graded_faces(0, 500, 14, 0.4);
    config.friction = manning(0.03);
    swme_boundary *side = mode & 1 ? &config.right : &config.left;
    side->kind = SWME_PRESCRIBED;
    side->values.discharge = mode & 1 ? -discharge : discharge;
    side->values.tracers[0] = concentration;
    flow f = flow_start(channel_kernel(mode & 2 ? 2 : 0, 1), &config, basin,
                        (double[]){mode & 4 ? 1.3 : 0, mode & 8 ? 2 : 0});
    const swme_totals before = swme_get_totals(f.solver);
    flow_advance(&f, duration);
    const swme_totals after = swme_get_totals(f.solver);
    const double water = (after.mass - before.mass) / (discharge * duration) - 1;
    const double dye =
        (after.tracers[0] - before.tracers[0]) / (concentration * discharge * duration) - 1;
    cr_expect(fabs(water) < 1e-12 && fabs(dye) < 1e-12, "mode %d: water off by %g, tracer by %g",
              mode, water, dye);
    flow_end(&f);
  }
}

/* Every kind of end, bores, shores, rain, infiltration, tributaries and withdrawals. */
Test(tracers, a_constant_stays_constant_in_any_reach) {
  const double constant = 0.7;
  double worst = 0;
  for (uint64_t seed = 0; seed < 60; seed++) {
    reach *r = draw_reach(seed);
    r->config.left.values.tracers[0] = r->config.right.values.tracers[0] = constant;
    r->config.rain.values.tracers[0] = constant;
    for (int k = 0; k < MOST_INFLOWS; k++)
      r->inflows[k].values.tracers[0] = constant;
    flow f = start_reach(channel_kernel(seed % 2 ? 2 : 0, 1), r);
    for (size_t n = 0; n < f.nodes; n++)
      f.state[n * f.variables + flow_tracer(&f, 0)] = constant * flow_depth(&f, n);
    flow_push(&f);
    double error = 0;
    for (int step = 0; step < 300 && flow_step(&f, r->duration); step++)
      error = worse(error, excess(&f, constant, constant));
    cr_expect(error < 1e-9, "off by %g in reach %d: %s", error, (int)seed, describe_reach(r));
    worst = worse(worst, error);
    flow_end(&f);
  }
  cr_log_info("a constant tracer in random reaches: within %.1e", worst);
}

/* As a temperature would: no water of this run has ever had a 0. */
Test(tracers, keep_the_bounds_of_what_came_onto_dry_land) {
  static const uint64_t SEEDS[] = {401, 412, 693, 1016};
  for (size_t k = 0; k < COUNT(SEEDS); k++) {
    const reach *r = draw_reach(SEEDS[k]);
    cr_assert_eq(r->start, DRY_START);
    flow f = start_reach(channel_kernel(SEEDS[k] % 2 ? 2 : 0, 1), r);
    double outside = 0;
    while (flow_step(&f, r->duration))
      outside = worse(outside, excess(&f, LEAST_TRACER, MOST_TRACER));
    cr_expect(outside < 1e-3, "reach %d: out of bounds by %g", (int)SEEDS[k], outside);
    flow_end(&f);
  }
}
