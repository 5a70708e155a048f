#include "flow.h"

/* Knuth's 64-bit linear congruential generator, of which only the high bits are used. */
double random_between(uint64_t *seed, double low, double high) {
  *seed = *seed * 6364136223846793005U + 1442695040888963407U;
  return low + (high - low) * (double)(*seed >> 11) * 0x1p-53;
}

double log_uniform(uint64_t *seed, double low, double high) {
  return exp(random_between(seed, log(low), log(high)));
}

bool chance(uint64_t *seed, double share) {
  return random_between(seed, 0, 1) < share;
}

uint64_t scrambled(uint64_t seed) {
  return (seed + 1) * (seed + 0x9e3779b97f4a7c15U);
}

static double shaken(uint64_t *seed, double value, double roughness) {
  return value * (1 + random_between(seed, -roughness, roughness));
}

void flow_randomize(flow *f, uint64_t *seed) {
  const size_t per_element = (size_t)f->info->degree + 1;
  for (size_t first = 0; first < f->nodes; first += per_element) {
    const double roughness = log_uniform(seed, 0.005, 0.4);
    water_column mean = {0};
    mean.bed = random_between(seed, -0.3, 0.4);
    mean.depth = random_between(seed, 1.3, 2.9);
    mean.velocity = random_between(seed, -1.5, 1.5);
    for (int i = 0; i < f->info->moments; i++)
      mean.moments[i] = random_between(seed, -1, 1) / sqrt(f->info->moments);
    const double width = f->info->channel ? log_uniform(seed, 2, 9) : 1;
    for (size_t n = first; n < first + per_element; n++) {
      water_column water = mean;
      water.bed = shaken(seed, mean.bed, roughness);
      water.depth = shaken(seed, mean.depth, roughness);
      water.velocity = shaken(seed, mean.velocity, roughness);
      for (int i = 0; i < f->info->moments; i++)
        water.moments[i] = shaken(seed, mean.moments[i], roughness);
      water.width = f->info->channel ? shaken(seed, width, roughness) : 1;
      for (int t = 0; t < f->info->tracers; t++)
        for (int i = 0; i <= f->info->moments; i++)
          water.tracers[t][i] = i ? random_between(seed, -0.3, 0.3) : random_between(seed, 0.5, 2);
      flow_set(f, n, &water);
    }
  }
  flow_push(f);
}
