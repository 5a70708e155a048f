/* swme.rows: an index of the rows in a text. Cells are cut out only when they are asked for, so a
 * row takes twelve bytes. Rows and columns count from 1. */
#include "tables/scan.h"

#include <lauxlib.h>
#include <lua.h>
#include <stdbool.h>
#include <stdint.h>

#include <ctype.h>
#include <math.h>

static const char ROWS[] = "swme.rows";

typedef struct {
  const char *at;
  char delimiter;
  bool squeeze; /* a run of delimiters is one */
  bool done;
  uint32_t line;
} cursor;

typedef struct {
  cursor top;
  lua_Integer count;
  struct {
    uint32_t start, line, cells; /* without the empty ones at the end */
  } places[];
} rows;

static bool ends_cell(const char *start, const char *at, char delimiter) {
  if (delimiter == ' ' && (*at == ' ' || *at == '\t')) /* but a date keeps its time of day */
    return !(at - start == 10 && start[4] == '-' && isdigit((unsigned char)at[1]) && at[2] &&
             at[3] == ':');
  return *at == 0 || *at == '\n' || *at == delimiter ||
         (*at == '#' && at > start && space_at(at - 1));
}

/* A quote that never closes is just a letter. */
static span take_cell(cursor *in) {
  const char delimiter = in->delimiter, *const start = skip_spaces(in->at, delimiter);
  const char *close = *start == '"' || *start == '\'' ? strchr(start + 1, *start) : NULL;
  while (close && close[1] == *start)
    close = strchr(close + 2, *start);
  if (close && ends_cell(close, delimiter == ' ' ? close + 1 : skip_spaces(close + 1, delimiter),
                         delimiter)) {
    for (const char *inside = start; inside < close; inside++)
      in->line += *inside == '\n';
    in->at = skip_spaces(close + 1, delimiter);
    return (span){start + 1, (size_t)(close - start - 1)};
  }
  const char *at = start, *end = start;
  while (!ends_cell(start, at, delimiter)) {
    const int space = space_at(at);
    at += space ? space : 1;
    end = space ? end : at;
  }
  in->at = skip_spaces(at, delimiter);
  return (span){start, (size_t)(end - start)};
}

/* Empty, once the row has ended. */
static span next_cell(cursor *in) {
  span cell = {in->at, 0};
  while (!in->done) {
    cell = take_cell(in);
    in->done = *in->at == 0 || *in->at == '\n' || *in->at == '#';
    in->at += !in->done && *in->at == in->delimiter;
    if (cell.size > 0 || !in->squeeze)
      break;
  }
  return cell;
}

