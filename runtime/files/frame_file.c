/* Writes the values of solution.nc, a piece of the mesh at a time. */
#include "files/frame_layout.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { LEAST_BLOCK = 1 << 13, LARGEST_BLOCK = 1 << 17 }; /* bytes; the library buffers two */

/* As ATTEMPT, on the rank that has the file. The others make the same calls of the solver. */
#define WRITE(call) ATTEMPT(file->only_gives ? NC_NOERR : (call))

static size_t least(size_t a, size_t b) {
  return a < b ? a : b;
}

static size_t count_nodes(const frame_file *file) {
  return file->shape.elements * file->shape.nodes;
}

/* A rectangle of elements that follow one another: whole rows, or a part of one. */
typedef struct {
  size_t first, columns, rows, per_node;
  double *values;
} piece;

/* Goes on to the next, which starts as { .per_node = ... }; false after the last. */
static bool fetch(frame_file *file, node_values from, node_getter *get, piece *at) {
  const bound_solver *shape = &file->shape;
  const size_t most = PIECE_VALUES / (shape->nodes * at->per_node), row = shape->counts[0];
  at->first += at->columns * at->rows;
  if (at->first == shape->elements)
    return false;
  at->columns = least(most, row - at->first % row);
  at->rows = most < row ? 1 : least(most, shape->elements - at->first) / row;
  at->values = from.copy ? from.copy + at->first * shape->nodes * at->per_node : file->piece;
  if (!from.copy)
    get(from.solver, at->first, at->columns * at->rows, at->values, NULL);
  return true;
}

/* Of each node's values, `width` from `offset` on. */
static int put_piece(frame_file *file, int id, bool has_time, const piece *at, size_t offset,
                     size_t width) {
  const size_t *across = file->shape.across, row = file->shape.counts[0];
  const double *from = at->values + offset;
  for (size_t element = 0; element < at->columns * at->rows; element++) {
    for (size_t line = 0; line < across[1]; line++) {
      double *to = file->part + place_in_rows(across, at->columns, element, line) * width;
      for (size_t node = 0; node < across[0]; node++, from += at->per_node)
        for (size_t i = 0; i < width; i++)
          *to++ = from[i];
    }
  }
  size_t start[] = {file->frames, at->first / row * across[1], at->first % row * across[0], 0};
  size_t count[] = {1, at->rows * across[1], at->columns * across[0], width};
  const bool has_y = file->shape.dimensions == 2;
  if (!has_y)
    start[1] = start[0], count[1] = count[0];
  const int absent = !has_y + !has_time;
  return netcdf.nc_put_vara_double(file->id, id, start + absent, count + absent, file->part);
}

/* A coordinate must rise strictly, so the first of a face's two nodes is just before it. A cell
 * has no node on a face. */
static void part_faces(double *values, size_t count, size_t along, bool ends_the_axis) {
  for (size_t end = along - 1; along > 1 && end < count - ends_the_axis; end += along)
    values[end] = nextafter(values[end], -INFINITY);
}

/* From each corner's x and y in the order of nodes, to a cell's x and then its y, as CF orders
 * them. */
static void go_around_cells(double *corners, size_t cells) {
  static const size_t AROUND[CELL_CORNERS] = {0, 1, 3, 2};
  for (size_t cell = 0; cell < cells; cell++, corners += 2 * CELL_CORNERS) {
    double given[CELL_CORNERS][2];
    memcpy(given, corners, sizeof given);
    for (size_t axis = 0; axis < 2; axis++)
      for (size_t corner = 0; corner < CELL_CORNERS; corner++)
        corners[axis * CELL_CORNERS + corner] = given[AROUND[corner]][axis];
  }
}

/* Of the variables over the mesh that `get` gives together, as `count` values a node. */
static int put_over_mesh(frame_file *file, const frame_variable *variables, size_t count,
                         node_values from, node_getter *get) {
  const bound_solver *shape = &file->shape;
  const size_t width = variables == FRAME_CORNERS ? CELL_CORNERS : 1;
  int status = NC_NOERR, id = 0;
  for (piece at = {.per_node = count}; !status && fetch(file, from, get, &at);) {
    if (variables == &FRAME_LINE)
      part_faces(at.values, at.columns * shape->nodes, shape->nodes,
                 at.first + at.columns == shape->elements);
    if (variables == FRAME_CORNERS)
      go_around_cells(at.values, at.columns * at.rows);
    for (size_t i = 0; i < count / width; i++) {
      WRITE(netcdf.nc_inq_varid(file->id, variables[i].name, &id));
      WRITE(put_piece(file, id, false, &at, i * width, width));
    }
  }
  return status;
}

static int put_axis(frame_file *file, size_t axis) {
  const size_t along = file->shape.across[axis], nodes = file->shape.counts[axis] * along;
  int id = 0, status = netcdf.nc_inq_varid(file->id, FRAME_AXES[axis].name, &id);
  for (size_t first = 0, count; along > 0 && first < nodes; first += count) {
    count = least(nodes - first, PIECE_VALUES / along * along);
    memcpy(file->part, file->shape.axes[axis] + first, count * sizeof *file->part);
    part_faces(file->part, count, along, first + count == nodes);
    ATTEMPT(netcdf.nc_put_vara_double(file->id, id, &first, &count, file->part));
  }
  return status;
}

typedef struct {
  const frame_variable *variables;
  size_t count; /* of their values at a node; 0 if the file lacks it */
  node_getter *get;
} mesh_array;

enum { MESH_ARRAYS = 4 };

