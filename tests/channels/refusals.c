/* Bad input to a channel is refused by name, and changes nothing. */
#include "channels.h"

enum { ELEMENTS = 3 };

static swme_config valid_config(void) {
  return river_config(300, ELEMENTS, 5, 0.001, 0.03);
}

static void no_solution(void *context, double time, size_t count, const double *x, double *values) {
  (void)context, (void)time, (void)count, (void)x;
  values[0] = NAN;
}

#define FACES(...) c.faces = ((const double[]){__VA_ARGS__})
#define INFLOW(...) (c.inflows = &(const swme_source){__VA_ARGS__}, c.inflow_count = 1)

Test(channel_refusals, of_a_bad_configuration) {
  const swme_kernel *kernel = channel_kernel(2, 1);
  const swme_config valid = valid_config();
  cr_assert(swme_memory_needed(kernel, &valid) > 0);
  REFUSED_WITH(FACES(0, 200, 100, 300), "faces");
  REFUSED_WITH(FACES(0, 100, 100, 300), "faces");
  REFUSED_WITH(FACES(0, NAN, 200, 300), "faces");
  REFUSED_WITH(FACES(0, 100, 200, INFINITY), "faces");
  REFUSED_WITH(c.slope = NAN, "slope");
  REFUSED_WITH(c.rain.values.rate = -1e-5, "rain");
  REFUSED_WITH(c.rain.values.rate = NAN, "rain");
  REFUSED_WITH((c.rain.values = (swme_source_values){1e-5, {NAN}}), "rain");
  REFUSED_WITH(c.infiltration.values.rate = -1e-5, "infiltration");
  REFUSED_WITH(c.infiltration.values.rate = INFINITY, "infiltration");
  REFUSED_WITH(INFLOW(.values = {.rate = 1}, .from = 200, .to = 100), "inflow");
  REFUSED_WITH(INFLOW(.values = {.rate = 1}, .from = -50, .to = 100), "inflow");
  REFUSED_WITH(INFLOW(.values = {.rate = 1}, .from = 301, .to = 301), "inflow");
  REFUSED_WITH(INFLOW(.values = {.rate = 1}, .from = NAN, .to = 100), "inflow");
  REFUSED_WITH(INFLOW(.values = {.rate = NAN}, .to = 100), "inflow");
  REFUSED_WITH(INFLOW(.values = {1, {INFINITY}}, .to = 100), "inflow");
  REFUSED_WITH(c.inflow_count = 1, "inflows");
  REFUSED_WITH((INFLOW(.to = 100), c.inflow_count = SWME_MAX_INFLOWS + 1), "inflows");
  REFUSED_WITH(c.left.values.tracers[0] = NAN, "tracer");
  REFUSED_WITH(c.arrival_depth = -1, "arrival_depth");
  REFUSED_WITH((c.right.kind = SWME_WALL, c.friction.law = NULL, c.friction.side_walls = true),
               "side_walls");
  REFUSED_WITH((c.manufactured = no_solution, c.rain.values.rate = 1e-5), "manufactured");
  REFUSED_WITH((c.manufactured = no_solution, INFLOW(.values = {.rate = 1}, .to = 100)),
               "manufactured");
}

Test(channel_refusals, of_a_channel_by_a_plain_kernel) {
  const swme_kernel *kernel = kernel_of("swme", 2, 3);
  const swme_config valid = valid_config();
  REFUSED_WITH(FACES(0, 50, 200, 300), "faces");
  REFUSED_WITH(c.slope = 0.001, "slope");
  REFUSED_WITH(c.friction.side_walls = true, "side_walls");
  REFUSED_WITH(c.rain.values.rate = 1e-5, "rain");
  REFUSED_WITH(c.infiltration.values.rate = 1e-5, "infiltration");
  REFUSED_WITH(INFLOW(.values = {.rate = 1}, .to = 100), "inflows");
  flow f = flow_start(kernel, &valid, NULL, NULL);
  REFUSED(swme_set_width(f.solver, 0, ELEMENTS, f.width, &error), "width");
  REFUSED(swme_set_friction(f.solver, 0, 0, ELEMENTS, f.width, &error), "friction");
  flow_end(&f);
}

