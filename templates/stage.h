/* A stage: note what each row needs, sweep the runs of like rows, and finish. */

static void set_up(const swme_physics *physics, const swme_stage *stage, constants *c) {
  const friction f = friction_at(physics, splat(1));
  const bool is_explicit = physics->law != SWME_NO_FRICTION && stage->implicit_duration == 0;
  c->gravity = physics->gravity;
  c->has_friction = is_explicit && physics->constant_drag && !physics->cut;
  c->recalls_friction = is_explicit && !c->has_friction;
  c->recalls_sources = CHANNEL && (stage->supply || physics->slope != 0);
  c->recall = c->recalls_friction || c->recalls_sources ? 1 : stage->recall;
  c->remembers = stage->remember && stage->implicit_duration == 0;
  for (int node = 0; node < NODES; node++) {
    const double unit = 2 / physics->element_width * NODE_SCALE[node];
    c->friction_weight[node] = 1 / unit;
    c->viscosity[node] = c->friction_weight[node] * f.viscosity[0];
    c->drag[node] = c->friction_weight[node] * f.linear[0];
    for (int v = 0; v < VARIABLES; v++)
      c->duration[node][v] = -stage->duration * unit * EQUATION_SCALE[v];
  }
}

/* Where the run of rows from `first` on ends that are plain, or that are not. A plain row is pure
 * DG with the default flux at both faces. */
OUTLINE ptrdiff_t end_of_run(const swme_physics *physics, const swme_stage *stage,
                             const row_notes *notes, ptrdiff_t first, bool plain) {
  const state_row *const states = (const state_row *)stage->state;
  const bed_row *const beds = (const bed_row *)stage->bed;
  const ptrdiff_t rows = (ptrdiff_t)stage->rows;
  const bool captures = physics->indicator != SWME_INDICATOR_NONE;
  const bool metered = physics->metered, cut = physics->cut, stepped = cut && physics->stepped;
  if (physics->flux != SWME_ENTROPY_STABLE)
    return plain ? first : rows;
  if (!captures && !metered && !cut)
    return plain ? rows : first;
  for (ptrdiff_t row = first; row < rows; row++) {
    const bool special =
        (captures && (notes[row - 1].blends | notes[row].blends | notes[row + 1].blends)) ||
        (metered && any_less(vec_min(beds[row - 1].role, beds[row + 1].role), splat(0))) ||
        (cut && any_less(splat(0), shore_blend(physics, states + row, beds + row))) ||
        (stepped && any_less(splat(0), vec_max(step_after(physics, beds + row - 1),
                                               step_after(physics, beds + row))));
    if (special == plain)
      return row;
  }
  return rows;
}

static bool run_stage(const swme_physics *physics, const swme_stage *stage) {
  const state_row *const states = (const state_row *)stage->state;
  const bed_row *const beds = (const bed_row *)stage->bed;
  row_notes *const notes = ((workspace *)stage->workspace)->notes + 1;
  const ptrdiff_t rows = (ptrdiff_t)stage->rows;
  constants c;
  double k[ROW_SCALARS];
  set_up(physics, stage, &c);
  set_row_scalars(&c, k);
  if (physics->indicator != SWME_INDICATOR_NONE)
    look_for_shocks(physics, states, beds, rows, notes);
  if (c.recalls_friction)
    find_friction(physics, stage, &c);
#if CHANNEL
  if (c.recalls_sources)
    find_sources(physics, stage, &c, c.recalls_friction ? 1 : stage->recall);
#endif

  vec lowest = splat(INFINITY);
  bool plain = true;
  for (ptrdiff_t first = 0, end; first < rows; first = end, plain = !plain) {
    end = end_of_run(physics, stage, notes, first, plain);
    if (end > first)
      lowest = vec_min(lowest, sweep_rows(plain, physics, stage, &c, k, first, end));
  }

  if (stage->source)
    add_source(stage, &c);
  if (stage->start_share != 0)
    return_towards_start(stage);
  if (physics->wet_dry && !stage->raw && !keep_positive(physics, stage))
    return false;
#if TRACERS
  if (physics->bounds_tracers && !stage->raw)
    keep_tracers_in_range(physics, stage);
#endif
  if (stage->implicit_duration > 0)
    relax_rows(physics, stage, &c);
  return physics->wet_dry || !any_less(lowest, splat(0x1p-200));
}
