/* The layout of solution.nc, after the CF conventions. */
#include "files/frame_file.h"

#include <math.h>
#include <netcdf.h>
#include <string.h>

enum { TIME, X, MOMENT };

static const struct {
  const char *name, *units, *meaning, *standard_name, *axis;
  int first_dimension, last_dimension;
} VARIABLES[] = {
    {"x", "m", "position along the channel", "projection_x_coordinate", "X", X, X},
    {"moment", "1", "order of the Legendre polynomial", NULL, NULL, MOMENT, MOMENT},
    {"bottom", "m", "bed elevation", "bedrock_altitude", NULL, X, X},
    {"depth", "m", "water depth", "sea_floor_depth_below_sea_surface", NULL, TIME, X},
    {"velocity", "m s-1", "depth-averaged velocity", "barotropic_sea_water_x_velocity", NULL, TIME,
     X},
    {"alpha", "m s-1", "Legendre coefficient of the velocity profile", NULL, NULL, TIME, MOMENT},
};

/* Writes nothing for NULL. */
static int put_text(int file, int variable, const char *name, const char *text) {
  return text ? nc_put_att_text(file, variable, name, strlen(text), text) : NC_NOERR;
}

static int put_attribute(lua_State *L, int file) {
  lua_geti(L, -1, 1);
  lua_geti(L, -2, 2);
  const char *name = lua_tostring(L, -2);
  const double number = lua_tonumber(L, -1);
  if (lua_type(L, -1) == LUA_TSTRING)
    return put_text(file, NC_GLOBAL, name, lua_tostring(L, -1));
  const nc_type type = lua_isinteger(L, -1) ? NC_INT : NC_DOUBLE;
  return nc_put_att_double(file, NC_GLOBAL, name, type, 1, &number);
}

static int define_time(int file, int dimension, frame_calendar calendar) {
  int status = NC_NOERR, id = 0;
  ATTEMPT(nc_def_var(file, "time", NC_DOUBLE, 1, &dimension, &id));
  ATTEMPT(put_text(file, id, "long_name", "time since the start of the run"));
  if (calendar.is_time) {
    ATTEMPT(put_text(file, id, "axis", "T"));
  } else {
    ATTEMPT(put_text(file, id, "units", "s"));
    ATTEMPT(put_text(file, id, "standard_name", "forecast_period"));
    ATTEMPT(nc_def_var(file, "date", NC_DOUBLE, 1, &dimension, &id));
    ATTEMPT(put_text(file, id, "long_name", "date, from 1970 if the run has no start"));
  }
  ATTEMPT(put_text(file, id, "units", calendar.units));
  ATTEMPT(put_text(file, id, "standard_name", "time"));
  ATTEMPT(put_text(file, id, "calendar", "proleptic_gregorian"));
  return status;
}

static int define(int file, const bound_solver *solver, frame_calendar calendar) {
  const size_t moments = solver->variables - 2;
  int status = NC_NOERR, dimensions[3] = {0}, id = 0;
  ATTEMPT(nc_def_dim(file, "time", NC_UNLIMITED, &dimensions[TIME]));
  ATTEMPT(nc_def_dim(file, "x", solver->elements * solver->nodes, &dimensions[X]));
  if (moments > 0)
    ATTEMPT(nc_def_dim(file, "moment", moments, &dimensions[MOMENT]));
  ATTEMPT(define_time(file, dimensions[TIME], calendar));
  for (size_t i = 0; i < sizeof VARIABLES / sizeof *VARIABLES; i++) {
    const int first = VARIABLES[i].first_dimension, last = VARIABLES[i].last_dimension;
    if (last == MOMENT && moments == 0)
      continue;
    ATTEMPT(nc_def_var(file, VARIABLES[i].name, first == MOMENT ? NC_INT : NC_DOUBLE,
                       last - first + 1, dimensions + first, &id));
    ATTEMPT(put_text(file, id, "units", VARIABLES[i].units));
    ATTEMPT(put_text(file, id, "long_name", VARIABLES[i].meaning));
    ATTEMPT(put_text(file, id, "standard_name", VARIABLES[i].standard_name));
    ATTEMPT(put_text(file, id, "axis", VARIABLES[i].axis));
    ATTEMPT(put_text(file, id, "coordinates", first == TIME && !calendar.is_time ? "date" : NULL));
  }
  return status;
}

static int put_mesh(int file, const bound_solver *solver) {
  int status = NC_NOERR, x_id = 0, bottom_id = 0;
  ATTEMPT(nc_inq_varid(file, "x", &x_id));
  ATTEMPT(nc_inq_varid(file, "bottom", &bottom_id));
  const size_t most = PIECE_VALUES / solver->nodes;
  for (size_t first = 0; !status && first < solver->elements; first += most) {
    const size_t elements = solver->elements - first < most ? solver->elements - first : most;
    const size_t start = first * solver->nodes, count = elements * solver->nodes;
    double values[PIECE_VALUES];
    swme_get_positions(solver->solver, first, elements, values, NULL);
    /* A coordinate must rise strictly, so the left of a face's two nodes is just before it. */
    for (size_t end = solver->nodes - 1; end < count; end += solver->nodes)
      if (start + end + 1 < solver->elements * solver->nodes)
        values[end] = nextafter(values[end], -INFINITY);
    ATTEMPT(nc_put_vara_double(file, x_id, &start, &count, values));
    swme_get_bottom(solver->solver, first, elements, values, NULL);
    ATTEMPT(nc_put_vara_double(file, bottom_id, &start, &count, values));
  }
  for (size_t i = 0; i + 2 < solver->variables; i++) {
    int moment_id = 0;
    ATTEMPT(nc_inq_varid(file, "moment", &moment_id));
    ATTEMPT(nc_put_var1_int(file, moment_id, &i, &(int){(int)i + 1}));
  }
  return status;
}

int frame_file_create(lua_State *L, const char *path, const bound_solver *solver,
                      frame_calendar calendar, int attributes) {
  /* More programs read the older format, but its variables must stay under 4 GiB a frame. */
  const bool large = solver->elements * solver->nodes * solver->variables >= (size_t)1 << 29;
  const int format = large ? NC_64BIT_DATA : NC_64BIT_OFFSET;
  int file;
  int status = nc__create(path, NC_CLOBBER | format, 0, &(size_t){BLOCK_BYTES}, &file);
  if (status)
    return status;
  ATTEMPT(nc_set_fill(file, NC_NOFILL, NULL));
  ATTEMPT(define(file, solver, calendar));
  for (int i = 1; lua_geti(L, attributes, i) == LUA_TTABLE; i++) {
    ATTEMPT(put_attribute(L, file));
    lua_settop(L, attributes);
  }
  /* No frame shares the header's buffer, so each is written before the count that admits it. */
  ATTEMPT(nc__enddef(file, 0, 4, 0, (size_t)2 * BLOCK_BYTES));
  ATTEMPT(put_mesh(file, solver));
  const int closed = nc_close(file);
  return status ? status : closed;
}
