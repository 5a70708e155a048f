/* The layout of solution.nc, after the CF conventions. */
#include "files/frame_file.h"
#include "binding/handle.h"
#include "files/netcdf_library.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { TIME, X, MOMENT };
enum { MESH_X, MESH_BOTTOM, MESH_WIDTH, MESH_ARRAYS };
enum { LEAST_BLOCK = 1 << 13, LARGEST_BLOCK = 1 << 17 }; /* bytes; the library buffers two */

/* Makes the call unless the local `status` already holds an error. */
#define ATTEMPT(call) (status = status ? status : (call))

typedef struct {
  const char *name, *units, *meaning, *standard_name, *axis;
  int first_dimension, last_dimension;
} variable;

static const variable MESH[MESH_ARRAYS] = {
    {"x", "m", "position along the channel", "projection_x_coordinate", "X", X, X},
    {"bottom", "m", "bed elevation", "bedrock_altitude", NULL, X, X},
    {"width", "m", "width of the channel", NULL, NULL, X, X},
};
static const variable ORDERS = {"moment", "1",   "order of the Legendre polynomial", NULL, NULL,
                                MOMENT,   MOMENT};
static const variable ENVELOPE[ENVELOPE_VALUES] = {
    {"max_depth", "m", "greatest water depth", NULL, NULL, X, X},
    {"max_speed", "m s-1", "greatest depth-averaged speed", NULL, NULL, X, X},
    {"arrival_time", "s", "time at which the water came", NULL, NULL, X, X},
};

enum { WATER_FIELDS = 3 };

/* A frame's fields, in the order of a node's values. The last two are those of each tracer. */
static const variable FIELDS[WATER_FIELDS + 2] = {
    {"depth", "m", "water depth", "sea_floor_depth_below_sea_surface", NULL, TIME, X},
    {"velocity", "m s-1", "depth-averaged velocity", "barotropic_sea_water_x_velocity", NULL, TIME,
     X},
    {"alpha", "m s-1", "Legendre coefficient of the velocity profile", NULL, NULL, TIME, MOMENT},
    {"", NULL, "depth-averaged concentration", NULL, NULL, TIME, X},
    {"_moments", NULL, "Legendre coefficient of the concentration profile", NULL, NULL, TIME,
     MOMENT},
};

static size_t count_fields(const frame_file *file) {
  return WATER_FIELDS + 2 * file->tracers;
}

/* Of a node's values; a field that has none is left out of the file. */
static size_t field_width(const frame_file *file, size_t field) {
  return field > 0 && field % 2 == 0 ? file->moments : 1;
}

static variable describe_field(const frame_file *file, size_t field, char name[NC_MAX_NAME]) {
  if (field < WATER_FIELDS)
    return FIELDS[field];
  variable found = FIELDS[WATER_FIELDS + (field - WATER_FIELDS) % 2];
  (void)snprintf(name, NC_MAX_NAME, "%s%s", file->tracer_names[(field - WATER_FIELDS) / 2],
                 found.name);
  found.name = name;
  return found;
}

