/* What follows the sweeps in some stages. */

/* Shares of the dry depth: the depth under which a node is tamed, and a mean depth whose sign is
 * round-off. */
#define FILM_DEPTH 1e-2
#define NEGLIGIBLE_DEPTH 1e-10

OUTLINE void add_source(const swme_stage *stage, const constants *c) {
  const state_row *source = (const state_row *)stage->source;
  const bed_row *bed = (const bed_row *)stage->bed;
  state_row *next = (state_row *)stage->next, *memory = (state_row *)stage->memory;
  for (size_t row = 0; row < stage->rows; row++) {
    for (int node = 0; node < NODES; node++) {
      for (int v = 0; v < VARIABLES; v++) {
        next[row].at[node][v] += stage->duration * source[row].at[node][v];
        if (c->remembers)
          memory[row].at[node][v] += stage->duration / c->duration[node][v] *
                                     (size_at(bed + row, node) * source[row].at[node][v]);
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
  vec pull = splat(0);
  for (int v = 0; v < VARIABLES; v++) {
    const vec mean = mean_of(row, bed, v);
    if (v == 0) {
      if (any_less(where_flowing(bed, mean, 0), splat(-NEGLIGIBLE_DEPTH * physics->dry_depth)))
        return false;
      pull = limiter_pull(lowest_depth(row), mean);
    }
    UNROLL for (int node = 0; node < NODES; node++) {
      const vec limited = between(row->at[node][v], mean, pull);
      row->at[node][v] = v == 0 ? vec_max(splat(0), limited) : limited;
    }
  }
  return true;
}

OUTLINE bool keep_positive(const swme_physics *physics, const swme_stage *stage) {
  const bed_row *bed = (const bed_row *)stage->bed;
  state_row *row = (state_row *)stage->next;
  const vec damp = splat(physics->dry_depth);
  const vec inverse_film = splat(1 / (FILM_DEPTH * physics->dry_depth));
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
