/* Generated kernels against the two-point reference, on random states over a broken bed. */
#define _POSIX_C_SOURCE 200809L /* NOLINT: setenv */
#include "twin.h"

#include <stdlib.h>
#include <string.h>

/* Of the largest rate, and of the largest value of the state. */
static const double RATE_TOLERANCE = 1e-13, STEP_TOLERANCE = 1e-14;

/* Below, at and above every vector width. */
static const size_t ELEMENT_COUNTS[] = {1, 2, 7, 8, 9, 67};

enum { FLUXES = 3, INDICATORS = 4, MODES = 2 * FLUXES * INDICATORS };

/* Modes run through every combination of ends, flux and indicator. */
static flow random_flow(const swme_kernel *kernel, size_t elements, int mode, uint64_t *seed) {
  swme_config config = config_on(-0.7, -0.7 + 0.31 * (double)elements, elements,
                                 mode % 2 ? SWME_WALL : SWME_PERIODIC);
  config.gravity = random_between(seed, 2, 11);
  config.flux = (swme_flux)(mode / 2 % FLUXES);
  config.indicator = (swme_indicator)(SWME_INDICATOR_VELOCITY + mode / (2 * FLUXES) % INDICATORS);
  config.max_blend = random_between(seed, 0, 1) < 0.5 ? 0.5 : 1;
  config.friction = FRICTIONS[(int)random_between(seed, 0, FRICTION_COUNT)];
  config.friction.implicit = SWME_OFF;
  config.wave_speed = SWME_SPEED_LINEARIZED;
  config.cfl = 0.1;
  flow f = flow_start(kernel, &config, NULL, NULL);
  flow_randomize(&f, seed);
  return f;
}

static double relative_error(const flow *f, const double *values, const ref_node *expected,
                             double size) {
  double error = 0;
  for (size_t n = 0; n < f->nodes; n++) {
    for (size_t v = 0; v < f->variables; v++) {
      error = worse(error, (double)fabsl(values[n * f->variables + v] - expected[n].u[v]));
      size = worse(size, (double)fabsl(expected[n].u[v]));
    }
  }
  return error / size;
}

static double rate_error(flow *f) {
  const twin t = twin_of(f), expected = twin_of(f);
  ref_rates(&t.setup, t.state, expected.state);
  double *rates = flow_rates(f);
  const double error = relative_error(f, rates, expected.state, flow_rate_scale(f, 0));
  free(rates);
  free(t.state);
  free(expected.state);
  return error;
}

/* Two steps, since the second starts from what the first left in the solver. */
static double step_error(flow *f) {
  const twin t = twin_of(f);
  for (int step = 0; step < 2; step++) {
    flow_step(f, 1e3);
    ref_step(&t.setup, t.state, swme_get_progress(f->solver).last_step);
  }
  const double error = relative_error(f, f->state, t.state, 0);
  free(t.state);
  return error;
}

static void check_totals(const flow *f) {
  const twin t = twin_of(f);
  const ref_totals expected = ref_integrate(&t.setup, t.state);
  const swme_totals found = swme_get_totals(f->solver);
  double least = INFINITY, most = 0;
  for (size_t n = 0; n < f->nodes; n++) {
    least = fmin(least, flow_depth(f, n));
    most = fmax(most, flow_depth(f, n));
  }
  cr_expect(fabsl(found.mass - expected.mass) <= 1e-15 * expected.mass);
  cr_expect(fabsl(found.momentum - expected.momentum) <= 1e-15 * expected.mass);
  cr_expect(fabsl(found.energy - expected.energy) <= 1e-15 * expected.energy);
  cr_expect(fabsl(found.friction_dissipation - expected.friction_dissipation) <=
                -1e-13 * expected.friction_dissipation,
            "%.17g, not %.17Lg", found.friction_dissipation, expected.friction_dissipation);
  cr_expect(found.min_depth == least && found.max_depth == most);
  free(t.state);
}

