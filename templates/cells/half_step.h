/* The passes over a row that take its cells half a step on. */

INLINE void read_levels(const sweep *w, const strip_row *row, uint64_t slots) {
  EACH_SLOT(slot, slots) {
    find_levels(&w->k, state_in(w->grid->state, row->first_block, slot),
                shape_in(w->grid, row->first_block, slot)->bed, row->levels[slot].at);
  }
}

INLINE void predict_row(const sweep *w, const strip_row *row) {
  EACH_SLOT(slot, row->stepped) {
    const levels *own = &row->levels[slot];
    vec west[WATER_VALUES], east[WATER_VALUES];
    shift_lanes(own[-1].at, own->at, WATER_VALUES, WEST, west);
    shift_lanes(own->at, own[1].at, WATER_VALUES, EAST, east);
    const vec *const around[] = {west, east, row[1 - DIMENSIONS].levels[slot].at,
                                 row[DIMENSIONS - 1].levels[slot].at};
    predict(&w->k, shape_in(w->grid, row->first_block, slot), own->at, around, &row->half[slot]);
  }
}

INLINE const vec *supply_at(const sweep *w, const strip_row *row, uint64_t slot) {
  const vec *supply = (const vec *)w->grid->supply;
  return has_slot(row->supplied, slot)
             ? supply + (row->first_block + (ptrdiff_t)slot) * (VARIABLES + 1)
             : w->room->no_supply;
}

/* Solid land gets none. */
INLINE vec rain_on(const sweep *w, const cell_shape *cell) {
  const vec rain = splat(w->step->rain.rate);
  return DIMENSIONS == 1 ? rain : where_lanes(vec_abs(cell->bed - SWME_SOLID_BED), rain, splat(0));
}

OUTLINE void supply_half_row(const sweep *w, const strip_row *row, uint64_t slots) {
  EACH_SLOT(slot, slots) {
    supply_half_step(&w->k, supply_at(w, row, slot),
                     rain_on(w, shape_in(w->grid, row->first_block, slot)), row->half[slot].centre);
  }
}

/* The law's coefficients at the depths that lie `stride` vectors apart, from slot 0 on. */
OUTLINE void find_frictions(const sweep *w, const strip_row *row, uint64_t slots, const vec *depths,
                            size_t stride) {
  const swme_physics *physics = w->physics;
  EACH_SLOT(slot, slots) {
    ground place = {.shape = *shape_in(w->grid, row->first_block, slot)};
    UNROLL for (int k = 0; k < LAW_PARAMETERS; k++) {
      const vec *values = (const vec *)w->grid->law[k];
      place.law[k] =
          values ? values[row->first_block + (ptrdiff_t)slot] : splat(physics->law_parameters[k]);
    }
    w->room->friction[slot] = friction_on(physics, &place, 0, depths[slot * stride]);
  }
}

/* In the half step, or with `is_whole` at the end of the whole one. */
INLINE void brake_row(const sweep *w, const strip_row *row, uint64_t blocks, bool is_whole) {
  if (is_whole)
    find_frictions(w, row, blocks, w->room->fresh->at, sizeof(outcome) / sizeof(vec));
  else
    find_frictions(w, row, blocks, row->half->centre, sizeof(forecast) / sizeof(vec));
  for (uint64_t slots[GROUP]; blocks;) {
    take_group(&blocks, slots);
    const friction *f[GROUP];
    forecast *half[GROUP];
    vec *fresh[GROUP];
    LOCKSTEP(GROUP) {
      f[n] = &w->room->friction[slots[n]];
      half[n] = &row->half[slots[n]];
      fresh[n] = w->room->fresh[slots[n]].at;
    }
    if (is_whole && is_turbulent(w->physics))
      turbulent_whole_step(&w->k, f, half, fresh);
    else if (is_whole)
      viscous_whole_step(&w->k, f, half, fresh);
    else if (is_turbulent(w->physics))
      turbulent_half_step(&w->k, f, half);
    else
      viscous_half_step(&w->k, f, half);
  }
}

/* The rows beside it must have their levels. */
OUTLINE void take_half_step(const sweep *w, const strip_row *row) {
  predict_row(w, row);
  const uint64_t supplied = w->is_supplied ? row->stepped : row->stepped & row->supplied;
  if (supplied)
    supply_half_row(w, row, supplied);
  if (w->physics->law != SWME_NO_FRICTION)
    brake_row(w, row, row->stepped, false);
  /* The east side may lie within a block. Until it is met, it is a wall like any other. */
  if (w->step->sides[EAST] != SWME_PERIODIC && row->stepped & bit_of(w->east_slot)) {
    vec *surface = &row->half[w->east_slot].centre[VARIABLES];
    *surface = where_lanes(w->east_lanes, *surface, w->room->wall.centre[VARIABLES]);
  }
}
