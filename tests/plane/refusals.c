/* What two dimensions refuse, and how they say it. */
#include "plane.h"

Test(plane_refusals, of_configurations) {
  const swme_kernel *kernel = plane_kernel(PLAIN_0);
  const swme_config valid = box_config(30, 20, 3, 2, SWME_WALL);
  const swme_source backwards = {.from_y = 2, .to_y = 1};
  REFUSED_WITH(c.elements_y = 0, "not 3 by 0");
  REFUSED_WITH(c.elements_y = SIZE_MAX / 2, "2^28 elements");
  REFUSED_WITH(c.domain_y[1] = -1, "along y");
  REFUSED_WITH(c.domain_y[1] = NAN, "along y");
  REFUSED_WITH(c.south.kind = SWME_PERIODIC, "south and north");
  REFUSED_WITH(c.left.kind = SWME_PERIODIC, "periodic");
  REFUSED_WITH(c.north.kind = SWME_PRESCRIBED, "north");
  REFUSED_WITH(c.south.kind = SWME_RATING, "needs a rating");
  REFUSED_WITH(c.left.kind = SWME_NORMAL_FLOW, "west");
  REFUSED_WITH(c.faces = ((double[]){0, 1, 2, 3}), "no faces");
  REFUSED_WITH((c.friction = manning(0.03), c.friction.side_walls = true), "no side_walls");
  REFUSED_WITH((c.inflows = &backwards, c.inflow_count = 1),
               "inflow number 1 must have from <= to");
  REFUSED_WITH(c.ranks.count = 2, "both functions");
}

static void expect_no_step(plane p, const char *words, const char *place) {
  swme_plan plan;
  REFUSED(swme_get_plan(p.solver, &plan, &error), words);
  REFUSED(swme_advance(p.solver, 1, &error), place);
  cr_expect_eq(swme_get_progress(p.solver).steps, 0);
  plane_end(&p);
}

typedef enum { FOLDED, PINCHED, TURNED, WIDENED, FLAT } flaw;

static void flawed(const void *context, const double at[2], double xy[2]) {
  const flaw kind = *(const flaw *)context;
  const double x = 40 * at[0], y = 20 * at[1];
  const double places[][2] = {[FOLDED] = {100 + fmin(x, 60 - x), y},
                              [PINCHED] = {x, y * (1 - at[0])},
                              [TURNED] = {(50 - y) * sin(at[0]), 50 - (50 - y) * cos(at[0])},
                              [WIDENED] = {x, y * (1 + at[0] / 100)},
                              [FLAT] = {x + y, x + y}};
  memcpy(xy, places[kind], sizeof places[kind]);
}

static plane start_flawed(flaw kind, swme_boundary_kind ends, swme_ranks ranks) {
  swme_config config = box_config(4, 2, 4, 2, SWME_WALL);
  config.left.kind = config.right.kind = ends, config.ranks = ranks;
  return plane_start(plane_kernel(MAPPED_2), &config, flawed, wavy_water, &kind);
}

Test(plane_refusals, of_mappings_with_the_place) {
  const swme_ranks alone = {0};
  expect_no_step(start_flawed(FOLDED, SWME_WALL, alone), "folds", "(3, 0) of the box");
  expect_no_step(start_flawed(FOLDED, SWME_WALL, alone), "folds", "130");
  expect_no_step(start_flawed(PINCHED, SWME_WALL, alone), "pinches", "(4, 0) of the box");
  expect_no_step(start_flawed(FLAT, SWME_WALL, alone), "folds", "(0, 0) of the box");
  expect_no_step(start_flawed(TURNED, SWME_PERIODIC, alone), "periodic sides do not match",
                 "(4, 0)");
  expect_no_step(start_flawed(WIDENED, SWME_PERIODIC, alone), "periodic sides do not match",
                 "(4, 0)");
  plane torn = start_flawed(TURNED, SWME_WALL, alone);
  for (size_t n = torn.nodes / 2; n < torn.nodes; n++)
    torn.xy[2 * n] += 0.5;
  plane_push(&torn);
  expect_no_step(torn, "tears", ", 1) of the box");
}

