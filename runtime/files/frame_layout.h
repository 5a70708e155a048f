/* The variables of solution.nc. */
#ifndef SWME_FILES_FRAME_LAYOUT_H
#define SWME_FILES_FRAME_LAYOUT_H

#include "files/frame_file.h"
#include "files/netcdf_library.h"

/* Makes the call unless the local `status` already holds an error. */
#define ATTEMPT(call) (status = status ? status : (call))

/* The dimensions that a variable lies over, as bits. Y is left out in one dimension. */
enum { OVER_TIME = 1, OVER_Y = 2, OVER_X = 4, OVER_MOMENT = 8, OVER_CORNER = 16 };
enum { OVER_MESH = OVER_Y | OVER_X, CELL_CORNERS = 4 };

typedef struct {
  const char *name, *units, *meaning, *standard_name, *axis;
  int over;
} frame_variable;

extern const frame_variable FRAME_LINE, FRAME_AXES[2], FRAME_MAPPED[2], FRAME_CORNERS[2],
    FRAME_BOTTOM, FRAME_WIDTH, FRAME_ENVELOPE[ENVELOPE_VALUES];

bool frame_has_corners(const frame_file *file);

/* A frame's fields are in the order of the columns of results, and each has `width` of those. One
 * that has none is left out of the file. */
size_t frame_count_fields(const frame_file *file);
size_t frame_field_width(const frame_file *file, size_t field);
frame_variable frame_describe_field(const frame_file *file, size_t field, char name[NC_MAX_NAME]);

int frame_define(const frame_file *file, const frame_header *header);

#endif
