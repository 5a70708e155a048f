/* Asking a case for its bed and its state at points. */
#ifndef SWME_BINDING_SAMPLER_H
#define SWME_BINDING_SAMPLER_H

#include "binding/handle.h"

/* The stack: the two arguments, the table that `state` fills, and the parts of those that are a
 * Direct. */
enum {
  BOTTOM = 2,
  STATE,
  OUT,
  BOTTOM_CALL,
  BOTTOM_TIME,
  STATE_CALL,
  STATE_TIME,
  BOTTOM_MEAN,
  SAMPLER_TOP = BOTTOM_MEAN
};

typedef struct {
  bound_solver *solver;
  int bottom_type, state_type;
  bool state_has_time;
} sampler;

sampler sampler_begin(lua_State *L);
/* These return false if the case's function failed; solver_check then raises what it did. */
bool sampler_ask_bottom(const sampler *self, const double *at, double *bottom);
bool sampler_ask_state(const sampler *self, const double *at, double bottom, double *values);

/* cell_means.c; the second is of what stands in the bed's place */
void cell_means_initialize(sampler *asking);
bool cell_means_find(sampler *asking, size_t cell, double *mean);

#endif
