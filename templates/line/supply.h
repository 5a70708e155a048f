/* A channel's inflows, and what passes its ends. */

INLINE void find_side_flow(const swme_supply *supply, const bed_row *bed, side_flow *found) {
  const vec zero = splat(0);
  found->gain = found->loss = zero;
  for (int t = 0; t < TRACERS; t++)
    found->tracers[t] = zero;
  for (size_t k = SWME_FIRST_INFLOW; k < supply->count; k++) {
    const double from = supply->sources[k].from, to = supply->sources[k].to;
    const swme_source_values *values = &supply->values[k];
    if (any_less(zero, overlap_of(bed->left, bed->right, from, to)))
      add_inflow(bed->left, bed->right, from, to, values->rate, values->tracers, found);
  }
}

/* The mass flux through the face before a row, where there is no flow on the side of `beyond`. */
INLINE vec flux_through_end(const swme_physics *physics, const constants *c, const state_row *state,
                            const bed_row *bed, const bed_row *owned, const bed_row *beyond) {
  const vec is_end = where_owned(owned, splat(1) - where_flowing(beyond, splat(1), 0), 0);
  if (!any_less(splat(0), is_end))
    return splat(0);
  const mode m = {.cut = physics->cut, .general = true};
  edge e;
  first_edge(physics, c, m, state, bed, &e);
  const vec flux = mass_flux(m, node_of(state - 1, bed - 1, DEGREE, e.last),
                             node_of(state, bed, 0, e.first), &e.face);
  return vec_if_less(splat(0), is_end, flux, splat(0));
}

OUTLINE void supply_rows(const swme_physics *physics, const swme_stage *stage, const constants *c) {
  const state_row *state = (const state_row *)stage->state;
  const bed_row *bed = (const bed_row *)stage->bed;
  for (size_t row = 0; row < stage->rows; row++, state++, bed++) {
    vec entries[SWME_LEDGER_ENTRIES] = {0};
    side_flow side;
    if (stage->supply)
      find_side_flow(stage->supply, bed, &side);
    supply_row(physics, stage, c, row, &side, entries);
    if (!stage->supply)
      continue;
    entries[SWME_LEDGER_LEFT] = flux_through_end(physics, c, state, bed, bed, bed - 1);
    entries[SWME_LEDGER_RIGHT] = -flux_through_end(physics, c, state + 1, bed + 1, bed, bed + 1);
    enter_in_ledger(stage, row, entries);
  }
}
