${box/neighbours.h}

${box/lines.h}

${sources.h}

/* A stage on one block: the lines along x, those along y, and what follows. */

INLINE void note_lines(swme_indicator indicator, element_row *row, const ground *under) {
  UNROLL for (int axis = 0; axis < 2; axis++) {
    NO_UNROLL for (int line = 0; line < NODES; line++) {
      state_row state;
      bed_row bed;
      gather_line(row, under, axis, line, &state, &bed);
      unsigned lanes = lanes_less(splat(0), where_flowing(under, indicate(indicator, &state, &bed, true), 0));
      if (indicator == SWME_INDICATOR_AUTO && lanes)
        lanes &= ~lanes_less(splat(0), least_stretch(&state, &bed));
      row->blends[axis][line] = (uint8_t)lanes;
    }
  }
}

/* A new state is looked at while it is in the cache, for its own next stage and its neighbours'. */
static void note_block(const swme_physics *physics, double *state, const double *bed) {
  if (physics->indicator == SWME_INDICATOR_AUTO && DEGREE > 1)
    note_lines(SWME_INDICATOR_AUTO, (element_row *)state, (const ground *)bed);
  else if (physics->indicator != SWME_INDICATOR_AUTO && physics->indicator != SWME_INDICATOR_NONE)
    note_lines(physics->indicator, (element_row *)state, (const ground *)bed);
}

OUTLINE void set_up_blocks(const swme_physics *physics, const swme_stage *stage, workspace *w) {
  set_up(physics, stage, &w->c);
  for (int line = 0; line < NODES; line++) {
    for (int node = 0; node < NODES; node++)
      for (int v = 0; v < VARIABLES; v++)
        w->c.ratio[line][node][v] = physics->unit[1] * NODE_SCALE[node] * EQUATION_SCALE[v] /
            (physics->unit[0] * NODE_SCALE[line] * EQUATION_SCALE[stored_variable(1, v)]);
    set_row_scalars(&w->c, line, w->k[line]);
  }
}

OUTLINE void supply_block(const swme_physics *physics, const swme_stage *stage, const constants *c, vec *entries) {
  static const side_flow NONE;
  supply_row(physics, stage, c, 0, stage->side_flow ? (const side_flow *)stage->side_flow : &NONE, entries);
}

OUTLINE void fold_memory(const swme_stage *stage, const constants *c) {
  const element_row *memory = (const element_row *)stage->memory;
  for (int node = 0; node < POINTS; node++) {
    const vec share = stage->fold_share * inverse_size_at((const ground *)stage->bed, node);
    for (int v = 1; v < VARIABLES; v++)
      ((element_row *)stage->fold)->at[node][v] += share * c->duration[node % NODES][v] * memory->at[node][v];
  }
}

static bool run_stage(const swme_physics *physics, const swme_stage *stage) {
  workspace *const w = stage->workspace;
  const constants *c = &w->c;
  if (!stage->goes_on)
    set_up_blocks(physics, stage, w);
  block b = {(const element_row *)stage->state, (const ground *)stage->bed, stage->beyond, {splat(0), splat(0)}, splat(0)};
  vec lane;
  UNROLL for (int n = 0; n < LANES; n++) lane[n] = n;
  b.is_edge[0] = vec_if_less(lane, splat(1), splat(1), splat(0));
  b.is_edge[1] = vec_if_less(lane, splat(stage->last_lane), splat(0), splat(1));
  if (physics->cut)
    b.highest = highest_depth(b.state);

  vec entries[SWME_LEDGER_ENTRIES];
  UNROLL for (int k = 0; k < SWME_LEDGER_ENTRIES; k++) entries[k] = splat(0);
  if (c->recalls_friction)
    find_friction(physics, stage, c);
  if (c->recalls_sources)
    supply_block(physics, stage, c, entries);
  element_row *const memory = (element_row *)stage->memory, *const next = (element_row *)stage->next;
  const block_target to = {c->recall != 0 ? memory : b.state, c->remembers ? memory : next, next};
  *stage->effort = (physics->cut ? sweep_cut_x : sweep_x)(physics, stage, &b, &to, entries);
  *stage->effort += (physics->cut ? sweep_cut_y : sweep_y)(physics, stage, &b, &to, entries);
  if (stage->supply)
    enter_in_ledger(stage, 0, entries);

  if (!physics->wet_dry && any_less(where_flowing(b.bed, lowest_depth(next), 1), splat(0x1p-200)) && !stage->raw)
    return false;
  if (!finish_stage(physics, stage, c))
    return false;
  if (stage->fold)
    fold_memory(stage, c);
  note_block(physics, stage->next, stage->bed);
  return true;
}
