/* The layout of solution.nc, after the CF conventions. */
#include "files/frame_layout.h"

#include <stdio.h>
#include <string.h>

enum { TIME, Y, X, MOMENT, CORNER, DIMENSIONS, OVER_FRAME = OVER_TIME | OVER_MESH };

static const double NO_GROUND = SWME_SOLID_BED;

/* clang-format off */
const frame_variable FRAME_LINE =
    {"x", "m", "position along the channel", "projection_x_coordinate", "X", OVER_X};
const frame_variable FRAME_AXES[2] = {
    {"x", "m", "x in the box", "projection_x_coordinate", "X", OVER_X},
    {"y", "m", "y in the box", "projection_y_coordinate", "Y", OVER_Y}};
const frame_variable FRAME_MAPPED[2] = {
    {"mapped_x", "m", "x after the mapping", "projection_x_coordinate", NULL, OVER_MESH},
    {"mapped_y", "m", "y after the mapping", "projection_y_coordinate", NULL, OVER_MESH}};
const frame_variable FRAME_CORNERS[2] = {
    {"mapped_x_bounds", NULL, NULL, NULL, NULL, OVER_MESH | OVER_CORNER},
    {"mapped_y_bounds", NULL, NULL, NULL, NULL, OVER_MESH | OVER_CORNER}};
const frame_variable FRAME_BOTTOM =
    {"bottom", "m", "bed elevation", "bedrock_altitude", NULL, OVER_MESH};
const frame_variable FRAME_WIDTH = {"width", "m", "width of the channel", NULL, NULL, OVER_MESH};
const frame_variable FRAME_ENVELOPE[ENVELOPE_VALUES] = {
    {"max_depth", "m", "greatest water depth", NULL, NULL, OVER_MESH},
    {"max_speed", "m s-1", "greatest depth-averaged speed", NULL, NULL, OVER_MESH},
    {"arrival_time", "s", "time at which the water came", NULL, NULL, OVER_MESH}};

static const frame_variable ORDERS =
    {"moment", "1", "order of the Legendre polynomial", NULL, NULL, OVER_MOMENT};
static const frame_variable DEPTH =
    {"depth", "m", "water depth", "sea_floor_depth_below_sea_surface", NULL, OVER_FRAME};

/* Each profile has a mean and moments: the velocity on a line, along x, along y, and a tracer. */
enum { ON_LINE, ALONG_X, ALONG_Y, TRACER };
static const frame_variable PROFILES[][2] = {
    {{"velocity", "m s-1", "depth-averaged velocity", "barotropic_sea_water_x_velocity", NULL, OVER_FRAME},
     {"alpha", "m s-1", "Legendre coefficient of the velocity profile", NULL, NULL, OVER_FRAME}},
    {{"velocity_x", "m s-1", "depth-averaged velocity along x", "barotropic_sea_water_x_velocity", NULL, OVER_FRAME},
     {"alpha", "m s-1", "Legendre coefficient of the velocity along x", NULL, NULL, OVER_FRAME}},
    {{"velocity_y", "m s-1", "depth-averaged velocity along y", "barotropic_sea_water_y_velocity", NULL, OVER_FRAME},
     {"beta", "m s-1", "Legendre coefficient of the velocity along y", NULL, NULL, OVER_FRAME}},
    {{NULL, NULL, "depth-averaged concentration", NULL, NULL, OVER_FRAME},
     {NULL, NULL, "Legendre coefficient of the concentration profile", NULL, NULL, OVER_FRAME}}};
/* clang-format on */

/* On a line a profile's moments are one field. A map has a field for each, as a GIS needs. */
static bool is_line(const frame_file *file) {
  return file->shape.dimensions == 1;
}

bool frame_has_corners(const frame_file *file) {
  return file->shape.info->mapped && file->shape.info->degree == 0;
}

size_t frame_count_fields(const frame_file *file) {
  return is_line(file) ? 3 + 2 * (size_t)file->shape.info->tracers : file->shape.variables;
}

size_t frame_field_width(const frame_file *file, size_t field) {
  return is_line(file) && field > 0 && field % 2 == 0 ? (size_t)file->shape.info->moments : 1;
}

