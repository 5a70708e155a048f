/* The limiter that keeps each tracer within the range of what there has been. */

OUTLINE void clip_means(const swme_physics *physics, const ground *bed, element_row *row, int v,
                        const double *range) {
  overflow sums = {0};
  POINT_LOOP for (int node = 0; node < POINTS; node++) {
    vec *u = row->at[node];
    clip_mean(u[0], u + v, range, point_weight(node) * size_at(bed, node), &sums);
  }
  POINT_LOOP for (int node = 0; node < POINTS; node++) {
    vec *u = row->at[node];
    add_room(u[0], u + v, range, point_weight(node) * size_at(bed, node), &sums);
  }
  share_excess(size_at(bed, 0), physics->dry_depth, &sums);
  POINT_LOOP for (int node = 0; node < POINTS; node++) {
    take_excess(row->at[node][0], row->at[node] + v, range, &sums);
  }
}

OUTLINE void keep_tracers_in_range(const swme_physics *physics, const swme_stage *stage) {
  const ground *bed = (const ground *)stage->bed;
  element_row *row = (element_row *)stage->next;
  for (const element_row *end = row + stage->rows; row < end; row++, bed++) {
    for (int t = 0; t < TRACERS; t++) {
      const int v = tracer_variable(t);
      const double *range = physics->tracer_range[t];
      vec least = splat(0);
      POINT_LOOP for (int node = 0; node < POINTS; node++) {
        least = vec_min(least, tracer_margin(row->at[node][0], row->at[node] + v, range));
      }
      if (any_less(where_flowing(bed, least, 0), splat(0)))
        clip_means(physics, bed, row, v, range);
      POINT_LOOP for (int node = 0; node < POINTS; node++) {
        clip_moments(row->at[node][0], row->at[node] + v, range);
      }
    }
  }
}
