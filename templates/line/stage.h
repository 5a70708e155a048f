/* A stage: note what each row needs, sweep the runs of like rows, and finish. */

${line/sweep.h}

#if CHANNEL
${sources.h}

${line/supply.h}
#endif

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
  set_row_scalars(&c, 0, k);
  if (physics->indicator != SWME_INDICATOR_NONE)
    look_for_shocks(physics, states, beds, rows, notes);
  if (c.recalls_friction)
    find_friction(physics, stage, &c);
#if CHANNEL
  if (c.recalls_sources)
    supply_rows(physics, stage, &c);
#endif

  vec lowest = splat(INFINITY);
  bool plain = true;
  for (ptrdiff_t first = 0, end; first < rows; first = end, plain = !plain) {
    end = end_of_run(physics, stage, notes, first, plain);
    stage->work[!plain] += (end - first) * (plain ? SWME_SMOOTH_EFFORT : SWME_SUBCELL_EFFORT);
    if (end > first)
      lowest = vec_min(lowest, sweep_rows(plain, physics, stage, &c, k, first, end));
  }

  if (!finish_stage(physics, stage, &c))
    return false;
  return physics->wet_dry || !any_less(lowest, splat(0x1p-200));
}
