/* Floods drawn at random, with the default settings.
 *
 * SWME_CELL_FLOODS=200 draws that many, at N = 0 to 4, and SWME_CELL_FLOOD is the first of them. */
#include "cells.h"

#include <stdlib.h>

enum { QUICK_FLOODS = 24, ORDERS = 5, LOOKS = 40, MOST_STEPS = 4000 };
static const double ROUND_OFF = 1e-12;
/* The round-off of a full cell stays in it, while it drains to a millionth. */
static const double RANGE_ROUND_OFF = 1e-9;
/* The shear can carry a tracer out of its range, and a cell that falls dry drops that excess. */
static const double SHEARED_TRACER_LOSS = 1e-6;

typedef struct {
  double mass;         /* what the ledger fails to explain */
  double tracer_mass;  /* its change in a closed flood */
  double tracer_range; /* how far it is left at N = 0 */
  double energy;       /* the gain of a closed flood */
  double speed;        /* over that of a fall from the highest surface to the lowest bed */
} findings;

static findings worse_of(findings a, findings b) {
  return (findings){worse(a.mass, b.mass), worse(a.tracer_mass, b.tracer_mass),
                    worse(a.tracer_range, b.tracer_range), worse(a.energy, b.energy),
                    worse(a.speed, b.speed)};
}

static double change_of(double before, double after) {
  return after == before ? 0 : (after - before) / before;
}

static findings read_totals(const cell_flood *f, const swme_solver *solver, swme_totals first) {
  if (!f->is_closed)
    return (findings){.mass = ledger_gap(solver, first.mass)};
  const swme_totals now = swme_get_totals(solver);
  return (findings){.mass = fabs(change_of(first.mass, now.mass)),
                    .tracer_mass = fabs(change_of(first.tracers[0], now.tracers[0])),
                    .energy = change_of(first.energy, now.energy)};
}

/* `heights` are the lowest bed and the highest surface so far. */
static findings read_cells(const cell_flood *f, const double *state, double heights[2]) {
  const scene *s = &f->scene;
  findings found = {0};
  for (size_t cell = 0; cell < s->cells; cell++) {
    const double *u = state + cell * s->variables;
    if (!(u[0] >= 0))
      cr_assert_fail("%s has a depth of %g", describe_cell_flood(f), u[0]);
    if (s->bed[cell] == SWME_SOLID_BED)
      continue;
    heights[0] = fmin(heights[0], s->bed[cell]);
    heights[1] = fmax(heights[1], s->bed[cell] + fmax(u[0], 2 * f->depth));
    for (int axis = 0; axis < s->info->dimensions && u[0] > 0; axis++)
      found.speed = worse(found.speed, fabs(u[scene_variable(s, axis, 0)]) / u[0]);
    if (s->info->tracers > 0 && s->info->moments == 0 && u[0] > 0) {
      const double c = u[scene_variable(s, s->info->dimensions, 0)] / u[0];
      found.tracer_range = worse(found.tracer_range, worse(LEAST_TRACER - c, c - MOST_TRACER));
    }
  }
  found.speed /= sqrt(2 * GRAVITY * (heights[1] - heights[0]));
  return found;
}

static findings run(const cell_flood *f, const char *name, swme_progress *progress) {
  swme_solver *solver = scene_start(&f->scene);
  const swme_totals first = swme_get_totals(solver);
  double heights[2] = {INFINITY, -INFINITY};
  findings found = read_cells(f, f->scene.state, heights);
  for (int look = 1; look <= LOOKS; look++) {
    const double until = f->duration * look / LOOKS;
    swme_error error = {"it stalls"};
    const swme_status status = swme_advance_steps(solver, until, MOST_STEPS, &error);
    *progress = swme_get_progress(solver);
    if (status != SWME_OK || progress->time != until) {
      cr_expect_fail("%s, after %d steps: %s", name, (int)progress->steps, error.message);
      break;
    }
    found = worse_of(found, read_totals(f, solver, first));
    found = worse_of(found, read_cells(f, scene_state(&f->scene, solver), heights));
  }
  swme_destroy(solver);
  return found;
}

static const swme_kernel *kernel_for(long index) {
  static const cell_kernel_name MANY[] = {CELL_MAPPED_2, CELL_TRACER_0, CELL_CHANNEL_2,
                                          CELL_PLANE_0};
  if (!getenv("SWME_CELL_FLOODS"))
    return cell_kernel((cell_kernel_name)(index % CELL_KERNELS));
  return cell_kernel_of_order(MANY[(size_t)index % COUNT(MANY)], (int)(index % ORDERS));
}

static const char *describe(findings found) {
  return text("mass %.1e, tracer's mass %.1e and range %.1e, energy %.1e, speed %.2g", found.mass,
              found.tracer_mass, found.tracer_range, found.energy, found.speed);
}

Test(cell_floods, keep_their_mass_and_tracers_and_gain_no_energy) {
  const long first = number_from("SWME_CELL_FLOOD", 0);
  const long count = number_from("SWME_CELL_FLOODS", QUICK_FLOODS);
  findings worst = {0};
  long steps = 0, rejected = 0;
  for (long index = first; index < first + count; index++) {
    const cell_flood *f = draw_cell_flood(kernel_for(index), (uint64_t)index, 0, 0);
    const char *name = text("flood %ld (%s)", index, describe_cell_flood(f));
    swme_progress progress;
    const findings found = run(f, name, &progress);
    const double tracer_loss = f->scene.info->moments > 0 ? SHEARED_TRACER_LOSS : ROUND_OFF;
    /* A dam break's front is sqrt(2) times as fast as a fall. */
    cr_expect(found.mass < ROUND_OFF && found.tracer_mass < tracer_loss &&
                  found.tracer_range < RANGE_ROUND_OFF && found.energy < ROUND_OFF &&
                  found.speed < 2,
              "%s: %s", name, describe(found));
    worst = worse_of(worst, found);
    steps += progress.steps;
    rejected += progress.rejected_steps;
  }
  cr_log_info("%ld floods, %ld steps, %ld rejected: %s", count, steps, rejected, describe(worst));
}

/* It has no friction, and a pool one cell long that spills over a sill in a thin sheet. */
Test(cell_floods, do_not_race_in_a_pool) {
  const cell_flood *f = draw_cell_flood(cell_kernel(CELL_CHANNEL_2), 22, 0, 0);
  swme_progress progress;
  const double speed = run(f, describe_cell_flood(f), &progress).speed;
  cr_expect(speed < 2, "%.2g times as fast as a fall", speed);
}
