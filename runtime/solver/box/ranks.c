/* What passes between ranks: the rows beyond each one's edges, and rows that change hands. */
#include "box.h"

enum { BALANCE_INTERVAL = 16 };        /* steps */
static const double IDLE_EFFORT = 0.5; /* of a block that is not stepped; an empty line's is 1 */
static const double WORTHWHILE = 0.96; /* of the busiest rank's work */

/* Copies what a row has to send into a message, or out of one. Returns the bytes. */
typedef size_t row_copier(const swme_solver *s, ptrdiff_t row, void *context, char *message,
                          bool is_out);

static size_t copy(void *values, char *message, size_t bytes, bool is_out) {
  if (message) /* NOLINTNEXTLINE(clang-analyzer-core.NonNullParamChecker): what is sent exists. */
    memcpy(is_out ? message : values, is_out ? values : message, bytes);
  return bytes;
}

/* A copier with no message only counts. Either row may be NO_BLOCK, and has no rank then. */
static void shift(const swme_solver *s, row_copier *copier, void *context, ptrdiff_t out_row,
                  int to, ptrdiff_t in_row, int from) {
  char *out = (char *)s->box->message[0], *in = (char *)s->box->message[1];
  const size_t out_bytes = out_row == NO_BLOCK ? 0 : copier(s, out_row, context, out, true);
  const size_t in_bytes = in_row == NO_BLOCK ? 0 : copier(s, in_row, context, NULL, false);
  s->config.ranks.shift(s->config.ranks.context, out_bytes ? to : -1, out, out_bytes,
                        in_bytes ? from : -1, in, in_bytes);
  if (in_bytes > 0)
    copier(s, in_row, context, in, false);
}

ptrdiff_t *swme_copied_rows(const swme_solver *s, ptrdiff_t rows[2]) {
  const ptrdiff_t south = place_beyond(s, 1, s->box->first_row, SOUTH),
                  north = place_beyond(s, 1, s->box->end_row - 1, NORTH);
  if (s->config.ranks.count > 1 && south != NO_BLOCK)
    *rows++ = south;
  if (s->config.ranks.count > 1 && north != NO_BLOCK && north != south)
    *rows++ = north;
  return rows;
}

static void pass_edges(const swme_solver *s, row_copier *copier, void *context) {
  const int rank = s->config.ranks.rank, count = s->config.ranks.count;
  const ptrdiff_t edges[2] = {s->box->first_row, s->box->end_row - 1};
  for (int way = 0; count > 1 && way < 2; way++) {
    const int step = way == 0 ? count - 1 : 1;
    const bool sends = place_beyond(s, 1, edges[way], SOUTH + way) != NO_BLOCK;
    shift(s, copier, context, sends ? edges[way] : NO_BLOCK, (rank + step) % count,
          place_beyond(s, 1, edges[!way], NORTH - way), (rank + count - step) % count);
  }
}

static size_t copy_masks(const swme_solver *s, ptrdiff_t row, void *masks, char *message,
                         bool is_out) {
  return copy((uint8_t *)masks + row * s->box->columns, message, (size_t)s->box->columns, is_out);
}

void swme_pass_masks(const swme_solver *s, uint8_t *masks) {
  pass_edges(s, copy_masks, masks);
}

/* All threads wait while it arrives, so a copy needs only its spare state. */
static size_t copy_stage(const swme_solver *s, ptrdiff_t row, void *turn, char *message,
                         bool is_out) {
  size_t bytes = 0;
  for (ptrdiff_t index = row * s->box->columns; index < (row + 1) * s->box->columns; index++) {
    block *b = &s->box->blocks[index];
    if (!s->box->is_stepped[index])
      continue;
    double **state = &b->staged[*(int *)turn];
    *state = is_out ? *state : b->spare;
    bytes += copy(*state, message ? message + bytes : NULL, s->kernel->row_bytes, is_out);
  }
  return bytes;
}

void swme_pass_stage(const swme_solver *s, int turn) {
  pass_edges(s, copy_stage, &turn);
}

static size_t copy_whole(const swme_solver *s, ptrdiff_t row, void *context, char *message,
                         bool is_out) {
  (void)context;
  const ptrdiff_t first = row * s->box->columns;
  size_t bytes = 0;
  for (block *b = s->box->blocks + first; b < s->box->blocks + first + s->box->columns; b++) {
    if (!b->state)
      swme_settle_block(s, b - s->box->blocks);
    bytes += copy(b->state, message ? message + bytes : NULL, s->kernel->row_bytes, is_out);
    bytes += copy(&b->effort, message ? message + bytes : NULL, sizeof b->effort, is_out);
  }
  for (int k = 0; k < ARRAYS; k++)
    if (k < LAW_ARRAYS || s->varies[k - LAW_ARRAYS])
      bytes += copy(array_of(s, k, first), message ? message + bytes : NULL,
                    (size_t)(s->box->columns * s->box->arrays[k].size) * sizeof(double), is_out);
  return bytes;
}

