/* The update of one row of elements. */

INLINE void dissipate(const swme_physics *physics, point left, point right, vec speed, vec *g) {
  const bool plain = physics->flux == SWME_RUSANOV;
  const vec jump = *(plain ? right.u : right.p + SURFACE) - *(plain ? left.u : left.p + SURFACE);
  dissipation(left.p, right.p, speed, jump, left.u[0] + right.u[0], g);
}

INLINE void dissipate_cut(point left, point right, const vec *depth, vec speed, vec *g) {
  dissipation(left.p, right.p, speed, depth[1] - depth[0], depth[0] + depth[1], g);
}

/* Makes the neighbour whose plain central face is the same as the reconstructed one. */
INLINE void make_stand_in(point own, point other, vec own_share, vec other_share, vec depth_jump,
                          stand_in *out) {
  out->p[SURFACE] = vec_mul_add(own_share, depth_jump, own.p[SURFACE]);
  NODE_LOOP for (int slot = VELOCITY; slot < SURFACE + LEVELS; slot++) {
    out->p[slot] = vec_mul_add(own_share, other.p[slot] - own.p[slot], own.p[slot]);
  }
  NODE_LOOP for (int slot = SURFACE + LEVELS; slot < SURFACE + DERIVED_PREPARED; slot++) {
    out->p[slot] = vec_mul_add(other_share, other.p[slot], (own_share - 1) * own.p[slot]);
  }
  NODE_LOOP for (int slot = FIRST_DERIVED_STATE; slot < VARIABLES; slot++) {
    out->u[slot] = vec_mul_add(other_share, other.u[slot], (own_share - 1) * own.u[slot]);
  }
}

OUTLINE void cut_face(point left, point right, const bed_row *left_bed, vec speed, face *f) {
  vec depth[2], left_share, right_share;
  reconstruct(left.u, left.p, right.u, right.p, left_bed[1].at[0] - left_bed->at[DEGREE], depth,
              &left_share, &right_share);
  dissipate_cut(left, right, depth, speed, f->dissipation);
  make_stand_in(left, right, left_share, right_share, depth[1] - depth[0], &f->seen_from_left);
  make_stand_in(right, left, right_share, left_share, depth[0] - depth[1], &f->seen_from_right);
  f->depth[0] = depth[0], f->depth[1] = depth[1];
  f->left_share = left_share, f->right_share = right_share;
}

/* The face after the row `state`. */
INLINE void find_face(const swme_physics *physics, const workspace *w, const state_row *state,
                      const bed_row *bed, const prepared_row *here, const prepared_row *after,
                      face *f) {
  const point left = point_of(state, here, DEGREE), right = point_of(state + 1, after, 0);
  const vec gravity = splat(w->gravity);
  const vec speed = w->damping * vec_max(face_speed(left.u, left.p, gravity),
                                         face_speed(right.u, right.p, gravity));
  if (physics->wet_dry)
    cut_face(left, right, bed, speed, f);
  else
    dissipate(physics, left, right, speed, f->dissipation);

  if (physics->metered && RARELY(any_less(vec_min(bed[0].role, bed[1].role), splat(0)))) {
    const vec discharge = vec_if_less(bed->role, splat(0), left.u[1], right.u[1]);
    f->dissipation[0] = vec_if_less(vec_min(bed[0].role, bed[1].role), splat(0),
                                    metering(left.u, right.u, discharge), f->dissipation[0]);
  }
}

INLINE point left_neighbour(const stencil *s, bool cut) {
  return cut ? (point){s->left->seen_from_right.u, s->left->seen_from_right.p}
             : point_of(s->state - 1, s->before, DEGREE);
}

INLINE point right_neighbour(const stencil *s, bool cut) {
  return cut ? (point){s->right->seen_from_left.u, s->right->seen_from_left.p}
             : point_of(s->state + 1, s->after, 0);
}

/* The surface is taken relative to the first node's, so that a flat one has no slope at all. */
INLINE void gather(const stencil *s, point left, point right, int quantity, vec *x) {
  x[0] = derived(left, quantity);
  UNROLL for (int node = 0; node < NODES; node++) {
    x[node + 1] = derived(point_of(s->state, s->here, node), quantity);
  }
  x[NODES + 1] = derived(right, quantity);
  if (quantity == 0) {
    const vec datum = x[1];
    UNROLL for (int index = 0; index < NODES + 2; index++) x[index] -= datum;
    x[1] = splat(0);
  }
}

/* `inward` and `outward` are the dissipation at the node's left and right, or NULL. */
INLINE void update_node(const workspace *w, const stencil *s, int node, const vec *d,
                        const vec *inward, const vec *outward) {
  const point at = point_of(s->state, s->here, node);
  vec r[VARIABLES];
  transport(at.u, at.p, d, splat(w->gravity), r);
  if (w->has_friction)
    add_friction(at.p, s->here->drag[node], splat(w->viscosity[node]), r);
  UNROLL for (int v = 0; v < VARIABLES; v++) {
    if (inward || outward) {
      vec net = inward ? inward[v] : outward[v];
      if (!inward)
        net = -net;
      else if (outward)
        net -= outward[v];
      r[v] = vec_mul_add(splat(FACE_WEIGHT[node][v]), net, r[v]);
    }
    const vec memory = vec_mul_add(splat(w->recall), s->recalled->at[node][v], r[v]);
    s->next->at[node][v] = vec_mul_add(splat(w->duration[node][v]), memory, at.u[v]);
    s->remembered->at[node][v] = memory;
  }
}

