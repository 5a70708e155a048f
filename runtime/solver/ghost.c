/* The ghost beyond an end: what each kind of boundary makes of the element there. */
#include "ends.h"

static void prescribe(const swme_solver *s, const end_element *end,
                      const swme_boundary_values *values, double *ghost) {
  const bool has_depth = !isnan(values->depth) || !isnan(values->surface);
  const double depth = isnan(values->depth) ? fmax(values->surface - end->bed, 0) : values->depth;
  const double discharge = values->discharge / end->breadth, inflow = -end->outward * discharge;
  if (isnan(discharge)) {
    swme_impose_depth(end, depth, ghost);
  } else if (has_depth && depth > 0 && inflow >= depth * sqrt(end->gravity * depth)) {
    ghost[0] = depth;
    ghost[1] = discharge;
  } else {
    swme_impose_discharge(s, end, discharge, ghost);
  }
}

/* A simple wave over still water carries the inward velocity 2 (c - c_still). */
static void let_wave_in(const end_element *end, double surface, double level, double *ghost) {
  const double wave = sqrt(end->gravity * fmax(surface - end->bed, 0));
  const double still = sqrt(end->gravity * fmax(level - end->bed, 0));
  swme_impose_invariant(end, 2 * still - 4 * wave, ghost);
}

/* Water that comes in must not copy its profile from inside, which would feed back. It has the one
 * that friction gives uniform flow, or without such friction the one that it began with. */
static void choose_moments(const swme_solver *s, const end_element *end, const double *given,
                           double *ghost) {
  const ptrdiff_t count = s->profile - 1;
  const bool flows_in = end->outward * ghost[1] < 0;
  double settled[SWME_MAX_MOMENTS] = {NAN};
  if (flows_in && count > 0 && s->physics.law != SWME_NO_FRICTION)
    s->kernel->profile(end->physics, ghost[0], velocity_of(ghost, 1), settled);
  const double *usual = isfinite(settled[0]) ? settled : end->memory->moments;
  for (ptrdiff_t i = 0; i < count; i++) {
    const double entering = given && !isnan(given[i]) ? given[i] : usual[i];
    ghost[i + 2] = ghost[0] * (flows_in ? entering : velocity_of(end->trace, i + 2));
  }
}

/* Water that comes in has the given tracers, or else the last element's means. At a given discharge
 * the moments are mirrored, so that nothing but that discharge carries a tracer in. */
static void choose_tracers(const swme_solver *s, const end_element *end,
                           const swme_boundary_values *given, double *ghost) {
  const bool is_fixed = given && !isnan(given->discharge);
  const bool flows_in = end->outward * ghost[1] < 0 || (is_fixed && ghost[1] == 0);
  for (int t = 0; t < s->kernel->info.tracers; t++) {
    const ptrdiff_t first = tracer_variable(s, t);
    for (ptrdiff_t v = first; v < tracer_variable(s, t + 1); v++) {
      const double inside = velocity_of(end->trace, v);
      const double entering = !given       ? velocity_of(end->mean, v)
                              : v == first ? given->tracers[t]
                              : is_fixed   ? -inside
                                           : 0;
      ghost[v] = ghost[0] * (flows_in ? entering : inside);
    }
  }
}

/* Along a side of a box, water that is given comes in square to it. */
static void choose_cross_flow(const swme_solver *s, const end_element *end, bool is_given,
                              double *ghost) {
  const bool flows_in = end->outward * ghost[1] < 0;
  for (ptrdiff_t v = 1 + s->profile; v < s->water; v++)
    ghost[v] = ghost[0] * (!flows_in  ? velocity_of(end->trace, v)
                           : is_given ? 0
                                      : velocity_of(end->mean, v));
}

void swme_find_ghost(const swme_solver *s, const end_element *end,
                     const swme_boundary_values *values, double *ghost) {
  const swme_boundary *boundary = boundary_of(&s->config, end->side);
  const swme_boundary_kind kind = boundary->kind;
  const rating_line rating = s->ratings[end->side];
  memcpy(ghost, end->trace, (size_t)s->variables * sizeof *ghost);
  if (kind == SWME_OPEN)
    swme_leave_open(s, end, ghost);
  else if (kind == SWME_PRESCRIBED)
    prescribe(s, end, values, ghost);
  else if (kind == SWME_INCOMING)
    let_wave_in(end, values->surface, boundary->level, ghost);
  else if (kind == SWME_RATING)
    swme_impose_rating(
        end,
        (rating_line){end->rated_depth, rating.outflow / end->breadth, rating.rise / end->breadth},
        ghost);
  else if (end->trace[0] > 0)
    swme_impose_rating(end, swme_normal_rating(s, end, end->trace[0], boundary->slope), ghost);
  if (kind != SWME_OPEN || end->memory->river)
    choose_moments(s, end, takes_values(boundary) ? values->moments : NULL, ghost);
  choose_cross_flow(s, end, takes_values(boundary), ghost);
  choose_tracers(s, end, takes_values(boundary) ? values : NULL, ghost);
}

bool swme_is_known_end(const swme_solver *s, int side, const swme_end_memory *memory) {
  const swme_boundary *boundary = boundary_of(&s->config, side);
  return !is_passable(boundary) || (memory->kind == boundary->kind && s->progress.steps > 0);
}

void swme_meet_end(const swme_solver *s, const end_element *end, double volume,
                   swme_end_memory *memory) {
  *memory = (swme_end_memory){.kind = boundary_of(&s->config, end->side)->kind};
  for (ptrdiff_t i = 1; i < s->profile; i++)
    memory->moments[i - 1] = velocity_of(end->trace, i + 1);
  if (memory->kind == SWME_OPEN)
    swme_meet_open_end(s, end, volume, memory);
}

bool swme_may_stir(const swme_boundary *boundary, const swme_end_memory *memory, double depth) {
  const bool drains = boundary->kind == SWME_NORMAL_FLOW || memory->river;
  return takes_values(boundary) || boundary->kind == SWME_RATING || (drains && depth > 0);
}
