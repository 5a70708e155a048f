/* How much of a line is finite volumes: the default indicator, and shores. */
#include "blended.h"

#include <math.h>

static const real GAINS[] = {0,     150,   1000,  1400,  3000,  6000, 12000,
                             16000, 24000, 32000, 40000, 60000, 80000};

typedef real variable(const ref_point *at);

static real depth(const ref_point *at) {
  return at->water.h;
}

static real surface(const ref_point *at) {
  return at->water.surface;
}

/* The squared coefficient of the orthonormal mode n. */
static real mode_energy(const ref_blended *s, const ref_point *line, variable *x, int n) {
  real product = 0, norm = 0;
  for (int j = 0; j <= s->mesh.box.degree; j++) {
    const real basis = sqrtl(n + 0.5L) * ref_legendre(n, s->rule.node[j], NULL);
    product += s->rule.weight[j] * basis * x(&line[j]);
    norm += s->rule.weight[j] * basis * basis;
  }
  return powl(product / norm, 2);
}

static real roughness(const ref_blended *s, const ref_point *line, variable *x) {
  const int degree = s->mesh.box.degree;
  if (degree == 1) {
    const real jump = x(&line[0]) - x(&line[-1]);
    const real kink = (x(&line[1]) - x(&line[0])) - (x(&line[-1]) - x(&line[-2]));
    return 4 * jump * jump + kink * kink;
  }
  const real top = mode_energy(s, line, x, degree);
  if (degree == 2)
    return top;
  real lower = 0;
  for (int n = 1; n < degree; n++)
    lower += mode_energy(s, line, x, n);
  return fmaxl(top > lower / 50 ? 5000 * top : top, mode_energy(s, line, x, degree - 1) / 32);
}

static bool is_fan(const ref_blended *s, const ref_point *line) {
  const int nodes = s->mesh.box.degree + 1;
  for (int j = 1; j < nodes; j++)
    if (ref_forward(s, &line[j], 0) <= ref_forward(s, &line[j - 1], 0))
      return false;
  return ref_least_depth(line, nodes) > 0;
}

/* The line's own; at P = 1, that of the face before it. */
static real own_blend(const ref_blended *s, const ref_point *line) {
  const int degree = s->mesh.box.degree;
  const ref_point *first = degree == 1 ? line - 2 : line;
  if (first->is_ghost || line->is_ghost || (is_fan(s, first) && is_fan(s, line)))
    return 0;
  if (ref_greatest_depth(first, (int)(line - first) + degree + 1) <= s->mesh.dry_depth)
    return 0;
  const real mean =
      degree == 1 ? powl(line[-1].water.h + line[0].water.h, 2) : mode_energy(s, line, depth, 0);
  const real rough = fminl(roughness(s, line, depth), roughness(s, line, surface));
  const real measure = GAINS[degree] * rough / fmaxl(mean, REF_NO_DEPTH);
  const real threshold = 0.5L * powl(10, -1.8L * powl(degree + 1, 0.25L));
  return fminl(ref_share(measure / threshold - 0.6L, 0.8L), s->max_blend);
}

real ref_face_blend(const ref_blended *s, const ref_point *line) {
  const int degree = s->mesh.box.degree;
  if (degree == 1)
    return own_blend(s, line);
  return fmaxl(own_blend(s, line - degree - 1), own_blend(s, line));
}

static real line_blend(const ref_blended *s, const ref_point *line) {
  const int degree = s->mesh.box.degree;
  if (degree > 1 && is_fan(s, line))
    return 0;
  return fmaxl(ref_face_blend(s, line), ref_face_blend(s, line + degree + 1));
}

static real relief(const ref_blended *s, const ref_point *line) {
  const real *x = s->rule.node;
  real slopes[REF_NODES], steepest = 0, gentlest = 0, missed = 0;
  for (int j = 1; j <= s->mesh.box.degree; j++) {
    slopes[j] = (line[j].bed - line[j - 1].bed) / (x[j] - x[j - 1]);
    steepest = fmaxl(steepest, fabsl(slopes[j]));
    gentlest = j == 1 ? slopes[j] : ref_minmod(gentlest, slopes[j]);
  }
  for (int j = 2; j < s->mesh.box.degree; j++) {
    const real before = x[j] - x[j - 2], after = x[j + 1] - x[j - 1];
    const real straight = (after * slopes[j - 1] + before * slopes[j + 1]) / (before + after);
    missed = fmaxl(missed, fabsl(slopes[j] - straight));
  }
  return missed > steepest / 8 ? steepest - 8 * fabsl(gentlest) : 0;
}

static bool is_all_finite_volumes(const ref_blended *s, const ref_point *line) {
  const int nodes = s->mesh.box.degree + 1;
  if (!s->cuts || line->deepest <= s->mesh.dry_depth)
    return false;
  for (int j = 1; j < nodes; j++)
    if (ref_is_step_within(s, &line[j - 1]))
      return true;
  const real enough = fmaxl(fmaxl(line->deepest / 4, relief(s, line)), s->mesh.dry_depth);
  const bool is_shore = ref_least_depth(line, nodes) < enough;
  s->met[REF_SHORE] += is_shore;
  return is_shore;
}

ref_weights ref_weigh(const ref_blended *s, const ref_point *line) {
  const int degree = s->mesh.box.degree;
  const real blend = line_blend(s, line), shore = is_all_finite_volumes(s, line);
  const real gentle = ref_greatest_depth(line, degree + 1) / 10;
  const real fall = fabsl(line[degree].bed - line[0].bed);
  const ref_weights weights = {.shore = shore,
                               .central = fmaxl(shore, blend * (fall > gentle ? gentle / fall : 1)),
                               .dissipation = fmaxl(shore, blend)};
  s->met[REF_PARTLY_BLENDED] += weights.dissipation > 0 && weights.dissipation < s->max_blend;
  s->met[REF_FADED] += weights.central < weights.dissipation;
  return weights;
}
