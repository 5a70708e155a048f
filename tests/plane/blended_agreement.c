/* The default scheme of two dimensions against its reference, on random rough states. */
#include "channels/blended_twin.h"
#include "plane.h"

static void check_kernel(int which) {
  const swme_kernel *kernel = plane_kernel(which);
  uint64_t seed = 2121;
  findings found = {0};
  for (int scene = 0; scene < SCENES; scene++) {
    swme_config config = box_config(11, 7, ROUGH_ELEMENTS, ROUGH_ELEMENTS, SWME_PERIODIC);
    configure_scene(&config, scene, &seed);
    config.south.kind = config.north.kind = chance(&seed, 0.5) ? SWME_WALL : SWME_PERIODIC;
    plane p = plane_start(kernel, &config, warp, NULL, &config);
    draw_rough_water(p.info, &config, scene, (rough_arrays){p.bed, NULL, p.state}, &seed);
    plane_push(&p);
    plane_pull(&p);
    check_blended(plane_twin_of(&p), &config, scene, &found);
    plane_end(&p);
  }
  expect_every_regime(&found);
}

#define AGREES(name, which)                                                                        \
  Test(plane_blended_agreement, name) {                                                            \
    check_kernel(which);                                                                           \
  }

AGREES(plain_n0, PLAIN_0)
AGREES(mapped_with_a_tracer, MAPPED_TRACER)
AGREES(rolled_swlme, SMALL_SWLME)
