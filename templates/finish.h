/* What follows the update of a row in some stages, while it is still in the cache. */

/* Shares of the depth scale: the depth under which water is tamed, and a mean depth whose sign is
 * round-off. */
#define FILM_DEPTH 1e-7
#define NEGLIGIBLE_DEPTH 1e-16

OUTLINE void add_source(const workspace *w, const stencil *s, const state_row *source) {
  for (int node = 0; node < NODES; node++) {
    for (int v = 0; v < VARIABLES; v++) {
      const vec scaled = w->source_weight[node][v] * source->at[node][v];
      s->remembered->at[node][v] += scaled;
      s->next->at[node][v] += w->duration[node][v] * scaled;
    }
  }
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

OUTLINE bool finish(const swme_physics *physics, const swme_stage *stage, const bed_row *bed,
                    const state_row *start, state_row *row) {
  if (start) {
    NODE_LOOP for (int node = 0; node < NODES; node++) {
      UNROLL for (int v = 0; v < VARIABLES; v++) {
        const vec value = row->at[node][v];
        row->at[node][v] = vec_mul_add(splat(stage->start_share), start->at[node][v] - value, value);
      }
    }
  }
  if (physics->wet_dry && !stage->raw) {
    const vec lowest = where_flowing(bed, lowest_depth(row), INFINITY);
    const double film = FILM_DEPTH * physics->depth_scale;
    if (RARELY(any_less(lowest, splat(0))) && !limit(physics, bed, row))
      return false;
    if (any_less(lowest, splat(2 * film))) {
      NODE_LOOP for (int node = 0; node < NODES; node++) tame(row->at[node], splat(1 / film));
    }
  }
  if (stage->implicit_duration > 0) {
    for (int node = 0; node < NODES; node++) {
      const friction f = friction_at(physics, row->at[node][0]);
      relax(row->at[node], &f, splat(stage->implicit_duration));
    }
  }
  return true;
}
