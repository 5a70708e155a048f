/* What the tests of the examples share. */
#ifndef SWME_TESTS_EXAMPLES_H
#define SWME_TESTS_EXAMPLES_H

#include "support/support.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Runs examples/NAME.lua into `folder`, with any further options. */
#define run_example(name, ...)                                                                     \
  swme_ok("run", example_path(name), "--quiet", "--output", __VA_ARGS__)

static inline const char *example_path(const char *name) {
  return source_path(text("examples/%s.lua", name));
}

static inline column result_column(const char *folder, const char *file, const char *name) {
  return csv_column(temp_path(text("%s/%s.csv", folder, file)), name);
}

static inline double summary_number(const char *folder, const char *key) {
  return json_number(temp_path(text("%s/summary.json", folder)), key);
}

static inline double last_of(column values) {
  return values.values[values.count - 1];
}

static inline double largest_distance(column values, double from) {
  double largest = 0;
  for (size_t i = 0; i < values.count; i++)
    if (!(fabs(values.values[i] - from) <= largest))
      largest = fabs(values.values[i] - from);
  return largest;
}

/* The most by which a value exceeds any before it. */
static inline double largest_rise(column values) {
  double least = values.values[0], rise = 0;
  for (size_t i = 1; i < values.count; i++) {
    rise = fmax(rise, values.values[i] - least);
    least = fmin(least, values.values[i]);
  }
  return rise;
}

/* The mean distance that `swme plot` printed after `what`, such as "G4.csv: depth". */
static inline double printed_distance(outcome plotted, const char *what) {
  const char *phrase = text("%s differs by ", what);
  assert_contains(plotted.out, phrase);
  return strtod(strstr(plotted.out, phrase) + strlen(phrase), NULL);
}

#endif
