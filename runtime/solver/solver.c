/* A solver's life: its shape and its memory. */
#define _DEFAULT_SOURCE /* NOLINT: madvise and MAP_ANONYMOUS */
#include "solver.h"

#include <stdlib.h>
#include <sys/mman.h>

static swme_status choose_shape(const swme_kernel *kernel, const swme_config *config,
                                swme_solver *s, swme_error *error) {
  *s = (swme_solver){.kernel = kernel};
  const swme_status status = swme_check_config(kernel, config, &s->physics, error);
  if (status != SWME_OK)
    return status;
  const swme_kernel_info *info = &kernel->info;
  static const mesh_methods *const MESHES[2][2] = {{&swme_line_mesh, &swme_box_mesh},
                                                   {&swme_line_of_cells, &swme_box_of_cells}};
  s->mesh = MESHES[has_cells(s)][info->dimensions - 1];
  s->config = *config;
  s->config.friction.law = NULL; /* resolved, and the text is the caller's */
  s->sides = 2 * info->dimensions;
  s->lanes = info->lanes;
  s->nodes = info->degree + 1;
  s->points = info->dimensions == 1 ? s->nodes : s->nodes * s->nodes;
  s->variables = info->variables;
  s->profile = info->moments + 1;
  s->water = 1 + info->dimensions * s->profile;
  s->row_size = (ptrdiff_t)(kernel->row_bytes / sizeof(double));
  s->bed_row_size = (kernel->bed.role + 1) * s->lanes;
  s->source_count = has_sources(config) ? SWME_FIRST_INFLOW + (ptrdiff_t)config->inflow_count : 0;
  s->envelope_stride = 1;
  s->outline = (outline_rule){s->nodes, info->nodes, info->weights};
  s->stiffest = s->physics;
  s->mesh->shape(s);
  return SWME_OK;
}

/* Returns the bytes that may be touched, which in a box are fewer than are reserved. */
static size_t place_arrays(swme_solver *s, void *block) {
  arena from = {block, 0};
  const size_t sources = (size_t)s->source_count;
  s->sources = take(&from, sources * sizeof *s->sources);
  s->source_notes = take(&from, sources * sizeof *s->source_notes);
  s->source_values = take(&from, (MAX_STAGES + 1) * sources * sizeof *s->source_values);
  s->scratch = take(&from, (size_t)s->threads * sizeof(scratch));
  const size_t touched = s->mesh->place(s, &from);
  s->bytes = from.used;
  return touched;
}

size_t swme_memory_needed(const swme_kernel *kernel, const swme_config *config) {
  swme_solver s;
  return choose_shape(kernel, config, &s, NULL) == SWME_OK ? sizeof s + place_arrays(&s, NULL) : 0;
}

swme_status swme_create(const swme_kernel *kernel, const swme_config *config, swme_solver **solver,
                        swme_error *error) {
  if (!solver)
    return swme_fail(error, SWME_BAD_INPUT, "there is nowhere to put the solver");
  *solver = NULL;
  swme_solver shape;
  const swme_status status = choose_shape(kernel, config, &shape, error);
  if (status != SWME_OK)
    return status;
  const char *missing = swme_missing_feature(kernel);
  if (missing)
    return swme_fail(error, SWME_WRONG_PROCESSOR,
                     "this solver was built for %s, and this processor lacks %s; build it again "
                     "here, or with an older --arch such as x86-64-v3, x86-64 or armv8-a",
                     kernel->info.instruction_set, missing);

  const size_t touched = place_arrays(&shape, NULL);
  const int flags = MAP_PRIVATE | MAP_ANONYMOUS | (touched < shape.bytes ? MAP_NORESERVE : 0);
  swme_solver *s = malloc(sizeof *s);
  shape.block = mmap(NULL, shape.bytes, PROT_READ | PROT_WRITE, flags, -1, 0);
  if (!s || shape.block == MAP_FAILED) {
    if (shape.block != MAP_FAILED)
      munmap(shape.block, shape.bytes);
    free(s);
    return swme_fail(error, SWME_NO_MEMORY, "%td elements need %zu bytes, which are not to be had",
                     shape.elements, shape.bytes);
  }
#ifdef MADV_HUGEPAGE
  madvise(shape.block, shape.bytes, MADV_HUGEPAGE); /* a hint; all is well without it */
#endif
  *s = shape;
  place_arrays(s, s->block);
  for (ptrdiff_t k = 0; k < s->source_count; k++)
    s->sources[k] = *source_of(config, k);
  s->config.inflows = s->source_count > 0 ? s->sources + SWME_FIRST_INFLOW : NULL;
  s->mesh->fill(s);
  swme_clear_envelope(s);
  *solver = s;
  return SWME_OK;
}

void swme_destroy(swme_solver *solver) {
  if (solver && solver->mesh->release)
    solver->mesh->release(solver);
  if (solver)
    munmap(solver->block, solver->bytes);
  free(solver);
}
