#include "case/plain_state.h"

#include <math.h>
#include <string.h>

bool plain_number_read(lua_State *L, double *value) {
  *value = lua_tonumber(L, -1);
  return lua_type(L, -1) == LUA_TNUMBER && isfinite(*value);
}

/* A number; or in two dimensions a pair, whose second goes `apart` places after the first. */
static bool read_vector(lua_State *L, size_t apart, double *values) {
  if (apart == 0)
    return plain_number_read(L, values);
  if (!lua_istable(L, -1))
    return false;
  size_t count = 0;
  for (lua_pushnil(L); lua_next(L, -2); count++, lua_pop(L, 1)) {
    const bool is_next = lua_isinteger(L, -2) && (size_t)lua_tointeger(L, -2) == count + 1;
    if (count == 2 || !is_next || !plain_number_read(L, &values[count * apart]))
      return false;
  }
  return count == 2;
}

/* Moments past `most` are dropped, which is their projection. */
static bool read_moments(lua_State *L, size_t most, size_t apart, double *alphas) {
  if (!lua_istable(L, -1))
    return false;
  lua_pushnil(L);
  for (size_t i = 0; lua_next(L, -2); i++, lua_pop(L, 1)) {
    double dropped[2];
    const bool is_next = lua_isinteger(L, -2) && (size_t)lua_tointeger(L, -2) == i + 1;
    if (!is_next ||
        !(i < most ? read_vector(L, apart, &alphas[i]) : read_vector(L, apart > 0, dropped)))
      return false;
  }
  return true;
}

bool plain_state_read(lua_State *L, double bottom, size_t dimensions, size_t variables,
                      double *values) {
  const size_t profile = (variables - 1) / dimensions, apart = dimensions == 2 ? profile : 0;
  if (!lua_istable(L, -1) || lua_getmetatable(L, -1))
    return false;
  int depths = 0;
  for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1)) {
    const char *key = lua_type(L, -2) == LUA_TSTRING ? lua_tostring(L, -2) : "";
    bool is_plain = false;
    if (key[0] == 'd' && strcmp(key, "depth") == 0) {
      is_plain = plain_number_read(L, &values[0]) && values[0] >= 0, depths++;
    } else if (key[0] == 'v' && strcmp(key, "velocity") == 0) {
      is_plain = read_vector(L, apart, &values[1]);
    } else if (key[0] == 'm' && strcmp(key, "moments") == 0) {
      is_plain = read_moments(L, profile - 1, apart, values + 2);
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
