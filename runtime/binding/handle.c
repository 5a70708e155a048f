#include "binding/handle.h"

bound_solver *solver_at(lua_State *L, int index) {
  bound_solver *self = luaL_checkudata(L, index, SOLVER);
  luaL_argcheck(L, self->solver, index, "the solver is closed");
  self->L = L;
  return self;
}

int solver_raise(lua_State *L, swme_status status, const swme_error *error) {
  return host_raise(L, status == SWME_BAD_INPUT ? "bad_input" : "failed", error->message);
}

void solver_check(lua_State *L, swme_status status, const swme_error *error) {
  if (status == SWME_OK)
    return;
  if (lua_getiuservalue(L, 1, RAISED) == LUA_TNIL)
    solver_raise(L, status, error);
  lua_pushnil(L);
  lua_setiuservalue(L, 1, RAISED);
  lua_error(L);
}

bool solver_call(const bound_solver *self, int arguments, int results) {
  if (lua_pcall(self->L, arguments, results, 0) == LUA_OK)
    return true;
  lua_setiuservalue(self->L, 1, RAISED);
  return false;
}
