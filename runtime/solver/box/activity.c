/* Which blocks are stepped, and in what order. */
#include "../rest.h"
#include "box.h"

enum {
  /* Elements from moving water: more than a wave crosses in a step. A jump in the first state has
   * not yet sent its faint forerunners ahead. */
  MARGIN = 2,
  FIRST_MARGIN = 5,
  FIRST_STEPS = 3,
  STRIP_BYTES = 160 << 10, /* of states; a few such rows stay in the L2 cache */
};

static unsigned all_lanes(const swme_solver *s, ptrdiff_t index) {
  return (1U << lanes_in(s, index)) - 1;
}

static node_view view(const swme_solver *s, ptrdiff_t index, ptrdiff_t lane, ptrdiff_t point) {
  return (node_view){s->box->blocks[index].state + point * s->variables * s->lanes + lane,
                     array_of(s, BED_ARRAY, index)[point * s->lanes + lane]};
}

static bool is_quiet(const swme_solver *s, ptrdiff_t index, ptrdiff_t lane) {
  for (ptrdiff_t j = 0, point = 0; j < s->nodes; j++) {
    for (ptrdiff_t i = 0; i < s->nodes; i++, point++) {
      const node_view here = view(s, index, lane, point);
      if (!swme_is_still(s, here) ||
          (i > 0 && !swme_is_level(s, view(s, index, lane, point - 1), here)) ||
          (j > 0 && !swme_is_level(s, view(s, index, lane, point - s->nodes), here)))
        return false;
    }
  }
  return true;
}

static bool is_level_across(const swme_solver *s, ptrdiff_t index, ptrdiff_t lane, int side,
                            ptrdiff_t other, ptrdiff_t other_lane) {
  for (ptrdiff_t line = 0; line < s->nodes; line++)
    if (!swme_is_level(s, view(s, other, other_lane, point_at_side(s, side ^ 1, line)),
                       view(s, index, lane, point_at_side(s, side, line))))
      return false;
  return true;
}

/* What the block alone can tell. */
static unsigned find_astir_within(const swme_solver *s, ptrdiff_t index) {
  const block *b = &s->box->blocks[index];
  const bool is_driven = s->config.slope != 0 || is_active(&s->config.infiltration);
  if (is_driven && b->survey.max_depth > 0)
    return all_lanes(s, index);
  unsigned lanes = b->has_inflow ? swme_fed_lanes(s, index) : 0;
  for (ptrdiff_t lane = 0, count = lanes_in(s, index); b->survey.max_depth > 0 && lane < count;
       lane++) {
    if (!is_quiet(s, index, lane) ||
        (lane > 0 && !is_level_across(s, index, lane, LEFT, index, lane - 1)))
      lanes |= 1U << lane;
  }
  return lanes;
}

/* A face between blocks counts for both. */
static void find_astir(const swme_solver *s, ptrdiff_t index) {
  const box *b = s->box;
  if (b->has_changed[index])
    b->astir_within[index] = (uint8_t)find_astir_within(s, index);
  const ptrdiff_t last = lanes_in(s, index) - 1;
  unsigned lanes = b->astir_within[index];
  for (int side = 0; side < SIDES && lanes != all_lanes(s, index); side++) {
    const ptrdiff_t other = block_beyond(s, index, side);
    if (other == NO_BLOCK)
      lanes |= swme_stirred_lanes(s, index, side);
    for (ptrdiff_t lane = side == RIGHT ? last : 0;
         other != NO_BLOCK && lane <= (side == LEFT ? 0 : last); lane++) {
      const ptrdiff_t theirs = side == LEFT ? lanes_in(s, other) - 1 : side == RIGHT ? 0 : lane;
      if (!(lanes >> lane & 1) && !is_level_across(s, index, lane, side, other, theirs))
        lanes |= 1U << lane;
    }
  }
  b->astir[index] = (uint8_t)lanes;
}

/* Each own block gets its neighbours' bits; if `by_lane`, only those of the elements beside its
 * own. */
static void spread(const swme_solver *s, const uint8_t *from, uint8_t *to, bool by_lane) {
  const ptrdiff_t columns = s->box->columns, tail = lanes_in(s, end_own_block(s) - 1) - 1;
  const unsigned top = (unsigned)s->lanes - 1, full = (2U << top) - 1, wraps = is_periodic(s, LEFT);
  for (ptrdiff_t row = s->box->first_row; row < s->box->end_row; row++) {
    const ptrdiff_t south = place_beyond(s, 1, row, SOUTH), north = place_beyond(s, 1, row, NORTH);
    const uint8_t *own = from + row * columns,
                  *below = south == NO_BLOCK ? own : from + south * columns;
    const uint8_t *above = north == NO_BLOCK ? own : from + north * columns;
    for (ptrdiff_t k = 0; k < columns; k++) {
      const bool is_last = k == columns - 1;
      const unsigned west = k > 0 ? own[k - 1] : wraps * own[columns - 1],
                     east = is_last ? wraps * own[0] : own[k + 1];
      const unsigned beside = !by_lane ? west | east
                                       : (unsigned)(own[k] << 1 | own[k] >> 1) |
                                             west >> (k > 0 ? top : tail) |
                                             (east & 1) << (is_last ? tail : top);
      to[row * columns + k] =
          (uint8_t)((own[k] | below[k] | above[k] | beside) & (is_last ? (2U << tail) - 1 : full));
    }
  }
}

/* Returns the masks of what is near moving water. With none at all, a run is a check that none
 * arises. */
