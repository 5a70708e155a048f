/* One time step in a box, stage by stage.
 *
 * Each thread takes a stretch of the list of blocks. A stage writes a block to a spare state, and
 * the one that it read is spare as soon as the block's last neighbour is done. The state at the
 * start of the step is kept, so a step that fails has changed nothing. */
#include "box.h"

#include <omp.h>

enum {
  CACHED_BYTES = 256 << 10
}; /* of states: with the other two copies, they stay in the L2 cache */

/* One thread's part in a stage. */
typedef struct {
  const swme_solver *s;
  const step_plan *plan;
  scratch *own;
  int index, turn; /* the stage, and which of the blocks' `staged` it reads */
  int first, end;  /* in the list */
  bool keeps;      /* the scheme goes back towards an earlier state, which is in `aux` */
  swme_stage stage;
} shift;

static double *input_of(const shift *w, ptrdiff_t index) {
  const block *b = &w->s->box->blocks[index];
  return w->index == 0 ? b->state : b->staged[w->turn];
}

static void find_neighbours(shift *w, ptrdiff_t index, ptrdiff_t others[SIDES]) {
  const swme_solver *s = w->s;
  for (int side = 0; side < SIDES; side++) {
    const ptrdiff_t other = others[side] = block_beyond(s, index, side);
    swme_neighbour *beyond = &w->stage.beyond[side];
    *beyond = (swme_neighbour){0};
    if (other != NO_BLOCK && s->box->is_stepped[other]) {
      *beyond = (swme_neighbour){input_of(w, other), array_of(s, BED_ARRAY, other),
                                 side == LEFT ? (int)lanes_in(s, other) - 1 : 0, false};
    } else if (other == NO_BLOCK && is_passable(boundary_of(&s->config, side))) {
      const swme_boundary_values *values = &w->plan->boundary[w->index][side];
      double *ghosts = w->own->ghosts + side * s->nodes * s->variables * s->lanes;
      swme_set_block_ghost(s, side, index, w->stage.state, values, ghosts);
      *beyond = (swme_neighbour){.state = ghosts,
                                 .metered = is_metered(boundary_of(&s->config, side), values)};
    }
  }
}

static const double *find_source(const shift *w, ptrdiff_t index) {
  const swme_solver *s = w->s;
  const ptrdiff_t count = s->points * s->lanes;
  for (ptrdiff_t k = 0; k < count; k++) {
    double xy[2];
    s->mesh->position(s, first_element(s, index) + clamp(k % s->lanes, 0, lanes_in(s, index) - 1),
                      k / s->lanes, xy);
    w->own->positions[k] = xy[0], w->own->positions[count + k] = xy[1];
  }
  return swme_find_forcing(s, w->own, w->own->positions, w->stage.bed, (size_t)count,
                           w->plan->time[w->index]);
}

/* The next block's northern neighbour has not been read in this stage, and nor has its memory. */
static void look_ahead(shift *w, int place) {
  const box *b = w->s->box;
  swme_prefetch *wanted = &w->stage.prefetch;
  wanted->state = NULL;
  if (place + 1 >= w->end || (size_t)(w->end - w->first) * w->s->kernel->row_bytes < CACHED_BYTES)
    return;
  const ptrdiff_t later = b->list[place + 2 < w->end ? place + 2 : place] + b->columns;
  __builtin_prefetch(b->blocks + later);
  const ptrdiff_t next = b->list[place + 1], north = block_beyond(w->s, next, NORTH);
  const ptrdiff_t fresh = north != NO_BLOCK && b->is_stepped[north] ? north : next;
  const bool uses_aux = !w->keeps || w->stage.start_share != 0;
  wanted->state = input_of(w, fresh), wanted->bed = array_of(w->s, BED_ARRAY, fresh);
  wanted->next = w->index == 0 ? b->blocks[next].spare
                 : uses_aux    ? b->blocks[next].aux
                               : input_of(w, next);
}

static double *take_spare(const shift *w) {
  double *state = swme_pop_state(w->s, &w->own->pool);
  if (!state) {
#pragma omp critical(swme_pool)
    state = swme_take_state(w->s);
  }
  return state;
}

static bool is_read_only_here(const shift *w, const block *b) {
  return b->first_use >= w->first && b->last_use < w->end;
}

static void release_if_spent(const shift *w, ptrdiff_t index, int place) {
  if (index < first_own_block(w->s) || index >= end_own_block(w->s) ||
      !w->s->box->is_stepped[index])
    return;
  block *b = &w->s->box->blocks[index];
  if (b->last_use == place && is_read_only_here(w, b) && b->staged[w->turn]) {
    swme_give_state(w->s, &w->own->pool, b->staged[w->turn]);
    b->staged[w->turn] = NULL;
  }
}

