/* The default scheme of one dimension against its reference, on random rough states. */
#include "blended_twin.h"

enum { TRIALS = 10 * SCENES, LONE_TRIALS = 1000 };

static flow rough_flow(const swme_kernel *kernel, size_t elements, int scene, uint64_t *seed) {
  const bool is_channel = swme_describe(kernel)->channel;
  swme_config config = config_on(0, 11, elements, SWME_PERIODIC);
  if (is_channel)
    config.faces = graded_faces(0, 11, elements, 1.5);
  configure_scene(&config, scene, seed);
  flow f = flow_start(kernel, &config, NULL, NULL);
  const rough_arrays arrays = {f.bed, is_channel ? f.width : NULL, f.state};
  draw_rough_water(f.info, &config, scene, arrays, seed);
  return f;
}

static void check_and_end(flow *f, int scene, findings *found) {
  flow_push(f);
  flow_pull(f); /* films are slowed */
  check_blended(box_twin_of(f), &f->config, scene, found);
  flow_end(f);
}

static void check_kernel(const swme_kernel *kernel) {
  uint64_t seed = 2121;
  findings found = {0};
  for (int trial = 0; trial < TRIALS; trial++) {
    flow f = rough_flow(kernel, 2 * ROUGH_ELEMENTS, trial % SCENES, &seed);
    check_and_end(&f, trial % SCENES, &found);
  }
  expect_every_regime(&found);
}

#define AGREES(model, moments, degree)                                                             \
  Test(blended_agreement, model##_n##moments##_p##degree) {                                        \
    check_kernel(load_kernel(#model, moments, degree));                                            \
  }

AGREES(swme, 0, 2)
AGREES(swme, 0, 3)
AGREES(swme, 0, 8)
AGREES(swme, 1, 4)
AGREES(swme, 2, 1)
AGREES(swme, 2, 3)
AGREES(swme, 3, 2)
AGREES(swlme, 2, 3)
AGREES(swlme, 3, 7)

Test(blended_agreement, channel_n0_with_a_tracer) {
  check_kernel(channel_kernel(0, 1));
}

Test(blended_agreement, channel_n2_with_a_tracer) {
  check_kernel(channel_kernel(2, 1));
}

/* On a whole mesh, the faces dissipate enough to hide what a line makes. Walls beside water at rest
 * dissipate nothing. */
Test(blended_agreement, a_lone_element_makes_no_energy) {
  const swme_kernel *kernels[] = {load_kernel("swme", 0, 2), load_kernel("swme", 0, 3),
                                  channel_kernel(0, 1)};
  uint64_t seed = 2121;
  findings found = {0};
  for (size_t k = 0; k < COUNT(kernels); k++) {
    for (int trial = 0; trial < LONE_TRIALS; trial++) {
      flow f = rough_flow(kernels[k], 1, HALF_DRY | WALLED, &seed);
      for (size_t v = 1; v < flow_tracer(&f, 0); v++)
        f.state[v] = f.state[(f.nodes - 1) * f.variables + v] = 0;
      /* With nothing in motion, both energies that set the fallback are round-off. */
      if (flow_velocity(&f, 1, 1) != 0)
        check_and_end(&f, HALF_DRY | WALLED, &found);
      else
        flow_end(&f);
    }
  }
  cr_expect_gt(found.met[REF_FALLBACK], 0);
}
