/* Reading the solution: its totals and wave speeds. */
#include "solver.h"

#include <math.h>
#include <stdalign.h>

swme_totals swme_get_totals(const swme_solver *s) {
  const uint64_t mode = swme_flush_denormals();
  double sums[SWME_SUMS] = {0};
  const double extent = s->mesh->integrate(s, sums), unit = s->physics.area_unit;
  const swme_survey survey = s->surveyed && !has_cells(s) ? s->survey : s->mesh->survey_depths(s);
  swme_restore_denormals(mode);
  swme_totals totals = {
      .mass = sums[SWME_MASS_SUM] * unit,
      .momentum = sums[SWME_MOMENTUM_SUMS] * unit,
      .momentum_y = sums[SWME_MOMENTUM_SUMS + 1] * unit,
      .energy = sums[SWME_ENERGY_SUM] * unit,
      .friction_dissipation = sums[SWME_POWER_SUM] / extent,
      .min_depth = survey.min_depth,
      .max_depth = survey.max_depth,
  };
  for (int t = 0; t < s->kernel->info.tracers; t++)
    totals.tracers[t] = sums[SWME_TRACER_SUMS + t] * unit;
  return totals;
}

/* In two dimensions, the water as seen along the main axis of its moments. */
static void turn_to_shear(const swme_solver *s, const double *u, double *turned) {
  double xx = 0, xy = 0;
  for (ptrdiff_t v = 2; s->box && v <= s->profile; v++) {
    xx += u[v] * u[v] - u[v + s->profile] * u[v + s->profile];
    xy += 2 * u[v] * u[v + s->profile];
  }
  const double angle = atan2(xy, xx) / 2;
  turned[0] = u[0];
  for (ptrdiff_t v = 1; v <= s->profile; v++)
    turned[v] = s->box ? cos(angle) * u[v] + sin(angle) * u[v + s->profile] : u[v];
}

/* Column j is the forcing that a unit slope in variable j needs. Each lane takes one node. */
void swme_wave_matrices(const swme_solver *s, size_t count, const double *states,
                        double *matrices) {
  const swme_physics frictionless = {.gravity = s->config.gravity, .law = SWME_NO_FRICTION};
  const size_t lanes = (size_t)s->lanes, size = (size_t)s->profile + 1, all = (size_t)s->variables;
  alignas(ALIGNMENT) double values[(4 * MAX_VARIABLES + 2) * MAX_LANES];
  alignas(ALIGNMENT) double column[MAX_VARIABLES * MAX_LANES] = {0};
  memset(values, 0, (4 * all + 2) * lanes * sizeof *values);
  for (size_t first = 0; first < count; first += lanes) {
    const size_t used = count - first < lanes ? count - first : lanes;
    for (size_t lane = 0; lane < lanes; lane++) {
      turn_to_shear(s, states + (first + (lane < used ? lane : 0)) * all, column);
      for (size_t v = 0; v < size; v++)
        values[v * lanes + lane] = column[v];
    }
    for (size_t j = 0; j < size; j++) {
      for (size_t v = 0; v < size; v++)
        for (size_t lane = 0; lane < lanes; lane++)
          values[(all + v) * lanes + lane] = v == j;
      s->kernel->force(&frictionless, NULL, lanes, values, column);
      for (size_t lane = 0; lane < used; lane++)
        for (size_t i = 0; i < size; i++)
          matrices[((first + lane) * size + i) * size + j] = column[i * lanes + lane];
    }
  }
}
