/* Rivers drawn at random, from poor starts, against the gradually varied flow equation.
 *
 * SWME_RIVERS=500 draws that many, at every N to 4 and P to 5. SWME_RIVER picks one of them. */
#include "flow.h"

#include <stdlib.h>

enum { QUICK_RIVERS = 12, SECTIONS = 6000, MOST_PASSES = 60 };
static const double G = 9.81;

typedef enum { DRY, STILL, FLOODED, STARTS } start;
typedef enum { NORMAL, HELD, OPEN, OUTLETS } outlet;

/* s runs downstream from the inlet. */
typedef struct {
  int moments, degree, way;
  size_t elements;
  double length, slope, discharge, roughness, normal;
  double heights[2], wavenumbers[2], phases[2];
  bool has_kinks; /* the second undulation is a zigzag with the same steepest slopes */
  start start;
  outlet outlet;
  double outlet_depth;
} river;

static double bed_at(const river *r, double s) {
  double bed = 100 + r->slope * (r->length - s);
  for (int k = 0; k < 2; k++) {
    const double wave = sin(r->wavenumbers[k] * s + r->phases[k]);
    bed += r->heights[k] * (r->has_kinks && k == 1 ? asin(wave) : wave);
  }
  return bed;
}

static double slope_at(const river *r, double s) {
  return (bed_at(r, s - 1e-4 * r->length) - bed_at(r, s + 1e-4 * r->length)) / (2e-4 * r->length);
}

static double normal_depth(const river *r, double slope) {
  return pow(r->roughness * r->discharge / sqrt(slope), 0.6);
}

static river draw(uint64_t *seed, bool has_kinks) {
  river r = {.has_kinks = has_kinks};
  r.moments = (int)random_between(seed, 0, 5);
  r.degree = (int)random_between(seed, 1, 6);
  r.way = random_between(seed, 0, 1) < 0.5 ? -1 : 1;
  r.elements = (size_t)random_between(seed, 15, 61);
  r.length = log_uniform(seed, 300, 20000);
  r.slope = log_uniform(seed, 1e-4, 5e-2);
  r.discharge = log_uniform(seed, 0.05, 8);
  r.roughness = random_between(seed, 0.02, 0.06);
  /* From a Froude number of 1.5 on, no steady flow is stable: it breaks into roll waves. */
  while (r.discharge > 1.5 * sqrt(G * pow(normal_depth(&r, r.slope), 3)))
    r.roughness *= 1.1;
  r.normal = normal_depth(&r, r.slope);
  r.length = fmax(r.length, 1000 * r.normal); /* or the flow would not vary gradually */
  /* Two undulations, each of 16 nodes or more. Together they change the slope by up to 60 %, or on
   * a mild one make pools and bars of up to 15 % of the depth. */
  const double most_waves = fmin(4, (double)r.elements * (r.degree + 1) / 16);
  for (int k = 0; k < 2; k++) {
    r.wavenumbers[k] = 2 * PI * random_between(seed, 0.5, most_waves) / r.length;
    r.phases[k] = random_between(seed, 0, 2 * PI);
    r.heights[k] = random_between(seed, 0, 1) *
                   fmax(0.3 * r.slope / r.wavenumbers[k], r.slope < 2e-3 ? 0.075 * r.normal : 0);
  }
  r.start = (start)random_between(seed, 0, STARTS);
  r.outlet = (outlet)random_between(seed, 0, OUTLETS);
  r.outlet_depth = r.normal * random_between(seed, 0.9, 1.25);
  /* An open end goes by its last element, which must then be of a piece with the river. */
  const double last = r.length / (double)r.elements;
  const double last_slope = (bed_at(&r, r.length - last) - bed_at(&r, r.length)) / last;
  r.outlet = r.outlet == OPEN && !(last_slope > r.slope / 3 && last_slope < 3 * r.slope) ? NORMAL
                                                                                         : r.outlet;
  if (r.outlet != HELD)
    r.outlet_depth = normal_depth(&r, r.outlet == OPEN ? last_slope : r.slope);
  return r;
}

/* ---- The standard step method ---- */

/* The mean of u^2 over u_m^2, for N moments of the logarithmic profile. */
static double boussinesq(const river *r) {
  const double c = pow(r->normal, 1.0 / 6) / (r->roughness * sqrt(G));
  double sum = 0, squares = 0;
  for (int i = 1; i <= r->moments; i++)
    sum += (2 * i + 1.0) / (i * (i + 1)), squares += (2 * i + 1) / pow(i * (i + 1), 2);
  return 1 + squares / pow(c * fmax(0.41, sum / (0.9 * c)), 2);
}

/* The depth at the next section, upstream for `direction` -1 and downstream for +1; or the critical
 * one, if there is none on that branch. */
static double step(const river *r, double inertia, double depth, double s, int direction) {
  const double ds = direction * r->length / SECTIONS, critical = cbrt(inertia / G);
  const double head = bed_at(r, s) - bed_at(r, s + ds) + depth + inertia / (2 * G * depth * depth);
  const double drag = pow(r->roughness * r->discharge, 2) * ds;
  double near = critical, far = direction < 0 ? 1e3 * critical : 1e-2 * critical;
  for (int halving = 0; halving < 36; halving++) {
    const double h = sqrt(near * far);
    const double needed = h + inertia / (2 * G * h * h) + drag / (h * h * h * cbrt(h));
    *(needed < head ? &near : &far) = h;
  }
  return near;
}

