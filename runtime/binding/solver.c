/* swme.solver: making a solver and stepping it. */
#include "binding/parts.h"

static bound_solver *push_unmade(lua_State *L, const swme_kernel *kernel) {
  luaL_checktype(L, 2, LUA_TTABLE);
  lua_settop(L, 2);
  bound_solver *self = lua_newuserdatauv(L, sizeof *self, RAISED);
  const swme_kernel_info *info = swme_describe(kernel);
  const size_t along = (size_t)info->degree + 1, dimensions = (size_t)info->dimensions;
  *self = (bound_solver){.info = info,
                         .dimensions = dimensions,
                         .across = {along, dimensions == 2 ? along : 1},
                         .variables = (size_t)info->variables,
                         .water = 1 + dimensions * ((size_t)info->moments + 1)};
  self->nodes = self->across[0] * self->across[1];
  luaL_setmetatable(L, SOLVER);
  return self;
}

static int memory_needed(lua_State *L) {
  const swme_kernel *kernel = kernel_at(L, 1);
  const swme_config config = solver_read_config(L, push_unmade(L, kernel));
  lua_pushinteger(L, (lua_Integer)swme_memory_needed(kernel, &config));
  return 1;
}

static int create(lua_State *L) {
  const swme_kernel *kernel = kernel_at(L, 1);
  bound_solver *self = push_unmade(L, kernel);
  const swme_config config = solver_read_config(L, self);
  self->counts[0] = config.elements,
  self->counts[1] = self->dimensions == 2 ? config.elements_y : 1;
  self->elements = self->counts[0] * self->counts[1];
  swme_error error;
  const swme_status status = swme_create(kernel, &config, &self->solver, &error);
  if (status == SWME_OK && self->dimensions == 2)
    solver_note_axes(L, self);
  lua_pushvalue(L, NEW_SOLVER);
  return status == SWME_OK ? 1 : solver_raise(L, status, &error);
}

static int release(lua_State *L) {
  bound_solver *self = luaL_checkudata(L, 1, SOLVER);
  swme_destroy(self->solver);
  self->solver = NULL;
  return 0;
}

static int advance(lua_State *L) {
  swme_solver *solver = solver_at(L, 1)->solver;
  const double until = luaL_checknumber(L, 2);
  const int64_t steps = luaL_optinteger(L, 3, INT64_MAX);
  swme_error error;
  solver_check(L, swme_advance_steps(solver, until, steps, &error), &error);
  return 0;
}

static int get_progress(lua_State *L) {
  const swme_progress progress = swme_get_progress(solver_at(L, 1)->solver);
  lua_createtable(L, 0, 12);
  host_set_number(L, "time", progress.time);
  host_set_number(L, "time_remainder", progress.time_remainder);
  host_set_number(L, "last_step", progress.last_step);
  host_set_number(L, "longest_step", progress.longest_step);
  host_set_integer(L, "caution", progress.caution);
  host_set_integer(L, "steps", progress.steps);
  host_set_integer(L, "rejected_steps", progress.rejected_steps);
  host_set_integer(L, "implicit_steps", progress.implicit_steps);
  host_set_integer(L, "stages", progress.stages);
  host_set_integer(L, "window_first", progress.window[0]);
  host_set_integer(L, "window_end", progress.window[1]);
  if (progress.wet_dry != SWME_AUTO)
    host_set_boolean(L, "wet_dry", progress.wet_dry == SWME_ON);
  return 1;
}

static int set_progress(lua_State *L) {
  swme_solver *solver = solver_at(L, 1)->solver;
  swme_progress progress = {
      .time = number_field(L, 2, "time", 0),
      .time_remainder = number_field(L, 2, "time_remainder", 0),
      .last_step = number_field(L, 2, "last_step", 0),
      .longest_step = number_field(L, 2, "longest_step", 0),
      .caution = integer_field(L, 2, "caution", 0),
      .steps = integer_field(L, 2, "steps", 0),
      .rejected_steps = integer_field(L, 2, "rejected_steps", 0),
      .implicit_steps = integer_field(L, 2, "implicit_steps", 0),
      .stages = integer_field(L, 2, "stages", 0),
      .wet_dry = switch_field(L, 2, "wet_dry"),
      .window = {integer_field(L, 2, "window_first", 0), integer_field(L, 2, "window_end", 0)}};
  solver_read_memory(L, 2, &progress);
  swme_error error;
  solver_check(L, swme_set_progress(solver, &progress, &error), &error);
  return 0;
}

static int get_plan(lua_State *L) {
  swme_plan plan;
  swme_error error;
  solver_check(L, swme_get_plan(solver_at(L, 1)->solver, &plan, &error), &error);
  lua_newtable(L);
  host_set_number(L, "step", plan.step);
  host_set_number(L, "cfl", plan.cfl);
  host_set_boolean(L, "implicit_friction", plan.implicit_friction);
  host_set_boolean(L, "wet_dry", plan.wet_dry);
  host_set_integer(L, "threads", plan.threads);
  host_set_integer(L, "tile_rows", plan.tile_rows);
  host_set_number(L, "stepped_share", plan.stepped_share);
  host_set_number(L, "subcell_share", plan.subcell_share);
  return 1;
}

static int get_totals(lua_State *L) {
  const bound_solver *self = solver_at(L, 1);
  const swme_totals totals = swme_get_totals(self->solver);
  host_push_list(L, totals.tracers, (size_t)self->info->tracers);
  host_set_number(L, "mass", totals.mass);
  host_set_number(L, self->dimensions == 1 ? "momentum" : "momentum_x", totals.momentum);
  if (self->dimensions == 2)
    host_set_number(L, "momentum_y", totals.momentum_y);
  host_set_number(L, "energy", totals.energy);
  host_set_number(L, "friction_dissipation", totals.friction_dissipation);
  host_set_number(L, "min_depth", totals.min_depth);
  host_set_number(L, "max_depth", totals.max_depth);
  return 1;
}

static int find_sheared_bore(lua_State *L) {
  double x = 0;
  const bool found = swme_find_sheared_bore(solver_at(L, 1)->solver, &x);
  lua_pushnumber(L, x);
  return found;
}

static int measure_peak(lua_State *L) {
  lua_pushnumber(L, swme_measure_peak(solver_at(L, 1)->solver, luaL_checknumber(L, 2)));
  return 1;
}

int luaopen_swme_solver(lua_State *L) {
  static const luaL_Reg METHODS[] = {{"advance", advance},
                                     {"advance_steps", advance},
                                     {"progress", get_progress},
                                     {"set_progress", set_progress},
                                     {"plan", get_plan},
                                     {"totals", get_totals},
                                     {"measure_peak", measure_peak},
                                     {"close", release},
                                     {"ends", solver_get_ends},
                                     {"accounts", solver_get_accounts},
                                     {"find_sheared_bore", find_sheared_bore},
                                     {NULL, NULL}};
  static const luaL_Reg FUNCTIONS[] = {{"load_kernel", solver_load_kernel},
                                       {"linked_kernel", solver_linked_kernel},
                                       {"memory_needed", memory_needed},
                                       {"create", create},
                                       {NULL, NULL}};
  host_define_class(L, SOLVER, METHODS, release);
  host_define_class(L, SOLVER, solver_state_methods, release);
  host_define_class(L, SOLVER, solver_sampling_methods, release);
  host_define_class(L, SOLVER, solver_plane_methods, release);
  luaL_newlib(L, FUNCTIONS);
  host_set_number(L, "SOLID_BED", SWME_SOLID_BED);
  return 1;
}
