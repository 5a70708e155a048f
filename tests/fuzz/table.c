/* libFuzzer's way into csv() and plot's references: any bytes must give a table or a message for
 * the user. */
#include <lauxlib.h>
#include <lua.h>
#include <lualib.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int luaopen_swme_scan(lua_State *L), luaopen_swme_rows(lua_State *L);

static void require_success(lua_State *L, int status) {
  if (status != LUA_OK) {
    fprintf(stderr, "%s\n", lua_tostring(L, -1));
    abort();
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  static lua_State *L;
  if (!L) {
    L = luaL_newstate();
    luaL_openlibs(L);
    luaL_requiref(L, "swme.scan", luaopen_swme_scan, 0);
    luaL_requiref(L, "swme.rows", luaopen_swme_rows, 0);
    require_success(L, luaL_dofile(L, "tests/fuzz/table.lua"));
  }
  lua_pushvalue(L, -1);
  lua_pushlstring(L, (const char *)bytes, size);
  require_success(L, lua_pcall(L, 1, 0, 0));
  return 0;
}
