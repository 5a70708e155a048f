/* Where the bed or the width has steps, at faces and between subcells. */

/* Positive where the face after this row has a step that is more than round-off. */
INLINE vec step_after(const swme_physics *physics, const bed_row *bed) {
  const vec step = vec_abs(bed[1].at[0] - bed->at[DEGREE]) - physics->dry_depth;
  const vec before = width_at(bed, DEGREE), after = width_at(bed + 1, 0);
  return CHANNEL ? vec_max(step, vec_abs(after - before) - SWME_LEAST_WIDTH_STEP * before) : step;
}

/* Likewise for subface j. */
INLINE vec step_within(const bed_row *bed, int j) {
  const vec step = vec_if_less(vec_abs(bed->at[j] - bed->at[j - 1]), bed->step, splat(0), bed->step);
  return OF_CHANNEL(vec_if_less(vec_abs(width_at(bed, j) - width_at(bed, j - 1)), bed->width_step, step,
                                step + bed->width_step),
                    step);
}

INLINE bool has_steps_within(const bed_row *bed) {
  return any_less(splat(0), OF_CHANNEL(bed->step + bed->width_step, bed->step));
}