/* Writes nothing for NULL. */
static int put_text(int file, int id, const char *name, const char *text) {
  return text ? netcdf.nc_put_att_text(file, id, name, strlen(text), text) : NC_NOERR;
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

static int define_variable(int file, const int *dimensions, const frame_header *header,
                           variable given) {
  const int first = given.first_dimension, last = given.last_dimension;
  int status = NC_NOERR, id = 0;
  ATTEMPT(netcdf.nc_def_var(file, given.name, first == MOMENT ? NC_INT : NC_DOUBLE,
                            last - first + 1, dimensions + first, &id));
  ATTEMPT(put_text(file, id, "units", given.units));
  ATTEMPT(put_text(file, id, "long_name", given.meaning));
  ATTEMPT(put_text(file, id, "standard_name", given.standard_name));
  ATTEMPT(put_text(file, id, "axis", given.axis));
  ATTEMPT(put_text(file, id, "coordinates", first == TIME && !header->is_dated ? "date" : NULL));
  return status;
}

size_t frame_mesh_arrays(const frame_header *header) {
  return header->has_width ? MESH_ARRAYS : MESH_WIDTH;
}

static int define(int file, const frame_file *shape, const frame_header *header) {
  int status = NC_NOERR, dimensions[3] = {0};
  char name[NC_MAX_NAME];
  ATTEMPT(netcdf.nc_def_dim(file, "time", NC_UNLIMITED, &dimensions[TIME]));
  ATTEMPT(netcdf.nc_def_dim(file, "x", shape->elements * shape->nodes, &dimensions[X]));
  if (shape->moments > 0)
    ATTEMPT(netcdf.nc_def_dim(file, "moment", shape->moments, &dimensions[MOMENT]));
  ATTEMPT(define_time(file, dimensions[TIME], header));
  for (size_t i = 0; i < frame_mesh_arrays(header); i++) {
    ATTEMPT(define_variable(file, dimensions, header, MESH[i]));
    if (i == MESH_X && shape->moments > 0)
      ATTEMPT(define_variable(file, dimensions, header, ORDERS));
  }
  for (size_t i = 0; header->has_envelope && i < ENVELOPE_VALUES; i++)
    ATTEMPT(define_variable(file, dimensions, header, ENVELOPE[i]));
  for (size_t field = 0; field < count_fields(shape); field++)
    if (field_width(shape, field) > 0)
      ATTEMPT(define_variable(file, dimensions, header, describe_field(shape, field, name)));
  for (const frame_attribute *attribute = header->attributes; attribute->name; attribute++)
    ATTEMPT(put_attribute(file, attribute));
  return status;
}

static size_t least(size_t a, size_t b) {
  return a < b ? a : b;
}

static double *fetch(frame_file *file, node_values from, node_getter *get, size_t per_node,
                     size_t first, size_t elements) {
  if (from.copy)
    return from.copy + first * file->nodes * per_node;
  get(from.solver, first, elements, file->piece, NULL);
  return file->piece;
}

/* Picks `width` of each node's `stride` values. */
static const double *pick(frame_file *file, const double *values, size_t nodes, size_t stride,
                          size_t width) {
  for (size_t i = 0; i < width; i++)
    for (size_t node = 0; node < nodes; node++)
      file->part[node * width + i] = values[node * stride + i];
  return file->part;
}

/* Of `count` variables over x, which `get` gives together. */
static int put_over_x(frame_file *file, const variable *variables, size_t count, node_values from,
                      node_getter *get) {
  int status = NC_NOERR, id = 0;
  const size_t nodes = file->nodes, most = PIECE_VALUES / (nodes * count);
  for (size_t first = 0; !status && first < file->elements; first += most) {
    const size_t elements = least(file->elements - first, most);
    const size_t start = first * nodes, length = elements * nodes;
    double *values = fetch(file, from, get, count, first, elements);
    /* A coordinate must rise strictly, so the left of a face's two nodes is just before it. */
    for (size_t end = nodes - 1; variables->axis && end < length; end += nodes)
      if (start + end + 1 < file->elements * nodes)
        values[end] = nextafter(values[end], -INFINITY);
    for (size_t i = 0; i < count; i++) {
      ATTEMPT(netcdf.nc_inq_varid(file->id, variables[i].name, &id));
      ATTEMPT(netcdf.nc_put_vara_double(file->id, id, &start, &length,
                                        pick(file, values + i, length, count, 1)));
    }
  }
  return status;
}

static node_getter *const MESH_GETTERS[MESH_ARRAYS] = {swme_get_positions, swme_get_bottom,
                                                       swme_get_width};

void frame_file_copy_mesh(const frame_file *file, const frame_header *header,
                          const swme_solver *solver, double *copy) {
  for (size_t i = 0; i < frame_mesh_arrays(header); i++)
    MESH_GETTERS[i](solver, 0, file->elements, copy + i * file->elements * file->nodes, NULL);
}

static int put_mesh(frame_file *file, const frame_header *header, node_values mesh) {
  int status = NC_NOERR;
  for (size_t i = 0; i < frame_mesh_arrays(header); i++) {
    ATTEMPT(put_over_x(file, &MESH[i], 1, mesh, MESH_GETTERS[i]));
    if (mesh.copy)
      mesh.copy += file->elements * file->nodes;
  }
  for (size_t i = 0; i < file->moments; i++) {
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

int frame_file_create(frame_file *file, const char *path, const frame_header *header,
                      node_values mesh) {
  /* More programs read the older format, but its variables must stay under 4 GiB a frame. */
  const bool large = file->elements * file->nodes * file->variables >= (size_t)1 << 29;
  const int mode = NC_CLOBBER | (large ? NC_64BIT_DATA : NC_64BIT_OFFSET);
  int status = netcdf_load();
  ATTEMPT(netcdf.nc__create(header->draft, mode, 0, &(size_t){block_bytes(file)}, &file->id));
  file->is_open = status == NC_NOERR;
  ATTEMPT(netcdf.nc_set_fill(file->id, NC_NOFILL, NULL));
  ATTEMPT(define(file->id, file, header));
  ATTEMPT(netcdf.nc__enddef(file->id, 0, 4, 0, (size_t)2 * LEAST_BLOCK));
  ATTEMPT(put_mesh(file, header, mesh));
  const int closed = frame_file_close(file);
  ATTEMPT(closed);
  ATTEMPT(rename(header->draft, path) == 0 ? NC_NOERR : errno);
  if (status)
    (void)remove(header->draft);
  return status;
}

int frame_file_open(frame_file *file, const char *path) {
  char name[NC_MAX_NAME];
  int status = netcdf_load(), time = 0;
  ATTEMPT(netcdf.nc__open(path, NC_WRITE, &(size_t){block_bytes(file)}, &file->id));
  file->is_open = status == NC_NOERR;
  ATTEMPT(netcdf.nc_set_fill(file->id, NC_NOFILL, NULL));
  ATTEMPT(netcdf.nc_inq_dimid(file->id, "time", &time));
  ATTEMPT(netcdf.nc_inq_dimlen(file->id, time, &file->frames));
  ATTEMPT(netcdf.nc_inq_varid(file->id, "time", &file->time_id));
  if (status || netcdf.nc_inq_varid(file->id, "date", &file->date_id))
    file->date_id = -1;
  for (size_t field = 0; field < count_fields(file); field++)
    if (field_width(file, field) > 0)
      ATTEMPT(netcdf.nc_inq_varid(file->id, describe_field(file, field, name).name,
                                  &file->field_ids[field]));
  return status;
}

/* Of every field, in the elements from `first` on. */
static int put_piece(frame_file *file, node_values from, size_t first, size_t elements) {
  const size_t nodes = elements * file->nodes, variables = file->variables;
  double *state = fetch(file, from, swme_get_state, variables, first, elements);
  for (size_t node = 0; node < nodes; node++)
    to_primitive(state + node * variables, variables);

  int status = NC_NOERR;
  for (size_t field = 0; field < count_fields(file); field++) {
    const size_t width = field_width(file, field);
    const size_t start[] = {file->frames, first * file->nodes, 0}, count[] = {1, nodes, width};
    if (width > 0)
      ATTEMPT(netcdf.nc_put_vara_double(file->id, file->field_ids[field], start, count,
                                        pick(file, state, nodes, variables, width)));
    state += width;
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

int frame_file_put_envelope(frame_file *file, const swme_solver *solver) {
  int status = put_over_x(file, ENVELOPE, ENVELOPE_VALUES, (node_values){.solver = solver},
                          swme_get_envelope);
  ATTEMPT(netcdf.nc_sync(file->id));
  return status;
}

int frame_file_close(frame_file *file) {
  const bool was_open = file->is_open;
  file->is_open = false;
  return was_open ? netcdf.nc_close(file->id) : NC_NOERR;
}
