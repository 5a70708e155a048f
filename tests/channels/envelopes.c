/* The greatest depth and speed, and when the water came. */
#include "channels.h"

Test(envelopes, follow_ritters_dam_break) {
  const double depth = 4, celerity = sqrt(GRAVITY * depth), stop = 40, arrival_depth = 0.2;
  const double arrival_speed = 2 * celerity - 3 * sqrt(GRAVITY * arrival_depth);
  for (int graded = 0; graded < 2; graded++) {
    swme_config config = config_on(-600, 600, 200, SWME_WALL);
    config.faces = graded ? graded_faces(-600, 600, 200, 3) : NULL;
    config.envelope = true, config.arrival_depth = arrival_depth;
    flow f = flow_start(graded ? channel_kernel(0, 0) : kernel_of("swme", 0, 3), &config, dam,
                        (double[]){depth, 0, 0});
    flow_advance(&f, stop);
    const double *found = flow_envelope(&f);
    double errors[ENVELOPE] = {0};
    for (size_t n = 0; n < f.nodes; n++, found += ENVELOPE) {
      const double x = f.x[n], fan = fmax(2 * celerity - x / stop, 0) / 3;
      if (fabs(x) < 50) /* the first steps do not resolve the fan */
        continue;
      errors[DEEPEST] = worse(errors[DEEPEST],
                              fabs(found[DEEPEST] - (x < 0 ? depth : fan * fan / GRAVITY)) / depth);
      if (x < 0) {
        errors[FASTEST] =
            worse(errors[FASTEST], fabs(found[FASTEST] - 2 * fmax(celerity - fan, 0)) / celerity);
        cr_assert(found[ARRIVAL] == 0);
      } else if (x < 0.95 * arrival_speed * stop) {
        errors[ARRIVAL] = worse(errors[ARRIVAL], fabs(found[ARRIVAL] - x / arrival_speed) / stop);
      } else if (x > 1.05 * arrival_speed * stop) {
        cr_assert(isnan(found[ARRIVAL]), "water came to x = %g at %g", x, found[ARRIVAL]);
      }
    }
    for (int k = 0; k < ENVELOPE; k++)
      cr_expect(errors[k] < 0.02, "graded %d, value %d: off by %g", graded, k, errors[k]);
    cr_log_info("Ritter's envelope: depth within %.1e, speed %.1e, arrival %.1e", errors[DEEPEST],
                errors[FASTEST], errors[ARRIVAL]);
    flow_end(&f);
  }
}

/* One run is watched at every step. The other, which is not, must have seen the same. */
Test(envelopes, miss_no_step) {
  for (uint64_t seed = 0; seed < 24; seed++) {
    reach *r = draw_reach(seed);
    r->config.envelope = true, r->config.arrival_depth = 0.05 * r->depth;
    const swme_kernel *kernel = channel_kernel(seed % 2 ? 2 : 0, 1);
    flow watched = start_reach(kernel, r), left_alone = start_reach(kernel, r);
    MUST(swme_advance_steps(left_alone.solver, r->duration, 200, &error));
    const double *found = flow_envelope(&left_alone);
    double(*seen)[ENVELOPE] = allocate(watched.nodes * sizeof *seen), before = 0;
    for (int step = 0; step == 0 || (step <= 200 && flow_step(&watched, r->duration)); step++) {
      const double now = swme_get_progress(watched.solver).time;
      for (size_t n = 0; n < watched.nodes; n++) {
        const double depth = flow_depth(&watched, n), arrival = found[ENVELOPE * n + ARRIVAL];
        if (depth > r->config.arrival_depth && seen[n][DEEPEST] <= r->config.arrival_depth)
          cr_assert(arrival >= before && arrival <= now, "reach %d: %g is not from %g to %g",
                    (int)seed, arrival, before, now);
        seen[n][DEEPEST] = fmax(seen[n][DEEPEST], depth);
        if (depth > 1e-6)
          seen[n][FASTEST] = fmax(seen[n][FASTEST], fabs(flow_velocity(&watched, n, 1)));
      }
      before = now;
    }
    for (size_t n = 0; n < watched.nodes; n++, found += ENVELOPE)
      cr_assert(
          found[DEEPEST] == seen[n][DEEPEST] && fabs(found[FASTEST] - seen[n][FASTEST]) < 1e-9 &&
              isnan(found[ARRIVAL]) == (found[DEEPEST] <= r->config.arrival_depth),
          "reach %d, node %zu: depth %.17g for %.17g, speed %.17g for %.17g, arrival %g", (int)seed,
          n, found[DEEPEST], seen[n][DEEPEST], found[FASTEST], seen[n][FASTEST], found[ARRIVAL]);
    flow_end(&watched);
    flow_end(&left_alone);
  }
}
