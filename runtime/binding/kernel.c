/* swme.solver: kernels, as tables that describe them. They stay loaded for good. */
#include "binding/parts.h"

#include <dlfcn.h>
#include <math.h>

static void push_law(lua_State *L, const swme_friction_law *law) {
  lua_newtable(L);
  lua_newtable(L);
  for (int i = 0; i < law->parameter_count; i++) {
    const swme_friction_parameter *parameter = &law->parameters[i];
    lua_newtable(L);
    host_set_string(L, "name", parameter->name);
    host_set_boolean(L, "may_be_zero", parameter->may_be_zero);
    if (!isnan(parameter->fallback))
      host_set_number(L, "default", parameter->fallback);
    lua_rawseti(L, -2, i + 1);
  }
  lua_setfield(L, -2, "parameters");
  host_set_boolean(L, "turbulent", law->turbulent);
}

static int push_kernel(lua_State *L, const swme_kernel *kernel) {
  const swme_kernel_info *info = swme_describe(kernel);
  if (!info)
    return host_raise(L, "failed", "the kernel is not one for this version of swme");
  lua_newtable(L);
  lua_pushlightuserdata(L, (void *)kernel);
  lua_setfield(L, -2, "handle");
  host_set_string(L, "model", info->model);
  host_set_integer(L, "moments", info->moments);
  host_set_integer(L, "degree", info->degree);
  host_set_boolean(L, "channel", info->channel);
  host_set_integer(L, "dimensions", info->dimensions);
  host_set_boolean(L, "mapped", info->mapped);
  host_set_integer(L, "tracers", info->tracers);
  host_set_integer(L, "variables", info->variables);
  host_set_boolean(L, "always_hyperbolic", info->always_hyperbolic);
  host_set_string(L, "contraction", info->contraction);
  host_set_string(L, "node_loop", info->node_loop);
  host_set_string(L, "instruction_set", info->instruction_set);
  host_set_integer(L, "lanes", info->lanes);
  host_set_number(L, "flops_per_node", info->flops_per_node);
  lua_newtable(L);
  for (int i = 0; i < info->friction_law_count; i++) {
    push_law(L, &info->friction_laws[i]);
    lua_setfield(L, -2, info->friction_laws[i].name);
  }
  lua_setfield(L, -2, "laws");
  return 1;
}

int solver_load_kernel(lua_State *L) {
  void *library = dlopen(luaL_checkstring(L, 1), RTLD_NOW | RTLD_LOCAL);
  if (!library)
    return host_raise(L, "failed",
                      lua_pushfstring(L,
                                      "cannot load the kernel %s. Remove its folder, or set "
                                      "SWME_CACHE to one that programs may run from",
                                      dlerror()));
  return push_kernel(L, dlsym(library, "swme_generated_kernel"));
}

static const swme_kernel *linked;
static int linked_tile_rows;
static const char *linked_own_files;

int solver_main(const swme_kernel *kernel, int tile_rows, const char *own_files, int argc,
                char **argv) {
  linked = kernel, linked_tile_rows = tile_rows, linked_own_files = own_files;
  return host_main(&(host_program){.entry = "tool.main"}, argc, argv);
}

int solver_linked_kernel(lua_State *L) {
  if (!linked)
    return 0;
  push_kernel(L, linked);
  host_set_integer(L, "tile_rows", linked_tile_rows);
  host_set_string(L, "own_files", linked_own_files);
  return 1;
}

const swme_kernel *kernel_at(lua_State *L, int index) {
  luaL_checktype(L, index, LUA_TTABLE);
  luaL_argexpected(L, lua_getfield(L, index, "handle") == LUA_TLIGHTUSERDATA, index, "kernel");
  const swme_kernel *kernel = lua_touserdata(L, -1);
  lua_pop(L, 1);
  return kernel;
}
