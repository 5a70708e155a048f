/* The NetCDF file of frames. Its functions return NetCDF's status codes, and never touch Lua.
 *
 * The classic formats are used because they only ever append, and then update one count in the
 * header. A writer that is killed leaves all the frames before; HDF5 may leave none. */
#ifndef SWME_FILES_FRAME_FILE_H
#define SWME_FILES_FRAME_FILE_H

#include "binding/handle.h"

enum { MAX_ATTRIBUTES = 20, PIECE_VALUES = 1 << 15, NAME_SIZE = 64 };

typedef struct {
  const char *name, *text; /* without text, it is the number */
  double number;
  bool is_integer;
} frame_attribute;

/* What a new file begins with. */
typedef struct {
  const char *draft;      /* its name until it is whole */
  const char *time_units; /* "seconds since ..." */
  const char *crs;        /* the coordinate system as WKT, or NULL */
  bool is_dated;          /* or else `time` is in plain seconds, and `date` has those units */
  bool has_width, has_envelope;
  frame_attribute attributes[MAX_ATTRIBUTES + 1]; /* up to one without a name */
} frame_header;

/* Values at all nodes: a copy, or else the solver's own, which must then stand still. */
typedef struct {
  const swme_solver *solver;
  double *copy;
} node_values;

typedef struct {
  bound_solver shape; /* only its sizes and axes are used */
  bool only_gives;    /* a rank that hands its values to the one that writes */
  char tracer_names[SWME_MAX_TRACERS][NAME_SIZE];
  /* The above are given, and the rest is found on opening. */
  size_t frames;
  bool is_open;
  int id, time_id, date_id; /* date_id is negative if the file has none */
  int field_ids[MAX_VARIABLES];
  double piece[PIECE_VALUES], part[PIECE_VALUES];
} frame_file;

/* The mesh is the positions, the bed and any width. A copy has these arrays one after another. */
size_t frame_mesh_values(const frame_file *file, const frame_header *header);
void frame_file_copy_mesh(const frame_file *file, const frame_header *header,
                          const swme_solver *solver, double *copy);

/* Writes all that does not change in time. */
int frame_file_create(frame_file *file, const char *path, const frame_header *header,
                      node_values mesh);
int frame_file_open(frame_file *file, const char *path);
/* Spoils a copy. */
int frame_file_append(frame_file *file, double time, node_values state);
/* Replaces the one that is there. */
int frame_file_put_envelope(frame_file *file, const swme_solver *solver);
int frame_file_close(frame_file *file);

#endif
