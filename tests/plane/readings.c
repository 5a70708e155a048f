/* Samples, places, totals, envelopes and what sources add. */
#include "plane.h"

#include <stdlib.h>

/* Linear in the plane, so that any element holds it exactly. */
static plane_water ramp(const void *context, const double at[2], const double xy[2]) {
  (void)context, (void)at;
  return (plane_water){
      0.01 * xy[0] - 0.02 * xy[1], 3 + 0.004 * xy[0] + 0.007 * xy[1], {{0.5, -0.1}, {-0.25, 0.05}}};
}

Test(plane_readings, a_sample_at_a_located_point_is_the_water_there) {
  uint64_t seed = 7;
  const swme_config config = box_config(90, 50, 9, 6, SWME_WALL);
  for (int which = 0; which < PLANE_KERNELS; which++) {
    plane p = plane_start(plane_kernel(which), &config, warp, ramp, &config);
    double *u = allocate((p.variables + 1) * sizeof *u);
    for (size_t k = 0; k < 200 + p.nodes; k += k < 200 ? 1 : 7) {
      double at[] = {random_between(&seed, 0.02, 0.98), random_between(&seed, 0.02, 0.98)};
      double xy[] = {90 * at[0], 50 * at[1]}, in_box[2];
      if (k >= 200)
        plane_place(&p, k - 200, at), memcpy(xy, p.xy + 2 * (k - 200), sizeof xy);
      else if (p.info->mapped)
        warp(&config, at, xy);
      MUST(swme_locate(p.solver, xy, in_box, &error));
      MUST(swme_sample_box(p.solver, in_box, u, &error));
      const plane_water water = ramp(NULL, at, xy);
      const double miss = hypot(in_box[0] - 90 * at[0], in_box[1] - 50 * at[1]);
      const double gap = fabs(u[0] - water.depth) + fabs(u[p.variables] - water.bed) +
                         fabs(u[plane_variable(&p, 1, 0)] + 0.25 * water.depth);
      cr_assert(miss < (k < 200 ? 0.05 : 1e-8) && gap < 1e-9, "%s, point %zu: %g away, off by %g",
                describe_kernel(plane_kernel(which)), k, miss, gap);
    }
    plane_end(&p);
  }
}

static void half_ring(const void *context, const double at[2], double xy[2]) {
  (void)context;
  xy[0] = (20 + 10 * at[1]) * cos(PI * at[0]), xy[1] = (20 + 10 * at[1]) * sin(PI * at[0]);
}

static plane_water stream(const void *context, const double at[2], const double xy[2]) {
  (void)context, (void)at, (void)xy;
  return (plane_water){1, 2, {{0.5}, {-0.25}, {3}}};
}

Test(plane_readings, a_ring_has_its_area_its_banks_and_its_hole) {
  const swme_config config = box_config(1, 1, 12, 2, SWME_WALL);
  plane p = plane_start(plane_kernel(MAPPED_TRACER), &config, half_ring, stream, NULL);
  const swme_totals totals = swme_get_totals(p.solver);
  const double volume = 2 * PI * (30 * 30 - 20 * 20) / 2;
  cr_expect_float_eq(totals.mass / volume, 1, 1e-6);
  cr_expect_float_eq(totals.momentum / volume, 0.5, 1e-6);
  cr_expect_float_eq(totals.momentum_y / volume, -0.25, 1e-6);
  cr_expect_float_eq(totals.tracers[0] / volume, 3, 1e-5);
  cr_expect_float_eq(totals.energy / volume, (0.25 + 0.0625) / 2 + GRAVITY * 2, 1e-4);
  double xy[2], in_box[2];
  for (int k = 0; k <= 100; k++) {
    half_ring(NULL, (double[]){k / 100.0, k % 2}, xy);
    MUST(swme_locate(p.solver, xy, in_box, &error));
    cr_expect(hypot(in_box[0] - k / 100.0, in_box[1] - k % 2) < 1e-4);
  }
  REFUSED(swme_locate(p.solver, (double[]){0, 19.9}, in_box, &error), "is outside the domain");
  REFUSED(swme_locate(p.solver, (double[]){NAN, 25}, in_box, &error), "is outside the domain");
  plane_end(&p);
}

