/* The shock indicator of Hennemann, Rueda-Ramirez, Hindenlang and Gassner (2021). */
#include "reference.h"

#include <math.h>

static real indicator_variable(const ref_setup *s, const ref_node *at) {
  const real base = s->indicator == REF_VELOCITY    ? at->u[1] / at->u[0]
                    : s->indicator == REF_DISCHARGE ? at->u[1]
                                                    : at->u[0];
  return base * base * base;
}

/* The coefficient of the orthonormal mode n. The modes are orthogonal in the Lobatto rule's inner
 * product, but the last one's norm there is not 1. */
static real mode(const ref_setup *s, const ref_rule *rule, const ref_node *element, int n) {
  real product = 0, norm = 0;
  for (int i = 0; i <= s->degree; i++) {
    const real basis = sqrtl(n + 0.5L) * ref_legendre(n, rule->node[i], NULL);
    product += rule->weight[i] * basis * indicator_variable(s, &element[i]);
    norm += rule->weight[i] * basis * basis;
  }
  return product / norm;
}

static real own_blend(const ref_setup *s, const ref_rule *rule, const ref_node *element) {
  real total = 0, share = 0;
  for (int n = 0; n <= s->degree; n++) {
    const real coefficient = mode(s, rule, element, n);
    total += coefficient * coefficient;
    if (n >= s->degree - 1 && total > 0)
      share = fmaxl(share, coefficient * coefficient / total);
  }
  const real threshold = 0.5L * powl(10, -1.8L * powl(s->degree + 1, 0.25L));
  const real blend = 1 / (1 + expl(-logl(9999) * (share - threshold) / threshold));
  return fminl(blend < 0.001L ? 0 : blend > 0.999L ? 1 : blend, s->max_blend);
}

void ref_blending(const ref_setup *s, const ref_node *state, real *blend) {
  const ref_rule rule = ref_lobatto(s->degree);
  const size_t count = s->elements;
  for (size_t k = 0; k < count; k++)
    blend[k] = 0;
  for (size_t k = 0; k < count && s->indicator != REF_UNBLENDED; k++) {
    const real own = own_blend(s, &rule, state + k * (size_t)(s->degree + 1));
    const size_t left = (k + count - 1) % count, right = (k + 1) % count;
    blend[k] = fmaxl(blend[k], own);
    if (!s->walls || k > 0)
      blend[left] = fmaxl(blend[left], own / 2);
    if (!s->walls || k + 1 < count)
      blend[right] = fmaxl(blend[right], own / 2);
  }
}
