/* Reads back what a .gp script hands to gnuplot. */
#ifndef SWME_TESTS_PLOT_DRAWN_H
#define SWME_TESTS_PLOT_DRAWN_H

#include "examples/examples.h"

/* Runs `swme plot` with these arguments, and returns the script. */
#define script_of(...)                                                                             \
  (swme_ok("plot", __VA_ARGS__, "-o", "drawn.gp"), read_file(temp_path("drawn.gp"), NULL))

typedef struct {
  size_t rows, columns;
  double *values;
} block;

static inline const char *after(const char *script, const char *phrase) {
  const char *found = strstr(script, phrase);
  cr_assert(found, "the script has no \"%s\"", phrase);
  return found + strlen(phrase);
}

/* The first block of data of this name, such as "$image". */
static inline block block_of(const char *script, const char *name) {
  const char *at = after(script, text("%s << END\n", name)), *end = strstr(at, "END\n");
  block read = {.values = allocate((size_t)(end - at) * sizeof(double))};
  size_t count = 0;
  for (char *next = NULL; at + strspn(at, " \n") < end; at = next) {
    read.values[count++] = strtod(at, &next);
    if (at == next)
      cr_assert_fail("%s holds more than numbers", name);
    read.rows += *next == '\n';
  }
  read.columns = count / read.rows;
  return read;
}

static inline const double *row_of(block read, size_t row) {
  return read.values + row * read.columns;
}

typedef struct {
  double low, high;
} span;

/* The first range of the axis "x", "y" or "cb" that has been fitted to values. */
static inline span span_of(const char *script, const char *axis) {
  char *colon = NULL;
  const char *start = after(script, text("\nset %srange [", axis));
  const double low = strtod(start, &colon);
  return (span){low, strtod(colon + 1, NULL)};
}

static inline double centre_of(span whole, size_t index, size_t count) {
  return whole.low + (whole.high - whole.low) * ((double)index + 0.5) / (double)count;
}

static inline size_t frames_of(const char *animation) {
  size_t size = 0, frames = 0;
  const char *gif = read_file(temp_path(animation), &size);
  for (size_t i = 0; i + 4 < size; i++)
    frames += memcmp(gif + i, "\x00\x21\xf9\x04", 4) == 0; /* the start of a frame */
  return frames;
}

#endif
