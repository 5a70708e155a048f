/* swme.column: one column of a long table of ours, without a Lua string for each cell. */
#include "host/host.h"

#include <stdlib.h>
#include <string.h>

/* read(text, column): the numbers in that column, from 1, under the header; or nil and the number
 * of the first line that has none there. */
static int read_column(lua_State *L) {
  const char *line = strchr(luaL_checkstring(L, 1), '\n');
  const lua_Integer column = luaL_checkinteger(L, 2);
  lua_newtable(L);
  for (lua_Integer row = 1; line && line[1]; row++) {
    const char *cell = line + 1;
    line = strchr(cell, '\n');
    for (lua_Integer skipped = 1; line && cell && skipped < column; skipped++) {
      cell = memchr(cell, ',', (size_t)(line - cell));
      cell = cell ? cell + 1 : NULL;
    }
    char *end = NULL;
    const double value = line && cell ? strtod(cell, &end) : 0;
    if (!end || end == cell || end > line || !strchr(",\r\n", *end)) {
      lua_pushnil(L);
      lua_pushinteger(L, row + 1);
      return 2;
    }
    lua_pushnumber(L, value);
    lua_rawseti(L, -2, row);
  }
  return 1;
}

int luaopen_swme_column(lua_State *L) {
  static const luaL_Reg functions[] = {{"read", read_column}, {NULL, NULL}};
  luaL_newlib(L, functions);
  return 1;
}
