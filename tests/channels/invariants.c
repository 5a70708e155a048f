/* What channel kernels conserve and dissipate, also with shock capturing and wet-dry faces. */
#include "channels.h"

#include <stdlib.h>

static const double ROUND_OFF = 1e-14;

typedef void check(const swme_kernel *kernel, swme_config config, uint64_t *seed);

static double worst; /* each test is a process of its own */

static void on_every_mesh(check *run) {
  const swme_kernel *kernels[] = {channel_kernel(0, 1), channel_kernel(2, 0), channel_kernel(2, 1),
                                  swlme_with_two_tracers()};
  static const size_t ELEMENTS[] = {1, 2, 7, 8, 9, 67};
  uint64_t seed = 1959;
  for (size_t k = 0; k < COUNT(kernels) * COUNT(ELEMENTS); k++) {
    for (int mode = 0; mode < 8; mode++) {
      swme_config config = random_channel_config(ELEMENTS[k % COUNT(ELEMENTS)], mode & 1, &seed);
      config.wet_dry = mode & 2 ? SWME_ON : SWME_OFF;
      config.indicator = mode & 4 ? SWME_INDICATOR_AUTO : SWME_INDICATOR_NONE;
      run(kernels[k / COUNT(ELEMENTS)], config, &seed);
    }
  }
}

#define EXPECT_ON_MESH(condition, value)                                                           \
  cr_expect(condition, "%s is %g for N = %d, K = %zu, ends %d, wet_dry %d, indicator %d", #value,  \
            value, swme_describe(kernel)->moments, config.elements, config.left.kind,              \
            config.wet_dry, config.indicator)
#define EXPECT_SMALL(value, tolerance)                                                             \
  do {                                                                                             \
    EXPECT_ON_MESH(fabs(value) < (tolerance), value);                                              \
    worst = worse(worst, fabs(value));                                                             \
  } while (0)

static ref_budget budget(const swme_kernel *kernel, const swme_config *config, uint64_t *seed) {
  flow f = flow_start(kernel, config, NULL, NULL);
  flow_randomize(&f, seed);
  box_twin t = box_twin_of(&f);
  const ref_budget found = ref_box_budget(&t.box, t.state, t.rates);
  box_twin_end(&t);
  flow_end(&f);
  return found;
}

static void conserves(const swme_kernel *kernel, swme_config config, uint64_t *seed) {
  config.flux = SWME_ENTROPY_CONSERVATIVE;
  const ref_budget found = budget(kernel, &config, seed);
  EXPECT_SMALL(found.energy, ROUND_OFF);
  for (int t = 0; t < swme_describe(kernel)->tracers; t++)
    EXPECT_SMALL(found.tracer_square[t], ROUND_OFF);
}

Test(channel_invariants, the_conservative_flux_keeps_the_energy_and_each_tracers_square) {
  on_every_mesh(conserves);
  cr_log_info("channels: energy and tracers' squares kept to %.1e of their terms", worst);
}

static void dissipates(const swme_kernel *kernel, swme_config config, uint64_t *seed) {
  const ref_budget found = budget(kernel, &config, seed);
  EXPECT_ON_MESH(found.energy < -1e-10, found.energy);
  EXPECT_SMALL(found.mass, ROUND_OFF);
  for (int t = 0; t < swme_describe(kernel)->tracers; t++) {
    EXPECT_ON_MESH(found.tracer_square[t] < ROUND_OFF, found.tracer_square[t]);
    EXPECT_SMALL(found.tracer_mass[t], ROUND_OFF);
  }
}

Test(channel_invariants, the_stable_flux_keeps_masses_and_only_dissipates) {
  on_every_mesh(dissipates);
  cr_log_info("channels: masses kept to %.1e of their terms", worst);
}

/* The largest change of the state in 30 steps. */
static double drift(flow *f) {
  const size_t count = f->nodes * f->variables;
  double *before = memcpy(allocate(count * sizeof *before), f->state, count * sizeof *before);
  flow_push(f);
  MUST(swme_advance_steps(f->solver, 1e6, 30, &error));
  flow_pull(f);
  double change = 0;
  for (size_t k = 0; k < count; k++)
    change = worse(change, fabs(f->state[k] - before[k]));
  flow_end(f);
  return change;
}

static void keeps_a_lake(const swme_kernel *kernel, swme_config config, uint64_t *seed) {
  config.friction = FRICTIONS[(int)random_between(seed, 0, FRICTION_COUNT)];
  flow f = flow_start(kernel, &config, NULL, NULL);
  flow_randomize(&f, seed);
  const double surface = config.wet_dry == SWME_ON ? 0.2 : 1.4; /* the first leaves islands */
  for (size_t n = 0; n < f.nodes; n++)
    flow_set(
        &f, n,
        &(water_column){.bed = f.bed[n], .depth = fmax(surface - f.bed[n], 0), .tracers = {{0.7}}});
  const double motion = drift(&f);
  EXPECT_SMALL(motion, 1e-13);
}

Test(channel_invariants, a_lake_stays_at_rest_over_jumps_in_bed_and_width) {
  on_every_mesh(keeps_a_lake);
  cr_log_info("channels: a lake stays within %.1e of rest", worst);
}

