/* The host: a Lua interpreter that holds the program's modules. */
#ifndef SWME_HOST_H
#define SWME_HOST_H

#include "swme.h"

#include <lauxlib.h>
#include <lua.h>

typedef struct {
  const char *name;            /* NULL ends a table of modules */
  const unsigned char *source; /* Lua text, or NULL for a native module */
  lua_CFunction open;
} host_module;

extern const host_module host_runtime_modules[], host_tool_modules[];

typedef struct {
  const char *entry;         /* a module that is a function from `arg` to the exit status */
  const host_module *tools;  /* beside the runtime's modules; may be NULL */
  const swme_kernel *kernel; /* the one that is linked in, if any */
  int tile_rows;             /* as tuned for that kernel, or 0 */
} host_program;

/* The registry's key for the host_program, a light userdata. */
#define HOST_PROGRAM "swme.program"

int host_main(const host_program *program, int argc, char **argv);

/* The whole main function of a binary from `swme build`. */
int host_main_with_kernel(const swme_kernel *kernel, int tile_rows, int argc, char **argv);

/* Raises through host.failure: `kind` is "bad_input" or "failed". */
int host_raise(lua_State *L, const char *kind, const char *message);

/* These set a field of the table on top of the stack. */
void host_set_number(lua_State *L, const char *key, double value);
void host_set_integer(lua_State *L, const char *key, lua_Integer value);
void host_set_string(lua_State *L, const char *key, const char *value);
void host_set_boolean(lua_State *L, const char *key, bool value);

/* Registers a metatable that is its own __index; `release` runs on closing and on collection. */
void host_define_class(lua_State *L, const char *name, const luaL_Reg *methods,
                       lua_CFunction release);

#endif
