/* The lines of a block, each stepped as a row of one dimension is. */

/* The lines along x leave their sum in `remembered`, and those along y add to it. To spare the cache,
 * what is not wanted is another of the block's rows. */
typedef struct {
  const element_row *recalled;
  element_row *remembered, *next;
} block_target;

INLINE void deposit(const block *b, workspace *w, const block_target *to, int axis, int line, const state_row *rates) {
  const constants *c = &w->c;
  NODE_LOOP for (int node = 0; node < NODES; node++) {
    const int at = point_on(axis, line, node);
    UNROLL for (int v = 0; v < VARIABLES; v++) {
      const int stored = stored_variable(axis, v);
      if (axis == 0) {
        to->remembered->at[at][v] = vec_mul_add(splat(c->recall), to->recalled->at[at][v], rates->at[node][v]);
        continue;
      }
      const vec memory = vec_mul_add(splat(c->ratio[line][node][v]), rates->at[node][v], to->remembered->at[at][stored]);
      const vec duration = c->duration[line][stored] * inverse_size_at(b->bed, at);
      to->remembered->at[at][stored] = memory;
      to->next->at[at][stored] = vec_mul_add(duration, memory, b->state->at[at][stored]);
    }
  }
}

/* The rates of the middle one of three rows, and the mass fluxes through its faces. */
INLINE void find_rates(mode m, const swme_physics *physics, const constants *c, const row_notes *notes,
                       const state_row *state, const bed_row *bed, state_row *rates, vec *fluxes) {
  edge edges[2];
  vec w[NODES][SCRATCH];
  const point before = node_of(state - 1, bed - 1, DEGREE, edges[0].last);
  const point first = node_of(state, bed, 0, edges[0].first);
  if (SCRATCH > 1) {
    first_edge(physics, c, m, state, bed, &edges[0]);
  } else {
    prepare(before.u, bed[-1].at[DEGREE], before.metric, edges[0].last, w[0]);
    prepare(first.u, bed->at[0], first.metric, edges[0].first, w[0]);
    find_face(physics, c, m, bed - 1, before, first, &edges[0].face);
  }
  update_row(physics, m, notes, c, state, bed, &edges[0], &edges[1], rates);
  fluxes[0] = mass_flux(m, before, first, &edges[0].face);
  fluxes[1] = mass_flux(m, node_of(state, bed, DEGREE, edges[1].last),
                        node_of(state + 1, bed + 1, 0, edges[1].first), &edges[1].face);
}

#define DEFINE_RATES(name, ...)                                                                    \
  OUTLINE void name(const swme_physics *physics, const constants *c, const row_notes *notes,       \
                    const state_row *state, const bed_row *bed, state_row *rates, vec *fluxes) {   \
    find_rates((mode){__VA_ARGS__}, physics, c, notes, state, bed, rates, fluxes);                 \
  }
DEFINE_RATES(shock_rates, .general = true)
DEFINE_RATES(shore_rates, .cut = true, .general = true)
#if UNROLLED
#define smooth_rates shock_rates
#define cut_rates shore_rates
#else
DEFINE_RATES(smooth_rates, .cut = false)
DEFINE_RATES(cut_rates, .cut = true)
#endif

/* The lanes of a neighbour's line that may ask for finite volumes, as far as they are next to the block. */
INLINE unsigned blends_beyond(const block *b, int axis, int side, int line) {
  const swme_neighbour *other = &b->beyond[2 * axis + side];
  const unsigned lanes = other->bed ? ((const element_row *)other->state)->blends[axis][line] : 0;
  return axis == 0 ? lanes >> other->lane & 1 : lanes;
}

/* As `look_for_shocks`, but only where the blocks' notes ask for it. */
INLINE void find_blends(const swme_physics *physics, const block *b, int axis, int line, const state_row *state,
                        const bed_row *bed, row_notes *notes) {
  if (b->state->blends[axis][line])
    find_blend(physics, state, bed, notes);
  UNROLL for (int side = 0; side < 2; side++) {
    row_notes *other = notes + 2 * side - 1;
    if (blends_beyond(b, axis, side, line)) {
      find_blend(physics, state + 2 * side - 1, bed + 2 * side - 1, other);
    } else if (axis == 0 && notes->blends) {
      other->blend = vec_if_less(splat(0), b->is_edge[side], splat(0), from_beside(notes->blend, side));
      other->blends = true;
    }
  }
}

