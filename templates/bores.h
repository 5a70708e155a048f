/* What bores need beside the subcells: diffusion if they are slow, breaking if they are strong. */

/* The blend at the face after this row, as far as that lies in a slow bore. */
INLINE vec slow_bore_share(const constants *c, const state_row *state, const bed_row *bed,
                           vec blend) {
  const vec zero = splat(0);
  const bore_ends ends = {
      .depth = {state[0].at[0][0], state[1].at[DEGREE][0]},
      .discharge = {discharge_at(state, bed, 0), discharge_at(state + 1, bed + 1, DEGREE)},
      .bed = {bed[0].at[0], bed[1].at[DEGREE]},
      .gravity = gravity_along(c->gravity, metric_at(bed, DEGREE)),
  };
  const vec alarm = where_flowing(bed, where_flowing(bed + 1, slow_bore_alarm(&ends, blend), 0), 0);
  if (!any_less(zero, alarm))
    return zero;
  return vec_if_less(zero, alarm, slow_bore_blend(&ends, blend), zero);
}

INLINE void take_means(const constants *c, const state_row *state, const bed_row *bed,
                       element_means *means) {
  vec moments[NODES], mean[VARIABLES];
  UNROLL for (int node = 0; node < NODES; node++) {
    moments[node] = surface_moment(state->at[node][0], bed->at[node], bed->at[0]);
  }
  for (int v = 0; v < VARIABLES; v++)
    mean[v] = mean_of(state, bed, v);
  find_levels(mean, mean_over(bed, moments, 1), bed->at[0], metric_at(bed, 0),
              metric_at(bed, DEGREE), splat(c->gravity), means);
  means->area = mean_area(bed);
}

OUTLINE void diffuse_slow_bore(const constants *c, const state_row *state, const bed_row *bed,
                               const vec *shares, vec *gain) {
  element_means means[3];
  NO_UNROLL for (int n = 0; n < 3; n++) take_means(c, state + n - 1, bed + n - 1, &means[n]);
  for (int v = 0; v < VARIABLES; v++)
    gain[v] = splat(0);
  NO_UNROLL for (int side = 0; side < 2; side++) {
    diffuse_means(&means[side], &means[side + 1], &means[1], side ? 1 : -1, shares[side], gain);
  }
}

INLINE vec find_breaking(const state_row *state, vec blend) {
  vec lowest = lowest_depth(state), highest = highest_depth(state);
  UNROLL for (int side = -1; side <= 1; side += 2) {
    lowest = vec_min(lowest, lowest_depth(state + side));
    highest = vec_max(highest, highest_depth(state + side));
  }
  return breaking_share(lowest, highest, blend);
}

typedef struct {
  bool is_slow;
  vec slow, gain[VARIABLES], breaking;
} bore;

INLINE void find_bore(const swme_physics *physics, const constants *c, const state_row *state,
                      const bed_row *bed, blends asked, vec blend, bore *b) {
  b->is_slow = false, b->slow = b->breaking = splat(0);
  if (!physics->limited || physics->flux != SWME_ENTROPY_STABLE)
    return;
  const vec shares[2] = {slow_bore_share(c, state - 1, bed - 1, asked.left),
                         slow_bore_share(c, state, bed, asked.right)};
  b->slow = vec_max(shares[0], shares[1]);
  b->is_slow = any_less(splat(0), b->slow);
  if (b->is_slow)
    diffuse_slow_bore(c, state, bed, shares, b->gain);
  if (MOMENTS > 0)
    b->breaking = find_breaking(state, blend);
}

/* Adds to the result of `transport`. `d` are the derivatives that it was given. */
INLINE void add_bore(const bore *b, const bed_row *bed, int node, point at, const vec *d, vec *r) {
  add_breaking(at, d, b->breaking, NODE_SCALE[node], r);
  if (b->is_slow)
    add_slow_bore(at.u, b->gain, area_at(bed, node), NODE_SCALE[node], r);
}
