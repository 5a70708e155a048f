/* The passes over a row that end its step. */

INLINE vec owned_lanes(const sweep *w, uint64_t slot) {
  return (int)slot == w->east_slot ? w->east_lanes : splat(1);
}

INLINE void correct_row(const sweep *w, const strip_row *row, uint64_t slots) {
  EACH_SLOT(slot, slots) {
    faces_around around;
    gather_faces(w, row, slot, &around);
    correct(&w->k, shape_in(w->grid, row->first_block, slot),
            state_in(w->grid->state, row->first_block, slot), row->levels[slot].at,
            &row->half[slot], around.at, w->room->fresh[slot].at);
  }
}

OUTLINE void supply_whole_row(const sweep *w, const strip_row *row, uint64_t slots,
                              double *ledger) {
  enum { RAIN, INFILTRATION, INFLOWS, WITHDRAWALS, ENTRIES };
  vec rates[ENTRIES] = {0};
  EACH_SLOT(slot, slots) {
    const cell_shape *cell = shape_in(w->grid, row->first_block, slot);
    const vec *supply = supply_at(w, row, slot), rain = rain_on(w, cell);
    vec had;
    supply_whole_step(&w->k, supply, rain, w->room->fresh[slot].at, &had);
    const vec area = where_lanes(owned_lanes(w, slot), size_of(cell), splat(0));
    rates[RAIN] += area * rain;
    rates[INFILTRATION] -= area * had * w->k.infiltration;
    rates[INFLOWS] += area * supply[0];
    rates[WITHDRAWALS] -= area * had * supply[VARIABLES];
  }
  const double unit = w->step->duration * w->physics->area_unit * point_weight(0);
  for (int entry = 0; entry < ENTRIES; entry++)
    for (int lane = 0; lane < LANES; lane++)
      ledger[SWME_LEDGER_RAIN + entry] += unit * rates[entry][lane];
}

INLINE void store_row(const sweep *w, const strip_row *row, uint64_t slots, findings *so_far) {
  findings found = *so_far;
  for (int v = 0; slots & bit_of(w->east_slot) && v < VARIABLES; v++) {
    vec *value = &w->room->fresh[w->east_slot].at[v];
    *value = where_lanes(w->east_lanes, *value, splat(0));
  }
  EACH_SLOT(slot, slots) {
    vec *u = state_in(w->grid->next, row->first_block, slot);
    finish(&w->k, w->room->fresh[slot].at, u);
    inspect_block(&w->k, shape_in(w->grid, row->first_block, slot), u, slot, true, &found);
  }
  keep_marks(&found, slots, marks_of(w->grid, w->patch.strip, row->index));
  *so_far = found;
}

INLINE void note_envelopes(const sweep *w, const strip_row *row, uint64_t slots) {
  vec(*envelopes)[3] = (vec(*)[3])w->grid->envelope + row->first_block;
  EACH_SLOT(slot, slots) {
    note_envelope(w, state_in(w->grid->state, row->first_block, slot), envelopes[slot]);
  }
}

/* All faces of the row but those on the sides must be known. */
OUTLINE void end_step(const sweep *w, strip_row *row, findings *found) {
  const uint64_t slots = row->stepped & w->owned;
  const uint64_t supplied = w->is_supplied ? slots : slots & row->supplied;
  double ledger[SWME_LEDGER_ENTRIES] = {0};
  meet_sides(w, row, slots, ledger);
  correct_row(w, row, slots);
  if (supplied)
    supply_whole_row(w, row, supplied, ledger);
  if (w->physics->law != SWME_NO_FRICTION)
    brake_row(w, row, slots, true);
  store_row(w, row, slots, found);
  if (w->grid->envelope)
    note_envelopes(w, row, slots);
  for (int entry = 0; w->grid->ledgers && entry < SWME_LEDGER_ENTRIES; entry++)
    w->grid->ledgers[w->patch.strip * w->grid->strip_pitch + row->index][entry] = ledger[entry];
}
