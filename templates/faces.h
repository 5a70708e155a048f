/* Faces, between elements and between subcells. */

/* Which features a sweep over rows is compiled with. Lanes that use none of them get the same bits
 * from every sweep. */
typedef struct {
  bool cut;     /* hydrostatic reconstruction */
  bool general; /* blending, metered boundaries, and any flux */
} mode;

/* A face between elements, with the prepared nodes on both sides: all that a row hands the next. */
typedef struct {
  vec last[PREPARED], first[PREPARED];
  face face;
} edge;

/* The paper's, or that of hydrostatic reconstruction. */
INLINE damping meet(const swme_physics *physics, mode m, point left, point right, vec bed_step,
                    face *f) {
  damping d;
  if (m.cut) {
    vec depth[2];
    reconstruct(left.u, left.p, right.u, right.p, bed_step, depth, &f->left_share, &f->right_share,
                &f->rise);
    damp_cut(depth, f->rise, &d);
  } else if (m.general && physics->flux == SWME_RUSANOV) {
    damp_depth(left, right, &d);
  } else {
    damp_surface(left, right, &d);
  }
  return d;
}

INLINE bool dissipates(const swme_physics *physics, mode m) {
  return !m.general || physics->flux != SWME_ENTROPY_CONSERVATIVE;
}

INLINE void dissipate(const swme_physics *physics, mode m, point left, point right, vec speed,
                      damping d, face *f) {
  speed = dissipates(physics, m) ? across_narrower(left, right, speed) : splat(0);
  dissipation(left.p, right.p, speed, d.jump, d.depth_sum, f->dissipation);
}

INLINE vec central_flux_at(mode m, point left, point right, const face *f) {
  const vec left_weight = across_width(left, m.cut ? f->left_share : splat(1));
  const vec right_weight = across_width(right, m.cut ? f->right_share : splat(1));
  return central_flux(left.u, left.p, right.u, right.p, left_weight, right_weight);
}

/* After the water's. The face has `strength` of the usual dissipation, of which tracers' depth means
 * take `mean_share`, and `weight` of the central flux. */
INLINE void dissipate_tracers(const swme_physics *physics, mode m, point left, point right, vec strength,
                              damping d, vec weight, vec mean_share, face *f) {
#if TRACERS
  const vec upwind = splat(dissipates(physics, m));
  tracer_dissipation(left.u, left.p, right.u, right.p,
                     upwind * across_narrower(left, right, strength), d.depth_sum,
                     f->dissipation[0], weight * central_flux_at(m, left, right, f), upwind,
                     mean_share, f->dissipation);
#endif
}

${steps.h}

/* The face after the row whose bed is `bed`. */
INLINE void find_face(const swme_physics *physics, const constants *c, mode m, const bed_row *bed,
                      point left, point right, face *f) {
  const vec speed = vec_max(speed_of(c, left), speed_of(c, right));
  const vec bed_step = bed[1].at[0] - bed->at[DEGREE];
  damping d = meet(physics, m, left, right, bed_step, f);
  if (m.general && m.cut && physics->stepped && any_less(splat(0), step_after(physics, bed)))
    take_step_where(step_after(physics, bed), left, right, bed_step, splat(c->gravity), f, &d);
  dissipate(physics, m, left, right, speed, d, f);
  vec mean_share = splat(1);
  if (m.general && physics->metered) {
    const vec discharge = vec_if_less(bed->role, splat(0), discharge_of(left), discharge_of(right));
    const vec role = vec_min(bed[0].role, bed[1].role);
    const vec metered = metered_dissipation(central_flux_at(m, left, right, f), discharge);
    f->dissipation[0] = vec_if_less(role, splat(0), metered, f->dissipation[0]);
    mean_share = vec_if_less(role, splat(0), splat(0), mean_share);
  }
  dissipate_tracers(physics, m, left, right, splat(1), d, splat(1), mean_share, f);
}

INLINE vec mass_flux(mode m, point left, point right, const face *f) {
  return net_flux(central_flux_at(m, left, right, f), f->dissipation[0]);
}

/* Adds the faces on the two sides of a node, either of which may be NULL. */
INLINE vec with_faces(int node, int v, vec rate, const vec *inward, const vec *outward) {
  if (!inward && !outward)
    return rate;
  const vec net = !outward ? inward[v] : !inward ? -outward[v] : inward[v] - outward[v];
  return vec_mul_add(splat(FACE_WEIGHT[node][v]), net, rate);
}

/* For a row that is here only for its faces. */
INLINE void clear_subfaces(subface *subfaces) {
  UNROLL for (int j = 1; j < NODES; j++) subfaces[j].face = (face){0};
}

/* The paper's subcells. Subface j lies between nodes j - 1 and j. */
INLINE void find_subfaces(const swme_physics *physics, const constants *c, mode m,
                          const bed_row *bed, const point *nodes, vec blend, subface *subfaces) {
  vec before = speed_of(c, nodes[0]);
  NODE_LOOP for (int j = 1; j < NODES; j++) {
    face *f = &subfaces[j].face;
    const vec after = speed_of(c, nodes[j]);
    const damping d = meet(physics, m, nodes[j - 1], nodes[j], bed->at[j] - bed->at[j - 1], f);
    dissipate(physics, m, nodes[j - 1], nodes[j], blend * vec_max(before, after), d, f);
    dissipate_tracers(physics, m, nodes[j - 1], nodes[j], blend, d, blend, splat(1), f);
    UNROLL for (int axis = 0; axis < DIMENSIONS; axis++) f->force[axis] = splat(0);
    before = after;
  }
}

INLINE vec stand_in(int quantity, vec own, vec other, vec own_share, vec other_share, vec rise) {
  return quantity == 0       ? surface_stand_in(own, other, own_share, other_share, rise)
         : quantity < LEVELS ? velocity_stand_in(own, other, own_share, other_share, rise)
                             : amount_stand_in(own, other, own_share, other_share, rise);
}
