/* swme.wave_speeds: where the wave speeds are complex. */
#include "host/solver.h"

#include <lapacke.h>
#include <math.h>

/* Of the fastest speed. Round-off splits a double eigenvalue by about 1e-8 of it. */
static const double TOLERANCE = 1e-6;
static const double DRY = 1e-5; /* of the largest depth */

/* The largest imaginary part of an eigenvalue, or 0 if it may be round-off. */
static double imaginary_speed(const bound_solver *self, const double *state) {
  enum { WORK = 4 * MAX_VARIABLES };
  double matrix[MAX_VARIABLES * MAX_VARIABLES], re[MAX_VARIABLES], im[MAX_VARIABLES], work[WORK];
  swme_wave_matrices(self->solver, 1, state, matrix);
  const lapack_int size = (lapack_int)self->variables;
  /* Read by columns it is the transpose, which has the same eigenvalues. */
  if (LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', size, matrix, size, re, im, NULL, 1, NULL, 1,
                         work, WORK) != 0)
    return NAN;
  double fastest = 0, largest = 0;
  for (lapack_int i = 0; i < size; i++) {
    fastest = fmax(fastest, fabs(re[i]));
    largest = fmax(largest, fabs(im[i]));
  }
  return largest > TOLERANCE * fastest ? largest : 0;
}

/* survey(solver, count): looks at `count` evenly spread nodes. Returns how many of them were wet,
 * how many of those have complex speeds, the largest imaginary part, and its x. */
static int survey(lua_State *L) {
  const bound_solver *self = solver_at(L, 1);
  const size_t count = (size_t)luaL_checkinteger(L, 2), nodes = self->elements * self->nodes;
  luaL_argcheck(L, count <= nodes, 2, "more nodes than there are");
  const double dry = DRY * swme_get_totals(self->solver).max_depth;
  lua_Integer wet = 0, found = 0;
  double largest = 0, where = NAN;
  for (size_t i = 0; i < count; i++) {
    const size_t index = (2 * i + 1) * nodes / (2 * count), node = index % self->nodes;
    double x[MAX_NODES], state[MAX_NODES * MAX_VARIABLES];
    swme_get_positions(self->solver, index / self->nodes, 1, x, NULL);
    swme_get_state(self->solver, index / self->nodes, 1, state, NULL);
    const double *values = state + node * self->variables;
    const double speed = values[0] > dry ? imaginary_speed(self, values) : NAN;
    wet += !isnan(speed);
    found += speed > 0;
    if (speed > largest)
      largest = speed, where = x[node];
  }
  lua_pushinteger(L, wet);
  lua_pushinteger(L, found);
  lua_pushnumber(L, largest);
  lua_pushnumber(L, where);
  return 4;
}

int luaopen_swme_wave_speeds(lua_State *L) {
  static const luaL_Reg FUNCTIONS[] = {{"survey", survey}, {NULL, NULL}};
  luaL_newlib(L, FUNCTIONS);
  return 1;
}
