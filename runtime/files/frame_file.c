/* The layout of solution.nc, after the CF conventions. */
#include "files/frame_file.h"
#include "binding/handle.h"
#include "files/netcdf_library.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { TIME, X, MOMENT };
enum { LEAST_BLOCK = 1 << 13, LARGEST_BLOCK = 1 << 17 }; /* bytes; the library buffers two */

/* Makes the call unless the local `status` already holds an error. */
#define ATTEMPT(call) (status = status ? status : (call))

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
  return text ? netcdf.nc_put_att_text(file, variable, name, strlen(text), text) : NC_NOERR;
}

static int put_attribute(int file, const frame_attribute *given) {
  if (given->text)
    return put_text(file, NC_GLOBAL, given->name, given->text);
  const nc_type type = given->is_integer ? NC_INT : NC_DOUBLE;
  return netcdf.nc_put_att_double(file, NC_GLOBAL, given->name, type, 1, &given->number);
}

static int define_time(int file, int dimension, const frame_header *header) {
  int status = NC_NOERR, id = 0;
  ATTEMPT(netcdf.nc_def_var(file, "time", NC_DOUBLE, 1, &dimension, &id));
  ATTEMPT(put_text(file, id, "long_name", "time since the start of the run"));
  if (header->is_dated) {
    ATTEMPT(put_text(file, id, "axis", "T"));
  } else {
    ATTEMPT(put_text(file, id, "units", "s"));
    ATTEMPT(put_text(file, id, "standard_name", "forecast_period"));
    ATTEMPT(netcdf.nc_def_var(file, "date", NC_DOUBLE, 1, &dimension, &id));
    ATTEMPT(put_text(file, id, "long_name", "date, from 1970 if the run has no start"));
  }
  ATTEMPT(put_text(file, id, "units", header->time_units));
  ATTEMPT(put_text(file, id, "standard_name", "time"));
  ATTEMPT(put_text(file, id, "calendar", "proleptic_gregorian"));
  return status;
}

static int define(int file, const frame_file *shape, const frame_header *header) {
  const size_t moments = shape->variables - 2;
  int status = NC_NOERR, dimensions[3] = {0}, id = 0;
  ATTEMPT(netcdf.nc_def_dim(file, "time", NC_UNLIMITED, &dimensions[TIME]));
  ATTEMPT(netcdf.nc_def_dim(file, "x", shape->elements * shape->nodes, &dimensions[X]));
  if (moments > 0)
    ATTEMPT(netcdf.nc_def_dim(file, "moment", moments, &dimensions[MOMENT]));
  ATTEMPT(define_time(file, dimensions[TIME], header));
  for (size_t i = 0; i < sizeof VARIABLES / sizeof *VARIABLES; i++) {
    const int first = VARIABLES[i].first_dimension, last = VARIABLES[i].last_dimension;
    if (last == MOMENT && moments == 0)
      continue;
    ATTEMPT(netcdf.nc_def_var(file, VARIABLES[i].name, first == MOMENT ? NC_INT : NC_DOUBLE,
                              last - first + 1, dimensions + first, &id));
    ATTEMPT(put_text(file, id, "units", VARIABLES[i].units));
    ATTEMPT(put_text(file, id, "long_name", VARIABLES[i].meaning));
    ATTEMPT(put_text(file, id, "standard_name", VARIABLES[i].standard_name));
    ATTEMPT(put_text(file, id, "axis", VARIABLES[i].axis));
    ATTEMPT(put_text(file, id, "coordinates", first == TIME && !header->is_dated ? "date" : NULL));
  }
  for (const frame_attribute *attribute = header->attributes; attribute->name; attribute++)
    ATTEMPT(put_attribute(file, attribute));
  return status;
}

typedef swme_status getter(const swme_solver *, size_t, size_t, double *, swme_error *);

static size_t least(size_t a, size_t b) {
  return a < b ? a : b;
}

static double *fetch(frame_file *file, node_values from, getter *get, size_t per_node, size_t first,
                     size_t elements) {
  if (from.copy)
    return from.copy + first * file->nodes * per_node;
  get(from.solver, first, elements, file->piece, NULL);
  return file->piece;
}

static int put_mesh(frame_file *file, node_values x, node_values bottom) {
  int status = NC_NOERR, x_id = 0, bottom_id = 0;
  ATTEMPT(netcdf.nc_inq_varid(file->id, "x", &x_id));
  ATTEMPT(netcdf.nc_inq_varid(file->id, "bottom", &bottom_id));
  const size_t nodes = file->nodes, most = PIECE_VALUES / nodes;
  for (size_t first = 0; !status && first < file->elements; first += most) {
    const size_t elements = least(file->elements - first, most);
    const size_t start = first * nodes, count = elements * nodes;
    double *values = fetch(file, x, swme_get_positions, 1, first, elements);
    /* A coordinate must rise strictly, so the left of a face's two nodes is just before it. */
    for (size_t end = nodes - 1; end < count; end += nodes)
      if (start + end + 1 < file->elements * nodes)
        values[end] = nextafter(values[end], -INFINITY);
    ATTEMPT(netcdf.nc_put_vara_double(file->id, x_id, &start, &count, values));
    values = fetch(file, bottom, swme_get_bottom, 1, first, elements);
    ATTEMPT(netcdf.nc_put_vara_double(file->id, bottom_id, &start, &count, values));
  }
  for (size_t i = 0; i + 2 < file->variables; i++) {
    int moment_id = 0;
    ATTEMPT(netcdf.nc_inq_varid(file->id, "moment", &moment_id));
    ATTEMPT(netcdf.nc_put_var1_int(file->id, moment_id, &i, &(int){(int)i + 1}));
  }
  return status;
}

