#include "cells.h"

#include <stdlib.h>

static const struct {
  int moments;
  const char *options;
} KERNELS[CELL_KERNELS] = {
    [CELL_LINE_0] = {0, ""},
    [CELL_LINE_2] = {2, ""},
    [CELL_CHANNEL_2] = {2, "--tracers 1"},
    [CELL_SWLME_5] = {5, "--model swlme"},
    [CELL_PLANE_0] = {0, "--dimensions 2"},
    [CELL_PLANE_2] = {2, "--dimensions 2"},
    [CELL_TRACER_0] = {0, "--dimensions 2 --tracers 1"},
    [CELL_MAPPED_2] = {2, "--dimensions 2 --tracers 1 --mapped"},
};

const swme_kernel *cell_kernel_of_order(cell_kernel_name which, int moments) {
  static const swme_kernel *loaded[CELL_KERNELS][SWME_MAX_MOMENTS + 1];
  if (loaded[which][moments])
    return loaded[which][moments];
  const char *more = getenv("SWME_CELL_OPTIONS"), *words[24] = {0};
  char *options =
      text("--degree 0 --moments %d %s %s", moments, KERNELS[which].options, more ? more : "");
  size_t count = 0;
  for (char *word = strtok(options, " "); word && count < COUNT(words) - 1;
       word = strtok(NULL, " "))
    words[count++] = word;
  loaded[which][moments] = load_kernel_with(words);
  return loaded[which][moments];
}

const swme_kernel *cell_kernel(cell_kernel_name which) {
  return cell_kernel_of_order(which, KERNELS[which].moments);
}

bool takes_sources(const swme_kernel_info *info) {
  return info->channel || info->dimensions == 2;
}
