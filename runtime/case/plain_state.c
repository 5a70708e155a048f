#include "case/plain_state.h"

#include <math.h>
#include <string.h>

bool plain_number_read(lua_State *L, double *value) {
  *value = lua_tonumber(L, -1);
  return lua_type(L, -1) == LUA_TNUMBER && isfinite(*value);
}

/* Moments past `most` are dropped, which is their projection. */
static bool read_moments(lua_State *L, size_t most, double *alphas) {
  if (!lua_istable(L, -1))
    return false;
  lua_pushnil(L);
  for (size_t i = 0; lua_next(L, -2); i++, lua_pop(L, 1)) {
    double alpha;
    const bool is_next = lua_isinteger(L, -2) && (size_t)lua_tointeger(L, -2) == i + 1;
    if (!is_next || !plain_number_read(L, &alpha))
      return false;
    if (i < most)
      alphas[i] = alpha;
  }
  return true;
}

bool plain_state_read(lua_State *L, double bottom, size_t variables, double *values) {
  if (!lua_istable(L, -1) || lua_getmetatable(L, -1))
    return false;
  int depths = 0;
  for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1)) {
    const char *key = lua_type(L, -2) == LUA_TSTRING ? lua_tostring(L, -2) : "";
    bool is_plain = false;
    if (key[0] == 'd' && strcmp(key, "depth") == 0) {
      is_plain = plain_number_read(L, &values[0]) && values[0] >= 0, depths++;
    } else if (key[0] == 'v' && strcmp(key, "velocity") == 0) {
      is_plain = plain_number_read(L, &values[1]);
    } else if (key[0] == 'm' && strcmp(key, "moments") == 0) {
      is_plain = read_moments(L, variables - 2, values + 2);
    } else if (strcmp(key, "surface") == 0) {
      is_plain = plain_number_read(L, &values[0]), depths++;
      values[0] = values[0] > bottom ? values[0] - bottom : 0;
    }
    if (!is_plain)
      return false;
  }
  for (size_t v = 1; v < variables; v++)
    values[v] *= values[0];
  return depths == 1;
}
