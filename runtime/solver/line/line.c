/* The mesh of one dimension: its shape, its memory and its methods. */
#include "line.h"

#include <omp.h>

enum {
  TILE_BYTES = 128 << 10, /* of state; with its memory, its bed and the next tile, half an L2 */
  MIN_TILE_ROWS = 128,    /* the halo adds four to nine rows of work to a tile */
  MIN_THREAD_ROWS = 16,
  MIN_THREAD_FLOPS = 200000, /* a stage; less would not pay for the barrier on a busy machine */
};

static void shape(swme_solver *s) {
  s->elements = s->own[1] = s->count = (ptrdiff_t)s->config.elements;
  s->rows = ceiling(s->elements, s->lanes);

  ptrdiff_t threads = s->config.threads;
  if (threads == 0) {
    const double flops = s->kernel->info.flops_per_node * (double)(s->elements * s->nodes);
    threads = clamp((ptrdiff_t)(flops / MIN_THREAD_FLOPS), 1, s->rows / MIN_THREAD_ROWS);
    threads = clamp(threads, 1, omp_get_max_threads());
  }
  s->threads = (int)threads;

  ptrdiff_t rows = s->config.tile_rows;
  if (rows == 0)
    rows = clamp(TILE_BYTES / (s->row_size * (ptrdiff_t)sizeof(double)), MIN_TILE_ROWS, s->rows);
  s->tile_rows = clamp(rows, 1, s->rows);
}

static size_t place_arrays(swme_solver *s, arena *from) {
  const ptrdiff_t all_rows = s->rows + HALO + 1; /* wherever the window is */
  const ptrdiff_t entries = s->source_count > 0 ? SWME_LEDGER_ENTRIES : 0;
  s->state = take_rows(from, HALO, all_rows, s->row_size);
  s->next = take_rows(from, HALO, all_rows, s->row_size);
  s->bed = take_rows(from, HALO, all_rows, s->bed_row_size);
  s->faces = s->config.faces ? take_rows(from, 0, s->elements + 1, 1) : NULL;
  s->envelope =
      s->config.envelope ? take_rows(from, 0, s->elements, s->nodes * ENVELOPE_VALUES) : NULL;
  s->row_ledgers = take_rows(from, 0, s->rows, entries);
  for (int thread = 0; thread < s->threads; thread++) {
    const ptrdiff_t rows = s->tile_rows + HALO;
    const ptrdiff_t points = s->config.manufactured ? (HALO + rows) * s->nodes * s->lanes : 0;
    scratch own = {0};
    /* Each stage writes two rows before the one it reads. */
    own.state = take_rows(from, HALO + 2 * MAX_STAGES, rows, s->row_size);
    own.kept = take_rows(from, HALO, rows, s->row_size);
    own.memory = take_rows(from, HALO, rows, s->row_size);
    own.positions = take_rows(from, 0, 1, points);
    own.source = take_rows(from, 0, s->variables, points);
    own.manufactured = take_rows(from, 0, 3 * s->variables + 2, points);
    own.ledger = take_rows(from, HALO, rows, entries * s->lanes);
    own.work = take(from, 2 * sizeof *own.work);
    own.workspace = take(from, s->kernel->workspace_bytes +
                                   (size_t)(HALO + rows) * s->kernel->workspace_bytes_per_row);
    take(from, 4096); /* keeps one thread's prefetcher off the next thread's lines */
    if (from->base)
      s->scratch[thread] = own;
  }
  return from->used;
}

static void fill(swme_solver *s) {
  swme_keep_faces(s);
  swme_lay_out_channel(s);
  swme_lay_out_window(s);
}

static double *values_of(const swme_solver *s, ptrdiff_t field, ptrdiff_t element) {
  if (field == ENVELOPE)
    return s->envelope + element * s->nodes * ENVELOPE_VALUES;
  return field == STATE
             ? state_of(s, element)
             : field_of(s, element,
                        field <= LAW ? s->kernel->bed.law + (LAW - field) * s->nodes : field);
}

static void position(const swme_solver *s, ptrdiff_t element, ptrdiff_t node, double *x) {
  *x = swme_position(s, element, s->kernel->info.nodes[node]);
}

static bool is_stepped(const swme_solver *s, ptrdiff_t element) {
  return element >= s->first && element < s->first + s->count;
}

static void survey_water(swme_solver *s) {
  swme_meet_ends(s);
  swme_open_window(s);
}

const mesh_methods swme_line_mesh = {
    .shape = shape,
    .place = place_arrays,
    .fill = fill,
    .stored = values_of,
    .position = position,
    .read_end = swme_read_last_element,
    .is_stepped = is_stepped,
    .sample = swme_sample_element,
    .survey_depths = swme_survey_all,
    .integrate = swme_integrate_line,
    .survey_ground = swme_survey_channel,
    .survey_water = survey_water,
    .follow_water = swme_widen_window,
    .surface_at = swme_surface_at_end,
    .survey_side = swme_survey_end,
    .try_step = swme_try_line_step,
    .accept = swme_accept_line_step,
    .find_change = swme_find_line_change,
};
