/* Rain, infiltration, inflows and the driving slope, as a pass before the sweeps. */

/* Sets the rates at a node, and adds to the ledger's entries. */
INLINE void exchange(const swme_supply *supply, const side_flow *side, const ground *bed, int node,
                     const vec *u, vec *rate, vec *entries) {
  const swme_source_values *rain = &supply->values[SWME_RAIN];
  flows f;
  find_flows(u[0], side, floodable_at(bed, node), inverse_width(bed, node), rain->rate,
             supply->values[SWME_INFILTRATION].rate, supply->inverse_step, &f, rate);
  if (any_less(splat(0), f.asked))
    draw_water(u, &f, rate);
  for (int t = 0; t < TRACERS; t++)
    rate[tracer_variable(t)] += tracer_gain(&f, rain->tracers[t], side->tracers[t]);
  book_flows(&f, point_weight(node) * size_at(bed, node), entries);
}

/* Leaves a row's rates in the memory, on top of what the stage recalls from there, and finds its
 * entries for the ledger. */
INLINE void supply_row(const swme_physics *physics, const swme_stage *stage, const constants *c,
                       size_t row, const side_flow *side, vec *entries) {
  const element_row *state = (const element_row *)stage->state + row;
  const ground *bed = (const ground *)stage->bed + row;
  element_row *memory = (element_row *)stage->memory + row;
  const double recall = c->recalls_friction ? 1 : stage->recall;
  const element_row *recalled = recall != 0 ? memory : &((workspace *)stage->workspace)->zeros;
  NO_UNROLL for (int node = 0; node < POINTS; node++) {
    vec rate[VARIABLES] = {0};
    if (stage->supply)
      exchange(stage->supply, side, bed, node, state->at[node], rate, entries);
    UNROLL for (int axis = 0; axis < DIMENSIONS; axis++) {
      const vec fall = fall_at(physics, bed, node, axis);
      rate[1 + axis * PROFILE] += slope_force(state->at[node][0], fall, splat(physics->gravity));
    }
    const vec unit = -c->friction_weight[node % NODES] * size_at(bed, node);
    UNROLL for (int v = 0; v < VARIABLES; v++) {
      memory->at[node][v] =
          vec_mul_add(splat(recall), recalled->at[node][v], unit * (1 / EQUATION_SCALE[v]) * rate[v]);
    }
  }
  for (int k = SWME_LEDGER_RAIN; k <= SWME_LEDGER_WITHDRAWALS; k++)
    entries[k] = physics->area_unit * where_owned(bed, entries[k], 0);
}

INLINE void enter_in_ledger(const swme_stage *stage, size_t row, const vec *entries) {
  vec *ledger = (vec *)stage->ledger + row * SWME_LEDGER_ENTRIES;
  for (int k = 0; k < SWME_LEDGER_ENTRIES; k++)
    ledger[k] += stage->supply->weight * entries[k];
}