/* A spreadsheet's #N/A or #DIV/0! starts a damaged row, not a comment. */
static bool is_comment(const char *at) {
  at += strspn(at, " \t\"");
  if (*at != '#')
    return *at == '%' || *at == '!' || (*at == '/' && at[1] == '/');
  const size_t name = strspn(at + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
  return strncmp(at, "#N/A", 4) != 0 && !(name > 0 && (at[name + 1] == '!' || at[name + 1] == '?'));
}

/* (text, delimiter, first_line, last_line, most, squeeze): all rows but comments and empty ones. */
static int index_rows(lua_State *L) {
  size_t size;
  const char *text = luaL_checklstring(L, 1, &size);
  luaL_argcheck(L, size < UINT32_MAX, 1, "too long");
  cursor in = {text, *luaL_checkstring(L, 2), .squeeze = lua_toboolean(L, 6), .line = 1};
  const lua_Integer first = luaL_checkinteger(L, 3), last = luaL_checkinteger(L, 4);
  const lua_Integer most = luaL_checkinteger(L, 5);
  lua_Integer room = 0;
  for (const char *at = text; *(at += strspn(at, "\n")) && room < most; at += strcspn(at, "\n"))
    room++;

  rows *self = lua_newuserdatauv(L, sizeof *self + (size_t)room * sizeof *self->places, 1);
  *self = (rows){.top = in};
  for (; *in.at && in.line <= last && self->count < room; in.line++) {
    const uint32_t start = (uint32_t)(in.at - text), line = in.line;
    uint32_t cells = 0;
    in.done = line < first || is_comment(in.at);
    for (uint32_t column = 1; !in.done; column++)
      cells = next_cell(&in).size > 0 ? column : cells;
    self->places[self->count].start = start;
    self->places[self->count].line = line;
    self->places[self->count].cells = cells;
    self->count += cells > 0;
    in.at += strcspn(in.at, "\n");
    in.at += *in.at == '\n';
  }
  luaL_setmetatable(L, ROWS);
  lua_pushvalue(L, 1);
  lua_setiuservalue(L, -2, 1); /* keeps the text alive */
  return 1;
}

static cursor open_row(const rows *self, lua_Integer row) {
  cursor in = self->top;
  in.at += self->places[row - 1].start;
  return in;
}

/* The methods' second argument, which may lie past the end. */
static lua_Integer row_argument(lua_State *L) {
  const lua_Integer row = luaL_checkinteger(L, 2);
  luaL_argcheck(L, row >= 1, 2, "rows count from 1");
  return row;
}

static void set_integer(lua_State *L, const char *key, lua_Integer value) {
  lua_pushinteger(L, value);
  lua_setfield(L, -2, key);
}

static int count(lua_State *L) {
  lua_pushinteger(L, ((const rows *)luaL_checkudata(L, 1, ROWS))->count);
  return 1;
}

/* rows:get(row): its cells, its `line`, and its `start` in the text; nil past the end. */
static int get(lua_State *L) {
  const rows *self = luaL_checkudata(L, 1, ROWS);
  const lua_Integer row = row_argument(L);
  if (row > self->count) {
    lua_pushnil(L);
    return 1;
  }
  cursor in = open_row(self, row);
  lua_createtable(L, (int)self->places[row - 1].cells, 2);
  for (uint32_t column = 1; column <= self->places[row - 1].cells; column++) {
    const span cell = next_cell(&in);
    lua_pushlstring(L, cell.start, cell.size);
    lua_rawseti(L, -2, column);
  }
  set_integer(L, "line", self->places[row - 1].line);
  set_integer(L, "start", self->places[row - 1].start + 1);
  return 1;
}

/* rows:uneven(first, width): the first row from there on that has another width, or nil. */
static int uneven(lua_State *L) {
  const rows *self = luaL_checkudata(L, 1, ROWS);
  const lua_Integer width = luaL_checkinteger(L, 3);
  lua_Integer row = row_argument(L);
  while (row <= self->count && self->places[row - 1].cells == width)
    row++;
  lua_pushinteger(L, row);
  return row <= self->count;
}

enum { FILLED, NUMBER, POINT, COMMA, MAYBE_POINT, MAYBE_COMMA, KINDS };

/* The set of kinds that a cell is of. */
static unsigned kinds_of(span cell) {
  const bool has_comma = memchr(cell.start, ',', cell.size) != NULL;
  const bool has_mark = has_comma || memchr(cell.start, '.', cell.size);
  const double point = scan_number(cell, '.'), comma = has_mark ? scan_number(cell, ',') : point;
  if (isnan(point) && isnan(comma))
    return cell.size > 0 ? 1U << FILLED : 0;
  const int doubt = has_comma ? MAYBE_COMMA : MAYBE_POINT;
  const int mark = point == comma ? NUMBER : isnan(comma) ? POINT : isnan(point) ? COMMA : doubt;
  return 1U << FILLED | 1U << NUMBER | 1U << mark;
}

/* rows:survey(first, width): for each column, the first row that has a cell of each kind. */
static int survey(lua_State *L) {
  static const char *const NAMES[] = {"filled", "number",      "point",
                                      "comma",  "maybe_point", "maybe_comma"};
  const rows *self = luaL_checkudata(L, 1, ROWS);
  const lua_Integer first = row_argument(L), width = luaL_checkinteger(L, 3);
  luaL_argcheck(L, width >= 0 && width < INT32_MAX, 3, "no width");
  const size_t bytes = (size_t)(width + 1) * sizeof(unsigned);
  unsigned *seen = memset(lua_newuserdatauv(L, bytes, 0), 0, bytes);
  lua_createtable(L, (int)width, 0);
  for (lua_Integer column = 1; column <= width; column++) {
    lua_newtable(L);
    lua_rawseti(L, -2, column);
  }
  for (lua_Integer row = first; row <= self->count; row++) {
    cursor in = open_row(self, row);
    for (lua_Integer column = 1; column <= width && !in.done; column++) {
      const unsigned news = kinds_of(next_cell(&in)) & ~seen[column];
      seen[column] |= news;
      for (int kind = 0; news && kind < KINDS; kind++)
        if (news >> kind & 1) {
          lua_rawgeti(L, -1, column);
          set_integer(L, NAMES[kind], row);
          lua_pop(L, 1);
        }
    }
  }
  return 1;
}

/* rows:numbers(first, column, mark): a list, with NaN for each cell that is no number. */
static int numbers(lua_State *L) {
  const rows *self = luaL_checkudata(L, 1, ROWS);
  const lua_Integer first = row_argument(L), column = luaL_checkinteger(L, 3);
  const char mark = *luaL_checkstring(L, 4);
  lua_createtable(L, first <= self->count ? (int)(self->count - first + 1) : 0, 0);
  for (lua_Integer row = first; row <= self->count; row++) {
    cursor in = open_row(self, row);
    for (lua_Integer before = 1; before < column && !in.done; before++)
      next_cell(&in);
    lua_pushnumber(L, scan_number(next_cell(&in), mark));
    lua_rawseti(L, -2, row - first + 1);
  }
  return 1;
}

int luaopen_swme_rows(lua_State *L) {
  static const luaL_Reg METHODS[] = {{"__len", count},   {"get", get},         {"uneven", uneven},
                                     {"survey", survey}, {"numbers", numbers}, {NULL, NULL}};
  luaL_newmetatable(L, ROWS);
  luaL_setfuncs(L, METHODS, 0);
  lua_pushvalue(L, -1);
  lua_setfield(L, -2, "__index");
  lua_pushcfunction(L, index_rows);
  return 1;
}
