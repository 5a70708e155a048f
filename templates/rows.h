/* Rows, and what a stage works out about them. */

typedef struct {
  vec at[NODES][VARIABLES];
} state_row;

typedef struct {
  vec at[NODES];
  vec step, role;
} bed_row;

/* What is found before a row is stepped. */
typedef struct {
  vec blend; /* as the row's own indicator has it; stale unless `blends` */
  bool blends;
} row_notes;

/* What is constant through a stage, in the units that the routines work in. */
typedef struct {
  double duration[NODES][VARIABLES], friction_weight[NODES];
  double drag[NODES], viscosity[NODES]; /* times the friction_weight */
  double gravity, recall;
  bool has_friction;     /* that the sweeps add */
  bool recalls_friction; /* that a pass before them has left in the memory */
  bool remembers;        /* the sweeps' rates */
} constants;

typedef struct {
  state_row zeros, discarded;
  row_notes notes[]; /* from row -1 on */
} workspace;

/* A node's state, and what `prepare` makes of it. */
typedef struct {
  const vec *u, *p;
} point;

INLINE vec derived(point at, int quantity) {
  return quantity < DERIVED_PREPARED ? at.p[SURFACE + quantity]
                                     : at.u[quantity - DERIVED_PREPARED + FIRST_DERIVED_STATE];
}

INLINE vec where_flowing(const bed_row *bed, vec value, double otherwise) {
  return vec_if_less(splat(0), bed->role, value, splat(otherwise));
}

INLINE vec mean_of(const state_row *state, int variable) {
  vec x[NODES];
  UNROLL for (int node = 0; node < NODES; node++) x[node] = state->at[node][variable];
  return element_mean(x);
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
