/* The solution at any point of a cell, and its distance from a reference. */
#include "cells.h"

/* The depth, the other variables over that, the surface and the bed. */
static void read_levels(const swme_solver *s, ptrdiff_t column, ptrdiff_t row, double *levels) {
  const double *u = cell_in(s, states_of(s), column, row),
               bed = *cell_in(s, beds_of(s), column, row);
  levels[0] = u[0];
  for (ptrdiff_t v = 1; v < s->variables; v++)
    levels[v] = velocity_of(u, v * s->lanes);
  levels[s->variables] = u[0] + bed;
  levels[s->variables + 1] = bed;
}

/* Van Leer's monotonized central rise. */
static double limited_rise(const double spacing[2], double before, double own, double after) {
  const double central = spacing[0] * (own - before) + spacing[1] * (after - own);
  const double most = fmin(fabs(own - before), fabs(after - own));
  return (own - before) * (after - own) > 0 ? copysign(fmin(fabs(central), most), central) : 0;
}

/* A cell is level beside dry land, and its bed beside solid land. */
static void add_slopes(const swme_solver *s, ptrdiff_t column, ptrdiff_t row, int axis, double at,
                       const double *own, double *levels) {
  const ptrdiff_t bed = s->variables + 1;
  double before[MAX_VARIABLES + 2], after[MAX_VARIABLES + 2], spacing[2] = {0.25, 0.25};
  read_levels(s, column - (axis == 0), row - axis, before);
  read_levels(s, column + (axis == 0), row + axis, after);
  for (int k = 0; is_channel(s) && k < 2; k++)
    spacing[k] = *stored(s, s->kernel->bed.spacing + k, column);
  const bool is_wet = fmin(before[0], after[0]) > s->physics.dry_depth;
  const bool is_walled = s->box && fmax(before[bed], after[bed]) == SWME_SOLID_BED;
  for (ptrdiff_t k = is_wet ? 1 : bed; k <= bed && !is_walled; k++)
    levels[k] += at * limited_rise(spacing, before[k], own[k], after[k]);
}

/* The ghosts are those of the last step or plan. Before any, a cell is flat. */
void swme_sample_cell(const swme_solver *s, ptrdiff_t element, const double *at, double *values) {
  const ptrdiff_t across = s->cells->grid.count[0], column = element % across,
                  row = element / across;
  double own[MAX_VARIABLES + 2] = {0}, levels[MAX_VARIABLES + 2] = {0};
  read_levels(s, column, row, own);
  read_levels(s, column, row, levels);
  for (int axis = 0; s->surveyed && axis < s->sides / 2; axis++)
    add_slopes(s, column, row, axis, at[axis], own, levels);
  const double depth = levels[s->variables] - levels[s->variables + 1];
  const bool is_dry = fmin(own[0], depth) <= swme_dry_depth(s, 0);
  for (ptrdiff_t v = 0; v < s->variables; v++)
    values[v] = is_dry ? 0 : v == 0 ? depth : depth * levels[v];
  values[s->variables] = levels[s->variables + 1];
}

/* By Gauss's rule. */
static swme_status find_mean(const swme_solver *s, swme_plane_reference *reference, void *context,
                             ptrdiff_t element, double *mean, swme_error *error) {
  double corners[4][2] = {{0}};
  if (s->box)
    swme_cell_outline(s, element, corners);
  for (int corner = 0; !s->box && corner < 2; corner++)
    corners[corner][0] = swme_position(s, element, s->outline.nodes[corner]);
  for (int point = 0; point < s->sides; point++) {
    const double east = (1 + s->kernel->error_nodes[point % 2]) / 2;
    const double north = s->box ? (1 + s->kernel->error_nodes[point / 2]) / 2 : 0;
    double xy[2], values[MAX_VARIABLES + 1];
    for (int k = 0; k < 2; k++) {
      const double low = corners[0][k] + east * (corners[1][k] - corners[0][k]);
      const double high = corners[2][k] + east * (corners[3][k] - corners[2][k]);
      xy[k] = low + north * (high - low);
    }
    if (!reference(context, xy[0], xy[1], values))
      return swme_fail(error, SWME_FAILED, "the reference has no value at %s",
                       swme_name_place(s, xy).text);
    for (ptrdiff_t v = 0; v <= s->variables; v++) {
      if (!isfinite(values[v]))
        return swme_fail(error, SWME_BAD_INPUT, "the reference is %g at %s", values[v],
                         swme_name_place(s, xy).text);
      mean[v] += values[v] / s->sides;
    }
  }
  return SWME_OK;
}

/* `sums` are the squares, and then the area. */
static swme_status compare_row(const swme_solver *s, swme_plane_reference *reference, void *context,
                               ptrdiff_t row, double *sums, double *linf, swme_error *error) {
  const ptrdiff_t across = s->cells->grid.count[0];
  for (ptrdiff_t column = 0; column < across; column++) {
    double ours[MAX_VARIABLES + 1], theirs[MAX_VARIABLES + 1] = {0};
    const swme_status status =
        find_mean(s, reference, context, row * across + column, theirs, error);
    if (status != SWME_OK)
      return status;
    for (ptrdiff_t v = 0; v < s->variables; v++)
      ours[v] = cell_in(s, states_of(s), column, row)[v * s->lanes];
    ours[s->variables] = *cell_in(s, beds_of(s), column, row);
    const double size = s->box ? swme_cell_size(s, column, row) : length_of(s, column);
    swme_add_gaps(s, ours, theirs, size, sums, linf);
    sums[s->variables + 1] += size;
  }
  return SWME_OK;
}

swme_status swme_compare_cells(const swme_solver *s, swme_plane_reference *reference, void *context,
                               double *l2, double *linf, swme_error *error) {
  const ptrdiff_t count = s->variables + 2;
  double sums[MAX_VARIABLES + 2] = {0}, *rows = s->box ? swme_clear_row_values(s, count) : sums;
  memset(linf, 0, (size_t)(count - 1) * sizeof *linf);
  swme_status status = SWME_OK;
  for (ptrdiff_t row = first_row(s); status == SWME_OK && row < end_row(s); row++)
    status = compare_row(s, reference, context, row, rows + row * count, linf, error);
  return swme_finish_comparison(s, status, sums, l2, linf, error);
}
