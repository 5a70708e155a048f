/* Steady flow through changes of width, against Bernoulli's equation. */
#include "channels.h"

static const double FLUME = 100, FLUME_DISCHARGE = 20;

/* p: the throat's width, and the depth of the still water that it starts from. */
static water_column venturi(double x, const double *p) {
  return (water_column){.depth = p[1],
                        .width = 10 - (10 - p[0]) * exp(-pow((x - FLUME / 2) / 12, 2))};
}

static flow settled_flume(size_t elements, double outlet_depth, const double *p) {
  swme_config config = config_on(0, FLUME, elements, SWME_PRESCRIBED);
  config.faces = graded_faces(0, FLUME, elements, 2);
  config.left.values.discharge = FLUME_DISCHARGE;
  config.right.values.depth = outlet_depth;
  flow f = flow_start(channel_kernel(0, 0), &config, venturi, p);
  flow_advance(&f, 2500);
  return f;
}

Test(widths, a_smooth_contraction_keeps_the_head) {
  const double head = 2 + pow(FLUME_DISCHARGE / (10 * 2), 2) / (2 * GRAVITY);
  flow f = settled_flume(100, 2, (double[]){6, 1.2});
  double error = 0;
  for (size_t n = 0; n < f.nodes; n++) {
    error = worse(error, fabs(flow_head(&f, n) / head - 1));
    error = worse(error, fabs(flow_discharge(&f, n) / FLUME_DISCHARGE - 1));
  }
  cr_expect(error < 1e-6, "off by %g", error);
  cr_log_info("contraction: head and discharge within %.1e", error);
  flow_end(&f);
}

Test(widths, a_choked_contraction_is_critical_at_its_throat) {
  const double throat = 3, critical = cbrt(pow(FLUME_DISCHARGE / throat, 2) / GRAVITY);
  /* The deeper outlet holds a jump just below the throat, which takes more elements. */
  for (int jump = 0; jump < 2; jump++) {
    flow f = settled_flume(jump ? 80 : 40, jump ? 1.8 : 0.3, (double[]){throat, jump ? 1 : 0});
    const size_t middle = f.nodes / 2;
    const double froude = flow_velocity(&f, middle, 1) / sqrt(GRAVITY * flow_depth(&f, middle));
    const double head_error = fabs(flow_head(&f, 0) / (1.5 * critical) - 1);
    cr_expect(fabs(froude - 1) < 5e-3 && head_error < 1e-3, "jump %d: Fr = %g, head off by %g",
              jump, froude, head_error);
    cr_log_info("choked flume: Fr = %.5f at the throat, head within %.1e", froude, head_error);
    flow_end(&f);
  }
}

/* ---- A river that is narrow from one place to another ---- */

static const double RIVER = 3000, DISCHARGE = 30, SLOPE = 5e-4, ROUGHNESS = 0.03, WIDE = 20;
enum { SECTIONS = 3000 };

/* p: the narrows' two ends, and their width. */
static water_column narrows(double x, const double *p) {
  return (water_column){
      .bed = SLOPE * (RIVER - x), .depth = 0.5, .width = x > p[0] && x < p[1] ? p[2] : WIDE};
}

static double velocity_head(double width, double depth) {
  return pow(DISCHARGE / (width * depth), 2) / (2 * GRAVITY);
}

/* The head at each section, which is never under that of critical flow. A jump loses `loss` times
 * its change of velocity head. */
static void backwater(const double *p, double loss, double *heads) {
  const double dx = RIVER / SECTIONS;
  double depth = normal_depth(DISCHARGE, WIDE, SLOPE, ROUGHNESS, false), width = WIDE;
  heads[SECTIONS] = depth + velocity_head(width, depth);
  for (int i = SECTIONS - 1; i >= 0; i--) {
    const double here = narrows((i + 0.5) * dx, p).width, bed = SLOPE * (RIVER - i * dx);
    const double below = velocity_head(width, depth);
    const double friction = dx * 2 * GRAVITY * below * ROUGHNESS * ROUGHNESS / pow(depth, 4.0 / 3);
    double low = cbrt(pow(DISCHARGE / here, 2) / GRAVITY), high = 10 * low;
    for (int halving = 0; halving < 40; halving++) {
      depth = (low + high) / 2;
      const double lost = here != width ? loss * fabs(velocity_head(here, depth) - below) : 0;
      heads[i] = bed + depth + velocity_head(here, depth);
      *(heads[i] < heads[i + 1] + friction + lost ? &low : &high) = depth;
    }
    width = here;
  }
}

