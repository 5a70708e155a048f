/* Friction outside the sweeps: a pass before them, or after them if it is implicit. */

/* Leaves friction's rates in `memory`, on top of what the stage recalls from there. */
OUTLINE void find_friction(const swme_physics *physics, const swme_stage *stage,
                           const constants *c) {
  const element_row *state = (const element_row *)stage->state;
  element_row *memory = (element_row *)stage->memory;
  const element_row *zeros = &((workspace *)stage->workspace)->zeros;
  const vec recall = splat(stage->recall);
  const ground *bed = (const ground *)stage->bed;
  for (const element_row *end = state + stage->rows; state < end; state++, bed++, memory++) {
    const element_row *recalled = stage->recall != 0 ? memory : zeros;
    POINT_LOOP for (int first = 0; first < POINTS; first += LAW_GROUP) {
      const int count = POINTS % LAW_GROUP && POINTS - first < LAW_GROUP ? POINTS - first : LAW_GROUP;
      friction f[LAW_GROUP];
      site sites[LAW_GROUP];
      LOCKSTEP(LAW_GROUP) sites[n] = (site){bed, n < count ? first + n : first};
      frictions_at(physics, count, state->at[first], VARIABLES, sites, f);
      POINT_LOOP for (int node = first; node < first + count; node++) {
        vec loss[VARIABLES] = {0};
        if (is_turbulent(physics))
          turbulent_loss(state->at[node], &f[node - first], loss + 1);
        else
          friction_loss(state->at[node], &f[node - first], loss + 1);
        const vec weight = c->friction_weight[node % NODES] * size_at(bed, node);
        UNROLL for (int v = 0; v < VARIABLES; v++) {
          memory->at[node][v] = vec_mul_add(recall, recalled->at[node][v], weight * loss[v]);
        }
      }
    }
  }
}

/* The last node is repeated to fill the last group. */
OUTLINE void relax_rows(const swme_physics *physics, const swme_stage *stage, const constants *c) {
  vec(*const nodes)[VARIABLES] = (vec(*)[VARIABLES])stage->next;
  vec(*const memory)[VARIABLES] = (vec(*)[VARIABLES])stage->memory;
  const size_t count = stage->rows * POINTS;
  const bool is_linear = physics->constant_drag, remembers = stage->remember;
  const vec duration = splat(stage->implicit_duration);
  double units[NODES][VARIABLES];
  for (int index = 0; remembers && index < NODES * VARIABLES; index++)
    units[index / VARIABLES][index % VARIABLES] =
        1 / c->duration[index / VARIABLES][index % VARIABLES];
  friction f[RELAX_GROUP];
  LOCKSTEP(RELAX_GROUP) f[n] = friction_at(physics, splat(1));

  for (size_t first = 0; first < count; first += RELAX_GROUP) {
    size_t at[RELAX_GROUP];
    site sites[RELAX_GROUP];
    vec u[RELAX_GROUP][VARIABLES];
    LOCKSTEP(RELAX_GROUP) {
      at[n] = first + (size_t)n < count ? first + (size_t)n : count - 1;
      sites[n] = (site){(const ground *)stage->bed + at[n] / POINTS, (int)(at[n] % POINTS)};
      UNROLL for (int v = 0; v < VARIABLES; v++) u[n][v] = nodes[at[n]][v];
    }
    if (is_linear) {
      relax_linear(u, f, duration);
    } else {
      frictions_at(physics, RELAX_GROUP, (const vec *)u, VARIABLES, sites, f);
      if (is_turbulent(physics))
        relax_turbulent(u, f, duration);
      else
        relax(u, f, duration);
    }
    if (remembers) {
      LOCKSTEP(RELAX_GROUP) UNROLL for (int v = 0; v < VARIABLES; v++) {
        memory[at[n]][v] = units[sites[n].node % NODES][v] * size_at(sites[n].bed, sites[n].node) *
                           (u[n][v] - nodes[at[n]][v]);
      }
    }
    LOCKSTEP(RELAX_GROUP) UNROLL for (int v = 1; v < VARIABLES; v++) nodes[at[n]][v] = u[n][v];
  }
}
