/* The limiter that keeps each tracer within the range of what there has been. */

#define NEGLIGIBLE_TRACER_DEPTH 1e-6 /* of the dry depth */

/* The depth times the distance of the mean from the nearer bound. */
INLINE vec tracer_margin(const vec *u, int v, const double *range) {
  return vec_min(u[v] - range[0] * u[0], range[1] * u[0] - u[v]);
}

/* Clips the depth means, and shares what was cut off among the element's nodes by the room that they
 * have left. If they have too little, the element stays evenly out of range: its mass comes first. */
OUTLINE void clip_means(const swme_physics *physics, const ground *bed, element_row *row, int v,
                        const double *range) {
  const vec zero = splat(0);
  vec excess = zero, water = zero, whole_room = zero, room[POINTS];
  POINT_LOOP for (int node = 0; node < POINTS; node++) {
    vec *u = row->at[node];
    const vec clipped = vec_min(vec_max(u[v], range[0] * u[0]), range[1] * u[0]);
    excess += point_weight(node) * size_at(bed, node) * (u[v] - clipped);
    water += point_weight(node) * size_at(bed, node) * u[0];
    u[v] = clipped;
  }
  const vec bound = vec_if_less(zero, excess, splat(range[1]), splat(range[0]));
  POINT_LOOP for (int node = 0; node < POINTS; node++) {
    room[node] = bound * row->at[node][0] - row->at[node][v];
    whole_room += point_weight(node) * size_at(bed, node) * room[node];
  }
  const vec share = share_of(vec_abs(excess), vec_abs(whole_room));
  /* In next to no water, what is left over is round-off, and would pass for any concentration. */
  const vec is_wet = water - NEGLIGIBLE_TRACER_DEPTH * physics->dry_depth * size_at(bed, 0);
  const vec rest = vec_if_less(zero, is_wet, (excess - share * whole_room) / water, zero);
  POINT_LOOP for (int node = 0; node < POINTS; node++) {
    row->at[node][v] += share * room[node] + rest * row->at[node][0];
  }
}

/* No profile within the range has a moment c_i over 2i + 1 times its mean's distance from a bound. */
OUTLINE void keep_tracers_in_range(const swme_physics *physics, const swme_stage *stage) {
  const ground *bed = (const ground *)stage->bed;
  element_row *row = (element_row *)stage->next;
  for (const element_row *end = row + stage->rows; row < end; row++, bed++) {
    for (int t = 0; t < TRACERS; t++) {
      const int v = tracer_variable(t);
      const double *range = physics->tracer_range[t];
      vec least = splat(0);
      POINT_LOOP for (int node = 0; node < POINTS; node++) {
        least = vec_min(least, tracer_margin(row->at[node], v, range));
      }
      if (any_less(where_flowing(bed, least, 0), splat(0)))
        clip_means(physics, bed, row, v, range);
      POINT_LOOP for (int node = 0; node < POINTS; node++) {
        vec *u = row->at[node];
        const vec margin = vec_max(tracer_margin(u, v, range), splat(0));
        UNROLL for (int i = 1; i <= MOMENTS; i++) {
          u[v + i] = vec_min(vec_max(u[v + i], -(2 * i + 1) * margin), (2 * i + 1) * margin);
        }
      }
    }
  }
}
