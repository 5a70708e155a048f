/* swme.scan: the bytes of a table file, as text, as cells, and as numbers. */
#include <lauxlib.h>
#include <lua.h>
#include <stdbool.h>
#include <stdint.h>

#include <ctype.h>
#include <iconv.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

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

/* The bytes of the space at `at`, which may be a no-break or a thin one; 0 for anything else. */
static int space_at(const char *at) {
  if (*at == ' ' || *at == '\t' || *at == '\xa0')
    return 1;
  if (strncmp(at, "\xc2\xa0", 2) == 0)
    return 2;
  return strncmp(at, "\xe2\x80\xaf", 3) == 0 || strncmp(at, "\xe2\x80\x89", 3) == 0 ? 3 : 0;
}

static const char *skip_spaces(const char *at, char delimiter) {
  while (space_at(at) && (*at != delimiter || delimiter == ' '))
    at += space_at(at);
  return at;
}

static bool ends_cell(const char *start, const char *at, char delimiter) {
  if (delimiter == ' ' && (*at == ' ' || *at == '\t')) /* but a date keeps its time of day */
    return !(at - start == 10 && start[4] == '-' && isdigit((unsigned char)at[1]) && at[2] &&
             at[3] == ':');
  return *at == 0 || *at == '\n' || *at == delimiter ||
         (*at == '#' && at > start && space_at(at - 1));
}

/* Pushes the cell at `at`, and returns where it ends. A quote that never closes is just a letter.
 */
static const char *push_cell(lua_State *L, const char *at, char delimiter, int *lines) {
  const char *start = at, *close = *at == '"' || *at == '\'' ? strchr(at + 1, *at) : NULL;
  while (close && close[1] == *at)
    close = strchr(close + 2, *at);
  if (close && ends_cell(close, delimiter == ' ' ? close + 1 : skip_spaces(close + 1, delimiter),
                         delimiter)) {
    for (const char *inside = at; inside < close; inside++)
      *lines += *inside == '\n';
    lua_pushlstring(L, at + 1, (size_t)(close - at - 1));
    return skip_spaces(close + 1, delimiter);
  }
  const char *end = at;
  while (!ends_cell(start, at, delimiter)) {
    const int space = space_at(at);
    at += space ? space : 1;
    end = space ? end : at;
  }
  lua_pushlstring(L, start, (size_t)(end - start));
  return skip_spaces(at, delimiter);
}

/* (text, position, delimiter): the cells of one record, the next position, and the lines taken. */
static int record(lua_State *L) {
  size_t size;
  const char *text = luaL_checklstring(L, 1, &size);
  const lua_Integer position = luaL_checkinteger(L, 2);
  luaL_argcheck(L, position >= 1 && (size_t)position <= size, 2, "outside the text");
  const char *at = text + position - 1, delimiter = *luaL_checkstring(L, 3);
  int lines = 1;
  lua_newtable(L);
  for (lua_Integer count = 1;; count++) {
    at = push_cell(L, skip_spaces(at, delimiter), delimiter, &lines);
    lua_rawseti(L, -2, count);
    if (*at == 0 || *at == '\n' || *at == '#')
      break;
    at += *at == delimiter;
  }
  lua_pushinteger(L, at + strcspn(at, "\n") - text + 2);
  lua_pushinteger(L, lines);
  return 3;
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

/* Pushes the number that `cell` is if `mark` is the decimal mark, or nil. */
static void push_number(lua_State *L, const char *cell, char mark) {
  char plain[LONGEST_NUMBER + 1], *out = plain, *end;
  const char *at = skip_spaces(cell, 0);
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
  if (end > plain && *end == 0 && *skip_spaces(at, 0) == 0 && isfinite(value))
    lua_pushnumber(L, value);
  else
    lua_pushnil(L);
}

/* (cell): its value with a decimal point, and with a decimal comma; each nil if it has none. */
static int number(lua_State *L) {
  size_t size;
  const char *cell = luaL_checklstring(L, 1, &size);
  push_number(L, size <= LONGEST_NUMBER ? cell : "", '.');
  push_number(L, size <= LONGEST_NUMBER ? cell : "", ',');
  return 2;
}

int luaopen_swme_scan(lua_State *L) {
  static const luaL_Reg FUNCTIONS[] = {
      {"decode", decode}, {"record", record}, {"number", number}, {NULL, NULL}};
  luaL_newlib(L, FUNCTIONS);
  return 1;
}
