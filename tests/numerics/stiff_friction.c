/* Implicit friction. */
#include "twin.h"

/* The step at CFL 0.9 and the speed |u_m| + sqrt(g h + (sum |alpha_i|)^2). */
static double wave_step(const flow *f) {
  double speed = 0;
  for (size_t n = 0; n < f->nodes; n++) {
    double shear = 0;
    for (size_t v = 2; v < f->variables; v++)
      shear += fabs(flow_velocity(f, n, v));
    speed = worse(speed, fabs(flow_velocity(f, n, 1)) +
                             sqrt(f->config.gravity * flow_depth(f, n) + shear * shear));
  }
  return 0.9 * (f->config.domain[1] - f->config.domain[0]) / ((double)f->nodes * speed);
}

static void check_steps(int moments, double viscosity) {
  swme_config config = smooth_wave_config(256);
  config.friction.parameters[0] = viscosity;
  config.cfl = 0.9;
  flow f = flow_start(load_kernel("swme", moments, 3), &config, smooth_wave, NULL);
  double asked = 0;
  for (double step = wave_step(&f); flow_step(&f, 2); step = wave_step(&f))
    asked += swme_get_progress(f.solver).last_step / step;
  const swme_progress progress = swme_get_progress(f.solver);
  cr_expect((double)progress.steps <= asked + 1 && progress.rejected_steps == 0);
  cr_expect(progress.implicit_steps > 0);
  cr_log_info("Example 1, N = %d, viscosity %g: %lld steps; the waves ask for %.1f", moments,
              viscosity, (long long)progress.steps, asked);
  flow_end(&f);
}

Test(stiff_friction, example_1_takes_the_steps_that_its_waves_ask_for) {
  check_steps(16, 0.1);
  check_steps(2, 100);
}

static flow run_example(int moments, double viscosity, size_t elements, swme_switch implicit,
                        double step, double cfl) {
  swme_config config = smooth_wave_config(elements);
  config.friction.parameters[0] = viscosity;
  config.friction.implicit = implicit;
  config.step = step, config.cfl = cfl;
  flow f = flow_start(load_kernel("swme", moments, 3), &config, smooth_wave, NULL);
  flow_advance(&f, 0.4);
  return f;
}

static void check_agreement(int moments, double viscosity, double small_step) {
  flow explicit = run_example(moments, viscosity, 256, SWME_OFF, small_step, 0);
  for (int is_default = 0; is_default <= 1; is_default++) {
    flow automatic = run_example(moments, viscosity, 256, SWME_AUTO, 0, is_default ? 0 : 0.9);
    const double distance = flow_distance(&automatic, &explicit);
    cr_expect(distance < 1e-4, "N = %d: %g", moments, distance);
    cr_log_info(
        "Example 1 at t = 0.4, N = %d, viscosity %g, %s: within %.1e of explicit steps of %g",
        moments, viscosity, is_default ? "default steps" : "CFL 0.9", distance, small_step);
    flow_end(&automatic);
  }
  flow_end(&explicit);
}

Test(stiff_friction, example_1_agrees_with_small_explicit_steps) {
  check_agreement(16, 0.1, 2e-4);
  check_agreement(2, 100, 5e-5);
}

/* Turbulent mixing has a kink where the bed velocity is 0, as the smooth wave's is at first. */
static water_column running_wave(double x, const double *p) {
  water_column water = smooth_wave(x, p);
  water.velocity = 0.7;
  return water;
}

Test(stiff_friction, is_second_order_together_with_the_waves) {
  for (int law = 1; law < (int)COUNT(FRICTIONS); law++) {
    swme_config config = smooth_wave_config(16);
    config.gravity = 2.3;
    config.indicator = SWME_INDICATOR_NONE; /* a blend that switches has no order */
    config.friction = FRICTIONS[law];
    flow runs[3];
    for (int i = 0; i < 3; i++) {
      config.friction.implicit = i < 2 ? SWME_ON : SWME_OFF;
      config.step = (double[]){1e-3, 5e-4, 1e-4}[i];
      runs[i] = flow_start(kernel_of("swme", 4, 3), &config,
                           isnan(config.friction.parameters[1]) ? running_wave : smooth_wave, NULL);
      flow_advance(&runs[i], 0.2);
    }
    const double order =
        log2(flow_distance(&runs[0], &runs[2]) / flow_distance(&runs[1], &runs[2]));
    cr_expect(order > 1.9, "%s: order %g", config.friction.law, order);
    cr_log_info("implicit %s friction: order %.2f in time", config.friction.law, order);
    for (int i = 0; i < 3; i++)
      flow_end(&runs[i]);
  }
}

