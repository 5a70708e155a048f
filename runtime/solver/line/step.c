/* One time step, tile by tile.
 *
 * A tile goes through every stage while it is in the cache, on a halo that shrinks by a row a
 * stage. So a step reads `state` once and writes `next` once, tiles do not wait for each other, and
 * a step that fails has changed nothing. A lone tile has no one to wait for, and copies its halo.
 */
#include "line.h"

#include <omp.h>

static ptrdiff_t tile_start(const swme_solver *s, ptrdiff_t tile) {
  return tile * s->rows / s->tiles;
}

static const double *find_source(const swme_solver *s, const scratch *own, double time,
                                 ptrdiff_t first, ptrdiff_t end) {
  const double start = s->config.domain[0], width = s->physics.element_width;
  double *x = own->positions;
  for (ptrdiff_t row = first; row < end; row++, x += s->nodes * s->lanes) {
    for (ptrdiff_t lane = 0; lane < s->lanes; lane++) {
      const ptrdiff_t element = swme_nearest_element(s, (place){row, lane});
      for (ptrdiff_t node = 0; node < s->nodes; node++) {
        const double share = (s->kernel->info.nodes[node] + 1) / 2;
        x[node * s->lanes + lane] = s->faces ? s->faces[element] + share * length_of(s, element)
                                             : start + ((double)element + share) * width;
      }
    }
  }
  return swme_find_forcing(s, own, own->positions, s->bed + first * s->bed_row_size,
                           (size_t)(x - own->positions), time);
}

static void note_envelope(const swme_solver *s, ptrdiff_t first_row, ptrdiff_t end_row) {
  for (ptrdiff_t row = first_row; s->envelope && row < end_row; row++)
    for (ptrdiff_t lane = 0; lane < s->lanes && lane * s->rows + row < s->count; lane++)
      swme_note_envelope(s, s->state + row * s->row_size + lane,
                         stored(s, ENVELOPE, s->first + lane * s->rows + row));
}

static void keep_ledger(const swme_solver *s, const scratch *own, ptrdiff_t first, ptrdiff_t end) {
  const double *entry = own->ledger;
  for (ptrdiff_t k = first * SWME_LEDGER_ENTRIES; k < end * SWME_LEDGER_ENTRIES; k++) {
    s->row_ledgers[k] = 0;
    for (ptrdiff_t lane = 0; lane < s->lanes; lane++)
      s->row_ledgers[k] += *entry++;
  }
}

static bool step_tile(const swme_solver *s, const step_plan *plan, const scratch *own,
                      ptrdiff_t tile, bool prefetch, bool raw) {
  const ptrdiff_t first = tile_start(s, tile), end = tile_start(s, tile + 1), size = s->row_size;
  const int stages = plan->scheme->stages;
  const bool keeps = plan->scheme->keeps_first;
  double *in = s->state + first * size; /* like `out`, at the tile's first row */
  const ptrdiff_t ledger_size = s->source_count > 0 ? SWME_LEDGER_ENTRIES * s->lanes : 0;
  memset(own->ledger, 0, (size_t)((end - first) * ledger_size) * sizeof *own->ledger);
  for (int index = 0; index < stages; index++) {
    const bool is_last = index == stages - 1;
    const ptrdiff_t halo = s->tiles == 1 ? 0 : stages - 1 - index;
    const ptrdiff_t from = first - halo, to = end + halo;
    double *out = is_last               ? s->next + first * size
                  : index == 0 && keeps ? own->kept
                                        : own->state - 2 * size * index;
    if (index > 0 && s->tiles == 1)
      swme_copy_images(s, in, size, s->nodes * s->variables);
    if (index > 0)
      swme_set_ghosts(s, plan->boundary[index], in - (halo + 1) * size, from - 1, to + 1);
    swme_supply supply;
    swme_stage stage = swme_begin_stage(s, plan, index, raw, &supply);
    stage.rows = (size_t)(to - from);
    stage.state = in - halo * size;
    stage.bed = s->bed + from * s->bed_row_size;
    stage.source = s->config.manufactured ? find_source(s, own, plan->time[index], from, to) : NULL;
    stage.ledger = own->ledger - halo * ledger_size;
    stage.start = keeps ? own->kept - halo * size : s->state + from * size;
    stage.next = out - halo * size;
    stage.memory = own->memory - halo * size;
    stage.workspace = own->workspace;
    stage.work = own->work;
    if (prefetch && index < SWME_PREFETCH_PARTS)
      stage.prefetch =
          (swme_prefetch){s->state + end * size, s->next + end * size,
                          s->bed + end * s->bed_row_size, (size_t)(end - first), index};
    if (!s->kernel->stage(&s->physics, &stage) && !raw)
      return false;
    in = out;
  }
  if (s->source_count > 0)
    keep_ledger(s, own, first, end);
  return true;
}

