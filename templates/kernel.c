/* Generated; do not edit. From the project's top folder:
 *   lua5.4 gen/main.lua kernel --model ${model} --moments ${moments} --degree ${degree} --contraction ${contraction} --node-loop ${node_loop}
 *
 * A stage with slip friction takes ${instructions} vector instructions and ${flops} flops a node. */
#include "swme_kernel.h"

#include <math.h>

/* The routines of a kind share a signature, whatever each one reads. */
#pragma GCC diagnostic ignored "-Wunused-parameter"

${vectors.h}

enum {
  MOMENTS = ${moments},
  DEGREE = ${degree},
  NODES = DEGREE + 1,
  VARIABLES = MOMENTS + 2,

  /* What `prepare` leaves at a node: these, the velocities, the fluxes, and what it keeps. */
  INVERSE_DEPTH = 0,
  SURFACE = 1,
  VELOCITY = 2,
  PREPARED = ${prepared},

  /* What is differentiated: the surface and the velocities, which are levels; then the fluxes and
   * the state, which are amounts, proportional to the depth. */
  LEVELS = MOMENTS + 2,
  DERIVED_PREPARED = ${derived_prepared},
  FIRST_DERIVED_STATE = ${first_derived_state},
  DERIVED = DERIVED_PREPARED + VARIABLES - FIRST_DERIVED_STATE,

  LAW_GROUP = ${law_group}, /* nodes that a friction law takes at once */
  RELAX_GROUP = ${relax_group}, /* nodes that `relax` takes at once */
  SCRATCH = ${scratch}, /* what a node keeps between the passes of a routine */
};

#define UNROLLED ${unrolled}
#if UNROLLED
#define NODE_LOOP UNROLL
#else
#define NODE_LOOP NO_UNROLL
#endif

static const double NODE[NODES] = ${nodes};
static const double WEIGHT[NODES] = ${weights};
/* From node j - 1 to node j, and to the subface between them. */
static const double SUBFACE_GAP[NODES] = ${subface_gaps};
static const double SUBFACE_OFFSET[NODES] = ${subface_offsets};
static const double ERROR_NODE[] = ${error_nodes};
static const double ERROR_WEIGHT[] = ${error_weights};

/* Factors that the routines leave out, because the length of the stage can take them for nothing. */
static const double NODE_SCALE[NODES] = ${node_scales};
static const double EQUATION_SCALE[VARIABLES] = ${equation_scales};
static const double FACE_WEIGHT[NODES][VARIABLES] = ${face_weights};

typedef struct {
  vec linear, quadratic, viscosity;
} friction;

${multiply.h}

/* ---- The equations ---- */

${routines}
/* ---- The frame ---- */

static const swme_friction_law LAWS[] = {
${laws}
};
static const bool LAW_HAS_CONSTANT_DRAG[] = {${law_has_constant_drag}};

/* For up to LAW_GROUP depths. The compiler drops the work on the copies that fill the group. */
INLINE void frictions_at(const swme_physics *physics, int count, const vec *depths, size_t stride,
                         friction *found) {
  const double *given = physics->law_parameters;
  const vec gravity = splat(physics->gravity);
  friction f[LAW_GROUP];
  vec depth[LAW_GROUP];
  LOCKSTEP(LAW_GROUP) depth[n] = vec_max(depths[n < count ? (size_t)n * stride : 0], splat(1e-30));
  switch (physics->law) {
${law_cases}
  default:
    LOCKSTEP(LAW_GROUP) f[n] = (friction){splat(0), splat(0), splat(0)};
  }
  LOCKSTEP(count) found[n] = f[n];
}

INLINE friction friction_at(const swme_physics *physics, vec depth) {
  friction f;
  frictions_at(physics, 1, &depth, 0, &f);
  return f;
}

INLINE bool is_turbulent(const swme_physics *physics) {
  return MOMENTS > 0 && physics->turbulent;
}

${rows.h}

${indicator.h}

${faces.h}

${subcells.h}

${bores.h}

${update.h}

${sweep.h}

${finish.h}

${friction.h}

${stage.h}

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
        },
    .features = FEATURES,
    .workspace_bytes = sizeof(workspace) + 2 * sizeof(row_notes),
    .workspace_bytes_per_row = sizeof(row_notes),
    .error_nodes = ERROR_NODE,
    .error_weights = ERROR_WEIGHT,
    .law_has_constant_drag = LAW_HAS_CONSTANT_DRAG,
    .stage = run_stage,
    .survey = survey,
    .integrate = integrate,
    .force = force,
    .speed = measure_speed,
    .friction = measure_friction,
    .normal_velocity = find_normal_velocity,
    .profile = find_profile,
    .spin = spin,
};
