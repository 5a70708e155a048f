/* A case with dated tables, for the tests of clocks, results and pictures. */
#ifndef SWME_TESTS_CASE_ESTUARY_H
#define SWME_TESTS_CASE_ESTUARY_H

#include "support/support.h"

/* An hour in a basin so short that its level is the tide's: 1 at 18:00 UTC, 2 at midnight and 3 at
 * noon on 2024-02-01. The river's record begins at midnight. The gauge has a row each half hour.
 * Its kernel is small, so that it compiles quickly under the sanitizers. */
static inline const char *estuary_case(void) {
  write_file(temp_path("tide.csv"),
             "time,level\n2024-01-31T18:00Z,1\n2024-02-01T00:00Z,2\n2024-02-01T12:00Z,3\n");
  write_file(temp_path("flow.csv"), "time,flow\n2024-02-01T00:00Z,0\n2024-02-01T12:00Z,0\n");
  write_file(temp_path("estuary.lua"),
             "local tide = csv('tide.csv')\n"
             "local first = tide(0)\n"
             "local left = parameter('river', true) and { discharge = csv('flow.csv') } or 'wall'\n"
             "return { moments = 1, degree = 1, domain = { 0, 40 }, elements = 2,\n"
             "  boundary = { left = left, right = { surface = tide } },\n"
             "  initial = function() return { surface = first } end,\n"
             "  time = { stop = 3600 }, output = { every = 1800, gauges = { 40 } } }\n");
  return "estuary.lua";
}

#endif