/* Whether the line's own indicator or a neighbour's may ask for finite volumes. */
INLINE bool may_blend(const swme_physics *physics, const block *b, int axis, int line) {
  if (physics->indicator == SWME_INDICATOR_NONE)
    return false;
  if (blends_by_face(physics)) {
    state_row state[3];
    bed_row bed[3];
    gather_lines(b, axis, line, true, state + 1, bed + 1);
    const vec alarm = vec_max(indicate(SWME_INDICATOR_AUTO, state + 1, bed + 1, true),
                              indicate(SWME_INDICATOR_AUTO, state + 2, bed + 2, true));
    return any_less(splat(0), where_flowing(b->bed, alarm, 0));
  }
  return b->state->blends[axis][line] | blends_beyond(b, axis, 0, line) | blends_beyond(b, axis, 1, line);
}

/* Whether it has a shore, or a step at a face. `beyond` are the nodes there. */
INLINE bool is_broken(const swme_physics *physics, const block *b, int axis, int line, const line_node *beyond) {
  state_row state;
  bed_row bed;
  gather_line(b->state, b->bed, axis, line, &state, &bed);
  bed.highest = b->highest;
  const vec step = vec_max(vec_abs(beyond[0].bed - bed.at[0]), vec_abs(beyond[1].bed - bed.at[DEGREE]));
  return any_less(splat(0), shore_blend(physics, &state, &bed)) ||
         (physics->stepped && any_less(splat(physics->dry_depth), where_flowing(&bed, step, 0)));
}

/* Whether there is no water at all on the line, or at its faces. */
INLINE bool is_empty(const block *b, int axis, int line, const line_node *beyond) {
  vec depth = vec_max(beyond[0].u[0], beyond[1].u[0]);
  UNROLL for (int node = 0; node < NODES; node++) {
    depth = vec_max(depth, b->state->at[point_on(axis, line, node)][0]);
  }
  return !any_less(splat(0), where_flowing(b->bed, depth, 0));
}

/* As loops. Adds what comes in through the block's ghosts to the ledger's `entries`. */
INLINE void update_line(const swme_physics *physics, const block *b, workspace *w, const block_target *to, int axis,
                        int line, bool plain, bool blends, vec *entries) {
  state_row state[3], rates;
  bed_row bed[3];
  row_notes notes[3];
  vec fluxes[2];
  gather_lines(b, axis, line, UNROLLED || !plain || SCRATCH > 1, state + 1, bed + 1);
  notes[0].blends = notes[1].blends = notes[2].blends = false;
  if (blends && blends_by_face(physics))
    look_for_shocks(physics, state + 1, bed + 1, 1, notes + 1);
  else if (blends)
    find_blends(physics, b, axis, line, state + 1, bed + 1, notes + 1);
  (physics->cut ? plain ? cut_rates : shore_rates : plain ? smooth_rates : shock_rates)(
      physics, &w->c, notes + 1, state + 1, bed + 1, &rates, fluxes);
  deposit(b, w, to, axis, line, &rates);

  static const int ENTRY[2][2] = {{SWME_LEDGER_LEFT, SWME_LEDGER_RIGHT}, {SWME_LEDGER_SOUTH, SWME_LEDGER_NORTH}};
  UNROLL for (int side = 0; side < 2; side++) {
    const swme_neighbour *other = &b->beyond[2 * axis + side];
    if (other->bed || !other->state)
      continue;
    const vec volume = (1 - 2 * side) * WEIGHT[line] * physics->unit[axis] * physics->area_unit * fluxes[side];
    entries[ENTRY[axis][side]] += where_flowing(b->bed, axis == 1 ? volume : vec_if_less(splat(0), b->is_edge[side], volume, splat(0)), 0);
  }
}

