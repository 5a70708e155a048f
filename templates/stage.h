/* One pass over the rows. Each row is prepared one step ahead of its update. */

static void set_up(const swme_physics *physics, const swme_stage *stage, workspace *w) {
  const friction f = friction_at(physics, splat(1));
  w->gravity = physics->gravity;
  w->recall = stage->recall;
  w->damping = physics->flux == SWME_ENTROPY_CONSERVATIVE ? 0 : 1;
  w->has_friction = physics->law != SWME_NO_FRICTION && stage->explicit_friction != 0;
  for (int node = 0; node < NODES; node++) {
    const double unit = 2 / physics->element_width * NODE_SCALE[node];
    w->friction_weight[node] = stage->explicit_friction / unit;
    w->viscosity[node] = w->friction_weight[node] * f.viscosity[0];
    for (int row = 0; row < 3; row++) {
      w->prepared[row].drag[node] = w->friction_weight[node] * f.linear;
      w->prepared[row].blends = false;
    }
    for (int v = 0; v < VARIABLES; v++) {
      w->duration[node][v] = -stage->duration * unit * EQUATION_SCALE[v];
      if (stage->source)
        w->source_weight[node][v] = -1 / (unit * EQUATION_SCALE[v]);
    }
  }
}

OUTLINE void find_drag(const swme_physics *physics, const workspace *w, const state_row *state,
                       prepared_row *out) {
  for (int node = 0; node < NODES; node++) {
    const friction f = friction_at(physics, state->at[node][0]);
    out->drag[node] = w->friction_weight[node] * bed_drag(out->at[node], &f);
  }
}

INLINE void prefetch(const swme_stage *stage, size_t row) {
  for (int stream = 0; stream < 3; stream++) {
    const swme_prefetch ahead = stage->prefetch[stream];
    for (size_t line = 0; line < ahead.lines_per_row; line++)
      __builtin_prefetch((void *)(ahead.start + 64 * (row * ahead.lines_per_row + line)), 0, 2);
  }
}

static bool run_stage(const swme_physics *physics, const swme_stage *stage) {
  const bool wet_dry = physics->wet_dry;
  workspace *w = stage->workspace;
  set_up(physics, stage, w);
  const bool drag_varies = w->has_friction && !LAW_HAS_CONSTANT_DRAG[physics->law];
  const bool finishes = wet_dry || stage->start_share != 0 || stage->implicit_duration > 0;
  const bool prefetches = stage->prefetch[0].start != 0;
  const state_row *const states = (const state_row *)stage->state;
  const bed_row *const beds = (const bed_row *)stage->bed;
  state_row *const memory = (state_row *)stage->memory;
  const bool recalls = stage->recall != 0, remembers = stage->remember;
  const ptrdiff_t rows = (ptrdiff_t)stage->rows;

  prepared_row *before = &w->prepared[0], *here = &w->prepared[1], *after = &w->prepared[2];
  face *left = &w->faces[0], *right = &w->faces[1];
  vec lowest = splat(INFINITY);

  /* The first two rounds only fill the pipeline. */
  for (ptrdiff_t row = -2; row < rows; row++) {
    prepared_row *const oldest = before;
    before = here, here = after, after = oldest;
    face *const older = left;
    left = right, right = older;

    const state_row *ahead = states + (row + 1);
    const bed_row *bed_ahead = beds + (row + 1);
    NODE_LOOP for (int node = 0; node < NODES; node++) {
      prepare(ahead->at[node], bed_ahead->at[node], after->at[node]);
    }
    if (physics->indicator != SWME_INDICATOR_NONE && (row > -2 || !blends_by_face(physics)))
      look_for_shocks(physics, ahead, bed_ahead, here, after);
    if (row == -2)
      continue;
    if (drag_varies)
      find_drag(physics, w, ahead, after);
    find_face(physics, w, ahead - 1, bed_ahead - 1, here, after, right);
    if (row == -1)
      continue;

    const stencil s = {
        .state = states + row,
        .bed = beds + row,
        .before = before,
        .here = here,
        .after = after,
        .left = left,
        .right = right,
        .recalled = recalls ? memory + row : &w->zeros,
        .remembered = remembers ? memory + row : &w->discarded,
        .next = (state_row *)stage->next + row,
    };
    const vec shore = wet_dry ? shore_blend(physics, s.state, s.bed) : splat(0);
    if (RARELY(before->blends | here->blends | after->blends) || any_less(splat(0), shore))
      (wet_dry ? update_shore : update_shock)(physics, w, s, shock_blend(physics, &s, shore));
    else
      update_smooth(w, &s, wet_dry);

    if (RARELY(stage->source != NULL)) {
      const stencil copy = s; /* so that `s` can stay in registers */
      add_source(w, &copy, (const state_row *)stage->source + row);
    }
    if (finishes) {
      const state_row *start = stage->start_share != 0 ? (const state_row *)stage->start + row : NULL;
      if (!finish(physics, stage, s.bed, start, s.next))
        return false;
    }
    lowest = vec_min(lowest, where_flowing(s.bed, lowest_depth(s.next), INFINITY));
    if (prefetches)
      prefetch(stage, (size_t)row);
  }
  return wet_dry || !any_less(lowest, splat(0x1p-200));
}
