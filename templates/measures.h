/* Measurements of a state, and the equations at single points. */

static void measure_friction(const swme_physics *physics, double depth, double speed, double *drag,
                             double *rate) {
  const vec u = splat(depth);
  const friction f = friction_at(physics, u);
  vec drags, rates;
  (is_turbulent(physics) ? turbulent_rate : friction_rate)(&u, splat(speed), &f, &drags, &rates);
  *drag = drags[0], *rate = rates[0];
}

static double find_normal_velocity(const swme_physics *physics, double depth, double slope) {
  friction f = friction_at(physics, splat(depth));
  if (is_turbulent(physics))
    f.viscosity = splat(INFINITY); /* the law's own velocity is then the mean */
  const vec drive = slope_force(splat(depth), splat(slope), splat(physics->gravity));
  return normal_velocity(splat(depth), drive, &f)[0];
}

static void find_profile(const swme_physics *physics, double depth, double velocity,
                         double *moments) {
  const friction f = friction_at(physics, splat(depth));
  vec v[MOMENTS + 1];
  if (is_turbulent(physics))
    logarithmic_profile(splat(velocity), &f, v);
  else
    parabolic_profile(splat(depth), splat(velocity), &f, v);
  for (int i = 1; i <= MOMENTS; i++)
    moments[i - 1] = v[i][0];
}

static double measure_speed(const swme_physics *physics, const double *state) {
  vec u[VARIABLES];
  UNROLL for (int v = 0; v < VARIABLES; v++) u[v] = splat(state[v]);
  return fastest_wave(physics, u, (const vec[]){splat(1), splat(0)})[0];
}

static void integrate(const swme_physics *physics, const double *state, const double *bed,
                      size_t rows, double sums[SWME_SUMS]) {
  enum { SUMS = SWME_TRACER_SUMS + TRACERS };
  const element_row *s = (const element_row *)state;
  const ground *b = (const ground *)bed;
  /* Kahan's summation, so that a long mesh loses no digits. */
  vec total[SUMS] = {0}, lost[SUMS] = {0};
  for (size_t row = 0; row < rows; row++, s++, b++) {
    vec element[SUMS] = {0};
    for (int node = 0; node < POINTS; node++) {
      const vec *u = s->at[node];
      const friction f = friction_on(physics, b, node, u[0]);
      const vec weight = point_weight(node) * size_at(b, node);
      element[SWME_AREA_SUM] += weight;
      element[SWME_MASS_SUM] += weight * u[0];
      for (int axis = 0; axis < DIMENSIONS; axis++)
        element[SWME_MOMENTUM_SUMS + axis] += weight * u[1 + axis * PROFILE];
      element[SWME_ENERGY_SUM] += weight * energy_density(u, bed_at(b, node), NULL, splat(physics->gravity));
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

/* Adds the terms along one axis at the NODES vectors of points that start at `in`, over each stored
 * variable's EQUATION_SCALE. The last is repeated to fill them. */
INLINE void add_exact_terms(const swme_physics *physics, const vec *in, size_t stride, size_t count,
                            int axis, const vec *widths, vec (*terms)[VARIABLES]) {
  const vec gravity = splat(physics->gravity);
  vec u[NODES][VARIABLES], du[NODES][VARIABLES], metric[NODES][2], slopes[NODES][2];
  vec p[NODES][PREPARED], d[NODES][DERIVED], w[NODES][SCRATCH];
  EACH_NODE {
    const vec *at = in + ((size_t)node < count ? (size_t)node : count - 1);
    for (int v = 0; v < VARIABLES; v++) {
      u[node][v] = at[(size_t)stored_variable(axis, v) * stride];
      du[node][v] = at[(size_t)((1 + axis) * VARIABLES + stored_variable(axis, v)) * stride];
    }
    for (int k = 0; k < 2; k++) {
      metric[node][k] = CHANNEL ? widths[node] : splat(k == axis);
      slopes[node][k] = at[(size_t)((2 + DIMENSIONS) * VARIABLES + (axis + k) % 2) * stride];
    }
  }
  BEFORE_PREPARE(w, u[node], splat(0), metric[node], p[node])
  EACH_NODE prepare(u[node], splat(0), metric[node], p[node], w[node]);
  BEFORE_CHAIN_RULE(w, u[node], du[node], slopes[node][0], metric[node], slopes[node][1], d[node])
  EACH_NODE chain_rule(u[node], du[node], slopes[node][0], metric[node], slopes[node][1], d[node], w[node]);
  BEFORE_TRANSPORT(w, u[node], p[node], d[node], metric[node], gravity, NULL)
  EACH_NODE {
    vec r[VARIABLES];
    transport(u[node], p[node], d[node], metric[node], gravity, r, w[node]);
    for (int v = 0; v < VARIABLES; v++) {
      const int stored = stored_variable(axis, v);
      terms[node][stored] += EQUATION_SCALE[v] / EQUATION_SCALE[stored] * r[v] / widths[node];
    }
  }
}

static void force(const swme_physics *physics, const double *beds, size_t count, const double *values,
                  double *source) {
  const size_t stride = count / LANES;
  for (size_t first = 0; first < stride; first += NODES) {
    const ground *bed = beds ? (const ground *)beds + first / POINTS : NULL;
    const vec *in = (const vec *)values + first;
    vec terms[NODES][VARIABLES] = {0}, widths[NODES];
    EACH_NODE widths[node] = OF_CHANNEL(bed ? width_at(bed, node) : splat(1), splat(1));
    NO_UNROLL for (int axis = 0; axis < DIMENSIONS; axis++)
      add_exact_terms(physics, in, stride, stride - first, axis, widths, terms);
    for (size_t node = 0; node < NODES && first + node < stride; node++) {
      const int at = (int)((first + node) % POINTS);
      vec u[VARIABLES], loss[VARIABLES] = {0}, *out = (vec *)source + (first + node) * VARIABLES;
      for (size_t v = 0; v < VARIABLES; v++)
        u[v] = in[v * stride + node];
      const friction f = friction_on(physics, bed, at, u[0]);
      (is_turbulent(physics) ? turbulent_loss : friction_loss)(u, &f, loss + 1);
      for (size_t v = 0; v < VARIABLES; v++)
        out[v] = in[((1 + DIMENSIONS) * VARIABLES + v) * stride + node] + EQUATION_SCALE[v] * (terms[node][v] + loss[v]);
      for (int axis = 0; bed && axis < DIMENSIONS; axis++) {
        const vec fall = fall_at(physics, bed, at, axis);
        out[1 + axis * PROFILE] -= slope_force(u[0], fall, splat(physics->gravity));
      }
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
