/* Threads, restarts and ranks change no bit of a flood, and skipping changes next to nothing. */
#include "plane.h"

#include <stdlib.h>

enum { STEPS = 34, MOST_RANKS = 5, MOST_VALUES = 64 };

/* All that can be read of a run. */
typedef struct {
  double *state, *envelope, *memory;
  size_t nodes, variables, memory_size;
  double numbers[MOST_VALUES + 2 * (2 + SWME_MAX_TRACERS) * (SWME_MAX_MOMENTS + 1)];
  bool rows_moved;
} record;

typedef struct {
  const swme_kernel *kernel;
  const flood *flood;
  int threads, restart_every;
  record records[MOST_RANKS];
} trial;

static bool sloping_reference(void *context, double x, double y, double *values) {
  for (size_t v = 0; v <= ((const plane *)context)->variables; v++)
    values[v] = 1e-6 * (x - y);
  return true;
}

static record read_run(plane *p) {
  plane_pull(p);
  record r = {plane_copy_state(p), plane_envelope(p), .nodes = p->nodes, .variables = p->variables,
              .memory_size = swme_side_memory_size(p->solver)};
  r.memory = calloc(r.memory_size + 1, sizeof *r.memory);
  swme_get_side_memory(p->solver, r.memory);
  const swme_progress progress = swme_get_progress(p->solver);
  const swme_totals totals = swme_get_totals(p->solver);
  double *next = r.numbers, linf[COUNT(r.numbers)];
  const double scalars[] = {progress.time,
                            progress.last_step,
                            (double)progress.stages,
                            totals.mass,
                            totals.momentum,
                            totals.momentum_y,
                            totals.energy,
                            totals.min_depth,
                            totals.max_depth,
                            totals.tracers[0],
                            totals.friction_dissipation};
  for (size_t k = 0; k < COUNT(scalars); k++)
    *next++ = scalars[k];
  for (int k = 0; k < SWME_LEDGER_ENTRIES; k++)
    *next++ = progress.ledger[k];
  for (int side = 0; side < BOX_SIDES; side++)
    *next++ = swme_adrift_since(p->solver, side);
  MUST(swme_locate(p->solver, p->xy + 2 * (p->nodes / 2 + 1), next, &error));
  MUST(swme_sample_box(p->solver, next, next + 2, &error));
  MUST(swme_compare_plane(p->solver, sloping_reference, p, next + 3 + p->variables, linf, &error));
  return r;
}

static void forget(const record *r) {
  free(r->state), free(r->envelope), free(r->memory);
}

static void restart(const trial *t, plane *p) {
  const record r = read_run(p);
  const swme_progress progress = swme_get_progress(p->solver);
  plane fresh = start_flood(t->kernel, t->flood, &p->config);
  plane_end(p);
  *p = fresh;
  memcpy(p->state, r.state, p->nodes * p->variables * sizeof *r.state);
  plane_push(p);
  MUST(swme_set_progress(p->solver, &progress, &error));
  MUST(swme_set_side_memory(p->solver, r.memory, &error));
  plane_set_envelope(p, r.envelope);
  forget(&r);
}

static void run(swme_ranks ranks, void *context) {
  trial *t = context;
  swme_config config = t->flood->config;
  config.ranks = ranks, config.threads = t->threads, config.envelope = true;
  plane p = start_flood(t->kernel, t->flood, &config);
  size_t first[2], count[2];
  swme_get_share(p.solver, &first[0], &count[0]);
  bool rows_moved = false;
  for (int step = 1; step <= STEPS; step++) {
    MUST(swme_advance_steps(p.solver, t->flood->duration, 1, &error));
    swme_get_share(p.solver, &first[1], &count[1]);
    rows_moved |= first[0] != first[1] || count[0] != count[1];
    if (t->restart_every && step % t->restart_every == 0)
      restart(t, &p);
  }
  t->records[ranks.rank] = read_run(&p);
  t->records[ranks.rank].rows_moved = rows_moved;
  plane_end(&p);
}

/* The first that differs, or -1. The sign of a zero counts. */
static long difference(const double *a, const double *b, size_t count) {
  for (size_t k = 0; k < count; k++)
    if (memcmp(a + k, b + k, sizeof *a) != 0)
      return (long)k;
  return -1;
}

