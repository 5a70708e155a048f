/* A step of one patch, in a single pass from south to north. Patches share nothing but what they
 * read: each works out for itself the two rows and the block that lie around it. */

static const double UNBOUNDED = 1e100; /* for a tracer's range, or the height of a wall */

static void begin_sweep(sweep *w) {
  const swme_physics *physics = w->physics;
  const swme_cell_step *step = w->step;
  constants *k = &w->k;
  set_constants(physics, k);
  k->step = splat(step->duration);
  for (int axis = 0; axis < DIMENSIONS; axis++)
    k->pace[axis] = splat(step->duration * physics->unit[axis] / 2);
  k->fall = splat(physics->slope * (DIMENSIONS == 1 ? physics->area_unit : physics->half_length));
  k->infiltration = splat(step->infiltration);
  for (int t = 0; t < TRACERS; t++) {
    k->rain_tracers[t] = splat(step->rain.tracers[t]);
    k->range[t][0] = splat(physics->bounds_tracers ? physics->tracer_range[t][0] : -UNBOUNDED);
    k->range[t][1] = splat(physics->bounds_tracers ? physics->tracer_range[t][1] : UNBOUNDED);
  }
  w->is_supplied = step->rain.rate != 0 || step->infiltration != 0;
  w->east_slot = east_slot_of(w->grid, w->patch.strip);
  w->east_lanes = east_lanes_of(w->grid);
  const int last_slot = SLOTS - 1 - SWME_STRIP_MARGIN;
  w->owned =
      bit_of((w->east_slot < last_slot ? w->east_slot : last_slot) + 1) - bit_of(SWME_STRIP_MARGIN);
  w->room->wall.centre[VARIABLES] = splat(UNBOUNDED);
  for (int n = 0; n <= TRACERS; n++)
    w->room->all.at[n] = splat(1);
}

/* `turn` counts the rows of the sweep. */
INLINE strip_row open_row(const sweep *w, ptrdiff_t index, size_t turn) {
  const bool is_near = index >= w->patch.first_row - 2 && index < w->patch.end_row + 2;
  const swme_marks *marks = marks_of(w->grid, w->patch.strip, is_near ? index : 0);
  strip_row row = {.index = index,
                   .first_block = first_block_of(w->grid, w->patch.strip, index),
                   .stepped = is_near ? marks->stepped : 0,
                   .supplied = marks->supplied,
                   .levels = w->room->levels[turn % KEPT_LEVELS],
                   .half = w->room->half[turn % KEPT_ROWS],
                   .allowed = w->room->allowed[turn % KEPT_ROWS]};
  for (int axis = 0; axis < DIMENSIONS; axis++)
    row.faces[axis] = w->room->faces[turn % KEPT_ROWS][axis];
  return row;
}

INLINE uint64_t widened(uint64_t slots) {
  return slots << 1 | slots | slots >> 1;
}

/* All faces of the row must be known, and the row below must have been limited. */
OUTLINE void limit_outflow(const sweep *w, strip_row *row) {
  find_draining(w, row);
  if (row->draining)
    hold_back_along_x(w, row);
  if (DIMENSIONS == 2 && row->draining | row[1 - DIMENSIONS].draining)
    hold_back_along_y(w, row);
}

#if DIMENSIONS == 1
INLINE void sweep_patch(const sweep *w, findings *found) {
  strip_row row = open_row(w, 0, 0);
  read_levels(w, &row, widened(row.stepped));
  take_half_step(w, &row);
  cross_row(w, &row);
  limit_outflow(w, &row);
  end_step(w, &row, found);
}
#else
/* Each turn takes every row of a window one phase further. The window slides along a list. */
INLINE void sweep_patch(const sweep *w, findings *found) {
  enum { WINDOW = 5, LISTED = 32 };
  const ptrdiff_t first = w->patch.first_row, end = w->patch.end_row;
  strip_row list[LISTED], *newest = list + WINDOW - 2;
  for (int n = 0; n < WINDOW - 1; n++)
    list[n] = open_row(w, first - 2 - WINDOW + 1 + n, (size_t)n);
  for (ptrdiff_t index = first - 2; index < end + 4; index++) {
    if (++newest == list + LISTED) {
      for (int n = 0; n < WINDOW - 1; n++)
        list[n] = newest[n + 1 - WINDOW];
      newest = list + WINDOW - 1;
    }
    *newest = open_row(w, index, (size_t)(index - first + 2 + WINDOW - 1));
    strip_row *row = newest - 2;
    read_levels(w, row + 1, row[2].stepped | widened(row[1].stepped) | row->stepped);
    if (row->stepped) {
      take_half_step(w, row);
      cross_row(w, row);
    }
    if (row[-1].stepped && row->index >= first)
      limit_outflow(w, row - 1);
    if (row[-2].stepped & w->owned && row[-2].index >= first)
      end_step(w, row - 2, found);
  }
}
#endif

static swme_survey step_cells(const swme_physics *physics, const swme_grid *grid,
                              const swme_cell_step *step, swme_patch patch) {
  sweep w = {
      .physics = physics, .grid = grid, .step = step, .room = step->workspace, .patch = patch};
  findings found = {0};
  begin_sweep(&w);
  sweep_patch(&w, &found);
  return sum_up(&found);
}

#define STEPPING_METHODS                                                                           \
  .workspace_bytes = sizeof(workspace), .step_cells = step_cells, .inspect_cells = inspect_cells,  \
  .find_spills = find_spills
