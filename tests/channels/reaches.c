#include "channels.h"

/* Two waves and two jumps share the ratio between the widest and the narrowest. */
static double width_at(const reach *r, double x) {
  const double s = x / r->length;
  const double smooth = sin(7 * s + r->phases[0]) + sin(17 * s + r->phases[1]);
  const double sudden = x > r->jumps[0] && x < r->jumps[1] ? copysign(4, sin(r->phases[0])) : 0;
  return r->width * pow(r->width_ratio, (smooth + sudden) / 8);
}

static double bed_at(const reach *r, double x) {
  const double s = x / r->length;
  return 20 + (r->slope - r->config.slope) * (r->length - x) +
         r->relief * (sin(4 * PI * s + r->phases[2]) + sin(10 * PI * s + r->phases[3]) / 2);
}

static double celerity(const reach *r) {
  return sqrt(GRAVITY * r->depth);
}

static bool weir(void *context, double surface, double *outflow) {
  const reach *r = context;
  *outflow = 1.7 * width_at(r, r->length) *
             pow(fmax(surface - bed_at(r, r->length) - r->depth / 3, 0), 1.5);
  return true;
}

static bool tide(void *context, double time, swme_boundary_values *values) {
  const reach *r = context;
  values->surface += 0.3 * r->depth * sin(3 * PI * time / r->duration);
  return true;
}

static bool showers(void *context, double time, swme_source_values *values) {
  const reach *r = context;
  values->rate *= pow(sin(2 * PI * time / r->duration), 2);
  return true;
}

void draw_tracers(double *tracers, uint64_t *seed) {
  for (int t = 0; t < SWME_MAX_TRACERS; t++)
    tracers[t] = random_between(seed, LEAST_TRACER, MOST_TRACER);
}

static void draw_ends(reach *r, uint64_t *seed) {
  swme_boundary *in = &r->config.left, *out = &r->config.right;
  draw_tracers(in->values.tracers, seed);
  draw_tracers(out->values.tracers, seed);
  if (chance(seed, 0.1)) {
    in->kind = out->kind = SWME_PERIODIC;
    r->config.slope = r->slope;
    return;
  }
  in->kind = chance(seed, 0.6) ? SWME_PRESCRIBED : SWME_WALL;
  in->values.discharge = log_uniform(seed, 0.02, 0.5) * r->width * r->depth * celerity(r);
  out->kind = (swme_boundary_kind)random_between(seed, SWME_WALL, SWME_INCOMING + 1);
  if (out->kind == SWME_NORMAL_FLOW && !r->config.friction.law)
    out->kind = SWME_OPEN;
  out->slope = r->slope, out->rating = weir, out->context = r;
  if (out->kind == SWME_PRESCRIBED || out->kind == SWME_INCOMING)
    out->values.surface = out->level = bed_at(r, r->length) + r->depth, out->update = tide;
}

static void draw_sources(reach *r, uint64_t *seed) {
  swme_config *c = &r->config;
  c->rain = (swme_source){.update = chance(seed, 0.5) ? showers : NULL, .context = r};
  c->rain.values.rate = chance(seed, 0.5) ? log_uniform(seed, 1e-6, 1e-4) : 0;
  draw_tracers(c->rain.values.tracers, seed);
  c->infiltration.values.rate = chance(seed, 0.5) ? log_uniform(seed, 1e-6, 1e-4) : 0;
  c->inflows = r->inflows;
  c->inflow_count = (size_t)random_between(seed, 1, MOST_INFLOWS + 1); /* so a ledger is kept */
  for (size_t k = 0; k < c->inflow_count; k++) {
    swme_source *inflow = &r->inflows[k];
    inflow->from = inflow->to = random_between(seed, 0, r->length);
    if (chance(seed, 0.6))
      inflow->to += random_between(seed, 0, 0.3) * (r->length - inflow->from);
    inflow->values.rate = log_uniform(seed, 0.003, 0.3) * r->width * r->depth * celerity(r);
    inflow->values.rate *= chance(seed, 0.4) ? -1 : 1;
    draw_tracers(inflow->values.tracers, seed);
  }
}

reach *draw_reach(uint64_t seed) {
  reach *r = allocate(sizeof *r);
  seed = scrambled(seed);
  const size_t elements = (size_t)log_uniform(&seed, 6, 70);
  r->depth = log_uniform(&seed, 0.1, 5);
  r->length = r->depth * log_uniform(&seed, 100, 5000);
  r->width = r->depth * log_uniform(&seed, 2, 50);
  r->slope = fmin(log_uniform(&seed, 0.1, 20) * r->depth / r->length, 0.05);
  r->duration = 4 * r->length / celerity(r);
  r->grading = log_uniform(&seed, 1, 20);
  r->width_ratio = log_uniform(&seed, 1, 30);
  r->relief = r->depth * log_uniform(&seed, 0.01, 1);
  r->start = (reach_start)random_between(&seed, 0, STARTS);
  r->config = config_on(0, r->length, elements, SWME_WALL);
  r->config.faces = chance(&seed, 0.5) ? graded_faces(0, r->length, elements, r->grading)
                                       : random_faces(0, r->length, elements, r->grading, &seed);
  for (size_t k = 0; k < COUNT(r->phases); k++)
    r->phases[k] = random_between(&seed, 0, 2 * PI);
  for (size_t k = 0; k < COUNT(r->jumps); k++) {
    const double place = random_between(&seed, 0.5 * (double)k, 0.5 * (double)(k + 1));
    r->jumps[k] = chance(&seed, 0.5) ? place * r->length
                                     : r->config.faces[(size_t)(place * (double)elements)];
  }
  if (chance(&seed, 0.85)) {
    r->config.friction = manning(random_between(&seed, 0.012, 0.06));
    r->config.friction.side_walls = chance(&seed, 0.5);
    r->roughness_varies = chance(&seed, 0.5);
  }
  draw_ends(r, &seed);
  draw_sources(r, &seed);
  return r;
}

static water_column first_water(double x, const double *p) {
  const reach *r = (const reach *)p;
  const double bed = bed_at(r, x), dam = 0.4 * r->length;
  const double depths[STARTS] = {[POOL] = bed_at(r, r->length) + r->depth - bed,
                                 [DAM] = x < dam ? bed_at(r, dam) + 2 * r->depth - bed : 0,
                                 [SHEET] = r->depth};
  water_column water = {.bed = bed, .depth = fmax(depths[r->start], 0), .width = width_at(r, x)};
  for (int t = 0; t < SWME_MAX_TRACERS; t++)
    water.tracers[t][0] = sin(20 * x / r->length + t) > 0 ? MOST_TRACER : LEAST_TRACER;
  return water;
}

flow start_reach(const swme_kernel *kernel, const reach *r) {
  flow f = flow_start(kernel, &r->config, first_water, (const double *)r);
  if (r->roughness_varies) {
    double *roughness = allocate(f.nodes * sizeof *roughness);
    for (size_t n = 0; n < f.nodes; n++)
      roughness[n] = r->config.friction.parameters[0] * (sin(9 * f.x[n] / r->length) > 0 ? 2 : 0.8);
    MUST(swme_set_friction(f.solver, 0, 0, r->config.elements, roughness, &error));
  }
  return f;
}

const char *describe_reach(const reach *r) {
  const swme_config *c = &r->config;
  return text("K = %zu, L = %.3g, h = %.2g, S = %.1g, n = %.2g, grading %.1f, widths %.1f, start "
              "%d, ends %d and %d",
              c->elements, r->length, r->depth, r->slope, c->friction.parameters[0], r->grading,
              r->width_ratio, r->start, c->left.kind, c->right.kind);
}
