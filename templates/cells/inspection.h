/* What a state's blocks hold: water, motion, and the speeds that set the step. */

typedef struct {
  vec deepest, fastest, poison;
  swme_marks marks;
} findings;

/* The lanes that hold no cell must be empty. */
INLINE void inspect_block(const constants *k, const cell_shape *cell, const vec *u, uint64_t slot,
                          bool only_moving, findings *found) {
  const unsigned wet = lanes_less(k->dry_depth, u[0]);
  const vec unrest = motion(k, u, cell->bed);
  const bool moves = any_less(splat(0), unrest);
  found->poison = vec_mul_add(unrest, splat(0), found->poison);
  found->marks.wet |= (uint64_t)(wet != 0) << slot;
  found->marks.wet_first |= (uint64_t)(wet & 1) << slot;
  found->marks.wet_last |= (uint64_t)(wet >> (LANES - 1)) << slot;
  found->marks.moving |= (uint64_t)moves << slot;
  if (wet != 0 && (moves || !only_moving)) {
    found->deepest = vec_max(found->deepest, u[0]);
    found->fastest = vec_max(found->fastest, step_speed(k, cell, u));
  }
}

INLINE void keep_marks(findings *found, uint64_t blocks, swme_marks *marks) {
  marks->wet = (marks->wet & ~blocks) | found->marks.wet;
  marks->wet_first = (marks->wet_first & ~blocks) | found->marks.wet_first;
  marks->wet_last = (marks->wet_last & ~blocks) | found->marks.wet_last;
  marks->moving = (marks->moving & ~blocks) | found->marks.moving;
  found->marks = (swme_marks){0};
}

INLINE swme_survey sum_up(const findings *found) {
  swme_survey survey = {.finite = true};
  for (int lane = 0; lane < LANES; lane++) {
    const double depth = found->deepest[lane], speed = found->fastest[lane];
    survey.max_depth = depth > survey.max_depth ? depth : survey.max_depth;
    survey.speed = speed > survey.speed ? speed : survey.speed;
    survey.finite &= found->poison[lane] == 0 && speed < INFINITY;
  }
  return survey;
}

static swme_survey inspect_cells(const swme_physics *physics, const swme_grid *grid,
                                 ptrdiff_t strip, ptrdiff_t row, uint64_t blocks) {
  constants k;
  set_constants(physics, &k);
  const ptrdiff_t first = first_block_of(grid, strip, row);
  findings found = {0};
  EACH_SLOT(slot, blocks) {
    const vec lanes = (int)slot == east_slot_of(grid, strip) ? east_lanes_of(grid) : splat(1);
    vec u[VARIABLES];
    UNROLL for (int v = 0; v < VARIABLES; v++) {
      u[v] = where_lanes(lanes, state_in(grid->state, first, slot)[v], splat(0));
    }
    inspect_block(&k, shape_in(grid, first, slot), u, slot, false, &found);
  }
  keep_marks(&found, blocks, marks_of(grid, strip, row));
  return sum_up(&found);
}

static uint64_t find_spills(const swme_physics *physics, const swme_grid *grid, ptrdiff_t strip,
                            ptrdiff_t row, uint64_t blocks) {
  constants k;
  set_constants(physics, &k);
  const ptrdiff_t first = first_block_of(grid, strip, row);
  const ptrdiff_t offsets[4] = {-1, 1, -grid->pitch, grid->pitch};
  uint64_t spilling = 0;
  EACH_SLOT(slot, blocks) {
    const vec own[2] = {*state_in(grid->state, first, slot), shape_in(grid, first, slot)->bed};
    vec most = splat(0);
    UNROLL for (int side = 0; side < SIDES; side++) {
      vec other[2] = {*state_in(grid->state, first + offsets[side], slot),
                      shape_in(grid, first + offsets[side], slot)->bed};
      if (side < SOUTH)
        shift_lanes(side == WEST ? other : own, side == WEST ? own : other, 2, side, other);
      most = vec_max(most, spill(&k, own[0], own[1], other[0], other[1]));
    }
    if ((int)slot == east_slot_of(grid, strip))
      most *= east_lanes_of(grid);
    spilling |= (uint64_t)any_less(splat(0), most) << slot;
  }
  return spilling;
}

/* To the bit what the library's readers add to an envelope. */
INLINE void note_envelope(const sweep *w, const vec *u, vec *envelope) {
  enum { DEPTH, SPEED, ARRIVAL };
  const vec across = DIMENSIONS == 2 ? u[(DIMENSIONS - 1) * PROFILE + 1] : splat(0);
  const vec square = where_lanes(u[0] - w->k.dry_depth, u[1] * u[1] + across * across, splat(0));
  const vec known = envelope[SPEED] * u[0], arrival = envelope[ARRIVAL];
  envelope[DEPTH] = vec_max(u[0], envelope[DEPTH]);
  if (any_less(known * known, square))
    envelope[SPEED] =
        vec_if_less(known * known, square, vec_max(envelope[SPEED], exact_sqrt(square) / u[0]),
                    envelope[SPEED]);
  /* Until the water has come its arrival is NaN, which is less than nothing. */
  const vec first = vec_if_less(arrival, splat(INFINITY), arrival, splat(w->step->time));
  envelope[ARRIVAL] = vec_if_less(splat(w->step->arrival_depth), u[0], first, arrival);
}
