/* The default Runge-Kutta schemes of wet runs: fourth order, two registers, and as stable as can be
 * on the spectrum of a degree's operators.
 *
 * Each comes from a least-squares search for the largest CFL number that meets the order conditions
 * and keeps |R| <= 1 at blends up to 1/2, for waves of any speed up to the dissipation's. No stage
 * may amplify a mode by over 1.3 or leave the step, and the norm of the fifth-order error's
 * coefficients is under 1.5e-3. */
#include "solver.h"

static const double LIMITS[3][SWME_MAX_DEGREE] = {
    {0, 4.376, 3.272, 2.680, 2.404, 2.082, 1.924, 1.792, 1.682, 1.588, 1.446, 1.326},
    {0, 4.376, 3.272, 2.680, 2.218, 2.082, 1.806, 1.580, 1.404, 1.264, 1.150, 1.054},
    {0, 3.528, 2.684, 2.276, 1.824, 1.732, 1.484, 1.300, 1.154, 1.040, 0.944, 0.866},
};

static const time_scheme QUADRATIC = {
    .stages = 10,
    .stage =
        {
            {.time = 0.0, .recall = 0.0, .duration = 0.0686646524901195},
            {.time = 0.0686646524901195,
             .recall = -0.21142894491147152,
             .duration = 0.1827019621035055},
            {.time = 0.21273813151282517,
             .recall = -0.9213864812459986,
             .duration = 0.26778124122427155},
            {.time = 0.2859552240170881,
             .recall = -1.3021826258328106,
             .duration = 0.05167420120159467},
            {.time = 0.3192311124756414,
             .recall = -0.12314058096330849,
             .duration = 0.32039373554847767},
            {.time = 0.6142185667296325,
             .recall = -1.3834766719157479,
             .duration = 0.12561076054779752},
            {.time = 0.5798299782854616,
             .recall = 0.15186373622011742,
             .duration = 0.08152915330459753},
            {.time = 0.6579694842460873,
             .recall = -1.2792947187998542,
             .duration = 0.1934261425301306},
            {.time = 0.6142344990474149,
             .recall = 1.1090492711050588,
             .duration = 0.3870438655326998},
            {.time = 0.904221816240947,
             .recall = -0.6136369967632214,
             .duration = 0.17728792290904344},
        },
    .friction_limit = 11.34,
    .cfl_limit = LIMITS,
};

static const time_scheme CUBIC = {
    .stages = 10,
    .stage =
        {
            {.time = 0.0, .recall = 0.0, .duration = 0.03330709245576952},
            {.time = 0.03330709245576952,
             .recall = -0.6398473888560052,
             .duration = 0.27945649620570356},
            {.time = 0.13395407926540553,
             .recall = 0.22759072880621425,
             .duration = 0.026494533204242002},
            {.time = 0.1626203003448095,
             .recall = -0.6509182396790092,
             .duration = 0.7496449838396224},
            {.time = 0.38431107800610687,
             .recall = -0.6744513490240115,
             .duration = 0.16253146512704345},
            {.time = 0.5144250023795933,
             .recall = -0.933030665428636,
             .duration = 0.23396469484503277},
            {.time = 0.5736335059914713,
             .recall = 0.8608041552549652,
             .duration = 0.05096960736802958},
            {.time = 0.6357063450048148,
             .recall = -0.7627985355612317,
             .duration = 0.6228289922515086},
            {.time = 0.6799479101718628,
             .recall = -0.2834520905659073,
             .duration = 0.2572919305517525},
            {.time = 0.9320593906504095,
             .recall = -0.5388189197013902,
             .duration = 0.14393283844446295},
        },
    .friction_limit = 13.24,
    .cfl_limit = LIMITS,
};

static const time_scheme QUARTIC = {
    .stages = 10,
    .stage =
        {
            {.time = 0.0, .recall = 0.0, .duration = 0.07693254916719551},
            {.time = 0.07693254916719551,
             .recall = -0.11286120357084271,
             .duration = 0.08972458478442073},
            {.time = 0.15653070932295238,
             .recall = -0.0635165234635601,
             .duration = 0.06450810024021907},
            {.time = 0.21740390892552663,
             .recall = -0.7791000952842928,
             .duration = 0.47366797320269777},
            {.time = 0.342831479634547,
             .recall = 0.8402045160034547,
             .duration = 0.15783248045738488},
            {.time = 0.5357795835190945,
             .recall = -1.0263320022016647,
             .duration = 0.0904419910170417},
            {.time = 0.5127460709821123,
             .recall = 0.39362133011716127,
             .duration = 0.1018502558735273},
            {.time = 0.6043862078046973,
             .recall = -0.7997419017502299,
             .duration = 0.9110163552520625},
            {.time = 0.8598619099864149,
             .recall = -2.374707288927246,
             .duration = 0.18016749473445115},
            {.time = 0.9200491022180257,
             .recall = -0.24073508072474328,
             .duration = 0.08694289283053894},
        },
    .friction_limit = 13.97,
    .cfl_limit = LIMITS,
};

static const time_scheme HIGHER = {
    .stages = 10,
    .stage =
        {
            {.time = 0.0, .recall = 0.0, .duration = 0.056057746486709074},
            {.time = 0.056057746486709074,
             .recall = -0.11061100036800907,
             .duration = 0.13044317347429596},
            {.time = 0.1720724700518354,
             .recall = -0.547735111647752,
             .duration = 0.36439457375550915},
            {.time = 0.3589523791506181,
             .recall = -0.7834595091444206,
             .duration = 0.04166898859405703},
            {.time = 0.3838788708017145,
             .recall = -0.21439082372286872,
             .duration = 0.11152468656546059},
            {.time = 0.48110061456628683,
             .recall = -0.9478219521359937,
             .duration = 0.7262771881358006},
            {.time = 0.6072806565340243,
             .recall = -3.151244626319543,
             .duration = 0.1697978249395068},
            {.time = 0.6841171137280446,
             .recall = 0.8397939976921289,
             .duration = 0.1186534237555368},
            {.time = 0.8478613695914565,
             .recall = -0.3997901062768645,
             .duration = 0.25361073423640895},
            {.time = 0.9615502748800389,
             .recall = -0.850366766075633,
             .duration = 0.06213628726706591},
        },
    .friction_limit = 15.91,
    .cfl_limit = LIMITS,
};

/* At P = 1 a longer step than the five stages allow crosses three elements, and shocks ripple. */
const time_scheme *swme_fitted_scheme(int degree) {
  static const time_scheme *const SCHEMES[] = {&swme_carpenter_kennedy, &QUADRATIC, &CUBIC,
                                               &QUARTIC, &QUARTIC};
  return degree <= 5 ? SCHEMES[degree - 1] : &HIGHER;
}
