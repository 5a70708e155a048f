/* swme.plain_numbers(line, tile, first): how many words the line has, if all are short numbers such
 * as -12.5; or nothing. They go into the tile from index `first` on, as far as it has room. */
#include "terrain/tiles.h"

enum { MOST_DIGITS = 15 }; /* a double holds them exactly, so one division rounds as strtod does */

static const double POWERS[MOST_DIGITS + 1] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                               1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

static const char *add_digits(const char *at, uint64_t *whole) {
  for (; *at >= '0' && *at <= '9'; at++)
    *whole = 10 * *whole + (uint64_t)(*at - '0');
  return at;
}

/* Returns its end, or NULL. */
static const char *read_number(const char *at, double *number) {
  const bool is_negative = *at == '-';
  const char *start = at + is_negative;
  uint64_t whole = 0;
  const char *point = add_digits(start, &whole);
  const char *end = *point == '.' ? add_digits(point + 1, &whole) : point;
  const ptrdiff_t decimals = end == point ? 0 : end - point - 1;
  if (point == start || point - start + decimals > MOST_DIGITS)
    return NULL;
  *number = (is_negative ? -(double)whole : (double)whole) / POWERS[decimals];
  return end;
}

static int read_numbers(lua_State *L) {
  size_t size, count = 0;
  const char *at = luaL_checklstring(L, 1, &size), *end = at + size;
  tile *into = tile_at(L, 2);
  const size_t first = (size_t)luaL_checkinteger(L, 3);
  while (at < end) {
    if (*at == ' ' || *at == '\t') {
      at++;
      continue;
    }
    double number;
    at = read_number(at, &number);
    if (!at || (at < end && *at != ' ' && *at != '\t'))
      return 0;
    if (first + count < into->columns * into->rows)
      into->values[first + count] = number;
    count++;
  }
  lua_pushinteger(L, (lua_Integer)count);
  return 1;
}

int luaopen_swme_plain_numbers(lua_State *L) {
  lua_pushcfunction(L, read_numbers);
  return 1;
}
