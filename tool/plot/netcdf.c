/* swme.netcdf: reads dimensions, attributes and blocks of values from a NetCDF file. */
#include "files/netcdf_library.h"
#include "host/host.h"

static const char FILE_CLASS[] = "swme.netcdf.file";
enum { CLOSED = -1, MAX_RANK = 3, MAX_BLOCK_VALUES = 1 << 24 };

static int file_of(lua_State *L) {
  return *(int *)luaL_checkudata(L, 1, FILE_CLASS);
}

/* `subject` is what was being read. The file's path is its user value. */
static int check(lua_State *L, int status, const char *subject) {
  if (status == NC_NOERR)
    return 0;
  lua_getiuservalue(L, 1, 1);
  return host_raise(L, "bad_input",
                    lua_pushfstring(L, "cannot read %s in %s: %s", subject, lua_tostring(L, -1),
                                    netcdf_explain(status)));
}

/* file:length(dimension): 0 if there is no such dimension. */
static int dimension_length(lua_State *L) {
  const char *name = luaL_checkstring(L, 2);
  int id = 0;
  size_t length = 0;
  if (netcdf.nc_inq_dimid(file_of(L), name, &id) == NC_NOERR)
    check(L, netcdf.nc_inq_dimlen(file_of(L), id, &length), name);
  lua_pushinteger(L, (lua_Integer)length);
  return 1;
}

/* file:attribute(name): a global attribute that is text or one number. */
static int attribute(lua_State *L) {
  const char *name = luaL_checkstring(L, 2);
  nc_type type = NC_NAT;
  size_t length = 0;
  check(L, netcdf.nc_inq_att(file_of(L), NC_GLOBAL, name, &type, &length), name);
  if (type == NC_CHAR) {
    char *text = lua_newuserdatauv(L, length, 0);
    check(L, netcdf.nc_get_att_text(file_of(L), NC_GLOBAL, name, text), name);
    lua_pushlstring(L, text, length);
    return 1;
  }
  double number = 0;
  check(L,
        length == 1 ? netcdf.nc_get_att_double(file_of(L), NC_GLOBAL, name, &number) : NC_EBADTYPE,
        name);
  lua_pushnumber(L, number);
  return 1;
}

/* file:read(variable, start, count, ...): a flat list. Each dimension takes a start, from 0, and a
 * count. */
static int read_block(lua_State *L) {
  const char *name = luaL_checkstring(L, 2);
  int id = 0, rank = 0;
  check(L, netcdf.nc_inq_varid(file_of(L), name, &id), name);
  check(L, netcdf.nc_inq_varndims(file_of(L), id, &rank), name);
  if (rank > MAX_RANK || lua_gettop(L) != 2 + 2 * rank)
    return check(L, NC_EBADDIM, name);
  size_t start[MAX_RANK] = {0}, count[MAX_RANK] = {0}, total = 1;
  for (int i = 0; i < rank; i++) {
    start[i] = (size_t)luaL_checkinteger(L, 3 + 2 * i);
    count[i] = (size_t)luaL_checkinteger(L, 4 + 2 * i);
    if (__builtin_mul_overflow(total, count[i], &total) || total > MAX_BLOCK_VALUES)
      return check(L, NC_EVARSIZE, name);
  }
  double *values = lua_newuserdatauv(L, total * sizeof *values, 0);
  check(L, netcdf.nc_get_vara_double(file_of(L), id, start, count, values), name);
  lua_createtable(L, (int)total, 0);
  for (size_t i = 0; i < total; i++) {
    lua_pushnumber(L, values[i]);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  return 1;
}

static int close_file(lua_State *L) {
  int *file = luaL_checkudata(L, 1, FILE_CLASS);
  if (*file != CLOSED)
    netcdf.nc_close(*file);
  *file = CLOSED;
  return 0;
}

/* open(path): a to-be-closed file. The path must be absolute, or NetCDF may take it for a URL. */
static int open_file(lua_State *L) {
  const char *path = luaL_checkstring(L, 1);
  luaL_argcheck(L, path[0] == '/', 1, "an absolute path is needed");
  const int loaded = netcdf_load();
  if (loaded != NC_NOERR)
    return host_raise(L, "failed",
                      lua_pushfstring(L, "cannot read %s: %s", path, netcdf_explain(loaded)));
  int *file = lua_newuserdatauv(L, sizeof *file, 1);
  *file = CLOSED;
  luaL_setmetatable(L, FILE_CLASS);
  lua_insert(L, 1);
  lua_settop(L, 2);
  lua_setiuservalue(L, 1, 1);
  int opened = CLOSED;
  check(L, netcdf.nc_open(path, NC_NOWRITE, &opened), "the header");
  *file = opened;
  return 1;
}

int luaopen_swme_netcdf(lua_State *L) {
  static const luaL_Reg methods[] = {
      {"length", dimension_length}, {"attribute", attribute}, {"read", read_block}, {NULL, NULL}};
  static const luaL_Reg functions[] = {{"open", open_file}, {NULL, NULL}};
  host_define_class(L, FILE_CLASS, methods, close_file);
  luaL_newlib(L, functions);
  return 1;
}
