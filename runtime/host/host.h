/* The host: a Lua interpreter that holds the program's modules. */
#ifndef SWME_HOST_H
#define SWME_HOST_H

#include <lauxlib.h>
#include <lua.h>
#include <stdbool.h>

typedef struct {
  const char *name;           /* NULL ends a table of modules */
  const unsigned char *chunk; /* Lua, compiled or as text; NULL for a native module */
  size_t size;
  lua_CFunction open;
} host_module;

extern const host_module host_runtime_modules[], host_tool_modules[];

typedef struct {
  const char *entry;        /* a module that is a function from `arg` to the exit status */
  const host_module *tools; /* beside the runtime's modules; may be NULL */
} host_program;

/* Ends the process. */
int host_main(const host_program *program, int argc, char **argv);

/* Flushes all streams and ends the process, without the time that Lua and the libraries would take
 * to free their memory. */
_Noreturn void host_exit(int status);

/* Raises through host.failure: `kind` is "bad_input" or "failed". */
int host_raise(lua_State *L, const char *kind, const char *message);

/* These set a field of the table on top of the stack. */
void host_set_number(lua_State *L, const char *key, double value);
void host_set_integer(lua_State *L, const char *key, lua_Integer value);
void host_set_string(lua_State *L, const char *key, const char *value);
void host_set_boolean(lua_State *L, const char *key, bool value);

void host_push_list(lua_State *L, const double *values, size_t count);

/* Registers a metatable that is its own __index; `release` runs on closing and on collection. */
void host_define_class(lua_State *L, const char *name, const luaL_Reg *methods,
                       lua_CFunction release);

#endif
