/* False if an element's mean depth is negative, which only a shorter step can mend. */
OUTLINE bool limit(const swme_physics *physics, const ground *bed, element_row *row) {
  vec pull = splat(0);
  for (int v = 0; v < VARIABLES; v++) {
    const vec mean = area_mean(row, bed, v);
    if (v == 0) {
      if (any_less(where_flowing(bed, mean, 0), splat(-NEGLIGIBLE_DEPTH * physics->dry_depth)))
        return false;
      pull = limiter_pull(lowest_depth(row), mean);
    }
    POINT_LOOP for (int node = 0; node < POINTS; node++) {
      const vec limited = between(row->at[node][v], mean, pull);
      row->at[node][v] = v == 0 ? vec_max(splat(0), limited) : limited;
    }
  }
  return true;
}

