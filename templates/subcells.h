/* The default subcells. Their dissipation takes only the part of each jump that a limited linear
 * reconstruction leaves, so it is of second order, and nothing in uniform flow down a plane. */

/* Set on dam breaks, for the least error with no more overshoot than the paper's subcells have. */
#define STEEPEST_SLOPE 1.33 /* of a node, over the lesser of its two sides' */
#define CENTRAL_SHARE 0.55  /* of the blend, for the derivatives */
#define MOST_FALL 0.025     /* of the bed in an element that takes any, over its two end depths */
/* Dissipation is of first order from a jump in u_m of 1 / gain of the celerity on. */
#define COMPRESSION_GAIN                                                                           \
  (DEGREE == 1 ? 30 : DEGREE == 2 ? 8 : DEGREE == 3 ? 4 : DEGREE < 6 ? 4 * DEGREE - 8 : 300)
#define STRETCH_GAIN (DEGREE < 4 ? 0 : COMPRESSION_GAIN)
#define SLOW_GAIN 8 /* likewise, for the share of a slow bore */

/* Up to this ratio of two neighbours' depths, neither can empty the other. */
#define MOST_CONTRAST 2

/* The jumps that are left at the subfaces. */
INLINE void limit_jumps(const vec *jump, vec *left) {
  vec slope[NODES];
  UNROLL for (int node = 1; node < DEGREE; node++) {
    const vec before = jump[node] * (1 / SUBFACE_GAP[node]);
    const vec after = jump[node + 1] * (1 / SUBFACE_GAP[node + 1]);
    slope[node] = minmod(STEEPEST_SLOPE * minmod(before, after), 0.5 * (before + after));
  }
  const vec first = jump[1] * (1 / SUBFACE_GAP[1]), last = jump[DEGREE] * (1 / SUBFACE_GAP[DEGREE]);
  slope[0] = DEGREE > 1 ? minmod(first, slope[1]) : first;
  slope[DEGREE] = DEGREE > 1 ? minmod(last, slope[DEGREE - 1]) : last;
  UNROLL for (int j = 1; j < NODES; j++) {
    left[j] = jump[j] -
              (SUBFACE_OFFSET[j] * slope[j - 1] + (SUBFACE_GAP[j] - SUBFACE_OFFSET[j]) * slope[j]);
  }
}

/* Between two nodes the bed is a ramp, so all the fall of the surface drives the water. A depth is
 * cut only as far as it must be for nothing to leave a dry node. */
INLINE void cut_on_ramp(int j, point left, point right, vec bed_rise, vec *depth, face *f) {
  const vec h[2] = {left.u[0], right.u[0]}, zero = splat(0);
  /* As in `reconstruct`: exact in a lake, and without the surface's round-off in a film. */
  const vec rise = vec_if_less(0x1p-20 * vec_abs(left.p[SURFACE]), vec_min(h[0], h[1]),
                               right.p[SURFACE] - left.p[SURFACE], (h[1] - h[0]) + bed_rise);
  depth[0] = vec_min(h[0], MOST_CONTRAST * h[1] + vec_max(-rise, zero));
  depth[1] = vec_min(h[1], MOST_CONTRAST * h[0] + vec_max(rise, zero));
  /* A subface is not midway, and each node must feel the slope of its own subcell. */
  const vec sloping = vec_over(vec_abs(minmod(rise, bed_rise)), vec_max(vec_abs(rise), splat(TINY)));
  const vec shift =
      (2 * SUBFACE_OFFSET[j] / SUBFACE_GAP[j] - 1) * sloping * vec_min(depth[0], depth[1]);
  f->rise = rise;
  f->left_share = (depth[0] + shift) * left.p[INVERSE_DEPTH];
  f->right_share = (depth[1] - shift) * right.p[INVERSE_DEPTH];
}

/* Returns the share of finite volumes in the derivatives. Theirs are not exact for a plane, so
 * outside shores they come in only where the flow is rough and the bed nearly level. */
