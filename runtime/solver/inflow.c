/* What the ends and the sources will do in the coming step, and how long that lets it be. */
#include "solver.h"

#include <math.h>

/* Of the depth: how far an end's water may stray from a straight line in time within a step. */
static const double MOST_BEND = 1e-3;
/* Of an element's length: the depth whose waves set the step at least, lest it skip a shower. */
static const double LEAST_SOURCE_DEPTH = 1e-4;
/* Likewise a tracer, of its range; and the sources, of their rates. */
static const double MOST_TRACER_BEND = 0.02, MOST_SOURCE_BEND = 0.02;
static const double HAIR = 1e-14;

static swme_status refuse(const swme_solver *s, double time, int side, const char *fault,
                          swme_error *error) {
  return swme_refuse_side(error, SWME_FAILED, s->kernel, side, time, fault);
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
  for (int t = 0; t < s->kernel->info.tracers; t++)
    values->tracers[t] = a->tracers[t] + share * (b->tracers[t] - a->tracers[t]);
}

static bool agree(double a, double b) {
  return fabs(a - b) <= 1e-14 * fabs(a) || (isnan(a) && isnan(b));
}

/* Between two rows of a table, three values serve all the stages. */
void swme_note_straight_inflow(const swme_solver *s, const inflow *start, const inflow *middle,
                               const inflow *end, step_plan *plan) {
  plan->from = *start, plan->to = *end;
  for (int side = 0; side < s->sides && end->time > start->time; side++) {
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
    for (int t = 0; t < s->kernel->info.tracers; t++)
      plan->is_straight[side] &= agree(found->tracers[t], line.tracers[t]);
  }
}

swme_status swme_read_inflow(const swme_solver *s, const step_plan *plan, double time,
                             swme_boundary_values values[SIDES], swme_source_values *sources,
                             swme_error *error) {
  time = reading_time(plan, time);
  for (int side = 0; side < s->sides; side++) {
    const swme_boundary *boundary = boundary_of(&s->config, side);
    if (!takes_values(boundary))
      continue;
    values[side] = boundary->values;
    if (plan->is_straight[side])
      interpolate(s, &plan->from, &plan->to, side, time, &values[side]);
    if (plan->is_straight[side] || !boundary->update)
      continue;
    const char *fault = boundary->update(boundary->context, time, &values[side])
                            ? swme_boundary_fault(boundary, &values[side], &s->kernel->info)
                            : "could not be evaluated";
    if (fault)
      return refuse(s, time, side, fault, error);
  }
  return swme_read_sources(s, time, sources, error);
}

/* Threads cannot call the user's rating, so the stages take its tangent. */
static swme_status read_rating(swme_solver *s, int side, swme_error *error) {
  const swme_boundary *boundary = boundary_of(&s->config, side);
  double depth;
  const double surface = s->mesh->surface_at(s, side, &depth);
  const double higher = surface + fmax(1e-6 * depth, 1e-9 * (1 + fabs(surface)));
  double outflow, more;
  if (!boundary->rating(boundary->context, surface, &outflow) ||
      !boundary->rating(boundary->context, higher, &more))
    return refuse(s, s->progress.time, side, "could not be evaluated", error);
  if (!isfinite(outflow + more))
    return refuse(s, s->progress.time, side, "has a rating that is not finite", error);
  s->ratings[side] = (rating_line){depth, outflow, fmax((more - outflow) / (higher - surface), 0)};
  return SWME_OK;
}

/* `row` is as it was last asked for. */
static void land_on_row(double time, double (*next_row)(void *, double), void *context, double *row,
                        step_plan *plan) {
  plan->earliest = time + HAIR * fabs(time);
  if (!(*row > plan->earliest))
    *row = next_row(context, plan->earliest);
  if (*row > plan->earliest) {
    plan->target = fmin(plan->target, *row);
    plan->latest = fmin(plan->latest, *row * (1 - copysign(HAIR, *row)));
  }
}

