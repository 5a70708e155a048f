/* What the lines at the sides remember, as plain numbers for checkpoints and other ranks. */
#include "box.h"

enum { KIND, RIVER, NUMBERS, LAGS = NUMBERS + 6, MOMENTS = LAGS + SWME_END_LAGS };
enum { MOST_VALUES = MOMENTS + SWME_MAX_MOMENTS, BATCH = 64 };

static ptrdiff_t line_size(const swme_solver *s) {
  return MOMENTS + s->kernel->info.moments;
}

static ptrdiff_t remembering_lines(const swme_solver *s, int side) {
  return s->box && is_passable(boundary_of(&s->config, side)) ? s->box->sides[side].count : 0;
}

static void copy_memory(const swme_solver *s, swme_end_memory *memory, double *values,
                        bool is_out) {
  double *const numbers[LAGS - NUMBERS] = {&memory->slope,       &memory->adrift_since,
                                           &memory->start_depth, &memory->flush,
                                           &memory->volume,      &memory->incoming};
  if (is_out)
    values[KIND] = memory->kind, values[RIVER] = memory->river;
  else
    memory->kind = (swme_boundary_kind)values[KIND], memory->river = values[RIVER] != 0;
  for (ptrdiff_t k = NUMBERS; k < line_size(s); k++) {
    double *own = k < LAGS      ? numbers[k - NUMBERS]
                  : k < MOMENTS ? &memory->lagged[k - LAGS]
                                : &memory->moments[k - MOMENTS];
    *(is_out ? &values[k] : own) = (is_out ? *own : values[k]) + 0.0;
  }
}

void swme_share_side_memories(const swme_solver *s) {
  for (int side = 0; side < SIDES && s->config.ranks.count > 1; side++) {
    for (ptrdiff_t first = 0; first < remembering_lines(s, side); first += BATCH) {
      const ptrdiff_t count = clamp(remembering_lines(s, side) - first, 0, BATCH);
      swme_end_memory *memories = s->box->sides[side].memory + first;
      double values[BATCH][MOST_VALUES] = {{0}};
      for (ptrdiff_t k = 0; k < count; k++)
        if (is_own(s, element_on(s, side, first + k)))
          copy_memory(s, &memories[k], values[k], true);
      combine(s, false, (double *)values, (size_t)count * MOST_VALUES);
      for (ptrdiff_t k = 0; k < count; k++)
        copy_memory(s, &memories[k], values[k], false);
    }
  }
}

size_t swme_side_memory_size(const swme_solver *s) {
  ptrdiff_t lines = 0;
  for (int side = 0; side < SIDES; side++)
    lines += remembering_lines(s, side);
  return (size_t)(lines * line_size(s));
}

void swme_get_side_memory(const swme_solver *s, double *values) {
  swme_share_side_memories(s);
  for (int side = 0; side < SIDES; side++)
    for (ptrdiff_t line = 0; line < remembering_lines(s, side); line++, values += line_size(s))
      copy_memory(s, &s->box->sides[side].memory[line], values, true);
}

swme_status swme_set_side_memory(swme_solver *s, const double *values, swme_error *error) {
  if (!s || !values)
    return swme_fail(error, SWME_BAD_INPUT, "the solver and the array must not be NULL");
  for (ptrdiff_t k = 0; k < (ptrdiff_t)swme_side_memory_size(s); k++)
    if (!isfinite(values[k]) ||
        (k % line_size(s) == KIND && !(values[k] >= 0 && values[k] <= SWME_INCOMING)))
      return swme_fail(error, SWME_BAD_INPUT, "no side can remember %g", values[k]);
  for (int side = 0; side < SIDES; side++)
    for (ptrdiff_t line = 0; line < remembering_lines(s, side); line++, values += line_size(s))
      copy_memory(s, &s->box->sides[side].memory[line], (double *)values, false);
  s->surveyed = false;
  return SWME_OK;
}

double swme_adrift_since(const swme_solver *s, int side) {
  if (side < 0 || side >= s->sides || !s->box)
    return side >= 0 && side < s->sides ? s->progress.ends[side].adrift_since : 0;
  double earliest = -INFINITY; /* negated */
  for (ptrdiff_t line = 0; line < remembering_lines(s, side); line++) {
    const double since = s->box->sides[side].memory[line].adrift_since;
    earliest =
        since != 0 && is_own(s, element_on(s, side, line)) ? fmax(earliest, -since) : earliest;
  }
  combine(s, true, &earliest, 1);
  return isinf(earliest) ? 0 : -earliest;
}
