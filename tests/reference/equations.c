/* Fluxes, fluctuations, entropy and friction. Moment i is at index i + 1, and the bed at N + 2. */
#include "box.h"

#include <math.h>

/* The paper's y = (1, u_m, alpha_1 ... alpha_N). */
static ref_node primitive(const ref_setup *s, const ref_node *at) {
  ref_node y = {0};
  for (int v = 0; v < s->moments + 2; v++)
    y.u[v] = at->u[v] / at->u[0];
  return y;
}

static ref_node combine(real a, const ref_node *x, real b, const ref_node *y) {
  ref_node sum;
  for (int v = 0; v < REF_VALUES; v++)
    sum.u[v] = a * x->u[v] + b * y->u[v];
  return sum;
}

static real psi(const ref_setup *s, const ref_node *at) {
  real sum = 0;
  for (int i = 1; i <= s->moments; i++)
    sum += at->u[i + 1] * at->u[i + 1] / (at->u[0] * (2 * i + 1));
  return sum;
}

real ref_energy(const ref_setup *s, const ref_node *at) {
  const real h = at->u[0], b = at->u[s->moments + 2];
  return at->u[1] * at->u[1] / (2 * h) + psi(s, at) / 2 + s->gravity * h * (h / 2 + b);
}

ref_node ref_entropy_variables(const ref_setup *s, const ref_node *at) {
  const real h = at->u[0], b = at->u[s->moments + 2];
  ref_node w = primitive(s, at);
  w.u[0] = -w.u[1] * w.u[1] / 2 - psi(s, at) / (2 * h) + s->gravity * (h + b);
  for (int i = 1; i <= s->moments; i++)
    w.u[i + 1] /= 2 * i + 1;
  return w;
}

real ref_speed(const ref_setup *s, const ref_node *at) {
  const real h = at->u[0];
  return fabsl(at->u[1] / h) + sqrtl(s->gravity * h + 3 * psi(s, at) / h);
}

static ref_node physical_flux(const ref_setup *s, const ref_node *at) {
  const ref_tensors *t = ref_tensors_for(s->moments);
  const ref_node y = primitive(s, at);
  const real h = at->u[0], velocity = y.u[1];
  ref_node f = {{h * velocity, h * velocity * velocity + psi(s, at)}};
  for (int i = 1; i <= s->moments; i++) {
    f.u[i + 1] = 2 * h * velocity * y.u[i + 1];
    for (int j = 1; j <= s->moments && !s->linearized; j++)
      for (int k = 1; k <= s->moments; k++)
        f.u[i + 1] += h * t->A[i][j][k] * y.u[j + 1] * y.u[k + 1];
  }
  return f;
}

/* B(u) times a vector. */
static ref_node nonconservative(const ref_setup *s, const ref_node *at, const ref_node *jump) {
  const ref_tensors *t = ref_tensors_for(s->moments);
  const ref_node y = primitive(s, at);
  ref_node product = {{0, s->gravity * at->u[0] * (jump->u[0] + jump->u[s->moments + 2])}};
  for (int i = 1; i <= s->moments; i++) {
    product.u[i + 1] = -y.u[1] * jump->u[i + 1];
    for (int j = 1; j <= s->moments && !s->linearized; j++)
      for (int k = 1; k <= s->moments; k++)
        product.u[i + 1] += t->B[i][j][k] * y.u[k + 1] * jump->u[j + 1];
  }
  return product;
}

static ref_node mean_primitive(const ref_setup *s, const ref_node *left, const ref_node *right) {
  const ref_node a = primitive(s, left), b = primitive(s, right);
  return combine(0.5L, &a, 0.5L, &b);
}

static ref_node conservative_flux(const ref_setup *s, const ref_node *left, const ref_node *right) {
  const ref_tensors *t = ref_tensors_for(s->moments);
  const ref_node q = combine(0.5L, left, 0.5L, right), y = mean_primitive(s, left, right);
  ref_node f = {{q.u[1], q.u[1] * y.u[1]}};
  for (int i = 1; i <= s->moments; i++) {
    f.u[1] += q.u[i + 1] * y.u[i + 1] / (2 * i + 1);
    f.u[i + 1] = q.u[1] * y.u[i + 1] + q.u[i + 1] * y.u[1];
    for (int j = 1; j <= s->moments && !s->linearized; j++)
      for (int k = 1; k <= s->moments; k++)
        f.u[i + 1] += t->A[i][j][k] * q.u[j + 1] * y.u[k + 1];
  }
  return f;
}

/* H-bar [[w]], with H-bar = ({{y}} {{y}}^T + diag {{z}}) / g. */
static ref_node entropy_jump(const ref_setup *s, const ref_node *left, const ref_node *right) {
  const ref_node a = ref_entropy_variables(s, left), b = ref_entropy_variables(s, right);
  const ref_node y = mean_primitive(s, left, right);
  const real gh = s->gravity * (left->u[0] + right->u[0]) / 2;
  ref_node product = {0};
  for (int row = 0; row < s->moments + 2; row++) {
    for (int column = 0; column < s->moments + 2; column++) {
      const real z = row == column && row > 0 ? (2 * row - 1) * gh : 0;
      product.u[row] += (y.u[row] * y.u[column] + z) / s->gravity * (b.u[column] - a.u[column]);
    }
  }
  return product;
}

ref_node ref_fluctuation(const ref_setup *s, ref_flux flux, int sign, const ref_node *left,
                         const ref_node *right) {
  const ref_node *own = sign < 0 ? left : right, jump = combine(-1, left, 1, right);
  const ref_node product = nonconservative(s, own, &jump), f = physical_flux(s, own);
  const ref_node star = conservative_flux(s, left, right);
  const ref_node damped = flux == REF_STABLE ? entropy_jump(s, left, right) : jump;
  const real speed = flux == REF_CONSERVATIVE ? 0 : fmaxl(ref_speed(s, left), ref_speed(s, right));
  ref_node fluctuation = {0};
  for (int v = 0; v < s->moments + 2; v++)
    fluctuation.u[v] = product.u[v] / 2 + sign * (f.u[v] - star.u[v] + speed / 2 * damped.u[v]);
  return fluctuation;
}

ref_node ref_friction(const ref_setup *s, const ref_node *at) {
  const ref_box box = {.directions = 1, .moments = s->moments, .gravity = s->gravity};
  ref_column water = {.h = at->u[0]};
  for (int i = 0; i <= s->moments; i++)
    water.held[0][i] = at->u[i + 1];
  const ref_column found = ref_box_friction(&box, &(ref_site){.drag = s->drag}, &water);
  ref_node source = {0};
  for (int i = 0; i <= s->moments; i++)
    source.u[i + 1] = found.held[0][i];
  return source;
}

void ref_wave_matrix(const ref_setup *s, const ref_node *at, double *matrix) {
  const int size = s->moments + 2;
  const real step = 1e-6L * at->u[0];
  for (int column = 0; column < size; column++) {
    ref_node unit = {0};
    unit.u[column] = 1;
    const ref_node below = combine(1, at, -step, &unit), above = combine(1, at, step, &unit);
    const ref_node low = physical_flux(s, &below), high = physical_flux(s, &above);
    const ref_node product = nonconservative(s, at, &unit);
    for (int row = 0; row < size; row++)
      matrix[row * size + column] =
          (double)((high.u[row] - low.u[row]) / (2 * step) + product.u[row]);
  }
}
