/* A solver as Lua holds it. */
#ifndef SWME_BINDING_HANDLE_H
#define SWME_BINDING_HANDLE_H

#include "host/host.h"
#include "swme.h"

#define SOLVER "swme.solver" /* the class */

enum {
  MAX_NODES = 64,                   /* of an element: in two dimensions, at P = 7 */
  MAX_WATER = SWME_MAX_MOMENTS + 2, /* a node's values before its tracers */
  MAX_VARIABLES = MAX_WATER + SWME_MAX_TRACERS * (SWME_MAX_MOMENTS + 1),
  MAX_ELEMENT_VALUES = MAX_NODES * MAX_VARIABLES,
  ENVELOPE_VALUES = 3,
};

/* The user values of a solver: what it calls, and what such a call has raised. */
enum { CONTEXTS = 1, INPUTS, TRACER_NAMES, TAPE, AXES, RAISED };

typedef struct {
  swme_solver *solver;
  const swme_kernel_info *info;
  size_t elements, nodes, variables; /* nodes of an element, variables of a node */
  size_t water;                      /* how many of those variables come before the tracers */
  size_t dimensions;
  size_t counts[2], across[2]; /* the mesh's elements, and an element's nodes, along x and y */
  double *axes[2];             /* in two dimensions, the box's x and y at the nodes along each */
  int parts[2];                /* of a cell along them, for its means; 0 for as many as it needs */
  bool keeps_to_itself;        /* the library's getters then ask no other rank */
  lua_State *L;                /* of the method that is running, which has the solver at index 1 */
} bound_solver;

typedef swme_status node_getter(const swme_solver *, size_t, size_t, double *, swme_error *);

bound_solver *solver_at(lua_State *L, int index);

int solver_raise(lua_State *L, swme_status status, const swme_error *error);
/* For methods. Raises unless the status is SWME_OK. */
void solver_check(lua_State *L, swme_status status, const swme_error *error);
/* Calls as lua_call does, but keeps what is raised for solver_check and returns false. */
bool solver_call(const bound_solver *self, int arguments, int results);

/* Results have the nodes in rows across the mesh, and the library by elements. This is where one
 * line of an element's nodes starts in such rows, among elements that are `columns` to a row. */
static inline size_t place_in_rows(const size_t across[2], size_t columns, size_t element,
                                   size_t line) {
  return ((element / columns * across[1] + line) * columns + element % columns) * across[0];
}

/* Turns a node's conserved values into the columns of results: the depth, the velocities and
 * moments with those along x and y by turns, and the concentrations. */
static inline void to_primitive(double *values, size_t variables, size_t water, size_t dimensions) {
  for (size_t v = 1; v < variables; v++)
    values[v] = values[0] > 0 ? values[v] / values[0] : 0;
  double both[MAX_WATER];
  const size_t profile = dimensions == 2 ? water / 2 : 0;
  for (size_t i = 0; i < profile; i++)
    both[2 * i] = values[1 + i], both[2 * i + 1] = values[1 + profile + i];
  for (size_t i = 0; i < 2 * profile; i++)
    values[1 + i] = both[i];
}

#endif
