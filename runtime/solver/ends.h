/* What the files on the ends share. In a box, each line of nodes that meets a side has an end. */
#ifndef SWME_ENDS_H
#define SWME_ENDS_H

#include "solver.h"

/* The element at one end, with its first velocity along the line. */
typedef struct {
  /* From the mesh: */
  int side;
  const swme_physics *physics; /* with the width and the friction at the face */
  const swme_end_memory *memory;
  double length;
  double breadth;     /* the side's discharge over that of a metre here */
  double tilt;        /* the driving slope, falling outwards */
  double rated_depth; /* here, when the side's rating was read */
  double reach_slope; /* from the other end, likewise; only to meet and to follow an end */

  /* From swme_read_end: */
  double outward, gravity;
  double trace[MAX_VARIABLES], bed; /* at the face */
  double velocity, celerity;        /* of the trace; the velocity is outward */
  double slope;                     /* from end to end of it, falling outwards; with the tilt */
  /* Only at an open end, or with more than one profile: */
  double mean[MAX_VARIABLES], mean_bed, mean_width, min_depth, surface_slope;
} end_element;

static inline ptrdiff_t outline_point_at(const swme_solver *solver, int side) {
  return side % 2 == 0 ? 0 : solver->outline.count - 1;
}

static inline double velocity_of(const double *state, ptrdiff_t variable) {
  return state[0] > 0 ? state[variable] / state[0] : 0;
}

/* hydraulics.c. Values lie `stride` apart, and `widths` may be NULL. */
void swme_read_end(const swme_solver *solver, const double *element, const double *bed,
                   const double *widths, ptrdiff_t stride, end_element *end);
/* Discharges here are for each metre of width. Each of these sets a ghost's depth and discharge, or
 * leaves the trace's there. */
void swme_impose_discharge(const swme_solver *solver, const end_element *end, double discharge,
                           double *ghost);
void swme_impose_depth(const end_element *end, double depth, double *ghost);
void swme_impose_invariant(const end_element *end, double incoming, double *ghost);
void swme_impose_rating(const end_element *end, rating_line rating, double *ghost);
rating_line swme_normal_rating(const swme_solver *solver, const end_element *end, double depth,
                               double slope);

/* open_end.c; `volume` is that of the water behind the end */
void swme_meet_open_end(const swme_solver *solver, const end_element *end, double volume,
                        swme_end_memory *memory);
void swme_follow_open_end(const swme_solver *solver, const end_element *end, double step,
                          swme_end_memory *memory);
void swme_leave_open(const swme_solver *solver, const end_element *end, double *ghost);

/* ghost.c; none of it is for walls */
void swme_find_ghost(const swme_solver *solver, const end_element *end,
                     const swme_boundary_values *values, double *ghost);
bool swme_is_known_end(const swme_solver *solver, int side, const swme_end_memory *memory);
void swme_meet_end(const swme_solver *solver, const end_element *end, double volume,
                   swme_end_memory *memory);
/* An end may set still water moving, but not dry land unless it brings water. */
bool swme_may_stir(const swme_boundary *boundary, const swme_end_memory *memory, double depth);

#endif