frame_variable frame_describe_field(const frame_file *file, size_t field, char name[NC_MAX_NAME]) {
  if (field == 0)
    return DEPTH;
  const size_t directions = file->shape.dimensions, index = field - 1;
  const size_t each = is_line(file) ? 2 : (size_t)file->shape.info->moments + 1;
  const bool is_tracer = index >= directions * each;
  const size_t order = is_tracer ? index % each : index / directions;
  const size_t kind = is_tracer ? TRACER : is_line(file) ? ON_LINE : ALONG_X + index % 2;
  frame_variable found = PROFILES[kind][order > 0];
  const char *stem = is_tracer ? file->tracer_names[index / each - directions] : found.name;
  if (order > 0 && !is_line(file))
    (void)snprintf(name, NC_MAX_NAME, "%s_%zu", stem, order);
  else
    (void)snprintf(name, NC_MAX_NAME, "%s%s", stem, order > 0 && is_tracer ? "_moments" : "");
  found.name = name, found.over |= order > 0 && is_line(file) ? OVER_MOMENT : 0;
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

typedef struct {
  const frame_file *file;
  const frame_header *header;
  int dimensions[DIMENSIONS];
} definition;

/* Where its values are, beside its dimensions. */
static const char *coordinates_of(const definition *self, const frame_variable *given) {
  const bool has_date = (given->over & OVER_TIME) && !self->header->is_dated;
  const bool is_position = given == &FRAME_MAPPED[0] || given == &FRAME_MAPPED[1];
  if (self->file->shape.info->mapped && (given->over & OVER_MESH) == OVER_MESH && !is_position)
    return has_date ? "mapped_x mapped_y date" : "mapped_x mapped_y";
  return has_date ? "date" : NULL;
}

static int define_variable(const definition *self, const frame_variable *given) {
  const int file = self->file->id;
  int status = NC_NOERR, id = 0, dimensions[DIMENSIONS], count = 0;
  for (int k = 0; k < DIMENSIONS; k++)
    if ((given->over >> k & 1) && (k != Y || !is_line(self->file)))
      dimensions[count++] = self->dimensions[k];
  const bool is_bent_axis = given->axis && self->file->shape.info->mapped;
  ATTEMPT(netcdf.nc_def_var(file, given->name, given == &ORDERS ? NC_INT : NC_DOUBLE, count,
                            dimensions, &id));
  if (given->over & OVER_CORNER)
    return status; /* bounds take the attributes of their coordinate */
  ATTEMPT(put_text(file, id, "units", given->units));
  ATTEMPT(put_text(file, id, "long_name", given->meaning));
  ATTEMPT(put_text(file, id, "standard_name", is_bent_axis ? NULL : given->standard_name));
  ATTEMPT(put_text(file, id, "axis", given->axis));
  ATTEMPT(put_text(file, id, "coordinates", coordinates_of(self, given)));
  if (self->header->crs && (given->over & OVER_MESH) == OVER_MESH)
    ATTEMPT(put_text(file, id, "grid_mapping", "crs"));
  if (given == &FRAME_BOTTOM && !is_line(self->file))
    ATTEMPT(netcdf.nc_put_att_double(file, id, "missing_value", NC_DOUBLE, 1, &NO_GROUND));
  return status;
}

/* Centres do not tell where bent cells end. */
static int define_corners(definition *self) {
  const int file = self->file->id;
  int status = netcdf.nc_def_dim(file, "corner", CELL_CORNERS, &self->dimensions[CORNER]), id = 0;
  for (size_t axis = 0; axis < 2; axis++) {
    ATTEMPT(define_variable(self, &FRAME_CORNERS[axis]));
    ATTEMPT(netcdf.nc_inq_varid(file, FRAME_MAPPED[axis].name, &id));
    ATTEMPT(put_text(file, id, "bounds", FRAME_CORNERS[axis].name));
  }
  return status;
}

static int define_coordinates(definition *self) {
  const bound_solver *shape = &self->file->shape;
  const int file = self->file->id;
  const size_t orders = is_line(self->file) ? (size_t)shape->info->moments : 0;
  int status = NC_NOERR, id = 0, *dimensions = self->dimensions;
  ATTEMPT(netcdf.nc_def_dim(file, "time", NC_UNLIMITED, &dimensions[TIME]));
  for (size_t axis = shape->dimensions; axis-- > 0;)
    ATTEMPT(netcdf.nc_def_dim(file, FRAME_AXES[axis].name,
                              shape->counts[axis] * shape->across[axis], &dimensions[X - axis]));
  if (orders > 0)
    ATTEMPT(netcdf.nc_def_dim(file, "moment", orders, &dimensions[MOMENT]));
  ATTEMPT(define_time(file, dimensions[TIME], self->header));
  for (size_t axis = 0; axis < shape->dimensions; axis++)
    ATTEMPT(define_variable(self, is_line(self->file) ? &FRAME_LINE : &FRAME_AXES[axis]));
  for (size_t axis = 0; shape->info->mapped && axis < 2; axis++)
    ATTEMPT(define_variable(self, &FRAME_MAPPED[axis]));
  if (frame_has_corners(self->file))
    ATTEMPT(define_corners(self));
  if (orders > 0)
    ATTEMPT(define_variable(self, &ORDERS));
  if (self->header->crs) {
    ATTEMPT(netcdf.nc_def_var(file, "crs", NC_INT, 0, NULL, &id));
    ATTEMPT(put_text(file, id, "crs_wkt", self->header->crs));
    ATTEMPT(put_text(file, id, "spatial_ref", self->header->crs)); /* GDAL's name for it */
  }
  return status;
}

int frame_define(const frame_file *file, const frame_header *header) {
  definition self = {file, header, {0}};
  char name[NC_MAX_NAME];
  int status = define_coordinates(&self);
  ATTEMPT(define_variable(&self, &FRAME_BOTTOM));
  if (header->has_width)
    ATTEMPT(define_variable(&self, &FRAME_WIDTH));
  for (size_t i = 0; header->has_envelope && i < ENVELOPE_VALUES; i++)
    ATTEMPT(define_variable(&self, &FRAME_ENVELOPE[i]));
  for (size_t field = 0; field < frame_count_fields(file); field++) {
    const frame_variable found = frame_describe_field(file, field, name);
    if (frame_field_width(file, field) > 0)
      ATTEMPT(define_variable(&self, &found));
  }
  for (const frame_attribute *attribute = header->attributes; attribute->name; attribute++)
    ATTEMPT(put_attribute(file->id, attribute));
  return status;
}
