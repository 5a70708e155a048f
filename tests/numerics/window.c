/* Still water and dry land are not stepped, and that changes nothing that matters. */
#include "flow.h"

#include <string.h>

/* p: the surface right of the mound, which leaves the beach and all beyond dry if it is low. */
static water_column mound_by_a_beach(double x, const double *p) {
  const double bed = 0.2 * sin(x) + fmin(fmax(x - 12, 0), 1.5) + (x < -7.03 ? -0.4 : 0);
  const double surface = fabs(x - 9) < 0.5 ? p[0] + 0.8 : p[0];
  return (water_column){.bed = bed, .depth = fmax(surface - bed, 0)};
}

static flow start(int trial, int threads, int tile_rows) {
  swme_config config = config_on(-20, 30, 500, trial & 1 ? SWME_OPEN : SWME_WALL);
  config.threads = threads, config.tile_rows = tile_rows;
  config.friction.law = "manning", config.friction.parameters[0] = 0.03;
  config.cfl = trial & 4 ? 0.5 : 0;
  return flow_start(kernel_of("swme", 2, 3), &config, mound_by_a_beach,
                    (double[]){trial & 2 ? 0.9 : 2.2});
}

static int64_t width(const flow *f) {
  const swme_progress progress = swme_get_progress(f->solver);
  return progress.window[1] - progress.window[0];
}

Test(window, follows_the_waves_and_gives_what_stepping_everything_does) {
  for (int trial = 4; trial < 8; trial++) {
    flow narrow = start(trial, 1, 0), whole = start(trial, 1, 0);
    flow_plan(&narrow);
    const double mass = swme_get_totals(narrow.solver).mass;
    cr_expect_lt(width(&narrow), 100);
    /* A window that has once been the whole mesh stays so. */
    flow_step(&narrow, 1), flow_step(&whole, 1);
    swme_progress progress = swme_get_progress(whole.solver);
    progress.window[0] = 0, progress.window[1] = 500;
    cr_assert_eq(swme_set_progress(whole.solver, &progress, NULL), SWME_OK);
    flow_advance(&narrow, 2.5), flow_advance(&whole, 2.5);
    cr_expect(width(&narrow) > 150 && width(&narrow) < 400 && width(&whole) == 500, "%ld",
              (long)width(&narrow));
    cr_expect_lt(flow_distance(&narrow, &whole), 1e-9, "trial %d: %g", trial,
                 flow_distance(&narrow, &whole));
    cr_expect_float_eq(swme_get_totals(narrow.solver).mass, mass, 1e-13 * mass);
    cr_expect_float_eq(swme_get_totals(narrow.solver).energy / swme_get_totals(whole.solver).energy,
                       1, 1e-12);
    flow_end(&narrow), flow_end(&whole);
  }
}

Test(window, has_the_same_bits_for_any_threads_tiles_and_restarts) {
  for (int trial = 0; trial < 4; trial++) {
    flow plain = start(trial, 1, 0), relay = start(trial, 2, 3);
    while (flow_step(&plain, 1.5)) {
      flow next = start(trial, 1 + trial % 2, trial * 5);
      flow_step(&relay, 1.5);
      const swme_progress progress = swme_get_progress(relay.solver);
      memcpy(next.state, relay.state, relay.nodes * relay.variables * sizeof *relay.state);
      cr_assert_eq(swme_get_totals(plain.solver).energy, swme_get_totals(relay.solver).energy);
      flow_push(&next);
      cr_assert_eq(swme_set_progress(next.solver, &progress, NULL), SWME_OK);
      flow_end(&relay);
      relay = next;
    }
    cr_expect(flow_distance(&plain, &relay) == 0 && width(&plain) < 500, "trial %d", trial);
    flow_end(&plain), flow_end(&relay);
  }
}

Test(window, takes_in_water_that_is_stirred_later) {
  flow f = start(0, 1, 0);
  flow_advance(&f, 0.2);
  cr_assert_gt(swme_get_progress(f.solver).window[0], 100);
  const double before = flow_depth(&f, 100);
  for (size_t n = 40; n < 80; n++)
    f.state[n * f.variables] += 0.3;
  flow_push(&f);
  flow_advance(&f, 0.45);
  cr_expect_gt(flow_depth(&f, 100) - before, 0.1);
  flow_end(&f);
}

/* A wave must find its way round. */
Test(window, closes_a_periodic_mesh_before_a_wave_reaches_its_end) {
  swme_config config = config_on(0, 50, 400, SWME_PERIODIC);
  flow f = flow_start(kernel_of("swme", 0, 3), &config, NULL, NULL);
  for (size_t n = 0; n < f.nodes; n++)
    flow_set(&f, n,
             &(water_column){.depth = 1 + (fabs(f.x[n] - 10) < 1
                                               ? 0.001 * pow(cos(PI / 2 * (f.x[n] - 10)), 4)
                                               : 0)});
  flow_push(&f);
  flow_plan(&f);
  cr_expect_lt(width(&f), 100);
  flow_advance(&f, 15 / sqrt(9.81));
  double values[3];
  cr_assert_eq(swme_sample(f.solver, 45, values, NULL), SWME_OK);
  cr_expect_float_eq(values[0], 1.0005, 1e-5);
  flow_end(&f);
}
