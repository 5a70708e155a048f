/* False if an element's mean depth is negative, which only a shorter step can mend.
 *
 * Drawing a whole element towards its mean would put water on its dry heights. So
 * a node that has run short is emptied, and the wet ones make up for it in proportion. */
OUTLINE bool limit(const swme_physics *physics, const ground *bed, element_row *row) {
  const double WILDEST = 10;
  const vec zero = splat(0), lowest = lowest_depth(row);
  if (any_less(where_flowing(bed, area_mean(row, bed, 0), 0), splat(-NEGLIGIBLE_DEPTH * physics->dry_depth)))
    return false;
  vec lacking[VARIABLES] = {0}, water = zero;
  POINT_LOOP for (int node = 0; node < POINTS; node++) {
    vec *u = row->at[node];
    const vec depth = u[0], weight = point_weight(node) * size_at(bed, node);
    water += weight * vec_max(depth, zero);
    UNROLL for (int v = 0; v < VARIABLES; v++) {
      lacking[v] += vec_if_less(depth, zero, weight * u[v], zero);
      u[v] = vec_if_less(depth, zero, zero, u[v]);
    }
  }
  /* Depths that have run wild would cancel here, and lose digits of the mass. */
  if (any_less(where_flowing(bed, lowest + WILDEST * physics->max_depth, 0), zero) &&
      any_less(where_flowing(bed, WILDEST * (water + lacking[0]) + lacking[0], 0), zero))
    return false;
  const vec inverse = 1 / vec_max(vec_max(water, -lacking[0]), splat(TINY));
  POINT_LOOP for (int node = 0; node < POINTS; node++) {
    vec *u = row->at[node];
    const vec share = u[0] * inverse;
    UNROLL for (int v = 0; v < VARIABLES; v++) u[v] += share * lacking[v];
    u[0] = vec_max(u[0], zero);
  }
  return true;
}

/* Fast water that draws away from a dry node leaves it more momentum than its mass can carry. So at
 * an element's thin nodes no velocity may outrun those at the others by more than a front does. */
OUTLINE void hold_back_edges(const swme_physics *physics, element_row *row) {
  const vec highest = highest_depth(row), thin = SHORE_RATIO * highest;
  const vec lead = 2 * vec_sqrt(physics->gravity * thin);
  vec least[WATER] = {0}, most[WATER] = {0};
  POINT_LOOP for (int node = 0; node < POINTS; node++) {
    const vec *u = row->at[node];
    const vec inverse = vec_if_less(u[0], thin, splat(0), vec_inverse(vec_max(u[0], splat(TINY))));
    UNROLL for (int v = 1; v < WATER; v++) {
      least[v] = vec_min(least[v], inverse * u[v]), most[v] = vec_max(most[v], inverse * u[v]);
    }
  }
  POINT_LOOP for (int node = 0; node < POINTS; node++) {
    vec *u = row->at[node];
    UNROLL for (int v = 1; v < WATER; v++) {
      u[v] = vec_min(vec_max(u[v], (least[v] - lead) * u[0]), (most[v] + lead) * u[0]);
    }
  }
}
