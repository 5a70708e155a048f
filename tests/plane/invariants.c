/* What kernels of two dimensions conserve and dissipate, also with shock capturing and wet-dry
 * faces. */
#include "plane.h"

#include <stdlib.h>

static const double ROUND_OFF = 1e-13;

/* Returns what should be below the tolerance. */
typedef double measure(const swme_kernel *kernel, swme_config config, uint64_t *seed);

static void on_every_mesh(measure *run, double tolerance, const char *what) {
  static const size_t SIZES[][2] = {{1, 1}, {3, 2}, {8, 1}, {9, 3}};
  uint64_t seed = 1981;
  double worst = -INFINITY;
  for (size_t k = 0; k < PLANE_KERNELS * COUNT(SIZES); k++) {
    const swme_kernel *kernel = plane_kernel((int)(k / COUNT(SIZES)));
    const size_t *size = SIZES[k % COUNT(SIZES)];
    for (int mode = 0; mode < 8; mode++) {
      swme_config config = box_config(3.1 * (double)size[0], 2.3 * (double)size[1], size[0],
                                      size[1], mode & 1 ? SWME_WALL : SWME_PERIODIC);
      config.gravity = random_between(&seed, 2, 11);
      config.wet_dry = mode & 2 ? SWME_ON : SWME_OFF;
      config.indicator = mode & 4 ? SWME_INDICATOR_AUTO : SWME_INDICATOR_NONE;
      config.steps_all = true;
      const double found = run(kernel, config, &seed);
      cr_expect(found < tolerance, "%s is %g for the %s, %zu by %zu, mode %d", what, found,
                describe_kernel(kernel), size[0], size[1], mode);
      worst = worse(worst, found);
    }
  }
  cr_log_info("plane: %s is at most %.1e", what, worst);
}

static bool has_energy(const swme_kernel *kernel) {
  return !strstr(swme_describe(kernel)->model, "hswme");
}

static ref_budget budget(const swme_kernel *kernel, const swme_config *config, uint64_t *seed) {
  plane p = plane_start(kernel, config, warp, NULL, config);
  plane_randomize(&p, seed);
  box_twin t = plane_twin_of(&p);
  const ref_budget found = ref_box_budget(&t.box, t.state, t.rates);
  box_twin_end(&t);
  plane_end(&p);
  return found;
}

/* One periodic element of degree 1 has no rates at all to take a share of. */
static bool is_trivial(const swme_kernel *kernel, const swme_config *config) {
  return swme_describe(kernel)->degree == 1 && config->elements == 1;
}

static double square_change(const swme_kernel *kernel, swme_config config, uint64_t *seed) {
  config.flux = SWME_ENTROPY_CONSERVATIVE;
  const ref_budget found = budget(kernel, &config, seed);
  double change = has_energy(kernel) ? fabs(found.energy) : 0;
  for (int t = 0; t < swme_describe(kernel)->tracers; t++)
    change = worse(change, fabs(found.tracer_square[t]));
  return is_trivial(kernel, &config) ? 0 : change;
}

Test(plane_invariants, the_conservative_flux_keeps_the_energy_and_each_tracers_square) {
  on_every_mesh(square_change, ROUND_OFF, "the change of the energy or a square");
}

static double square_gain(const swme_kernel *kernel, swme_config config, uint64_t *seed) {
  const ref_budget found = budget(kernel, &config, seed);
  double gain = has_energy(kernel) ? found.energy + 1e-10 : -1;
  for (int t = 0; t < swme_describe(kernel)->tracers; t++)
    gain = worse(gain, found.tracer_square[t]);
  return gain;
}

Test(plane_invariants, the_stable_flux_only_dissipates) {
  on_every_mesh(square_gain, ROUND_OFF, "the gain of the energy or a square");
}

static double mass_change(const swme_kernel *kernel, swme_config config, uint64_t *seed) {
  const ref_budget found = budget(kernel, &config, seed);
  double change = fabs(found.mass);
  for (int t = 0; t < swme_describe(kernel)->tracers; t++)
    change = worse(change, fabs(found.tracer_mass[t]));
  return change;
}

Test(plane_invariants, masses_are_kept) {
  on_every_mesh(mass_change, ROUND_OFF, "the change of a mass");
}

/* The largest change of the state in 20 steps. */
static double drift(plane *p) {
  double *before = plane_copy_state(p);
  plane_push(p);
  plane_take_steps(p, 20);
  const double change = plane_distance(p, before);
  free(before);
  plane_end(p);
  return change;
}

static double lake_motion(const swme_kernel *kernel, swme_config config, uint64_t *seed) {
  config.friction = FRICTIONS[(int)random_between(seed, 0, FRICTION_COUNT)];
  plane p = plane_start(kernel, &config, warp, NULL, &config);
  plane_randomize(&p, seed);
  const double surface = config.wet_dry == SWME_ON ? 0.15 : 1.4; /* the first leaves islands */
  for (size_t n = 0; n < p.nodes; n++)
    plane_set(&p, n, &(plane_water){p.bed[n], fmax(surface - p.bed[n], 0), .profiles[2] = {0.7}});
  return drift(&p);
}

Test(plane_invariants, a_lake_stays_at_rest_over_jumps_in_the_bed_and_around_islands) {
  on_every_mesh(lake_motion, ROUND_OFF, "the motion of a lake");
}

static double stream_change(const swme_kernel *kernel, swme_config config, uint64_t *seed) {
  for (int side = 0; side < BOX_SIDES; side++)
    box_side(&config, side)->kind = SWME_PERIODIC;
  plane p = plane_start(kernel, &config, warp, NULL, &config);
  const plane_water water = {
      0.3, 1.7, {{random_between(seed, -2, 2), -0.3, 0.1}, {0.8, 0.2, -0.05}, {0.7}, {2}}};
  for (size_t n = 0; n < p.nodes; n++)
    plane_set(&p, n, &water);
  return drift(&p);
}

Test(plane_invariants, a_uniform_stream_stays_on_a_warped_mesh) {
  on_every_mesh(stream_change, 1e-12, "the change of a uniform stream");
}

static double constant_change(const swme_kernel *kernel, swme_config config, uint64_t *seed) {
  if (!swme_describe(kernel)->tracers)
    return 0;
  config.friction = FRICTIONS[(int)random_between(seed, 0, FRICTION_COUNT)];
  plane p = plane_start(kernel, &config, warp, NULL, &config);
  plane_randomize(&p, seed);
  for (size_t n = 0; n < p.nodes; n++)
    for (int i = 0; i <= p.info->moments; i++)
      p.state[n * p.variables + plane_variable(&p, 2, i)] = i ? 0 : 0.7 * plane_depth(&p, n);
  plane_push(&p);
  plane_take_steps(&p, 3);
  double change = 0;
  for (size_t n = 0; n < p.nodes; n++)
    for (int i = 0; i <= p.info->moments; i++)
      change = worse(change, fabs(plane_moment(&p, n, 2, i) - (i ? 0 : 0.7)));
  plane_end(&p);
  return change;
}

Test(plane_invariants, a_constant_tracer_stays) {
  on_every_mesh(constant_change, ROUND_OFF, "the change of a constant tracer");
}