/* Each thread keeps to its own stretch of tiles, which its cache may still hold. */
static void step_share(const swme_solver *s, const step_plan *plan, int thread, int threads) {
  const uint64_t mode = swme_flush_denormals();
  const bool with_speeds = swme_wants_speeds(s, s->progress.steps + 1);
  const ptrdiff_t end = (thread + 1) * s->tiles / threads;
  swme_survey found = {.min_depth = INFINITY, .finite = true};
  for (ptrdiff_t tile = thread * s->tiles / threads; tile < end && found.finite; tile++) {
    const ptrdiff_t first = tile_start(s, tile);
    note_envelope(s, first, tile_start(s, tile + 1));
    found.finite = step_tile(s, plan, &s->scratch[thread], tile, tile + 1 < end, false);
    found = swme_merge(found,
                       s->kernel->survey(&s->physics, s->next + first * s->row_size,
                                         s->bed + first * s->bed_row_size,
                                         (size_t)(tile_start(s, tile + 1) - first), with_speeds));
  }
  s->scratch[thread].found = found;
  swme_restore_denormals(mode);
}

static void begin(swme_solver *s, const step_plan *plan) {
  swme_lay_out_ghosts(s, plan->boundary[0]);
  swme_set_ghosts(s, plan->boundary[0], s->state - s->halo * s->row_size, -s->halo,
                  s->rows + s->halo);
}

bool swme_try_line_step(swme_solver *s, const step_plan *plan, swme_survey *survey) {
  const int threads = swme_choose_team(s);
  swme_cut_into_tiles(s, threads == 1 ? s->solo_tiles : s->team_tiles, plan->scheme->stages);
  begin(s, plan);
  int team = 1; /* OpenMP may give fewer threads than were asked for */
  if (threads == 1) {
    step_share(s, plan, 0, 1);
  } else {
#pragma omp parallel num_threads(threads)
    {
      if (omp_get_thread_num() == 0)
        team = omp_get_num_threads();
      step_share(s, plan, omp_get_thread_num(), omp_get_num_threads());
    }
  }
  *survey = s->parked;
  for (int thread = 0; thread < team; thread++)
    *survey = swme_merge(*survey, s->scratch[thread].found);
  return survey->finite;
}

void swme_accept_line_step(swme_solver *s, const step_plan *plan) {
  double *const spent = s->state;
  s->state = s->next;
  s->next = spent;
  swme_copy_images(s, s->state, s->row_size, s->nodes * s->variables);
  swme_enter_in_ledger(s, s->rows);
  swme_follow_ends(s, plan->duration);
}

void swme_find_line_change(swme_solver *s, const step_plan *plan, double factor, double *change) {
  swme_cut_into_tiles(s, s->solo_tiles, plan->scheme->stages);
  begin(s, plan);
  for (ptrdiff_t tile = 0; tile < s->tiles; tile++)
    step_tile(s, plan, s->scratch, tile, false, true);
  for (ptrdiff_t element = 0; element < s->elements; element++) {
    const place at = place_of(s, element);
    for (ptrdiff_t k = at.row * s->row_size + at.lane; k < (at.row + 1) * s->row_size;
         k += s->lanes)
      *change++ = (s->next[k] - s->state[k]) * factor;
  }
}
