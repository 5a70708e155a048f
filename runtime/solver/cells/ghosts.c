/* What lies beyond a grid of cells: images of other cells, mirrors, and the ends' own ghosts. */
#include "cells.h"

/* ---- Images, across periodic sides and between ranks ---- */

static ptrdiff_t wrapped(ptrdiff_t index, ptrdiff_t count) {
  return (index % count + count) % count;
}

void swme_pass_ghost_rows(const swme_solver *s, void *row_0, size_t row_bytes) {
  if (!s->box)
    return;
  const swme_ranks *ranks = &s->config.ranks;
  const ptrdiff_t rows = s->box->count[1], first = first_row(s), end = end_row(s);
  const ptrdiff_t pitch = (ptrdiff_t)row_bytes;
  const bool wraps = is_periodic(s, SOUTH);
  char *start = row_0;
  if (ranks->count > 1) {
    const int south = first > 0 || wraps ? (ranks->rank + ranks->count - 1) % ranks->count : -1;
    const int north = end < rows || wraps ? (ranks->rank + 1) % ranks->count : -1;
    const size_t to_south = south < 0 ? 0 : GHOSTS * row_bytes;
    const size_t to_north = north < 0 ? 0 : GHOSTS * row_bytes;
    ranks->shift(ranks->context, south, start + first * pitch, to_south, north, start + end * pitch,
                 to_north);
    ranks->shift(ranks->context, north, start + (end - GHOSTS) * pitch, to_north, south,
                 start + (first - GHOSTS) * pitch, to_south);
    return;
  }
  for (ptrdiff_t k = 0; wraps && k < 2 * GHOSTS; k++) {
    const ptrdiff_t row = k < GHOSTS ? -1 - k : rows + k - GHOSTS;
    memcpy(start + row * pitch, start + wrapped(row, rows) * pitch, row_bytes);
  }
}

void swme_wrap_cells(const swme_solver *s, cell_array array) {
  const ptrdiff_t count = s->cells->grid.count[0], size = array.vectors * s->lanes;
  const ptrdiff_t pitch = s->cells->grid.pitch * size;
  /* The images take their slopes from the ghosts of the south and north too. */
  const ptrdiff_t ghost_rows = s->box ? 1 : 0;
  const ptrdiff_t first = first_row(s) - ghost_rows, end = end_row(s) + ghost_rows;
  for (ptrdiff_t k = 0; is_periodic(s, LEFT) && k < 2 * GHOSTS; k++) {
    const ptrdiff_t column = k < GHOSTS ? -1 - k : count + k - GHOSTS;
    double *image = cell_in(s, array, column, 0);
    const double *original = cell_in(s, array, wrapped(column, count), 0);
    for (ptrdiff_t row = first * pitch; row < end * pitch; row += pitch)
      for (ptrdiff_t at = row; at < row + size; at += s->lanes)
        image[at] = original[at];
  }
  swme_pass_ghost_rows(s, array.values - MARGIN * size, (size_t)pitch * sizeof(double));
}

/* ---- The cell beyond a side, from which the last one takes its slopes ---- */

/* The cells of one line, from the ghost inwards. On a short line the last is repeated. */
typedef struct {
  ptrdiff_t columns[4], rows[4];
} approach;

static approach approach_to(const swme_solver *s, int side, ptrdiff_t line) {
  const ptrdiff_t count = s->cells->grid.count[side / 2];
  approach cells;
  for (ptrdiff_t k = 0; k < 4; k++) {
    const ptrdiff_t depth = k <= count ? k - 1 : count - 1;
    const ptrdiff_t along = side % 2 == 0 ? depth : count - 1 - depth;
    cells.columns[k] = side < SOUTH ? along : line;
    cells.rows[k] = side < SOUTH ? line : along;
  }
  return cells;
}

static void find_cells(const swme_solver *s, cell_array array, const approach *cells,
                       double *found[4]) {
  for (int k = 0; k < 4; k++)
    found[k] = cell_in(s, array, cells->columns[k], cells->rows[k]);
}

static void find_own_lines(const swme_solver *s, int side, ptrdiff_t *first, ptrdiff_t *end) {
  const bool is_there =
      side < SOUTH || (side == SOUTH ? first_row(s) == 0 : end_row(s) == s->cells->grid.count[1]);
  *first = side < SOUTH ? first_row(s) : 0;
  *end = !is_there || is_periodic(s, side) ? *first
         : side < SOUTH                    ? end_row(s)
                                           : s->cells->grid.count[0];
}

static double lesser_of(double a, double b) {
  return a * b <= 0 ? 0 : fabs(a) < fabs(b) ? a : b;
}

/* The jump that carries a line on: the lesser of its last two, each scaled to the last cell. */
static double onward_jump(const double scales[2], double last, double second, double third) {
  return lesser_of(scales[0] * (last - second), scales[1] * (second - third));
}

