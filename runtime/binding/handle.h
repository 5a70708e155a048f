/* A solver as Lua holds it. */
#ifndef SWME_BINDING_HANDLE_H
#define SWME_BINDING_HANDLE_H

#include "host/host.h"
#include "swme.h"

#define SOLVER "swme.solver" /* the class */

enum {
  MAX_NODES = SWME_MAX_DEGREE + 1,
  MAX_WATER = SWME_MAX_MOMENTS + 2, /* a node's values before its tracers */
  MAX_VARIABLES = MAX_WATER + SWME_MAX_TRACERS * (SWME_MAX_MOMENTS + 1),
  ENVELOPE_VALUES = 3,
};

/* The user values of a solver: what it calls, and what such a call has raised. */
enum { CONTEXTS = 1, INPUTS, TRACER_NAMES, TAPE, RAISED };

typedef struct {
  swme_solver *solver;
  const swme_kernel_info *info;
  size_t elements, nodes, variables; /* nodes of an element, variables of a node */
  size_t water;                      /* how many of those variables come before the tracers */
  lua_State *L; /* of the method that is running, which has the solver at index 1 */
} bound_solver;

typedef swme_status node_getter(const swme_solver *, size_t, size_t, double *, swme_error *);

bound_solver *solver_at(lua_State *L, int index);

int solver_raise(lua_State *L, swme_status status, const swme_error *error);
/* For methods. Raises unless the status is SWME_OK. */
void solver_check(lua_State *L, swme_status status, const swme_error *error);
/* Calls as lua_call does, but keeps what is raised for solver_check and returns false. */
bool solver_call(const bound_solver *self, int arguments, int results);

/* Turns a node's conserved values into depth, velocity, moments and concentrations. */
static inline void to_primitive(double *values, size_t variables) {
  for (size_t v = 1; v < variables; v++)
    values[v] = values[0] > 0 ? values[v] / values[0] : 0;
}

#endif
