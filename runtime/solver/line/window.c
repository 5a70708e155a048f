/* The window: the stretch of the mesh that is stepped. Still water and dry land on either side of
 * it are parked behind its rows, and cost nothing until a disturbance comes near.
 *
 * Its edges are walls, which nothing reaches. It depends only on the states so far and is part of
 * the progress, so threads, tiles and restarts change no bit. */
#include "../rest.h"
#include "line.h"

#include <math.h>
#include <string.h>

enum {
  GUARD = 8,   /* quiet elements at each edge */
  WATCHED = 4, /* of those, the innermost: more than a wave crosses in a step */
  LEAST_GROWTH = 12,
  GROWTH_SHARE = 20,
};

static const double WORTHWHILE = 0.9; /* of the mesh; a wider window takes all */

static node_view view(const swme_solver *s, place at, ptrdiff_t node) {
  return (node_view){s->state + at.row * s->row_size + node * s->variables * s->lanes + at.lane,
                     s->bed[at.row * s->bed_row_size + node * s->lanes + at.lane]};
}

static bool is_calm(const swme_solver *s, node_view a, node_view b) {
  return swme_is_level(s, a, b) && swme_is_still(s, b);
}

/* Its left face counts, unless `alone`. */
static bool is_quiet(const swme_solver *s, ptrdiff_t element, bool alone) {
  const place at = place_of(s, element);
  node_view before = alone ? view(s, at, 0) : view(s, place_of(s, element - 1), s->nodes - 1);
  for (ptrdiff_t node = 0; node < s->nodes; node++) {
    const node_view here = view(s, at, node);
    if (!is_calm(s, before, here))
      return false;
    before = here;
  }
  return true;
}

static bool may_stir(const swme_solver *s, int side) {
  const swme_boundary *boundary = boundary_of(&s->config, side);
  const node_view first = view(s, place_of(s, 0), 0);
  const node_view last = view(s, place_of(s, s->elements - 1), s->nodes - 1);
  if (boundary->kind == SWME_PERIODIC)
    return !is_calm(s, last, first);
  return swme_may_stir(boundary, &s->progress.ends[side], (side == LEFT ? first : last).u[0]);
}

/* Moves `count` values of each element from where `old` has them, into rows like the state's. */
static void rearrange(const swme_solver *s, const swme_solver *old, const double *from, double *to,
                      ptrdiff_t from_size, ptrdiff_t count) {
  for (ptrdiff_t element = 0; element < s->elements; element++) {
    const place a = place_of(old, element), b = place_of(s, element);
    for (ptrdiff_t k = 0; k < count * s->lanes; k += s->lanes)
      to[b.row * s->row_size + b.lane + k] = from[a.row * from_size + a.lane + k];
  }
}

static ptrdiff_t parked_rows(const swme_solver *s) {
  return ceiling(s->elements - s->count, s->lanes);
}

static swme_survey survey_parked(const swme_solver *s, bool speeds) {
  const ptrdiff_t row = first_parked_row(s);
  return s->kernel->survey(&s->physics, s->state + row * s->row_size,
                           s->bed + row * s->bed_row_size, (size_t)parked_rows(s), speeds);
}

static void integrate_parked(const swme_solver *s, double sums[SWME_SUMS]) {
  const ptrdiff_t row = first_parked_row(s);
  s->kernel->integrate(&s->physics, s->state + row * s->row_size, s->bed + row * s->bed_row_size,
                       (size_t)parked_rows(s), sums);
}

double swme_integrate_line(const swme_solver *s, double sums[SWME_SUMS]) {
  double parked[SWME_SUMS] = {0};
  s->kernel->integrate(&s->physics, s->state, s->bed, (size_t)s->rows, sums);
  if (!s->surveyed)
    integrate_parked(s, parked);
  for (int k = 0; k < SWME_SUMS; k++)
    sums[k] += (s->surveyed ? s->parked_sums : parked)[k];
  return 2 * span(s);
}

swme_survey swme_survey_all(const swme_solver *s) {
  return swme_merge(s->kernel->survey(&s->physics, s->state, s->bed, (size_t)s->rows, false),
                    survey_parked(s, false));
}

static void measure_parked(swme_solver *s) {
  const ptrdiff_t first = first_parked_row(s), rows = parked_rows(s),
                  count = s->elements - s->count;
  double *bed = s->bed + first * s->bed_row_size;
  for (ptrdiff_t i = 0; i < rows * s->lanes; i++)
    bed[i / s->lanes * s->bed_row_size + s->kernel->bed.role * s->lanes + i % s->lanes] =
        i < count ? SWME_ROLE_OWNED : SWME_ROLE_OUTSIDE;
  const double *state = s->state + first * s->row_size;
  memcpy(s->next + first * s->row_size, state, (size_t)(rows * s->row_size) * sizeof *state);
  s->parked = survey_parked(s, s->config.cfl + s->config.step > 0);
  integrate_parked(s, s->parked_sums);
}

