/* The mesh of one dimension.
 *
 * Each vector lane owns a stretch of `rows` elements of the window, so its element e is in lane
 * e / rows of row e % rows. HALO more rows on each side, and the places left over in the last
 * lanes, hold images of the elements that belong there, or lie outside it. The elements that are
 * not in the window follow, side by side. */
#ifndef SWME_LINE_H
#define SWME_LINE_H

#include "../ends.h"

/* Elements outside the window lie in order behind its rows and their halo. */
static inline ptrdiff_t first_parked_row(const swme_solver *solver) {
  return solver->rows + HALO;
}

static inline place place_of(const swme_solver *solver, ptrdiff_t element) {
  const ptrdiff_t index = element - solver->first,
                  parked = index < 0 ? element : element - solver->count;
  if (index >= 0 && index < solver->count)
    return (place){index % solver->rows, index / solver->rows};
  return (place){first_parked_row(solver) + parked / solver->lanes, parked % solver->lanes};
}

/* An element's values lie `lanes` apart. */
static inline double *state_of(const swme_solver *solver, ptrdiff_t element) {
  const place at = place_of(solver, element);
  return solver->state + at.row * solver->row_size + at.lane;
}

static inline double *bed_of(const swme_solver *solver, ptrdiff_t element) {
  const place at = place_of(solver, element);
  return solver->bed + at.row * solver->bed_row_size + at.lane;
}

static inline double *field_of(const swme_solver *solver, ptrdiff_t element, ptrdiff_t field) {
  return bed_of(solver, element) + field * solver->lanes;
}

static inline double width_of(const swme_solver *solver, ptrdiff_t element, ptrdiff_t node) {
  return is_channel(solver) ? *stored(solver, solver->kernel->bed.metric + node, element) : 1;
}

static inline double length_of(const swme_solver *solver, ptrdiff_t element) {
  return solver->faces ? solver->faces[element + 1] - solver->faces[element]
                       : solver->physics.element_width;
}

/* In shortest elements. */
static inline double span(const swme_solver *solver) {
  return solver->faces
             ? (solver->faces[solver->elements] - solver->faces[0]) / solver->physics.element_width
             : (double)solver->elements;
}

static inline ptrdiff_t element_at_end(const swme_solver *solver, int side) {
  return side == LEFT ? 0 : solver->elements - 1;
}

/* What the window has at one side. */
static inline swme_boundary_kind edge_of(const swme_solver *solver, int side) {
  const bool is_end =
      side == LEFT ? solver->first == 0 : solver->first + solver->count == solver->elements;
  return is_end ? boundary_of(&solver->config, side)->kind : SWME_WALL;
}

/* mesh.c */
void swme_keep_faces(swme_solver *solver); /* the configuration's, in the solver's own array */
void swme_lay_out_window(swme_solver *solver);
void swme_cut_into_tiles(swme_solver *solver, ptrdiff_t tiles, int stages);
void swme_copy_images(const swme_solver *solver, double *rows, ptrdiff_t row_size, ptrdiff_t count);
ptrdiff_t swme_nearest_element(const swme_solver *solver, place at);
double swme_position(const swme_solver *solver, ptrdiff_t element, double node);
ptrdiff_t swme_element_at(const swme_solver *solver, double x); /* on a face, the right one */

/* channel.c */
void swme_lay_out_channel(swme_solver *solver);
void swme_inflow_elements(const swme_solver *solver, ptrdiff_t k, ptrdiff_t *first, ptrdiff_t *end);
swme_status swme_survey_channel(swme_solver *solver, swme_error *error);

/* window.c */
void swme_open_window(swme_solver *solver);
void swme_widen_window(swme_solver *solver);
swme_survey swme_survey_all(const swme_solver *solver); /* only the depths */
double swme_integrate_line(const swme_solver *solver, double sums[SWME_SUMS]);

/* ends.c; for cells too, as are swme_position and swme_element_at */
void swme_describe_end(const swme_solver *solver, int side, end_element *end); /* its first part */
swme_status swme_survey_ends(swme_solver *solver, swme_error *error);
void swme_meet_ends(swme_solver *solver);
void swme_follow_ends(swme_solver *solver, double step);
double swme_surface_at_end(const swme_solver *solver, int side, double *depth);
void swme_survey_end(const swme_solver *solver, int side, inflow *found);

/* samples.c */
void swme_sample_element(const swme_solver *solver, ptrdiff_t element, const double *at,
                         double *values);

/* boundary.c */
void swme_read_last_element(const swme_solver *solver, int side, ptrdiff_t line, end_line *end);
void swme_set_ghosts(const swme_solver *solver, const swme_boundary_values values[2], double *rows,
                     ptrdiff_t first, ptrdiff_t end);
void swme_lay_out_ghosts(swme_solver *solver, const swme_boundary_values values[2]);

/* step.c */
bool swme_try_line_step(swme_solver *solver, const step_plan *plan, swme_survey *survey);
void swme_accept_line_step(swme_solver *solver, const step_plan *plan);
void swme_find_line_change(swme_solver *solver, const step_plan *plan, double factor,
                           double *change);

#endif
