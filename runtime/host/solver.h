/* The parts of the module swme.solver, which offers swme.h to Lua. Elements count from 0, and a
 * refusal raises a failure. runtime/host/solver_types.lua describes the module. */
#ifndef SWME_HOST_SOLVER_H
#define SWME_HOST_SOLVER_H

#include "host/host.h"

enum { MAX_NODES = SWME_MAX_DEGREE + 1, MAX_VARIABLES = SWME_MAX_MOMENTS + 2 };

/* The user values of a solver: what it calls, and what such a call has raised. */
enum { LEFT_SIDE = 1, RIGHT_SIDE, TAPE, RAISED };

typedef struct bound_solver bound_solver;

typedef struct {
  bound_solver *owner;
  int user_value;
} bound_side;

struct bound_solver {
  swme_solver *solver;
  const swme_kernel_info *info;
  size_t elements, nodes, variables; /* nodes of an element, variables of a node */
  bound_side sides[2];
  lua_State *L; /* of the method that is running, which has the solver at index 1 */
};

bound_solver *solver_at(lua_State *L, int index);

/* For methods. Raises unless the status is SWME_OK. */
void solver_check(lua_State *L, swme_status status, const swme_error *error);
/* Calls as lua_call does, but keeps what is raised for solver_check and returns false. */
bool solver_call(const bound_solver *self, int arguments, int results);

/* Turns a node's conserved values into depth, velocity and moments. */
static inline void to_primitive(double *values, size_t variables) {
  for (size_t v = 1; v < variables; v++)
    values[v] = values[0] > 0 ? values[v] / values[0] : 0;
}

/* solver_kernel.c */
int solver_load_kernel(lua_State *L);
int solver_linked_kernel(lua_State *L);
const swme_kernel *kernel_at(lua_State *L, int index);

/* solver_config.c; reads the table at index 2. The solver to be is at index 3. */
swme_config solver_read_config(lua_State *L, bound_solver *self);
double number_field(lua_State *L, int table, const char *key, double fallback);
lua_Integer integer_field(lua_State *L, int table, const char *key, lua_Integer fallback);
swme_switch switch_field(lua_State *L, int table, const char *key);

/* solver_ends.c */
int solver_get_ends(lua_State *L);
void solver_read_ends(lua_State *L, int progress, swme_end_memory ends[2]);

/* solver_state.c */
void push_list(lua_State *L, const double *values, size_t count);
extern const luaL_Reg solver_state_methods[];

#endif
