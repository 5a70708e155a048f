/* The parts of the module swme.solver, which offers swme.h to Lua; solver.c puts them together.
 * Elements count from 0, and a refusal raises a failure. types.lua describes the module. */
#ifndef SWME_BINDING_PARTS_H
#define SWME_BINDING_PARTS_H

#include "binding/handle.h"

/* kernel.c */
/* The whole main function of a binary from `swme build`. `tile_rows` is as tuned, or 0. */
int solver_main(const swme_kernel *kernel, int tile_rows, int argc, char **argv);
int solver_load_kernel(lua_State *L);
int solver_linked_kernel(lua_State *L);
const swme_kernel *kernel_at(lua_State *L, int index);

/* config.c; reads the table at index 2. The solver to be is at index 3. */
swme_config solver_read_config(lua_State *L, bound_solver *self);
double number_field(lua_State *L, int table, const char *key, double fallback);
lua_Integer integer_field(lua_State *L, int table, const char *key, lua_Integer fallback);
swme_switch switch_field(lua_State *L, int table, const char *key);

/* ends.c */
int solver_get_ends(lua_State *L);
void solver_read_ends(lua_State *L, int progress, swme_end_memory ends[2]);

/* state.c */
extern const luaL_Reg solver_state_methods[];

/* sampling.c */
extern const luaL_Reg solver_sampling_methods[];

#endif
