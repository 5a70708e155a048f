/* What the scheme conserves and dissipates, on random states, with and without wet-dry faces. */
#include "twin.h"

#include <stdlib.h>

typedef void check(const swme_kernel *kernel, swme_config config, uint64_t *seed);

static void on_every_mesh(check *run) {
  const swme_kernel *kernels[] = {load_kernel("swme", 0, 3),  load_kernel("swme", 2, 1),
                                  load_kernel("swme", 3, 2),  load_kernel("swme", 4, 3),
                                  load_kernel("swme", 16, 3), load_kernel("swlme", 2, 3)};
  static const size_t ELEMENTS[] = {1, 2, 7, 8, 9, 67};
  uint64_t seed = 6513;
  for (size_t k = 0; k < COUNT(kernels) * COUNT(ELEMENTS); k++) {
    for (int mode = 0; mode < 8; mode++) {
      swme_config config =
          config_on(2, 5.5, ELEMENTS[k % COUNT(ELEMENTS)], mode & 1 ? SWME_WALL : SWME_PERIODIC);
      config.gravity = random_between(&seed, 2, 11);
      config.wet_dry = mode & 2 ? SWME_ON : SWME_OFF;
      config.indicator = mode & 4 ? SWME_INDICATOR_AUTO : SWME_INDICATOR_NONE;
      run(kernels[k / COUNT(ELEMENTS)], config, &seed);
    }
  }
}

static double production(const swme_kernel *kernel, const swme_config *config, uint64_t *seed) {
  flow f = flow_start(kernel, config, NULL, NULL);
  flow_randomize(&f, seed);
  const double found = entropy_production(&f);
  flow_end(&f);
  return found;
}

#define EXPECT_ON_MESH(condition, value)                                                           \
  cr_expect(condition, "%g for %s N = %d, K = %zu, ends %d, wet_dry %d, indicator %d", value,      \
            swme_describe(kernel)->model, swme_describe(kernel)->moments, config.elements,         \
            config.left.kind, config.wet_dry, config.indicator)

static double worst; /* each test is a process of its own */

static void conserves_entropy(const swme_kernel *kernel, swme_config config, uint64_t *seed) {
  config.flux = SWME_ENTROPY_CONSERVATIVE;
  const double found = production(kernel, &config, seed);
  EXPECT_ON_MESH(fabs(found) < 1e-14, found);
  worst = worse(worst, fabs(found));
}

Test(invariants, the_conservative_flux_produces_no_entropy) {
  on_every_mesh(conserves_entropy);
  cr_log_info("entropy production of the conservative flux: at most %.1e of its terms", worst);
}

static void dissipates(const swme_kernel *kernel, swme_config config, uint64_t *seed) {
  double found = production(kernel, &config, seed);
  EXPECT_ON_MESH(found < -1e-10, found);
  config.flux = SWME_ENTROPY_CONSERVATIVE;
  for (size_t law = 1; law < COUNT(FRICTIONS); law++) {
    config.friction = FRICTIONS[law];
    found = production(kernel, &config, seed);
    EXPECT_ON_MESH(found < -1e-10, found);
  }
}

Test(invariants, the_stable_flux_and_every_friction_only_dissipate) {
  on_every_mesh(dissipates);
}

static void conserves_mass(const swme_kernel *kernel, swme_config config, uint64_t *seed) {
  config.flux = (swme_flux)random_between(seed, 0, 3);
  config.friction = FRICTIONS[(int)random_between(seed, 0, FRICTION_COUNT)];
  config.cfl = 0.2;
  flow f = flow_start(kernel, &config, NULL, NULL);
  flow_randomize(&f, seed);
  const double before = swme_get_totals(f.solver).mass;
  for (int step = 0; step < 5; step++)
    flow_step(&f, 1e3);
  const double drift = fabs(swme_get_totals(f.solver).mass / before - 1);
  EXPECT_ON_MESH(drift < 2e-15, drift);
  worst = worse(worst, drift);
  flow_end(&f);
}

Test(invariants, mass_is_conserved) {
  on_every_mesh(conserves_mass);
  cr_log_info("change of mass in five steps: at most %.1e", worst);
}

static void keeps_a_lake(const swme_kernel *kernel, swme_config config, uint64_t *seed) {
  config.friction = FRICTIONS[(int)random_between(seed, 0, FRICTION_COUNT)];
  flow f = flow_start(kernel, &config, NULL, NULL);
  flow_randomize(&f, seed);
  const double surface = random_between(seed, 0.9, 1.9);
  for (size_t n = 0; n < f.nodes; n++)
    flow_set(&f, n, &(water_column){.bed = f.bed[n], .depth = surface - f.bed[n]});
  flow_push(&f);
  for (int step = 0; step < 100; step++)
    flow_step(&f, 1e3);
  double motion = 0;
  for (size_t n = 0; n < f.nodes; n++) {
    motion = worse(motion, fabs(flow_depth(&f, n) + f.bed[n] - surface));
    for (size_t v = 1; v < f.variables; v++)
      motion = worse(motion, fabs(flow_velocity(&f, n, v)));
  }
  EXPECT_ON_MESH(motion < 2e-14, motion);
  worst = worse(worst, motion);
  flow_end(&f);
}

Test(invariants, a_lake_over_a_stepped_bed_stays_at_rest) {
  on_every_mesh(keeps_a_lake);
  cr_log_info("lake over a stepped bed after 100 steps: within %.1e of rest", worst);
}

static void is_mirror_symmetric(const swme_kernel *kernel, swme_config config, uint64_t *seed) {
  config.friction = FRICTIONS[(int)random_between(seed, 0, FRICTION_COUNT)];
  config.cfl = 0.2;
  flow f = flow_start(kernel, &config, NULL, NULL), image = flow_start(kernel, &config, NULL, NULL);
  flow_randomize(&f, seed);
  for (size_t n = 0; n < f.nodes; n++) {
    const size_t m = f.nodes - 1 - n;
    image.bed[m] = f.bed[n];
    for (size_t v = 0; v < f.variables; v++)
      image.state[m * f.variables + v] = (v > 0 ? -1 : 1) * f.state[n * f.variables + v];
  }
  flow_push(&image);
  flow_step(&f, 1e3);
  flow_step(&image, 1e3);
  double gap = 0;
  for (size_t n = 0; n < f.nodes; n++)
    for (size_t v = 0; v < f.variables; v++)
      gap = worse(gap, fabs(image.state[(f.nodes - 1 - n) * f.variables + v] -
                            (v > 0 ? -1 : 1) * f.state[n * f.variables + v]));
  EXPECT_ON_MESH(gap < 1e-13, gap);
  flow_end(&f);
  flow_end(&image);
}

Test(invariants, left_and_right_are_alike) {
  on_every_mesh(is_mirror_symmetric);
}
