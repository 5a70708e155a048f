/* Channels drawn at random, with every feature, dry land and the default settings.
 *
 * SWME_REACHES=5000 draws that many, and SWME_REACH picks one of them. */
#include "channels.h"

#include <stdlib.h>

enum { QUICK_REACHES = 70, LOOKS = 40 };

typedef struct {
  double ledger, tracer; /* the gap, and how far out of range */
  double speed;          /* over that of a fall from the highest surface to the lowest bed */
  double steps;          /* over those that this speed would take, at a CFL number of 1 */
} findings;

static double shortest_element(const flow *f) {
  double shortest = INFINITY;
  for (size_t k = 0; k < f->config.elements; k++)
    shortest = fmin(shortest, f->config.faces[k + 1] - f->config.faces[k]);
  return shortest;
}

static findings run(const reach *r, flow *f, long index) {
  const double mass = swme_get_totals(f->solver).mass;
  findings found = {0};
  double top = -INFINITY, bottom = INFINITY, fastest = 0, fall = 0;
  for (int look = 1; look <= LOOKS; look++) {
    const double until = r->duration * look / LOOKS;
    swme_error error = {"it stalls"};
    if (swme_advance_steps(f->solver, until, 50000, &error) != SWME_OK ||
        swme_get_progress(f->solver).time != until) {
      cr_expect_fail("reach %ld (%s): %s", index, describe_reach(r), error.message);
      return (findings){0};
    }
    flow_pull(f);
    found.ledger = worse(found.ledger, ledger_gap(f->solver, mass));
    for (size_t n = 0; n < f->nodes; n++) {
      const double depth = flow_depth(f, n), c = flow_concentration(f, n, 0);
      cr_assert(depth >= 0, "reach %ld has a depth of %g", index, depth);
      top = fmax(top, f->bed[n] + fmax(depth, 2 * r->depth)), bottom = fmin(bottom, f->bed[n]);
      if (depth > 1e-6)
        found.tracer = worse(found.tracer, worse(LEAST_TRACER - c, c - MOST_TRACER));
      if (depth > 0.01 * r->depth)
        fastest = worse(fastest, fabs(flow_velocity(f, n, 1)));
    }
    /* Water gains at most g S a second from a driving slope. */
    fall = sqrt(2 * GRAVITY * (top - bottom)) + GRAVITY * r->config.slope * until;
  }
  found.speed = fastest / fall;
  found.steps = (double)swme_get_progress(f->solver).steps * shortest_element(f) /
                (r->duration * fall * (f->info->degree + 1));
  return found;
}

Test(random_reaches, run_with_a_closed_ledger_and_tracers_in_range) {
  const long first = number_from("SWME_REACH", 0);
  const long count = getenv("SWME_REACH") ? 1 : number_from("SWME_REACHES", QUICK_REACHES);
  findings worst = {0};
  for (long index = first; index < first + count; index++) {
    const reach *r = draw_reach((uint64_t)index);
    flow f = start_reach(channel_kernel(index % 2 ? 2 : 0, 1), r);
    const findings found = run(r, &f, index);
    /* A dam break's front is sqrt(2) times as fast as a fall. */
    cr_expect(found.ledger < 1e-12 && found.tracer < WET_SLACK * (MOST_TRACER - LEAST_TRACER) &&
                  found.speed < 2 && found.steps < 5,
              "reach %ld (%s): ledger %.1e, tracer %.1e, speed %.2f, steps %.2f", index,
              describe_reach(r), found.ledger, found.tracer, found.speed, found.steps);
    worst = (findings){worse(worst.ledger, found.ledger), worse(worst.tracer, found.tracer),
                       worse(worst.speed, found.speed), worse(worst.steps, found.steps)};
    flow_end(&f);
  }
  cr_log_info("%ld reaches: ledger within %.1e, tracers within %.1e, speed %.2f, steps %.2f", count,
              worst.ledger, worst.tracer, worst.speed, worst.steps);
}
