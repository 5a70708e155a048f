/* Wave matrices, the speeds behind the time step, and the HSWME. */
#include "twin.h"

#include <stdlib.h>
#include <string.h>

enum { LARGEST = SWME_MAX_MOMENTS + 2 };

/* LAPACK's; the last two are the lengths of the first two. */
void dgeev_(const char *left, const char *right, const int *n, double *a, const int *lda,
            double *real_parts, double *imaginary_parts, double *vl, const int *ldvl, double *vr,
            const int *ldvr, double *work, const int *lwork, int *info, size_t, size_t);

static double spectral_radius(double *matrix, int size) {
  double re[LARGEST], im[LARGEST], work[8 * LARGEST], radius = 0;
  const int one = 1, room = COUNT(work);
  int info;
  dgeev_("N", "N", &size, matrix, &size, re, im, NULL, &one, NULL, &one, work, &room, &info, 1, 1);
  for (int i = 0; i < size; i++)
    radius = worse(radius, hypot(re[i], im[i]));
  return info == 0 ? radius : NAN;
}

/* The HSWME's is by definition the SWME's with alpha_2 ... alpha_N at zero. */
static void expected_matrix(const flow *f, size_t node, double *matrix) {
  const twin t = twin_of(f);
  for (size_t v = 3; v < f->variables && strcmp(f->info->model, "hswme") == 0; v++)
    t.state[node].u[v] = 0;
  ref_wave_matrix(&t.setup, &t.state[node], matrix);
  free(t.state);
}

/* One element of uniform flow, with moments up to the celerity and often all of one sign. */
static void make_sheared(flow *f, uint64_t *seed) {
  water_column water = {.depth = exp(random_between(seed, -3, 3))};
  const double celerity = sqrt(f->config.gravity * water.depth);
  const double reach = celerity * random_between(seed, 0, 1), bias = random_between(seed, -1, 0.5);
  water.velocity = celerity * random_between(seed, -2, 2);
  for (int i = 0; i < f->info->moments; i++)
    water.moments[i] = reach * random_between(seed, bias, 1);
  for (size_t n = 0; n < f->nodes; n++)
    flow_set(f, n, &water);
  flow_push(f);
}

static void check_model(const char *model, int moments, int degree, int trials) {
  const swme_config config = config_on(0, 0.37, 1, SWME_PERIODIC);
  flow f = flow_start(load_kernel(model, moments, degree), &config, NULL, NULL);
  uint64_t seed = 17;
  double mismatch = 0, closest = 0, farthest = INFINITY;
  for (int trial = 0; trial < trials; trial++) {
    make_sheared(&f, &seed);
    double expected[LARGEST * LARGEST], found[LARGEST * LARGEST];
    expected_matrix(&f, 0, expected);
    swme_wave_matrices(f.solver, 1, f.state, found);
    for (size_t k = 0; k < f.variables * f.variables; k++)
      mismatch = worse(mismatch, fabs(found[k] - expected[k]) / (1 + fabs(expected[k])));
    const swme_plan plan = flow_plan(&f);
    const double assumed = plan.cfl * 0.37 / ((degree + 1) * plan.step);
    const double share = spectral_radius(expected, moments + 2) / assumed;
    closest = worse(closest, share);
    farthest = fmin(farthest, share);
  }
  cr_expect(mismatch < 1e-9, "%s N = %d: the matrix is off by %g", model, moments, mismatch);
  cr_expect(closest < 1 + 1e-9, "%s N = %d: a wave runs at %.12g of the bound", model, moments,
            closest);
  cr_expect(closest > 0.99, "%s N = %d: no wave passes %g of the bound", model, moments, closest);
  cr_log_info("%s N = %d: the fastest wave runs at %.3f to %.6f of the bound", model, moments,
              farthest, closest);
  flow_end(&f);
}

Test(wave_speeds, matrices_follow_the_equations_and_the_step_bounds_their_eigenvalues) {
  check_model("swme", 0, 3, 50);
  check_model("swme", 1, 4, 500);
  check_model("swme", 2, 3, 2000);
  check_model("swme", 4, 3, 2000);
  check_model("swme", 16, 3, 300);
  check_model("swlme", 2, 3, 500);
  check_model("hswme", 4, 3, 500);
}