static void keep_ledger(const shift *w, block *b) {
  for (ptrdiff_t k = 0; k < SWME_LEDGER_ENTRIES; k++) {
    b->ledger[k] = w->index == 0 ? 0 : b->ledger[k];
    for (double *entry = w->own->ledger + k * w->s->lanes;
         entry < w->own->ledger + (k + 1) * w->s->lanes; entry++)
      b->ledger[k] += *entry, *entry = 0;
  }
}

static bool step_block(shift *w, int place) {
  const swme_solver *s = w->s;
  const ptrdiff_t index = s->box->list[place];
  block *b = &s->box->blocks[index];
  swme_stage *stage = &w->stage;
  ptrdiff_t others[SIDES];
  stage->state = input_of(w, index);
  stage->bed = array_of(s, BED_ARRAY, index);
  stage->next = b->staged[!w->turn] = w->index == 0 ? b->spare : take_spare(w);
  stage->start = b->aux;
  stage->memory = w->keeps ? w->own->memory : b->aux;
  stage->fold = stage->fold_share != 0 ? b->aux : NULL;
  stage->last_lane = (int)lanes_in(s, index) - 1;
  stage->source = s->config.manufactured ? find_source(w, index) : NULL;
  stage->side_flow = b->has_inflow ? w->own->side_flow : NULL;
  look_ahead(w, place);
  stage->effort = &b->effort;
  if (b->has_inflow)
    swme_find_side_flow(s, index, stage->supply->values, w->own->side_flow);
  for (ptrdiff_t lane = 0; w->index == 0 && s->config.envelope && lane <= stage->last_lane; lane++)
    swme_note_envelope(s, b->state + lane, stored(s, ENVELOPE, first_element(s, index) + lane));
  find_neighbours(w, index, others);

  const bool is_good = s->kernel->stage(&s->physics, stage);
  stage->goes_on = true;
  if (stage->supply)
    keep_ledger(w, b);
  if (w->index == 0 && w->keeps)
    memcpy(b->aux, w->plan->scheme->keeps_first ? stage->next : b->state, s->kernel->row_bytes);
  if (w->index == w->plan->scheme->stages - 1)
    b->next_survey = s->kernel->survey(&s->physics, stage->next, stage->bed, 1, true);
  for (int side = 0; w->index > 0 && side <= SIDES; side++)
    release_if_spent(w, side < SIDES ? others[side] : index, place);
  return is_good;
}

/* A block has one `aux`. So what the next stage would recall of implicit friction goes at once into
 * the state that it returns towards. */
static void begin_stage(shift *w, bool raw, swme_supply *supply) {
  const stage_rule *rule = &w->plan->scheme->stage[w->index];
  w->turn = w->index % 2;
  w->stage = swme_begin_stage(w->s, w->plan, w->index, raw, supply);
  w->stage.rows = 1;
  w->stage.ledger = w->own->ledger;
  w->stage.workspace = w->own->workspace;
  w->stage.work = w->own->work;
  if (w->plan->implicit)
    w->stage.recall = 0;
  if (w->plan->implicit && w->stage.remember)
    w->stage.fold_share =
        (1 / rule[1].start_share - 1) * rule[1].implicit_recall * rule[1].duration / rule->duration;
}

/* The place in the list at which `part` of `parts` of the effort is done. */
static int cut_list(const box *b, int part, int parts) {
  if (part == 0 || part == parts)
    return part == 0 ? 0 : (int)b->listed;
  ptrdiff_t whole = 0, done = 0;
  for (int place = 0; place < b->listed; place++)
    whole += b->blocks[b->list[place]].effort;
  int place = 0;
  while (done * parts < whole * part)
    done += b->blocks[b->list[place++]].effort;
  return place;
}

