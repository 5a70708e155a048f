/* A channel's lengths, widths, steps and inflows, as the kernel's rows and the plan need them. */
#include "line.h"

#include <math.h>

/* Of the element's widest node. A narrower one would take all but endless steps. */
static const double LEAST_WIDTH = 1e-9;
static const double LEAST_NARROWING = 0.01; /* of the width, for a step inside an element */

static void fill(const swme_solver *s, ptrdiff_t element, ptrdiff_t field, double value) {
  for (ptrdiff_t node = 0; node < s->nodes; node++)
    *field_of(s, element, field + node) = value;
}

void swme_lay_out_channel(swme_solver *s) {
  const swme_bed_layout *layout = &s->kernel->bed;
  for (ptrdiff_t element = 0; is_channel(s) && element < s->elements; element++) {
    const double stretch = length_of(s, element) / s->physics.element_width;
    fill(s, element, layout->metric, 1);
    fill(s, element, layout->inverse_size, 1 / stretch);
    *field_of(s, element, layout->stretch) = stretch;
    *field_of(s, element, layout->left) = swme_position(s, element, -1);
    *field_of(s, element, layout->right) = swme_position(s, element, 1);
  }
  for (int k = 0; is_channel(s) && k < parameter_count(s); k++)
    swme_fill_parameter(s, k);
  for (swme_source *source = s->sources + SWME_FIRST_INFLOW; source < s->sources + s->source_count;
       source++) {
    const ptrdiff_t element = swme_element_at(s, source->from);
    if (source->from == source->to)
      source->from = swme_position(s, element, -1), source->to = swme_position(s, element, 1);
  }
  s->end_physics[LEFT] = s->end_physics[RIGHT] = s->physics;
}

swme_status swme_set_width(swme_solver *s, size_t first, size_t count, const double *width,
                           swme_error *error) {
  const swme_status status = swme_check_range(s, first, count, width, error);
  if (status != SWME_OK || !is_channel(s))
    return status != SWME_OK ? status : swme_refuse_plain_kernel("a width", error);
  for (ptrdiff_t node = 0; node < (ptrdiff_t)count * s->nodes; node++) {
    double widest = 0;
    for (ptrdiff_t other = node - node % s->nodes; other / s->nodes == node / s->nodes; other++)
      widest = isfinite(width[other]) ? fmax(widest, width[other]) : widest;
    if (!(width[node] > fmax(LEAST_WIDTH * widest, 1e-100) && isfinite(width[node])))
      return swme_refuse_value(s, first, node, "the width", width[node],
                               "; it must be above 0, and above 1e-9 of the widths beside it",
                               error);
  }
  const swme_bed_layout *layout = &s->kernel->bed;
  for (ptrdiff_t node = 0; node < (ptrdiff_t)count * s->nodes; node++) {
    const ptrdiff_t element = (ptrdiff_t)first + node / s->nodes;
    *stored(s, layout->inverse_size + node % s->nodes, element) =
        1 / (width[node] * *stored(s, layout->stretch, element));
  }
  return swme_put(s, layout->metric, first, count, width);
}

swme_status swme_get_width(const swme_solver *s, size_t first, size_t count, double *width,
                           swme_error *error) {
  const swme_status status = swme_check_range(s, first, count, width, error);
  for (ptrdiff_t node = 0; status == SWME_OK && node < (ptrdiff_t)count * s->points; node++)
    width[node] = width_of(s, (ptrdiff_t)first + node / s->points, node % s->points);
  return status;
}

/* The width beyond a face; its own where the kernel takes the jump for a step, or at an end. */
static double width_beyond(const swme_solver *s, ptrdiff_t element, int side) {
  const ptrdiff_t other = element + (side == LEFT ? -1 : 1), last = s->nodes - 1;
  const bool is_end = s->config.left.kind != SWME_PERIODIC && (other < 0 || other == s->elements);
  if (is_end || takes_steps(s))
    return width_of(s, element, side == LEFT ? 0 : last);
  return width_of(s, (other + s->elements) % s->elements, side == LEFT ? last : 0);
}

/* A narrow node swings against wide ones faster than a prism's would, by the root of the ratio of
 * the widths. In the symmetric form of the derivative, each other node counts by 1 / distance^2. */