static void keeps_a_stream(const swme_kernel *kernel, swme_config config, uint64_t *seed) {
  config.left.kind = config.right.kind = SWME_PERIODIC;
  flow f = flow_start(kernel, &config, NULL, NULL);
  const water_column water = {.bed = 0.3,
                              .depth = 1.7,
                              .velocity = random_between(seed, -2, 2),
                              .moments = {-0.3, 0.1},
                              .width = 6.5,
                              .tracers = {{0.7}, {2}}};
  for (size_t n = 0; n < f.nodes; n++)
    flow_set(&f, n, &water);
  const double change = drift(&f);
  EXPECT_SMALL(change, 1e-12);
}

Test(channel_invariants, a_uniform_stream_stays_on_a_graded_mesh) {
  on_every_mesh(keeps_a_stream);
  cr_log_info("channels: a uniform stream stays within %.1e", worst);
}

static void keeps_a_constant(const swme_kernel *kernel, swme_config config, uint64_t *seed) {
  if (!swme_describe(kernel)->tracers)
    return;
  config.friction = FRICTIONS[(int)random_between(seed, 0, FRICTION_COUNT)];
  flow f = flow_start(kernel, &config, NULL, NULL);
  flow_randomize(&f, seed);
  for (size_t n = 0; n < f.nodes; n++)
    for (size_t i = 0; i <= (size_t)f.info->moments; i++)
      f.state[n * f.variables + flow_tracer(&f, 0) + i] = i ? 0 : 0.7 * flow_depth(&f, n);
  flow_push(&f);
  box_twin t = box_twin_of(&f);
  double change = 0;
  for (size_t n = 0; n < f.nodes; n++)
    for (int i = 0; i <= f.info->moments; i++)
      change = worse(change, (double)fabsl(t.rates[n].held[1][i] - (i ? 0 : 0.7 * t.rates[n].h)) /
                                 flow_rate_scale(&f, n));
  EXPECT_SMALL(change, 1e-13);
  box_twin_end(&t);
  flow_end(&f);
}

Test(channel_invariants, a_constant_tracer_has_the_rate_of_the_depth) {
  on_every_mesh(keeps_a_constant);
  cr_log_info("channels: a constant tracer's rates within %.1e", worst);
}

static void is_mirror_symmetric(const swme_kernel *kernel, swme_config config, uint64_t *seed) {
  config.friction = FRICTIONS[(int)random_between(seed, 0, FRICTION_COUNT)];
  config.cfl = 0.2;
  flow f = flow_start(kernel, &config, NULL, NULL);
  flow_randomize(&f, seed);
  double *faces = allocate((config.elements + 1) * sizeof *faces);
  for (size_t k = 0; k <= config.elements; k++)
    faces[k] = -config.faces[config.elements - k];
  config.faces = faces;
  flow image = flow_start(kernel, &config, NULL, NULL);
  double signs[REF_PROFILES * REF_VALUES];
  for (size_t v = 0; v < f.variables; v++)
    signs[v] = v > 0 && v < flow_tracer(&f, 0) ? -1 : 1;
  for (size_t n = 0, m = f.nodes - 1; n < f.nodes; n++, m--) {
    image.bed[m] = f.bed[n], image.width[m] = f.width[n];
    for (size_t v = 0; v < f.variables; v++)
      image.state[m * f.variables + v] = signs[v] * f.state[n * f.variables + v];
  }
  flow_push(&image);
  flow_step(&f, 1e3);
  flow_step(&image, 1e3);
  double gap = 0;
  for (size_t n = 0, m = f.nodes - 1; n < f.nodes; n++, m--)
    for (size_t v = 0; v < f.variables; v++)
      gap = worse(gap,
                  fabs(image.state[m * f.variables + v] - signs[v] * f.state[n * f.variables + v]));
  EXPECT_SMALL(gap, 1e-12);
  flow_end(&f);
  flow_end(&image);
}

Test(channel_invariants, left_and_right_are_alike) {
  on_every_mesh(is_mirror_symmetric);
}

/* Dry land, a bore and shock capturing, in a channel that is the same all along. */
Test(channel_invariants, a_constant_width_changes_nothing) {
  swme_config config = config_on(-300, 500, 37, SWME_WALL);
  config.friction = manning(0.03);
  for (int dry = 0; dry < 2; dry++) {
    const double depths[] = {4, dry ? 0 : 0.8, 0.3};
    flow plain = flow_start(kernel_of("swme", 2, 3), &config, dam, depths);
    flow wide = flow_start(channel_kernel(2, 0), &config, dam, depths);
    for (size_t n = 0; n < wide.nodes; n++)
      wide.width[n] = 13;
    flow_push(&wide);
    flow_advance(&plain, 20);
    flow_advance(&wide, 20);
    const swme_totals one = swme_get_totals(plain.solver), all = swme_get_totals(wide.solver);
    cr_expect(flow_distance(&plain, &wide) < 1e-8, "off by %g", flow_distance(&plain, &wide));
    cr_expect_float_eq(all.mass / one.mass, 13, 1e-12);
    cr_expect_float_eq(all.momentum / one.momentum, 13, 1e-7);
    cr_expect_float_eq(all.energy / one.energy, 13, 1e-7);
    flow_end(&plain);
    flow_end(&wide);
  }
}