static void check_narrows(int moments, const double *p, bool chokes, double tolerance) {
  static double lossless[SECTIONS + 1], lossy[SECTIONS + 1];
  backwater(p, 0, lossless);
  backwater(p, 1, lossy);
  const swme_config config = river_config(RIVER, 30, DISCHARGE, SLOPE, ROUGHNESS);
  flow f = flow_start(channel_kernel(moments, 0), &config, narrows, p);
  flow_advance(&f, 20000);
  double discharge = 0, head = 0;
  for (size_t n = 0; n < f.nodes; n++) {
    const long i = lround(f.x[n] / RIVER * SECTIONS);
    const double outside =
        fmax(lossless[i] - flow_head(&f, n), flow_head(&f, n) - lossy[i ? i - 1 : 0]);
    /* Choked narrows end in a hydraulic jump, so two elements each side are left out. With moments
     * a widening turns head into shear, which takes an element to decay. */
    const double from_the_widening = fabs(f.x[n] - p[1]) / (RIVER / (double)config.elements);
    if (chokes && from_the_widening <= 2)
      continue;
    discharge = worse(discharge, fabs(flow_discharge(&f, n) / DISCHARGE - 1));
    if (moments == 0 || from_the_widening > 1)
      head = worse(head, outside / flow_depth(&f, n));
  }
  cr_expect(discharge < tolerance && head < tolerance,
            "N = %d, %g m wide from %g: discharge off by %.2f %%, head by %.2f %% of the depth",
            moments, p[2], p[0], 100 * discharge, 100 * head);
  cr_log_info("narrows of %g m from %g, N = %d: discharge within %.2f %%, head within %.2f %%",
              p[2], p[0], moments, 100 * discharge, 100 * head);
  flow_end(&f);
}

Test(widths, sudden_narrows_on_faces_keep_the_discharge_and_a_sensible_head) {
  for (int moments = 0; moments <= 2; moments += 2) {
    check_narrows(moments, (double[]){1000, 2000, 10}, false, 0.02);
    check_narrows(moments, (double[]){1000, 2000, 7}, true, 0.02);
  }
}

/* The mesh knows only between which two nodes a jump lies. */
Test(widths, sudden_narrows_inside_elements_do_too) {
  for (int moments = 0; moments <= 2; moments += 2) {
    check_narrows(moments, (double[]){1050, 2013, 10}, false, 0.03);
    check_narrows(moments, (double[]){1087, 1950, 7}, true, 0.03);
  }
}

/* ---- A basin that narrows to an open mouth, where the water starts higher ---- */

/* p: the mouth's share of the width at the far wall, and the step in the surface. */
static water_column lagoon(double x, const double *p) {
  return (water_column){.depth = x < 700 ? 2 - p[1] : 2, .width = 20 * pow(p[0], x / 1000)};
}

/* Nothing holds the level, but nothing may pump it up either. */
Test(widths, an_open_mouth_does_not_feed_on_itself) {
  static const double MOUTHS[] = {3, 0.5, 0.2, 0.05};
  for (size_t trial = 0; trial < 4 * COUNT(MOUTHS); trial++) {
    const double p[] = {MOUTHS[trial / 4], trial & 1 ? 1 : 0.02};
    swme_config config = config_on(0, 1000, 10, SWME_WALL);
    config.right.kind = SWME_OPEN;
    if (trial & 2)
      config.friction = manning(0.02);
    flow f = flow_start(channel_kernel(0, 0), &config, lagoon, p);
    flow_advance(&f, 8000);
    cr_expect(flow_depth(&f, 0) < 2 + 0.1 * p[1], "trial %zu: %g deep", trial, flow_depth(&f, 0));
    flow_end(&f);
  }
}

static water_column hump_round_a_post(double r, const double *p) {
  (void)p;
  return (water_column){.depth = 3 + 0.3 * exp(-r * r / 16), .width = r};
}

/* The node at the post is far narrower than the next. Once the wave has gone, the water there is
 * level: in the linear solution it rises towards the still level from under a centimetre below. */
Test(widths, a_node_far_narrower_than_the_next_stays_calm) {
  for (double post = 0.1; post > 1e-4; post /= 10) {
    swme_config config = config_on(post, 100, 100, SWME_WALL);
    flow f = flow_start(channel_kernel(0, 0), &config, hump_round_a_post, NULL);
    flow_advance(&f, 12);
    cr_expect(fabs(flow_depth(&f, 0) - 3) < 0.01 &&
                  fabs(flow_depth(&f, 0) - flow_depth(&f, 1)) < 1e-4,
              "beside a post of %g m the depths are %g and %g", post, flow_depth(&f, 0),
              flow_depth(&f, 1));
    flow_end(&f);
  }
}
