/* What the tests of runs over terrain share. */
#ifndef SWME_TESTS_TERRAIN_H
#define SWME_TESTS_TERRAIN_H

#include "examples/examples.h"

static inline char *output_of(const char *script) {
  return with_status(0, run_program("sh", "-ec", script)).out;
}
#define shell(...) output_of(text(__VA_ARGS__))

#endif
