/* The passes over a row's faces: what crosses them, and whether the cells can give it. */

/* The same water, with the velocity along a face's normal first. */
INLINE void turn_to_face(const vec *shape, int axis, const vec *water, vec *turned) {
#if MAPPED
  turn_to_normal(shape, water, turned);
#else
  UNROLL for (int v = 0; v < WATER_VALUES; v++) turned[v] = water[stored_variable(axis, v)];
#endif
}

INLINE void state_at_side(const constants *k, const forecast *half, int side, vec *water) {
  if (side % 2 == 0)
    state_at_low_face(k, half->centre, half->rise[side / 2], water);
  else
    state_at_high_face(k, half->centre, half->rise[side / 2], water);
}

/* The water on both sides of the faces before a block's cells: to their west, or to their south. */
INLINE void meet_at_faces(const sweep *w, const strip_row *row, int axis, uint64_t slot,
                          const vec *shape, vec *left, vec *right) {
  const bool has_neighbour = has_slot(axis == 0 ? row->stepped << 1 : row[-axis].stepped, slot);
  const forecast *neighbour = axis == 0 ? &row->half[slot - 1] : &row[-axis].half[slot];
  vec water[2][WATER_VALUES];
  state_at_side(&w->k, has_neighbour ? neighbour : &w->room->wall, 2 * axis + 1, water[0]);
  if (axis == 0) {
    state_at_side(&w->k, &row->half[slot], EAST, water[1]);
    shift_lanes(water[0], water[1], WATER_VALUES, WEST, water[0]);
  }
  state_at_side(&w->k, &row->half[slot], 2 * axis, water[1]);
  turn_to_face(shape, axis, water[0], left);
  turn_to_face(shape, axis, water[1], right);
}

INLINE void cross_group(const sweep *w, const strip_row *row, const int *axes,
                        const uint64_t *slots) {
  vec left[GROUP][WATER_VALUES], right[GROUP][WATER_VALUES], *found[GROUP];
  const vec *shapes[GROUP];
  LOCKSTEP(GROUP) {
    shapes[n] = face_shape(shape_in(w->grid, row->first_block, slots[n]), axes[n]);
    found[n] = row->faces[axes[n]][slots[n]].at;
    meet_at_faces(w, row, axes[n], slots[n], shapes[n], left[n], right[n]);
  }
  cross_face(&w->k, shapes, left, right, found);
}

/* In two dimensions, a pair is a block's faces along both axes. */
OUTLINE void cross_row(const sweep *w, strip_row *row) {
  for (uint64_t rest = row->stepped, slots[GROUP]; DIMENSIONS == 1 && rest;) {
    take_group(&rest, slots);
    cross_group(w, row, (const int[]){0, 0}, slots);
  }
  EACH_SLOT(slot, DIMENSIONS == 2 ? row->stepped : 0) {
    UNROLL for (int axis = 0; axis < DIMENSIONS; axis += GROUP) {
      cross_group(w, row, (const int[]){axis, DIMENSIONS - 1}, (const uint64_t[]){slot, slot});
    }
  }
  for (int axis = 0; axis < DIMENSIONS; axis++)
    row->open[axis] = row->stepped;
}

typedef struct {
  const vec *at[4]; /* by side */
  faces east;
} faces_around;

INLINE void gather_faces(const sweep *w, const strip_row *row, uint64_t slot, faces_around *found) {
  const faces *closed = &w->room->closed, *west = &row->faces[0][slot];
  const faces *next = has_slot(row->open[0], slot + 1) ? west + 1 : closed;
  shift_lanes(west->at, next->at, FACE_VALUES, EAST, found->east.at);
  found->at[WEST] = west->at;
  found->at[EAST] = found->east.at;
#if DIMENSIONS == 2
  found->at[SOUTH] = row->faces[1][slot].at;
  found->at[NORTH] = (has_slot(row[1].open[1], slot) ? &row[1].faces[1][slot] : closed)->at;
#endif
}

/* Marks the blocks that cannot give all that their faces ask for, which few ever are. */
INLINE void find_draining(const sweep *w, strip_row *row) {
  uint64_t draining = 0;
  EACH_SLOT(slot, row->stepped) {
    const cell_shape *cell = shape_in(w->grid, row->first_block, slot);
    const vec *water = row->levels[slot].at;
    faces_around around;
    gather_faces(w, row, slot, &around);
    if (TRACERS || RARELY(any_less(splat(0), overdraft(&w->k, cell, water, around.at)))) {
      find_allowances(&w->k, cell, water, around.at, row->allowed[slot].at);
      draining |= (uint64_t)1 << slot;
    }
  }
  row->draining = draining;
}

INLINE const vec *allowed_at(const sweep *w, const strip_row *row, uint64_t slot) {
  return has_slot(row->draining, slot) ? row->allowed[slot].at : w->room->all.at;
}

OUTLINE void hold_back_along_x(const sweep *w, const strip_row *row) {
  EACH_SLOT(slot, (row->draining | row->draining << 1) & row->stepped) {
    vec water[WATER_VALUES], allowed[1 + TRACERS];
    shift_lanes(row->levels[slot - 1].at, row->levels[slot].at, WATER_VALUES, WEST, water);
    shift_lanes(allowed_at(w, row, slot - 1), allowed_at(w, row, slot), 1 + TRACERS, WEST, allowed);
    hold_back(water, allowed, row->levels[slot].at, allowed_at(w, row, slot),
              row->faces[0][slot].at);
  }
}

OUTLINE void hold_back_along_y(const sweep *w, const strip_row *row) {
  const strip_row *below = row - 1;
  EACH_SLOT(slot, (row->draining | below->draining) & row->stepped & below->stepped) {
    hold_back(below->levels[slot].at, allowed_at(w, below, slot), row->levels[slot].at,
              allowed_at(w, row, slot), row->faces[DIMENSIONS - 1][slot].at);
  }
}
