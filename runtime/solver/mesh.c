/* Where elements lie, in the domain and in memory; and copying them in and out. */
#include "solver.h"

#include <math.h>

enum { AHEAD = 4 }; /* elements to fetch early, since each value has a cache line to itself */

/* The element whose image belongs at a place. Outside the domain the end's will do. */
ptrdiff_t swme_nearest_element(const swme_solver *solver, place at) {
  const ptrdiff_t index = at.lane * solver->rows + at.row, count = solver->count;
  if (edge_of(solver, LEFT) == SWME_PERIODIC && (index < 0 || index >= count))
    return (index % count + count) % count;
  return solver->first + clamp(index, 0, count - 1);
}

static void lay_out_images(swme_solver *s) {
  const bool periodic = edge_of(s, LEFT) == SWME_PERIODIC;
  s->image_count = 0;
  for (ptrdiff_t row = -s->halo; row < s->rows + s->halo; row++) {
    for (ptrdiff_t lane = 0; lane < s->lanes; lane++) {
      const ptrdiff_t index = lane * s->rows + row;
      const bool inside = index >= 0 && index < s->count;
      double *role = s->bed + row * s->bed_row_size + (s->nodes + 1) * s->lanes + lane;
      if (inside && row >= 0 && row < s->rows) {
        *role = SWME_ROLE_OWNED;
      } else {
        *role = inside || periodic ? SWME_ROLE_IMAGE : SWME_ROLE_OUTSIDE;
        const place at = {row, lane};
        s->images[s->image_count++] = (image){at, place_of(s, swme_nearest_element(s, at))};
      }
    }
  }
}

void swme_copy_images(const swme_solver *s, double *rows, ptrdiff_t row_size, ptrdiff_t count) {
  const ptrdiff_t lanes = s->lanes;
  for (const image *i = s->images; i < s->images + s->image_count; i++) {
    double *copy = rows + i->copy.row * row_size + i->copy.lane;
    const double *original = rows + i->original.row * row_size + i->original.lane;
    for (ptrdiff_t k = 0; k < count * lanes; k += lanes)
      copy[k] = original[k];
  }
}

static void set_halo(swme_solver *s, ptrdiff_t halo) {
  s->halo = halo;
  lay_out_images(s);
  swme_copy_images(s, s->bed, s->bed_row_size, s->nodes + 1);
  swme_copy_images(s, s->state, s->row_size, s->nodes * s->variables);
}

/* Every thread gets as many tiles as the next. */
void swme_lay_out_window(swme_solver *s) {
  const ptrdiff_t least = ceiling(s->rows, s->tile_rows);
  s->team_tiles = clamp(ceiling(least, s->threads) * s->threads, 1, s->rows);
  s->solo_tiles = s->config.threads > 0 ? s->team_tiles : least;
  s->tiles = 1;
  set_halo(s, 1);
}

void swme_cut_into_tiles(swme_solver *s, ptrdiff_t tiles, int stages) {
  s->tiles = tiles;
  if (s->halo != (tiles == 1 ? 1 : stages))
    set_halo(s, tiles == 1 ? 1 : stages);
}

/* Both sides of a face get the same x, and the domain's ends are exact. */
double swme_position(const swme_solver *solver, ptrdiff_t element, double node) {
  const double *domain = solver->config.domain, count = (double)solver->elements;
  const double index = (double)element + (node + 1) / 2;
  if (index == 0 || index == count)
    return domain[index != 0];
  return (double)(((long double)(count - index) * domain[0] + (long double)index * domain[1]) /
                  count);
}

double swme_find_trouble(const swme_solver *s) {
  double worst = -1, where = s->config.domain[0];
  for (ptrdiff_t element = 0; element < s->elements; element++) {
    for (ptrdiff_t node = 0; node < s->nodes; node++) {
      const double *u = state_of(s, element) + node * s->variables * s->lanes;
      double speed = 0;
      for (ptrdiff_t v = 1; v < s->variables; v++)
        speed += u[0] > 0 ? fabs(u[v * s->lanes]) / u[0] : 0;
      /* Fast water, and where it must stay wet, shallow water. */
      const double trouble = s->physics.wet_dry
                                 ? speed
                                 : (speed + sqrt(s->physics.gravity * s->survey.max_depth)) / u[0];
      if (!(trouble <= worst) && !isnan(worst)) {
        worst = trouble;
        where = swme_position(s, element, s->kernel->info.nodes[node]);
      }
    }
  }
  return where;
}

