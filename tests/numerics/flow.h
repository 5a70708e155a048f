/* A solver together with copies of its arrays. Every call asserts that the solver said SWME_OK. */
#ifndef FLOW_H
#define FLOW_H

#include "support/support.h"

#include <criterion/criterion.h>
#include <math.h>
#include <swme.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define PI 3.14159265358979323846

#define MUST(call)                                                                                 \
  do {                                                                                             \
    swme_error error;                                                                              \
    const swme_status status = call;                                                               \
    if (status != SWME_OK)                                                                         \
      cr_assert_fail("%s", error.message);                                                         \
  } while (0)

#define EXPECT_STATUS(expected, call, words)                                                       \
  do {                                                                                             \
    swme_error error = {{0}};                                                                      \
    cr_expect_eq(call, expected, "%s", #call);                                                     \
    cr_expect(strstr(error.message, words), "\"%s\" lacks \"%s\"", error.message, words);          \
  } while (0)
#define REFUSED(call, words) EXPECT_STATUS(SWME_BAD_INPUT, call, words)

/* Changes a copy `c` of the configuration `valid`, which `kernel` must then refuse. */
#define REFUSED_WITH(change, words)                                                                \
  do {                                                                                             \
    swme_config c = valid;                                                                         \
    change;                                                                                        \
    expect_refused(kernel, &c, words);                                                             \
  } while (0)

typedef struct {
  swme_solver *solver;
  const swme_kernel_info *info;
  swme_config config;
  size_t nodes, variables; /* of the whole mesh, and of one node */
  double *x, *bed, *width, *state;
} flow;

/* The water at one x. */
typedef struct {
  double bed, depth, velocity, moments[SWME_MAX_MOMENTS];
  double width; /* 0 leaves it as it is */
  double tracers[SWME_MAX_TRACERS][SWME_MAX_MOMENTS + 1];
} water_column;

/* `p` holds the shape's own parameters. */
typedef water_column shape(double x, const double *p);

/* load_kernel, but without starting a process each time round a loop. */
const swme_kernel *kernel_of(const char *model, int moments, int degree);

swme_config config_on(double left, double right, size_t elements, swme_boundary_kind ends);

void expect_refused(const swme_kernel *kernel, const swme_config *config, const char *words);

/* With a NULL shape the arrays are the caller's to fill and push. */
flow flow_start(const swme_kernel *kernel, const swme_config *config, shape *initial,
                const double *p);
void flow_end(flow *f);
void flow_push(flow *f);
void flow_pull(flow *f);
void flow_advance(flow *f, double until);
/* One step at most; false if the flow was at `until` already. */
bool flow_step(flow *f, double until);
/* The caller frees them. */
double *flow_rates(flow *f);
swme_plan flow_plan(flow *f);

void flow_set(flow *f, size_t node, const water_column *water);
double flow_depth(const flow *f, size_t node);
/* Variable 1 gives u_m, and variable i + 1 gives alpha_i; 0 where it is dry. */
double flow_velocity(const flow *f, size_t node, size_t variable);
/* Where a tracer's mean stands in a node's state. */
size_t flow_tracer(const flow *f, int tracer);
/* The kth face from the left. */
long double flow_face(const flow *f, size_t k);
/* The node's share of the domain, for means. */
double flow_share(const flow *f, size_t node);
/* h sqrt(g h) / dx. It keeps a relative error meaningful where every rate cancels, as on one
 * periodic element of degree 1. */
double flow_rate_scale(const flow *f, size_t node);
/* The largest difference between two states on the same mesh. */
double flow_distance(const flow *a, const flow *b);

/* Like fmax, but a NaN stays, so that it fails the check that follows. */
double worse(double a, double b);

/* ---- shapes.c ---- */

/* p: depth, velocity, alpha_1, alpha_2, and the slope at which the bed falls. */
shape uniform_flow;
/* p: the depths left and right of x = 0, and the height of the left bed. */
shape dam;
/* The paper's Example 1, which has no parameters. */
shape smooth_wave;
swme_config smooth_wave_config(size_t elements);

/* ---- random.c: seeded, and the same on every machine ---- */

double random_between(uint64_t *seed, double low, double high);
double log_uniform(uint64_t *seed, double low, double high);
bool chance(uint64_t *seed, double share);
/* Keeps neighbouring seeds from drawing alike. */
uint64_t scrambled(uint64_t seed);
/* Wet, with a jump in everything at every face, and elements from nearly smooth to rough. */
void flow_randomize(flow *f, uint64_t *seed);

#endif
