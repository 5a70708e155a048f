/* The friction laws' coefficients, at nodes or at the place that the physics describes. */

static const swme_friction_law LAWS[] = {
${law_descriptions}
};
static const bool LAW_HAS_CONSTANT_DRAG[] = {${law_has_constant_drag}};

typedef struct {
  const ground *bed; /* NULL for the physics' own place */
  int node;
} site;

INLINE void apply_law(const swme_physics *physics, law_parameters given, const vec *depth, friction *f) {
  const vec gravity = splat(physics->gravity);
  switch (physics->law) {
${law_cases}
  default:
    LOCKSTEP(LAW_GROUP) f[n] = (friction){splat(0), splat(0), splat(0)};
  }
}

/* For up to LAW_GROUP depths. The compiler drops the work on the copies that fill the group. */
INLINE void frictions_at(const swme_physics *physics, int count, const vec *depths, size_t stride,
                         const site *sites, friction *found) {
  friction f[LAW_GROUP];
  vec depth[LAW_GROUP];
  LOCKSTEP(LAW_GROUP) depth[n] = law_depth(depths[n < count ? (size_t)n * stride : 0]);
#if FRICTION_VARIES
  vec given[LAW_GROUP][LAW_PARAMETERS], wetted[LAW_GROUP]; /* perimeter, over the width */
  LOCKSTEP(LAW_GROUP) {
    const site at = sites[n < count ? n : 0];
    UNROLL for (int k = 0; k < LAW_PARAMETERS; k++) {
      given[n][k] = at.bed ? law_parameter(physics, at.bed, k, at.node) : splat(physics->law_parameters[k]);
    }
    wetted[n] = splat(1);
#if CHANNEL
    if (physics->side_walls) {
      const vec inverse = at.bed ? inverse_width(at.bed, at.node) : splat(1 / physics->width);
      wet_side_walls(depth[n], inverse, &depth[n], &wetted[n]);
    }
#endif
  }
  apply_law(physics, given, depth, f);
  LOCKSTEP(LAW_GROUP) f[n].linear *= wetted[n], f[n].quadratic *= wetted[n];
#else
  apply_law(physics, physics->law_parameters, depth, f);
#endif
  LOCKSTEP(count) found[n] = f[n];
}

INLINE friction friction_on(const swme_physics *physics, const ground *bed, int node, vec depth) {
  friction f;
  frictions_at(physics, 1, &depth, 0, &(site){bed, node}, &f);
  return f;
}

INLINE friction friction_at(const swme_physics *physics, vec depth) {
  return friction_on(physics, NULL, 0, depth);
}

INLINE bool is_turbulent(const swme_physics *physics) {
  return MOMENTS > 0 && physics->turbulent;
}
