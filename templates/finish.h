/* What follows the sweeps in some stages. */

/* Shares of the depth scale: the depth under which a node is tamed, and a mean depth whose sign is
 * round-off. */
#define FILM_DEPTH 1e-7
#define NEGLIGIBLE_DEPTH 1e-16

OUTLINE void add_source(const swme_stage *stage, const constants *c) {
  const state_row *source = (const state_row *)stage->source;
  state_row *next = (state_row *)stage->next, *memory = (state_row *)stage->memory;
  for (size_t row = 0; row < stage->rows; row++) {
    for (int node = 0; node < NODES; node++) {
      for (int v = 0; v < VARIABLES; v++) {
        next[row].at[node][v] += stage->duration * source[row].at[node][v];
        if (c->remembers)
          memory[row].at[node][v] += stage->duration / c->duration[node][v] * source[row].at[node][v];
      }
    }
  }
}

OUTLINE void return_towards_start(const swme_stage *stage) {
  const vec *start = (const vec *)stage->start, share = splat(stage->start_share);
  vec *next = (vec *)stage->next;
  for (size_t index = stage->rows * NODES * VARIABLES; index-- > 0;)
    next[index] = vec_mul_add(share, start[index] - next[index], next[index]);
}

/* False if an element's mean depth is negative, which only a shorter step can mend. */
OUTLINE bool limit(const swme_physics *physics, const bed_row *bed, state_row *row) {
  vec x[NODES], pull = splat(0);
  for (int v = 0; v < VARIABLES; v++) {
    UNROLL for (int node = 0; node < NODES; node++) x[node] = row->at[node][v];
    const vec mean = element_mean(x);
    if (v == 0) {
      if (any_less(where_flowing(bed, mean, 0), splat(-NEGLIGIBLE_DEPTH * physics->depth_scale)))
        return false;
      pull = limiter_pull(lowest_depth(row), mean);
    }
    UNROLL for (int node = 0; node < NODES; node++) {
      const vec limited = vec_mul_add(pull, mean - x[node], x[node]);
      row->at[node][v] = v == 0 ? vec_max(splat(0), limited) : limited;
    }
  }
  return true;
}

OUTLINE bool keep_positive(const swme_physics *physics, const swme_stage *stage) {
  const bed_row *bed = (const bed_row *)stage->bed;
  state_row *row = (state_row *)stage->next;
  const vec damp = splat(DAMP_DEPTH * physics->depth_scale);
  const vec inverse_film = splat(1 / (FILM_DEPTH * physics->depth_scale));
  for (const state_row *end = row + stage->rows; row < end; row++, bed++) {
    const vec lowest = where_flowing(bed, lowest_depth(row), INFINITY);
    if (RARELY(any_less(lowest, splat(0))) && !limit(physics, bed, row))
      return false;
    if (any_less(lowest, 2 * damp)) {
      const vec inverse = vec_if_less(damp, highest_depth(row), inverse_film, splat(0));
      NODE_LOOP for (int node = 0; node < NODES; node++) tame(row->at[node], inverse);
    }
  }
  return true;
}

/* The last node is repeated to fill the last group. */
OUTLINE void relax_rows(const swme_physics *physics, const swme_stage *stage, const constants *c) {
  vec(*const nodes)[VARIABLES] = (vec(*)[VARIABLES])stage->next;
  vec(*const memory)[VARIABLES] = (vec(*)[VARIABLES])stage->memory;
  const size_t count = stage->rows * NODES;
  const bool is_linear = LAW_HAS_CONSTANT_DRAG[physics->law], remembers = stage->remember;
  const vec duration = splat(stage->implicit_duration);
  double units[NODES][VARIABLES];
  for (int index = 0; remembers && index < NODES * VARIABLES; index++)
    units[index / VARIABLES][index % VARIABLES] = 1 / c->duration[index / VARIABLES][index % VARIABLES];
  friction f[RELAX_GROUP];
  LOCKSTEP(RELAX_GROUP) f[n] = friction_at(physics, splat(1));

  for (size_t first = 0; first < count; first += RELAX_GROUP) {
    size_t at[RELAX_GROUP];
    vec u[RELAX_GROUP][VARIABLES];
    LOCKSTEP(RELAX_GROUP) {
      at[n] = first + (size_t)n < count ? first + (size_t)n : count - 1;
      UNROLL for (int v = 0; v < VARIABLES; v++) u[n][v] = nodes[at[n]][v];
    }
    if (is_linear) {
      relax_linear(u, f, duration);
    } else {
      frictions_at(physics, RELAX_GROUP, (const vec *)u, VARIABLES, f);
      relax(u, f, duration);
    }
    if (remembers) {
      LOCKSTEP(RELAX_GROUP) UNROLL for (int v = 0; v < VARIABLES; v++) {
        memory[at[n]][v] = units[at[n] % NODES][v] * (u[n][v] - nodes[at[n]][v]);
      }
    }
    LOCKSTEP(RELAX_GROUP) UNROLL for (int v = 1; v < VARIABLES; v++) nodes[at[n]][v] = u[n][v];
  }
}
