/* The update of a run of rows. What a row shares with the next is carried along, so that at low N
 * most of it never leaves the registers. */

/* x[0] and x[NODES + 1] are the neighbours'. */
INLINE void differentiate(mode m, int quantity, vec *x, const face *faces, vec blend, vec *slopes) {
  const face *left = &faces[0], *right = &faces[NODES];
  if (quantity == 0) {
    /* Relative to the first node's, a flat surface has no slope at all. */
    const vec datum = x[1];
    UNROLL for (int j = 0; j < NODES + 2; j++) x[j] = j == 1 ? splat(0) : x[j] - datum;
  }
  if (!m.cut) {
    derivative(x, slopes);
    if (m.general)
      blend_derivative(x, blend, slopes);
    return;
  }

  const vec before = x[0], after = x[NODES + 1];
  x[0] = stand_in(quantity, x[1], before, left->right_share, left->left_share, -left->rise);
  x[NODES + 1] = stand_in(quantity, x[NODES], after, right->left_share, right->right_share, right->rise);
  derivative(x, slopes);
  if (m.general) {
    vec left_share[NODES + 1], right_share[NODES + 1];
    x[0] = before, x[NODES + 1] = after;
    UNROLL for (int j = 0; j <= NODES; j++) {
      left_share[j] = faces[j].left_share, right_share[j] = faces[j].right_share;
      if (quantity < LEVELS)
        x[j] = quantity == 0 ? faces[j].rise : x[j + 1] - x[j];
    }
    if (quantity < LEVELS)
      blend_level(x, left_share, right_share, blend, slopes);
    else
      blend_amount(x, left_share, right_share, blend, slopes);
  }
}

typedef struct {
  const vec *recalled;
  vec *remembered, *next;
} node_output;

INLINE void update_node(const constants *c, mode m, int node, const point *at, const vec *d,
                        vec drag, const face *faces, node_output out) {
  vec r[VARIABLES];
  transport(at->u, at->p, d, splat(c->gravity), r);
  if (c->has_friction)
    add_friction(at->p, drag, splat(c->viscosity[node]), r);
  const vec *inward = faces[node].dissipation, *outward = faces[node + 1].dissipation;
  UNROLL for (int v = 0; v < VARIABLES; v++) {
    vec memory = vec_mul_add(splat(c->recall), out.recalled[v], r[v]);
    /* The faces come last: they wait for a square root. */
    if (m.general)
      memory = vec_mul_add(splat(FACE_WEIGHT[node][v]), inward[v] - outward[v], memory);
    else if (node == 0)
      memory = vec_mul_add(splat(FACE_WEIGHT[node][v]), inward[v], memory);
    else if (node == DEGREE)
      memory = vec_mul_add(splat(-FACE_WEIGHT[node][v]), outward[v], memory);
    out.remembered[v] = memory;
    out.next[v] = vec_mul_add(splat(c->duration[node][v]), memory, at->u[v]);
  }
}

INLINE void prefetch(const swme_prefetch *streams, size_t row) {
  for (const swme_prefetch *ahead = streams; ahead < streams + 3; ahead++)
    for (size_t line = row * ahead->lines_per_row; line < (row + 1) * ahead->lines_per_row; line++)
      __builtin_prefetch((void *)(ahead->start + 64 * line), 0, 2);
}

/* Returns the lowest new depth. */
INLINE vec sweep(const swme_physics *physics, const swme_stage *stage, const constants *restrict c,
                 mode m, ptrdiff_t first, ptrdiff_t end) {
  workspace *const w = stage->workspace;
  const state_row *state = (const state_row *)stage->state + first;
  const bed_row *bed = (const bed_row *)stage->bed + first;
  state_row *next = (state_row *)stage->next + first, *memory = (state_row *)stage->memory + first;
  const row_notes *notes = w->notes + 1 + first;
  /* What is not wanted stays on one row, rather than cost a branch. */
  const ptrdiff_t recalls = c->recall != 0, remembers = stage->remember, varies = c->drag_varies;
  const state_row *recalled = recalls ? memory : &w->zeros;
  state_row *remembered = remembers ? memory : &w->discarded;
  const row_notes *drag = varies ? notes : &w->uniform;
  const bool prefetches = stage->prefetch[0].start != 0;

  point before, nodes[NODES], after;
  face faces[NODES + 1];
  vec lowest = splat(INFINITY);
  load_point(state - 1, bed - 1, DEGREE, &nodes[DEGREE]);
  load_point(state, bed, 0, &after);
  find_face(physics, c, m, bed - 1, &nodes[DEGREE], &after, &faces[NODES]);

  for (ptrdiff_t row = first; row < end; row++) {
    carry_point(&nodes[DEGREE], &before);
    carry_point(&after, &nodes[0]);
    carry_face(m, &faces[NODES], &faces[0]);
    load_point(state + 1, bed + 1, 0, &after);
    NODE_LOOP for (int node = DEGREE; node > 0; node--) load_point(state, bed, node, &nodes[node]);
    find_face(physics, c, m, bed, &nodes[DEGREE], &after, &faces[NODES]);
    vec blend = splat(0);
    if (m.general) {
      blend = blend_of(physics, state, bed, notes);
      find_subfaces(physics, c, m, bed, nodes, blend, faces);
    }

    vec d[NODES][DERIVED];
    QUANTITY_LOOP(quantity, {
      vec x[NODES + 2], slopes[NODES];
      x[0] = derived(&before, quantity), x[NODES + 1] = derived(&after, quantity);
      UNROLL for (int node = 0; node < NODES; node++) x[node + 1] = derived(&nodes[node], quantity);
      differentiate(m, quantity, x, faces, blend, slopes);
      UNROLL for (int node = 0; node < NODES; node++) d[node][quantity] = slopes[node];
    })
    NODE_LOOP for (int node = 0; node < NODES; node++) {
      const node_output out = {recalled->at[node], remembered->at[node], next->at[node]};
      update_node(c, m, node, &nodes[node], d[node], drag->drag[node], faces, out);
    }

    if (!m.cut)
      lowest = vec_min(lowest, where_flowing(bed, lowest_depth(next), INFINITY));
    if (prefetches)
      prefetch(stage->prefetch, (size_t)row);
    state++, bed++, next++, notes++;
    recalled += recalls, remembered += remembers, drag += varies;
  }
  return lowest;
}

#define DEFINE_SWEEP(name, ...)                                                                    \
  OUTLINE vec name(const swme_physics *physics, const swme_stage *stage,                           \
                   const constants *restrict c, ptrdiff_t first, ptrdiff_t end) {                  \
    return sweep(physics, stage, c, (mode){__VA_ARGS__}, first, end);                              \
  }
DEFINE_SWEEP(sweep_smooth, .cut = false, .general = false)
DEFINE_SWEEP(sweep_shock, .cut = false, .general = true)
DEFINE_SWEEP(sweep_smooth_cut, .cut = true, .general = false)
DEFINE_SWEEP(sweep_shore, .cut = true, .general = true)
