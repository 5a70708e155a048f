/* What the shear carries, and what crosses a face. */
#include "cell.h"

#include <math.h>

enum { LEFT, RIGHT };

static real product_jump(const ref_span *s, int j, int k) {
  return s->q[j] * s->c_jump[k] + s->c[k] * s->q_jump[j];
}

real ref_shear_term(const ref_cells *mesh, const ref_span *s, int i) {
  const int moments = mesh->box.moments;
  real sum = 0;
  if (i == 0) {
    for (int j = 1; j <= moments; j++)
      sum += product_jump(s, j, j) / (2 * j + 1);
    return sum;
  }
  const ref_tensors *t = ref_tensors_for(moments);
  for (int j = 1; j <= moments && !mesh->box.linearized; j++)
    for (int k = 1; k <= moments; k++)
      sum += t->A[i][j][k] * product_jump(s, j, k) + t->B[i][j][k] * s->c[k] * s->q_jump[j];
  return s->q[i] * s->c_jump[0] + sum;
}

typedef struct {
  real depth[2];         /* h* */
  real share[2];         /* w- and w+ */
  real speeds[2];        /* s- and s+ */
  real forth, back;      /* for each metre of the face */
  real exchange_of_rest; /* what damps all that makes no waves */
} fan;

static fan fan_between(const ref_cells *mesh, const ref_water sides[2], ref_vector unit) {
  const real beds[2] = {sides[LEFT].surface - sides[LEFT].h, sides[RIGHT].surface - sides[RIGHT].h};
  real above[2], u[2];
  for (int s = LEFT; s <= RIGHT; s++) {
    above[s] = fmaxl(0, sides[s].surface - fmaxl(beds[LEFT], beds[RIGHT]));
    u[s] = ref_along(mesh, &sides[s], unit, 0);
  }
  const real drowned = fminl(fabsl(beds[RIGHT] - beds[LEFT]) / 2, fminl(above[LEFT], above[RIGHT]));
  fan f = {.depth = {above[LEFT] + drowned, above[RIGHT] + drowned}};

  real layers = 0, squares = 0;
  for (int i = 1; i <= mesh->box.moments; i++) {
    const real greater = fmaxl(fabsl(ref_along(mesh, &sides[LEFT], unit, i)),
                               fabsl(ref_along(mesh, &sides[RIGHT], unit, i)));
    layers += greater;
    squares += 3 * greater * greater / (2 * i + 1);
  }
  const real celerity = sqrtl(mesh->box.gravity * fmaxl(f.depth[LEFT], f.depth[RIGHT]) +
                              (mesh->box.linearized ? squares : layers * layers));
  const real slowest = fminl(0, fminl(u[LEFT], u[RIGHT]) - celerity);
  const real fastest = fmaxl(0, fmaxl(u[LEFT], u[RIGHT]) + celerity);
  if (fastest == slowest)
    return f;
  f.speeds[LEFT] = slowest;
  f.speeds[RIGHT] = fastest;
  f.share[LEFT] = -slowest / (fastest - slowest);
  f.share[RIGHT] = fastest / (fastest - slowest);
  f.forth = f.share[RIGHT] * f.depth[LEFT] * (u[LEFT] - slowest);
  f.back = f.share[LEFT] * f.depth[RIGHT] * (fastest - u[RIGHT]);
  f.exchange_of_rest = fminl(f.forth, f.back) * fminl(1, 2 * layers / (fastest - slowest));
  return f;
}

static real upwinded(const fan *f, real left, real right) {
  const real mass = f->forth - f->back;
  return mass * (mass > 0 ? left : right) - f->exchange_of_rest * (right - left);
}

static void add_shear(const ref_cells *mesh, const ref_water sides[2], const fan *f, int p,
                      ref_crossing *x) {
  ref_span span;
  for (int j = 0; j <= mesh->box.moments; j++) {
    span.q[j] = (x->q[LEFT][j] + x->q[RIGHT][j]) / 2;
    span.q_jump[j] = x->q[RIGHT][j] - x->q[LEFT][j];
    span.c[j] = (sides[LEFT].c[p][j] + sides[RIGHT].c[p][j]) / 2;
    span.c_jump[j] = sides[RIGHT].c[p][j] - sides[LEFT].c[p][j];
  }
  for (int i = 1; i <= mesh->box.moments; i++) {
    const real term = ref_shear_term(mesh, &span, i);
    for (int s = LEFT; s <= RIGHT; s++) {
      x->flux[p][0] += f->share[!s] * x->q[s][i] * sides[s].c[p][i] / (2 * i + 1);
      x->lost[s][p][i] = f->share[s] * term;
    }
  }
}

ref_crossing ref_cross(const ref_cells *mesh, const ref_water sides[2], ref_vector normal) {
  const real length = hypotl(normal.x[0], normal.x[1]);
  const ref_vector unit = {{normal.x[0] / length, normal.x[1] / length}};
  const fan f = fan_between(mesh, sides, unit);
  ref_crossing x = {.mass = length * (f.forth - f.back), .speeds = {f.speeds[0], f.speeds[1]}};
  for (int i = 0; i <= mesh->box.moments; i++) {
    for (int p = 0; p < ref_cell_profiles(mesh); p++)
      x.flux[p][i] = length * upwinded(&f, sides[LEFT].c[p][i], sides[RIGHT].c[p][i]);
    /* Along the normal, HLL's flux takes the place of that one. */
    const real left = ref_along(mesh, &sides[LEFT], unit, i);
    const real right = ref_along(mesh, &sides[RIGHT], unit, i);
    for (int d = 0; d < mesh->box.directions; d++)
      x.flux[d][i] += normal.x[d] * (f.forth * left - f.back * right - upwinded(&f, left, right));
    x.q[LEFT][i] = length * f.depth[LEFT] * left;
    x.q[RIGHT][i] = length * f.depth[RIGHT] * right;
  }
  for (int p = 0; p < ref_cell_profiles(mesh); p++)
    add_shear(mesh, sides, &f, p, &x);
  const real pressure =
      mesh->box.gravity * (f.depth[LEFT] + f.depth[RIGHT]) / 2 * (f.depth[RIGHT] - f.depth[LEFT]);
  for (int s = LEFT; s <= RIGHT; s++)
    for (int d = 0; d < mesh->box.directions; d++)
      x.lost[s][d][0] = f.share[s] * normal.x[d] * pressure;
  return x;
}
