/* The window: the stretch of the mesh that is stepped. Still water and dry land on either side of
 * it are parked behind its rows, and cost nothing until a disturbance comes near.
 *
 * Its edges are walls, which nothing reaches. It depends only on the states so far and is part of
 * the progress, so threads, tiles and restarts change no bit. */
#include "solver.h"

#include <math.h>
#include <string.h>

enum {
  GUARD = 8,   /* quiet elements at each edge */
  WATCHED = 4, /* of those, the innermost: more than a wave crosses in a step */
  LEAST_GROWTH = 12,
  GROWTH_SHARE = 20,
};

static const double WORTHWHILE = 0.9; /* of the mesh; a wider window takes all */
static const double ROUND_OFF = 1e-14;

typedef struct {
  const double *u;
  double bed;
} node_view;

static node_view view(const swme_solver *s, place at, ptrdiff_t node) {
  return (node_view){s->state + at.row * s->row_size + node * s->variables * s->lanes + at.lane,
                     s->bed[at.row * s->bed_row_size + node * s->lanes + at.lane]};
}

/* Whether the second node stands still, and neither would spill towards the other. */
static bool is_calm(const swme_solver *s, node_view a, node_view b) {
  const double rise = b.bed - a.bed, slack = ROUND_OFF * (fabs(b.bed) + b.u[0]);
  const double left = rise > 0 ? a.u[0] - rise : a.u[0], right = rise < 0 ? b.u[0] + rise : b.u[0];
  const bool is_dry = left <= s->physics.dry_depth && right <= s->physics.dry_depth;
  bool calm = is_dry || fabs(right - left) <= slack;
  for (ptrdiff_t v = 1; v < s->variables; v++)
    calm &= b.u[v * s->lanes] * b.u[v * s->lanes] <= slack * slack * s->physics.gravity * b.u[0];
  return calm;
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

/* An end may set still water moving, but not dry land unless it brings water. */
static bool may_stir(const swme_solver *s, int side) {
  const swme_boundary *boundary = boundary_of(&s->config, side);
  const node_view first = view(s, place_of(s, 0), 0);
  const node_view last = view(s, place_of(s, s->elements - 1), s->nodes - 1);
  if (boundary->kind == SWME_PERIODIC)
    return !is_calm(s, last, first);
  const bool drains = boundary->kind == SWME_NORMAL_FLOW || s->progress.ends[side].river;
  return takes_values(boundary) || boundary->kind == SWME_RATING ||
         (drains && (side == LEFT ? first : last).u[0] > 0);
}

/* Moves `count` values of each element from where `old` has them, by way of `to`. */
static void rearrange(const swme_solver *s, const swme_solver *old, const double *from, double *to,
                      ptrdiff_t row_size, ptrdiff_t count) {
  for (ptrdiff_t element = 0; element < s->elements; element++) {
    const place a = place_of(old, element), b = place_of(s, element);
    for (ptrdiff_t k = 0; k < count * s->lanes; k += s->lanes)
      to[b.row * row_size + b.lane + k] = from[a.row * row_size + a.lane + k];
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

void swme_integrate_parked(const swme_solver *s, double sums[4]) {
  const ptrdiff_t row = first_parked_row(s);
  s->kernel->integrate(&s->physics, s->state + row * s->row_size, s->bed + row * s->bed_row_size,
                       (size_t)parked_rows(s), sums);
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
    bed[i / s->lanes * s->bed_row_size + (s->nodes + 1) * s->lanes + i % s->lanes] =
        i < count ? SWME_ROLE_OWNED : SWME_ROLE_OUTSIDE;
  const double *state = s->state + first * s->row_size;
  memcpy(s->next + first * s->row_size, state, (size_t)(rows * s->row_size) * sizeof *state);
  s->parked = survey_parked(s, s->config.cfl + s->config.step > 0);
  swme_integrate_parked(s, s->parked_sums);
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
    /* A row of the state has room for one of the bed. */
    rearrange(s, &old, s->bed, s->next, s->bed_row_size, s->nodes + 1);
    const ptrdiff_t rows = first_parked_row(s) + parked_rows(s);
    memcpy(s->bed, s->next, (size_t)(rows * s->bed_row_size) * sizeof *s->bed);
  }
  s->progress.window[0] = first, s->progress.window[1] = end;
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
  if (!s->physics.limited || s->config.manufactured) {
    set_window(s, 0, s->elements);
    return;
  }
  const bool stirs[2] = {may_stir(s, LEFT), may_stir(s, RIGHT)};
  ptrdiff_t first = clamp(s->progress.window[0], 0, s->elements),
            end = clamp(s->progress.window[1], 0, s->elements);
  const bool still_holds = s->progress.steps > 0 && first < end && !(stirs[LEFT] && first > 0) &&
                           !(stirs[RIGHT] && end < s->elements) && are_quiet(s, 0, first) &&
                           are_quiet(s, end, s->elements);
  if (still_holds) {
    set_window(s, first, end);
    return;
  }
  first = 0, end = s->elements;
  while (!stirs[LEFT] && first < end && is_quiet(s, first, first == 0))
    first++;
  while (!stirs[RIGHT] && end > first && is_quiet(s, end - 1, end == 1))
    end--;
  /* With no disturbance at all, a run is a check that none arises. */
  if (first == end && !stirs[LEFT] && !stirs[RIGHT])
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
