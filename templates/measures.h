/* Measurements of a state, and the equations at single points. */

static swme_survey survey(const swme_physics *physics, const double *state, const double *bed,
                          size_t rows, bool with_speeds) {
  const state_row *s = (const state_row *)state;
  const bed_row *b = (const bed_row *)bed;
  const vec zero = splat(0), gravity = splat(physics->gravity);
  const bool bound = physics->wave_speed == SWME_SPEED_BOUND;
  vec lowest = splat(INFINITY), highest = zero, fastest = zero, fastest_bed = zero, poison = zero;
  for (size_t row = 0; row < rows; row++, s++, b++) {
    vec sum = zero, speed = zero, speed_at_bed = zero;
    NODE_LOOP for (int node = 0; node < NODES; node++) {
      const vec *u = s->at[node];
      vec node_sum = u[0];
      UNROLL for (int v = 1; v < VARIABLES; v++) node_sum += u[v];
      sum += node_sum;
      if (with_speeds) {
        speed_at_bed = vec_max(speed_at_bed, bed_speed(u, zero, gravity));
        speed = vec_max(speed, bound ? speed_bound(u, zero, gravity)
                                     : linearized_speed(u, zero, gravity));
      }
    }
    poison += where_owned(b, sum, 0) * zero;
    lowest = vec_min(lowest, where_owned(b, lowest_depth(s), INFINITY));
    highest = vec_max(highest, where_owned(b, highest_depth(s), 0));
    fastest = vec_max(fastest, where_owned(b, OF_CHANNEL(b->pace * speed, speed), 0));
    fastest_bed = vec_max(fastest_bed, where_owned(b, speed_at_bed, 0));
  }
  swme_survey result = {.min_depth = INFINITY, .finite = true};
  for (int lane = 0; lane < LANES; lane++) {
    result.min_depth = lowest[lane] < result.min_depth ? lowest[lane] : result.min_depth;
    result.max_depth = highest[lane] > result.max_depth ? highest[lane] : result.max_depth;
    result.speed = fastest[lane] > result.speed ? fastest[lane] : result.speed;
    result.bed_speed = fastest_bed[lane] > result.bed_speed ? fastest_bed[lane] : result.bed_speed;
    result.finite &= poison[lane] == 0 && fastest[lane] < INFINITY;
  }
  return result;
}

static double measure_speed(const swme_physics *physics, const double *state) {
  vec u[VARIABLES];
  UNROLL for (int v = 0; v < VARIABLES; v++) u[v] = splat(state[v]);
  const bool bound = physics->wave_speed == SWME_SPEED_BOUND;
  return (bound ? speed_bound : linearized_speed)(u, splat(0), splat(physics->gravity))[0];
}

static void integrate(const swme_physics *physics, const double *state, const double *bed,
                      size_t rows, double sums[SWME_SUMS]) {
  enum { SUMS = SWME_TRACER_SUMS + TRACERS };
  const state_row *s = (const state_row *)state;
  const bed_row *b = (const bed_row *)bed;
  /* Kahan's summation, so that a long mesh loses no digits. */
  vec total[SUMS] = {0}, lost[SUMS] = {0};
  for (size_t row = 0; row < rows; row++, s++, b++) {
    vec element[SUMS] = {0};
    for (int node = 0; node < NODES; node++) {
      const vec *u = s->at[node];
      const friction f = friction_on(physics, b, node, u[0]);
      const vec weight = WEIGHT[node] * size_at(b, node);
      element[SWME_MASS_SUM] += weight * u[0];
      element[SWME_MOMENTUM_SUM] += weight * u[1];
      element[SWME_ENERGY_SUM] += weight * energy_density(u, b->at[node], splat(physics->gravity));
      element[SWME_POWER_SUM] += weight * (is_turbulent(physics) ? turbulent_power : friction_power)(u, &f);
      for (int t = 0; t < TRACERS; t++)
        element[SWME_TRACER_SUMS + t] += weight * u[tracer_variable(t)];
    }
    for (int k = 0; k < SUMS; k++) {
      const vec term = where_owned(b, element[k], 0) + lost[k];
      const vec sum = total[k] + term;
      lost[k] = term - (sum - total[k]);
      total[k] = sum;
    }
  }
  for (int k = 0; k < SUMS; k++) {
    long double sum = 0;
    for (int lane = 0; lane < LANES; lane++)
      sum += (long double)total[k][lane] + lost[k][lane];
    sums[k] = (double)sum;
  }
}

