/* A solver's life: its shape, its threads and its memory. */
#define _DEFAULT_SOURCE /* NOLINT: madvise and MAP_ANONYMOUS */
#include "solver.h"

#include <omp.h>
#include <stdlib.h>
#include <sys/mman.h>

enum {
  TILE_BYTES = 128 << 10, /* of state; with its memory, its bed and the next tile, half an L2 */
  MIN_TILE_ROWS = 128,    /* the halo adds four to nine rows of work to a tile */
  MIN_THREAD_ROWS = 16,
  MIN_THREAD_FLOPS = 200000, /* a stage; less would not pay for the barrier on a busy machine */
};

static void choose_shape(swme_solver *s) {
  const swme_kernel_info *info = &s->kernel->info;
  s->elements = s->count = (ptrdiff_t)s->config.elements;
  s->lanes = info->lanes;
  s->nodes = info->degree + 1;
  s->variables = info->variables;
  s->water = info->moments + 2;
  s->source_count =
      has_sources(&s->config) ? SWME_FIRST_INFLOW + (ptrdiff_t)s->config.inflow_count : 0;
  s->rows = ceiling(s->elements, s->lanes);
  s->row_size = s->nodes * s->variables * s->lanes;
  s->bed_row_size = (s->kernel->bed.role + 1) * s->lanes;

  ptrdiff_t threads = s->config.threads;
  if (threads == 0) {
    const double flops = info->flops_per_node * (double)(s->elements * s->nodes);
    threads = clamp((ptrdiff_t)(flops / MIN_THREAD_FLOPS), 1, s->rows / MIN_THREAD_ROWS);
    threads = clamp(threads, 1, omp_get_max_threads());
  }
  s->threads = (int)threads;

  ptrdiff_t rows = s->config.tile_rows;
  if (rows == 0)
    rows = clamp(TILE_BYTES / (s->row_size * (ptrdiff_t)sizeof(double)), MIN_TILE_ROWS, s->rows);
  s->tile_rows = clamp(rows, 1, s->rows);
}

typedef struct {
  char *base; /* NULL while only counting */
  size_t used;
} arena;

static void *take(arena *from, size_t bytes) {
  void *start = from->base ? from->base + from->used : NULL;
  from->used += (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  return start;
}

static double *take_rows(arena *from, ptrdiff_t before, ptrdiff_t rows, ptrdiff_t row_size) {
  double *start = take(from, (size_t)((before + rows) * row_size) * sizeof(double));
  return start ? start + before * row_size : NULL;
}

static void place_options(swme_solver *s, arena *from) {
  const size_t sources = (size_t)s->source_count;
  s->faces = s->config.faces ? take_rows(from, 0, s->elements + 1, 1) : NULL;
  s->envelope =
      s->config.envelope ? take_rows(from, 0, s->elements, s->nodes * ENVELOPE_VALUES) : NULL;
  s->sources = take(from, sources * sizeof *s->sources);
  s->source_notes = take(from, sources * sizeof *s->source_notes);
  s->source_values = take(from, (MAX_STAGES + 1) * sources * sizeof *s->source_values);
  s->row_ledgers =
      take_rows(from, 0, ceiling(s->elements, s->lanes), sources ? SWME_LEDGER_ENTRIES : 0);
}

static size_t place_arrays(swme_solver *s, void *block) {
  arena from = {block, 0};
  const ptrdiff_t all_rows = ceiling(s->elements, s->lanes) + HALO + 1; /* wherever the window is */
  s->state = take_rows(&from, HALO, all_rows, s->row_size);
  s->next = take_rows(&from, HALO, all_rows, s->row_size);
  s->bed = take_rows(&from, HALO, all_rows, s->bed_row_size);
  place_options(s, &from);
  s->scratch = take(&from, (size_t)s->threads * sizeof(scratch));
  for (int thread = 0; thread < s->threads; thread++) {
    const ptrdiff_t rows = s->tile_rows + HALO;
    const ptrdiff_t points = s->config.manufactured ? (HALO + rows) * s->nodes * s->lanes : 0;
    scratch own = {0};
    /* Each stage writes two rows before the one it reads. */
    own.state = take_rows(&from, HALO + 2 * MAX_STAGES, rows, s->row_size);
    own.kept = take_rows(&from, HALO, rows, s->row_size);
    own.memory = take_rows(&from, HALO, rows, s->row_size);
    own.positions = take_rows(&from, 0, 1, points);
    own.source = take_rows(&from, 0, s->variables, points);
    own.manufactured = take_rows(&from, 0, 3 * s->variables + 2, points);
    own.ledger = take_rows(&from, HALO, rows, s->source_count ? SWME_LEDGER_ENTRIES * s->lanes : 0);
    own.workspace = take(&from, s->kernel->workspace_bytes +
                                    (size_t)(HALO + rows) * s->kernel->workspace_bytes_per_row);
    take(&from, 4096); /* keeps one thread's prefetcher off the next thread's lines */
    if (block)
      s->scratch[thread] = own;
  }
  return from.used;
}

size_t swme_memory_needed(const swme_kernel *kernel, const swme_config *config) {
  swme_solver s = {.kernel = kernel};
  if (swme_check_config(kernel, config, &s.physics, NULL) != SWME_OK)
    return 0;
  s.config = *config;
  choose_shape(&s);
  return sizeof s + place_arrays(&s, NULL);
}

swme_status swme_create(const swme_kernel *kernel, const swme_config *config, swme_solver **solver,
                        swme_error *error) {
  if (!solver)
    return swme_fail(error, SWME_BAD_INPUT, "there is nowhere to put the solver");
  *solver = NULL;
  swme_solver shape = {.kernel = kernel};
  const swme_status status = swme_check_config(kernel, config, &shape.physics, error);
  if (status != SWME_OK)
    return status;
  const char *missing = swme_missing_feature(kernel);
  if (missing)
    return swme_fail(error, SWME_WRONG_PROCESSOR,
                     "this solver was built for %s, and this processor lacks %s; build it again "
                     "here, or with an older --arch such as x86-64-v3, x86-64 or armv8-a",
                     kernel->info.instruction_set, missing);
  shape.config = *config;
  shape.config.friction.law = NULL; /* resolved, and the text is the caller's */
  choose_shape(&shape);

  const size_t bytes = place_arrays(&shape, NULL);
  swme_solver *s = malloc(sizeof *s);
  shape.block = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (!s || shape.block == MAP_FAILED) {
    if (shape.block != MAP_FAILED)
      munmap(shape.block, bytes);
    free(s);
    return swme_fail(error, SWME_NO_MEMORY, "%zu elements need %zu bytes, which are not to be had",
                     config->elements, bytes);
  }
#ifdef MADV_HUGEPAGE
  madvise(shape.block, bytes, MADV_HUGEPAGE); /* a hint; all is well without it */
#endif
  *s = shape;
  place_arrays(s, s->block);
  if (s->faces) {
    s->config.faces = memcpy(s->faces, config->faces, (config->elements + 1) * sizeof *s->faces);
    s->config.domain[0] = s->faces[0], s->config.domain[1] = s->faces[s->elements];
  }
  swme_place_sources(s, config);
  swme_lay_out_channel(s);
  swme_clear_envelope(s);
  swme_lay_out_window(s);
  *solver = s;
  return SWME_OK;
}

void swme_destroy(swme_solver *solver) {
  if (solver)
    munmap(solver->block, place_arrays(solver, NULL));
  free(solver);
}
