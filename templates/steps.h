/* Where the bed or the width has steps, at faces and between subcells. */

/* Positive where the face after this row has a step that is more than round-off. */
INLINE vec step_after(const swme_physics *physics, const bed_row *bed) {
  const vec beds[2] = {bed[0].at[DEGREE], bed[1].at[0]};
  const vec widths[2] = {width_at(bed, DEGREE), width_at(bed + 1, 0)};
  return step_at_face(beds, widths, physics->dry_depth);
}

/* Likewise for subface j. */
INLINE vec step_within(const bed_row *bed, int j) {
  const vec widths[2] = {width_at(bed, j - 1), width_at(bed, j)};
  return step_at_subface(&bed->at[j - 1], widths, bed->step, width_step_of(bed));
}

/* 0 where it does not run square across its element. Water flows along such stairs as well as over
 * them, and first order would drag it. */
INLINE vec unless_askew(const bed_row *bed, vec step) {
#if DIMENSIONS == 2
  return vec_min(bed->square_step, step);
#else
  return step;
#endif
}

INLINE bool has_steps_within(const bed_row *bed) {
  return any_less(splat(0), OF_CHANNEL(bed->step + bed->width_step, bed->step));
}
