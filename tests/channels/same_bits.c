/* Threads, tiles and restarts change no bit of a channel's state, ledger or envelope. */
#include "channels.h"

enum { REACHES = 14, STEPS = 60 };

/* Every third is long enough for many tiles. */
static reach *watched_reach(uint64_t seed) {
  reach *r = draw_reach(seed);
  r->config.envelope = true;
  if (seed % 3 == 0) {
    r->config.elements = 301;
    r->config.faces = graded_faces(0, r->length, 301, r->grading);
  }
  return r;
}

static flow start(reach *r, uint64_t seed, int threads, int tile_rows) {
  r->config.threads = threads, r->config.tile_rows = tile_rows;
  return start_reach(channel_kernel(seed % 2 ? 2 : 0, 1), r);
}

static void take_steps(flow *f, const reach *r, int64_t steps) {
  MUST(swme_advance_steps(f->solver, 10 * r->duration, steps, &error));
  flow_pull(f);
}

static bool same(const double *a, const double *b, size_t count) {
  return memcmp(a, b, count * sizeof *a) == 0;
}

/* The first thing that differs, or NULL. */
static const char *difference(const flow *a, const flow *b) {
  const swme_progress p = swme_get_progress(a->solver), q = swme_get_progress(b->solver);
  const swme_totals s = swme_get_totals(a->solver), t = swme_get_totals(b->solver);
  if (p.time != q.time || p.stages != q.stages)
    return "time";
  if (!same(a->state, b->state, a->nodes * a->variables))
    return "state";
  if (!same(p.ledger, q.ledger, SWME_LEDGER_ENTRIES))
    return "ledger";
  if (s.mass != t.mass || s.energy != t.energy || s.tracers[0] != t.tracers[0])
    return "totals";
  return same(flow_envelope(a), flow_envelope(b), ENVELOPE * a->nodes) ? NULL : "envelope";
}

Test(channel_bits, are_the_same_for_any_threads_and_tiles) {
  static const int SPLITS[][2] = {{1, 1}, {1, 3}, {2, 0}, {2, 16}, {3, 2}};
  for (uint64_t seed = 0; seed < REACHES; seed++) {
    reach *r = watched_reach(seed);
    flow plain = start(r, seed, 1, 0);
    take_steps(&plain, r, STEPS);
    for (size_t k = 0; k < COUNT(SPLITS); k++) {
      flow f = start(r, seed, SPLITS[k][0], SPLITS[k][1]);
      take_steps(&f, r, STEPS);
      cr_expect_null(difference(&plain, &f), "reach %d, %d threads, %d rows: another %s", (int)seed,
                     SPLITS[k][0], SPLITS[k][1], difference(&plain, &f));
      flow_end(&f);
    }
    flow_end(&plain);
  }
}

Test(channel_bits, are_the_same_over_restarts) {
  for (uint64_t seed = 0; seed < REACHES; seed++) {
    reach *r = watched_reach(seed);
    flow plain = start(r, seed, 1, 0), relay = start(r, seed, 1, 0);
    take_steps(&plain, r, STEPS);
    for (int step = 0; step < STEPS; step += 3) {
      flow next = start(r, seed, 1, step % 5);
      const swme_progress progress = swme_get_progress(relay.solver);
      MUST(swme_set_state(next.solver, 0, r->config.elements, relay.state, &error));
      MUST(swme_set_envelope(next.solver, 0, r->config.elements, flow_envelope(&relay), &error));
      MUST(swme_set_progress(next.solver, &progress, &error));
      take_steps(&next, r, 3);
      flow_end(&relay);
      relay = next;
    }
    cr_expect_null(difference(&plain, &relay), "reach %d: another %s", (int)seed,
                   difference(&plain, &relay));
    flow_end(&plain);
    flow_end(&relay);
  }
}
