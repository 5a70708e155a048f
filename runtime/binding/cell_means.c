/* swme.solver: a cell's bed, width, friction and first state, which are means over it. */
#include "binding/quadrature.h"
#include "binding/sampler.h"

#include <math.h>
#include <string.h>

typedef struct {
  const sampler *asking;
  double bottom; /* the cell's own, so that a surface stays level */
} state_question;

static bool ask_bottom(void *context, const double *at, double *values) {
  return sampler_ask_bottom(context, at, values);
}

static bool ask_state(void *context, const double *at, double *values) {
  const state_question *question = context;
  return sampler_ask_state(question->asking, at, question->bottom, values);
}

/* Of one of this rank's cells. */
static cell_outline outline_of(bound_solver *self, size_t cell) {
  cell_outline outline = {.dimensions = self->dimensions};
  double corners[8];
  self->keeps_to_itself = true;
  swme_get_corners(self->solver, cell, 1, corners, NULL);
  self->keeps_to_itself = false;
  for (size_t k = 0; k < (self->dimensions == 2 ? 8 : 2); k++)
    outline.corners[k / self->dimensions][k % self->dimensions] = corners[k];
  return outline;
}

static integrand integrand_in_place_of_bed(sampler *asking) {
  const bound_solver *self = asking->solver;
  return (integrand){
      ask_bottom, asking, 1, {self->parts[0], self->parts[1]}, self->dimensions == 2};
}

/* A raster takes its own means, far sooner. */
static double ask_raster(const sampler *asking, const cell_outline *cell) {
  lua_State *L = asking->solver->L;
  lua_settop(L, SAMPLER_TOP);
  lua_pushvalue(L, BOTTOM_MEAN);
  for (int k = 0; k < 2; k++) {
    lua_pushnumber(L, cell->corners[0][k]);
    lua_pushnumber(L, cell->corners[3][k]);
  }
  lua_call(L, 4, 1);
  return isnan(lua_tonumber(L, -1)) ? SWME_SOLID_BED : lua_tonumber(L, -1);
}

/* A cell is solid land if most of it is. */
static bool find_bottom(sampler *asking, const cell_outline *cell, double *bottom) {
  if (asking->bottom_type == LUA_TNUMBER)
    return sampler_ask_bottom(asking, NULL, bottom);
  if (lua_isfunction(asking->solver->L, BOTTOM_MEAN)) {
    *bottom = ask_raster(asking, cell);
    return true;
  }
  const integrand bed = integrand_in_place_of_bed(asking);
  double solid_share = 0;
  const bool answered = quadrature_mean(&bed, cell, bottom, &solid_share);
  *bottom = solid_share > 0.5 ? SWME_SOLID_BED : *bottom;
  return answered;
}

void cell_means_initialize(sampler *asking) {
  bound_solver *self = asking->solver;
  swme_error error = {""};
  state_question question = {asking, 0};
  const integrand water = {.ask = ask_state, .context = &question, .count = self->variables};
  size_t first, count;
  swme_get_share(self->solver, &first, &count);
  for (size_t cell = first; cell < first + count; cell++) {
    const cell_outline outline = outline_of(self, cell);
    if (!find_bottom(asking, &outline, &question.bottom))
      solver_check(self->L, SWME_FAILED, &error);
    solver_check(self->L, swme_set_bottom(self->solver, cell, 1, &question.bottom, &error), &error);
    if (asking->state_type == LUA_TNIL)
      continue;
    double state[MAX_VARIABLES], solid_share;
    if (self->dimensions == 2 && question.bottom == SWME_SOLID_BED)
      memset(state, 0, self->variables * sizeof *state);
    else if (!quadrature_mean(&water, &outline, state, &solid_share))
      solver_check(self->L, SWME_FAILED, &error);
    solver_check(self->L, swme_set_state(self->solver, cell, 1, state, &error), &error);
  }
}

bool cell_means_find(sampler *asking, size_t cell, double *mean) {
  const integrand values = integrand_in_place_of_bed(asking);
  const cell_outline outline = outline_of(asking->solver, cell);
  double solid_share = 0;
  const bool answered = quadrature_mean(&values, &outline, mean, &solid_share);
  *mean = solid_share == 1 ? 1 : *mean; /* any will do where no water comes */
  return answered;
}
