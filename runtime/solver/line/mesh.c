/* Where elements lie, in the domain and in memory. */
#include "line.h"

#include <math.h>

/* The element whose image belongs at a place. Outside the domain the end's will do. */
ptrdiff_t swme_nearest_element(const swme_solver *solver, place at) {
  const ptrdiff_t index = at.lane * solver->rows + at.row, count = solver->count;
  if (edge_of(solver, LEFT) == SWME_PERIODIC && (index < 0 || index >= count))
    return (index % count + count) % count;
  return solver->first + clamp(index, 0, count - 1);
}

/* Most of a halo is the rows at the other end, moved by a lane; and is copied as that. */
static bool is_shifted(const swme_solver *s, image i) {
  const ptrdiff_t way = i.copy.row < 0 ? 1 : i.copy.row >= s->rows ? -1 : 0;
  return s->halo <= s->rows && way != 0 && i.original.row == i.copy.row + way * s->rows &&
         i.original.lane == i.copy.lane - way;
}

static void lay_out_images(swme_solver *s) {
  const bool periodic = edge_of(s, LEFT) == SWME_PERIODIC;
  s->image_count = 0;
  for (ptrdiff_t row = -s->halo; row < s->rows + s->halo; row++) {
    for (ptrdiff_t lane = 0; lane < s->lanes; lane++) {
      const ptrdiff_t index = lane * s->rows + row;
      const bool inside = index >= 0 && index < s->count;
      double *role = s->bed + row * s->bed_row_size + s->kernel->bed.role * s->lanes + lane;
      if (inside && row >= 0 && row < s->rows) {
        *role = SWME_ROLE_OWNED;
      } else {
        *role = inside || periodic ? SWME_ROLE_IMAGE : SWME_ROLE_OUTSIDE;
        const place at = {row, lane};
        const image found = {at, place_of(s, swme_nearest_element(s, at))};
        if (!is_shifted(s, found))
          s->images[s->image_count++] = found;
      }
    }
  }
}

void swme_copy_images(const swme_solver *s, double *rows, ptrdiff_t row_size, ptrdiff_t count) {
  const ptrdiff_t lanes = s->lanes;
  const size_t bytes = (size_t)(count * lanes - 1) * sizeof *rows;
  for (ptrdiff_t row = 0; row < s->halo && s->halo <= s->rows; row++) {
    memcpy(rows + (-1 - row) * row_size + 1, rows + (s->rows - 1 - row) * row_size, bytes);
    memcpy(rows + (s->rows + row) * row_size, rows + row * row_size + 1, bytes);
  }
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
  swme_copy_images(s, s->bed, s->bed_row_size, s->kernel->bed.role);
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

void swme_keep_faces(swme_solver *s) {
  if (s->faces) {
    s->config.faces =
        memcpy(s->faces, s->config.faces, (size_t)(s->elements + 1) * sizeof *s->faces);
    s->config.domain[0] = s->faces[0], s->config.domain[1] = s->faces[s->elements];
  }
}

double swme_position(const swme_solver *solver, ptrdiff_t element, double node) {
  if (solver->faces)
    return (double)(((long double)(1 - node) * solver->faces[element] +
                     (long double)(1 + node) * solver->faces[element + 1]) /
                    2);
  return place_between(solver->config.domain, solver->elements, element, node);
}

ptrdiff_t swme_element_at(const swme_solver *solver, double x) {
  ptrdiff_t low = 0, high = solver->elements;
  while (high - low > 1) {
    const ptrdiff_t middle = (low + high) / 2;
    *(x < swme_position(solver, middle, -1) ? &high : &low) = middle;
  }
  return low;
}
