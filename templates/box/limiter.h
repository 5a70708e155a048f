/* False if an element's mean depth is negative, or if its depths have run wild. Only a shorter step
 * can mend those. */
OUTLINE bool limit(const swme_physics *physics, const ground *bed, element_row *row) {
  const vec mean = where_flowing(bed, area_mean(row, bed, 0), 0);
  const vec lowest = where_flowing(bed, lowest_depth(row), 0);
  if (any_less(mean, least_mean_depth(physics->dry_depth)))
    return false;
  shortfall sums = {0};
  POINT_LOOP for (int node = 0; node < POINTS; node++) {
    empty_if_short(row->at[node], point_weight(node) * size_at(bed, node), &sums);
  }
  if (any_less(lowest, wild_depth(physics->max_depth)) &&
      any_less(splat(0), where_flowing(bed, cancellation(&sums), 0)))
    return false;
  const vec inverse = inverse_water(&sums);
  POINT_LOOP for (int node = 0; node < POINTS; node++) make_up(row->at[node], &sums, inverse);
  return true;
}
