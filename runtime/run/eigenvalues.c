#include "run/eigenvalues.h"

#include <float.h>
#include <math.h>

enum { MOST_STEPS = 300, STEPS_TO_A_JOLT = 10 }; /* for one eigenvalue or pair */

static double larger(double a, double b) {
  return a > b ? a : b;
}

/* Scales rows against their columns by powers of two. The entries of a wave matrix have different
 * units, and round-off goes by the largest. */
static void balance(int n, double a[n][n]) {
  for (bool changed = true; changed;) {
    changed = false;
    for (int i = 0; i < n; i++) {
      double row = 0, column = 0, factor = 1;
      for (int j = 0; j < n; j++)
        row += fabs(a[i][j]), column += fabs(a[j][i]);
      if (row == 0 || column == 0)
        continue;
      while (16 * column * factor * factor < row)
        factor *= 2;
      while (column * factor * factor > 16 * row)
        factor /= 2;
      for (int j = 0; factor != 1 && j < n; j++)
        a[i][j] /= factor, a[j][i] *= factor;
      changed |= factor != 1;
    }
  }
}

static void swap(double *a, double *b) {
  const double first = *a;
  *a = *b, *b = first;
}

/* Clears all below the subdiagonal, by elimination with pivots. */
static void to_hessenberg(int n, double a[n][n]) {
  for (int k = 1; k < n - 1; k++) {
    int pivot = k;
    for (int i = k + 1; i < n; i++)
      pivot = fabs(a[i][k - 1]) > fabs(a[pivot][k - 1]) ? i : pivot;
    for (int j = 0; pivot != k && j < n; j++)
      swap(&a[k][j], &a[pivot][j]);
    for (int i = 0; pivot != k && i < n; i++)
      swap(&a[i][k], &a[i][pivot]);
    for (int i = k + 1; i < n; i++) {
      if (a[i][k - 1] == 0)
        continue;
      const double factor = a[i][k - 1] / a[k][k - 1];
      a[i][k - 1] = 0;
      for (int j = k; j < n; j++)
        a[i][j] -= factor * a[k][j];
      for (int j = 0; j < n; j++)
        a[j][k] += factor * a[j][i];
    }
  }
}

/* One step on the block from `first` to `last`, with two shifts that have this sum and product
 * when measured from `origin`. */
static void francis_step(int n, double a[n][n], int first, int last, double origin, double sum,
                         double product) {
  const double corner = a[first][first] - origin, below = a[first + 1][first];
  double x = corner * (corner - sum) + product + a[first][first + 1] * below;
  double y = below * (corner + (a[first + 1][first + 1] - origin) - sum),
         z = below * a[first + 2][first + 1];
  for (int k = first; k < last; k++) {
    const int third = k + 2 <= last ? k + 2 : k + 1; /* at the end z is 0, and any row will do */
    if (k > first)
      x = a[k][k - 1], y = a[k + 1][k - 1], z = k + 2 <= last ? a[third][k - 1] : 0;
    const double length = copysign(sqrt(x * x + y * y + z * z), x);
    if (length == 0)
      continue;
    /* The reflection I - weight v v^T with v = (1, vy, vz) takes (x, y, z) to (-length, 0, 0). */
    const double weight = (x + length) / length, vy = y / (x + length), vz = z / (x + length);
    if (k > first)
      a[k][k - 1] = -length, a[k + 1][k - 1] = a[third][k - 1] = 0;
    for (int j = k; j <= last; j++) {
      const double along = weight * (a[k][j] + vy * a[k + 1][j] + vz * a[third][j]);
      a[third][j] -= along * vz, a[k + 1][j] -= along * vy, a[k][j] -= along;
    }
    for (int i = first; i <= last && i <= k + 3; i++) {
      const double along = weight * (a[i][k] + vy * a[i][k + 1] + vz * a[i][third]);
      a[i][third] -= along * vz, a[i][k + 1] -= along * vy, a[i][k] -= along;
    }
  }
}

/* Of the block of one or two rows from `first` to `last`. */
static void include_block(int n, double a[n][n], int first, int last, eigenvalue_extent *extent) {
  const double mean = (a[first][first] + a[last][last]) / 2, half_gap = a[first][first] - mean;
  const double square = first < last ? half_gap * half_gap + a[first][last] * a[last][first] : 0;
  extent->real = larger(extent->real, fabs(mean) + sqrt(larger(square, 0)));
  extent->imaginary = larger(extent->imaginary, sqrt(larger(-square, 0)));
}

static double sum_of_sizes(int count, const double *values) {
  double sum = 0;
  for (int i = 0; i < count; i++)
    sum += fabs(values[i]);
  return sum;
}

bool eigenvalues_measure(int size, double *matrix, eigenvalue_extent *extent) {
  double(*a)[size] = (double(*)[size])matrix;
  if (!isfinite(sum_of_sizes(size * size, matrix)))
    return false;
  balance(size, a);
  to_hessenberg(size, a);
  const double negligible = DBL_EPSILON * sum_of_sizes(size * size, matrix);
  *extent = (eigenvalue_extent){0, 0};
  for (int last = size - 1, steps = 0; last >= 0;) {
    int first = last;
    while (first > 0 && !(fabs(a[first][first - 1]) <= negligible))
      first--;
    if (last - first < 2) {
      include_block(size, a, first, last, extent);
      last = first - 1, steps = 0;
      continue;
    }
    if (++steps > MOST_STEPS)
      return false;
    /* Shifts are measured from the last entry, so that close eigenvalues do not cancel to nothing.
     */
    const double origin = a[last][last];
    double sum = a[last - 1][last - 1] - origin, product = -a[last][last - 1] * a[last - 1][last];
    if (steps % STEPS_TO_A_JOLT == 0) {
      const double jolt = fabs(a[last][last - 1]) + fabs(a[last - 1][last - 2]);
      sum = 1.5 * jolt, product = jolt * jolt;
    }
    francis_step(size, a, first, last, origin, sum, product);
  }
  return true;
}
