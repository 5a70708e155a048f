/* Boundaries, as ghost elements that are set anew before every stage. */
#include "ends.h"

#include <math.h>

static void prescribe(const swme_solver *s, const end_element *end,
                      const swme_boundary_values *values, double *ghost) {
  const bool has_depth = !isnan(values->depth) || !isnan(values->surface);
  const double depth = isnan(values->depth) ? fmax(values->surface - end->bed, 0) : values->depth;
  const double discharge = values->discharge / end->physics->width,
               inflow = -end->outward * discharge;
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
static void choose_moments(const swme_solver *s, int side, const end_element *end,
                           const double *given, double *ghost) {
  const ptrdiff_t count = s->water - 2;
  const bool flows_in = end->outward * ghost[1] < 0;
  double settled[SWME_MAX_MOMENTS] = {NAN};
  if (flows_in && count > 0 && s->physics.law != SWME_NO_FRICTION)
    s->kernel->profile(end->physics, ghost[0], velocity_of(ghost, 1), settled);
  const double *usual = isfinite(settled[0]) ? settled : s->progress.ends[side].moments;
  for (ptrdiff_t i = 0; i < count; i++) {
    const double entering = given && !isnan(given[i]) ? given[i] : usual[i];
    ghost[i + 2] = ghost[0] * (flows_in ? entering : velocity_of(end->trace, i + 2));
  }
}

/* Water that comes in has the given tracers, or else the last element's means. At a given discharge
 * the moments are mirrored, so that nothing but that discharge carries a tracer in. */
static void choose_tracers(const swme_solver *s, const end_element *end,
                           const swme_boundary_values *given, double *ghost) {
  const bool is_metered = given && !isnan(given->discharge);
  const bool flows_in = end->outward * ghost[1] < 0 || (is_metered && ghost[1] == 0);
  for (int t = 0; t < s->kernel->info.tracers; t++) {
    const ptrdiff_t first = tracer_variable(s, t);
    for (ptrdiff_t v = first; v < tracer_variable(s, t + 1); v++) {
      const double inside = velocity_of(end->trace, v);
      const double entering = !given       ? velocity_of(end->mean, v)
                              : v == first ? given->tracers[t]
                              : is_metered ? -inside
                                           : 0;
      ghost[v] = ghost[0] * (flows_in ? entering : inside);
    }
  }
}

void swme_find_ghost(const swme_solver *s, int side, const swme_boundary_values *values,
                     const double *element, const double *bed, double *ghost) {
  const swme_boundary *boundary = boundary_of(&s->config, side);
  const swme_boundary_kind kind = edge_of(s, side);
  const double *trace = element + (side == LEFT ? 0 : s->nodes - 1) * s->variables * s->lanes;
  /* A wall turns the whole velocity profile round, or water would cross it at some heights. */
  for (ptrdiff_t v = 0; v < s->variables; v++)
    ghost[v] =
        kind == SWME_WALL && v > 0 && v < s->water ? -trace[v * s->lanes] : trace[v * s->lanes];
  if (kind == SWME_WALL)
    return;
  end_element end;
  swme_read_end(s, side, element, bed, &end);
  if (kind == SWME_OPEN)
    swme_leave_open(s, &end, &s->progress.ends[side], ghost);
  else if (kind == SWME_PRESCRIBED)
    prescribe(s, &end, values, ghost);
  else if (kind == SWME_INCOMING)
    let_wave_in(&end, values->surface, boundary->level, ghost);
  else if (kind == SWME_RATING)
    swme_impose_rating(&end, s->ratings[side], ghost);
  else if (trace[0] > 0)
    swme_impose_rating(&end, swme_normal_rating(s, &end, trace[0], boundary->slope), ghost);
  if (kind != SWME_OPEN || s->progress.ends[side].river)
    choose_moments(s, side, &end, takes_values(boundary) ? values->moments : NULL, ghost);
  choose_tracers(s, &end, takes_values(boundary) ? values : NULL, ghost);
}

static bool is_passable(const swme_solver *s, int side) {
  const swme_boundary_kind kind = boundary_of(&s->config, side)->kind;
  return kind != SWME_PERIODIC && kind != SWME_WALL;
}

void swme_meet_ends(swme_solver *s) {
  for (int side = LEFT; side <= RIGHT; side++) {
    swme_end_memory *memory = &s->progress.ends[side];
    const swme_boundary_kind kind = boundary_of(&s->config, side)->kind;
    if (!is_passable(s, side) || (memory->kind == kind && s->progress.steps > 0))
      continue;
    end_element end;
    swme_read_present_end(s, side, &end);
    *memory = (swme_end_memory){.kind = kind};
    for (ptrdiff_t v = 2; v < s->water; v++)
      memory->moments[v - 2] = velocity_of(end.trace, v);
    if (kind == SWME_OPEN)
      swme_meet_open_end(s, side, &end, memory);
  }
}

void swme_follow_ends(swme_solver *s, double step) {
  for (int side = LEFT; side <= RIGHT; side++) {
    if (edge_of(s, side) != SWME_OPEN)
      continue;
    end_element end;
    swme_read_present_end(s, side, &end);
    swme_follow_open_end(s, side, &end, step, &s->progress.ends[side]);
  }
}

/* `rows` is where row `first` is. On a short mesh several lanes' halos reach a ghost. */
void swme_set_ghosts(const swme_solver *s, const swme_boundary_values values[2], double *rows,
                     ptrdiff_t first, ptrdiff_t end) {
  if (edge_of(s, LEFT) == SWME_PERIODIC)
    return;
  for (int side = LEFT; side <= RIGHT; side++) {
    const ptrdiff_t inward = side == LEFT ? 1 : -1;
    for (ptrdiff_t lane = 0; lane < s->lanes; lane++) {
      const ptrdiff_t row = (side == LEFT ? -1 : s->count) - lane * s->rows;
      if (row < first || row >= end || row + inward < first || row + inward >= end)
        continue;
      double ghost[MAX_VARIABLES], *out = rows + (row - first) * s->row_size + lane;
      swme_find_ghost(s, side, &values[side], out + inward * s->row_size,
                      s->bed + (row + inward) * s->bed_row_size + lane, ghost);
      for (ptrdiff_t node = 0; node < s->nodes; node++)
        for (ptrdiff_t v = 0; v < s->variables; v++)
          out[(node * s->variables + v) * s->lanes] = ghost[v];
    }
  }
}

/* A ghost is the end element's image, and goes on unchanged from the face. */
static void level_out(const swme_solver *s, int side, double *values, double *step) {
  const double at_face = values[(side == LEFT ? 0 : s->nodes - 1) * s->lanes];
  for (ptrdiff_t node = 0; node < s->nodes; node++)
    values[node * s->lanes] = at_face;
  *step = 0;
}

void swme_lay_out_ghosts(swme_solver *s, const swme_boundary_values values[2]) {
  const swme_bed_layout *layout = &s->kernel->bed;
  s->physics.metered = false;
  for (int side = LEFT; side <= RIGHT && edge_of(s, LEFT) != SWME_PERIODIC; side++) {
    const swme_boundary_kind kind = edge_of(s, side);
    const bool metered =
        kind == SWME_RATING || (kind == SWME_PRESCRIBED && !isnan(values[side].discharge));
    s->physics.metered |= metered;
    s->feeds[side] =
        metered && kind != SWME_RATING && (side == LEFT ? 1 : -1) * values[side].discharge > 0;
    for (ptrdiff_t lane = 0; lane < s->lanes; lane++) {
      const ptrdiff_t row = (side == LEFT ? -1 : s->count) - lane * s->rows;
      if (row < -s->halo || row >= s->rows + s->halo)
        continue;
      double *bed = s->bed + row * s->bed_row_size + lane;
      level_out(s, side, bed, bed + layout->step * s->lanes);
      if (is_channel(s))
        level_out(s, side, bed + layout->width * s->lanes, bed + layout->width_step * s->lanes);
      bed[layout->role * s->lanes] = metered ? SWME_ROLE_METER : SWME_ROLE_OUTSIDE;
    }
  }
}
