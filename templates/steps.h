/* Steps in the bed or the width, at faces and between subcells. */

/* A step is lossless up to just over critical flow, and fades from there. */
#define LOSSY_FROUDE_SQUARED 1.27
#define FROUDE_SQUARED_FADE 0.25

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

/* Makes the face a step, in the lanes where `where` is positive.
 *
 * Hydrostatic reconstruction suits a waterfall, but loses head over a drowned step. There both
 * sides take the harmonic mean of the wetted areas, which conserves entropy and keeps any two states
 * with one discharge and one energy head; and only departures from those are damped. */
OUTLINE void take_step_where(vec where, const constants *c, point left, point right, vec bed_step,
                             face *f, damping *d) {
  const vec h[2] = {left.u[0], right.u[0]}, u[2] = {left.p[VELOCITY], right.p[VELOCITY]};
  const vec zero = splat(0);
  vec cut[2], share[2], rise;
  reconstruct(left.u, left.p, right.u, right.p, bed_step, cut, &share[0], &share[1], &rise);
  const vec velocity_jump = u[1] - u[0];
  const vec width[2] = {width_of(left), width_of(right)};
  /* The height of the step that would block as much. */
  const vec narrowing = (width[0] - width[1]) / (width[0] + width[1]) * (h[0] + h[1]);
  const vec obstacle = CHANNEL ? bed_step + narrowing : bed_step;
  const vec upper = vec_if_less(obstacle, zero, h[0], h[1]);
  const vec lower = vec_if_less(obstacle, zero, cut[1], cut[0]);
#define TAKE(field, value) field = vec_if_less(zero, where, value, field)
  TAKE(f->rise, rise);
  if (DIMENSIONS == 2 && !any_less(zero, vec_min(where, 3 * lower - upper))) { /* as at most banks */
    TAKE(f->left_share, share[0]), TAKE(f->right_share, share[1]);
    TAKE(d->jump, rise), TAKE(d->depth_sum, cut[0] + cut[1]);
    return;
  }
  const vec size = CHANNEL ? vec_abs(bed_step) + vec_abs(narrowing) : vec_abs(bed_step);
  const vec inverse_gravity = 1 / gravity_along(c->gravity, left.metric);
  const vec froude_squared =
      vec_max(u[0] * u[0] * left.p[INVERSE_DEPTH], u[1] * u[1] * right.p[INVERSE_DEPTH]) *
      inverse_gravity;
  /* Drowned, subcritical, and no bore on a step of next to nothing. */
  const vec lossless = share_of(3 * lower - upper, upper) *
                       share_of(LOSSY_FROUDE_SQUARED - froude_squared, splat(FROUDE_SQUARED_FADE)) *
                       share_of(4 * size, vec_abs(h[1] - h[0]));

  const vec area[2] = {width[0] * h[0], width[1] * h[1]};
  const vec inverse_mean = 2 / vec_max(area[0] + area[1], splat(0x1p-200));
  const vec head_jump = rise + 0.5 * inverse_gravity * (u[0] + u[1]) * velocity_jump;
  const vec unbalanced = minmod(velocity_jump, (discharge_of(right) - discharge_of(left)) * inverse_mean);
  const vec depth_sum =
      (cut[0] + cut[1]) *
      between(splat(1), share_of(vec_abs(unbalanced), vec_abs(velocity_jump)), lossless);
  TAKE(f->left_share, between(share[0] * (narrower(left, right) / width[0]), area[1] * inverse_mean, lossless));
  TAKE(f->right_share, between(share[1] * (narrower(left, right) / width[1]), area[0] * inverse_mean, lossless));
  TAKE(d->jump, between(rise, minmod(rise, head_jump), lossless));
  TAKE(d->depth_sum, depth_sum);
#undef TAKE
}