static void find_scales(const swme_solver *s, const approach *cells, double scales[2]) {
  for (int k = 0; k < 2; k++)
    scales[k] =
        !s->faces ? 1
                  : 2 * length_of(s, cells->columns[1]) /
                        (length_of(s, cells->columns[1 + k]) + length_of(s, cells->columns[2 + k]));
}

static bool is_wall_at(const swme_solver *s, int side, double bed) {
  return !is_passable(boundary_of(&s->config, side)) || (s->box && bed == SWME_SOLID_BED);
}

void swme_set_ghost_beds(const swme_solver *s) {
  for (int side = 0; side < s->sides; side++) {
    ptrdiff_t line, end;
    for (find_own_lines(s, side, &line, &end); line < end; line++) {
      const approach cells = approach_to(s, side, line);
      double *b[4], scales[2];
      find_cells(s, beds_of(s), &cells, b);
      find_scales(s, &cells, scales);
      *b[0] = *b[1] + (is_wall_at(s, side, *b[1]) ? 0 : onward_jump(scales, *b[1], *b[2], *b[3]));
    }
  }
  swme_wrap_cells(s, beds_of(s));
  for (int k = 0; k < parameter_count(s); k++)
    if (s->varies[k])
      swme_wrap_cells(s, swme_cell_array(s, LAW - k));
}

static void mirror(const swme_solver *s, int side, ptrdiff_t line, const double *last,
                   double *ghost) {
  const ptrdiff_t lanes = s->lanes, across = s->profile * lanes;
  for (ptrdiff_t v = 0; v < s->variables * lanes; v += lanes)
    ghost[v] = last[v];
  if (last[0] == 0)
    return;
  if (!s->kernel->info.mapped) {
    for (ptrdiff_t v = lanes; v <= across; v += lanes)
      ghost[v + side / 2 * across] *= -1;
    return;
  }
  double n[2];
  swme_face_normal(s, element_on(s, side, line), side, n);
  for (ptrdiff_t v = lanes; v <= across; v += lanes) {
    const double twice =
        2 * (n[0] * last[v] + n[1] * last[v + across]) / (n[0] * n[0] + n[1] * n[1]);
    ghost[v] -= twice * n[0], ghost[v + across] -= twice * n[1];
  }
}

/* Its sign is what counts. */
static double outflow_at(const swme_solver *s, int side, ptrdiff_t line, const double *cell) {
  double n[2] = {side < SOUTH, side >= SOUTH};
  if (s->kernel->info.mapped)
    swme_face_normal(s, element_on(s, side, line), side, n);
  const double along_y = s->box ? cell[(1 + s->profile) * s->lanes] : 0;
  return (side % 2 ? 1 : -1) * (n[0] * cell[s->lanes] + n[1] * along_y);
}

/* Water that comes in by an open side would feed on any slopes of its own. It keeps only as much of
 * the surface's as the bed has, so both still water and uniform flow stay as they are. */
static void carry_on(const swme_solver *s, int side, ptrdiff_t line, const approach *cells) {
  double *u[4], *b[4], scales[2];
  find_cells(s, states_of(s), cells, u);
  find_cells(s, beds_of(s), cells, b);
  find_scales(s, cells, scales);
  const bool is_drawn_in =
      boundary_of(&s->config, side)->kind == SWME_OPEN && outflow_at(s, side, line, u[1]) < 0;
  const double surface = *u[1] + *b[1], bed_jump = *b[0] - *b[1];
  double jump = onward_jump(scales, surface, *u[2] + *b[2], *u[3] + *b[3]);
  jump *= fmin(2 * *u[2] / *u[1], 1); /* a bank says nothing of a pool's slope */
  jump = is_drawn_in ? lesser_of(jump, bed_jump) : jump;
  *u[0] = *u[1] > 0 ? fmax(*u[1] + (jump - bed_jump), 0) : 0;
  for (ptrdiff_t v = s->lanes; v < s->variables * s->lanes; v += s->lanes) {
    const double last = velocity_of(u[1], v);
    const double gain = onward_jump(scales, last, velocity_of(u[2], v), velocity_of(u[3], v));
    u[0][v] = *u[0] * (is_drawn_in ? last : last + gain);
  }
}

/* A wall's ghost is kept in both copies of the state, so it stays right while its cell rests. */
static void set_ghost_state(const swme_solver *s, int side, ptrdiff_t line) {
  const approach cells = approach_to(s, side, line);
  double *ghost = cell_in(s, states_of(s), cells.columns[0], cells.rows[0]);
  const double *last = cell_in(s, states_of(s), cells.columns[1], cells.rows[1]);
  if (is_passable(boundary_of(&s->config, side)) && *last > 0)
    carry_on(s, side, line, &cells);
  else
    mirror(s, side, line, last, ghost);
  double *twin = s->cells->grid.next + (ghost - s->cells->grid.state);
  for (ptrdiff_t v = 0; v < s->row_size; v += s->lanes)
    twin[v] = ghost[v];
}

