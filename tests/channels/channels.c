#include "channels.h"

#include <stdlib.h>

const swme_kernel *channel_kernel(int moments, int tracers) {
  static const swme_kernel *loaded[SWME_MAX_MOMENTS + 1][SWME_MAX_TRACERS + 1];
  const swme_kernel **slot = &loaded[moments][tracers];
  const char *degree = getenv("SWME_CHANNEL_DEGREE");
  if (!*slot)
    *slot =
        load_kernel_with(ARGV("--moments", text("%d", moments), "--degree", degree ? degree : "3",
                              "--channel", "--tracers", text("%d", tracers)));
  return *slot;
}

const swme_kernel *rolled_kernel(const char *model, int moments, int degree, int tracers) {
  return load_kernel_with(ARGV("--model", model, "--moments", text("%d", moments), "--degree",
                               text("%d", degree), "--tracers", text("%d", tracers), "--node-loop",
                               "rolled"));
}

const swme_kernel *swlme_with_two_tracers(void) {
  return rolled_kernel("swlme", 2, 3, 2);
}

long number_from(const char *variable, long fallback) {
  const char *value = getenv(variable);
  return value ? strtol(value, NULL, 10) : fallback;
}

const double *graded_faces(double left, double right, size_t elements, double ratio) {
  double *faces = allocate((elements + 1) * sizeof *faces);
  for (size_t k = 0; k < elements; k++) {
    const double s = (double)k / (double)elements;
    faces[k] = left + (right - left) * (s + (ratio - 1) / (ratio + 1) * sin(2 * PI * s) / (2 * PI));
  }
  faces[elements] = right;
  return faces;
}

const double *random_faces(double left, double right, size_t elements, double ratio,
                           uint64_t *seed) {
  double *faces = allocate((elements + 1) * sizeof *faces);
  for (size_t k = 1; k <= elements; k++)
    faces[k] = faces[k - 1] + log_uniform(seed, 1, ratio);
  for (size_t k = 0; k < elements; k++)
    faces[k] = left + (right - left) * faces[k] / faces[elements];
  faces[elements] = right;
  return faces;
}

swme_friction manning(double roughness) {
  swme_friction friction = swme_default_config().friction;
  friction.law = "manning";
  friction.parameters[0] = roughness;
  return friction;
}

swme_config river_config(double length, size_t elements, double discharge, double slope,
                         double roughness) {
  swme_config config = config_on(0, length, elements, SWME_PRESCRIBED);
  config.left.values.discharge = discharge;
  config.right.kind = SWME_NORMAL_FLOW;
  config.right.slope = slope;
  config.friction = manning(roughness);
  return config;
}

double normal_depth(double discharge, double width, double slope, double roughness,
                    bool side_walls) {
  const double wide = pow(roughness * discharge / (width * sqrt(slope)), 0.6);
  double depth = wide;
  for (int pass = 0; pass < 60 && side_walls; pass++)
    depth = wide * pow(1 + 2 * depth / width, 0.4);
  return depth;
}

double flow_discharge(const flow *f, size_t node) {
  return f->width[node] * f->state[node * f->variables + 1];
}

double flow_head(const flow *f, size_t node) {
  return f->bed[node] + flow_depth(f, node) +
         pow(flow_velocity(f, node, 1), 2) / (2 * f->config.gravity);
}

double flow_concentration(const flow *f, size_t node, int tracer) {
  return flow_velocity(f, node, flow_tracer(f, tracer));
}

double ledger_gap(const swme_solver *solver, double first_mass) {
  const swme_progress progress = swme_get_progress(solver);
  double gap = swme_get_totals(solver).mass - first_mass, size = first_mass;
  for (int entry = 0; entry < SWME_LEDGER_ENTRIES; entry++) {
    gap -= progress.ledger[entry];
    size += fabs(progress.ledger[entry]);
  }
  return gap == 0 ? 0 : fabs(gap) / size;
}

const double *flow_envelope(const flow *f) {
  double *values = allocate(ENVELOPE * f->nodes * sizeof *values);
  MUST(swme_get_envelope(f->solver, 0, f->config.elements, values, &error));
  return values;
}
