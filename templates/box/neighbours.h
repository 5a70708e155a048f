/* Gathering a line through a block, and the lines beyond its two ends. */

/* A block, and what is known of it while it is stepped. */
typedef struct {
  const element_row *state;
  const ground *bed;
  const swme_neighbour *beyond; /* west, east, south, north */
  vec is_edge[2];               /* 1 in the lane at its western end, and at its eastern */
  vec highest;                  /* of each element's depths */
} block;

INLINE void read_node(const element_row *state, const ground *bed, int axis, int at, line_node *node) {
  UNROLL for (int v = 0; v < VARIABLES; v++) node->u[v] = state->at[at][stored_variable(axis, v)];
  node->bed = bed->at[at];
  UNROLL for (int k = 0; k < METRICS; k++) node->metric[k] = OF_MAPPED(bed->metric[axis][at][k], splat(0));
  node->inverse_size = inverse_size_at(bed, at);
}

/* Runs a statement for each `field` of a line_node. */
#define EACH_FIELD(statement)                                                                      \
  UNROLL for (int v = 0; v < VARIABLES; v++) statement(u[v]);                                      \
  UNROLL for (int k = 0; k < METRICS; k++) statement(metric[k]);                                   \
  statement(bed), statement(inverse_size)

/* Where there is no block beyond a side, the ground goes on unchanged from the face. */
INLINE void read_outside(const block *b, int axis, int side, int line, line_node *node) {
  const vec *ghost = (const vec *)b->beyond[2 * axis + side].state;
  read_node(b->state, b->bed, axis, point_on(axis, line, side ? DEGREE : 0), node);
  if (!ghost)
    mirror(node->u, node->metric);
  UNROLL for (int v = 0; v < VARIABLES; v++) {
    if (ghost)
      node->u[v] = ghost[line * VARIABLES + stored_variable(axis, v)];
  }
}

/* Node `index` of the line that goes on beyond a side. Along x, that is the next lane's, but for the
 * lane at the end. */
INLINE void read_beyond(const block *b, int axis, int side, int line, int index, line_node *node) {
  const swme_neighbour *other = &b->beyond[2 * axis + side];
  const int at = point_on(axis, line, index);
  if (!other->bed) {
    read_outside(b, axis, side, line, node);
  } else if (axis == 1) {
    read_node((const element_row *)other->state, (const ground *)other->bed, axis, at, node);
  } else {
    const double *state = other->state + other->lane, *bed = other->bed + other->lane;
#define ONE_LANE(type, field, base) splat((base)[offsetof(type, field) / sizeof(double)])
    UNROLL for (int v = 0; v < VARIABLES; v++) node->u[v] = splat(state[(at * VARIABLES + v) * LANES]);
    node->bed = splat(bed[at * LANES]);
    UNROLL for (int k = 0; k < METRICS; k++) {
      node->metric[k] = OF_MAPPED(ONE_LANE(ground, metric, bed + (at * METRICS + k) * LANES), splat(0));
    }
    node->inverse_size = OF_MAPPED(ONE_LANE(ground, inverse_size, bed + at * LANES), splat(1));
  }
  if (axis == 0) {
    line_node inner;
    read_node(b->state, b->bed, axis, at, &inner);
#define MERGE(field) node->field = vec_if_less(splat(0), b->is_edge[side], node->field, from_beside(inner.field, side))
    EACH_FIELD(MERGE);
  }
}

INLINE vec role_beyond(const block *b, int axis, int side) {
  const swme_neighbour *other = &b->beyond[2 * axis + side];
  const vec role = splat(other->bed ? SWME_ROLE_IMAGE : other->metered ? SWME_ROLE_METER : SWME_ROLE_OUTSIDE);
  return where_flowing(b->bed, axis == 1 ? role : vec_if_less(splat(0), b->is_edge[side], role, splat(SWME_ROLE_IMAGE)), 0);
}

INLINE void put_node(const line_node *node, int index, state_row *state, bed_row *bed) {
  UNROLL for (int v = 0; v < VARIABLES; v++) state->at[index][v] = node->u[v];
  bed->at[index] = node->bed;
#if MAPPED
  UNROLL for (int k = 0; k < METRICS; k++) bed->metric[index][k] = node->metric[k];
  bed->inverse_size[index] = node->inverse_size;
#endif
}

INLINE void gather_line(const element_row *from, const ground *under, int axis, int line, state_row *state,
                        bed_row *bed) {
  NODE_LOOP for (int index = 0; index < NODES; index++) {
    line_node node;
    read_node(from, under, axis, point_on(axis, line, index), &node);
    put_node(&node, index, state, bed);
  }
  bed->step = under->step[axis][line], bed->role = under->role;
}

/* Three rows, as one dimension has them; the line is the middle one. Unless the `whole` of the others
 * is asked for, only their nodes at its faces are set. */
INLINE void gather_lines(const block *b, int axis, int line, bool whole, state_row *state, bed_row *bed) {
  gather_line(b->state, b->bed, axis, line, state, bed);
  bed->highest = b->highest;
  bed->square_step = bed->step;
  UNROLL for (int other = 0; other < NODES; other++) {
    const vec across = b->bed->step[1 - axis][other], along = b->bed->step[axis][other];
    bed->square_step = vec_if_less(splat(0), across, splat(0), vec_min(bed->square_step, along));
  }
  UNROLL for (int side = 0; side < 2; side++) {
    NODE_LOOP for (int index = 0; index < NODES; index++) {
      if (!whole && index != (side ? 0 : DEGREE))
        continue;
      line_node node;
      read_beyond(b, axis, side, line, index, &node);
      put_node(&node, index, state + 2 * side - 1, bed + 2 * side - 1);
    }
    bed[2 * side - 1].role = role_beyond(b, axis, side);
  }
}
