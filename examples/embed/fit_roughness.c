/* Fits Manning's roughness to the depths that a gauge saw as a flood went by.
 *
 * usage: fit_roughness gauge.csv */
#include "channel.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { ELEMENTS = 40, NODES = ELEMENTS * 4, MAX_READINGS = 1000 };
static const double LENGTH = 2000, SLOPE = 0.001, GAUGE = 1200, BASE_FLOW = 1;

typedef struct {
  int count;
  double time[MAX_READINGS], depth[MAX_READINGS];
} readings;

static void require(swme_status status, const swme_error *error) {
  if (status != SWME_OK) {
    (void)fprintf(stderr, "fit_roughness: %s\n", error->message);
    exit(1);
  }
}

/* After an hour the discharge has risen to three times the base flow, and there it stays. */
static bool flood(void *context, double time, swme_boundary_values *values) {
  (void)context;
  values->discharge = BASE_FLOW * (1 + 2 * fmin(time / 3600, 1));
  return true;
}

static double misfit(double roughness, const readings *gauge) {
  swme_config config = swme_default_config();
  config.domain[1] = LENGTH;
  config.elements = ELEMENTS;
  config.left.kind = SWME_PRESCRIBED;
  config.left.update = flood;
  config.right.kind = SWME_OPEN;
  config.friction.law = "manning";
  config.friction.parameters[0] = roughness;

  swme_solver *solver;
  swme_error error;
  double bed[NODES], state[NODES][2];
  require(swme_create(&channel_kernel, &config, &solver, &error), &error);
  require(swme_get_positions(solver, 0, ELEMENTS, bed, &error), &error);
  for (int node = 0; node < NODES; node++) {
    bed[node] *= -SLOPE;
    state[node][0] = pow(roughness * BASE_FLOW / sqrt(SLOPE), 0.6); /* uniform flow */
    state[node][1] = BASE_FLOW;
  }
  require(swme_set_bottom(solver, 0, ELEMENTS, bed, &error), &error);
  require(swme_set_state(solver, 0, ELEMENTS, state[0], &error), &error);

  double sum = 0, sample[3];
  for (int i = 0; i < gauge->count; i++) {
    require(swme_advance(solver, gauge->time[i], &error), &error);
    require(swme_sample(solver, GAUGE, sample, &error), &error);
    sum += pow(sample[0] - gauge->depth[i], 2);
  }
  swme_destroy(solver);
  return sqrt(sum / gauge->count);
}

/* Rows of "time,depth"; lines that do not start with a number are passed over. */
static bool read_gauge(const char *path, readings *gauge) {
  FILE *file = fopen(path, "r");
  bool whole = file != NULL;
  for (char line[256], *comma, *end; whole && fgets(line, sizeof line, file);) {
    const double time = strtod(line, &comma);
    if (comma == line)
      continue;
    whole = *comma == ',' && gauge->count < MAX_READINGS;
    if (whole) {
      gauge->time[gauge->count] = time;
      gauge->depth[gauge->count++] = strtod(comma + 1, &end);
      whole = end > comma + 1;
    }
  }
  return file && fclose(file) == 0 && whole && gauge->count > 0;
}

int main(int argc, char **argv) {
  static readings gauge;
  if (argc != 2 || !read_gauge(argv[1], &gauge)) {
    (void)fputs("usage: fit_roughness FILE, with up to 1000 rows of time,depth\n", stderr);
    return 2;
  }
  /* The misfit has one minimum, so the worse third of the range can always go. */
  double low = 0.01, high = 0.1;
  while (high - low > 1e-5) {
    const double third = (high - low) / 3;
    if (misfit(low + third, &gauge) < misfit(high - third, &gauge))
      high -= third;
    else
      low += third;
  }
  const double roughness = (low + high) / 2;
  printf("roughness %.4f, misfit %.4f m\n", roughness, misfit(roughness, &gauge));
  return 0;
}
