#include "binding/fronts.h"

#include <math.h>

enum { SAMPLES = 8 /* along each side of a subcell */, HALVINGS = 20, MAX_ACROSS = 8 };

static const double LEAST_RISE = 1e-6; /* of the depth; far above a lake's round-off */
/* Of a rise, what one half of the gap must keep. A jump keeps all, and a slope half. */
static const double KEPT_SHARE = 0.6;
/* Of the reference element. A jump on a face is the neighbour's business. */
static const double INSIDE = 1 - 1e-4;

/* The water at a point of the reference element. */
typedef struct {
  double at[2], depth, surface;
} sounding;

/* Neither still water nor uniform flow rises in both its surface and its depth. */
static double rise_between(sounding from, sounding to) {
  const double depth = to.depth - from.depth, surface = to.surface - from.surface;
  return depth * surface <= 0 ? 0 : fabs(depth) < fabs(surface) ? depth : surface;
}

static sounding sound_node(const sampled_element *element, size_t node) {
  const bound_solver *solver = element->solver;
  const double *nodes = solver->info->nodes, depth = element->state[node * solver->variables];
  return (sounding){{nodes[node % solver->across[0]], nodes[node / solver->across[0]]},
                    depth,
                    depth + element->bottom[node]};
}

/* Also gives the state there, and then the bed, in `values`. */
static bool sound(const sampled_element *element, sounding *point, double *values) {
  const bound_solver *solver = element->solver;
  const size_t across = solver->across[0];
  const double *nodes = solver->info->nodes, *places = element->places;
  double basis[2][MAX_ACROSS], offset[2] = {0};
  for (size_t axis = 0; axis < 2; axis++) {
    const double at = fmax(-INSIDE, fmin(point->at[axis], INSIDE));
    for (size_t i = 0; i < across; i++) {
      basis[axis][i] = 1;
      for (size_t j = 0; j < across; j++)
        basis[axis][i] *= i == j ? 1 : (at - nodes[j]) / (nodes[i] - nodes[j]);
    }
  }
  for (size_t j = 0; j < across; j++)
    for (size_t i = 0; i < across; i++)
      for (size_t axis = 0; axis < 2; axis++)
        offset[axis] +=
            basis[0][i] * basis[1][j] * (places[2 * (j * across + i) + axis] - places[axis]);
  if (!element->ask(element->context, places[0] + offset[0], places[1] + offset[1], values))
    return false;
  point->depth = values[0], point->surface = values[0] + values[solver->variables];
  return true;
}

/* Returns the size of the greatest rise between two neighbouring nodes, which go in `ends`. */
static double find_steepest_gap(const sampled_element *element, sounding ends[2]) {
  const size_t across = element->solver->across[0];
  double greatest = 0;
  for (size_t line = 0; line < across; line++) {
    for (size_t k = 1; k < across; k++) {
      const size_t gaps[2][2] = {{line * across + k - 1, line * across + k},
                                 {(k - 1) * across + line, k * across + line}};
      for (size_t axis = 0; axis < 2; axis++) {
        const sounding from = sound_node(element, gaps[axis][0]);
        const sounding to = sound_node(element, gaps[axis][1]);
        const double rise = fabs(rise_between(from, to));
        if (rise > greatest && rise > LEAST_RISE * fmax(from.depth, to.depth))
          greatest = rise, ends[0] = from, ends[1] = to;
      }
    }
  }
  return greatest;
}

/* As most elements have, which spares them the search. */
static bool has_one_depth(const sampled_element *element) {
  const size_t variables = element->solver->variables;
  for (size_t node = 1; node < element->solver->nodes; node++)
    if (element->state[node * variables] != element->state[0])
      return false;
  return true;
}

/* By halving the steepest gap, until its rise fades or is seen not to. */
static bool look_for_jump(const sampled_element *element, bool *found) {
  sounding ends[2] = {0};
  double values[MAX_VARIABLES + 1];
  const double rise = has_one_depth(element) ? 0 : find_steepest_gap(element, ends);
  *found = rise > 0;
  for (int halving = 0; *found && halving < HALVINGS; halving++) {
    sounding middle = {
        .at = {(ends[0].at[0] + ends[1].at[0]) / 2, (ends[0].at[1] + ends[1].at[1]) / 2}};
    if (!sound(element, &middle, values))
      return false;
    ends[fabs(rise_between(ends[0], middle)) > fabs(rise_between(middle, ends[1]))] = middle;
    *found = fabs(rise_between(ends[0], ends[1])) > KEPT_SHARE * rise;
  }
  return true;
}

static double place_in_subcell(const double *weights, size_t subcell, int sample) {
  double start = -1;
  for (size_t k = 0; k < subcell; k++)
    start += weights[k];
  return start + weights[subcell] * (sample + 0.5) / SAMPLES;
}

/* Each sample draws the node towards itself, so depths and velocities stay within their bounds. */
static bool average_subcell(const sampled_element *element, size_t node) {
  const bound_solver *solver = element->solver;
  const double *weights = solver->info->weights;
  const sounding own = sound_node(element, node);
  double *state = element->state + node * solver->variables;
  double values[MAX_VARIABLES + 1], change[MAX_VARIABLES] = {0};
  for (int k = 0; k < SAMPLES * SAMPLES; k++) {
    sounding sample = {.at = {place_in_subcell(weights, node % solver->across[0], k % SAMPLES),
                              place_in_subcell(weights, node / solver->across[0], k / SAMPLES)}};
    if (!sound(element, &sample, values))
      return false;
    const double rise = rise_between(own, sample);
    for (size_t v = 0; rise != 0 && v < solver->variables; v++)
      change[v] += rise / (sample.depth - own.depth) * (values[v] - state[v]);
  }
  for (size_t v = 0; v < solver->variables; v++)
    state[v] += change[v] / (SAMPLES * SAMPLES);
  state[0] = fmax(state[0], 0);
  return true;
}

bool fronts_average(const sampled_element *element) {
  bool has_jump = false;
  bool answered = look_for_jump(element, &has_jump);
  for (size_t node = 0; answered && has_jump && node < element->solver->nodes; node++)
    answered = average_subcell(element, node);
  return answered;
}
