/* Which elements take finite volumes. */

/* In an element with no more than the dry depth, the water stands still, and both schemes do the
 * same with it. Any other is partly dry if its lowest depth is under that, or under this share of
 * its highest. */
#define SHORE_RATIO 0.05
#define DEFAULT_SHORE_RATIO 0.5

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
    x[node] = indicator == SWME_INDICATOR_VELOCITY ? mean_velocity(u, bed->at[node], metric_at(bed, node), splat(0))
              : indicator == SWME_INDICATOR_DISCHARGE ? discharge_at(state, bed, node)
                                                      : u[0];
  }
  return alarm_only ? cube_alarm(x) : cube_blend(x);
}

/* Positive where the velocity rises from each node to the next: there is no shock in that. */
INLINE vec least_stretch(const state_row *state, const bed_row *bed) {
  vec least = splat(INFINITY);
  UNROLL for (int node = 1; node < NODES; node++) {
    const vec *a = state->at[node - 1], *b = state->at[node];
    least = vec_min(least, discharge_at(state, bed, node) * a[0] - discharge_at(state, bed, node - 1) * b[0]);
  }
  return least;
}

INLINE vec unless_damp(const swme_physics *physics, const state_row *state, vec value) {
  vec highest = highest_depth(state);
  if (blends_by_face(physics))
    highest = vec_max(highest, highest_depth(state - 1));
  return vec_if_less(splat(physics->dry_depth), highest, value, splat(0));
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

/* 1 in partly dry elements, and in those with a step that their water would notice. */
INLINE vec shore_blend(const swme_physics *physics, const state_row *state, const bed_row *bed) {
  const vec highest = highest_depth(state), damp = splat(physics->dry_depth);
#if DIMENSIONS == 2
  const vec deepest = bed->highest;
#else
  const vec deepest = highest;
#endif
  const vec enough = vec_max(physics->limited ? vec_max(DEFAULT_SHORE_RATIO * deepest, relief_of(bed->at)) : SHORE_RATIO * highest, damp);
  const vec narrows = OF_CHANNEL(vec_if_less(splat(0), bed->width_step, splat(1), splat(0)), splat(0));
  const vec stepped = vec_if_less(SWME_LEAST_STEP * highest, bed->step, splat(1), narrows);
  const vec shore = vec_if_less(lowest_depth(state), enough, splat(1), stepped);
  return where_flowing(bed, vec_if_less(damp, deepest, shore, splat(0)), 0);
}

/* What the indicator asks for in a row, and at its two faces. */
typedef struct {
  vec element, left, right;
} blends;

/* An element takes its own blend, and half of its neighbours'. The default subcells take all of
 * theirs, but none in a fan. */
INLINE blends blends_of(const swme_physics *physics, const row_notes *notes,
                        const state_row *state, const bed_row *bed) {
  vec own[3];
  UNROLL for (int n = 0; n < 3; n++) {
    own[n] = physics->indicator != SWME_INDICATOR_NONE && notes[n - 1].blends ? notes[n - 1].blend
                                                                              : splat(0);
  }
  if (blends_by_face(physics))
    return (blends){vec_max(own[1], own[2]), own[1], own[2]};
  const vec share = physics->limited
                        ? vec_if_less(splat(0), least_stretch(state, bed), splat(0), splat(1))
                        : splat(0.5);
  return (blends){vec_max(own[1], share * vec_max(own[0], own[2])), vec_max(own[0], own[1]),
                  vec_max(own[1], own[2])};
}