/* Pure DG: the path that nearly every row takes. */
INLINE void update_smooth(const workspace *w, const stencil *s, bool cut) {
  const point left = left_neighbour(s, cut), right = right_neighbour(s, cut);
#if ${unrolled} && ${degree} < 5 && !defined(QUANTITY_MAJOR)
  /* A node at a time, so that its derivatives stay in registers; the others' are dead code. */
  UNROLL for (int node = 0; node < NODES; node++) {
    vec d[DERIVED];
    UNROLL for (int quantity = 0; quantity < DERIVED; quantity++) {
      vec x[NODES + 2], slopes[NODES];
      gather(s, left, right, quantity, x);
      derivative(x, slopes);
      d[quantity] = slopes[node];
    }
    update_node(w, s, node, d, node == 0 ? s->left->dissipation : NULL,
                node == DEGREE ? s->right->dissipation : NULL);
  }
#else
  vec d[NODES][DERIVED];
  QUANTITY_LOOP(quantity, {
    vec x[NODES + 2], slopes[NODES];
    gather(s, left, right, quantity, x);
    derivative(x, slopes);
    UNROLL for (int node = 0; node < NODES; node++) d[node][quantity] = slopes[node];
  })
  NODE_LOOP for (int node = 0; node < NODES; node++) {
    update_node(w, s, node, d[node], node == 0 ? s->left->dissipation : NULL,
                node == DEGREE ? s->right->dissipation : NULL);
  }
#endif
}

/* DG blended with finite volumes. Lanes whose blend is 0 get the bits of update_smooth. Subface j
 * lies between nodes j - 1 and j. */
INLINE void update_blended(const swme_physics *physics, const workspace *w, const stencil *s,
                           vec blend, bool cut) {
  vec g[NODES + 1][VARIABLES], left_share[NODES + 1], right_share[NODES + 1], rise[NODES + 1];
  vec speed_before = face_speed(s->state->at[0], s->here->at[0], splat(w->gravity));
  NODE_LOOP for (int j = 1; j < NODES; j++) {
    const point left = point_of(s->state, s->here, j - 1), right = point_of(s->state, s->here, j);
    const vec speed_after = face_speed(right.u, right.p, splat(w->gravity));
    const vec speed = w->damping * blend * vec_max(speed_before, speed_after);
    speed_before = speed_after;
    if (cut) {
      vec depth[2];
      reconstruct(left.u, left.p, right.u, right.p, s->bed->at[j] - s->bed->at[j - 1], depth,
                  &left_share[j], &right_share[j]);
      dissipate_cut(left, right, depth, speed, g[j]);
      rise[j] = depth[1] - depth[0];
    } else {
      dissipate(physics, left, right, speed, g[j]);
    }
  }
  if (cut) {
    UNROLL for (int j = 0; j <= NODES; j += NODES) {
      const face *f = j == 0 ? s->left : s->right;
      left_share[j] = f->left_share, right_share[j] = f->right_share;
      rise[j] = f->depth[1] - f->depth[0];
    }
  }

  vec d[NODES][DERIVED];
  QUANTITY_LOOP(quantity, {
    vec x[NODES + 2], slopes[NODES];
    gather(s, left_neighbour(s, cut), right_neighbour(s, cut), quantity, x);
    derivative(x, slopes);
    if (!cut) {
      blend_derivative(x, blend, slopes);
    } else if (quantity == 0) {
      blend_level(rise, left_share, right_share, blend, slopes);
    } else {
      x[0] = derived(left_neighbour(s, false), quantity);
      x[NODES + 1] = derived(right_neighbour(s, false), quantity);
      if (quantity < LEVELS) {
        UNROLL for (int j = 0; j <= NODES; j++) x[j] = x[j + 1] - x[j];
        blend_level(x, left_share, right_share, blend, slopes);
      } else {
        blend_amount(x, left_share, right_share, blend, slopes);
      }
    }
    UNROLL for (int node = 0; node < NODES; node++) d[node][quantity] = slopes[node];
  })

  NO_UNROLL for (int node = 0; node < NODES; node++) {
    const vec *inward = node == 0 ? s->left->dissipation : g[node];
    const vec *outward = node == DEGREE ? s->right->dissipation : g[node + 1];
    update_node(w, s, node, d[node], inward, outward);
  }
}

OUTLINE void update_shock(const swme_physics *physics, const workspace *w, stencil s, vec blend) {
  update_blended(physics, w, &s, blend, false);
}

OUTLINE void update_shore(const swme_physics *physics, const workspace *w, stencil s, vec blend) {
  update_blended(physics, w, &s, blend, true);
}
