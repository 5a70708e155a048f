/* A channel's lengths, widths and friction, as the kernel's rows and the plan need them. */
#include "solver.h"

#include <math.h>

static void fill(const swme_solver *s, ptrdiff_t element, ptrdiff_t field, double value) {
  for (ptrdiff_t node = 0; node < s->nodes; node++)
    *field_of(s, element, field + node) = value;
}

static int parameter_count(const swme_solver *s) {
  return s->physics.law == SWME_NO_FRICTION
             ? 0
             : s->kernel->info.friction_laws[s->physics.law].parameter_count;
}

static double parameter_at(const swme_solver *s, int k, ptrdiff_t element, ptrdiff_t node) {
  return *field_of(s, element, s->kernel->bed.law + k * s->nodes + node);
}

void swme_lay_out_channel(swme_solver *s) {
  const swme_bed_layout *layout = &s->kernel->bed;
  for (ptrdiff_t element = 0; is_channel(s) && element < s->elements; element++) {
    const double stretch = length_of(s, element) / s->physics.element_width;
    fill(s, element, layout->width, 1);
    fill(s, element, layout->inverse_size, 1 / stretch);
    for (int k = 0; k < parameter_count(s); k++)
      fill(s, element, layout->law + k * s->nodes, s->physics.law_parameters[k]);
    *field_of(s, element, layout->stretch) = stretch;
    *field_of(s, element, layout->left) = swme_position(s, element, -1);
    *field_of(s, element, layout->right) = swme_position(s, element, 1);
  }
  s->end_physics[LEFT] = s->end_physics[RIGHT] = s->stiffest = s->physics;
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
  return sqrt(most);
}

static double friction_rate(const swme_solver *s, const swme_physics *physics) {
  double drag, rate;
  s->kernel->friction(physics, 1, 1, &drag, &rate);
  return rate;
}

/* The plan takes the narrowest width, and of each parameter the extreme that brakes harder. */
static void find_stiffest(swme_solver *s) {
  swme_physics low = s->end_physics[LEFT], high = low;
  for (ptrdiff_t element = 0; element < s->elements; element++) {
    for (ptrdiff_t node = 0; node < s->nodes; node++) {
      low.width = fmin(low.width, width_of(s, element, node));
      for (int k = 0; k < parameter_count(s); k++) {
        low.law_parameters[k] = fmin(low.law_parameters[k], parameter_at(s, k, element, node));
        high.law_parameters[k] = fmax(high.law_parameters[k], parameter_at(s, k, element, node));
      }
    }
  }
  s->stiffest = low;
  s->physics.constant_drag = has_constant_drag(s->kernel, &s->physics);
  for (int k = 0; k < parameter_count(s); k++) {
    swme_physics other = s->stiffest;
    other.law_parameters[k] = high.law_parameters[k];
    if (friction_rate(s, &other) > friction_rate(s, &s->stiffest))
      s->stiffest = other;
    s->physics.constant_drag &= low.law_parameters[k] == high.law_parameters[k];
    s->physics.law_parameters[k] = low.law_parameters[k];
  }
}

void swme_survey_channel(swme_solver *s) {
  if (!is_channel(s))
    return;
  const swme_bed_layout *layout = &s->kernel->bed;
  for (ptrdiff_t element = 0; element < s->elements; element++)
    *field_of(s, element, layout->pace) =
        crowding(s, element) / *field_of(s, element, layout->stretch);
  for (int side = LEFT; side <= RIGHT; side++) {
    const ptrdiff_t element = element_at_end(s, side), node = side == LEFT ? 0 : s->nodes - 1;
    s->end_physics[side].width = width_of(s, element, node);
    for (int k = 0; k < parameter_count(s); k++)
      s->end_physics[side].law_parameters[k] = parameter_at(s, k, element, node);
  }
  find_stiffest(s);
}
