/* One step of the finite volumes as docs/cell-method.md prints it: plain loops, dense tensors and
 * long double. Like the rest of this folder, it shares nothing with the kernels. */
#ifndef REFERENCE_CELL_H
#define REFERENCE_CELL_H

#include "box.h"

typedef struct {
  real x[2];
} ref_vector;

typedef struct {
  ref_box box;         /* of degree 0, so with a site for each cell */
  ref_vector *corners; /* in rows, each corner once; with one direction, the faces */
  real box_length;     /* with two directions: along x, before any mapping */
  real dry_depth;
  real rain, rain_tracers[REF_TRACERS], infiltration;
  real tracer_range[REF_TRACERS][2];
} ref_cells;

/* The depth, the surface and each profile's moments: values, or their rises to the next face. */
typedef struct {
  real h, surface, c[REF_PROFILES][REF_MOMENTS + 1];
} ref_water;

static const real REF_NO_DEPTH = 1e-60L; /* stands for 0 in a division */

enum { REF_LAST, REF_NEXT }; /* a cell's two sides along an axis */

/* ---- cell_mesh.c ---- */

size_t ref_cell_count(const ref_cells *mesh);
int ref_cell_profiles(const ref_cells *mesh);
bool ref_cell_has_wall(const ref_cells *mesh, size_t cell, int axis, int side);
/* Behind a wall it is the cell itself. */
size_t ref_cell_beside(const ref_cells *mesh, size_t cell, int axis, int side);
/* Along x, before any mapping. */
real ref_cell_length(const ref_cells *mesh, size_t cell);
real ref_cell_area(const ref_cells *mesh, size_t cell);
real ref_width_at(const ref_cells *mesh, size_t cell, int side);
/* Times the face's length, and along the axis. */
ref_vector ref_face_normal(const ref_cells *mesh, size_t cell, int axis, int side);
ref_vector ref_cell_normal(const ref_cells *mesh, size_t cell, int axis);
/* The jump of a channel's normal across the cell. With two directions those of the axes cancel. */
ref_vector ref_cell_widening(const ref_cells *mesh, size_t cell);
/* Moment i of the velocity along a vector, times its length. */
real ref_along(const ref_cells *mesh, const ref_water *water, ref_vector normal, int i);
ref_water ref_mirrored(const ref_cells *mesh, ref_water water, ref_vector normal);

/* ---- cell_slopes.c ---- */

real ref_minmod(real a, real b);
real ref_clip(real value, real bound);
real ref_limited_rise(const ref_cells *mesh, size_t cell, int axis, real from_last, real to_next);
ref_water ref_water_beside(const ref_cells *mesh, const ref_water *all, size_t cell, int axis,
                           int side);
ref_water ref_rises(const ref_cells *mesh, const ref_water *all, size_t cell, int axis);

/* ---- cell_faces.c ---- */

/* The means and the jumps of the flow's moments q, and of one profile c. */
typedef struct {
  real q[REF_MOMENTS + 1], q_jump[REF_MOMENTS + 1], c[REF_MOMENTS + 1], c_jump[REF_MOMENTS + 1];
} ref_span;

real ref_shear_term(const ref_cells *mesh, const ref_span *span, int i);

/* All is times the face's length. */
typedef struct {
  real mass, flux[REF_PROFILES][REF_MOMENTS + 1];
  real lost[2][REF_PROFILES][REF_MOMENTS + 1]; /* by the left and the right cell, beside the flux */
  real q[2][REF_MOMENTS + 1];
  real speeds[2]; /* s- and s+ */
} ref_crossing;

ref_crossing ref_cross(const ref_cells *mesh, const ref_water sides[2], ref_vector normal);

/* ---- cell_friction.c ---- */

/* Backward Euler, with the water's own stress spread over `depth`. Returns the share that it leaves
 * of its stiffest mode. */
real ref_cell_friction(const ref_cells *mesh, size_t cell, real step, real depth, ref_water *water);

/* ---- cell_step.c ---- */

/* Returns how many cells were asked for more water than they held. */
size_t ref_cell_step(const ref_cells *mesh, ref_column *state, real step);

#endif