static void take_part(const swme_solver *s, const step_plan *plan, bool raw, int thread,
                      int threads) {
  const uint64_t mode = swme_flush_denormals();
  scratch own = s->scratch[thread]; /* a copy, as the threads' share cache lines */
  shift w = {s, plan, &own, .first = cut_list(s->box, thread, threads),
             .end = cut_list(s->box, thread + 1, threads)};
  for (int index = 0; index < plan->scheme->stages; index++)
    w.keeps |= plan->scheme->stage[index].start_share != 0;
  swme_survey found = {.min_depth = INFINITY, .finite = true};
  /* Those whose input another thread reads, which are spent only when the stage is. */
  ptrdiff_t *shared = s->box->spent + w.first, shared_count = 0;
  for (int place = w.first; place < w.end; place++)
    if (!is_read_only_here(&w, &s->box->blocks[s->box->list[place]]))
      shared[shared_count++] = s->box->list[place];
#pragma omp barrier
  for (w.index = 0; w.index < plan->scheme->stages; w.index++) {
    swme_supply supply;
    begin_stage(&w, raw, &supply);
    for (int place = w.first; place < w.end; place++)
      found.finite &= step_block(&w, place);
#pragma omp barrier
    for (ptrdiff_t k = 0; w.index > 0 && k < shared_count; k++)
      swme_give_state(s, &w.own->pool, s->box->blocks[shared[k]].staged[w.turn]);
    if (s->config.ranks.count > 1) {
      if (thread == 0)
        swme_pass_stage(s, !w.turn);
#pragma omp barrier
    }
  }
  for (int place = w.first; place < w.end; place++) {
    block *b = &s->box->blocks[s->box->list[place]];
    b->spare = b->staged[!w.turn];
    found = swme_merge(found, b->next_survey);
  }
  own.found = found;
  s->scratch[thread] = own;
  swme_restore_denormals(mode);
}

static swme_survey run_stages(swme_solver *s, const step_plan *plan, bool raw, int threads) {
  int team = 1; /* OpenMP may give fewer threads than were asked for */
#pragma omp parallel num_threads(threads)
  {
    if (omp_get_thread_num() == 0)
      team = omp_get_num_threads();
    take_part(s, plan, raw, omp_get_thread_num(), omp_get_num_threads());
  }
  swme_survey survey = s->parked;
  for (int thread = 0; thread < team; thread++) {
    survey = swme_merge(survey, s->scratch[thread].found);
    for (double *state; (state = swme_pop_state(s, &s->scratch[thread].pool));)
      swme_give_state(s, &s->box->pool, state);
  }
  return swme_combine_survey(s, survey);
}

bool swme_try_box_step(swme_solver *s, const step_plan *plan, swme_survey *survey) {
  s->team.size = swme_choose_team(s);
  *survey = run_stages(s, plan, false, s->team.size);
  return survey->finite;
}

static void accept_block(const swme_solver *s, ptrdiff_t index) {
  block *b = &s->box->blocks[index];
  double *const spent = b->state;
  b->state = b->spare, b->spare = spent;
  b->survey = b->next_survey, b->is_summed = false;
  s->box->has_changed[index] = true;
}

void swme_accept_box_step(swme_solver *s, const step_plan *plan) {
  const box *b = s->box;
  for (ptrdiff_t place = 0; place < b->listed; place++)
    accept_block(s, b->list[place]);
  ptrdiff_t copies[2];
  for (ptrdiff_t *row = copies, *end = swme_copied_rows(s, copies); row < end; row++)
    for (ptrdiff_t index = *row * b->columns; index < (*row + 1) * b->columns; index++)
      if (b->is_stepped[index])
        accept_block(s, index);
  if (s->source_count > 0) {
    double *rows = swme_clear_row_values(s, SWME_LEDGER_ENTRIES);
    for (ptrdiff_t index = first_own_block(s); index < end_own_block(s); index++)
      for (ptrdiff_t k = 0; b->is_stepped[index] && k < SWME_LEDGER_ENTRIES; k++)
        rows[index / b->columns * SWME_LEDGER_ENTRIES + k] += b->blocks[index].ledger[k];
    combine(s, false, rows, (size_t)(b->count[1] * SWME_LEDGER_ENTRIES));
    swme_enter_in_ledger(s, b->count[1]);
  }
  swme_follow_sides(s, plan->duration);
}

void swme_find_box_change(swme_solver *s, const step_plan *plan, double factor, double *change) {
  const ptrdiff_t size = s->points * s->variables;
  inflow now;
  swme_survey_inflow(s, plan, s->progress.time, &now, NULL); /* shares the sides' discharges */
  run_stages(s, plan, true, 1);
  memset(change, 0, (size_t)(s->elements * size) * sizeof *change);
  for (ptrdiff_t element = s->own[0]; element < s->own[1]; element++) {
    const block *b = &s->box->blocks[block_of(s, element)];
    for (ptrdiff_t k = 0, at = lane_of(s, element); b->spare && k < size; k++, at += s->lanes)
      change[element * size + k] = (b->spare[at] - b->state[at]) * factor;
  }
  combine(s, false, change, (size_t)(s->elements * size));
}
