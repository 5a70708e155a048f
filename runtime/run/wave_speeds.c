/* swme.wave_speeds: where the wave speeds are complex. */
#include "binding/handle.h"
#include "run/eigenvalues.h"

#include <math.h>
#include <string.h>

/* Of the fastest speed. Round-off splits a double eigenvalue by about 1e-8 of it. */
static const double TOLERANCE = 1e-6;
static const double DRY = 1e-5; /* of the largest depth */

enum { BATCH = 8 }; /* nodes whose matrices the kernel makes at once */

typedef struct {
  lua_Integer wet, found;
  double largest, where[2];
} findings;

/* The largest imaginary part of an eigenvalue, or 0 if it may be round-off. */
static double imaginary_speed(size_t size, double *matrix) {
  eigenvalue_extent speeds;
  if (!eigenvalues_measure((int)size, matrix, &speeds))
    return NAN;
  return speeds.imaginary > TOLERANCE * speeds.real ? speeds.imaginary : 0;
}

static void examine(const bound_solver *self, size_t count, const size_t *indices,
                    const double *states, findings *so_far) {
  double matrices[BATCH * MAX_WATER * MAX_WATER], x[2 * MAX_NODES];
  const size_t size = (size_t)self->info->moments + 2;
  swme_wave_matrices(self->solver, count, states, matrices);
  for (size_t i = 0; i < count; i++) {
    const double speed = imaginary_speed(size, matrices + i * size * size);
    so_far->wet += !isnan(speed);
    so_far->found += speed > 0;
    if (speed > so_far->largest) {
      swme_get_positions(self->solver, indices[i] / self->nodes, 1, x, NULL);
      so_far->largest = speed;
      memcpy(so_far->where, x + indices[i] % self->nodes * self->dimensions,
             self->dimensions * sizeof *x);
    }
  }
}

/* survey(solver, count): looks at `count` evenly spread nodes. Returns how many of them were wet,
 * how many of those have complex speeds, the largest imaginary part, and its place. */
static int survey(lua_State *L) {
  const bound_solver *self = solver_at(L, 1);
  const size_t count = (size_t)luaL_checkinteger(L, 2), nodes = self->elements * self->nodes;
  luaL_argcheck(L, count <= nodes, 2, "more nodes than there are");
  const double dry = DRY * swme_get_totals(self->solver).max_depth;
  findings all = {.where = {NAN, NAN}};
  size_t indices[BATCH], batched = 0;
  double element[MAX_ELEMENT_VALUES], states[BATCH * MAX_VARIABLES];
  for (size_t i = 0; i < count; i++) {
    const size_t index = (2 * i + 1) * nodes / (2 * count);
    swme_get_state(self->solver, index / self->nodes, 1, element, NULL);
    const double *values = element + index % self->nodes * self->variables;
    if (values[0] > dry) {
      memcpy(states + batched * self->variables, values, self->variables * sizeof *values);
      indices[batched++] = index;
    }
    if (batched == BATCH || i + 1 == count) {
      examine(self, batched, indices, states, &all);
      batched = 0;
    }
  }
  lua_pushinteger(L, all.wet);
  lua_pushinteger(L, all.found);
  lua_pushnumber(L, all.largest);
  lua_pushnumber(L, all.where[0]);
  if (self->dimensions == 2)
    lua_pushnumber(L, all.where[1]);
  return 3 + (int)self->dimensions;
}

int luaopen_swme_wave_speeds(lua_State *L) {
  static const luaL_Reg FUNCTIONS[] = {{"survey", survey}, {NULL, NULL}};
  luaL_newlib(L, FUNCTIONS);
  return 1;
}