/* By way of `next`, as many fields at a time as its rows hold. */
static void rearrange_bed(const swme_solver *s, const swme_solver *old) {
  const ptrdiff_t fields = s->kernel->bed.role, most = s->nodes * s->variables;
  for (ptrdiff_t field = 0; field < fields; field += most) {
    const ptrdiff_t count = clamp(fields - field, 0, most);
    double *bed = s->bed + field * s->lanes;
    rearrange(s, old, bed, s->next, s->bed_row_size, count);
    for (ptrdiff_t row = 0; row < first_parked_row(s) + parked_rows(s); row++)
      memcpy(bed + row * s->bed_row_size, s->next + row * s->row_size,
             (size_t)(count * s->lanes) * sizeof *bed);
  }
}

static void set_window(swme_solver *s, ptrdiff_t first, ptrdiff_t end) {
  const bool wraps = s->config.left.kind == SWME_PERIODIC && (first <= 0 || end >= s->elements);
  first = clamp(first, 0, s->elements), end = clamp(end, 0, s->elements);
  if (wraps || (double)(end - first) > WORTHWHILE * (double)s->elements)
    first = 0, end = s->elements;
  if (first != s->first || end - first != s->count) {
    const swme_solver old = *s;
    s->first = first, s->count = end - first, s->rows = ceiling(s->count, s->lanes);
    rearrange(s, &old, old.state, old.next, s->row_size, s->nodes * s->variables);
    s->state = old.next, s->next = old.state;
    rearrange_bed(s, &old);
  }
  s->progress.window[0] = first, s->progress.window[1] = end;
  s->stepped = end - first;
  measure_parked(s);
  swme_lay_out_window(s);
  s->survey = swme_merge(s->parked,
                         s->kernel->survey(&s->physics, s->state, s->bed, (size_t)s->rows, true));
}

static bool are_quiet(const swme_solver *s, ptrdiff_t first, ptrdiff_t end) {
  for (ptrdiff_t element = first; element < end; element++)
    if (!is_quiet(s, element, element == first))
      return false;
  return true;
}

void swme_open_window(swme_solver *s) {
  if (!s->physics.limited || s->config.steps_all || s->config.manufactured ||
      s->config.slope != 0 || is_active(&s->config.rain) || is_active(&s->config.infiltration)) {
    set_window(s, 0, s->elements);
    return;
  }
  /* What the ends and the inflows may stir lies from `low` to `high`. */
  ptrdiff_t low = may_stir(s, LEFT) ? 0 : s->elements, high = may_stir(s, RIGHT) ? s->elements : 0;
  for (ptrdiff_t k = SWME_FIRST_INFLOW, from, to; k < s->source_count; k++) {
    swme_inflow_elements(s, k, &from, &to);
    low = clamp(from, 0, low), high = clamp(to, high, s->elements);
  }
  ptrdiff_t first = clamp(s->progress.window[0], 0, s->elements),
            end = clamp(s->progress.window[1], 0, s->elements);
  const bool still_holds = s->progress.steps > 0 && first < end && first <= low && end >= high &&
                           are_quiet(s, 0, first) && are_quiet(s, end, s->elements);
  if (still_holds) {
    set_window(s, first, end);
    return;
  }
  first = 0, end = s->elements;
  while (first < low && is_quiet(s, first, first == 0))
    first++;
  while (end > high && end > first && is_quiet(s, end - 1, end == 1))
    end--;
  /* With no disturbance at all, a run is a check that none arises. */
  if (first == end && low == s->elements && high == 0)
    first = 0;
  set_window(s, first - GUARD - LEAST_GROWTH, end + GUARD + LEAST_GROWTH);
}

void swme_widen_window(swme_solver *s) {
  const ptrdiff_t first = s->first, end = first + s->count;
  const bool left = first > 0 && !are_quiet(s, first + GUARD - WATCHED, first + GUARD);
  const bool right = end < s->elements && !are_quiet(s, end - GUARD, end - GUARD + WATCHED);
  const ptrdiff_t growth = LEAST_GROWTH + s->count / GROWTH_SHARE;
  if (left || right)
    set_window(s, first - left * growth, end + right * growth);
}