Test(plane_readings, the_envelope_is_that_of_every_step) {
  for (int index = 0; index < 12; index++) {
    const swme_kernel *kernel = plane_kernel(index % PLANE_KERNELS);
    flood *f = draw_flood(2000 + (uint64_t)index, kernel);
    f->config.envelope = true;
    f->config.arrival_depth = f->config.dry_depth = 1e-3 * f->depth;
    plane p = start_flood(kernel, f, &f->config);
    double *seen = allocate(ENVELOPE * p.nodes * sizeof *seen), gaps[ENVELOPE] = {0};
    for (int step = 0; step <= 40; step++) {
      if (step > 0)
        MUST(swme_advance_steps(p.solver, f->duration, 1, &error));
      plane_pull(&p);
      for (size_t n = 0; n < p.nodes; n++) {
        double *own = seen + ENVELOPE * n;
        const bool is_wet = plane_depth(&p, n) > f->config.dry_depth;
        own[DEEPEST] = fmax(own[DEEPEST], plane_depth(&p, n));
        own[FASTEST] = fmax(own[FASTEST], is_wet ? plane_speed(&p, n) : 0);
        if (step == 0 || own[ARRIVAL] < 0)
          own[ARRIVAL] = is_wet ? swme_get_progress(p.solver).time : -1;
      }
    }
    double *envelope = plane_envelope(&p);
    for (size_t k = 0; k < ENVELOPE * p.nodes; k++)
      gaps[k % ENVELOPE] =
          worse(gaps[k % ENVELOPE], fabs((isnan(envelope[k]) ? -1 : envelope[k]) - seen[k]));
    cr_expect(gaps[DEEPEST] == 0 && gaps[FASTEST] < 1e-12 && gaps[ARRIVAL] == 0,
              "flood %d (%s): off by %g, %g and %g", index, describe_flood(f), gaps[DEEPEST],
              gaps[FASTEST], gaps[ARRIVAL]);
    free(envelope);
    plane_end(&p);
  }
}

/* A building stands in part of the inflows and of the north side. */
static plane_water basin(const void *surface, const double at[2], const double xy[2]) {
  (void)xy;
  const bool is_solid = at[0] > 0.52 && at[0] < 0.6 && at[1] > 0.2;
  const double bed = is_solid ? SWME_SOLID_BED : sin(7 * at[0]) * cos(5 * at[1]);
  return (plane_water){bed, surface ? fmax(*(const double *)surface - bed, 0) : 0, {{0}}};
}

static void gets_what_is_given(const double *surface) {
  const swme_source inflows[] = {{{0.3, {5}}, .from = -3, .to = 6, .from_y = 15, .to_y = 24},
                                 {{0.1, {1}}, .from = 0, .to = 0, .from_y = 25, .to_y = 25}};
  swme_config config = box_config(1, 1, 12, 2, SWME_WALL);
  config.friction = manning(0.03);
  config.inflows = inflows, config.inflow_count = COUNT(inflows);
  config.rain.values = (swme_source_values){1e-4, {2}};
  config.north.kind = SWME_PRESCRIBED;
  config.north.values.discharge = -0.7, config.north.values.tracers[0] = 4;
  plane p = plane_start(plane_kernel(MAPPED_TRACER), &config, half_ring, basin, surface);
  const double first_mass = swme_get_totals(p.solver).mass;
  plane_advance(&p, 60);
  const swme_totals totals = swme_get_totals(p.solver);
  const double *ledger = (swme_progress[]) {
    swme_get_progress(p.solver)
    } -> ledger;
  const double rain = ledger[SWME_LEDGER_RAIN], ring = PI * (30 * 30 - 20 * 20) / 2;
  cr_expect_float_eq(rain / (60 * 1e-4 * ring), 1 - 0.08 * 0.8, 0.02);
  cr_expect_float_eq(totals.mass - first_mass, 60 * (0.3 + 0.1 + 0.7) + rain, 1e-10, "%.12g",
                     totals.mass);
  cr_expect_float_eq(totals.tracers[0], 60 * (1.5 + 0.1 + 2.8) + 2 * rain, 1e-9, "%.12g",
                     totals.tracers[0] - 2 * rain);
  cr_expect_float_eq(ledger[SWME_LEDGER_NORTH], 60 * 0.7, 1e-10);
  plane_end(&p);
}

Test(plane_readings, sources_and_a_side_add_their_volume_and_tracer_to_a_lake) {
  gets_what_is_given(&(double){1.5});
}

Test(plane_readings, a_side_with_a_depth_leaves_solid_land_dry) {
  swme_config config = box_config(1, 1, 12, 2, SWME_WALL);
  config.north.kind = SWME_PRESCRIBED, config.north.values.depth = 0.3;
  plane p = plane_start(plane_kernel(MAPPED_2), &config, half_ring, basin, NULL);
  plane_advance(&p, 3);
  cr_expect(swme_get_totals(p.solver).mass > 10);
  for (size_t n = 0; n < p.nodes; n++)
    cr_assert(p.bed[n] != SWME_SOLID_BED || plane_depth(&p, n) == 0);
  plane_end(&p);
}
