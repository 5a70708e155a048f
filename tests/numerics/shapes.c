/* Initial states that several tests start from. */
#include "flow.h"

water_column uniform_flow(double x, const double *p) {
  return (water_column){.bed = -p[4] * x, .depth = p[0], .velocity = p[1], .moments = {p[2], p[3]}};
}

water_column dam(double x, const double *p) {
  return x < 0 ? (water_column){.bed = p[2], .depth = p[0]} : (water_column){.depth = p[1]};
}

water_column smooth_wave(double x, const double *p) {
  (void)p;
  return (water_column){
      .depth = 1 + exp(3 * cos(PI * (x + 0.5)) - 4), .velocity = 0.25, .moments = {0, -0.25}};
}

swme_config smooth_wave_config(size_t elements) {
  swme_config config = config_on(-1, 1, elements, SWME_PERIODIC);
  config.gravity = 1;
  config.friction = (swme_friction){.law = "slip", .parameters = {0.1, 0.1}};
  return config;
}
