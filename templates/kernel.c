/* Generated; do not edit. From the project's top folder:
 *   lua5.4 gen/main.lua kernel --model ${model} --moments ${moments} --degree ${degree} --contraction ${contraction} --node-loop ${node_loop}${mesh_options}
 *
 * A smooth stage takes ${instructions} vector instructions and ${flops} flops a node.
 *
 * Names that recur. At a node: u is the state, p what `prepare` makes of it, d the derivatives, r the
 * rates and w scratch. In a stage: c holds its constants, k those of the unrolled rows, and m says
 * which features a sweep has. */

#include "swme_kernel.h"

#include <math.h>
#include <stddef.h>

/* The routines of a kind share a signature, whatever each one reads. */
#pragma GCC diagnostic ignored "-Wunused-parameter"

#define DIMENSIONS ${dimensions}
#define CHANNEL ${is_channel}
#define MAPPED ${is_mapped}
#define TRACERS ${tracers}
#define CELLS (${degree} == 0)

${vectors.h}

/* These passes take a third of the time to compile, and find nothing in code that is scheduled
 * already. An older gcc would forget the command line's other flags here. Before the intrinsics'
 * header, this would double the time to read it. */
#if __GNUC__ >= 12 && !defined(__clang__)
#pragma GCC optimize("no-tree-pre,no-code-hoisting,no-gcse,no-tree-vrp,no-tree-pta,no-thread-jumps")
#pragma GCC optimize("no-tree-dse,no-dse,no-tree-vectorize")
#endif

enum {
  MOMENTS = ${moments},
  DEGREE = ${degree},
  NODES = DEGREE + 1,
  POINTS = DIMENSIONS == 1 ? NODES : NODES * NODES, /* of an element */
  PROFILE = MOMENTS + 1,
  WATER = 1 + DIMENSIONS * PROFILE, /* its variables; each tracer's follow */
  VARIABLES = WATER + TRACERS * PROFILE,
  METRICS = 1 + MAPPED, /* at a node of a line: a channel's width, or a mapping's scaled normal */

  /* What `prepare` leaves at a node: these, the other levels, the fluxes, and what it keeps. */
  INVERSE_DEPTH = 0,
  SURFACE = ${surface},
  VELOCITY = MAPPED ? 1 : 2, /* along the line */
  PREPARED = ${prepared},

  /* What is differentiated: the surface, the velocities and the tracers, which are levels; then
   * the fluxes and the state, which are amounts, proportional to the depth. */
  LEVELS = VARIABLES,
  DERIVED_PREPARED = ${derived_prepared},
  FIRST_DERIVED_STATE = ${first_derived_state},
  DERIVED = ${derived},

  LAW_PARAMETERS = ${law_parameters}, /* of the law that has most */
  LAW_GROUP = ${law_group}, /* nodes that a friction law takes at once */
  SCRATCH = ${scratch}, /* what a node keeps between the passes of a routine */
};

#define UNROLLED ${unrolled}
#if UNROLLED
#define NODE_LOOP UNROLL
#else
#define NODE_LOOP NO_UNROLL
#endif
#if DIMENSIONS == 1
#define POINT_LOOP NODE_LOOP
#else
#define POINT_LOOP NO_UNROLL
#endif

static const double NODE[NODES] = ${nodes};
static const double WEIGHT[NODES] = ${weights};
static const double ERROR_NODE[] = ${error_nodes};
static const double ERROR_WEIGHT[] = ${error_weights};

/* Factors that the routines leave out, because the length of a stage can take them for nothing. */
static const double EQUATION_SCALE[VARIABLES] = ${equation_scales};

typedef struct {
  vec linear, quadratic, viscosity;
} friction;

#define FRICTION_VARIES (CHANNEL || DIMENSIONS == 2)
#if FRICTION_VARIES
typedef vec (*law_parameters)[LAW_PARAMETERS];
#else
typedef const double *law_parameters;
#endif

${declarations}
${multiply.h}

/* ---- The equations ---- */

${routines}
/* ---- The frame ---- */

${variables.h}

${frame}
${measures.h}

const swme_kernel ${symbol} = {
    .version = SWME_KERNEL_VERSION,
    .info =
        {
            .model = "${model}",
            .moments = MOMENTS,
            .degree = DEGREE,
            .always_hyperbolic = ${always_hyperbolic},
            .contraction = "${contraction}",
            .node_loop = "${node_loop}",
            .instruction_set = INSTRUCTION_SET,
            .lanes = LANES,
            .flops_per_node = ${flops},
            .nodes = NODE,
            .weights = WEIGHT,
            .friction_law_count = sizeof LAWS / sizeof *LAWS,
            .friction_laws = LAWS,
            .channel = CHANNEL,
            .dimensions = DIMENSIONS,
            .mapped = MAPPED,
            .tracers = TRACERS,
            .variables = VARIABLES,
        },
    .bed = BED_LAYOUT,
    .features = FEATURES,
    .error_nodes = ERROR_NODE,
    .error_weights = ERROR_WEIGHT,
    .law_has_constant_drag = LAW_HAS_CONSTANT_DRAG,
    .row_bytes = sizeof(element_row),
    STEPPING_METHODS,
    .integrate = integrate,
    .force = force,
    .speed = measure_speed,
    .friction = measure_friction,
    .normal_velocity = find_normal_velocity,
    .profile = find_profile,
    .spin = spin,
};
