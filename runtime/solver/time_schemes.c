/* Published Runge-Kutta schemes. Their CFL limits come from a Fourier analysis of linear advection
 * under the DG and subcell operators, rounded down. */
#include "solver.h"

static const double FIVE_STAGE_LIMITS[3][SWME_MAX_DEGREE] = {
    {3.166, 2.049, 1.552, 1.164, 0.931, 0.776, 0.665, 0.582, 0.517, 0.465, 0.423, 0.388},
    {2.653, 1.823, 1.230, 0.924, 0.739, 0.616, 0.528, 0.462, 0.411, 0.369, 0.336, 0.308},
    {2.221, 1.461, 1.007, 0.758, 0.607, 0.506, 0.434, 0.380, 0.338, 0.304, 0.276, 0.253},
};
static const double FOUR_STEP_LIMITS[3][SWME_MAX_DEGREE] = {
    {2.853, 1.858, 1.444, 1.204, 1.029, 0.858, 0.735, 0.643, 0.572, 0.514, 0.468, 0.429},
    {2.308, 1.668, 1.360, 1.021, 0.817, 0.681, 0.584, 0.511, 0.454, 0.409, 0.371, 0.340},
    {1.999, 1.523, 1.114, 0.839, 0.672, 0.560, 0.480, 0.420, 0.373, 0.336, 0.305, 0.280},
};
static const double NINE_STEP_LIMITS[3][SWME_MAX_DEGREE] = {
    {6.052, 3.776, 3.020, 2.612, 2.336, 2.130, 1.898, 1.660, 1.476, 1.328, 1.208, 1.106},
    {5.754, 3.776, 3.020, 2.612, 2.110, 1.758, 1.506, 1.318, 1.172, 1.054, 0.958, 0.878},
    {5.754, 3.762, 2.866, 2.164, 1.734, 1.446, 1.238, 1.084, 0.964, 0.868, 0.788, 0.722},
};

/* The midpoint rule, with each cell's own estimate of its midpoint (van Leer 1984, after Hancock).
 */
const time_scheme swme_one_stage = {.stages = 1, .stage = {{.time = 0.5, .duration = 1}}};

/* Five stages, fourth order, two registers (Carpenter and Kennedy 1994). */
const time_scheme swme_carpenter_kennedy = {
    .stages = 5,
    .stage =
        {
            {.time = 0, .recall = 0, .duration = 1432997174477.0 / 9575080441755.0},
            {.time = 1432997174477.0 / 9575080441755.0,
             .recall = -567301805773.0 / 1357537059087.0,
             .duration = 5161836677717.0 / 13612068292357.0},
            {.time = 2526269341429.0 / 6820363962896.0,
             .recall = -2404267990393.0 / 2016746695238.0,
             .duration = 1720146321549.0 / 2090206949498.0},
            {.time = 2006345519317.0 / 3224310063776.0,
             .recall = -3550918686646.0 / 2091501179385.0,
             .duration = 3134564353537.0 / 4481467310338.0},
            {.time = 2802321613138.0 / 2924317926251.0,
             .recall = -1275806237668.0 / 842570457699.0,
             .duration = 2277821191437.0 / 14882151754819.0},
        },
    .friction_limit = 4.65,
    .cfl_limit = FIVE_STAGE_LIMITS,
};

/* Four forward Euler half steps, third order and strong-stability-preserving (Kraaijevanger 1991).
 *
 * Its implicit companion takes friction by backward Euler. The third stage also takes back some of
 * the second's, so that in each stage friction weighs as much as the waves, and steady flow stays
 * steady. 5/6 is the one choice that makes the pair second order. It is L-stable. */
const time_scheme swme_four_euler_steps = {
    .stages = 4,
    .stage =
        {
            {.time = 0, .duration = 0.5, .implicit_duration = 0.5},
            {.time = 0.5, .duration = 0.5, .implicit_duration = 0.5},
            {.time = 1,
             .duration = 0.5,
             .start_share = 2.0 / 3,
             .implicit_recall = -4,
             .implicit_duration = 5.0 / 6},
            {.time = 0.5, .duration = 0.5, .implicit_duration = 0.5},
        },
    .friction_limit = 5.14,
    .cfl_limit = FOUR_STEP_LIMITS,
};

/* Nine Euler steps of a sixth, likewise third order and strong-stability-preserving (Ketcheson
 * 2008), with a companion made in the same way. */
#define SIXTH(at)                                                                                  \
  { .time = (at) / 6.0, .duration = 1 / 6.0, .implicit_duration = 1 / 6.0 }
const time_scheme swme_nine_euler_steps = {
    .stages = 9,
    .keeps_first = true,
    .stage =
        {
            SIXTH(0),
            SIXTH(1),
            SIXTH(2),
            SIXTH(3),
            SIXTH(4),
            {.time = 5 / 6.0,
             .duration = 1 / 6.0,
             .start_share = 0.6,
             .implicit_recall = -6,
             .implicit_duration = 7 / 15.0},
            SIXTH(3),
            SIXTH(4),
            SIXTH(5),
        },
    .friction_limit = 13.2,
    .cfl_limit = NINE_STEP_LIMITS,
};
