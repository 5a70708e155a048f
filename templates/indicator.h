/* Which elements take finite volumes. */

/* Of the depth scale. In an element with no more than this, the water stands still, and both schemes
 * do the same with it. */
#define DAMP_DEPTH 1e-5

/* Any other element is partly dry if its lowest depth is under that, or under this share of its
 * highest. */
#define SHORE_RATIO 0.05

/* Whether a row's `blend` belongs to its left face and not to its elements. */
INLINE bool blends_by_face(const swme_physics *physics) {
  return DEGREE == 1 && physics->indicator == SWME_INDICATOR_AUTO;
}

INLINE vec indicate(swme_indicator indicator, const state_row *state, const bed_row *bed,
                    bool alarm_only) {
  vec x[NODES + 2], surface[NODES + 2];
  if (indicator == SWME_INDICATOR_AUTO) {
    UNROLL for (int index = DEGREE == 1 ? 0 : 2; index < NODES + 2; index++) {
      const int row = index < 2 ? -1 : 0, node = index < 2 ? index : index - 2;
      x[index] = state[row].at[node][0];
      surface[index] = x[index] + bed[row].at[node];
    }
    return alarm_only ? default_alarm(x, surface) : default_blend(x, surface);
  }
  UNROLL for (int node = 0; node < NODES; node++) {
    const vec *u = state->at[node];
    x[node] = indicator == SWME_INDICATOR_VELOCITY ? mean_velocity(u, bed->at[node], splat(0))
                                                   : u[indicator == SWME_INDICATOR_DISCHARGE];
  }
  return alarm_only ? cube_alarm(x) : cube_blend(x);
}

/* Positive where the velocity rises from each node to the next: there is no shock in that. */
INLINE vec least_stretch(const state_row *state, const bed_row *bed) {
  vec least = splat(INFINITY), before = mean_velocity(state->at[0], bed->at[0], splat(0));
  for (int node = 1; node < NODES; node++) {
    const vec velocity = mean_velocity(state->at[node], bed->at[node], splat(0));
    least = vec_min(least, velocity - before);
    before = velocity;
  }
  return least;
}

INLINE vec unless_damp(const swme_physics *physics, const state_row *state, vec value) {
  vec highest = highest_depth(state);
  if (blends_by_face(physics))
    highest = vec_max(highest, highest_depth(state - 1));
  return vec_if_less(splat(DAMP_DEPTH * physics->depth_scale), highest, value, splat(0));
}

OUTLINE void find_blend(const swme_physics *physics, const state_row *state, const bed_row *bed,
                        row_notes *notes) {
  vec blend = vec_min(indicate(physics->indicator, state, bed, false), splat(physics->max_blend));
  if (physics->indicator == SWME_INDICATOR_AUTO) {
    vec stretch = least_stretch(state, bed);
    if (blends_by_face(physics))
      stretch = vec_min(stretch, least_stretch(state - 1, bed - 1));
    blend = vec_if_less(splat(0), stretch, splat(0), blend);
  }
  if (blends_by_face(physics))
    blend = where_flowing(bed - 1, blend, 0);
  if (physics->wet_dry)
    blend = unless_damp(physics, state, blend);
  notes->blend = where_flowing(bed, blend, 0);
  notes->blends = any_less(splat(0), notes->blend);
}

/* Notes the blends of rows -1 to `rows`. */
OUTLINE void look_for_shocks(const swme_physics *physics, const state_row *states,
                             const bed_row *beds, ptrdiff_t rows, row_notes *notes) {
  const swme_indicator indicator = physics->indicator;
  notes[-1].blends = false;
  for (ptrdiff_t row = blends_by_face(physics) ? 0 : -1; row <= rows; row++) {
    vec alarm = indicate(indicator, states + row, beds + row, true);
    if (physics->wet_dry)
      alarm = unless_damp(physics, states + row, alarm);
    notes[row].blends = false;
    if (RARELY(any_less(splat(0), alarm)))
      find_blend(physics, states + row, beds + row, notes + row);
  }
}

/* 1 in partly dry elements. */
INLINE vec shore_blend(const swme_physics *physics, const state_row *state, const bed_row *bed) {
  const vec highest = highest_depth(state), damp = splat(DAMP_DEPTH * physics->depth_scale);
  const vec enough = vec_max(SHORE_RATIO * highest, damp);
  const vec shore = vec_if_less(lowest_depth(state), enough, splat(1), splat(0));
  return where_flowing(bed, vec_if_less(damp, highest, shore, splat(0)), 0);
}

/* The largest of the row's own blend, half of each neighbour's, and the shore's. */
INLINE vec blend_of(const swme_physics *physics, const state_row *state, const bed_row *bed,
                    const row_notes *notes) {
  vec blend = physics->wet_dry ? shore_blend(physics, state, bed) : splat(0);
  if (physics->indicator == SWME_INDICATOR_NONE)
    return blend;
  const bool by_face = blends_by_face(physics);
  if (notes[-1].blends && !by_face)
    blend = vec_max(blend, 0.5 * notes[-1].blend);
  if (notes[0].blends)
    blend = vec_max(blend, notes[0].blend);
  if (notes[1].blends)
    blend = vec_max(blend, (by_face ? 1 : 0.5) * notes[1].blend);
  return blend;
}
