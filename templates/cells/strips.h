/* A strip's rows: where their blocks are, and what a step keeps of the last few. */

enum { SLOTS = SWME_STRIP_BLOCKS + 2 * SWME_STRIP_MARGIN, SIDES = 2 * DIMENSIONS };
enum { WEST, EAST, SOUTH, NORTH };

/* Its water, and then 1 / h. */
typedef struct {
  vec at[WATER_VALUES + 1];
} levels;

/* The faces before a block's cells along one axis. The mass flux comes first. */
typedef struct {
  vec at[FACE_VALUES];
} faces;

/* The shares of their outflow that a block's cells can give: of the water, and of each tracer. */
typedef struct {
  vec at[1 + TRACERS];
} allowances;

/* After the step's waves: the depth, the velocities, the tracers' amounts, and 1 / h. */
typedef struct {
  vec at[VARIABLES + 1];
} outcome;

/* A row is done two rows after its half step, which needs the levels of the next. */
enum { KEPT_LEVELS = DIMENSIONS == 1 ? 1 : 4, KEPT_ROWS = DIMENSIONS == 1 ? 1 : 3 };

typedef struct {
  levels levels[KEPT_LEVELS][SLOTS];
  forecast half[KEPT_ROWS][SLOTS];
  faces faces[KEPT_ROWS][DIMENSIONS][SLOTS];
  allowances allowed[KEPT_ROWS][SLOTS];
  outcome fresh[SLOTS];
  friction friction[SLOTS];
  /* What stands in for a block that is not stepped, or has nothing to say. */
  forecast wall;
  faces closed;
  allowances all;
  vec no_supply[VARIABLES + 1];
} workspace;

/* Each mask has a bit for each slot. */
typedef struct {
  ptrdiff_t index;
  ptrdiff_t first_block; /* that of slot 0, in the grid's arrays */
  uint64_t stepped, supplied, draining;
  uint64_t open[DIMENSIONS]; /* whose `faces` hold something */
  levels *levels;
  forecast *half;
  faces *faces[DIMENSIONS];
  allowances *allowed;
} strip_row;

/* One patch's part in a step. */
typedef struct {
  constants k;
  const swme_physics *physics;
  const swme_grid *grid;
  const swme_cell_step *step;
  workspace *room;
  swme_patch patch;
  uint64_t owned;   /* the slots that are the strip's own, and in the grid */
  int east_slot;    /* that of the grid's last cell, which may lie far outside the strip */
  vec east_lanes;   /* 1 for the lanes of that block which hold a cell, and 0 for the others */
  bool is_supplied; /* everywhere, by rain or infiltration */
} sweep;

#define EACH_SLOT(slot, mask)                                                                      \
  for (uint64_t rest_ = (mask), slot; rest_ && (slot = (uint64_t)__builtin_ctzll(rest_), true);    \
       rest_ &= rest_ - 1)

/* Takes the next GROUP slots out of a mask. The last is repeated to fill the group. */
INLINE void take_group(uint64_t *mask, uint64_t *slots) {
  LOCKSTEP(GROUP) {
    slots[n] = n == 0 || *mask ? (uint64_t)__builtin_ctzll(*mask) : slots[0];
    *mask &= *mask - 1;
  }
}

INLINE uint64_t bit_of(int64_t slot) {
  return slot >= 0 && slot < SLOTS ? (uint64_t)1 << slot : 0;
}

INLINE bool has_slot(uint64_t mask, uint64_t slot) {
  return mask >> slot & 1;
}

INLINE ptrdiff_t first_block_of(const swme_grid *grid, ptrdiff_t strip, ptrdiff_t row) {
  return row * grid->pitch + strip * SWME_STRIP_BLOCKS - SWME_STRIP_MARGIN;
}

INLINE swme_marks *marks_of(const swme_grid *grid, ptrdiff_t strip, ptrdiff_t row) {
  return grid->marks + strip * grid->strip_pitch + row;
}

INLINE vec *state_in(double *states, ptrdiff_t first_block, uint64_t slot) {
  return (vec *)states + (first_block + (ptrdiff_t)slot) * VARIABLES;
}

INLINE const cell_shape *shape_in(const swme_grid *grid, ptrdiff_t first_block, uint64_t slot) {
  return (const cell_shape *)grid->bed + first_block + slot;
}

INLINE const vec *face_shape(const cell_shape *cell, int axis) {
  return OF_EITHER(cell->face[axis], NULL);
}

/* The values of the cells that lie one further west than those of `second`; or east of `first`. */
INLINE void shift_lanes(const vec *first, const vec *second, int count, int side, vec *shifted) {
  UNROLL for (int n = 0; n < count; n++) {
    shifted[n] = straddle(first[n], second[n], side == WEST);
  }
}

/* 1 in the lanes from `first` to before `end`, and 0 in the others. */
INLINE vec lanes_between(ptrdiff_t first, ptrdiff_t end) {
  static const double INDICES[] __attribute__((aligned(64))) = {0, 1, 2, 3, 4, 5, 6, 7};
  const vec lane = *(const vec *)INDICES, zero = splat(0);
  return vec_if_less(lane, splat((double)first), zero,
                     vec_if_less(lane, splat((double)end), splat(1), zero));
}

INLINE int east_slot_of(const swme_grid *grid, ptrdiff_t strip) {
  return (int)((grid->count[0] - 1) / LANES - first_block_of(grid, strip, 0));
}

INLINE vec east_lanes_of(const swme_grid *grid) {
  return lanes_between(0, (grid->count[0] - 1) % LANES + 1);
}

INLINE vec where_lanes(vec lanes, vec value, vec otherwise) {
  return vec_if_less(splat(0), lanes, value, otherwise);
}

INLINE void set_constants(const swme_physics *physics, constants *k) {
  k->one = splat(1);
  k->gravity = splat(physics->gravity);
  k->dry_depth = splat(physics->dry_depth);
  for (int axis = 0; axis < DIMENSIONS; axis++)
    k->closeness[axis] = splat(physics->element_width * physics->unit[axis] / 2);
}