/* The routines work on NODES vectors at once, so the last is repeated to fill them. */
static void force(const swme_physics *physics, const double *beds, size_t count, const double *values,
                  double *source) {
  const size_t stride = count / LANES;
  const vec gravity = splat(physics->gravity);
  for (size_t first = 0; first < stride; first += NODES) {
    vec u[NODES][VARIABLES], du[NODES][VARIABLES], bed_slope[NODES];
    vec width[NODES], width_slope[NODES];
    const bed_row *bed = beds ? (const bed_row *)beds + first / NODES : NULL;
    vec p[NODES][PREPARED], d[NODES][DERIVED], w[NODES][SCRATCH];
    EACH_NODE {
      const size_t index = first + (size_t)node < stride ? first + (size_t)node : stride - 1;
      const vec *in = (const vec *)values + index;
      for (size_t v = 0; v < VARIABLES; v++)
        u[node][v] = in[v * stride], du[node][v] = in[(VARIABLES + v) * stride];
      bed_slope[node] = in[3 * VARIABLES * stride];
      width[node] = bed ? width_at(bed, node) : splat(1);
      width_slope[node] = in[(3 * VARIABLES + 1) * stride];
    }
    BEFORE_PREPARE(w, u[node], splat(0), width[node], p[node])
    EACH_NODE prepare(u[node], splat(0), width[node], p[node], w[node]);
    BEFORE_CHAIN_RULE(w, u[node], du[node], bed_slope[node], width[node], width_slope[node], d[node])
    EACH_NODE chain_rule(u[node], du[node], bed_slope[node], width[node], width_slope[node], d[node], w[node]);
    BEFORE_TRANSPORT(w, u[node], p[node], d[node], width[node], gravity, NULL)
    for (size_t node = 0, index = first; node < NODES && index < stride; node++, index++) {
      vec r[VARIABLES];
      const friction f = friction_on(physics, bed, (int)node, u[node][0]);
      transport(u[node], p[node], d[node], width[node], gravity, r, w[node]);
      vec loss[VARIABLES] = {0};
      (is_turbulent(physics) ? turbulent_loss : friction_loss)(u[node], &f, loss + 1);
      loss[1] -= physics->gravity * physics->slope / EQUATION_SCALE[1] * u[node][0];
      const vec *du_dt = (const vec *)values + 2 * VARIABLES * stride + index;
      for (size_t v = 0; v < VARIABLES; v++)
        ((vec *)source)[index * VARIABLES + v] = du_dt[v * stride] + EQUATION_SCALE[v] * (r[v] / OF_CHANNEL(width[node], 1) + loss[v]);
    }
  }
}

static double spin(size_t rounds) {
  enum { CHAINS = 12 }; /* enough to cover the latency, few enough for sixteen registers */
  vec x[CHAINS];
  UNROLL for (int chain = 0; chain < CHAINS; chain++) x[chain] = splat(chain + 2);
  for (size_t round = 0; round < rounds; round++) {
    UNROLL for (int chain = 0; chain < CHAINS; chain++) {
      x[chain] = vec_mul_add(x[chain], splat(0.75), splat(0.3));
    }
  }
  UNROLL for (int chain = 1; chain < CHAINS; chain++) x[0] += x[chain];
  return x[0][0] > 0 ? 2.0 * CHAINS * LANES * (double)rounds : 0;
}
