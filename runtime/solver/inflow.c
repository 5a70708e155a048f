/* What the ends will do in the coming step, and how long that lets it be. */
#include "ends.h"

#include <math.h>

/* Of the depth: how far an end's water may stray from a straight line in time within a step. */
static const double MOST_BEND = 1e-3;

static swme_status refuse(double time, int side, const char *fault, swme_error *error) {
  return swme_fail(error, SWME_FAILED, "at t = %.9g the %s boundary %s", time,
                   side == LEFT ? "left" : "right", fault);
}

/* A table may jump at a row, and the step belongs to one side of it. */
static double reading_time(const step_plan *plan, double time) {
  return fmin(fmax(time, plan->earliest), plan->latest);
}

static void interpolate(const swme_solver *s, const inflow *from, const inflow *to, int side,
                        double time, swme_boundary_values *values) {
  const swme_boundary_values *a = &from->values[side], *b = &to->values[side];
  const double share = (time - from->time) / (to->time - from->time);
  values->discharge = a->discharge + share * (b->discharge - a->discharge);
  values->depth = a->depth + share * (b->depth - a->depth);
  values->surface = a->surface + share * (b->surface - a->surface);
  for (int i = 0; i < s->kernel->info.moments; i++)
    values->moments[i] = a->moments[i] + share * (b->moments[i] - a->moments[i]);
}

static bool agree(double a, double b) {
  return fabs(a - b) <= 1e-14 * fabs(a) || (isnan(a) && isnan(b));
}

/* Between two rows of a table, three values serve all the stages. */
void swme_note_straight_inflow(const swme_solver *s, const inflow *start, const inflow *middle,
                               const inflow *end, step_plan *plan) {
  plan->from = *start, plan->to = *end;
  for (int side = LEFT; side <= RIGHT && end->time > start->time; side++) {
    const swme_boundary *boundary = boundary_of(&s->config, side);
    if (!takes_values(boundary) || !boundary->next_row)
      continue;
    const swme_boundary_values *found = &middle->values[side];
    swme_boundary_values line;
    interpolate(s, start, end, side, middle->time, &line);
    plan->is_straight[side] = agree(found->discharge, line.discharge) &&
                              agree(found->depth, line.depth) &&
                              agree(found->surface, line.surface);
    for (int i = 0; i < s->kernel->info.moments; i++)
      plan->is_straight[side] &= agree(found->moments[i], line.moments[i]);
  }
}

swme_status swme_read_boundaries(const swme_solver *s, const step_plan *plan, double time,
                                 swme_boundary_values values[2], swme_error *error) {
  time = reading_time(plan, time);
  for (int side = LEFT; side <= RIGHT; side++) {
    const swme_boundary *boundary = boundary_of(&s->config, side);
    if (!takes_values(boundary))
      continue;
    values[side] = boundary->values;
    if (plan->is_straight[side])
      interpolate(s, &plan->from, &plan->to, side, time, &values[side]);
    if (plan->is_straight[side] || !boundary->update)
      continue;
    const char *fault = boundary->update(boundary->context, time, &values[side])
                            ? swme_boundary_fault(boundary, &values[side], s->kernel->info.moments)
                            : "could not be evaluated";
    if (fault)
      return refuse(time, side, fault, error);
  }
  return SWME_OK;
}

/* Threads cannot call the user's rating, so the stages take its tangent. */
static swme_status read_rating(swme_solver *s, int side, swme_error *error) {
  const swme_boundary *boundary = boundary_of(&s->config, side);
  end_element end;
  swme_read_present_end(s, side, &end);
  const double surface = end.bed + end.trace[0];
  const double higher = surface + fmax(1e-6 * end.trace[0], 1e-9 * (1 + fabs(surface)));
  double outflow, more;
  if (!boundary->rating(boundary->context, surface, &outflow) ||
      !boundary->rating(boundary->context, higher, &more))
    return refuse(s->progress.time, side, "could not be evaluated", error);
  if (!isfinite(outflow + more))
    return refuse(s->progress.time, side, "has a rating that is not finite", error);
  s->ratings[side] =
      (rating_line){end.trace[0], outflow, fmax((more - outflow) / (higher - surface), 0)};
  return SWME_OK;
}

swme_status swme_look_ahead(swme_solver *s, double until, step_plan *plan, swme_error *error) {
  const double time = s->progress.time, hair = 1e-14;
  plan->target = plan->latest = until, plan->earliest = time;
  plan->is_straight[LEFT] = plan->is_straight[RIGHT] = false;
  for (int side = LEFT; side <= RIGHT; side++) {
    const swme_boundary *boundary = boundary_of(&s->config, side);
    if (boundary->kind == SWME_RATING && read_rating(s, side, error) != SWME_OK)
      return SWME_FAILED;
    if (!takes_values(boundary) || !boundary->next_row)
      continue;
    plan->earliest = time + hair * fabs(time);
    if (!(s->next_rows[side] > plan->earliest))
      s->next_rows[side] = boundary->next_row(boundary->context, plan->earliest);
    const double row = s->next_rows[side];
    if (row > plan->earliest) {
      plan->target = fmin(plan->target, row);
      plan->latest = fmin(plan->latest, row * (1 - copysign(hair, row)));
    }
  }
  return SWME_OK;
}

/* Water that is about to come in may be faster and deeper than any inside. */
swme_status swme_survey_inflow(const swme_solver *s, const step_plan *plan, double time,
                               inflow *found, swme_error *error) {
  *found = (inflow){.time = reading_time(plan, time)};
  const swme_status status = swme_read_boundaries(s, plan, time, found->values, error);
  for (int side = LEFT; status == SWME_OK && side <= RIGHT; side++) {
    if (!takes_values(boundary_of(&s->config, side)))
      continue;
    const ptrdiff_t element = element_at_end(s, side);
    double ghost[MAX_VARIABLES];
    swme_find_ghost(s, side, &found->values[side], state_of(s, element), bed_of(s, element), ghost);
    found->depth[side] = ghost[0], found->discharge[side] = ghost[1];
    found->speed = fmax(found->speed, s->kernel->speed(&s->physics, ghost));
  }
  return status;
}

bool swme_inflow_bends(const swme_solver *s, const inflow *start, const inflow *middle,
                       const inflow *end) {
  for (int side = LEFT; side <= RIGHT; side++) {
    const double depth = fmax(middle->depth[side], fmax(start->depth[side], end->depth[side]));
    const double slack = MOST_BEND * depth + s->physics.dry_depth;
    if (fabs(middle->depth[side] - (start->depth[side] + end->depth[side]) / 2) > slack ||
        fabs(middle->discharge[side] - (start->discharge[side] + end->discharge[side]) / 2) >
            slack * sqrt(s->physics.gravity * (depth + slack)))
      return true;
  }
  return false;
}