/* The reference is slow at high N and on long meshes, so there it sees a share of the modes. */
static void check_kernel(const swme_kernel *kernel) {
  const swme_kernel_info *info = swme_describe(kernel);
  const int work = (info->degree + 3) * (info->degree + 1) * (200 + (int)pow(info->moments, 3));
  uint64_t seed = 2602;
  double worst_rate = 0, worst_step = 0;
  int mode = 0;
  for (size_t size = 0; size < COUNT(ELEMENT_COUNTS); size++) {
    const size_t elements = ELEMENT_COUNTS[size];
    const int affordable = 2000000 / (work * (int)elements);
    const int trials = affordable < 2 ? 2 : affordable > MODES ? MODES : affordable;
    for (int trial = 0; trial < trials; trial++, mode = (mode + 7) % MODES) {
      flow f = random_flow(kernel, elements, mode, &seed);
      check_totals(&f);
      const double rate = rate_error(&f);
      const double step = trial < affordable / 10 || (trial == 0 && size < 2) ? step_error(&f) : 0;
      cr_expect(rate < RATE_TOLERANCE && step < STEP_TOLERANCE,
                "K = %zu, mode %d, friction %s: rates off by %g, steps by %g", elements, mode,
                f.config.friction.law ? f.config.friction.law : "none", rate, step);
      worst_rate = worse(worst_rate, rate);
      worst_step = worse(worst_step, step);
      flow_end(&f);
    }
  }
  cr_log_info("%s N = %d P = %d, %s, %s, %s: rates within %.1e, steps within %.1e", info->model,
              info->moments, info->degree, info->contraction, info->node_loop,
              info->instruction_set, worst_rate, worst_step);
}

#define AGREES(model, moments, degree)                                                             \
  Test(agreement, model##_n##moments##_p##degree) {                                                \
    check_kernel(load_kernel(#model, moments, degree));                                            \
  }

#define VARIANT_AGREES(kind, loop, moments, degree)                                                \
  Test(agreement, kind##_##loop) {                                                                 \
    const swme_kernel *kernel =                                                                    \
        load_kernel_with(ARGV("--moments", #moments, "--degree", #degree, "--contraction", #kind,  \
                              "--node-loop", #loop));                                              \
    cr_expect_str_eq(swme_describe(kernel)->contraction, #kind);                                   \
    cr_expect_str_eq(swme_describe(kernel)->node_loop, #loop);                                     \
    check_kernel(kernel);                                                                          \
  }

AGREES(swme, 0, 2)
AGREES(swme, 0, 3)
AGREES(swme, 0, 8)
AGREES(swme, 1, 4)
AGREES(swme, 2, 1)
AGREES(swme, 2, 3)
AGREES(swme, 3, 2)
AGREES(swme, 4, 3)
AGREES(swme, 16, 3)
AGREES(swme, 32, 1)
AGREES(swlme, 2, 3)
AGREES(swlme, 8, 2)
AGREES(swlme, 3, 7)
VARIANT_AGREES(tensor, unrolled, 8, 1)
VARIANT_AGREES(tensor, rolled, 5, 7)
VARIANT_AGREES(quadrature, unrolled, 5, 2)
VARIANT_AGREES(quadrature, rolled, 3, 4)

#ifdef __x86_64__
static void check_arch(const char *arch, int lanes) {
  const swme_kernel *kernel =
      load_kernel_with(ARGV("--moments", "2", "--degree", "3", "--arch", arch));
  cr_expect_eq(swme_describe(kernel)->lanes, lanes);
  check_kernel(kernel);
}

Test(agreement, sse2) {
  check_arch("x86-64", 2);
}

Test(agreement, avx2) {
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma"))
    cr_skip_test("this processor lacks AVX2");
  check_arch("x86-64-v3", 4);
}
#endif

Test(agreement, clang) {
  if (SWME_SANITIZED)
    cr_skip_test("two compilers' sanitizers do not mix");
  if (run_program("/usr/bin/env", "clang", "--version").status != 0)
    cr_skip_test("clang is not installed");
  setenv("CC", "clang", 1);
  check_kernel(load_kernel("swme", 2, 3));
}

/* Otherwise the comparisons above would say little about the indicator. */
Test(agreement, random_states_reach_every_regime_of_blending) {
  uint64_t seed = 2602;
  flow f = random_flow(load_kernel("swme", 2, 3), 67, 0, &seed);
  const twin t = twin_of(&f);
  real blend[67];
  ref_blending(&t.setup, t.state, blend);
  int none = 0, full = 0, raised = 0;
  for (size_t k = 0; k < COUNT(blend); k++) {
    none += blend[k] == 0;
    full += blend[k] == t.setup.max_blend;
    raised += blend[k] == t.setup.max_blend / 2;
  }
  cr_expect(none > 0 && full > 0 && raised > 0 && none + full + raised < 67);
  free(t.state);
  flow_end(&f);
}
