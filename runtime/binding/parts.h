/* The parts of the module swme.solver, which offers swme.h to Lua; solver.c puts them together.
 * Elements count from 0, and a refusal raises a failure. types.lua describes the module. */
#ifndef SWME_BINDING_PARTS_H
#define SWME_BINDING_PARTS_H

#include "binding/handle.h"

/* kernel.c */
/* The whole main function of a binary from `swme build`. `tile_rows` is as tuned, or 0. */
int solver_main(const swme_kernel *kernel, int tile_rows, const char *own_files, int argc,
                char **argv);
int solver_load_kernel(lua_State *L);
int solver_linked_kernel(lua_State *L);
const swme_kernel *kernel_at(lua_State *L, int index);

/* The stack while a solver is made. */
enum { CONFIG = 2, NEW_SOLVER };

/* config.c */
swme_config solver_read_config(lua_State *L, bound_solver *self);
double number_field(lua_State *L, int table, const char *key, double fallback);
lua_Integer integer_field(lua_State *L, int table, const char *key, lua_Integer fallback);
swme_switch switch_field(lua_State *L, int table, const char *key);
/* A list of two numbers; a lone number is the first, and nil leaves both alone. */
void pair_field(lua_State *L, int table, const char *key, double *first, double *second);
unsigned word_field(lua_State *L, int table, const char *key, const char *const *words);

/* timed.c */
/* The context of a side's or a source's functions. */
typedef struct {
  const bound_solver *owner;
  lua_CFunction read;
  bool varies;
} bound_input;

/* These pop a table, or nil for the default. */
void solver_pop_side(lua_State *L, bound_input *input, swme_boundary *side);
void solver_pop_source(lua_State *L, bound_input *input, swme_source *source);

/* memory.c */
int solver_get_ends(lua_State *L);
int solver_get_accounts(lua_State *L);
void solver_read_memory(lua_State *L, int table, swme_progress *progress);

/* state.c */
extern const luaL_Reg solver_state_methods[];

/* plane.c */
extern const luaL_Reg solver_plane_methods[];
void solver_note_axes(lua_State *L, bound_solver *self);

/* sampling.c */
extern const luaL_Reg solver_sampling_methods[];

#endif