static mesh_array mesh_array_of(const frame_file *file, const frame_header *header, int index) {
  const bool is_line = file->shape.dimensions == 1;
  const size_t positions = is_line ? 1 : file->shape.info->mapped ? 2 : 0;
  return (mesh_array[MESH_ARRAYS]){
      {is_line ? &FRAME_LINE : FRAME_MAPPED, positions, swme_get_positions},
      {FRAME_CORNERS, frame_has_corners(file) ? 2 * CELL_CORNERS : 0, swme_get_corners},
      {&FRAME_BOTTOM, 1, swme_get_bottom},
      {&FRAME_WIDTH, header->has_width, swme_get_width}}[index];
}

size_t frame_mesh_values(const frame_file *file, const frame_header *header) {
  size_t count = 0;
  for (int i = 0; i < MESH_ARRAYS; i++)
    count += mesh_array_of(file, header, i).count;
  return count * count_nodes(file);
}

void frame_file_copy_mesh(const frame_file *file, const frame_header *header,
                          const swme_solver *solver, double *copy) {
  for (int i = 0; i < MESH_ARRAYS; i++) {
    const mesh_array array = mesh_array_of(file, header, i);
    if (array.count > 0)
      array.get(solver, 0, file->shape.elements, copy, NULL);
    copy += array.count * count_nodes(file);
  }
}

static int put_mesh(frame_file *file, const frame_header *header, node_values mesh) {
  const bool is_line = file->shape.dimensions == 1;
  int status = NC_NOERR, id = 0;
  for (size_t axis = 0; !is_line && axis < 2; axis++)
    WRITE(put_axis(file, axis));
  for (int i = 0; i < MESH_ARRAYS; i++) {
    const mesh_array array = mesh_array_of(file, header, i);
    if (array.count > 0)
      ATTEMPT(put_over_mesh(file, array.variables, array.count, mesh, array.get));
    if (mesh.copy)
      mesh.copy += array.count * count_nodes(file);
  }
  for (size_t i = 0; is_line && i < (size_t)file->shape.info->moments; i++) {
    WRITE(netcdf.nc_inq_varid(file->id, "moment", &id));
    WRITE(netcdf.nc_put_var1_int(file->id, id, &i, &(int){(int)i + 1}));
  }
  if (header->crs) {
    WRITE(netcdf.nc_inq_varid(file->id, "crs", &id));
    WRITE(netcdf.nc_put_var1_int(file->id, id, NULL, &(int){0}));
  }
  return status;
}

/* No frame may share the header's buffer, so that each is written before the count that admits it.
 * Frames begin after two of the least blocks, and after x and the bed. */
static size_t block_bytes(const frame_file *file) {
  size_t bytes = LEAST_BLOCK;
  while (bytes < LARGEST_BLOCK && 2 * bytes <= count_nodes(file) * sizeof(double))
    bytes *= 2;
  return bytes;
}

int frame_file_create(frame_file *file, const char *path, const frame_header *header,
                      node_values mesh) {
  if (file->only_gives)
    return put_mesh(file, header, mesh);
  /* More programs read the older format, but its variables must stay under 4 GiB a frame. */
  const bool large = count_nodes(file) * file->shape.variables >= (size_t)1 << 29;
  const int mode = NC_CLOBBER | (large ? NC_64BIT_DATA : NC_64BIT_OFFSET);
  int status = netcdf_load();
  ATTEMPT(netcdf.nc__create(header->draft, mode, 0, &(size_t){block_bytes(file)}, &file->id));
  file->is_open = status == NC_NOERR;
  ATTEMPT(netcdf.nc_set_fill(file->id, NC_NOFILL, NULL));
  ATTEMPT(frame_define(file, header));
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
  file->is_open = file->only_gives;
  if (file->only_gives)
    return NC_NOERR;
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
  for (size_t field = 0; field < frame_count_fields(file); field++)
    if (frame_field_width(file, field) > 0)
      ATTEMPT(netcdf.nc_inq_varid(file->id, frame_describe_field(file, field, name).name,
                                  &file->field_ids[field]));
  return status;
}

static int put_fields(frame_file *file, const piece *at) {
  const bound_solver *shape = &file->shape;
  for (size_t node = 0; node < at->columns * at->rows * shape->nodes; node++)
    to_primitive(at->values + node * at->per_node, at->per_node, shape->water, shape->dimensions);
  int status = NC_NOERR;
  for (size_t field = 0, offset = 0; field < frame_count_fields(file); field++) {
    const size_t width = frame_field_width(file, field);
    if (width > 0)
      ATTEMPT(put_piece(file, file->field_ids[field], true, at, offset, width));
    offset += width;
  }
  return status;
}

int frame_file_append(frame_file *file, double time, node_values state) {
  int status = NC_NOERR;
  WRITE(netcdf.nc_put_var1_double(file->id, file->time_id, &file->frames, &time));
  if (file->date_id >= 0)
    WRITE(netcdf.nc_put_var1_double(file->id, file->date_id, &file->frames, &time));
  for (piece at = {.per_node = file->shape.variables};
       !status && fetch(file, state, swme_get_state, &at);)
    WRITE(put_fields(file, &at));
  WRITE(netcdf.nc_sync(file->id));
  file->frames += status == NC_NOERR;
  return status;
}

int frame_file_put_envelope(frame_file *file, const swme_solver *solver) {
  int status = put_over_mesh(file, FRAME_ENVELOPE, ENVELOPE_VALUES, (node_values){.solver = solver},
                             swme_get_envelope);
  WRITE(netcdf.nc_sync(file->id));
  return status;
}

int frame_file_close(frame_file *file) {
  const bool was_open = file->is_open && !file->only_gives;
  file->is_open = false;
  return was_open ? netcdf.nc_close(file->id) : NC_NOERR;
}