Test(wave_speeds, linearized_speeds_give_the_papers_time_step) {
  swme_config config = config_on(-3, 4, 67, SWME_WALL);
  config.wave_speed = SWME_SPEED_LINEARIZED;
  config.cfl = 0.7;
  flow f = flow_start(load_kernel("swme", 4, 3), &config, NULL, NULL);
  uint64_t seed = 5;
  flow_randomize(&f, &seed);
  for (int step = 0; step < 3; step++) {
    const twin t = twin_of(&f);
    const double expected = (double)ref_time_step(&t.setup, t.state, config.cfl);
    flow_step(&f, 1e3);
    cr_expect_float_eq(swme_get_progress(f.solver).last_step, expected, 1e-15 * expected);
    free(t.state);
  }
  flow_end(&f);
}

/* Every conserved variable is a sine of x. */
static water_column sines(double x, const double *p) {
  (void)p;
  water_column water = {.bed = 0.2 * sin(x), .depth = 1.7 + 0.3 * sin(x + 1)};
  water.velocity = (0.6 + 0.4 * sin(x + 2)) / water.depth;
  for (int i = 0; i < 4; i++)
    water.moments[i] = (0.3 - 0.2 * i + 0.4 * sin(x + 3 + i)) / water.depth;
  return water;
}

/* How far the rates are from -A(u) u_x - g h b_x. */
static double inconsistency(const char *model, swme_switch wet_dry, size_t elements) {
  swme_config config = config_on(0, 2 * PI, elements, SWME_PERIODIC);
  config.wet_dry = wet_dry;
  flow f = flow_start(load_kernel(model, 4, 3), &config, sines, NULL);
  double *rates = flow_rates(&f), error = 0;
  for (size_t n = 0; n < f.nodes; n++) {
    double matrix[6][6];
    expected_matrix(&f, n, &matrix[0][0]);
    for (size_t row = 0; row < 6; row++) {
      double sum = row == 1 ? config.gravity * flow_depth(&f, n) * 0.2 * cos(f.x[n]) : 0;
      for (int v = 0; v < 6; v++)
        sum += matrix[row][v] * (v == 0 ? 0.3 : 0.4) * cos(f.x[n] + 1 + v);
      error = worse(error, fabs(rates[n * 6 + row] + sum));
    }
  }
  free(rates);
  flow_end(&f);
  return error;
}

Test(wave_speeds, rates_on_a_smooth_sloping_bed_converge_to_the_equations) {
  for (int mode = 0; mode < 4; mode++) {
    const char *model = mode & 1 ? "hswme" : "swme";
    const swme_switch wet_dry = mode & 2 ? SWME_ON : SWME_OFF;
    const double coarse = inconsistency(model, wet_dry, 32),
                 fine = inconsistency(model, wet_dry, 64);
    cr_expect(log2(coarse / fine) > 2.9 && fine < 1e-3, "%s, wet_dry %d: %g, then %g", model,
              wet_dry, coarse, fine);
  }
}

Test(wave_speeds, the_hswme_is_the_swme_at_one_moment) {
  const swme_config config = smooth_wave_config(64);
  flow full = flow_start(load_kernel("swme", 1, 4), &config, smooth_wave, NULL);
  flow hyperbolic = flow_start(load_kernel("hswme", 1, 4), &config, smooth_wave, NULL);
  flow_advance(&full, 0.4);
  flow_advance(&hyperbolic, 0.4);
  cr_expect(fabs(flow_velocity(&full, 0, 2)) > 0.01, "friction should have sheared the flow");
  cr_expect(flow_distance(&full, &hyperbolic) < 1e-12, "%g", flow_distance(&full, &hyperbolic));
  cr_log_info("HSWME and SWME at N = 1 differ by %.1e", flow_distance(&full, &hyperbolic));
  flow_end(&full);
  flow_end(&hyperbolic);
}