swme_status swme_look_ahead(swme_solver *s, double until, step_plan *plan, swme_error *error) {
  const double time = s->progress.time;
  plan->target = plan->latest = until, plan->earliest = time;
  memset(plan->is_straight, 0, sizeof plan->is_straight);
  for (int side = 0; side < s->sides; side++) {
    const swme_boundary *boundary = boundary_of(&s->config, side);
    if (boundary->kind == SWME_RATING && read_rating(s, side, error) != SWME_OK)
      return SWME_FAILED;
    if (takes_values(boundary) && boundary->next_row)
      land_on_row(time, boundary->next_row, boundary->context, &s->next_rows[side], plan);
  }
  for (ptrdiff_t k = 0; k < s->source_count; k++) {
    const swme_source *source = &s->sources[k];
    if (source->next_row)
      land_on_row(time, source->next_row, source->context, &s->source_notes[k].next_row, plan);
  }
  return SWME_OK;
}

/* Water that rises at r on dry ground has waves of speed (g r dx)^(1/3) when they first cross dx.
 */
static void survey_sources(const swme_solver *s, const swme_source_values *values, inflow *found) {
  const double gravity = s->physics.gravity, length = s->physics.element_width;
  double fastest = 0;
  for (ptrdiff_t k = 0; k < s->source_count; k++) {
    const double rise = values[k].rate * s->source_notes[k].intensity;
    found->exchange += fabs(rise);
    fastest = k == SWME_INFILTRATION ? fastest : fmax(fastest, rise);
    if (s->sources[k].update)
      found->speed = fmax(found->speed, sqrt(gravity * LEAST_SOURCE_DEPTH * length));
    for (int t = 0; t < s->kernel->info.tracers; t++)
      found->tracers[t] += values[k].tracers[t];
  }
  found->speed = fmax(found->speed, cbrt(gravity * fastest * length));
}

/* Water that is about to come in may be faster and deeper than any inside. */
swme_status swme_survey_inflow(const swme_solver *s, const step_plan *plan, double time,
                               inflow *found, swme_error *error) {
  *found = (inflow){.time = reading_time(plan, time)};
  swme_source_values *sources = source_values_at(s, MAX_STAGES);
  const swme_status status = swme_read_inflow(s, plan, time, found->values, sources, error);
  if (status == SWME_OK && s->source_count > 0)
    survey_sources(s, sources, found);
  for (int side = 0; status == SWME_OK && side < s->sides; side++) {
    if (!takes_values(boundary_of(&s->config, side)))
      continue;
    s->mesh->survey_side(s, side, found);
    for (int t = 0; t < s->kernel->info.tracers; t++)
      found->tracers[t] += found->values[side].tracers[t];
  }
  return status;
}

static double bend(double start, double middle, double end) {
  return fabs(middle - (start + end) / 2);
}

bool swme_inflow_bends(const swme_solver *s, const inflow *start, const inflow *middle,
                       const inflow *end) {
  for (int side = 0; side < s->sides; side++) {
    const double depth = fmax(middle->depth[side], fmax(start->depth[side], end->depth[side]));
    const double slack = MOST_BEND * depth + s->physics.dry_depth;
    if (bend(start->depth[side], middle->depth[side], end->depth[side]) > slack ||
        bend(start->discharge[side], middle->discharge[side], end->discharge[side]) >
            slack * sqrt(s->physics.gravity * (depth + slack)))
      return true;
  }
  for (int t = 0; t < s->kernel->info.tracers; t++) {
    const double *range = s->progress.tracer_range[t];
    const double size =
        fmax(range[1] - range[0], fmax(fabs(start->tracers[t]), fabs(end->tracers[t])));
    if (bend(start->tracers[t], middle->tracers[t], end->tracers[t]) > MOST_TRACER_BEND * size)
      return true;
  }
  return bend(start->exchange, middle->exchange, end->exchange) >
         MOST_SOURCE_BEND * fmax(start->exchange, end->exchange);
}