static void expect_same(const record *a, record *b, const char *name) {
  const long found[] = {difference(a->state, b->state, a->nodes * a->variables),
                        difference(a->envelope, b->envelope, a->nodes * ENVELOPE),
                        difference(a->memory, b->memory, a->memory_size),
                        difference(a->numbers, b->numbers, COUNT(a->numbers))};
  cr_expect(found[0] < 0 && found[1] < 0 && found[2] < 0 && found[3] < 0,
            "%s: the state differs at %ld, the envelope at %ld, the memory at %ld, the rest at %ld",
            name, found[0], found[1], found[2], found[3]);
}

/* Narrow, with rows enough that some are skipped. Half are lopsided: they have water only where
 * the south side and one inflow bring it. */
static flood *draw_tall_flood(int index, const swme_kernel *kernel) {
  flood *f = draw_flood(1000 + (uint64_t)index, kernel);
  f->config.elements = index % 4 ? 2 : 9, f->config.elements_y = 8 + (size_t)index * 5 % 9;
  if (index / 2 % 2 == 0) {
    f->start = DRY_LAND, f->config.rain.values.rate = 0;
    f->config.inflow_count = 1;
    for (int side = 0; side < BOX_SIDES; side++)
      if (f->sides[side] >= 0)
        *box_side(&f->config, side) =
            side_of_kind(side == SOUTH ? INFLOW_SIDE : OPEN_SIDE, side, &f->scales[side]);
  }
  return f;
}

/* Returns how often rows changed hands. */
static int compare(int floods, int ranks, int threads, int restart_every) {
  int moves = 0;
  const int first = (int)number_from("SWME_FLOOD", 0);
  for (int index = first; index < first + number_from("SWME_FLOODS", floods); index++) {
    const swme_kernel *kernel = plane_kernel(index % PLANE_KERNELS);
    trial alone = {kernel, draw_tall_flood(index, kernel), .threads = 1}, other = alone;
    other.threads = threads, other.restart_every = restart_every;
    run((swme_ranks){0}, &alone);
    run_on_ranks(ranks, run, &other);
    for (int rank = 0; rank < ranks; rank++) {
      expect_same(alone.records, &other.records[rank],
                  text("flood %d (%s), rank %d of %d, %d threads", index,
                       describe_flood(alone.flood), rank, ranks, threads));
      forget(&other.records[rank]);
    }
    moves += other.records[0].rows_moved;
    forget(alone.records);
  }
  return moves;
}

TestSuite(plane_same_bits, .timeout = 900);

Test(plane_same_bits, for_any_threads) {
  compare(4, 1, 2, 0);
  compare(2, 1, 5, 0);
}

Test(plane_same_bits, over_restarts) {
  compare(12, 1, 1, 9);
}

Test(plane_same_bits, for_any_ranks) {
  static const int RANKS[] = {2, 3, 5};
  for (size_t k = 0; k < COUNT(RANKS); k++) {
    const int moves = compare(6, RANKS[k], 1, 0);
    cr_expect(moves > 0, "no rows changed hands between %d ranks", RANKS[k]);
    cr_log_info("%d ranks: rows changed hands in %d floods", RANKS[k], moves);
  }
}

Test(plane_same_bits, for_ranks_with_threads_and_restarts) {
  compare(2, 2, 2, 25);
}

Test(plane_skipping, changes_next_to_nothing) {
  double worst = 0;
  int skipping = 0;
  for (int index = 0; index < number_from("SWME_FLOODS", 12); index++) {
    const swme_kernel *kernel = plane_kernel(index % PLANE_KERNELS);
    flood *f = draw_tall_flood(index, kernel);
    f->config.rain.values.rate = 0; /* which falls everywhere */
    swme_config all = f->config;
    all.steps_all = true;
    plane some = start_flood(kernel, f, &f->config), whole = start_flood(kernel, f, &all);
    swme_plan plan;
    MUST(swme_get_plan(whole.solver, &plan, &error));
    const double until = fmin(20 * plan.step, f->duration / 8);
    plane_advance(&whole, until);
    MUST(swme_advance_steps(some.solver, until, 5, &error));
    MUST(swme_get_plan(some.solver, &plan, &error));
    skipping += plan.stepped_share < 1;
    plane_advance(&some, until);
    const double gap = plane_distance(&some, whole.state) / (f->depth * sqrt(GRAVITY * f->depth));
    cr_expect(gap < 1e-6, "flood %d (%s): off by %g", index, describe_flood(f), gap);
    worst = worse(worst, gap);
    plane_end(&some);
    plane_end(&whole);
  }
  cr_expect(skipping >= 4);
  cr_log_info("%d floods skip something, and are within %.1e of stepping all", skipping, worst);
}
