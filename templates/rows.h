/* Rows: a line of nodes through one element in each lane, and what a stage works out about them. */

typedef struct {
  vec at[NODES][VARIABLES];
} state_row;

/* swme_bed_layout says what the fields are. */
typedef struct {
  vec at[NODES], step;
#if CHANNEL || MAPPED
  vec metric[NODES][METRICS], inverse_size[NODES];
#endif
#if CHANNEL
  vec stretch, pace, width_step, left, right, law[LAW_PARAMETERS][NODES];
#elif DIMENSIONS == 2
  vec highest;     /* depth, in the whole element */
  vec square_step; /* positive if all its lines along this axis have a step, and no others do */
#endif
  vec role;
} bed_row;

/* For the rows of a line and of a box alike. */
#define where_flowing(bed, value, otherwise) vec_if_less(splat(0), (bed)->role, value, splat(otherwise))
#define bed_at(bed, node) ((bed)->at[node])
#define inverse_size_at(bed, node) OF_EITHER((bed)->inverse_size[node], splat(1))
#define lowest_depth(state) extreme_depth((state)->at, sizeof(state)->at / sizeof *(state)->at, false)
#define highest_depth(state) extreme_depth((state)->at, sizeof(state)->at / sizeof *(state)->at, true)

INLINE vec extreme_depth(const void *nodes, int count, bool highest) {
  const vec *u = nodes;
  vec depth = u[0];
  /* Line by line, so that the comparisons need not all wait for each other. */
  UNROLL for (int first = 0; first < count; first += NODES) {
    vec own = u[first * VARIABLES];
    UNROLL for (int node = first + 1; node < first + NODES; node++) {
      own = highest ? vec_max(own, u[node * VARIABLES]) : vec_min(own, u[node * VARIABLES]);
    }
    depth = first == 0 ? own : highest ? vec_max(depth, own) : vec_min(depth, own);
  }
  return depth;
}

/* What is found before a row is stepped. */
typedef struct {
  vec blend; /* as the row's own indicator has it; stale unless `blends` */
  bool blends;
} row_notes;

/* What is constant through a stage, in the units that the routines work in along x. */
typedef struct {
  double duration[NODES][VARIABLES], friction_weight[NODES];
  double drag[NODES], viscosity[NODES]; /* times the friction_weight */
#if DIMENSIONS == 2
  double ratio[NODES][NODES][VARIABLES]; /* of the units along y to those, by line and node */
#endif
  double gravity, recall;
  bool has_friction;     /* that the sweeps add */
  bool recalls_friction; /* that a pass before them has left in the memory */
  bool recalls_sources;  /* likewise */
  bool remembers;        /* the sweeps' rates */
} constants;

INLINE const vec *metric_at(const bed_row *bed, int node) {
  return OF_EITHER(bed->metric[node], NULL);
}

INLINE vec width_at(const bed_row *bed, int node) {
  return OF_CHANNEL(bed->metric[node][0], splat(1));
}

INLINE vec width_step_of(const bed_row *bed) {
  return OF_CHANNEL(bed->width_step, splat(0));
}

INLINE vec discharge_at(const state_row *state, const bed_row *bed, int node) {
  return part_along(metric_at(bed, node), &state->at[node][1]);
}

INLINE point node_of(const state_row *state, const bed_row *bed, int node, const vec *prepared) {
  return (point){state->at[node], prepared, metric_at(bed, node)};
}

/* Through the whole width. */
INLINE vec discharge_of(point at) {
  return across_width(at, part_along(at.metric, &at.u[1]));
}

INLINE vec speed_of(const constants *c, point at) {
  return face_speed(at.u, at.p, gravity_along(c->gravity, at.metric));
}

INLINE vec derived(point at, int quantity) {
  return quantity < DERIVED_PREPARED ? at.p[SURFACE + quantity]
                                     : at.u[quantity - DERIVED_PREPARED + FIRST_DERIVED_STATE];
}

/* A node's share of the line's plan area, but for a factor. */
INLINE vec area_at(const bed_row *bed, int node) {
  return OF_MAPPED(vec_inverse(bed->inverse_size[node]), width_at(bed, node));
}

INLINE vec mean_area(const bed_row *bed) {
  vec x[NODES];
  UNROLL for (int node = 0; node < NODES; node++) x[node] = area_at(bed, node);
  return OF_EITHER(element_mean(x), ((void)x, splat(1)));
}

/* Of values that lie `stride` apart. */
INLINE vec mean_over(const bed_row *bed, const vec *values, int stride) {
  vec x[NODES];
  UNROLL for (int node = 0; node < NODES; node++) x[node] = area_at(bed, node) * values[node * stride];
  return element_mean(x) / mean_area(bed);
}

INLINE vec mean_of(const state_row *state, const bed_row *bed, int variable) {
  return mean_over(bed, (const vec *)state + variable, VARIABLES);
}