INLINE vec find_limited_subfaces(const swme_physics *physics, const constants *c, mode m,
                                 const bed_row *bed, const point *nodes, vec blend, vec shore,
                                 vec slow, face *subfaces) {
  const vec zero = splat(0);
  const vec strength = physics->flux == SWME_ENTROPY_STABLE ? vec_max(shore, blend) : zero;
  vec depth_jump[NODES], velocity_jump[NODES], depth_left[NODES], velocity_left[NODES];
  UNROLL for (int j = 1; j < NODES; j++) {
    depth_jump[j] = nodes[j].u[0] - nodes[j - 1].u[0];
    velocity_jump[j] = nodes[j].p[VELOCITY] - nodes[j - 1].p[VELOCITY];
  }
  limit_jumps(depth_jump, depth_left);
  limit_jumps(velocity_jump, velocity_left);

  vec roughest = zero, before = speed_of(c, nodes[0]);
  NODE_LOOP for (int j = 1; j < NODES; j++) {
    const point left = nodes[j - 1], right = nodes[j];
    const vec bed_rise = bed->at[j] - bed->at[j - 1], after = speed_of(c, right);
    face *f = &subfaces[j];
    vec depth[2] = {left.u[0], right.u[0]}, rise = right.p[SURFACE] - left.p[SURFACE];
    if (m.cut)
      cut_on_ramp(j, left, right, bed_rise, depth, f), rise = f->rise;

    /* First order right at a shock, and next to a node that could be emptied. */
    const vec highest = vec_max(depth[0], depth[1]), lowest = vec_min(depth[0], depth[1]);
    const vec celerity =
        0.5 * (before + after - (vec_abs(left.p[VELOCITY]) + vec_abs(right.p[VELOCITY])));
    const vec squeeze =
        vec_max(-COMPRESSION_GAIN * velocity_jump[j], STRETCH_GAIN * velocity_jump[j]);
    vec rough =
        vec_max(share_of(squeeze, vec_max(celerity, zero)), vec_min(SLOW_GAIN * slow, splat(1)));
    if (any_less(MOST_CONTRAST * lowest, highest))
      rough = vec_max(rough, share_of(highest - MOST_CONTRAST * lowest, highest - lowest));
    roughest = vec_max(roughest, rough);
    /* Neither still water nor uniform flow has a jump in both the surface and the depth. */
    const vec whole = minmod(rise, depth[1] - depth[0]);
    const vec kept =
        share_of(vec_abs(minmod(velocity_jump[j], velocity_left[j])), vec_abs(velocity_jump[j]));
    damping d = {between(minmod(whole, depth_left[j]), whole, rough),
                 (depth[0] + depth[1]) * between(kept, splat(1), rough)};
    if (m.cut && RARELY(has_steps_within(bed)))
      take_step_where(step_within(bed, j), c, left, right, bed_rise, f, &d);
    dissipation(left.p, right.p, narrower(left, right) * (strength * vec_max(before, after)), d.jump, d.depth_sum, f->dissipation);
#if DIMENSIONS == 2
    /* Shear is no wave. Damped at the waves' speed, a river would drag its banks along. */
    const vec normal[2] = {OF_MAPPED(left.metric[0] + right.metric[0], zero),
                           OF_MAPPED(left.metric[1] + right.metric[1], zero)};
    ease_cross_flow(left.p, right.p, normal, 0.25 * strength * (1 - rough) * celerity * d.depth_sum,
                    f->dissipation);
#endif
    dissipate_tracers(physics, m, left, right, strength, d, shore, splat(1), f);
    before = after;
  }
  const vec most_fall = MOST_FALL * vec_max(nodes[0].u[0] + nodes[DEGREE].u[0], zero);
  const vec level = share_of(most_fall - vec_abs(bed->at[DEGREE] - bed->at[0]), most_fall);
  return vec_max(shore, CENTRAL_SHARE * blend * roughest * level);
}