static double crowding(const swme_solver *s, ptrdiff_t element) {
  const double *x = s->kernel->info.nodes, face = 2 * s->kernel->info.weights[0];
  if (takes_steps(s) && *field_of(s, element, s->kernel->bed.width_step) > 0)
    return 1;
  double most = 1;
  for (ptrdiff_t i = 0; i < s->nodes; i++) {
    double weights = i == 0 || i == s->nodes - 1 ? 1 / (face * face) : 0;
    double widths = weights * width_beyond(s, element, i == 0 ? LEFT : RIGHT);
    for (ptrdiff_t j = 0; j < s->nodes; j++) {
      const double weight = i == j ? 0 : 1 / ((x[i] - x[j]) * (x[i] - x[j]));
      weights += weight, widths += weight * width_of(s, element, j);
    }
    const double ratio = widths / (weights * width_of(s, element, i));
    most = ratio > most + 1e-14 ? ratio : most;
  }
  /* Nothing damps that swing, and the time schemes allow an undamped one only half the step. */
  return sqrt(most + 3 * (most - 1) * (most - 1) / most);
}

/* Gaps between nodes are counted through the whole mesh, and leave out its faces. */
static double find_step(const swme_solver *s, ptrdiff_t field, ptrdiff_t element,
                        double negligible) {
  const ptrdiff_t each = s->nodes - 1, own = element * each;
  const double *values = field_of(s, element, field), *x = s->kernel->info.nodes;
  bool is_level = true;
  for (ptrdiff_t j = 0; j < each; j++)
    is_level &= fabs(values[(j + 1) * s->lanes] - values[j * s->lanes]) <= negligible;
  if (is_level)
    return 0;
  const ptrdiff_t first = clamp(own - STEP_REACH, 0, own),
                  end = clamp(own + each + STEP_REACH, 0, s->elements * each);
  double rises[MAX_NODES + 2 * STEP_REACH], lengths[MAX_NODES + 2 * STEP_REACH];
  for (ptrdiff_t gap = first; gap < end; gap++) {
    values = field_of(s, gap / each, field + gap % each);
    rises[gap - first] = values[s->lanes] - values[0];
    lengths[gap - first] =
        (x[gap % each + 1] - x[gap % each]) * (length_of(s, gap / each) / s->physics.element_width);
  }
  return swme_find_step(s, rises, lengths, end - first, own - first, negligible);
}

/* False if there are none, in the elements or at their faces. */
static bool mark_steps(const swme_solver *s, ptrdiff_t field, ptrdiff_t step_field) {
  const bool periodic = s->config.left.kind == SWME_PERIODIC, is_bed = field == 0;
  const ptrdiff_t last = field + s->nodes - 1;
  double before = periodic ? *field_of(s, s->elements - 1, last) : *field_of(s, 0, field);
  bool found = false;
  for (ptrdiff_t element = 0; element < s->elements; element++) {
    double *values = bed_of(s, element), *step = values + step_field * s->lanes;
    const double first = values[field * s->lanes], noise = NEGLIGIBLE_STEP * length_of(s, element);
    *step = find_step(s, field, element, is_bed ? noise : LEAST_NARROWING * first);
    found |= *step > 0 || fabs(first - before) > (is_bed ? noise : SWME_LEAST_WIDTH_STEP * before);
    before = values[last * s->lanes];
  }
  return found;
}

void swme_inflow_elements(const swme_solver *s, ptrdiff_t k, ptrdiff_t *first, ptrdiff_t *end) {
  *first = swme_element_at(s, s->sources[k].from);
  *end = swme_element_at(s, nextafter(s->sources[k].to, -INFINITY)) + 1;
}

static double intensity_of(const swme_solver *s, ptrdiff_t k) {
  ptrdiff_t element, end;
  double most = 0;
  for (swme_inflow_elements(s, k, &element, &end); element < end; element++) {
    const double spread = fmax(s->sources[k].to - s->sources[k].from, length_of(s, element));
    for (ptrdiff_t node = 0; node < s->nodes; node++)
      most = fmax(most, 1 / (spread * width_of(s, element, node)));
  }
  return most;
}

swme_status swme_survey_channel(swme_solver *s, swme_error *error) {
  const swme_bed_layout *layout = &s->kernel->bed;
  const bool narrows =
      s->physics.limited && is_channel(s) && mark_steps(s, layout->metric, layout->width_step);
  s->physics.stepped = (s->physics.limited && mark_steps(s, 0, layout->step)) || narrows;
  if (!is_channel(s))
    return SWME_OK;
  s->stiffest.width = INFINITY;
  for (ptrdiff_t element = 0; element < s->elements; element++) {
    *field_of(s, element, layout->pace) =
        crowding(s, element) / *field_of(s, element, layout->stretch);
    for (ptrdiff_t node = 0; node < s->nodes; node++)
      s->stiffest.width = fmin(s->stiffest.width, width_of(s, element, node));
  }
  for (ptrdiff_t k = SWME_FIRST_INFLOW; k < s->source_count; k++)
    s->source_notes[k].intensity = intensity_of(s, k);
  return swme_survey_ends(s, error);
}
