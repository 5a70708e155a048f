/* The update of one row, in any mode, as loops over the routines. The mesh says where it goes. */

/* x[0] and x[NODES + 1] are the neighbours'. */
INLINE void differentiate(mode m, int quantity, vec *x, const face *const *faces, vec blend,
                          vec *slopes) {
  const face *left = faces[0], *right = faces[NODES];
  const vec before = x[0], after = x[NODES + 1];
  if (m.cut) {
    x[0] = stand_in(quantity, x[1], before, left->right_share, left->left_share, -left->rise);
    x[NODES + 1] = stand_in(quantity, x[NODES], after, right->left_share, right->right_share, right->rise);
  }
  if (quantity == 0)
    surface_derivative(x, slopes);
  else
    derivative(x, slopes);

  if (m.general && !m.cut) {
    blend_derivative(x, blend, slopes);
  } else if (m.general) {
    vec left_share[NODES + 1], right_share[NODES + 1];
    x[0] = before, x[NODES + 1] = after;
    UNROLL for (int j = 0; j <= NODES; j++) {
      left_share[j] = faces[j]->left_share, right_share[j] = faces[j]->right_share;
      if (quantity < LEVELS)
        x[j] = quantity == 0 ? faces[j]->rise : x[j + 1] - x[j];
    }
    if (quantity < LEVELS)
      blend_level(x, left_share, right_share, blend, slopes);
    else
      blend_amount(x, left_share, right_share, blend, slopes);
  }
}

INLINE void gather(point before, const point *nodes, point after, int quantity, vec *x) {
  x[0] = derived(before, quantity), x[NODES + 1] = derived(after, quantity);
  UNROLL for (int node = 0; node < NODES; node++) x[node + 1] = derived(nodes[node], quantity);
}

INLINE void differentiate_range(mode m, int first, int end, point before, const point *nodes,
                                point after, const face *const *faces, vec blend, vec (*d)[DERIVED]) {
  /* From this degree on, the constants no longer fit in the registers. */
  const int paired_end = m.cut || m.general || DEGREE < 5 ? first : end - (end - first) % 2;
  NODE_LOOP for (int quantity = first; quantity < paired_end; quantity += 2) {
    vec x[2][NODES + 2], slopes[2][NODES];
    LOCKSTEP(2) gather(before, nodes, after, quantity + n, x[n]);
    two_derivatives(x, slopes);
    UNROLL for (int node = 0; node < NODES; node++) LOCKSTEP(2) d[node][quantity + n] = slopes[n][node];
  }
  NODE_LOOP for (int quantity = paired_end; quantity < end; quantity++) {
    vec x[NODES + 2], slopes[NODES];
    gather(before, nodes, after, quantity, x);
    differentiate(m, quantity, x, faces, blend, slopes);
    UNROLL for (int node = 0; node < NODES; node++) d[node][quantity] = slopes[node];
  }
}

/* Prepares a row's nodes from the second on and the next row's first, and the face between. */
INLINE void prepare_row(const swme_physics *physics, const constants *c, mode m,
                        const state_row *state, const bed_row *bed, vec (*inner)[PREPARED],
                        edge *right, vec (*w)[SCRATCH]) {
  const vec *u[NODES], *b[NODES], *metric[NODES];
  vec *p[NODES];
  UNROLL for (int node = 0; node < NODES; node++) {
    u[node] = node == 0 ? state[1].at[0] : state->at[node];
    b[node] = node == 0 ? &bed[1].at[0] : &bed->at[node];
    metric[node] = metric_at(node == 0 ? bed + 1 : bed, node);
    p[node] = node == 0 ? right->first : node == DEGREE ? right->last : inner[node];
  }
  BEFORE_PREPARE(w, u[node], *b[node], metric[node], p[node])
  NODE_LOOP for (int node = 0; node < NODES; node++) prepare(u[node], *b[node], metric[node], p[node], w[node]);
  find_face(physics, c, m, bed, node_of(state, bed, DEGREE, right->last),
            node_of(state + 1, bed + 1, 0, right->first), &right->face);
}

