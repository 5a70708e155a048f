/* Rows, and what a stage works out about them. */

typedef struct {
  vec at[NODES][VARIABLES];
} state_row;

typedef struct {
  vec at[NODES];
  vec role;
} bed_row;

typedef struct {
  vec at[NODES][PREPARED];
  vec drag[NODES]; /* times the node's friction_weight */
  vec blend;       /* as the row's own indicator has it */
  bool blends;     /* in some lane; if not, `blend` is stale */
} prepared_row;

/* A node's state and prepared values. */
typedef struct {
  const vec *u, *p;
} point;

/* Stands in for a neighbour across a face where the depths were cut. */
typedef struct {
  vec u[VARIABLES], p[PREPARED];
} stand_in;

typedef struct {
  vec dissipation[VARIABLES];
  /* With wetting and drying: */
  vec depth[2], left_share, right_share;
  stand_in seen_from_left, seen_from_right;
} face;

typedef struct {
  prepared_row prepared[3];
  face faces[2];
  state_row zeros, discarded;

  /* Constant through a stage. */
  double duration[NODES][VARIABLES], source_weight[NODES][VARIABLES];
  double friction_weight[NODES], viscosity[NODES];
  double gravity, recall, damping;
  bool has_friction;
} workspace;

/* One row being stepped, with the rows on either side. */
typedef struct {
  const state_row *state;
  const bed_row *bed;
  const prepared_row *before, *here, *after;
  const face *left, *right;
  const state_row *recalled;
  state_row *remembered, *next;
} stencil;

INLINE point point_of(const state_row *state, const prepared_row *prepared, int node) {
  return (point){state->at[node], prepared->at[node]};
}

INLINE vec derived(point at, int quantity) {
  return quantity < DERIVED_PREPARED ? at.p[SURFACE + quantity]
                                     : at.u[quantity - DERIVED_PREPARED + FIRST_DERIVED_STATE];
}

/* Each kind of quantity has a loop of its own, so that a rolled one has no branches inside. */
#define QUANTITY_RANGE(index, first, end, ...)                                                     \
  NODE_LOOP for (int index = first; index < end; index++) __VA_ARGS__
#define QUANTITY_LOOP(index, ...)                                                                  \
  QUANTITY_RANGE(index, 0, 1, __VA_ARGS__)                                                         \
  QUANTITY_RANGE(index, 1, LEVELS, __VA_ARGS__)                                                    \
  QUANTITY_RANGE(index, LEVELS, DERIVED_PREPARED, __VA_ARGS__)                                     \
  QUANTITY_RANGE(index, DERIVED_PREPARED, DERIVED, __VA_ARGS__)

INLINE vec where_flowing(const bed_row *bed, vec value, double otherwise) {
  return vec_if_less(splat(0), bed->role, value, splat(otherwise));
}

INLINE vec lowest_depth(const state_row *state) {
  vec depth = state->at[0][0];
  UNROLL for (int node = 1; node < NODES; node++) depth = vec_min(depth, state->at[node][0]);
  return depth;
}

INLINE vec highest_depth(const state_row *state) {
  vec depth = state->at[0][0];
  UNROLL for (int node = 1; node < NODES; node++) depth = vec_max(depth, state->at[node][0]);
  return depth;
}
