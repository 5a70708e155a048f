#include "host/host.h"
#include "host/memory.h"

#include <lualib.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

/* The collector starts with this much credit: what comes first is mostly modules, which stay. */
enum { UNCOLLECTED_KILOBYTES = 1024 };

typedef struct {
  const host_program *program;
  int argc;
  char **argv;
} invocation;

static int load_chunk(lua_State *L) {
  const host_module *module = lua_touserdata(L, lua_upvalueindex(1));
  if (luaL_loadbuffer(L, (const char *)module->chunk, module->size, module->name) != LUA_OK)
    return lua_error(L);
  lua_pushstring(L, module->name);
  lua_call(L, 1, 1);
  return 1;
}

static void preload(lua_State *L, const host_module *module) {
  luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_PRELOAD_TABLE);
  for (; module && module->name; module++) {
    lua_pushlightuserdata(L, (void *)module);
    lua_pushcclosure(L, module->chunk ? load_chunk : module->open, 1);
    lua_setfield(L, -2, module->name);
  }
  lua_pop(L, 1);
}

static void push_module(lua_State *L, const char *name) {
  lua_getglobal(L, "require");
  lua_pushstring(L, name);
  lua_call(L, 1, 1);
}

static int start(lua_State *L) {
  const invocation *call = lua_touserdata(L, 1);
  lua_gc(L, LUA_GCSTEP, -UNCOLLECTED_KILOBYTES);
  luaL_openlibs(L);
  /* Only embedded modules: never a file that happens to lie in the working folder. */
  (void)luaL_dostring(L, "package.searchers = { package.searchers[1] }");
  preload(L, host_runtime_modules);
  preload(L, call->program->tools);

  push_module(L, "host.failure");
  lua_getfield(L, -1, "exit_status");
  push_module(L, call->program->entry);
  lua_newtable(L);
  for (int i = 0; i < call->argc; i++) {
    lua_pushstring(L, call->argv[i]);
    lua_rawseti(L, -2, i);
  }
  lua_call(L, 2, 1);
  return 1;
}

int host_main(const host_program *program, int argc, char **argv) {
  (void)signal(SIGXFSZ, SIG_IGN); /* a limit on file size is then a failed write, with a name */
  lua_State *L = lua_newstate(memory_reallocate, NULL);
  if (!L)
    return 1;
  invocation call = {program, argc, argv};
  lua_pushcfunction(L, start);
  lua_pushlightuserdata(L, &call);
  int status = 1;
  if (lua_pcall(L, 1, 1, 0) == LUA_OK)
    status = (int)lua_tointeger(L, -1);
  else
    (void)fprintf(stderr, "swme: %s\n", lua_tostring(L, -1));
  if (SWME_SANITIZED)
    lua_close(L);
  host_exit(status);
}

_Noreturn void host_exit(int status) {
  if ((fflush(stdout) != 0 || ferror(stdout)) && status == 0) {
    (void)fputs("swme: cannot write to the standard output\n", stderr);
    status = 1;
  }
  if (SWME_SANITIZED)
    exit(status);
  (void)fflush(NULL);
  _Exit(status);
}

int host_raise(lua_State *L, const char *kind, const char *message) {
  push_module(L, "host.failure");
  lua_getfield(L, -1, kind);
  lua_pushliteral(L, "%s");
  lua_pushstring(L, message);
  lua_call(L, 2, 0);
  return 0;
}

void host_set_number(lua_State *L, const char *key, double value) {
  lua_pushnumber(L, value);
  lua_setfield(L, -2, key);
}

void host_set_integer(lua_State *L, const char *key, lua_Integer value) {
  lua_pushinteger(L, value);
  lua_setfield(L, -2, key);
}

void host_set_string(lua_State *L, const char *key, const char *value) {
  lua_pushstring(L, value);
  lua_setfield(L, -2, key);
}

void host_set_boolean(lua_State *L, const char *key, bool value) {
  lua_pushboolean(L, value);
  lua_setfield(L, -2, key);
}

void host_push_list(lua_State *L, const double *values, size_t count) {
  lua_newtable(L);
  for (size_t i = 0; i < count; i++) {
    lua_pushnumber(L, values[i]);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
}

void host_define_class(lua_State *L, const char *name, const luaL_Reg *methods,
                       lua_CFunction release) {
  const luaL_Reg endings[] = {{"__gc", release}, {"__close", release}, {NULL, NULL}};
  luaL_newmetatable(L, name);
  luaL_setfuncs(L, endings, 0);
  if (methods)
    luaL_setfuncs(L, methods, 0);
  lua_pushvalue(L, -1);
  lua_setfield(L, -2, "__index");
  lua_pop(L, 1);
}
