/* The default subcells. */

INLINE void find_limited_subfaces(const swme_physics *physics, const constants *c, mode m,
                                  const state_row *state, const bed_row *bed, const point *nodes, vec blend, vec slow, face *subfaces,
                                  vec (*arriving)[VARIABLES]) {
  vec rises[NODES][VARIABLES + 1], damping[NODES][VARIABLES], energy[2] = {0};
  vec beyond[2][PREPARED];
  find_levels(state[-1].at[DEGREE - 1], vec_if_less(splat(0), bed[-1].role, bed[-1].at[DEGREE - 1], 2 * bed->at[0] - bed->at[1]), beyond[0]);
  find_levels(state[1].at[1], vec_if_less(splat(0), bed[1].role, bed[1].at[1], 2 * bed->at[DEGREE] - bed->at[DEGREE - 1]), beyond[1]);
  NODE_LOOP for (int node = 0; node < NODES; node++) {
    const point last = node > 0 ? nodes[node - 1] : (point){state[-1].at[DEGREE - 1], beyond[0], NULL};
    const point next = node < DEGREE ? nodes[node + 1] : (point){state[1].at[1], beyond[1], NULL};
    inner_rises(SUBCELL_SPACING[node], last, nodes[node], next, rises[node]);
  }
  NODE_LOOP for (int j = 1; j < NODES; j++) {
    cross_subface(SUBFACE_PLACE[j], nodes[j].metric, nodes[j - 1], rises[j - 1], nodes[j], rises[j],
                  splat(c->gravity), splat(!m.cut), &subfaces[j], arriving[j], damping[j], energy);
  }
  const vec strength = physics->flux == SWME_ENTROPY_STABLE ? blend : splat(0);
  const vec made = (1-X[0])*vec_max(energy[0], splat(0)), fallback = share_of(made, made + energy[1]);
  NODE_LOOP for (int j = 1; j < NODES; j++) {
    UNROLL for (int v = 0; v < VARIABLES; v++) {
      subfaces[j].dissipation[v] = strength * between(subfaces[j].dissipation[v], damping[j][v], fallback);
      arriving[j][v] = strength * between(arriving[j][v], damping[j][v], fallback);
    }
  }
}
