/* swme.csv: the reader, for Lua. runtime/case/table_file.lua describes what it returns. */
#include "case/csv/csv.h"
#include "host/host.h"

static const char CELLS[] = "swme.csv";

static int release(lua_State *L) {
  csv_release(luaL_checkudata(L, 1, CELLS));
  return 0;
}

/* Owned by Lua from the start, so that an error on the way leaks nothing. */
static csv_table *push_table(lua_State *L) {
  csv_table *table = lua_newuserdatauv(L, sizeof *table, 0);
  *table = (csv_table){0};
  luaL_setmetatable(L, CELLS);
  return table;
}

static int get_column(lua_State *L) {
  const csv_table *table = luaL_checkudata(L, 1, CELLS);
  const size_t index = (size_t)luaL_checkinteger(L, 2) - 1;
  luaL_argcheck(L, index < table->column_count, 2, "no such column");
  lua_createtable(L, (int)table->rows, 0);
  for (size_t row = 0; row < table->rows; row++) {
    lua_pushnumber(L, table->cells[row * table->column_count + index]);
    lua_rawseti(L, -2, (lua_Integer)row + 1);
  }
  return 1;
}

static int get_lines(lua_State *L) {
  const csv_table *table = luaL_checkudata(L, 1, CELLS);
  lua_createtable(L, (int)table->rows, 0);
  for (size_t row = 0; row < table->rows; row++) {
    lua_pushinteger(L, (lua_Integer)table->lines[row]);
    lua_rawseti(L, -2, (lua_Integer)row + 1);
  }
  return 1;
}

static void set_headers(lua_State *L, const csv_table *table) {
  lua_newtable(L);
  for (size_t h = 0; h < table->header_count; h++) {
    lua_newtable(L);
    for (size_t i = 0; i < table->column_count; i++) {
      lua_pushlstring(L, table->columns[i].names[h].start, table->columns[i].names[h].size);
      lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    lua_rawseti(L, -2, (lua_Integer)h + 1);
  }
  lua_setfield(L, -2, "headers");
}

static void set_columns(lua_State *L, const csv_table *table) {
  lua_newtable(L);
  for (size_t i = 0; i < table->column_count; i++) {
    const csv_column *column = &table->columns[i];
    lua_newtable(L);
    host_set_integer(L, "numbers", (lua_Integer)column->numbers);
    host_set_boolean(L, "is_time", column->kind >= CSV_LOCAL_TIME);
    if (column->fault[0]) {
      host_set_string(L, "fault", column->fault);
      host_set_integer(L, "fault_row", (lua_Integer)column->fault_row + 1);
    }
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  lua_setfield(L, -2, "columns");
}

/* parse(bytes, format): the table; or nil, the problem and its line. */
static int parse(lua_State *L) {
  size_t size;
  const char *bytes = luaL_checklstring(L, 1, &size);
  lua_settop(L, 2);
  lua_getfield(L, 2, "delimiter");
  lua_getfield(L, 2, "decimal");
  lua_getfield(L, 2, "skip_lines");
  const csv_format format = {*luaL_optstring(L, 3, ""), *luaL_optstring(L, 4, ""),
                             (size_t)luaL_optinteger(L, 5, 0)};
  lua_newtable(L);
  csv_table *table = push_table(L);
  lua_setfield(L, -2, "cells");
  if (!csv_parse(bytes, size, format, table)) {
    lua_pushnil(L);
    lua_pushstring(L, table->error);
    lua_pushinteger(L, (lua_Integer)table->error_line);
    return 3;
  }
  set_headers(L, table);
  set_columns(L, table);
  return 1;
}

/* decode(bytes): UTF-8; or nil and the problem. */
static int decode(lua_State *L) {
  size_t size;
  const char *bytes = luaL_checklstring(L, 1, &size), *problem = NULL;
  csv_table *owner = push_table(L);
  owner->text = csv_decode(bytes, size, &problem);
  lua_pushstring(L, owner->text);
  lua_pushstring(L, owner->text ? NULL : problem);
  return 2;
}

/* time(text): seconds since 1970, or nil. */
static int read_time(lua_State *L) {
  csv_text cell;
  cell.start = luaL_checklstring(L, 1, &cell.size);
  double seconds;
  if (csv_read_cell(cell, '.', &seconds) < CSV_LOCAL_TIME)
    return 0;
  lua_pushnumber(L, seconds);
  return 1;
}

int luaopen_swme_csv(lua_State *L) {
  static const luaL_Reg METHODS[] = {{"column", get_column}, {"lines", get_lines}, {NULL, NULL}};
  static const luaL_Reg FUNCTIONS[] = {
      {"parse", parse}, {"decode", decode}, {"time", read_time}, {NULL, NULL}};
  host_define_class(L, CELLS, METHODS, release);
  luaL_newlib(L, FUNCTIONS);
  return 1;
}
