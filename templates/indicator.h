/* Which elements take finite volumes. */

/* An element with water in it is partly dry if its lowest depth is under this share of its highest,
 * or under this share of the depth scale. */
#define SHORE_RATIO 0.1
#define SHORE_DEPTH 1e-5

INLINE vec indicate(const swme_physics *physics, const state_row *state, const prepared_row *before,
                    const prepared_row *here, bool alarm_only) {
  vec x[NODES + 1], surface[NODES + 1];
  if (physics->indicator == SWME_INDICATOR_AUTO) {
    if (DEGREE == 1)
      x[0] = state[-1].at[DEGREE][0], surface[0] = before->at[DEGREE][SURFACE];
    UNROLL for (int node = 0; node < NODES; node++) {
      x[node + 1] = state->at[node][0];
      surface[node + 1] = here->at[node][SURFACE];
    }
    return alarm_only ? default_alarm(x, surface) : default_blend(x, surface);
  }
  const vec *values = physics->indicator == SWME_INDICATOR_VELOCITY ? &here->at[0][VELOCITY]
                      : physics->indicator == SWME_INDICATOR_DEPTH  ? &state->at[0][0]
                                                                    : &state->at[0][1];
  const int stride = physics->indicator == SWME_INDICATOR_VELOCITY ? PREPARED : VARIABLES;
  UNROLL for (int node = 0; node < NODES; node++) x[node] = values[node * stride];
  return alarm_only ? cube_alarm(x) : cube_blend(x);
}

/* Whether a row's `blend` belongs to its left face and not to its elements. */
INLINE bool blends_by_face(const swme_physics *physics) {
  return DEGREE == 1 && physics->indicator == SWME_INDICATOR_AUTO;
}

OUTLINE void find_blend(const swme_physics *physics, const state_row *state, const bed_row *bed,
                        const prepared_row *before, prepared_row *here) {
  vec blend = vec_min(indicate(physics, state, before, here, false), splat(physics->max_blend));
  if (blends_by_face(physics))
    blend = where_flowing(bed - 1, blend, 0);
  here->blend = where_flowing(bed, blend, 0);
  here->blends = any_less(splat(0), here->blend);
}

INLINE void look_for_shocks(const swme_physics *physics, const state_row *state,
                            const bed_row *bed, const prepared_row *before, prepared_row *here) {
  const vec alarm = indicate(physics, state, before, here, true);
  here->blends = false;
  if (RARELY(any_less(splat(0), where_flowing(bed, alarm, 0))))
    find_blend(physics, state, bed, before, here);
}

/* 1 in partly dry elements. In wholly dry ones both schemes do the same. */
INLINE vec shore_blend(const swme_physics *physics, const state_row *state, const bed_row *bed) {
  const vec highest = highest_depth(state);
  const vec enough = vec_max(SHORE_RATIO * highest, splat(SHORE_DEPTH * physics->depth_scale));
  const vec shore = vec_if_less(lowest_depth(state), enough, splat(1), splat(0));
  return where_flowing(bed, vec_if_less(splat(0), highest, shore, splat(0)), 0);
}

/* Raises `blend` to the row's own and to half of each neighbour's. */
INLINE vec shock_blend(const swme_physics *physics, const stencil *s, vec blend) {
  const bool by_face = blends_by_face(physics);
  if (s->before->blends && !by_face)
    blend = vec_max(blend, 0.5 * s->before->blend);
  if (s->here->blends)
    blend = vec_max(blend, s->here->blend);
  if (s->after->blends)
    blend = vec_max(blend, (by_face ? 1 : 0.5) * s->after->blend);
  return blend;
}
