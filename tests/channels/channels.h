/* What the tests of channels share. */
#ifndef CHANNELS_H
#define CHANNELS_H

#include "numerics/twin.h"
#include "reference/box.h"

static const double GRAVITY = 9.81; /* the default */

/* Of its range, by which a tracer may leave it under the time scheme for wet flow. */
static const double WET_SLACK = 3e-3;

/* ---- channels.c ---- */

/* The SWME for a channel, at degree 3 unless SWME_CHANNEL_DEGREE says otherwise. */
const swme_kernel *channel_kernel(int moments, int tracers);
/* These compile faster. */
const swme_kernel *rolled_kernel(const char *model, int moments, int degree, int tracers);
const swme_kernel *swlme_with_two_tracers(void);

/* An environment variable's. */
long number_from(const char *variable, long fallback);

/* Smoothly graded, also across periodic ends: the elements at the ends are `ratio` times as long as
 * those in the middle. */
const double *graded_faces(double left, double right, size_t elements, double ratio);
/* Each element is up to `ratio` times as long as any other. */
const double *random_faces(double left, double right, size_t elements, double ratio,
                           uint64_t *seed);

swme_friction manning(double roughness);
/* A reach from 0 to `length` that `discharge` enters on the left, and leaves as normal flow. */
swme_config river_config(double length, size_t elements, double discharge, double slope,
                         double roughness);
/* Manning's, in a rectangular section. */
double normal_depth(double discharge, double width, double slope, double roughness,
                    bool side_walls);

double flow_discharge(const flow *f, size_t node);
double flow_head(const flow *f, size_t node);
double flow_concentration(const flow *f, size_t node, int tracer);
enum { DEEPEST, FASTEST, ARRIVAL, ENVELOPE }; /* a node's values */
const double *flow_envelope(const flow *f);
/* What the ledger fails to explain of the change of the mass, as a share of all that has moved. */
double ledger_gap(const swme_solver *solver, double first_mass);

/* ---- box_twin.c: a channel in the terms of the reference ---- */

typedef struct {
  ref_box box;
  ref_column *state, *rates; /* the rates are the kernel's */
} box_twin;

/* Periodic or walled, graded, with jumps in everything, and without shock capturing. */
swme_config random_channel_config(size_t elements, bool walls, uint64_t *seed);
box_twin box_twin_of(flow *f);
void box_twin_end(box_twin *t);
/* In either dimension. Its sites have only their friction. */
ref_box ref_box_of(const swme_kernel_info *info, const swme_config *config);
ref_column *ref_columns_of(const ref_box *box, const double *values);
/* Picks a parameter and draws a value of it for each node. Returns each node's law. */
ref_drag *random_drags(const swme_friction *even, size_t nodes, uint64_t *seed, int *parameter,
                       double *values);
/* Of the depth and the profiles from `first` on, as a share of the largest rate or of `size`.
 * `drags` may be NULL. */
double box_rate_error(const box_twin *t, const ref_drag *drags, int first, double size);

/* ---- reaches.c: random channels with every feature, as a user might set them up ---- */

enum { MOST_INFLOWS = 3 };
typedef enum { DRY_START, POOL, DAM, SHEET, STARTS } reach_start;

typedef struct {
  swme_config config;
  swme_source inflows[MOST_INFLOWS];
  double length, depth, width, slope, duration; /* its scales */
  double grading, width_ratio, relief;
  double jumps[2], phases[4];
  reach_start start;
  bool roughness_varies;
} reach;

/* Tracers start and come in within these. */
static const double LEAST_TRACER = 0.5, MOST_TRACER = 3;

void draw_tracers(double *tracers, uint64_t *seed);
reach *draw_reach(uint64_t seed);
flow start_reach(const swme_kernel *kernel, const reach *r);
const char *describe_reach(const reach *r);

#endif