#define LINE_PARAMETERS                                                                            \
  const swme_physics *physics, const block *b, workspace *w, const block_target *to, int line, bool plain, bool blends, vec *entries
OUTLINE void update_x_line(LINE_PARAMETERS) {
  update_line(physics, b, w, to, 0, line, plain, blends, entries);
}
OUTLINE void update_y_line(LINE_PARAMETERS) {
  update_line(physics, b, w, to, 1, line, plain, blends, entries);
}

INLINE void update_unrolled(const block *b, workspace *w, const block_target *to, int axis, bool cut, int line,
                            const line_node *beyond, const swme_prefetch *ahead, size_t turn) {
#if UNROLLED
  const int at = point_on(axis, line, 0);
  const double *k = w->k[line];
  const vec(*state)[VARIABLES] = b->state->at + at, *bed = b->bed->at + at;
  const vec(*metric)[METRICS] = OF_MAPPED(b->bed->metric[axis] + at, NULL);
  const vec *inverse_size = OF_MAPPED(b->bed->inverse_size + at, NULL);
  const vec(*recalled)[VARIABLES] = (axis == 0 ? to->recalled : to->remembered)->at + at;
  vec(*remembered)[VARIABLES] = to->remembered->at + at, (*next)[VARIABLES] = to->next->at + at;
  FORGET_MEMORY;
  (axis == 0 ? cut ? cut_x_row : smooth_x_row : cut ? cut_y_row : smooth_y_row)(ROW_ARGUMENTS);
#endif
}

/* Returns the effort: about as many empty lines would take as long. */
INLINE int sweep_lines(int axis, bool cut, const swme_physics *physics, const swme_stage *stage,
                       const block *b, const block_target *to, vec *entries) {
  workspace *const w = stage->workspace;
  bool is_special = physics->flux != SWME_ENTROPY_STABLE;
  UNROLL for (int side = 0; side < 2; side++) {
    const swme_neighbour *other = &b->beyond[2 * axis + side];
    is_special |= !other->bed && other->state && (other->metered || stage->supply);
  }
  const swme_prefetch *ahead = stage->prefetch.state ? &stage->prefetch : NULL;
  int effort = 0;
  NO_UNROLL for (int line = 0; line < NODES; line++) {
    const size_t turn = (size_t)(axis * NODES + line);
    const bool blends = may_blend(physics, b, axis, line);
    bool plain = !is_special && !blends;
    line_node beyond[2];
    if (plain && (UNROLLED || cut)) {
      UNROLL for (int side = 0; side < 2; side++) read_beyond(b, axis, side, line, side ? 0 : DEGREE, &beyond[side]);
      if (cut && physics->skips_dry && is_empty(b, axis, line, beyond)) {
        fetch_ahead(ahead, turn, 0, 1);
        deposit(b, w, to, axis, line, (const state_row *)&w->zeros);
        effort++;
        continue;
      }
      plain = !cut || !is_broken(physics, b, axis, line, beyond);
    }
    if (plain && UNROLLED) {
      update_unrolled(b, w, to, axis, cut, line, beyond, ahead, turn);
    } else {
      fetch_ahead(ahead, turn, 0, 2);
      (axis == 0 ? update_x_line : update_y_line)(physics, b, w, to, line, plain, blends, entries);
      fetch_ahead(ahead, turn, 1, 2);
    }
    effort += plain ? SWME_SMOOTH_EFFORT : SWME_SUBCELL_EFFORT;
    stage->work[!plain] += plain ? SWME_SMOOTH_EFFORT : SWME_SUBCELL_EFFORT;
  }
  return effort;
}

#define DEFINE_SWEEP(name, axis, cut)                                                              \
  OUTLINE int name(const swme_physics *physics, const swme_stage *stage, const block *b,           \
                   const block_target *to, vec *entries) {                                                \
    return sweep_lines(axis, cut, physics, stage, b, to, entries);                                 \
  }
DEFINE_SWEEP(sweep_x, 0, false)
DEFINE_SWEEP(sweep_y, 1, false)
DEFINE_SWEEP(sweep_cut_x, 0, true)
DEFINE_SWEEP(sweep_cut_y, 1, true)
