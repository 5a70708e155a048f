/* The scheme of Careaga, Ersing, Koellermeier and Winters (arXiv:2602.06513) as it is printed:
 * loops over pairs of nodes, dense tensors from quadrature, long double, N and P at run time.
 *
 * It is the yardstick for the generated kernels, so it includes and shares nothing of theirs. A
 * node is the paper's augmented vector: h, h u_m, h alpha_1 ... h alpha_N, b. */
#ifndef REFERENCE_H
#define REFERENCE_H

#include <stdbool.h>
#include <stddef.h>

typedef long double real;

enum { REF_MOMENTS = 32, REF_VALUES = REF_MOMENTS + 3, REF_NODES = 25 };

typedef struct {
  real u[REF_VALUES];
} ref_node;

/* ---- basis.c ---- */

/* Indexed from 1, as in the paper. */
typedef struct {
  real A[REF_MOMENTS + 1][REF_MOMENTS + 1][REF_MOMENTS + 1];
  real B[REF_MOMENTS + 1][REF_MOMENTS + 1][REF_MOMENTS + 1];
  real C[REF_MOMENTS + 1][REF_MOMENTS + 1];
} ref_tensors;

typedef struct {
  real node[REF_NODES], weight[REF_NODES], D[REF_NODES][REF_NODES];
} ref_rule;

/* The Legendre polynomial on [-1, 1]; `slope` may be NULL. */
real ref_legendre(int n, real x, real *slope);
/* Filled at least up to `moments`. */
const ref_tensors *ref_tensors_for(int moments);
ref_rule ref_lobatto(int degree);

/* ---- The set-up ---- */

typedef enum { REF_STABLE, REF_CONSERVATIVE, REF_RUSANOV } ref_flux;
typedef enum { REF_UNBLENDED, REF_VELOCITY, REF_DISCHARGE, REF_DEPTH } ref_indicator;
typedef enum { REF_FRICTIONLESS, REF_SLIP, REF_MANNING, REF_CHEZY } ref_law;

typedef struct {
  ref_law law;
  bool turbulent;
  real viscosity, slip_length, roughness, density, chezy;
} ref_drag;

typedef struct {
  int moments, degree;
  bool linearized; /* the SWLME: A = B = 0 */
  size_t elements;
  real width, gravity;
  bool walls; /* or periodic */
  ref_flux flux;
  ref_indicator indicator;
  real max_blend;
  ref_drag drag;
} ref_setup;

/* ---- equations.c: one node or one pair ---- */

ref_node ref_entropy_variables(const ref_setup *s, const ref_node *at);
real ref_energy(const ref_setup *s, const ref_node *at);
real ref_speed(const ref_setup *s, const ref_node *at); /* the SWLME's largest |eigenvalue| */
ref_node ref_friction(const ref_setup *s, const ref_node *at);
/* D^- for sign = -1, D^+ for sign = +1. */
ref_node ref_fluctuation(const ref_setup *s, ref_flux flux, int sign, const ref_node *left,
                         const ref_node *right);
/* The row-major (N + 2)^2 matrix df/du + B(u), good to about 1e-11. */
void ref_wave_matrix(const ref_setup *s, const ref_node *at, double *matrix);

/* ---- blending.c and scheme.c: elements * (P + 1) nodes ---- */

void ref_blending(const ref_setup *s, const ref_node *state, real *blend);
void ref_rates(const ref_setup *s, const ref_node *state, ref_node *rates);
real ref_time_step(const ref_setup *s, const ref_node *state, real cfl);
void ref_step(const ref_setup *s, ref_node *state, real step);

typedef struct {
  real mass, momentum, energy, friction_dissipation;
} ref_totals;

ref_totals ref_integrate(const ref_setup *s, const ref_node *state);

#endif