/* Where both branches are possible, the one with more momentum pushes the other away. */
static void solve(const river *r, double *depths, bool *is_rapid) {
  const double inertia = boussinesq(r) * r->discharge * r->discharge, critical = cbrt(inertia / G);
  const double ds = r->length / SECTIONS;
  depths[SECTIONS] = fmax(r->outlet_depth, critical);
  for (int i = SECTIONS; i > 0; i--)
    depths[i - 1] = step(r, inertia, depths[i], i * ds, -1);
  double rapid = fmin(normal_depth(r, slope_at(r, 0)), critical);
  for (int i = 0; i <= SECTIONS; i++) {
    const double calm = depths[i];
    is_rapid[i] = inertia / rapid + G * rapid * rapid / 2 > inertia / calm + G * calm * calm / 2;
    depths[i] = is_rapid[i] ? rapid : calm;
    rapid = step(r, inertia, is_rapid[i] ? rapid : critical, i * ds, 1);
  }
}

/* ---- The run ---- */

static double distance_down(const river *r, double x) {
  return r->way > 0 ? x : r->length - x;
}

static flow start_river(const river *r) {
  swme_config config = config_on(0, r->length, r->elements, SWME_PRESCRIBED);
  config.friction.law = "manning";
  config.friction.parameters[0] = r->roughness;
  swme_boundary *in = r->way > 0 ? &config.left : &config.right;
  swme_boundary *out = r->way > 0 ? &config.right : &config.left;
  in->values.discharge = r->way * r->discharge;
  out->kind = r->outlet == NORMAL ? SWME_NORMAL_FLOW : r->outlet == OPEN ? SWME_OPEN : out->kind;
  out->slope = r->slope, out->values.depth = r->outlet_depth;
  flow f = flow_start(kernel_of("swme", r->moments, r->degree), &config, NULL, NULL);
  /* Still water is a pool at the outlet, and a flood is thrice too deep and at rest. */
  const double pool = bed_at(r, r->length) + 1.5 * r->normal;
  for (size_t n = 0; n < f.nodes; n++) {
    const double bed = bed_at(r, distance_down(r, f.x[n]));
    const double depths[STARTS] = {0, fmax(pool - bed, 0), 3 * r->normal};
    flow_set(&f, n, &(water_column){.bed = bed, .depth = depths[r->start]});
  }
  flow_push(&f);
  return f;
}

static bool settle(const river *r, flow *f) {
  const double pass = r->length * r->normal / r->discharge;
  double mass = 0;
  swme_error error;
  for (int passes = 1, calm = 0; passes <= MOST_PASSES && calm < 3; passes++) {
    if (swme_advance(f->solver, passes * pass, &error) != SWME_OK) {
      cr_log_error("%s", error.message);
      return false;
    }
    const double now = swme_get_totals(f->solver).mass;
    calm = fabs(now / mass - 1) < 1e-5 ? calm + 1 : 0;
    mass = now;
  }
  flow_pull(f);
  return true;
}

/* The mean relative errors in depth and discharge, leaving out two elements each side of a jump. */
static void compare(const river *r, const flow *f, double errors[2]) {
  static double depths[SECTIONS + 1];
  static bool is_rapid[SECTIONS + 1];
  solve(r, depths, is_rapid);
  const int reach = 2 * SECTIONS / (int)r->elements;
  double length = 0;
  errors[0] = errors[1] = 0;
  for (int at = 0; at <= SECTIONS; at += 3) {
    bool near_jump = false;
    for (int i = at > reach ? at - reach : 0; i < at + reach && i < SECTIONS; i++)
      near_jump |= is_rapid[i] && !is_rapid[i + 1];
    double u[SWME_MAX_MOMENTS + 3];
    const double x = distance_down(r, r->length * ((double)at / SECTIONS));
    if (near_jump || swme_sample(f->solver, x, u, NULL) != SWME_OK)
      continue;
    errors[0] += fabs(u[0] / depths[at] - 1);
    errors[1] += fabs(u[1] / (r->way * r->discharge) - 1);
    length++;
  }
  errors[0] /= length, errors[1] /= length;
}

static void check_rivers(bool have_kinks) {
  const char *asked = getenv("SWME_RIVERS"), *only = getenv("SWME_RIVER");
  const long count = asked ? strtol(asked, NULL, 10) : QUICK_RIVERS;
  uint64_t seed = 1891;
  double worst[2] = {0}, sums[2] = {0};
  for (long index = 0; index < count; index++) {
    river r = draw(&seed, have_kinks);
    if (only && strtol(only, NULL, 10) != index)
      continue;
    if (!asked) /* the kernels that other tests have compiled */
      r.moments = 2 * (r.moments % 2), r.degree = 3;
    flow f = start_river(&r);
    double errors[2] = {INFINITY, INFINITY};
    if (settle(&r, &f))
      compare(&r, &f, errors);
    cr_expect(errors[0] < 0.01 && errors[1] < 0.01,
              "river %ld (N = %d, P = %d, K = %zu, L = %.0f, S = %.2g, q = %.2g, Fr = %.2f, start "
              "%d, outlet %d): depth off by %.2f %%, discharge by %.2f %%",
              index, r.moments, r.degree, r.elements, r.length, r.slope, r.discharge,
              r.discharge / sqrt(G * pow(r.normal, 3)), r.start, r.outlet, 100 * errors[0],
              100 * errors[1]);
    for (int k = 0; k < 2; k++)
      worst[k] = worse(worst[k], errors[k]), sums[k] += errors[k];
    flow_end(&f);
  }
  cr_log_info("%ld rivers: depth within %.3f %% on average and %.2f %% at worst, discharge within "
              "%.3f %% and %.2f %%",
              count, 100 * sums[0] / (double)count, 100 * worst[0], 100 * sums[1] / (double)count,
              100 * worst[1]);
}

Test(random_rivers, settle_on_the_gradually_varied_flow) {
  check_rivers(false);
}

Test(random_rivers, do_so_with_kinks_inside_their_elements) {
  check_rivers(true);
}
