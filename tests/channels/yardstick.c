/* The reference's own two directions, which no kernel of one direction can check. */
#include "numerics/twin.h"
#include "reference/box.h"

enum { MOMENTS = 4, DEGREE = 3, ALONG = 3, ACROSS = 2 };
enum { LINE = ALONG * (DEGREE + 1), NODES = LINE * ACROSS * (DEGREE + 1), TRACER = 2 };

static ref_site sites[NODES];
static ref_column state[NODES], rates[NODES];

/* From 0 to 1. */
static real coordinate(const ref_box *box, size_t node, int direction) {
  const size_t place = ref_box_place(box, node, direction), element = place / (DEGREE + 1);
  const real within = (ref_lobatto(DEGREE).node[place % (DEGREE + 1)] + 1) / 2;
  return (element + within) / box->elements[direction];
}

static ref_box random_warped_box(int mode, uint64_t *seed) {
  const ref_box box = {.directions = 2,
                       .moments = MOMENTS,
                       .degree = DEGREE,
                       .tracers = 1,
                       .linearized = mode & 1,
                       .elements = {ALONG, ACROSS},
                       .walls = {mode & 2, mode & 4},
                       .gravity = 9.81L,
                       .sites = sites};
  const real turn = 2 * acosl(-1);
  for (size_t n = 0; n < NODES; n++) {
    const real s = coordinate(&box, n, 0), r = coordinate(&box, n, 1);
    sites[n] = (ref_site){
        .x = {7 * s + 0.3L * sinl(turn * (s + r)), 4 * r + 0.2L * cosl(turn * s) * cosl(turn * r)},
        .bed = random_between(seed, -0.3, 0.4)};
    state[n].h = random_between(seed, 1.3, 2.9);
    for (int p = 0; p <= TRACER; p++)
      for (int i = 0; i <= MOMENTS; i++)
        state[n].held[p][i] = random_between(seed, -1, 1);
  }
  return box;
}

static ref_budget budget(const ref_box *box) {
  ref_box_rates(box, state, rates);
  return ref_box_budget(box, state, rates);
}

/* Of the depth and the first `profiles` profiles. */
static double largest_rate(const ref_box *box, int profiles) {
  ref_box_rates(box, state, rates);
  double largest = 0;
  for (size_t n = 0; n < NODES; n++)
    for (int p = 0; p < profiles; p++)
      for (int i = 0; i <= MOMENTS; i++)
        largest = worse(largest, (double)(fabsl(rates[n].h) + fabsl(rates[n].held[p][i])));
  return largest;
}

static void check_budgets(ref_box box) {
  const ref_budget kept = budget(&box);
  cr_expect(fabs(kept.energy) < 1e-15 && fabs(kept.tracer_square[0]) < 1e-15);
  box.dissipates = true;
  const ref_budget damped = budget(&box);
  cr_expect(fabs(damped.mass) < 1e-15 && fabs(damped.tracer_mass[0]) < 1e-15);
  cr_expect(damped.energy < -1e-3 && damped.tracer_square[0] < -1e-3);
  box.dissipates = false;
  for (size_t n = 0; n < NODES; n++)
    sites[n].drag = drag_of(&FRICTIONS[1 + n % (FRICTION_COUNT - 1)]);
  const ref_budget rubbed = budget(&box);
  cr_expect(rubbed.energy < -1e-6 && rubbed.tracer_square[0] < -1e-6);
}

static void check_what_stays(ref_box box) {
  box.dissipates = true;
  for (size_t n = 0; n < NODES; n++)
    for (int i = 0; i <= MOMENTS; i++)
      state[n].held[TRACER][i] = i ? 0 : 0.7L * state[n].h;
  ref_box_rates(&box, state, rates);
  for (size_t n = 0; n < NODES; n++)
    for (int i = 0; i <= MOMENTS; i++)
      cr_assert(fabsl(rates[n].held[TRACER][i] - (i ? 0 : 0.7L * rates[n].h)) < 1e-13);

  for (size_t n = 0; n < NODES; n++)
    state[n] = (ref_column){.h = 1.7L - sites[n].bed};
  cr_expect(largest_rate(&box, 2) < 1e-13, "a lake moves");

  box.walls[0] = box.walls[1] = false;
  for (size_t n = 0; n < NODES; n++) {
    sites[n].bed = 0.2L;
    state[n] = (ref_column){1.7L, {{0.9L, -0.3L, 0.1L}, {-0.5L, 0.2L, 0, 0.1L}, {2, 0.4L}}};
  }
  cr_expect(largest_rate(&box, 3) < 1e-13, "a uniform stream changes");
}

Test(yardstick, has_the_operators_properties_on_a_warped_mesh) {
  uint64_t seed = 2306;
  for (int mode = 0; mode < 8; mode++) {
    check_budgets(random_warped_box(mode, &seed));
    check_what_stays(random_warped_box(mode, &seed));
  }
}

/* The strip is graded, and turned so that both velocities take part. */
Test(yardstick, a_turned_strip_is_a_channel) {
  const real along[2] = {0.6L, 0.8L};
  uint64_t seed = 7202;
  for (int mode = 0; mode < 8; mode++) {
    ref_box box = random_warped_box(mode, &seed), channel = box;
    ref_site line_sites[LINE];
    ref_column line[LINE], expected[LINE];
    channel.directions = 1, channel.sites = line_sites;
    box.dissipates = channel.dissipates = true;
    for (size_t n = 0; n < LINE; n++) {
      line[n] = state[n];
      line_sites[n] = (ref_site){.x = {expl(2 * coordinate(&box, n, 0))},
                                 .bed = sites[n].bed,
                                 .width = 3,
                                 .drag = drag_of(&FRICTIONS[mode % FRICTION_COUNT])};
    }
    for (size_t n = 0; n < NODES; n++) {
      const real s = line_sites[n % LINE].x[0], r = 3 * coordinate(&box, n, 1);
      sites[n] = line_sites[n % LINE];
      sites[n].x[0] = along[0] * s - along[1] * r, sites[n].x[1] = along[1] * s + along[0] * r;
      state[n].h = line[n % LINE].h;
      for (int p = 0; p <= TRACER; p++)
        for (int i = 0; i <= MOMENTS; i++)
          state[n].held[p][i] = (p == TRACER ? 1 : along[p]) * line[n % LINE].held[p / TRACER][i];
    }
    ref_box_rates(&channel, line, expected);
    ref_box_rates(&box, state, rates);
    for (size_t n = 0; n < NODES; n++) {
      const ref_column *right = &expected[n % LINE];
      cr_assert(fabsl(rates[n].h - right->h) < 1e-12);
      for (int p = 0; p <= TRACER; p++)
        for (int i = 0; i <= MOMENTS; i++)
          cr_assert(fabsl(rates[n].held[p][i] -
                          (p == TRACER ? 1 : along[p]) * right->held[p / TRACER][i]) < 1e-12);
    }
  }
}
