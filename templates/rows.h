/* Rows, and what a stage works out about them. */

typedef struct {
  vec at[NODES][VARIABLES];
} state_row;

/* swme_bed_layout says what the fields are. */
typedef struct {
  vec at[NODES], step;
#if CHANNEL
  vec width[NODES], inverse_size[NODES], stretch, pace, width_step, left, right;
  vec law[LAW_PARAMETERS][NODES];
#endif
  vec role;
} bed_row;

#define FIELD(name) .name = offsetof(bed_row, name) / sizeof(vec)
#if CHANNEL
#define BED_LAYOUT                                                                                 \
  {FIELD(step), FIELD(width), FIELD(inverse_size), FIELD(stretch), FIELD(pace),                    \
   FIELD(width_step), FIELD(left), FIELD(right), FIELD(law), FIELD(role)}
#define OF_CHANNEL(value, otherwise) (value)
#else
#define BED_LAYOUT {FIELD(step), FIELD(role)}
#define OF_CHANNEL(value, otherwise) (otherwise)
#endif

INLINE vec width_at(const bed_row *bed, int node) {
  return OF_CHANNEL(bed->width[node], splat(1));
}

/* The Jacobian, over that of the shortest element at a width of 1. Rates are kept times this. */
INLINE vec size_at(const bed_row *bed, int node) {
  return OF_CHANNEL(bed->stretch * bed->width[node], splat(1));
}

INLINE int tracer_variable(int tracer) {
  return WATER + tracer * (MOMENTS + 1);
}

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
  bool recalls_sources;  /* likewise */
  bool remembers;        /* the sweeps' rates */
} constants;

typedef struct {
  state_row zeros, discarded;
  row_notes notes[]; /* from row -1 on */
} workspace;

/* A node's state, and what `prepare` makes of it. */
typedef struct {
  const vec *u, *p, *width;
} point;

INLINE point node_of(const state_row *state, const bed_row *bed, int node, const vec *prepared) {
  return (point){state->at[node], prepared, OF_CHANNEL(&bed->width[node], NULL)};
}

INLINE vec width_of(point at) {
  return OF_CHANNEL(*at.width, splat(1));
}

INLINE vec narrower(point left, point right) {
  return OF_CHANNEL(vec_min(*left.width, *right.width), splat(1));
}

INLINE vec derived(point at, int quantity) {
  return quantity < DERIVED_PREPARED ? at.p[SURFACE + quantity]
                                     : at.u[quantity - DERIVED_PREPARED + FIRST_DERIVED_STATE];
}

INLINE vec where_flowing(const bed_row *bed, vec value, double otherwise) {
  return vec_if_less(splat(0), bed->role, value, splat(otherwise));
}

INLINE vec where_owned(const bed_row *bed, vec value, double otherwise) {
  return vec_if_less(splat(SWME_ROLE_IMAGE), bed->role, value, splat(otherwise));
}

INLINE vec mean_width(const bed_row *bed) {
  return OF_CHANNEL(element_mean(bed->width), splat(1));
}

/* Over the element's plan area, of values that lie `stride` apart. */
INLINE vec mean_over(const bed_row *bed, const vec *values, int stride) {
  vec x[NODES];
  UNROLL for (int node = 0; node < NODES; node++) x[node] = width_at(bed, node) * values[node * stride];
  return element_mean(x) / mean_width(bed);
}

INLINE vec mean_of(const state_row *state, const bed_row *bed, int variable) {
  return mean_over(bed, (const vec *)state + variable, VARIABLES);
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
