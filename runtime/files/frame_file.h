/* The NetCDF file of frames. Its functions return NetCDF's status codes.
 *
 * The classic formats are used because they only ever append, and then update one count in the
 * header. A writer that is killed leaves all the frames before; HDF5 may leave none. */
#ifndef SWME_FILES_FRAME_FILE_H
#define SWME_FILES_FRAME_FILE_H

#include "host/solver.h"

enum {
  BLOCK_BYTES = 8192, /* the library buffers two of these */
  PIECE_VALUES = 1 << 15,
};

/* Makes the call unless the local `status` already holds an error. */
#define ATTEMPT(call) (status = status ? status : (call))

typedef struct {
  const char *units; /* "seconds since ..." */
  bool is_time;      /* or else `time` is in plain seconds, and `date` has these units */
} frame_calendar;

/* Writes all that does not change in time, with the attributes in the Lua list at `attributes`. */
int frame_file_create(lua_State *L, const char *path, const bound_solver *solver,
                      frame_calendar calendar, int attributes);

#endif