/* The flow is uniform, so that friction alone acts, at up to millions of times the step's rate. */
Test(stiff_friction, only_ever_dissipates) {
  const swme_kernel *kernels[] = {load_kernel("swme", 0, 3), load_kernel("swme", 2, 3),
                                  load_kernel("swme", 16, 3)};
  uint64_t seed = 11;
  for (int trial = 0; trial < 1500; trial++) {
    swme_config config = config_on(0, pow(10, random_between(&seed, -1, 4)), 1, SWME_PERIODIC);
    config.friction = FRICTIONS[1 + trial / 3 % 5];
    config.friction.parameters[trial / 3 % 5 == 0 ? 0 : 1] *= pow(10, random_between(&seed, -4, 3));
    config.friction.implicit = trial % 2 ? SWME_ON : SWME_AUTO;
    flow f = flow_start(kernels[trial % 3], &config, NULL, NULL);
    water_column water = {.depth = pow(10, random_between(&seed, -2, 1))};
    water.bed = -water.depth / 2; /* no potential energy to hide a rise behind */
    water.velocity = random_between(&seed, -1, 1);
    for (int i = 0; i < f.info->moments; i++)
      water.moments[i] = random_between(&seed, -1, 1) / (i + 1);
    for (size_t n = 0; n < f.nodes; n++)
      flow_set(&f, n, &water);
    flow_push(&f);
    const double start = swme_get_totals(f.solver).energy;
    double energy = start, rise = 0;
    for (int step = 0; step < 4; step++) {
      flow_step(&f, 1e9);
      const double now = swme_get_totals(f.solver).energy;
      rise = worse(rise, (now - energy) / start);
      energy = now;
    }
    cr_expect(rise < 1e-12 && energy < start, "trial %d, %s, N = %d: energy rose by %g", trial,
              config.friction.law, f.info->moments, rise);
    flow_end(&f);
  }
}

/* Long elements and thin water make friction up to hundreds of times faster than the step. */
Test(stiff_friction, keeps_steady_uniform_flow_steady) {
  const double depth = 0.05, slope = 0.004, gravity = 9.81;
  const double laminar = gravity * slope * depth / 0.002;
  const struct {
    swme_friction friction;
    int moments;
    double velocity, alpha_1, alpha_2;
  } flows[] = {
      {{.law = "manning", .parameters = {0.04, 0, 1}},
       0,
       cbrt(depth * depth) * sqrt(slope) / 0.04,
       0,
       0},
      {{.law = "chezy", .parameters = {20, 0}}, 0, 20 * sqrt(depth * slope), 0, 0},
      {{.law = "slip", .parameters = {0.002, 0.01}},
       4,
       laminar * (0.01 + depth / 3),
       -laminar * depth / 4,
       -laminar * depth / 12},
  };
  for (size_t i = 0; i < COUNT(flows); i++) {
    swme_config config = config_on(0, 1000, 9, SWME_PRESCRIBED);
    config.friction = flows[i].friction;
    config.left.values.discharge = depth * flows[i].velocity;
    config.right.values.depth = depth;
    const double p[] = {depth, flows[i].velocity, flows[i].alpha_1, flows[i].alpha_2, slope};
    flow f = flow_start(load_kernel("swme", flows[i].moments, 3), &config, uniform_flow, p);
    flow start = flow_start(load_kernel("swme", flows[i].moments, 3), &config, uniform_flow, p);
    flow_advance(&f, 5000);
    const double drift = flow_distance(&f, &start) / depth;
    cr_expect(swme_get_progress(f.solver).implicit_steps > 100);
    cr_expect(drift < 1e-12, "%s: %g", config.friction.law, drift);
    cr_log_info("uniform flow under implicit %s friction: steady within %.1e", config.friction.law,
                drift);
    flow_end(&f);
    flow_end(&start);
  }
}
