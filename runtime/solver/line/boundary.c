/* Boundaries, as ghost elements that are set anew before every stage. */
#include "line.h"

#include <math.h>

void swme_read_last_element(const swme_solver *s, int side, ptrdiff_t line, end_line *end) {
  (void)line;
  const ptrdiff_t element = element_at_end(s, side);
  const double *state = state_of(s, element), *bed = bed_of(s, element);
  for (ptrdiff_t k = 0; k < s->nodes * s->variables; k++)
    end->state[k] = state[k * s->lanes];
  for (ptrdiff_t node = 0; node < s->nodes; node++) {
    end->bed[node] = bed[node * s->lanes];
    end->width[node] = is_channel(s) ? bed[(s->kernel->bed.metric + node) * s->lanes] : 1;
  }
  end->pace = is_channel(s) ? bed[s->kernel->bed.pace * s->lanes] : 1;
}

static void find_ghost(const swme_solver *s, int side, const swme_boundary_values *values,
                       const double *element, const double *bed, double *ghost) {
  if (edge_of(s, side) != SWME_WALL) {
    end_element end;
    swme_describe_end(s, side, &end);
    swme_read_end(s, element, bed, is_channel(s) ? bed + s->kernel->bed.metric * s->lanes : NULL,
                  s->lanes, &end);
    swme_find_ghost(s, &end, values, ghost);
    return;
  }
  /* A wall turns the whole velocity profile round, or water would cross it at some heights. */
  const double *trace = element + (side == LEFT ? 0 : s->nodes - 1) * s->variables * s->lanes;
  for (ptrdiff_t v = 0; v < s->variables; v++)
    ghost[v] = v > 0 && v < s->water ? -trace[v * s->lanes] : trace[v * s->lanes];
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
