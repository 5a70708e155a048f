/* The case of tests/run/fixtures/pond, for tests that edit it. Its mass at time t is
 * 10 + share * inflow * t, and the inflow is 0.01. */
#ifndef SWME_TESTS_POND_H
#define SWME_TESTS_POND_H

#include "support/support.h"

#define POND "pond/case.lua"
#define POND_SWEEP SWME_EXECUTABLE, "sweep", POND, "-o", "out"

/* Copies a folder of tests/run/fixtures into the test's own. */
void copy_fixture(const char *name, const char *to);

/* Replaces the first `before` in one of the test's files. */
void edit(const char *name, const char *before, const char *after);

/* Doubles the inflow. */
void edit_inflow(void);

/* Of the rows of out/sweep.csv, for a sweep over share = 1, 2, ... */
void assert_masses(size_t count, double inflow);

/* Returns once the sweep has that many runs going, with the process id of one. */
pid_t wait_for_runs(process sweep, int count);

#endif
