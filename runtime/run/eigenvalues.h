/* The eigenvalues of a small real matrix, by Francis's QR steps (Golub and Van Loan, Matrix
 * Computations, 7.5). LAPACK takes longer to load than a short run, and several times as long for
 * each matrix of this size. */
#ifndef SWME_RUN_EIGENVALUES_H
#define SWME_RUN_EIGENVALUES_H

#include <stdbool.h>

typedef struct {
  double real, imaginary; /* the largest sizes of these parts, among all eigenvalues */
} eigenvalue_extent;

/* Spoils the matrix. False if it is not finite, or the steps do not converge. */
bool eigenvalues_measure(int size, double *matrix, eigenvalue_extent *extent);

#endif