static void plan_a_fold(swme_ranks ranks, void *errors) {
  plane p = start_flawed(FOLDED, SWME_WALL, ranks);
  swme_get_plan(p.solver, &(swme_plan){0}, (swme_error *)errors + ranks.rank);
  plane_end(&p);
}

Test(plane_refusals, on_every_rank, .timeout = 900) {
  swme_error errors[2] = {{{0}}};
  plane_kernel(MAPPED_2);
  run_on_ranks(2, plan_a_fold, errors);
  assert_contains(errors[0].message, "(3, 0) of the box");
  cr_expect_str_eq(errors[0].message, errors[1].message);
}

Test(plane_refusals, of_what_only_the_mesh_can_tell) {
  swme_config config = box_config(30, 20, 3, 2, SWME_WALL);
  config.north.kind = SWME_NORMAL_FLOW, config.north.slope = 1e-3;
  expect_no_step(plane_start(plane_kernel(PLAIN_0), &config, NULL, wavy_water, NULL), "north",
                 "no friction holds");
  config.north.kind = SWME_WALL;
  config.inflows = &(swme_source){{1, {0}}, .from = 5, .to = 6, .from_y = 21, .to_y = 22};
  config.inflow_count = 1;
  expect_no_step(plane_start(plane_kernel(PLAIN_0), &config, NULL, wavy_water, NULL),
                 "inflow number 1", "outside the domain");
}

static plane_water solid_in_the_west(const void *context, const double at[2], const double xy[2]) {
  return at[0] < 0.5 ? (plane_water){.bed = SWME_SOLID_BED} : wavy_water(context, at, xy);
}

Test(plane_refusals, of_water_for_solid_land) {
  swme_config config = box_config(30, 20, 3, 2, SWME_WALL);
  config.inflows = &(swme_source){{1, {0}}, .from = 5, .to = 6, .from_y = 1, .to_y = 2};
  config.inflow_count = 1;
  expect_no_step(plane_start(plane_kernel(PLAIN_0), &config, NULL, solid_in_the_west, NULL),
                 "inflow number 1", "solid land");
  config.inflow_count = 0;
  config.left.kind = SWME_PRESCRIBED, config.left.values.discharge = 1;
  expect_no_step(plane_start(plane_kernel(PLAIN_0), &config, NULL, solid_in_the_west, NULL), "west",
                 "solid land");
}

Test(plane_refusals, of_arrays_and_points) {
  const swme_config config = box_config(30, 20, 3, 2, SWME_OPEN);
  plane p = plane_start(plane_kernel(PLAIN_0), &config, NULL, wavy_water, NULL);
  plane mapped = plane_start(plane_kernel(MAPPED_2), &config, NULL, wavy_water, NULL);
  double *values = allocate(p.nodes * p.variables * sizeof *values), in_box[2];
  REFUSED(swme_set_positions(p.solver, 0, 1, values, &error), "as mapped");
  REFUSED(swme_set_state(p.solver, 5, 2, values, &error), "element");
  REFUSED(swme_set_width(p.solver, 0, 1, p.bed, &error), "width");
  REFUSED(swme_sample(p.solver, 1, values, &error), "dimension");
  REFUSED(swme_locate(p.solver, (double[]){31, 1}, in_box, &error), "outside the domain");
  REFUSED(swme_sample_box(p.solver, (double[]){1, -0.01}, values, &error), "outside the domain");
  values[0] = -1;
  REFUSED(swme_set_state(p.solver, 4, 1, values, &error), "10");
  values[0] = NAN;
  REFUSED(swme_set_positions(mapped.solver, 0, 1, values, &error), "the mapping");
  double *memory = allocate(swme_side_memory_size(p.solver) * sizeof *memory);
  memory[3] = NAN;
  REFUSED(swme_set_side_memory(p.solver, memory, &error), "remember");
  plane_end(&p);
  plane_end(&mapped);
}
