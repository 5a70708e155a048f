/* Legendre polynomials, the Lobatto rule, and the moment tensors by Gauss quadrature. */
#include "reference.h"

#include <math.h>
#include <string.h>

enum { NEWTON_STEPS = 12, GAUSS_POINTS = 3 * REF_MOMENTS / 2 + 2 };

real ref_legendre(int n, real x, real *slope) {
  real before = 0, value = 1, derivative = 0;
  for (int k = 0; k < n; k++) {
    const real next = ((2 * k + 1) * x * value - k * before) / (k + 1);
    derivative = (k + 1) * value + x * derivative;
    before = value;
    value = next;
  }
  if (slope)
    *slope = derivative;
  return value;
}

ref_rule ref_lobatto(int degree) {
  ref_rule rule = {0};
  for (int i = 0; i <= degree; i++) {
    /* The nodes are the roots of (1 - x^2) L', whose derivative is -P (P + 1) L. */
    real x = -cosl(acosl(-1) * i / degree), value = 1, slope;
    for (int step = 0; step < NEWTON_STEPS; step++) {
      value = ref_legendre(degree, x, &slope);
      x += (1 - x * x) * slope / (degree * (degree + 1) * value);
    }
    rule.node[i] = x;
    rule.weight[i] = 2 / (degree * (degree + 1) * value * value);
  }
  /* The derivative of the jth Lagrange polynomial at node i, by the product rule. */
  for (int i = 0; i <= degree; i++) {
    for (int j = 0; j <= degree; j++) {
      for (int dropped = 0; dropped <= degree; dropped++) {
        if (dropped == j)
          continue;
        real term = 1 / (rule.node[j] - rule.node[dropped]);
        for (int m = 0; m <= degree; m++)
          if (m != j && m != dropped)
            term *= (rule.node[i] - rule.node[m]) / (rule.node[j] - rule.node[m]);
        rule.D[i][j] += term;
      }
    }
  }
  return rule;
}

/* Adds the Gauss point x of [-1, 1], which is zeta = (1 - x) / 2, so that phi_i(zeta) = L_i(x). */
static void add_point(ref_tensors *t, int moments, real x, real weight) {
  real phi[REF_MOMENTS + 1], slope[REF_MOMENTS + 1], integral[REF_MOMENTS + 1];
  for (int i = 1; i <= moments; i++) {
    phi[i] = ref_legendre(i, x, &slope[i]);
    integral[i] = (1 - x * x) * slope[i] / (2 * i * (i + 1)); /* by Legendre's equation */
    slope[i] *= -2;
  }
  for (int i = 1; i <= moments; i++) {
    for (int j = 1; j <= moments; j++) {
      t->C[i][j] += (2 * i + 1) * weight * slope[i] * slope[j];
      for (int k = 1; k <= moments; k++) {
        t->A[i][j][k] += (2 * i + 1) * weight * phi[i] * phi[j] * phi[k];
        t->B[i][j][k] += (2 * i + 1) * weight * slope[i] * integral[j] * phi[k];
      }
    }
  }
}

const ref_tensors *ref_tensors_for(int moments) {
  static ref_tensors tensors;
  static int filled;
  if (moments <= filled)
    return &tensors;
  memset(&tensors, 0, sizeof tensors);
  for (int point = 0; point < GAUSS_POINTS; point++) {
    real x = cosl(acosl(-1) * (point + 0.75L) / (GAUSS_POINTS + 0.5L)), slope = 1;
    for (int step = 0; step < NEWTON_STEPS; step++) {
      const real value = ref_legendre(GAUSS_POINTS, x, &slope);
      x -= value / slope;
    }
    add_point(&tensors, moments, x, 1 / ((1 - x * x) * slope * slope));
  }
  filled = moments;
  return &tensors;
}
