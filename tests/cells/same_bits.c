/* Threads, ranks and restarts change no bit of a flood. */
#include "cells.h"

#include <stdlib.h>

enum { STEPS = 52, MOST_RANKS = 3, ROWS_OF_A_RANK = 3, DRAWS = 2 };

typedef struct {
  cell_kernel_name kernel;
  size_t columns, rows;
  int sides[BOX_SIDES];
} layout;

static const layout LAYOUTS[] = {
    {CELL_LINE_2, 1003, 1, {PERIODIC_SIDE, PERIODIC_SIDE}},
    {CELL_CHANNEL_2, 1501, 1, {INFLOW_SIDE, OPEN_SIDE}},
    {CELL_PLANE_0, 997, 10, {INFLOW_SIDE, OPEN_SIDE, WALL_SIDE, TIDE_SIDE}},
    {CELL_TRACER_0, 483, 11, {PERIODIC_SIDE, PERIODIC_SIDE, INFLOW_SIDE, OPEN_SIDE}},
    {CELL_PLANE_2, 1, 41, {WALL_SIDE, WALL_SIDE, INFLOW_SIDE, RATED_SIDE}},
    {CELL_PLANE_0, 1, 37, {PERIODIC_SIDE, PERIODIC_SIDE, TORRENT_SIDE, OPEN_SIDE}},
    {CELL_PLANE_2, 491, 1, {WAVE_SIDE, DEPTH_SIDE, PERIODIC_SIDE, PERIODIC_SIDE}},
    {CELL_MAPPED_2, 21, 45, {OPEN_SIDE, OPEN_SIDE, INFLOW_SIDE, OPEN_SIDE}},
    {CELL_MAPPED_2, 485, 9, {TIDE_SIDE, OPEN_SIDE, PERIODIC_SIDE, PERIODIC_SIDE}},
    {CELL_TRACER_0, 13, 50, {PERIODIC_SIDE, PERIODIC_SIDE, PERIODIC_SIDE, PERIODIC_SIDE}},
};

typedef struct {
  double *state;
  struct {
    double time, ledger[SWME_LEDGER_ENTRIES];
    swme_totals totals;
  } sums;
  bool rows_moved;
} record;

typedef struct {
  const scene *scene;
  int threads, restart_every;
  record records[MOST_RANKS];
} trial;

/* `s` has the state of the old solver. */
static swme_solver *restart(const scene *s, swme_solver *old) {
  const swme_progress progress = swme_get_progress(old);
  double *memory = calloc(swme_side_memory_size(old) + 1, sizeof *memory);
  swme_get_side_memory(old, memory);
  swme_destroy(old);
  swme_solver *fresh = scene_start(s);
  MUST(swme_set_progress(fresh, &progress, &error));
  MUST(swme_set_side_memory(fresh, memory, &error));
  free(memory);
  return fresh;
}

static void run(swme_ranks ranks, void *context) {
  trial *t = context;
  record *r = &t->records[ranks.rank];
  scene s = *t->scene;
  s.config.ranks = ranks;
  s.config.threads = t->threads;
  swme_solver *solver = scene_start(&s);
  s.state = r->state = malloc(s.cells * s.variables * sizeof *r->state);
  size_t first, count_at_start, count;
  swme_get_share(solver, &first, &count_at_start);
  for (int step = 1; step <= STEPS; step++) {
    MUST(swme_advance_steps(solver, 1e7, 1, &error));
    swme_get_share(solver, &first, &count);
    r->rows_moved |= count != count_at_start;
    if (t->restart_every && step % t->restart_every == 0) {
      MUST(swme_get_state(solver, 0, s.cells, s.state, &error));
      solver = restart(&s, solver);
    }
  }
  MUST(swme_get_state(solver, 0, s.cells, r->state, &error));
  const swme_progress progress = swme_get_progress(solver);
  r->sums.time = progress.time;
  memcpy(r->sums.ledger, progress.ledger, sizeof progress.ledger);
  r->sums.totals = swme_get_totals(solver);
  swme_destroy(solver);
}

static void expect_same(const scene *s, const record *a, const record *b, const char *name) {
  cr_expect(memcmp(a->state, b->state, s->cells * s->variables * sizeof *a->state) == 0,
            "%s: the states are %.1e apart", name, scene_distance(s, a->state, b->state));
  cr_expect(memcmp(&a->sums, &b->sums, sizeof a->sums) == 0, "%s: the sums differ", name);
}

/* Each layout's first flood has rain. Its second is lopsided, with water only in the south. */
static cell_flood *draw_on(const layout *l, size_t index) {
  cell_flood *f = draw_cell_flood(cell_kernel(l->kernel), 1000 + index, l->columns, l->rows);
  scene *s = &f->scene;
  for (int side = 0; side < 2 * s->info->dimensions; side++)
    set_flood_side(f, side, l->sides[side]);
  const bool is_lopsided = index >= COUNT(LAYOUTS);
  s->config.rain.values.rate = takes_sources(s->info) && !is_lopsided ? 1e-5 : 0;
  const size_t wet_rows = is_lopsided ? 1 + s->rows / 8 : s->rows;
  const size_t row = s->columns * s->variables;
  memset(s->state + wet_rows * row, 0, (s->rows - wet_rows) * row * sizeof *s->state);
  return f;
}

/* Returns in how many floods rows changed hands. */
static int compare(int ranks, int threads, int restart_every) {
  int moves = 0;
  for (size_t index = 0; index < DRAWS * COUNT(LAYOUTS); index++) {
    const layout *l = &LAYOUTS[index % COUNT(LAYOUTS)];
    if (ranks > 1 && l->rows < (size_t)(ROWS_OF_A_RANK * ranks))
      continue;
    const cell_flood *f = draw_on(l, index);
    trial alone = {.scene = &f->scene, .threads = 1};
    trial other = {.scene = &f->scene, .threads = threads, .restart_every = restart_every};
    run((swme_ranks){0}, &alone);
    run_on_ranks(ranks, run, &other);
    for (int rank = 0; rank < ranks; rank++) {
      expect_same(&f->scene, alone.records, &other.records[rank],
                  text("flood %zu (%s), rank %d of %d, %d threads", index, describe_cell_flood(f),
                       rank, ranks, threads));
      free(other.records[rank].state);
    }
    free(alone.records->state);
    moves += other.records->rows_moved;
  }
  return moves;
}

TestSuite(cell_same_bits, .timeout = 900);

Test(cell_same_bits, for_any_threads) {
  compare(1, 2, 0);
  compare(1, 3, 0);
}

Test(cell_same_bits, for_any_ranks) {
  for (int ranks = 2; ranks <= MOST_RANKS; ranks++) {
    const int moves = compare(ranks, 1, 0);
    cr_expect(moves > 0, "no rows changed hands between %d ranks", ranks);
    cr_log_info("%d ranks: rows changed hands in %d floods", ranks, moves);
  }
}

Test(cell_same_bits, over_restarts) {
  compare(1, 1, 9);
}

Test(cell_same_bits, for_ranks_over_restarts) {
  compare(2, 1, 25);
}
