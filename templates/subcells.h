/* The default subcells: the loops over a line's nodes and subfaces. */

INLINE void find_subcell_rises(const state_row *state, const bed_row *bed, const point *nodes,
                               vec (*rises)[VARIABLES + 1]) {
  vec outer[2][PREPARED];
  const point before = {state[-1].at[DEGREE - 1], outer[0], NULL};
  const point after = {state[1].at[1], outer[1], NULL};
  outer_levels(before.u, bed[-1].at[DEGREE - 1], bed[-1].role,
               (const vec[]){nodes[0].u[0], nodes[1].u[0]}, bed->at, outer[0]);
  outer_levels(after.u, bed[1].at[1], bed[1].role,
               (const vec[]){nodes[DEGREE].u[0], nodes[DEGREE - 1].u[0]},
               (const vec[]){bed->at[DEGREE], bed->at[DEGREE - 1]}, outer[1]);
  NODE_LOOP for (int node = 0; node < NODES; node++) {
    subcell_rises(SUBCELL_SPACING[node], node > 0 ? nodes[node - 1] : before, nodes[node],
                  node < DEGREE ? nodes[node + 1] : after, rises[node]);
  }
}

/* Marks the subfaces with a drowned step, and flattens the nodes beside them. */
OUTLINE void find_steps_within(const bed_row *bed, const point *nodes, vec *steps,
                               vec (*rises)[VARIABLES + 1]) {
  NO_UNROLL for (int j = 1; j < NODES; j++) {
    const vec step = unless_askew(bed, step_within(bed, j));
    steps[j] = where_drowned(step, nodes[j - 1], nodes[j], bed->at[j] - bed->at[j - 1]);
    flatten_where(steps[j], rises[j - 1]);
    flatten_where(steps[j], rises[j]);
  }
}

/* A step is a face like those between elements, wherever it falls. */
OUTLINE void take_steps_within(const swme_physics *physics, const constants *c, const bed_row *bed,
                               const point *nodes, const vec *steps, vec strength,
                               subface *subfaces) {
  const mode m = {.cut = true, .general = true};
  NO_UNROLL for (int j = 1; j < NODES; j++) {
    const vec where = steps[j];
    if (!any_less(splat(0), where))
      continue;
    const point left = nodes[j - 1], right = nodes[j];
    face step = {0};
    damping d = {0};
    take_step_where(where, left, right, bed->at[j] - bed->at[j - 1], splat(c->gravity), &step, &d);
    dissipate(physics, m, left, right, strength * vec_max(speed_of(c, left), speed_of(c, right)), d,
              &step);
    dissipate_tracers(physics, m, left, right, strength, d, strength, splat(1), &step);
    vec *fields = (vec *)&subfaces[j].face;
    for (size_t k = 0; k < sizeof step / sizeof(vec); k++)
      fields[k] = vec_if_less(splat(0), where, ((const vec *)&step)[k], fields[k]);
  }
}

/* Returns the share of finite volumes in the derivatives. */
INLINE vec find_limited_subfaces(const swme_physics *physics, const constants *c, mode m,
                                 const state_row *state, const bed_row *bed, const point *nodes,
                                 vec asked, vec shore, subface *subfaces) {
  subcell_weights weights;
  weigh_subcells(asked, shore, highest_depth(state), bed->at[DEGREE] - bed->at[0],
                 splat(dissipates(physics, m)), splat(m.cut), splat(c->gravity),
                 splat(physics->dry_depth), &weights);
  vec rises[NODES][VARIABLES + 1], normals[NODES][2], made = splat(0), spent = splat(0);
  find_subcell_rises(state, bed, nodes, rises);
#if MAPPED
  subface_normals(bed->metric, normals);
#endif
  const bool has_steps = m.cut && has_steps_within(bed);
  vec steps[NODES] = {0};
  if (RARELY(has_steps))
    find_steps_within(bed, nodes, steps, rises);
  NODE_LOOP for (int j = 1; j < NODES; j++) {
    subface *found = &subfaces[j];
    cross_subface(SUBFACE_PLACE[j], normals[j], nodes[j - 1], nodes[j],
                  rises[j - 1], rises[j], &weights, splat(c->gravity), found);
    made += vec_if_less(splat(0), steps[j], splat(0), found->made);
    spent += vec_if_less(splat(0), steps[j], splat(0), found->spent);
  }
  if (any_less(splat(0), made)) {
    const vec share = fallback_share(made, spent);
    NODE_LOOP for (int j = 1; j < NODES; j++) {
      fall_back(SUBFACE_PLACE[j], normals[j], nodes[j - 1], nodes[j], share,
                weights.strength, &subfaces[j]);
    }
  }
  if (RARELY(has_steps))
    take_steps_within(physics, c, bed, nodes, steps, weights.strength, subfaces);
  return weights.central;
}
