/* Example 1 through the C interface. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <swme.h>

static swme_solver *start_wave(const swme_kernel *kernel) {
  const swme_kernel_info *info = swme_describe(kernel);
  swme_config config = swme_default_config();
  config.domain[0] = -1, config.elements = 64, config.gravity = 1;
  config.friction = (swme_friction){.law = "slip", .parameters = {0.1, 0.1}};
  swme_solver *solver;
  swme_error error;
  if (swme_create(kernel, &config, &solver, &error) != SWME_OK) {
    (void)fprintf(stderr, "%s\n", error.message);
    exit(1);
  }
  for (size_t element = 0; element < config.elements; element++) {
    double x[SWME_MAX_DEGREE + 1], state[(SWME_MAX_DEGREE + 1) * (SWME_MAX_MOMENTS + 2)] = {0};
    swme_get_positions(solver, element, 1, x, NULL);
    for (int node = 0; node <= info->degree; node++) {
      double *u = state + node * (info->moments + 2);
      u[0] = 1 + exp(3 * cos(acos(-1) * (x[node] + 0.5)) - 4);
      u[1] = u[0] / 4;
      if (info->moments >= 2)
        u[3] = -u[0] / 4;
    }
    swme_set_state(solver, element, 1, state, NULL);
  }
  return solver;
}

static void report(const swme_kernel *kernel, swme_solver *solver) {
  const swme_totals totals = swme_get_totals(solver);
  printf("N = %d, t = %g, mass %.17g, energy %.12f\n", swme_describe(kernel)->moments,
         swme_get_progress(solver).time, totals.mass, totals.energy);
  swme_destroy(solver);
}
