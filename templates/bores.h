/* What bores need beside the subcells. Both terms only dissipate, and keep mass and momentum. */

/* ---- Slow bores ----
 *
 * A bore that creeps through the subcells sheds a ripple at each element. Diffusion between the
 * means of the elements widens it enough to stop that. */

#define SLOW_BORE_DIFFUSION 0.5 /* of the blend, the speed and the element's width */
#define LEAST_FROUDE 0.2        /* of water that runs into it; all of the diffusion from 0.7 on */
#define LEAST_HEIGHT 0.01       /* of the depth */
#define MOST_BED_RISE 0.01 /* of the depth; a jump on a slope comes to a stand, and stays sharp */
#define MOST_BORE_RATIO 20 /* beyond, it is more of a front on dry land */

/* The blend at the face after this row, as far as that lies in a slow bore. */
INLINE vec slow_bore_share(const constants *c, const state_row *state, const bed_row *bed,
                           vec blend) {
  const vec *first = state[0].at[0], *last = state[1].at[DEGREE], zero = splat(0);
  const vec shallow = vec_max(vec_min(first[0], last[0]), zero), deep = vec_max(first[0], last[0]);
  const vec inflow = vec_if_less(first[0], last[0], discharge_at(state, bed, 0), -discharge_at(state + 1, bed + 1, DEGREE));
  const vec critical_squared = gravity_along(c->gravity, metric_at(bed, DEGREE)) * shallow * shallow * shallow;
  const vec height = deep - shallow - LEAST_HEIGHT * deep;
  const vec excess = inflow * vec_abs(inflow) - LEAST_FROUDE * LEAST_FROUDE * critical_squared;
  const vec margin =
      where_flowing(bed, where_flowing(bed + 1, vec_min(vec_min(height, blend), excess), 0), 0);
  if (!any_less(zero, margin))
    return zero;
  const vec critical = vec_sqrt(critical_squared),
            rise = vec_abs(bed[1].at[DEGREE] - bed->at[0]) / 2;
  const vec share = share_of(inflow - LEAST_FROUDE * critical, critical / 2) *
                    share_of(vec_min(height, MOST_BED_RISE * deep - rise), MOST_BED_RISE * deep) *
                    share_of(MOST_BORE_RATIO * shallow, deep);
  return vec_if_less(zero, margin, share * blend, zero);
}

/* An element's depth, and its surface and velocities as means over its water. */
typedef struct {
  vec depth, inverse_depth, level[LEVELS], speed, area;
} element_means;

INLINE void take_means(const constants *c, const state_row *state, const bed_row *bed,
                       element_means *means) {
  vec x[NODES];
  UNROLL for (int node = 0; node < NODES; node++) {
    x[node] = state->at[node][0] * (state->at[node][0] + (bed->at[node] - bed->at[0]));
  }
  means->depth = vec_max(mean_of(state, bed, 0), splat(0x1p-200));
  means->inverse_depth = 1 / means->depth;
  means->level[0] = bed->at[0] + mean_over(bed, x, 1) * means->inverse_depth;
  for (int v = 1; v < VARIABLES; v++)
    means->level[v] = mean_of(state, bed, v) * means->inverse_depth;
  const vec *first = metric_at(bed, 0), *last = metric_at(bed, DEGREE);
  vec middle[METRICS];
  for (int k = 0; k < METRICS; k++)
    middle[k] = MAPPED ? 0.5 * (first[k] + last[k]) : splat(0);
  means->speed = vec_abs(part_along(middle, &means->level[1])) +
                 vec_sqrt(gravity_along(c->gravity, middle) * means->depth);
  means->area = mean_area(bed);
}

/* A node gains h (gain[v] + gain[0] / 2 * its velocity), in the reference element. That shares out
 * the fluxes so that only the means enter the balance of energy. */
OUTLINE void diffuse_slow_bore(const constants *c, const state_row *state, const bed_row *bed,
                               const vec *shares, vec *gain) {
  element_means means[3];
  NO_UNROLL for (int n = 0; n < 3; n++) take_means(c, state + n - 1, bed + n - 1, &means[n]);
  for (int v = 0; v < VARIABLES; v++)
    gain[v] = splat(0);
  NO_UNROLL for (int side = 0; side < 2; side++) {
    const element_means *a = &means[side], *b = &means[side + 1];
    const vec rate = (side - 0.5) * SLOW_BORE_DIFFUSION * shares[side] *
                     vec_max(a->speed, b->speed) * means[1].inverse_depth *
                     OF_CHANNEL(vec_min(a->area, b->area), splat(1)) / OF_EITHER(means[1].area, 1);
    const vec mass =
        minmod(4 * (b->level[0] - a->level[0]), b->depth - a->depth); /* the sign is what counts */
    for (int v = 0; v < VARIABLES; v++) {
      const vec jump = v == 0 ? 2 * mass
                              : mass * (a->level[v] + b->level[v] - means[1].level[v]) +
                                    (a->depth + b->depth) * (b->level[v] - a->level[v]);
      gain[v] += vec_if_less(splat(0), shares[side], 0.5 * rate * jump, splat(0));
    }
  }
}

/* ---- Strong bores ----
 *
 * The jump relation of the moments has a pole in strong bores, where any shear, even round-off,
 * grows until it has taken the bore over. So these break: from a depth ratio of 2 to one of 3,
 * compression stops steepening the velocity profile, which is just carried through. */
INLINE vec breaking_share(const state_row *state, vec blend) {
  vec lowest = lowest_depth(state), highest = highest_depth(state);
  UNROLL for (int side = -1; side <= 1; side += 2) {
    lowest = vec_min(lowest, lowest_depth(state + side));
    highest = vec_max(highest, highest_depth(state + side));
  }
  return vec_if_less(splat(0), blend, share_of(highest - 2 * lowest, vec_max(lowest, splat(0))),
                     splat(0));
}

/* ---- Both ---- */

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
    b->breaking = breaking_share(state, blend);
}

/* Adds to the result of `transport`. `d` are the derivatives that it was given. */
INLINE void add_bore(const bore *b, const bed_row *bed, int node, point at, const vec *d, vec *r) {
  const vec *u = at.u, stretch = part_along(at.metric, &d[1]);
  const vec squeeze = width_of(at) * b->breaking * vec_min(NODE_SCALE[node] * stretch, splat(0));
  UNROLL for (int v = 2; v < WATER; v++) {
    if (v != 1 + PROFILE)
      r[v] -= 1 / (NODE_SCALE[node] * EQUATION_SCALE[v]) * squeeze * u[v];
  }
  if (!b->is_slow)
    return;
  UNROLL for (int v = 0; v < VARIABLES; v++) {
    const vec gain = v == 0 ? b->gain[0] * u[0] : b->gain[v] * u[0] + 0.5 * b->gain[0] * u[v];
    r[v] -= 1 / (NODE_SCALE[node] * EQUATION_SCALE[v]) * (area_at(bed, node) * gain);
  }
}