static swme_status check_range(const swme_solver *solver, size_t first, size_t count,
                               const double *values, swme_error *error) {
  if (!solver || !values)
    return swme_fail(error, SWME_BAD_INPUT, "the solver and the array must not be NULL");
  const size_t elements = solver->config.elements;
  if (first > elements || count > elements - first)
    return swme_fail(error, SWME_BAD_INPUT, "%zu elements from %zu on are more than the mesh's %zu",
                     count, first, elements);
  return SWME_OK;
}

/* The state has `variables` values a node, and the bed one. */
static double *stored(const swme_solver *s, bool state, size_t element) {
  return (state ? state_of : bed_of)(s, (ptrdiff_t)element);
}

static swme_status get(const swme_solver *s, bool state, size_t first, size_t count, double *values,
                       swme_error *error) {
  const swme_status status = check_range(s, first, count, values, error);
  if (status != SWME_OK)
    return status;
  const ptrdiff_t size = s->nodes * (state ? s->variables : 1), lanes = s->lanes;
  for (size_t element = first; element < first + count; element++) {
    const double *from = stored(s, state, element);
    const double *ahead =
        stored(s, state, element + AHEAD < first + count ? element + AHEAD : element);
    for (ptrdiff_t k = 0; k < size; k++) {
      __builtin_prefetch(ahead + k * lanes);
      *values++ = from[k * lanes] + 0.0; /* the sign of a zero depends on the tiles */
    }
  }
  return status;
}

static swme_status set(swme_solver *s, bool state, size_t first, size_t count, const double *values,
                       swme_error *error) {
  const swme_status status = check_range(s, first, count, values, error);
  if (status != SWME_OK)
    return status;
  const ptrdiff_t width = state ? s->variables : 1;
  for (ptrdiff_t node = 0; node < (ptrdiff_t)count * s->nodes; node++) {
    const double *u = values + node * width;
    for (ptrdiff_t v = 0; v < width; v++) {
      if (isfinite(u[v]) && !(state && u[0] < 0))
        continue;
      const double x = swme_position(s, (ptrdiff_t)first + node / s->nodes,
                                     s->kernel->info.nodes[node % s->nodes]);
      const char *name = v > 0 ? "a discharge" : state ? "the depth" : "the bed";
      return swme_fail(error, SWME_BAD_INPUT, "%s is %g at x = %.9g", name, u[v], x);
    }
  }
  for (size_t element = first; element < first + count; element++) {
    double *to = stored(s, state, element);
    for (ptrdiff_t node = 0; node < s->nodes; node++, values += width) {
      const bool dry = state && values[0] == 0;
      for (ptrdiff_t v = 0; v < width; v++, to += s->lanes)
        *to = dry ? 0 : values[v]; /* no water, no discharge */
    }
  }
  s->surveyed = false;
  return SWME_OK;
}

swme_status swme_get_positions(const swme_solver *solver, size_t first, size_t count, double *x,
                               swme_error *error) {
  const swme_status status = check_range(solver, first, count, x, error);
  for (size_t element = first; status == SWME_OK && element < first + count; element++)
    for (ptrdiff_t node = 0; node < solver->nodes; node++)
      *x++ = swme_position(solver, (ptrdiff_t)element, solver->kernel->info.nodes[node]);
  return status;
}

swme_status swme_set_bottom(swme_solver *solver, size_t first, size_t count, const double *bottom,
                            swme_error *error) {
  return set(solver, false, first, count, bottom, error);
}

swme_status swme_get_bottom(const swme_solver *solver, size_t first, size_t count, double *bottom,
                            swme_error *error) {
  return get(solver, false, first, count, bottom, error);
}

swme_status swme_set_state(swme_solver *solver, size_t first, size_t count, const double *state,
                           swme_error *error) {
  return set(solver, true, first, count, state, error);
}

swme_status swme_get_state(const swme_solver *solver, size_t first, size_t count, double *state,
                           swme_error *error) {
  return get(solver, true, first, count, state, error);
}
