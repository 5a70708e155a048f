/* swme.scan: the bytes of a table file, as text and as numbers. */
#include "tables/scan.h"

#include <lauxlib.h>
#include <lua.h>
#include <stdbool.h>
#include <stdint.h>

#include <ctype.h>
#include <iconv.h>
#include <math.h>
#include <stdlib.h>

enum { LONGEST_NUMBER = 400 };

static bool starts(const char *text, size_t size, const char *prefix, size_t length) {
  return size >= length && memcmp(text, prefix, length) == 0;
}

/* By the byte-order mark, or by the zero bytes of a first character that is ASCII. */
static const char *wide_encoding(const char *bytes, size_t size) {
  if (starts(bytes, size, "\xff\xfe\0\0", 4) || starts(bytes, size, "\0\0\xfe\xff", 4))
    return "UTF-32";
  if (starts(bytes, size, "\xff\xfe", 2) || starts(bytes, size, "\xfe\xff", 2))
    return "UTF-16";
  if (size >= 2 && (bytes[0] == 0) != (bytes[1] == 0))
    return bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE";
  return NULL;
}

/* (bytes): the text without its byte-order mark, or nothing if it is no text. */
static int decode(lua_State *L) {
  size_t size;
  char *text = (char *)luaL_checklstring(L, 1, &size);
  const char *encoding = wide_encoding(text, size);
  if (encoding) {
    size_t room = 2 * size;
    char *const start = lua_newuserdatauv(L, room, 0), *end = start;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
      return 0;
    const bool whole = iconv(converter, &text, &size, &end, &room) != (size_t)-1;
    iconv_close(converter);
    if (!whole)
      return 0;
    text = start, size = (size_t)(end - start);
  }
  while (starts(text, size, "\xef\xbb\xbf", 3))
    text += 3, size -= 3;
  if (memchr(text, 0, size))
    return 0;
  lua_pushlstring(L, text, size);
  return 1;
}

/* Copies digits, which may be grouped in threes by spaces, apostrophes or `grouping`. */
static const char *copy_digits(const char *at, char grouping, char **out) {
  const char *const start = at;
  while (isdigit((unsigned char)*at))
    *(*out)++ = *at++;
  if (at == start || at - start > 3 || *start == '0')
    return at;
  for (;;) {
    const int gap = *at == grouping || *at == '\'' ? 1 : space_at(at);
    if (gap == 0 || *at == '\t' || strspn(at + gap, "0123456789") != 3)
      return at;
    memcpy(*out, at + gap, 3);
    *out += 3, at += gap + 3;
  }
}

double scan_number(span cell, char mark) {
  if (cell.size > LONGEST_NUMBER)
    return NAN;
  char text[LONGEST_NUMBER + 1], plain[LONGEST_NUMBER + 1], *out = plain, *end;
  memcpy(text, cell.start, cell.size);
  text[cell.size] = 0;
  const char *at = skip_spaces(text, 0);
  if (strncmp(at, "\xe2\x88\x92", 3) == 0) /* a typeset minus */
    *out++ = '-', at += 3;
  else if (*at == '-' || *at == '+')
    *out++ = *at++;
  at = copy_digits(at, mark == '.' ? ',' : '.', &out);
  if (*at == mark)
    *out++ = '.', at++;
  for (; *at && strchr("0123456789+-eEdD", *at); at++)
    *out++ = (char)(isalpha((unsigned char)*at) ? 'e' : *at);
  *out = 0;
  const double value = strtod(plain, &end);
  return end > plain && *end == 0 && *skip_spaces(at, 0) == 0 && isfinite(value) ? value : NAN;
}

/* (cell): its value with a decimal point, and with a decimal comma; each nil if it has none. */
static int number(lua_State *L) {
  span cell;
  cell.start = luaL_checklstring(L, 1, &cell.size);
  for (const char *mark = ".,"; *mark; mark++) {
    const double value = scan_number(cell, *mark);
    if (isnan(value))
      lua_pushnil(L);
    else
      lua_pushnumber(L, value);
  }
  return 2;
}

int luaopen_swme_scan(lua_State *L) {
  static const luaL_Reg FUNCTIONS[] = {{"decode", decode}, {"number", number}, {NULL, NULL}};
  luaL_newlib(L, FUNCTIONS);
  return 1;
}
