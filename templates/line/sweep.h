/* The update of a run of like rows. */

#define ROW_PARAMETERS                                                                             \
  const constants *c, const double *k, const state_row *state, const bed_row *bed,                 \
      const edge *left, edge *right, const state_row *recalled,                                    \
      state_row *remembered, state_row *next
#define ROW_ARGUMENTS c, k, state, bed, left, right, recalled, remembered, next

${unrolled_rows}

#define SWEEP_PARAMETERS                                                                           \
  const swme_physics *physics, const swme_stage *stage, const constants *c, const double *k,       \
      ptrdiff_t first, ptrdiff_t end

/* Returns the lowest new depth. */
INLINE vec sweep(mode m, bool with_friction, SWEEP_PARAMETERS) {
  workspace *const w = stage->workspace;
  const state_row *state = (const state_row *)stage->state + first;
  const bed_row *bed = (const bed_row *)stage->bed + first;
  state_row *next = (state_row *)stage->next + first, *memory = (state_row *)stage->memory + first;
  const row_notes *notes = w->notes + 1 + first;
  /* What is not wanted stays on one row, rather than cost a branch. */
  const ptrdiff_t recalls = c->recall != 0, remembers = c->remembers;
  const state_row *recalled = recalls ? memory : &w->zeros;
  state_row *remembered = remembers ? memory : &w->discarded;
  const swme_prefetch *ahead = stage->prefetch.state ? &stage->prefetch : NULL;
  const size_t first_turn = (size_t)stage->prefetch.part * stage->prefetch.rows;

  edge edges[2], *left = &edges[0], *right = &edges[1];
  vec lowest = splat(INFINITY);
  first_edge(physics, c, m, state, bed, left);
  for (ptrdiff_t row = first; row < end; row++) {
#if UNROLLED
    FORGET_MEMORY;
    if (!m.general && with_friction)
      friction_row(ROW_ARGUMENTS);
    else if (!m.general && m.cut)
      cut_row(ROW_ARGUMENTS);
    else if (!m.general)
      smooth_row(ROW_ARGUMENTS);
    else
#endif
      update_row(physics, m, notes, c, state, bed, left, right, (destination){recalled, remembered, next});

    lowest = vec_min(lowest, where_flowing(bed, lowest_depth(next), INFINITY));
    if (ahead) {
      prefetch(ahead->state, sizeof *state, SWME_PREFETCH_PARTS, first_turn + (size_t)row);
      prefetch(ahead->next, sizeof *state, SWME_PREFETCH_PARTS, first_turn + (size_t)row);
      prefetch(ahead->bed, sizeof *bed, SWME_PREFETCH_PARTS, first_turn + (size_t)row);
    }
    edge *const spent = left;
    left = right, right = spent;
    state++, bed++, next++, notes++;
    recalled += recalls, remembered += remembers;
  }
  return lowest;
}

#define DEFINE_SWEEP(name, with_friction, ...)                                                     \
  OUTLINE vec name(SWEEP_PARAMETERS) {                                                             \
    return sweep((mode){__VA_ARGS__}, with_friction, physics, stage, c, k, first, end);            \
  }
DEFINE_SWEEP(sweep_smooth, false, .cut = false)
DEFINE_SWEEP(sweep_friction, true, .cut = false)
DEFINE_SWEEP(sweep_shock, true, .general = true)
DEFINE_SWEEP(sweep_cut, false, .cut = true)
DEFINE_SWEEP(sweep_shore, true, .cut = true, .general = true)

INLINE vec sweep_rows(bool plain, SWEEP_PARAMETERS) {
  /* Only the unrolled rows have friction compiled in or out. */
  const bool with_friction = UNROLLED && c->has_friction;
  if (physics->cut)
    return (plain ? sweep_cut : sweep_shore)(physics, stage, c, k, first, end);
  return (!plain ? sweep_shock : with_friction ? sweep_friction : sweep_smooth)(physics, stage, c, k, first, end);
}
