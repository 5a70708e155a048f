/* Elements in one dimension: each is one line of nodes. */

typedef state_row element_row;
typedef bed_row ground;

#define FIELD(name) .name = offsetof(bed_row, name) / sizeof(vec)
#define BED_LAYOUT                                                                                 \
  {FIELD(step), FIELD(role), CHANNEL_FIELDS}
#if CHANNEL
#define CHANNEL_FIELDS                                                                             \
  FIELD(metric), FIELD(inverse_size), FIELD(stretch), FIELD(pace), FIELD(width_step), FIELD(left), \
      FIELD(right), FIELD(law)
#else
#define CHANNEL_FIELDS
#endif
#define NOTE_ROW NULL

typedef struct {
  element_row zeros, discarded;
  row_notes notes[]; /* from row -1 on */
} workspace;

/* The Jacobian, over that of the shortest element at a width of 1. Rates are kept times this. */
INLINE vec size_at(const ground *bed, int node) {
  return OF_CHANNEL(bed->stretch * width_at(bed, node), splat(1));
}

INLINE double point_weight(int node) {
  return WEIGHT[node];
}

INLINE vec area_mean(const element_row *state, const ground *bed, int variable) {
  return mean_of(state, bed, variable);
}

INLINE vec law_parameter(const swme_physics *physics, const ground *bed, int k, int node) {
  return OF_CHANNEL(bed->law[k][node], splat(physics->law_parameters[k]));
}

INLINE vec inverse_width(const ground *bed, int node) {
  return OF_CHANNEL(bed->stretch * bed->inverse_size[node], splat(1));
}

INLINE vec floodable_at(const ground *bed, int node) {
  return splat(1);
}

/* The driving slope. */
INLINE vec fall_at(const swme_physics *physics, const ground *bed, int node, int axis) {
  return splat(physics->slope);
}

/* The speed that would limit the step as much in the shortest element. */
INLINE vec step_speed(const swme_physics *physics, const ground *bed, int node, const vec *u) {
  const vec speed = fastest_wave(physics, u, NULL);
  return OF_CHANNEL(bed->pace * speed, speed);
}

typedef struct {
  const state_row *recalled;
  state_row *remembered, *next;
} destination;

INLINE void add_row_friction(const constants *c, const bed_row *bed, int node, point at, vec *r) {
  if (c->has_friction)
    add_friction(at.p, c->drag[node] * size_at(bed, node), c->viscosity[node] * size_at(bed, node), r);
}

/* The faces come last, as they wait for a square root. */
INLINE void advance_node(const constants *c, const bed_row *bed, int node, const vec *u, const vec *r,
                         const vec *inward, const vec *outward, destination to) {
  UNROLL for (int v = 0; v < VARIABLES; v++) {
    const vec recalled = vec_mul_add(splat(c->recall), to.recalled->at[node][v], r[v]);
    const vec memory = with_faces(node, v, recalled, inward, outward);
    const vec advanced = vec_mul_add(c->duration[node][v] * inverse_size_at(bed, node), memory, u[v]);
    to.remembered->at[node][v] = memory, to.next->at[node][v] = advanced;
  }
}
