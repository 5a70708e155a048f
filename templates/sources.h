/* Rain, infiltration, inflows and the driving slope, as a pass before the sweeps. */

/* What the inflows bring to an element and take from it, in depths a second at a width of 1. */
typedef struct {
  vec gain, loss, tracers[SWME_MAX_TRACERS];
} side_flow;

/* Sets the rates at a node, and adds to the ledger's entries. What is taken comes out of the column,
 * but no faster than would empty it in a step; the rest is taken from what is just arriving. */
INLINE void exchange(const swme_supply *supply, const side_flow *side, const ground *bed, int node,
                     const vec *u, vec *rate, vec *entries) {
  const swme_source_values *rain = &supply->values[SWME_RAIN];
  const vec zero = splat(0), floodable = floodable_at(bed, node);
  const vec per_width = floodable * inverse_width(bed, node);
  const vec gain = side->gain * per_width, loss = side->loss * per_width;
  const vec rainfall = rain->rate * floodable, added = rainfall + gain, asked = supply->values[SWME_INFILTRATION].rate + loss;
  const vec drawn = vec_min(asked, supply->inverse_step * vec_max(u[0], zero));
  const vec passing = vec_min(asked - drawn, added);
  rate[0] = (added - passing) - drawn;
  vec withdrawn = zero, staying = splat(1);
  if (any_less(zero, asked)) {
    const vec decay = drawn / vec_max(u[0], splat(0x1p-200));
    UNROLL for (int v = 1; v < VARIABLES; v++) rate[v] = -decay * u[v];
    withdrawn = (drawn + passing) * share_of(loss, asked);
    staying -= share_of(passing, added);
  }
  for (int t = 0; t < TRACERS; t++)
    rate[tracer_variable(t)] += staying * (rainfall * rain->tracers[t] + side->tracers[t] * per_width);

  const vec area = point_weight(node) * size_at(bed, node);
  entries[SWME_LEDGER_RAIN] += area * rainfall;
  entries[SWME_LEDGER_INFILTRATION] -= area * (drawn + passing - withdrawn);
  entries[SWME_LEDGER_INFLOWS] += area * gain;
  entries[SWME_LEDGER_WITHDRAWALS] -= area * withdrawn;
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
      rate[1 + axis * PROFILE] += physics->gravity * fall_at(physics, bed, node, axis) * state->at[node][0];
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
