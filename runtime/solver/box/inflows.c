/* Inflows in a box. Each element takes the share of its bounding rectangle that an inflow covers,
 * and spreads that evenly over itself. */
#include "box.h"

void swme_element_bounds(const swme_solver *s, ptrdiff_t element, double low[2], double high[2]) {
  const ptrdiff_t indices[2] = {element % s->box->count[0], element / s->box->count[0]};
  double xy[MAX_POINTS][2];
  if (s->kernel->info.mapped)
    s->mesh->outline(s, element, xy);
  for (int axis = 0; axis < 2; axis++) {
    if (!s->kernel->info.mapped) {
      low[axis] = swme_box_coordinate(s, axis, indices[axis], -1);
      high[axis] = swme_box_coordinate(s, axis, indices[axis], 1);
      continue;
    }
    double least = xy[0][axis], most = least;
    for (ptrdiff_t point = 1; point < s->outline.count * s->outline.count; point++) {
      const double x = xy[point][axis];
      least = x < least ? x : least, most = x > most ? x : most;
    }
    low[axis] = least, high[axis] = most;
  }
}

/* An inflow may be a line or a point. One on a face goes to both sides. */
double swme_inflow_cover(const swme_source *source, const double low[2], const double high[2]) {
  const double from[2] = {source->from, source->from_y}, to[2] = {source->to, source->to_y};
  double share = 1;
  for (int axis = 0; axis < 2; axis++) {
    const double overlap = fmin(to[axis], high[axis]) - fmax(from[axis], low[axis]);
    share *= from[axis] == to[axis] ? overlap >= 0 : fmax(overlap, 0) / (high[axis] - low[axis]);
  }
  return share;
}

/* Solid land takes no water. */
static double area_of(const swme_solver *s, ptrdiff_t element) {
  const double *weights = s->kernel->info.weights;
  double area = 0, normal[2];
  for (ptrdiff_t point = 0; point < s->points; point++)
    if (*stored(s, point, element) != SWME_SOLID_BED)
      area += weights[point % s->nodes] * weights[point / s->nodes] *
              swme_read_metric(s, element, point, 0, normal);
  return area;
}

swme_status swme_survey_inflows(swme_solver *s, swme_error *error) {
  for (ptrdiff_t k = SWME_FIRST_INFLOW; k < s->source_count; k++) {
    double *rows = swme_clear_row_values(s, 1), most = 0;
    for (ptrdiff_t element = s->own[0]; element < s->own[1]; element++) {
      double low[2], high[2];
      swme_element_bounds(s, element, low, high);
      const double share = swme_inflow_cover(&s->sources[k], low, high);
      rows[element / s->box->count[0]] += share > 0 ? share * area_of(s, element) : 0;
      most = fmax(most, share);
    }
    swme_sum_rows(s, 1, &s->box->inflow_areas[k]);
    combine(s, true, &most, 1);
    if (s->box->inflow_areas[k] == 0)
      return swme_refuse_source(error, SWME_BAD_INPUT, k, NAN,
                                most == 0 ? "lies outside the domain" : "lies on solid land");
    s->source_notes[k].intensity = most / s->box->inflow_areas[k];
  }
  return SWME_OK;
}

unsigned swme_fed_lanes(const swme_solver *s, ptrdiff_t index) {
  unsigned lanes = 0;
  for (ptrdiff_t lane = 0; s->source_count > SWME_FIRST_INFLOW && lane < lanes_in(s, index);
       lane++) {
    double low[2], high[2];
    swme_element_bounds(s, first_element(s, index) + lane, low, high);
    for (ptrdiff_t k = SWME_FIRST_INFLOW; k < s->source_count; k++)
      lanes |= (unsigned)(swme_inflow_cover(&s->sources[k], low, high) > 0) << lane;
  }
  return lanes;
}

void swme_find_side_flow(const swme_solver *s, ptrdiff_t index, const swme_source_values *values,
                         double *flow) {
  const int tracers = s->kernel->info.tracers;
  memset(flow, 0, (size_t)((2 + tracers) * s->lanes) * sizeof *flow);
  for (ptrdiff_t lane = 0; lane < lanes_in(s, index); lane++) {
    double low[2], high[2];
    swme_element_bounds(s, first_element(s, index) + lane, low, high);
    for (ptrdiff_t k = SWME_FIRST_INFLOW; k < s->source_count; k++) {
      const double rate =
          values[k].rate * swme_inflow_cover(&s->sources[k], low, high) / s->box->inflow_areas[k];
      flow[(rate < 0) * s->lanes + lane] += fabs(rate);
      for (int t = 0; rate > 0 && t < tracers; t++)
        flow[(2 + t) * s->lanes + lane] += rate * values[k].tracers[t];
    }
  }
}
