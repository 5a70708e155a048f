/* swme.plain_numbers(line): how many words it has, if all are numbers such as -12.5; or nothing. */
#include "host/host.h"

static const char *skip_digits(const char *at) {
  while (*at >= '0' && *at <= '9')
    at++;
  return at;
}

static int count_numbers(lua_State *L) {
  size_t size;
  const char *at = luaL_checklstring(L, 1, &size), *end = at + size;
  lua_Integer count = 0;
  while (at < end) {
    if (*at == ' ' || *at == '\t') {
      at++;
      continue;
    }
    const char *digits = at + (*at == '-');
    at = skip_digits(digits);
    if (at == digits)
      return 0;
    at = *at == '.' ? skip_digits(at + 1) : at;
    if (at < end && *at != ' ' && *at != '\t')
      return 0;
    count++;
  }
  lua_pushinteger(L, count);
  return 1;
}

int luaopen_swme_plain_numbers(lua_State *L) {
  lua_pushcfunction(L, count_numbers);
  return 1;
}
