/* The default subcells keep uniform flow down a plane, whatever their share. */
#include "flow.h"

#include <stdlib.h>

/* Node 0 of the third element is deepened or dried, so that it blends or is all finite volumes, and
 * the fourth blends as its neighbour. Nodes that no stencil joins to it must not notice. */
static double largest_rate(int degree, double fall, double disturbance, int way) {
  const double depth = 0.03, slope = 0.04, velocity = way * 20 * sqrt(depth * slope);
  swme_config config = config_on(0, 6 * fall * depth / slope, 6, SWME_OPEN);
  config.friction = (swme_friction){.law = "chezy", .parameters = {20}, .implicit = SWME_OFF};
  config.max_blend = 1;
  flow f = flow_start(kernel_of("swme", 0, degree), &config, uniform_flow,
                      (double[]){depth, velocity, 0, 0, way * slope});
  const size_t nodes = (size_t)degree + 1, odd = 2 * nodes;
  flow_set(&f, odd,
           &(water_column){.bed = f.bed[odd], .depth = disturbance * depth, .velocity = velocity});
  flow_push(&f);
  double *rates = flow_rates(&f), largest = 0;
  cr_assert(fabs(rates[2 * odd]) > 1e-3 * flow_rate_scale(&f, 0));
  for (size_t n = disturbance == 0 ? odd + 3 : odd + nodes + 1; n < 4 * nodes; n++)
    largest = worse(largest, fmax(fabs(rates[2 * n] * velocity), fabs(rates[2 * n + 1])));
  free(rates);
  flow_end(&f);
  return largest / (config.gravity * depth * slope);
}

Test(subcells, keep_uniform_flow_however_far_the_bed_falls) {
  static const int DEGREES[] = {2, 3, 8};
  static const double FALLS[] = {0.05, 1, 300}; /* depths in an element */
  for (size_t trial = 0; trial < 4 * COUNT(DEGREES) * COUNT(FALLS); trial++) {
    const int degree = DEGREES[trial / 12];
    const double rate =
        largest_rate(degree, FALLS[trial / 4 % 3], trial % 2 ? 1.7 : 0, trial & 2 ? -1 : 1);
    cr_expect(rate < 1e-10, "trial %zu: %g of gravity's pull", trial, rate);
  }
}
