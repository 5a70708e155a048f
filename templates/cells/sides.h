/* The faces on the sides of the grid. They come after all others, and take only what those leave in
 * a cell. So no cell depends on the side of another, and a patch meets only its own. */

/* Where a side's faces lie, beside the block whose cells they belong to. */
typedef struct {
  int side;
  uint64_t slot;
  int first_lane, end_lane;
  ptrdiff_t first_line; /* along the side, that of lane 0 */
} side_place;

/* Returns 1 in the lanes whose mass flux is that of the ghost, or 0 at a wall. */
INLINE vec find_ghosts(const sweep *w, side_place at, const vec *inner, const vec *outer,
                       vec *ghost, vec *flux) {
  vec is_set = splat(1);
  *flux = splat(0);
  mirror(outer, ghost);
  for (int lane = at.first_lane; w->step->sides[at.side] != SWME_WALL && lane < at.end_lane;
       lane++) {
    double water[3][WATER_VALUES];
    for (int v = 0; v < WATER_VALUES; v++)
      water[0][v] = inner[v][lane], water[1][v] = outer[v][lane];
    const ptrdiff_t line = at.first_line + (at.side < SOUTH ? 0 : lane);
    is_set[lane] =
        w->step->find_ghost(w->step->context, at.side, line, water[0], water[1], water[2]);
    for (int v = 0; v < WATER_VALUES; v++)
      ghost[v][lane] = water[2][v];
    (*flux)[lane] = water[2][0] * water[2][1];
  }
  return is_set;
}

/* In the lanes of the block's cells. */
INLINE void read_side_shape(const sweep *w, const strip_row *row, side_place at, vec *shape) {
  const cell_shape *cell = shape_in(w->grid, row->first_block, at.slot);
  const cell_shape *beyond = cell + (at.side == NORTH ? w->grid->pitch : at.side == EAST);
  for (int n = 0; (CHANNEL || MAPPED) && n < FACE_SHAPE; n++) {
    const vec own = face_shape(cell, at.side / 2)[n], next = face_shape(beyond, at.side / 2)[n];
    shape[n] = at.side == EAST ? straddle(own, next, false) : next;
  }
}

/* Likewise. */
INLINE void cross_at_side(const sweep *w, const strip_row *row, side_place at, vec *face) {
  const bool is_high = at.side % 2;
  vec shape[FACE_SHAPE] = {0}, water[WATER_VALUES], ends[2][WATER_VALUES], ghost[WATER_VALUES],
      flux;
  read_side_shape(w, row, at, shape);
  for (int end = 0; end < 2; end++) {
    state_at_side(&w->k, &row->half[at.slot], at.side - is_high + end, water);
    turn_to_face(shape, at.side / 2, water, ends[end]);
  }
  const vec *outer = ends[is_high],
            is_set = find_ghosts(w, at, ends[!is_high], outer, ghost, &flux);
  cross_side(&w->k, shape, is_high ? outer : ghost, is_high ? ghost : outer, is_set, flux, face);
}

INLINE void hold_back_at_side(const sweep *w, const strip_row *row, side_place at, vec *face) {
  const cell_shape *cell = shape_in(w->grid, row->first_block, at.slot);
  const vec *water = row->levels[at.slot].at, *all = w->room->all.at;
  faces_around around;
  gather_faces(w, row, at.slot, &around);
  const vec left_over = -overdraft(&w->k, cell, water, around.at);
  const vec pace = w->k.pace[at.side / 2] * OF_EITHER(cell->inverse_size, 1);
  const vec asked = pace * vec_abs(face[0]);
  vec allowed[1 + TRACERS];
  for (int n = 0; n <= TRACERS; n++)
    allowed[n] = vec_if_less(left_over, asked, share_of(left_over, asked), splat(1));
  hold_back(water, at.side % 2 ? allowed : all, water, at.side % 2 ? all : allowed, face);
}

/* A face belongs to the cell after it, which at a high side lies outside the grid. */
INLINE void keep_side(const sweep *w, strip_row *row, side_place at, const vec *face) {
  const int axis = at.side / 2, onwards = at.side == EAST;
  const bool overflows = onwards && at.end_lane == LANES;
  const uint64_t slot = at.slot + overflows;
  const int first_lane = overflows ? 0 : at.first_lane + onwards;
  const vec lanes = lanes_between(first_lane, first_lane + at.end_lane - at.first_lane);
  strip_row *keeper = at.side == NORTH ? row + 1 : row;
  vec *kept = keeper->faces[axis][slot].at;
  const vec *before = has_slot(keeper->open[axis], slot) ? kept : w->room->closed.at;
  UNROLL for (int n = 0; n < FACE_VALUES; n++) {
    kept[n] = where_lanes(lanes, onwards ? from_beside(face[n], false) : face[n], before[n]);
  }
  keeper->open[axis] |= (uint64_t)1 << slot;
}

OUTLINE void meet_side(const sweep *w, strip_row *row, side_place at, double *ledger) {
  static const int ENTRIES[] = {SWME_LEDGER_LEFT, SWME_LEDGER_RIGHT, SWME_LEDGER_SOUTH,
                                SWME_LEDGER_NORTH};
  const bool is_wall = w->step->sides[at.side] == SWME_WALL;
  const vec depth = row->half[at.slot].centre[0];
  if (is_wall && !any_less(splat(0), lanes_between(at.first_lane, at.end_lane) * depth))
    return;
  vec face[FACE_VALUES];
  cross_at_side(w, row, at, face);
  if (!is_wall)
    hold_back_at_side(w, row, at, face);
  keep_side(w, row, at, face);
  const double unit = w->k.pace[at.side / 2][0] * w->physics->area_unit * point_weight(0);
  for (int lane = at.first_lane; lane < at.end_lane; lane++)
    ledger[ENTRIES[at.side]] += (at.side % 2 ? -unit : unit) * face[0][lane];
}

INLINE void meet_sides(const sweep *w, strip_row *row, uint64_t slots, double *ledger) {
  const ptrdiff_t *count = w->grid->count;
  const int east_lanes = (int)((count[0] - 1) % LANES + 1);
  if (w->step->sides[WEST] != SWME_PERIODIC) {
    if (w->patch.strip == 0 && slots & bit_of(SWME_STRIP_MARGIN))
      meet_side(w, row, (side_place){WEST, SWME_STRIP_MARGIN, 0, 1, row->index}, ledger);
    if (slots & bit_of(w->east_slot))
      meet_side(w, row,
                (side_place){EAST, (uint64_t)w->east_slot, east_lanes - 1, east_lanes, row->index},
                ledger);
  }
  for (int side = SOUTH; side < SIDES && w->step->sides[side] != SWME_PERIODIC; side++) {
    EACH_SLOT(slot, row->index == (side == SOUTH ? 0 : count[1] - 1) ? slots : 0) {
      const ptrdiff_t column = first_block_of(w->grid, w->patch.strip, 0) + (ptrdiff_t)slot;
      const int lanes = (int)slot == w->east_slot ? east_lanes : LANES;
      meet_side(w, row, (side_place){side, slot, 0, lanes, column * LANES}, ledger);
    }
  }
}
