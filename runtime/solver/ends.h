/* What the files on the two ends of the domain share. */
#ifndef SWME_ENDS_H
#define SWME_ENDS_H

#include "solver.h"

/* The element at one end, with `outward` = -1 at the left and +1 at the right. */
typedef struct {
  const swme_physics *physics; /* with the width and the friction at the face */
  double outward, gravity, length;
  double trace[MAX_VARIABLES], bed; /* at the face */
  double velocity, celerity;        /* of the trace; the velocity is outward */
  double slope; /* from end to end of it, falling outwards; the driving slope too */
  /* Only at an open end, or with tracers: */
  double mean[MAX_VARIABLES], mean_bed, mean_width, min_depth, surface_slope;
} end_element;

static inline double velocity_of(const double *state, ptrdiff_t variable) {
  return state[0] > 0 ? state[variable] / state[0] : 0;
}

/* hydraulics.c. Discharges here are for each metre of width. Each of these sets a ghost's depth and
 * discharge, or leaves the trace's there. */
void swme_read_end(const swme_solver *solver, int side, const double *element, const double *bed,
                   end_element *end);
void swme_read_present_end(const swme_solver *solver, int side, end_element *end);
void swme_impose_discharge(const swme_solver *solver, const end_element *end, double discharge,
                           double *ghost);
void swme_impose_depth(const end_element *end, double depth, double *ghost);
void swme_impose_invariant(const end_element *end, double incoming, double *ghost);
void swme_impose_rating(const end_element *end, rating_line rating, double *ghost);
rating_line swme_normal_rating(const swme_solver *solver, const end_element *end, double depth,
                               double slope);

/* open_end.c */
void swme_meet_open_end(const swme_solver *solver, int side, const end_element *end,
                        swme_end_memory *memory);
void swme_follow_open_end(const swme_solver *solver, int side, const end_element *end, double step,
                          swme_end_memory *memory);
void swme_leave_open(const swme_solver *solver, const end_element *end,
                     const swme_end_memory *memory, double *ghost);

#endif
