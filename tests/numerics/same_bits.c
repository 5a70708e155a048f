/* Threads, tiles, pauses, restarts and other solvers change no bit of a result. */
#include "flow.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

typedef enum { BLENDING, WALLS, INFLOW, WET_DRY, FED_DRY, IMPLICIT, FIXED_STEP, MODES } mode;

enum { STEPS = 60 };

static bool flood_wave(void *context, double time, swme_boundary_values *values) {
  (void)context;
  values->discharge = 0.4 + 0.3 * sin(40 * time);
  values->moments[0] = -0.1;
  return true;
}

/* p: the surface, which leaves the crests dry if it is low. */
static water_column ridges(double x, const double *p) {
  const double bed = 0.4 * sin(7 * x) + (x > 0.3 ? 0.1 : 0);
  const double surface = p[0] + (fabs(x + 0.4) < 0.2 ? 0.6 : 0);
  return (water_column){.bed = bed,
                        .depth = fmax(surface - bed, 0),
                        .velocity = 0.5 * cos(3 * x),
                        .moments = {0.2 * sin(x), -0.1}};
}

static flow start(mode kind, size_t elements, int threads, int tile_rows) {
  swme_config config = config_on(-1, 1, elements, kind == WALLS ? SWME_WALL : SWME_PERIODIC);
  config.threads = threads;
  config.tile_rows = tile_rows;
  config.friction = (swme_friction){.law = "manning", .parameters = {0.03, 1e-3, 1}};
  config.friction.implicit = kind == IMPLICIT ? SWME_ON : SWME_AUTO;
  config.step = kind == FIXED_STEP ? 0.02 / (double)elements : 0;
  if (kind == WALLS)
    config.indicator = SWME_INDICATOR_VELOCITY;
  if (kind == INFLOW || kind == FED_DRY) {
    config.left.kind = SWME_PRESCRIBED;
    config.left.update = flood_wave;
    config.right.kind = SWME_OPEN;
  }
  const double surface = kind == WET_DRY ? 0.1 : kind == FED_DRY ? -0.5 : 1.2;
  return flow_start(kernel_of("swme", 2, 3), &config, ridges, &surface);
}

static void take_steps(flow *f, int64_t steps) {
  swme_error error;
  cr_assert_eq(swme_advance_steps(f->solver, 100, steps, &error), SWME_OK, "%s", error.message);
  flow_pull(f);
}

static bool identical(const flow *a, const flow *b) {
  const swme_progress p = swme_get_progress(a->solver), q = swme_get_progress(b->solver);
  const swme_totals s = swme_get_totals(a->solver), t = swme_get_totals(b->solver);
  return memcmp(a->state, b->state, a->nodes * a->variables * sizeof *a->state) == 0 &&
         p.time == q.time && p.stages == q.stages && s.mass == t.mass && s.energy == t.energy &&
         s.friction_dissipation == t.friction_dissipation;
}

static const size_t ELEMENTS[] = {9, 67, 301};

Test(same_bits, for_any_threads_and_tiles) {
  static const int TILE_ROWS[] = {0, 1, 3, 16};
  for (size_t run = 0; run < MODES * COUNT(ELEMENTS); run++) {
    const mode kind = (mode)(run % MODES);
    flow plain = start(kind, ELEMENTS[run / MODES], 1, 0);
    take_steps(&plain, STEPS);
    for (size_t split = 1; split < 3 * COUNT(TILE_ROWS); split++) {
      flow f = start(kind, ELEMENTS[run / MODES], (int)(split % 3) + 1, TILE_ROWS[split / 3]);
      take_steps(&f, STEPS);
      cr_expect(identical(&plain, &f), "mode %d, K = %zu, %d threads, %d rows: off by %g", kind,
                f.config.elements, f.config.threads, f.config.tile_rows, flow_distance(&plain, &f));
      flow_end(&f);
    }
    flow_end(&plain);
  }
}

/* Long enough for one thread to take over from the team and hand back, on tiles of its own. */
Test(same_bits, when_the_solver_changes_its_team) {
  omp_set_num_threads(2);
  for (int kind = 0; kind < MODES; kind++) {
    flow plain = start((mode)kind, 1003, 1, 0), free_hand = start((mode)kind, 1003, 0, 0);
    cr_assert_eq(flow_plan(&free_hand).threads, 2);
    take_steps(&plain, 1000);
    take_steps(&free_hand, 1000);
    cr_expect(identical(&plain, &free_hand), "mode %d: off by %g", kind,
              flow_distance(&plain, &free_hand));
    flow_end(&plain);
    flow_end(&free_hand);
  }
}

Test(same_bits, when_every_step_is_taken_by_a_new_solver) {
  for (size_t run = 0; run < MODES * COUNT(ELEMENTS); run++) {
    const mode kind = (mode)(run % MODES);
    flow plain = start(kind, ELEMENTS[run / MODES], 1, 0);
    flow relay = start(kind, ELEMENTS[run / MODES], 1, 0);
    take_steps(&plain, STEPS);
    for (int step = 0; step < STEPS; step++) {
      flow next = start(kind, ELEMENTS[run / MODES], 1, step % 5);
      const swme_progress progress = swme_get_progress(relay.solver);
      memcpy(next.state, relay.state, relay.nodes * relay.variables * sizeof *relay.state);
      flow_push(&next);
      cr_assert_eq(swme_set_progress(next.solver, &progress, NULL), SWME_OK);
      take_steps(&next, 1);
      flow_end(&relay);
      relay = next;
    }
    cr_expect(identical(&plain, &relay), "mode %d, K = %zu: off by %g", kind, relay.config.elements,
              flow_distance(&plain, &relay));
    flow_end(&plain);
    flow_end(&relay);
  }
}

Test(same_bits, when_two_solvers_take_turns_and_are_looked_at) {
  for (int kind = 0; kind < MODES; kind++) {
    flow plain = start((mode)kind, 67, 1, 0), watched = start((mode)kind, 67, 1, 0);
    const swme_config config = smooth_wave_config(30);
    flow other = flow_start(load_kernel("swme", 4, 3), &config, smooth_wave, NULL);
    take_steps(&plain, STEPS);
    for (int step = 0; step < STEPS; step++) {
      take_steps(&other, 1);
      flow_plan(&watched);
      free(flow_rates(&watched));
      take_steps(&watched, 1);
    }
    cr_expect(identical(&plain, &watched), "mode %d: off by %g", kind,
              flow_distance(&plain, &watched));
    flow_end(&plain);
    flow_end(&watched);
    flow_end(&other);
  }
}