static const uint8_t *find_near(const swme_solver *s) {
  const box *b = s->box;
  const ptrdiff_t first = first_own_block(s), end = end_own_block(s);
  if (!s->physics.limited || s->config.steps_all || s->config.manufactured ||
      is_active(&s->config.rain))
    return NULL;
  spread(s, b->has_changed, b->near[0], false);
#pragma omp parallel for schedule(dynamic, 64) num_threads(s->team.size > 1 ? s->team.size : 1)
  for (ptrdiff_t index = first; index < end; index++)
    if (b->near[0][index])
      find_astir(s, index);
  double any = 0;
  for (ptrdiff_t index = first; index < end && any == 0; index++)
    any = b->astir[index];
  combine(s, true, &any, 1);
  uint8_t *near = b->astir;
  for (int round = 0; round < (s->progress.steps < FIRST_STEPS ? FIRST_MARGIN : MARGIN); round++) {
    swme_pass_masks(s, near);
    spread(s, near, b->near[round % 2], true);
    near = b->near[round % 2];
  }
  return any > 0 ? near : NULL;
}

static void furnish(const swme_solver *s, ptrdiff_t index, bool is_copy) {
  block *b = &s->box->blocks[index];
  double **const states[] = {&b->spare, &b->aux};
  for (int k = 0; k < (is_copy ? 1 : 2); k++) {
    if (s->box->is_stepped[index] && !*states[k])
      *states[k] = swme_take_state(s);
    else if (!s->box->is_stepped[index] && *states[k])
      swme_give_state(s, &s->box->pool, *states[k]), *states[k] = NULL;
  }
}

/* In strips that are narrow enough for a row to be in the cache when the next needs it. */
static void list_blocks(swme_solver *s) {
  box *b = s->box;
  const ptrdiff_t strips = ceiling(b->columns * (ptrdiff_t)s->kernel->row_bytes, STRIP_BYTES);
  b->listed = 0;
  for (ptrdiff_t strip = 0; strip < strips; strip++) {
    const ptrdiff_t from = strip * b->columns / strips, to = (strip + 1) * b->columns / strips;
    for (ptrdiff_t row = first_own_block(s); row < end_own_block(s); row += b->columns) {
      for (ptrdiff_t index = row + from; index < row + to; index++) {
        if (b->is_stepped[index])
          b->blocks[index].first_use = b->blocks[index].last_use = (int)b->listed,
          b->list[b->listed++] = index;
      }
    }
  }
  for (int place = 0; place < b->listed; place++) {
    for (int side = 0; side < SIDES; side++) {
      const ptrdiff_t index = block_beyond(s, b->list[place], side);
      if (index == NO_BLOCK || !b->is_stepped[index])
        continue;
      block *other = &b->blocks[index];
      other->first_use = place < other->first_use ? place : other->first_use;
      other->last_use = place > other->last_use ? place : other->last_use;
    }
  }
}

swme_survey swme_combine_survey(const swme_solver *s, swme_survey own) {
  double values[] = {-own.min_depth, own.max_depth, own.speed, own.bed_speed, !own.finite};
  combine(s, true, values, sizeof values / sizeof *values);
  return (swme_survey){-values[0], values[1], values[2], values[3], values[4] == 0};
}

static void mark_stepped(swme_solver *s) {
  box *b = s->box;
  const uint8_t *near = find_near(s);
  swme_survey moving = {.min_depth = INFINITY, .finite = true};
  s->parked = moving;
  double stepped = 0;
  for (ptrdiff_t index = first_own_block(s); index < end_own_block(s); index++) {
    const swme_survey *survey = &b->blocks[index].survey;
    const bool was_stepped = b->is_stepped[index];
    b->is_stepped[index] = !near || near[index];
    b->has_changed[index] = false;
    if (b->is_stepped[index] != was_stepped)
      furnish(s, index, false);
    if (b->is_stepped[index]) {
      moving = swme_merge(moving, *survey), stepped += (double)lanes_in(s, index);
    } else {
      s->parked.min_depth =
          survey->min_depth < s->parked.min_depth ? survey->min_depth : s->parked.min_depth;
      s->parked.max_depth =
          survey->max_depth > s->parked.max_depth ? survey->max_depth : s->parked.max_depth;
    }
  }
  combine(s, false, &stepped, 1);
  s->stepped = (ptrdiff_t)stepped;
  s->survey = swme_combine_survey(s, swme_merge(moving, s->parked));
  swme_pass_masks(s, b->is_stepped);
}

void swme_choose_blocks(swme_solver *s) {
  mark_stepped(s);
  if (swme_balance_rows(s)) {
    swme_adopt_blocks(s);
    mark_stepped(s);
  }
  ptrdiff_t copies[2];
  for (ptrdiff_t *row = copies, *end = swme_copied_rows(s, copies); row < end; row++)
    for (ptrdiff_t index = *row * s->box->columns; index < (*row + 1) * s->box->columns; index++)
      furnish(s, index, true), s->box->has_changed[index] = false;
  list_blocks(s);
}

void swme_adopt_blocks(swme_solver *s) {
  for (ptrdiff_t index = first_own_block(s); index < end_own_block(s); index++) {
    block *b = &s->box->blocks[index];
    double *bed = array_of(s, BED_ARRAY, index);
    swme_link_friction(s, index);
    s->kernel->note(&s->physics, b->state, bed);
    b->survey = s->kernel->survey(&s->physics, b->state, bed, 1, true);
    b->effort = b->effort > 0 ? b->effort : 8 * (int)s->nodes;
    b->has_inflow = swme_fed_lanes(s, index) != 0;
    b->is_summed = false;
    s->box->has_changed[index] = true;
  }
  swme_pass_rows(s);
}
