/* What the grid's `supply` holds: the inflows, or the forcing of a manufactured solution. */
#include "cells.h"

#include <omp.h>
#include <stdlib.h>

/* ---- Inflows. Each covers some cells, and raises them in proportion to how much it covers. ----
 */

/* In one dimension an inflow is even along its length, whatever the width. */
static double part_of(const swme_solver *s, const swme_source *source, ptrdiff_t column,
                      ptrdiff_t row) {
  if (!s->box && source->from == source->to)
    return column == swme_element_at(s, source->from);
  if (!s->box)
    return fmax(fmin(source->to, swme_position(s, column, 1)) -
                    fmax(source->from, swme_position(s, column, -1)),
                0);
  double low[2], high[2];
  swme_element_bounds(s, row * s->box->count[0] + column, low, high);
  return swme_inflow_cover(source, low, high) * swme_cell_size(s, column, row);
}

/* The cells along one axis that an inflow may touch, from the first to before the second. */
static void find_reach(const swme_solver *s, const swme_source *source, int axis,
                       ptrdiff_t span[2]) {
  const double *ends = axis == 0 ? s->config.domain : s->config.domain_y;
  const double at[2] = {axis == 0 ? source->from : source->from_y,
                        axis == 0 ? source->to : source->to_y};
  const ptrdiff_t count = s->cells->grid.count[axis];
  for (int k = 0; k < 2; k++) {
    const double share = fmax(0, fmin((at[k] - ends[0]) / (ends[1] - ends[0]), 1));
    span[k] = s->kernel->info.mapped ? k * count
              : !s->box              ? (axis == 0 ? swme_element_at(s, at[k]) + k : k)
                        : clamp((ptrdiff_t)(share * (double)count) - 1 + 3 * k, 0, count);
  }
  if (axis == 1)
    span[0] = clamp(span[0], first_row(s), end_row(s)),
    span[1] = clamp(span[1], span[0], end_row(s));
}

static bool add_share(cells *c, inflow_share share) {
  if ((c->share_count & (c->share_count + 1)) == 0) {
    inflow_share *more = realloc(c->shares, (size_t)(2 * c->share_count + 2) * sizeof *more);
    if (!more)
      return false;
    c->shares = more;
  }
  c->shares[c->share_count++] = share;
  return true;
}

/* Returns NULL, or what is wrong with it. */
static const char *share_inflow(swme_solver *s, ptrdiff_t k) {
  cells *c = s->cells;
  const ptrdiff_t first_share = c->share_count;
  ptrdiff_t columns[2], rows[2];
  find_reach(s, &s->sources[k], 0, columns);
  find_reach(s, &s->sources[k], 1, rows);
  enum { COVERS, INTENSITY, LACKS_MEMORY, FINDINGS };
  double whole = 0, *row_parts = s->box ? swme_clear_row_values(s, 1) : &whole,
         found[FINDINGS] = {0};
  for (ptrdiff_t row = rows[0]; row < rows[1]; row++) {
    for (ptrdiff_t column = columns[0]; column < columns[1]; column++) {
      const double part = part_of(s, &s->sources[k], column, row);
      found[COVERS] = fmax(found[COVERS], part);
      if (part == 0 || (s->box && *cell_in(s, beds_of(s), column, row) == SWME_SOLID_BED))
        continue;
      const inflow_share share = {k, column, row, part / swme_cell_size(s, column, row)};
      row_parts[row] += part;
      found[INTENSITY] = fmax(found[INTENSITY], share.intensity);
      found[LACKS_MEMORY] += !add_share(c, share);
    }
  }
  if (s->box)
    swme_sum_rows(s, 1, &whole);
  combine(s, true, found, FINDINGS);
  for (ptrdiff_t n = first_share; n < c->share_count; n++)
    c->shares[n].intensity /= whole;
  s->source_notes[k].intensity = found[INTENSITY] / whole;
  return found[LACKS_MEMORY] > 0 ? "covers more cells than there is memory for"
         : found[COVERS] == 0    ? "lies outside the domain"
         : whole == 0            ? "lies on solid land"
                                 : NULL;
}

