/* Floods drawn at random, with every feature, dry land and the default settings.
 *
 * SWME_FLOODS=5000 draws that many, and SWME_FLOOD is the first of them. */
#include "plane.h"

enum { QUICK_FLOODS = 200, LOOKS = 20, MOST_STEPS = 1500 };

typedef struct {
  double ledger, tracer; /* the gap, and how far out of range */
  double speed;          /* over that of a fall from the highest surface to the lowest bed */
} findings;

static findings run(const flood *f, plane *p, const char *name) {
  const double mass = swme_get_totals(p->solver).mass;
  findings found = {0};
  double top = -INFINITY, bottom = INFINITY, fastest = 0;
  for (int look = 0; look <= LOOKS; look++) {
    const double until = f->duration * look / LOOKS;
    swme_error error = {"it stalls"};
    if (swme_advance_steps(p->solver, until, MOST_STEPS, &error) != SWME_OK ||
        swme_get_progress(p->solver).time != until) {
      cr_expect_fail("%s: %s", name, error.message);
      return (findings){0};
    }
    plane_pull(p);
    found.ledger = worse(found.ledger, ledger_gap(p->solver, mass));
    for (size_t n = 0; n < p->nodes; n++) {
      const double depth = plane_depth(p, n);
      if (!(depth >= 0))
        cr_assert_fail("%s has a depth of %g", name, depth);
      top = fmax(top, p->bed[n] + fmax(depth, 2 * f->depth)), bottom = fmin(bottom, p->bed[n]);
      for (int t = 0; depth > 1e-6 && t < p->info->tracers; t++) {
        const double c = plane_moment(p, n, 2 + t, 0);
        found.tracer = worse(found.tracer, worse(LEAST_TRACER - c, c - MOST_TRACER));
      }
      if (depth > 0.01 * f->depth)
        fastest = worse(fastest, plane_speed(p, n));
    }
  }
  /* Water gains at most g S a second from a driving slope. */
  found.speed =
      fastest / (sqrt(2 * GRAVITY * (top - bottom)) + GRAVITY * f->config.slope * f->duration);
  return found;
}

Test(random_floods, run_with_a_closed_ledger_and_tracers_in_range) {
  const long first = number_from("SWME_FLOOD", 0), count = number_from("SWME_FLOODS", QUICK_FLOODS);
  findings worst = {0};
  for (long index = first; index < first + count; index++) {
    const swme_kernel *kernel = plane_kernel((int)(index % PLANE_KERNELS));
    const flood *f = draw_flood((uint64_t)index, kernel);
    const char *name =
        text("flood %ld (%s; %s)", index, describe_kernel(kernel), describe_flood(f));
    plane p = start_flood(kernel, f, &f->config);
    const findings found = run(f, &p, name);
    /* A dam break's front is sqrt(2) times as fast as a fall. */
    cr_expect(found.ledger < 1e-12 && found.tracer < WET_SLACK * (MOST_TRACER - LEAST_TRACER) &&
                  found.speed < 2,
              "%s: ledger %.1e, tracer %.1e, speed %.2f", name, found.ledger, found.tracer,
              found.speed);
    worst = (findings){worse(worst.ledger, found.ledger), worse(worst.tracer, found.tracer),
                       worse(worst.speed, found.speed)};
    plane_end(&p);
  }
  cr_log_info("%ld floods: ledger within %.1e, tracers within %.1e, speed %.2f", count,
              worst.ledger, worst.tracer, worst.speed);
}