void swme_pass_rows(swme_solver *s) {
  pass_edges(s, copy_whole, NULL);
}

/* ---- Balance ---- */

static void release_row(const swme_solver *s, ptrdiff_t row) {
  for (ptrdiff_t index = row * s->box->columns; index < (row + 1) * s->box->columns; index++) {
    block *b = &s->box->blocks[index];
    double *const states[] = {b->state, b->spare, b->aux};
    for (size_t k = 0; k < sizeof states / sizeof *states; k++)
      if (states[k])
        swme_give_state(s, &s->box->pool, states[k]);
    *b = (block){0};
    s->box->is_stepped[index] = false;
  }
}

static double busiest(const swme_solver *s, const double *before, const ptrdiff_t *cuts) {
  double most = 0;
  for (int rank = 0; rank < s->config.ranks.count; rank++)
    most = fmax(most, before[cuts[rank + 1]] - before[cuts[rank]]);
  return most;
}

const ptrdiff_t *swme_find_cuts(const swme_solver *s, ptrdiff_t least_rows) {
  const box *b = s->box;
  const ptrdiff_t rows = b->count[1], ranks = s->config.ranks.count;
  ptrdiff_t *cuts = b->cuts + ranks + 1;
  double *before = b->row_values; /* becomes the effort of the rows before each */
  combine(s, false, before, (size_t)rows + 1);
  for (ptrdiff_t row = 0; row < rows; row++)
    before[row + 1] += before[row];
  cuts[0] = 0, cuts[ranks] = rows;
  for (ptrdiff_t rank = 1; rank < ranks; rank++) {
    const double wanted = before[rows] * (double)rank / (double)ranks;
    ptrdiff_t row = cuts[rank - 1] + least_rows;
    while (row < rows - (ranks - rank) * least_rows && before[row] + before[row + 1] < 2 * wanted)
      row++;
    cuts[rank] = row;
  }
  return busiest(s, before, cuts) < WORTHWHILE * busiest(s, before, b->cuts) ? cuts : NULL;
}

bool swme_is_time_to_balance(const swme_solver *s) {
  return s->config.ranks.count > 1 && s->progress.steps % BALANCE_INTERVAL == 0;
}

/* Rows change hands in order, so no two ranks wait for each other. */
void swme_hand_over_rows(swme_solver *s, const ptrdiff_t *cuts,
                         void (*pass_row)(const swme_solver *s, ptrdiff_t row, int to, int from)) {
  const int rank = s->config.ranks.rank;
  ptrdiff_t *old = s->box->cuts;
  swme_share_side_memories(s);
  int from = 0, to = 0;
  for (ptrdiff_t row = 0; row < s->box->count[1]; row++) {
    from += row == old[from + 1], to += row == cuts[to + 1];
    if (from != to && (rank == from || rank == to))
      pass_row(s, row, rank == from ? to : -1, rank == to ? from : -1);
  }
  memcpy(old, cuts, (size_t)(s->config.ranks.count + 1) * sizeof *cuts);
  swme_set_own_rows(s, cuts[rank], cuts[rank + 1]);
}

static void pass_blocks(const swme_solver *s, ptrdiff_t row, int to, int from) {
  shift(s, copy_whole, NULL, to >= 0 ? row : NO_BLOCK, to, from >= 0 ? row : NO_BLOCK, from);
  if (to >= 0)
    release_row(s, row);
}

bool swme_balance_rows(swme_solver *s) {
  if (!swme_is_time_to_balance(s))
    return false;
  const box *b = s->box;
  double *efforts = swme_clear_row_values(s, 2) + 1;
  for (ptrdiff_t index = first_own_block(s); index < end_own_block(s); index++)
    efforts[index / b->columns] += b->is_stepped[index] ? b->blocks[index].effort : IDLE_EFFORT;
  const ptrdiff_t *cuts = swme_find_cuts(s, 1);
  if (!cuts)
    return false;
  ptrdiff_t copies[2];
  for (ptrdiff_t *row = copies, *end = swme_copied_rows(s, copies); row < end; row++)
    release_row(s, *row);
  swme_hand_over_rows(s, cuts, pass_blocks);
  return true;
}
