/* Elements in two dimensions. A row of them is a block: neighbours along x, one in each lane. Their
 * nodes go in lines along x, from the south-west. */

typedef struct {
  vec at[POINTS][VARIABLES];
  uint8_t blends[2][NODES]; /* by axis and line: the lanes whose own indicator may ask for it */
} element_row;

/* swme_bed_layout says what the fields are. */
typedef struct {
  vec at[POINTS], step[2][NODES];
#if MAPPED
  vec metric[2][POINTS][METRICS], inverse_size[POINTS];
#endif
  const vec *law[SWME_MAX_FRICTION_PARAMETERS];
  vec role;
} ground;

#define FIELD(name) .name = offsetof(ground, name) / sizeof(vec)
#if MAPPED
#define BED_LAYOUT {FIELD(step), FIELD(law), FIELD(role), FIELD(metric), FIELD(inverse_size)}
#else
#define BED_LAYOUT {FIELD(step), FIELD(law), FIELD(role)}
#endif
#define NOTE_ROW note_block

/* The node of an element that is `node` along a line. */
INLINE int point_on(int axis, int line, int node) {
  return axis == 0 ? line * NODES + node : node * NODES + line;
}

/* The Jacobian of a mapping. Rates are kept times this. */
INLINE vec size_at(const ground *bed, int node) {
  return OF_MAPPED(vec_inverse(bed->inverse_size[node]), splat(1));
}

INLINE double point_weight(int node) {
  return WEIGHT[node % NODES] * WEIGHT[node / NODES];
}

INLINE vec area_mean(const element_row *state, const ground *bed, int variable) {
  vec sum = splat(0), area = splat(0);
  POINT_LOOP for (int node = 0; node < POINTS; node++) {
    const vec weight = point_weight(node) * size_at(bed, node);
    sum += weight * state->at[node][variable], area += weight;
  }
  return sum / area;
}

INLINE vec law_parameter(const swme_physics *physics, const ground *bed, int k, int node) {
  return bed->law[k] ? bed->law[k][node] : splat(physics->law_parameters[k]);
}

INLINE vec inverse_width(const ground *bed, int node) {
  return splat(1);
}

/* 0 on solid land, and 1 elsewhere. */
INLINE vec floodable_at(const ground *bed, int node) {
  return vec_if_less(splat(0), vec_abs(bed->at[node] - SWME_SOLID_BED), splat(1), splat(0));
}

/* The driving slope: that of a bed which falls evenly along the box's x. */
INLINE vec fall_at(const swme_physics *physics, const ground *bed, int node, int axis) {
#if MAPPED
  const vec normal = bed->metric[0][node][axis];
  return physics->slope * gradient_of_x(normal, bed->inverse_size[node], physics->half_length);
#else
  return splat(axis == 0 ? physics->slope : 0);
#endif
}

/* The speed that would limit the step as much in one dimension. */
INLINE vec step_speed(const swme_physics *physics, const ground *bed, int node, const vec *u) {
  vec speeds[2];
  UNROLL for (int axis = 0; axis < 2; axis++) {
    vec turned[VARIABLES];
    UNROLL for (int v = 0; v < VARIABLES; v++) turned[v] = u[stored_variable(axis, v)];
    speeds[axis] = fastest_wave(physics, turned, OF_MAPPED(bed->metric[axis][node], NULL));
  }
  return joint_speed(speeds, physics->unit, physics->element_width, inverse_size_at(bed, node));
}

/* A line's rates, which `deposit` takes on. Friction has a pass of its own. */
typedef state_row *destination;

INLINE void add_row_friction(const constants *c, const bed_row *bed, int node, point at, vec *r) {}

INLINE void advance_node(const constants *c, const bed_row *bed, int node, const vec *u, const vec *r,
                         const vec *inward, const vec *outward, destination to) {
  UNROLL for (int v = 0; v < VARIABLES; v++) to->at[node][v] = with_faces(node, v, r[v], inward, outward);
}

/* A node of a line, with its variables as the line sees them. */
typedef struct {
  vec u[VARIABLES], bed, metric[METRICS], inverse_size;
} line_node;

/* Asks for one of `count` shares of what a line fetches for the next block. All at once, they would
 * fill the processor's queue of misses, and it would stand still. */
INLINE void fetch_ahead(const swme_prefetch *ahead, size_t turn, size_t share, size_t count) {
  enum { TURNS = 2 * NODES };
  const size_t states = (sizeof(element_row) + 64 * TURNS - 1) / (64 * TURNS);
  const size_t beds = (sizeof(ground) + 64 * TURNS - 1) / (64 * TURNS);
  UNROLL for (size_t line = share; ahead && line < 2 * states + beds; line += count) {
    if (line < 2 * states)
      prefetch(line < states ? ahead->state : ahead->next, 64, 1, turn * states + line % states);
    else
      prefetch(ahead->bed, 64, 1, turn * beds + line - 2 * states);
  }
}

#define PAUSE(index, count) fetch_ahead(ahead, turn, index, count)
#define ROW_PARAMETERS                                                                             \
  const double *k, const vec (*state)[VARIABLES], const vec *bed, const vec (*metric)[METRICS],    \
      const vec *inverse_size, const line_node *beyond, const vec (*recalled)[VARIABLES],          \
      vec (*remembered)[VARIABLES], vec (*next)[VARIABLES], const swme_prefetch *ahead, size_t turn
#define ROW_ARGUMENTS k, state, bed, metric, inverse_size, beyond, recalled, remembered, next, ahead, turn

${unrolled_rows}

typedef struct {
  element_row zeros;
  constants c;
  double k[NODES][ROW_SCALARS]; /* by line */
} workspace;
