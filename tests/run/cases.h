/* Cases and checks that the tests of the run command share. */
#ifndef SWME_TESTS_RUN_CASES_H
#define SWME_TESTS_RUN_CASES_H

#include "support/support.h"

#include <math.h>

/* Writes case.lua: a river at N = 2, P = 3 with a bed, friction, a hydrograph, gauges, and frames
 * every 0.1 up to t = 1. */
const char *river_case(void);

/* Writes uniform.lua: depth 2, velocity 0.5 and moments (0.25, -0.125) on [1, 4] over a bed at 3,
 * with g = 5, N = 2, P = 3 and 6 elements, up to t = 0.5. Nothing changes in it. */
const char *uniform_case(void);

void assert_same_results(const char *folder, const char *other);

/* Returns once the test's file exists and has more than `bytes`. */
void wait_for_file(const char *name, long bytes);

#endif
