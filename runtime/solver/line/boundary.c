/* Boundaries, as ghost elements that are set anew before every stage. */
#include "line.h"

#include <math.h>

static void read_end(const swme_solver *s, int side, const double *element, const double *bed,
                     end_element *end) {
  end->side = side;
  end->physics = &s->end_physics[side];
  end->memory = &s->progress.ends[side];
  end->length = length_of(s, element_at_end(s, side));
  end->breadth = end->physics->width;
  end->tilt = outward_of(side) * s->physics.slope;
  end->rated_depth = s->ratings[side].depth;
  swme_read_end(s, element, bed, is_channel(s) ? bed + s->kernel->bed.metric * s->lanes : NULL,
                s->lanes, end);
}

static void read_present_end(const swme_solver *s, int side, end_element *end) {
  const ptrdiff_t element = element_at_end(s, side);
  read_end(s, side, state_of(s, element), bed_of(s, element), end);
  const double other = *field_of(s, element_at_end(s, !side), side == LEFT ? s->nodes - 1 : 0);
  end->reach_slope = (other - end->bed) / (s->config.domain[1] - s->config.domain[0]) + end->tilt;
}

static void find_ghost(const swme_solver *s, int side, const swme_boundary_values *values,
                       const double *element, const double *bed, double *ghost) {
  if (edge_of(s, side) != SWME_WALL) {
    end_element end;
    read_end(s, side, element, bed, &end);
    swme_find_ghost(s, &end, values, ghost);
    return;
  }
  /* A wall turns the whole velocity profile round, or water would cross it at some heights. */
  const double *trace = element + (side == LEFT ? 0 : s->nodes - 1) * s->variables * s->lanes;
  for (ptrdiff_t v = 0; v < s->variables; v++)
    ghost[v] = v > 0 && v < s->water ? -trace[v * s->lanes] : trace[v * s->lanes];
}

void swme_meet_ends(swme_solver *s) {
  for (int side = LEFT; side <= RIGHT; side++) {
    if (swme_is_known_end(s, side, &s->progress.ends[side]))
      continue;
    end_element end;
    read_present_end(s, side, &end);
    const bool is_open = boundary_of(&s->config, side)->kind == SWME_OPEN;
    swme_meet_end(s, &end, is_open ? swme_get_totals(s).mass : 0, &s->progress.ends[side]);
  }
}

void swme_follow_ends(swme_solver *s, double step) {
  for (int side = LEFT; side <= RIGHT; side++) {
    if (edge_of(s, side) != SWME_OPEN)
      continue;
    end_element end;
    read_present_end(s, side, &end);
    swme_follow_open_end(s, &end, step, &s->progress.ends[side]);
  }
}

double swme_surface_at_end(const swme_solver *s, int side, double *depth) {
  end_element end;
  read_present_end(s, side, &end);
  *depth = end.trace[0];
  return end.bed + end.trace[0];
}

void swme_survey_end(const swme_solver *s, int side, inflow *found) {
  const ptrdiff_t element = element_at_end(s, side);
  double ghost[MAX_VARIABLES];
  find_ghost(s, side, &found->values[side], state_of(s, element), bed_of(s, element), ghost);
  found->depth[side] = ghost[0], found->discharge[side] = ghost[1];
  const double pace = is_channel(s) ? *field_of(s, element, s->kernel->bed.pace) : 1;
  found->speed = fmax(found->speed, pace * s->kernel->speed(&s->physics, ghost));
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
      find_ghost(s, side, &values[side], out + inward * s->row_size,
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
    const bool metered =
        edge_of(s, side) != SWME_WALL && is_metered(boundary_of(&s->config, side), &values[side]);
    s->physics.metered |= metered;
    for (ptrdiff_t lane = 0; lane < s->lanes; lane++) {
      const ptrdiff_t row = (side == LEFT ? -1 : s->count) - lane * s->rows;
      if (row < -s->halo || row >= s->rows + s->halo)
        continue;
      double *bed = s->bed + row * s->bed_row_size + lane;
      level_out(s, side, bed, bed + layout->step * s->lanes);
      if (is_channel(s))
        level_out(s, side, bed + layout->metric * s->lanes, bed + layout->width_step * s->lanes);
      bed[layout->role * s->lanes] = metered ? SWME_ROLE_METER : SWME_ROLE_OUTSIDE;
    }
  }
}