/* No frame may share the header's buffer, so that each is written before the count that admits it.
 * Frames begin after two of the least blocks, and after x and the bed. */
static size_t block_bytes(const frame_file *file) {
  size_t bytes = LEAST_BLOCK;
  while (bytes < LARGEST_BLOCK && 2 * bytes <= file->elements * file->nodes * sizeof(double))
    bytes *= 2;
  return bytes;
}

int frame_file_create(frame_file *file, const char *path, const frame_header *header, node_values x,
                      node_values bottom) {
  /* More programs read the older format, but its variables must stay under 4 GiB a frame. */
  const bool large = file->elements * file->nodes * file->variables >= (size_t)1 << 29;
  const int mode = NC_CLOBBER | (large ? NC_64BIT_DATA : NC_64BIT_OFFSET);
  int status = netcdf_load();
  ATTEMPT(netcdf.nc__create(header->draft, mode, 0, &(size_t){block_bytes(file)}, &file->id));
  file->is_open = status == NC_NOERR;
  ATTEMPT(netcdf.nc_set_fill(file->id, NC_NOFILL, NULL));
  ATTEMPT(define(file->id, file, header));
  ATTEMPT(netcdf.nc__enddef(file->id, 0, 4, 0, (size_t)2 * LEAST_BLOCK));
  ATTEMPT(put_mesh(file, x, bottom));
  const int closed = frame_file_close(file);
  ATTEMPT(closed);
  ATTEMPT(rename(header->draft, path) == 0 ? NC_NOERR : errno);
  if (status)
    (void)remove(header->draft);
  return status;
}

int frame_file_open(frame_file *file, const char *path) {
  static const char *const NAMES[] = {"depth", "velocity", "alpha"};
  int status = netcdf_load(), time = 0;
  ATTEMPT(netcdf.nc__open(path, NC_WRITE, &(size_t){block_bytes(file)}, &file->id));
  file->is_open = status == NC_NOERR;
  ATTEMPT(netcdf.nc_set_fill(file->id, NC_NOFILL, NULL));
  ATTEMPT(netcdf.nc_inq_dimid(file->id, "time", &time));
  ATTEMPT(netcdf.nc_inq_dimlen(file->id, time, &file->frames));
  ATTEMPT(netcdf.nc_inq_varid(file->id, "time", &file->time_id));
  if (status || netcdf.nc_inq_varid(file->id, "date", &file->date_id))
    file->date_id = -1;
  for (size_t v = 0; v < 3 && v < file->variables; v++)
    ATTEMPT(netcdf.nc_inq_varid(file->id, NAMES[v], &file->variable_ids[v]));
  return status;
}

/* Of depth, velocity and alpha, in the elements from `first` on. */
static int put_piece(frame_file *file, node_values from, size_t first, size_t elements) {
  const size_t nodes = elements * file->nodes, variables = file->variables;
  double *state = fetch(file, from, swme_get_state, variables, first, elements);
  for (size_t node = 0; node < nodes; node++)
    to_primitive(state + node * variables, variables);

  int status = NC_NOERR;
  for (size_t v = 0; !status && v < 3 && v < variables; v++) {
    const size_t width = v < 2 ? 1 : variables - 2;
    for (size_t i = 0; i < width; i++)
      for (size_t node = 0; node < nodes; node++)
        file->part[node * width + i] = state[node * variables + v + i];
    const size_t start[] = {file->frames, first * file->nodes, 0}, count[] = {1, nodes, width};
    status = netcdf.nc_put_vara_double(file->id, file->variable_ids[v], start, count, file->part);
  }
  return status;
}

int frame_file_append(frame_file *file, double time, node_values state) {
  const size_t most = PIECE_VALUES / (file->nodes * file->variables);
  int status = netcdf.nc_put_var1_double(file->id, file->time_id, &file->frames, &time);
  if (file->date_id >= 0)
    ATTEMPT(netcdf.nc_put_var1_double(file->id, file->date_id, &file->frames, &time));
  for (size_t first = 0; !status && first < file->elements; first += most)
    status = put_piece(file, state, first, least(file->elements - first, most));
  ATTEMPT(netcdf.nc_sync(file->id));
  file->frames += status == NC_NOERR;
  return status;
}

int frame_file_close(frame_file *file) {
  const bool was_open = file->is_open;
  file->is_open = false;
  return was_open ? netcdf.nc_close(file->id) : NC_NOERR;
}