Test(channel_refusals, of_a_bad_call_change_nothing) {
  const swme_config config = valid_config();
  const double water[] = {1.2, 0.5, 0, 0, 0.001};
  flow f = flow_start(channel_kernel(2, 1), &config, uniform_flow, water);
  flow untouched = flow_start(channel_kernel(2, 1), &config, uniform_flow, water);
  double *values = allocate(ENVELOPE * f.nodes * sizeof *values), *last = &values[f.nodes - 1];
  for (size_t n = 0; n < f.nodes; n++)
    values[n] = 7;
  REFUSED(swme_set_width(f.solver, 2, 2, values, &error), "3");
  REFUSED(swme_set_width(f.solver, 0, ELEMENTS, NULL, &error), "NULL");
  REFUSED(swme_set_friction(f.solver, 3, 0, ELEMENTS, values, &error), "parameter");
  REFUSED(swme_set_friction(f.solver, -1, 0, ELEMENTS, values, &error), "parameter");
  REFUSED(swme_get_envelope(f.solver, 0, ELEMENTS, values, &error), "envelope");
  REFUSED(swme_set_envelope(f.solver, 0, ELEMENTS, values, &error), "envelope");
  static const double BAD[] = {-2, NAN, INFINITY};
  for (size_t k = 0; k < COUNT(BAD); k++) {
    *last = BAD[k];
    REFUSED(swme_set_width(f.solver, 0, ELEMENTS, values, &error), "width");
    REFUSED(swme_set_friction(f.solver, 0, 0, ELEMENTS, values, &error), "roughness");
  }
  *last = 0;
  REFUSED(swme_set_width(f.solver, 0, ELEMENTS, values, &error), "x = 300");
  f.state[0] = 5, f.state[f.nodes * f.variables - 1] = NAN;
  REFUSED(swme_set_state(f.solver, 0, ELEMENTS, f.state, &error), "x = 300");
  flow_advance(&f, 100);
  flow_advance(&untouched, 100);
  cr_expect(flow_distance(&f, &untouched) == 0);
  flow_end(&f);
  flow_end(&untouched);
}

/* The context is the rate from t = 50 on; NULL stands for a table that has run out. */
static bool goes_wrong(void *context, double time, swme_source_values *values) {
  values->rate = time < 50 || !context ? 1e-5 : *(double *)context;
  return time < 50 || context;
}

Test(channel_refusals, of_a_source_that_goes_wrong_in_the_run) {
  static const char *const NAMES[] = {"rain", "infiltration", "inflow"};
  double *const contexts[] = {NULL, &(double){NAN}, &(double){-1e-5}};
  for (size_t trial = 0; trial < 8; trial++) { /* an inflow may be negative */
    swme_config config = valid_config();
    const swme_source source = {.update = goes_wrong, .context = contexts[trial % 3], .to = 100};
    if (trial / 3 == 2)
      config.inflows = &source, config.inflow_count = 1;
    else
      *(trial / 3 ? &config.infiltration : &config.rain) = source;
    flow f =
        flow_start(channel_kernel(0, 0), &config, uniform_flow, (double[]){1.2, 0.5, 0, 0, 0.001});
    const double mass = swme_get_totals(f.solver).mass;
    swme_error error = {{0}};
    cr_expect_neq(swme_advance(f.solver, 500, &error), SWME_OK, "trial %zu runs on", trial);
    assert_contains(error.message, NAMES[trial / 3]);
    cr_expect(swme_get_progress(f.solver).time < 100 && ledger_gap(f.solver, mass) < 1e-12);
    flow_end(&f);
  }
}
