/* False if an element's mean depth is negative, which only a shorter step can mend. */
OUTLINE bool limit(const swme_physics *physics, const ground *bed, element_row *row) {
  vec pull = splat(0);
  for (int v = 0; v < VARIABLES; v++) {
    const vec mean = area_mean(row, bed, v);
    if (v == 0) {
      if (any_less(where_flowing(bed, mean, 0), least_mean_depth(physics->dry_depth)))
        return false;
      pull = limiter_pull(lowest_depth(row), mean);
    }
    POINT_LOOP for (int node = 0; node < POINTS; node++) {
      vec *value = &row->at[node][v];
      *value = v == 0 ? pulled_depth(*value, mean, pull) : pulled(*value, mean, pull);
    }
  }
  return true;
}

