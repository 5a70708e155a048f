/* swme.for_numbers(plain, general): a function that is `plain`, one of Lua's `math`, when all of
 * its arguments are numbers. A case calls these at every node, and a test in Lua would cost more
 * than the sine itself. */
#include "host/host.h"

static int call_by_arguments(lua_State *L) {
  const int count = lua_gettop(L);
  bool are_numbers = count > 0;
  for (int i = 1; i <= count; i++)
    are_numbers = are_numbers && lua_type(L, i) == LUA_TNUMBER;
  if (are_numbers)
    return lua_tocfunction(L, lua_upvalueindex(1))(L);
  lua_pushvalue(L, lua_upvalueindex(2));
  lua_insert(L, 1);
  lua_call(L, count, 1);
  return 1;
}

static int for_numbers(lua_State *L) {
  luaL_argexpected(L, lua_iscfunction(L, 1), 1, "built-in function");
  lua_settop(L, 2);
  lua_pushcclosure(L, call_by_arguments, 2);
  return 1;
}

int luaopen_swme_for_numbers(lua_State *L) {
  lua_pushcfunction(L, for_numbers);
  return 1;
}