/* The edge before a run's first row. */
OUTLINE void first_edge(const swme_physics *physics, const constants *c, mode m,
                        const state_row *state, const bed_row *bed, edge *left) {
  vec inner[NODES][PREPARED], w[NODES][SCRATCH];
  prepare_row(physics, c, m, state - 1, bed - 1, inner, left, w);
}

/* What a subface's right node gets. */
INLINE const vec *with_force(const face *f, vec *arriving) {
  UNROLL for (int v = 0; v < VARIABLES; v++) arriving[v] = f->dissipation[v];
  UNROLL for (int axis = 0; axis < DIMENSIONS; axis++) arriving[1 + axis * PROFILE] += f->force[axis];
  return arriving;
}

INLINE void update_row(const swme_physics *physics, mode m, const row_notes *notes, const constants *c,
                       const state_row *state, const bed_row *bed, const edge *left, edge *right,
                       destination to) {
  vec inner[NODES][PREPARED], d[NODES][DERIVED], w[NODES][SCRATCH];
  point nodes[NODES];
  subface subfaces[NODES];
  const face *faces[NODES + 1];
  UNROLL for (int node = 0; node < NODES; node++) {
    const vec *p = node == 0 ? left->first : node == DEGREE ? right->last : inner[node];
    nodes[node] = node_of(state, bed, node, p);
    faces[node] = node == 0 ? &left->face : &subfaces[node].face;
  }
  faces[NODES] = &right->face;

  prepare_row(physics, c, m, state, bed, inner, right, w);
  vec blend = splat(0);
  bore b;
  if (m.general) {
    const blends asked = blends_of(physics, notes, state, bed);
    const vec shore = m.cut ? shore_blend(physics, state, bed) : splat(0);
    blend = vec_max(asked.element, shore);
    find_bore(physics, c, state, bed, asked, blend, &b);
    if (!any_less(splat(0), blend))
      clear_subfaces(subfaces);
    else if (physics->limited)
      blend = find_limited_subfaces(physics, c, m, state, bed, nodes, asked.element, shore, subfaces);
    else
      find_subfaces(physics, c, m, bed, nodes, blend, subfaces);
  }

  const point before = node_of(state - 1, bed - 1, DEGREE, left->last);
  const point after = node_of(state + 1, bed + 1, 0, right->first);
  /* Each kind of quantity has a loop of its own, so that a rolled one has no branches inside. */
  differentiate_range(m, 0, 1, before, nodes, after, faces, blend, d);
  differentiate_range(m, 1, LEVELS, before, nodes, after, faces, blend, d);
  differentiate_range(m, LEVELS, DERIVED_PREPARED, before, nodes, after, faces, blend, d);
  differentiate_range(m, DERIVED_PREPARED, DERIVED, before, nodes, after, faces, blend, d);

  BEFORE_TRANSPORT(w, nodes[node].u, nodes[node].p, d[node], nodes[node].metric, splat(c->gravity), NULL)
  EACH_NODE {
    vec r[VARIABLES];
    const vec *u = state->at[node], *inward = faces[node]->dissipation, *outward = faces[node + 1]->dissipation;
    transport(u, nodes[node].p, d[node], nodes[node].metric, splat(c->gravity), r, w[node]);
    add_row_friction(c, bed, node, nodes[node], r);
    if (m.general)
      add_bore(&b, bed, node, nodes[node], d[node], r);
    vec arriving[VARIABLES];
    if (m.general)
      advance_node(c, bed, node, u, r, node > 0 ? with_force(faces[node], arriving) : inward, outward, to);
    else if (node == 0)
      advance_node(c, bed, node, u, r, inward, NULL, to);
    else if (node == DEGREE)
      advance_node(c, bed, node, u, r, NULL, outward, to);
    else
      advance_node(c, bed, node, u, r, NULL, NULL, to);
  }
}