/* The blocks that hold a supply, and all that hold images. */
static void mark_supplied(const swme_solver *s) {
  const cells *c = s->cells;
  for (ptrdiff_t row = first_row(s) - ghost_rows(s); row < end_row(s) + ghost_rows(s); row++) {
    for (ptrdiff_t strip = 0; strip < c->strips; strip++) {
      const bool is_own_row = row >= first_row(s) && row < end_row(s);
      const uint64_t all = blocks_between(strip, -1, c->grid.pitch - MARGIN - 1);
      const uint64_t images =
          is_periodic(s, LEFT) ? all & ~blocks_between(strip, 0, c->columns - 1) : 0;
      marks_at(s, strip, row)->supplied = s->config.manufactured || !is_own_row ? all : images;
    }
  }
  for (ptrdiff_t n = 0; n < c->share_count; n++) {
    const ptrdiff_t block = c->shares[n].column >> c->lane_bits;
    for (ptrdiff_t strip = clamp(block / STRIP - 1, 0, c->strips);
         strip < clamp(block / STRIP + 2, 0, c->strips); strip++)
      marks_at(s, strip, c->shares[n].row)->supplied |= blocks_between(strip, block, block + 1);
  }
}

swme_status swme_share_inflows(swme_solver *s, swme_error *error) {
  cells *c = s->cells;
  c->share_count = 0;
  for (ptrdiff_t k = SWME_FIRST_INFLOW; k < s->source_count; k++) {
    const char *fault = share_inflow(s, k);
    if (fault)
      return swme_refuse_source(error, SWME_BAD_INPUT, k, NAN, fault);
  }
  if (c->grid.supply)
    mark_supplied(s);
  return SWME_OK;
}

static void pour_inflows(const swme_solver *s, const swme_source_values *values) {
  const inflow_share *shares = s->cells->shares, *end = shares + s->cells->share_count;
  for (const inflow_share *share = shares; share < end; share++) {
    double *supply = cell_in(s, supplies_of(s), share->column, share->row);
    for (ptrdiff_t v = 0; v <= s->variables; v++)
      supply[v * s->lanes] = 0;
  }
  for (const inflow_share *share = shares; share < end; share++) {
    double *supply = cell_in(s, supplies_of(s), share->column, share->row);
    const double rate = values[share->source].rate * share->intensity;
    supply[rate > 0 ? 0 : s->variables * s->lanes] += fabs(rate);
    for (int t = 0; rate > 0 && t < s->kernel->info.tracers; t++)
      supply[tracer_variable(s, t) * s->lanes] += rate * values[share->source].tracers[t];
  }
}

/* ---- Manufactured solutions ---- */

static void force_strip(const swme_solver *s, const scratch *own, ptrdiff_t strip, ptrdiff_t row,
                        double time) {
  const ptrdiff_t first = strip * STRIP, blocks = clamp(s->cells->columns - first, 0, STRIP);
  const ptrdiff_t count = blocks * s->lanes, across = s->cells->grid.count[0];
  for (ptrdiff_t k = 0; k < count; k++) {
    double xy[2] = {0};
    swme_cell_centre(s, row * across + clamp(first * s->lanes + k, 0, across - 1), 0, xy);
    own->positions[k] = xy[0], own->positions[count + k] = xy[1];
  }
  for (ptrdiff_t block = 0; block < blocks; block++)
    swme_gather_ground(s, first + block, row, own->ghosts + block * s->bed_row_size);
  const double *forcing =
      swme_find_forcing(s, own, own->positions, own->ghosts, (size_t)count, time);
  for (ptrdiff_t block = 0; block < blocks; block++)
    memcpy(cell_in(s, supplies_of(s), (first + block) * s->lanes, row),
           forcing + block * s->row_size, s->kernel->row_bytes);
}

static void force_cells(const swme_solver *s, double time) {
  const ptrdiff_t strips = s->cells->strips;
#pragma omp parallel for num_threads(s->team.size > 1 ? s->team.size : 1)
  for (ptrdiff_t k = first_row(s) * strips; k < end_row(s) * strips; k++) {
    const uint64_t mode = swme_flush_denormals();
    force_strip(s, &s->scratch[omp_get_thread_num()], k % strips, k / strips, time);
    swme_restore_denormals(mode);
  }
}

void swme_supply_cells(const swme_solver *s, const step_plan *plan) {
  if (!s->cells->grid.supply)
    return;
  if (s->config.manufactured)
    force_cells(s, plan->time[0]);
  else
    pour_inflows(s, source_values_at(s, 0));
  swme_wrap_cells(s, supplies_of(s));
}