static bool has_changed(const swme_solver *s, ptrdiff_t block, ptrdiff_t row) {
  return s->cells->unequal[mark_index(s, block / STRIP, row)] >> (block % STRIP + MARGIN) & 1;
}

void swme_set_ghost_states(const swme_solver *s, bool after_step) {
  for (int side = 0; side < s->sides; side++) {
    const bool sets_all = !after_step || is_passable(boundary_of(&s->config, side));
    const ptrdiff_t edge = side % 2 == 0 ? 0 : s->cells->grid.count[side / 2] - 1;
    const int bits = s->cells->lane_bits;
    ptrdiff_t line, end;
    for (find_own_lines(s, side, &line, &end); line < end; line++) {
      if (sets_all ||
          (side < SOUTH ? has_changed(s, edge >> bits, line) : has_changed(s, line >> bits, edge)))
        set_ghost_state(s, side, line);
      else if (side >= SOUTH)
        line |= s->lanes - 1;
    }
  }
  swme_wrap_cells(s, states_of(s));
}

/* ---- The last cell as an end ---- */

static void read_widths(const swme_solver *s, int side, end_line *end) {
  const ptrdiff_t cell = element_at_end(s, side);
  const cell_array faces = swme_cell_array(s, s->kernel->bed.face);
  for (int point = 0; point < 2; point++)
    end->width[point] = is_channel(s) ? *cell_in(s, faces, cell + point, 0) : 1;
  end->pace = s->physics.element_width / length_of(s, cell);
}

/* With the slopes that lead to the cell beyond it. */
void swme_read_last_cell(const swme_solver *s, int side, ptrdiff_t line, end_line *end) {
  const approach cells = approach_to(s, side, line);
  double *u[4], *b[4];
  find_cells(s, states_of(s), &cells, u);
  find_cells(s, beds_of(s), &cells, b);
  const double depth = *u[1], depth_rise = fmax(-depth, fmin((*u[0] - depth) / 2, depth));
  const bool is_flat = !is_passable(boundary_of(&s->config, side)) || *u[0] == 0;
  for (int point = 0; point < 2; point++) {
    const double way = point == side % 2 ? 1 : -1;
    double *state = end->state + point * s->variables;
    end->bed[point] = *b[1] + way * (*b[0] - *b[1]) / 2;
    state[0] = depth + way * depth_rise;
    for (ptrdiff_t v = 1; v < s->variables; v++) {
      const double own = velocity_of(u[1], v * s->lanes);
      const double rise = is_flat ? 0 : (velocity_of(u[0], v * s->lanes) - own) / 2;
      state[v] = state[0] * (own + way * rise);
    }
  }
  if (s->box)
    swme_face_normal(s, element_on(s, side, line), side, end->normal);
  else
    read_widths(s, side, end);
}

static void put_water(const swme_solver *s, const double *water, int point, end_line *end) {
  double *state = end->state + point * s->variables;
  state[0] = fmax(water[0], 0);
  for (ptrdiff_t v = 1; v < s->variables; v++)
    state[v] = state[0] * water[v];
  end->bed[point] = water[s->variables] - water[0];
}

static void find_end_ghost(const swme_solver *s, int side, end_line *water,
                           const swme_boundary_values *values, double *ghost) {
  end_element end;
  read_widths(s, side, water);
  swme_describe_end(s, side, &end);
  swme_read_end(s, water->state, water->bed, water->width, 1, &end);
  const approach cells = approach_to(s, side, 0);
  double *b[4];
  find_cells(s, beds_of(s), &cells, b);
  end.rated_depth += (*b[0] + *b[1]) / 2 - end.bed;
  swme_find_ghost(s, &end, values, ghost);
}

bool swme_find_cell_ghost(const swme_solver *s, const swme_boundary_values *values, int side,
                          ptrdiff_t line, const double *inner, const double *outer, double *ghost) {
  end_line water;
  put_water(s, inner, !(side % 2), &water);
  put_water(s, outer, side % 2, &water);
  double state[MAX_VARIABLES];
  if (s->box)
    swme_find_side_ghost(s, side, line, &water, values, state);
  else
    find_end_ghost(s, side, &water, values, state);
  ghost[0] = state[0];
  for (ptrdiff_t v = 1; v < s->variables; v++)
    ghost[v] = velocity_of(state, v);
  ghost[s->variables] = outer[s->variables] + (state[0] - outer[0]);
  return is_metered(boundary_of(&s->config, side), values);
}
