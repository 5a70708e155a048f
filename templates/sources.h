/* What comes and goes along a channel, as a pass before the sweeps; and the ledger of it. */

/* For each metre of an element's length. */
typedef struct {
  vec gain, loss, tracers[SWME_MAX_TRACERS];
} side_flow;

INLINE void find_side_flow(const swme_supply *supply, const bed_row *bed, side_flow *found) {
  const vec zero = splat(0);
  found->gain = found->loss = zero;
  for (int t = 0; t < TRACERS; t++)
    found->tracers[t] = zero;
  for (size_t k = SWME_FIRST_INFLOW; k < supply->count; k++) {
    const double from = supply->sources[k].from, to = supply->sources[k].to;
    const vec overlap = vec_min(bed->right, splat(to)) - vec_max(bed->left, splat(from));
    if (!any_less(zero, overlap))
      continue;
    const swme_source_values *values = &supply->values[k];
    const vec flow = values->rate / (to - from) * vec_max(overlap, zero) / (bed->right - bed->left);
    found->gain += vec_max(flow, zero), found->loss += vec_max(-flow, zero);
    for (int t = 0; t < TRACERS; t++)
      found->tracers[t] += values->tracers[t] * vec_max(flow, zero);
  }
}

/* Sets the rates at a node, and adds to the ledger's entries. What is taken comes out of the column,
 * but no faster than would empty it in a step; the rest is taken from what is just arriving. */
INLINE void exchange(const swme_supply *supply, const side_flow *side, const bed_row *bed, int node,
                     const vec *u, vec *rate, vec *entries) {
  const swme_source_values *rain = &supply->values[SWME_RAIN];
  const vec zero = splat(0), per_width = bed->stretch * bed->inverse_size[node];
  const vec gain = side->gain * per_width, loss = side->loss * per_width;
  const vec added = rain->rate + gain, asked = supply->values[SWME_INFILTRATION].rate + loss;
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
    rate[tracer_variable(t)] += staying * (rain->rate * rain->tracers[t] + side->tracers[t] * per_width);

  const vec area = WEIGHT[node] * size_at(bed, node);
  entries[SWME_LEDGER_RAIN] += area * rain->rate;
  entries[SWME_LEDGER_INFILTRATION] -= area * (drawn + passing - withdrawn);
  entries[SWME_LEDGER_INFLOWS] += area * gain;
  entries[SWME_LEDGER_WITHDRAWALS] -= area * withdrawn;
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
  const vec flux = central_flux_at(m, node_of(state - 1, bed - 1, DEGREE, e.last),
                                   node_of(state, bed, 0, e.first), &e.face) -
                   MASS_DISSIPATION_SCALE * e.face.dissipation[0];
  return vec_if_less(splat(0), is_end, flux, splat(0));
}

/* Leaves the rates in `memory`, on top of `recall` times what is there. */
OUTLINE void find_sources(const swme_physics *physics, const swme_stage *stage, const constants *c,
                          double recall) {
  const swme_supply *supply = stage->supply;
  const state_row *state = (const state_row *)stage->state;
  const bed_row *bed = (const bed_row *)stage->bed;
  state_row *memory = (state_row *)stage->memory;
  for (size_t row = 0; row < stage->rows; row++, state++, bed++, memory++) {
    const state_row *recalled = recall != 0 ? memory : &((workspace *)stage->workspace)->zeros;
    vec entries[SWME_LEDGER_ENTRIES] = {0};
    side_flow side;
    if (supply)
      find_side_flow(supply, bed, &side);
    EACH_NODE {
      vec rate[VARIABLES] = {0};
      if (supply)
        exchange(supply, &side, bed, node, state->at[node], rate, entries);
      rate[1] += physics->gravity * physics->slope * state->at[node][0];
      const vec unit = -c->friction_weight[node] * size_at(bed, node);
      UNROLL for (int v = 0; v < VARIABLES; v++) {
        memory->at[node][v] = vec_mul_add(splat(recall), recalled->at[node][v],
                                          unit * (1 / EQUATION_SCALE[v]) * rate[v]);
      }
    }
    if (!supply)
      continue;
    for (int k = 0; k < SWME_LEDGER_ENTRIES; k++)
      entries[k] = physics->element_width / 2 * where_owned(bed, entries[k], 0);
    entries[SWME_LEDGER_LEFT] = flux_through_end(physics, c, state, bed, bed, bed - 1);
    entries[SWME_LEDGER_RIGHT] = -flux_through_end(physics, c, state + 1, bed + 1, bed, bed + 1);
    for (int k = 0; k < SWME_LEDGER_ENTRIES; k++)
      ((vec *)stage->ledger)[row * SWME_LEDGER_ENTRIES + (size_t)k] += supply->weight * entries[k];
  }
}
