/* The PMHSWME against its paper (Koellermeier, arXiv:2505.17216). */
#include "support/support.h"

#include <math.h>
#include <stdlib.h>

enum { LARGEST = 7 };

/* LAPACK's; the last two are the lengths of the first two. */
void dgeev_(const char *left, const char *right, const int *n, double *a, const int *lda,
            double *real_parts, double *imaginary_parts, double *vl, const int *ldvl, double *vr,
            const int *ldvr, double *work, const int *lwork, int *info, size_t, size_t);

static int rising(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* The roots of the derivative of L_{N+1} are the inner Lobatto nodes; these are the positive ones,
 * from Abramowitz and Stegun, table 25.6. */
static const double ROOTS[][3] = {
    [2] = {0.4472135955},
    [3] = {0.6546536707},
    [5] = {0.4688487935, 0.8302238963},
};

static const double GRAVITY = 9.81, LENGTH = 40;

static swme_solver *one_element(const swme_kernel *kernel) {
  swme_config config = swme_default_config();
  config.domain[1] = LENGTH, config.elements = 1, config.gravity = GRAVITY;
  swme_solver *solver;
  cr_assert_eq(swme_create(kernel, &config, &solver, NULL), SWME_OK);
  return solver;
}

static void check_speeds(int moments) {
  swme_solver *solver = one_element(load_kernel("pmhswme", moments, 1));
  const int size = moments + 2, one = 1, room = 8 * LARGEST;
  unsigned short seed[3] = {1, 3, (unsigned short)moments};
  double worst = 0;
  for (int trial = 0; trial < 200; trial++) {
    const double h = exp(6 * erand48(seed) - 3), celerity = sqrt(GRAVITY * h);
    double v[LARGEST], state[2 * LARGEST], square = celerity * celerity;
    state[0] = state[size] = h;
    for (int i = 0; i <= moments; i++) {
      v[i] = celerity * (4 * erand48(seed) - 2);
      state[i + 1] = state[size + i + 1] = h * v[i];
      square += i == 0 ? 0 : v[i] * v[i] / (i == 1 ? 1 : 2 * i + 1);
    }
    double expected[LARGEST] = {v[0] - sqrt(square), v[0] + sqrt(square)};
    for (int i = 0; i < moments; i++)
      expected[i + 2] = v[0] + v[1] * (i % 2 ? -1 : 1) * ROOTS[moments][i / 2];

    double matrix[LARGEST * LARGEST], re[LARGEST], im[LARGEST], work[8 * LARGEST];
    int info;
    swme_wave_matrices(solver, 1, state, matrix);
    dgeev_("N", "N", &size, matrix, &size, re, im, NULL, &one, NULL, &one, work, &room, &info, 1,
           1);
    cr_assert_eq(info, 0);
    qsort(re, (size_t)size, sizeof *re, rising);
    qsort(expected, (size_t)size, sizeof *expected, rising);
    for (int i = 0; i < size; i++) {
      const double gap = (fabs(re[i] - expected[i]) + fabs(im[i])) / celerity;
      cr_assert_lt(gap, 1e-8, "N = %d: a speed is %g, not %g", moments, re[i], expected[i]);
      worst = fmax(worst, gap);
    }

    swme_plan plan;
    cr_assert_eq(swme_set_state(solver, 0, 1, state, NULL), SWME_OK);
    cr_assert_eq(swme_get_plan(solver, &plan, NULL), SWME_OK);
    cr_assert_float_eq(plan.cfl * LENGTH / (2 * plan.step) / (fabs(v[0]) + sqrt(square)), 1, 1e-9);
  }
  cr_log_info("N = %d: the speeds are within %.1e of the celerity", moments, worst);
  swme_destroy(solver);
}

Test(pmhswme, has_its_papers_wave_speeds_and_steps_by_the_fastest) {
  check_speeds(2);
  check_speeds(3);
  check_speeds(5);
}

enum { SIZE = 5 };

/* The matrix for h, u_m and the alpha_i, from that for the conserved values. */
static void primitive_matrix(swme_solver *solver, const double *w, double matrix[SIZE][SIZE]) {
  double state[SIZE] = {w[0]};
  for (int i = 1; i < SIZE; i++)
    state[i] = w[0] * w[i];
  swme_wave_matrices(solver, 1, state, matrix[0]);
  for (int i = 0; i < SIZE; i++)
    for (int j = 1; j < SIZE; j++)
      matrix[i][0] += matrix[i][j] * w[j], matrix[i][j] *= w[0];
  for (int i = 1; i < SIZE; i++)
    for (int j = 0; j < SIZE; j++)
      matrix[i][j] = (matrix[i][j] - w[i] * matrix[0][j]) / w[0];
}

/* The speeds alone would miss a wrong term below the diagonal. */
Test(pmhswme, is_the_swme_with_a_linear_profile_in_the_moments_rows) {
  swme_solver *ours = one_element(load_kernel("pmhswme", SIZE - 2, 1));
  swme_solver *full = one_element(load_kernel("swme", SIZE - 2, 3));
  const double w[SIZE] = {1.7, 0.6, -0.9, 0.4, 0.25}, linear[SIZE] = {1.7, 0.6, -0.9};
  double found[SIZE][SIZE], whole[SIZE][SIZE], cut[SIZE][SIZE];
  primitive_matrix(ours, w, found);
  primitive_matrix(full, w, whole);
  primitive_matrix(full, linear, cut);
  for (int i = 0; i < SIZE; i++)
    for (int j = 0; j < SIZE; j++)
      cr_expect_float_eq(found[i][j], (i < 2 ? whole : cut)[i][j], 1e-12, "at %d, %d", i, j);
  swme_destroy(ours), swme_destroy(full);
}
