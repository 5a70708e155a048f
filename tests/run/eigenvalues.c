#include "run/eigenvalues.h"
#include "support/support.h"

#include <math.h>
#include <stdlib.h>

enum { MOST = SWME_MAX_MOMENTS + 2 };

/* LAPACK's; the last two are the lengths of the first two. */
void dgeev_(const char *, const char *, const int *, double *, const int *, double *, double *,
            double *, const int *, double *, const int *, double *, const int *, int *, size_t,
            size_t);

static eigenvalue_extent by_lapack(int size, const double *matrix) {
  double copy[MOST * MOST], re[MOST], im[MOST], work[4 * MOST];
  memcpy(copy, matrix, (size_t)(size * size) * sizeof *copy);
  int status, one = 1, room = 4 * MOST;
  dgeev_("N", "N", &size, copy, &size, re, im, NULL, &one, NULL, &one, work, &room, &status, 1, 1);
  cr_assert_eq(status, 0);
  eigenvalue_extent extent = {0, 0};
  for (int i = 0; i < size; i++)
    extent = (eigenvalue_extent){fmax(extent.real, fabs(re[i])), fmax(extent.imaginary, im[i])};
  return extent;
}

static void compare_with_lapack(int size, double *matrix, double tolerance) {
  const eigenvalue_extent theirs = by_lapack(size, matrix);
  eigenvalue_extent ours;
  const bool converged = eigenvalues_measure(size, matrix, &ours);
  const double miss = fabs(ours.real - theirs.real) + fabs(ours.imaginary - theirs.imaginary);
  if (!converged || !(miss <= tolerance * (theirs.real + theirs.imaginary)))
    cr_assert_fail("at size %d: %.15g and %.15g, not %.15g and %.15g", size, ours.real,
                   ours.imaginary, theirs.real, theirs.imaginary);
}

Test(eigenvalues, agree_with_lapack_in_any_units) {
  unsigned short seed[3] = {1, 2, 3};
  for (int trial = 0; trial < 1000; trial++) {
    const int size = 1 + trial % MOST;
    double matrix[MOST * MOST], units[MOST];
    for (int i = 0; i < size; i++)
      units[i] = pow(10, 8 * erand48(seed));
    for (int i = 0; i < size * size; i++)
      matrix[i] = (erand48(seed) - 0.5) * units[i / size] / units[i % size];
    compare_with_lapack(size, matrix, 1e-11);
  }
}

/* Small moments give clusters of speeds, which must stay below the report's threshold. */
Test(eigenvalues, of_wave_matrices_agree_with_lapack_however_small_the_moments) {
  unsigned short seed[3] = {4, 5, 6};
  swme_config config = swme_default_config();
  config.domain[0] = 0, config.domain[1] = 1, config.elements = 1;
  for (int moments = 2; moments <= 8; moments *= 2) {
    swme_solver *solver;
    swme_error error;
    cr_assert_eq(swme_create(load_kernel("swme", moments, 3), &config, &solver, &error), SWME_OK,
                 "%s", error.message);
    for (int trial = 0; trial < 20000; trial++) {
      const double depth = pow(10, 7 * erand48(seed) - 4), size = pow(10, 1 - trial % 20);
      double state[MOST] = {depth, trial % 3 * depth * erand48(seed)}, matrix[MOST * MOST];
      for (int i = 0; i < moments; i++)
        state[i + 2] = erand48(seed) < 0.3 ? 0 : depth * size * (erand48(seed) - 0.5);
      swme_wave_matrices(solver, 1, state, matrix);
      compare_with_lapack(moments + 2, matrix, 1e-7);
    }
    swme_destroy(solver);
  }
}

Test(eigenvalues, a_cycle_converges_and_what_is_not_finite_is_refused) {
  compare_with_lapack(3, (double[]){0, 0, 1, 1, 0, 0, 0, 1, 0}, 1e-14);
  cr_assert_not(eigenvalues_measure(2, (double[]){1, NAN, 0, 1}, &(eigenvalue_extent){0, 0}));
}
