/* swme.solver: from a SolverConfig table to a swme_config. */
#include "binding/parts.h"
#include "case/tape.h"
#include "host/mpi.h"

#include <math.h>
#include <string.h>

/* In the order of their enumerations. */
static const char *const FLUXES[] = {"entropy_stable", "entropy_conservative", "rusanov", NULL};
static const char *const INDICATORS[] = {"auto", "velocity", "discharge", "depth", "none", NULL};
static const char *const SPEEDS[] = {"bound", "linearized", NULL};
static const char *const MIXINGS[] = {"auto", "turbulent", "constant", NULL};
static const char *const INTEGRATIONS[] = {"auto", "explicit", "implicit", NULL};

double number_field(lua_State *L, int table, const char *key, double fallback) {
  lua_getfield(L, table, key);
  const double value = luaL_optnumber(L, -1, fallback);
  lua_pop(L, 1);
  return value;
}

lua_Integer integer_field(lua_State *L, int table, const char *key, lua_Integer fallback) {
  lua_getfield(L, table, key);
  const lua_Integer value = luaL_optinteger(L, -1, fallback);
  lua_pop(L, 1);
  return value;
}

swme_switch switch_field(lua_State *L, int table, const char *key) {
  const bool given = lua_getfield(L, table, key) == LUA_TBOOLEAN;
  const swme_switch value = lua_toboolean(L, -1) ? SWME_ON : SWME_OFF;
  lua_pop(L, 1);
  return given ? value : SWME_AUTO;
}

void pair_field(lua_State *L, int table, const char *key, double *first, double *second) {
  if (lua_getfield(L, table, key) == LUA_TTABLE) {
    lua_geti(L, -1, 1), lua_geti(L, -2, 2);
    *first = luaL_checknumber(L, -2), *second = luaL_checknumber(L, -1);
    lua_pop(L, 2);
  } else {
    *first = luaL_optnumber(L, -1, *first);
  }
  lua_pop(L, 1);
}

unsigned word_field(lua_State *L, int table, const char *key, const char *const *words) {
  lua_getfield(L, table, key);
  const int index = luaL_checkoption(L, -1, words[0], words);
  lua_pop(L, 1);
  return (unsigned)index;
}

static void read_friction(lua_State *L, const swme_kernel_info *info, swme_config *config) {
  swme_friction *friction = &config->friction;
  if (lua_getfield(L, CONFIG, "friction") != LUA_TTABLE)
    return;
  const int table = lua_gettop(L);
  friction->implicit = word_field(L, table, "integration", INTEGRATIONS);
  friction->side_walls = switch_field(L, table, "side_walls") == SWME_ON;
  config->mixing = word_field(L, table, "mixing", MIXINGS);
  lua_getfield(L, table, "law");
  friction->law = luaL_checkstring(L, -1);
  for (int index = 0; index < info->friction_law_count; index++) {
    const swme_friction_law *law = &info->friction_laws[index];
    for (int i = 0; strcmp(law->name, friction->law) == 0 && i < law->parameter_count; i++)
      friction->parameters[i] = number_field(L, table, law->parameters[i].name, NAN);
  }
}

/* Splits the given elements evenly, to make as many as there should be. The array stays on the
 * stack, as does that of the inflows. */
static const double *read_faces(lua_State *L, size_t elements) {
  if (lua_getfield(L, CONFIG, "faces") != LUA_TTABLE)
    return NULL;
  const size_t given = lua_rawlen(L, -1) - 1, parts = given > 0 ? elements / given : 0;
  luaL_argcheck(L, parts > 0 && parts * given == elements, CONFIG,
                "the elements are no multiple of the faces' own");
  double *faces = lua_newuserdatauv(L, (elements + 1) * sizeof *faces, 0);
  for (size_t face = 0; face <= given; face++, lua_pop(L, 1)) {
    lua_rawgeti(L, -2, (lua_Integer)face + 1);
    const double right = faces[face * parts] = luaL_checknumber(L, -1);
    for (size_t part = 1; face > 0 && part < parts; part++) {
      double *left = faces + (face - 1) * parts;
      left[part] = *left + (right - *left) * ((double)part / (double)parts);
    }
  }
  return faces;
}

static void read_inputs(lua_State *L, swme_config *config) {
  enum { LEFT, RIGHT, SOUTH, NORTH, RAIN, INFILTRATION, FIRST_INFLOW };
  const size_t count = lua_getfield(L, CONFIG, "inflows") == LUA_TTABLE ? lua_rawlen(L, -1) : 0;
  const int list = lua_gettop(L);
  swme_source *inflows = lua_newuserdatauv(L, count * sizeof *inflows, 0);
  bound_input *inputs = lua_newuserdatauv(L, (FIRST_INFLOW + count) * sizeof *inputs, 0);
  lua_setiuservalue(L, NEW_SOLVER, CONTEXTS);
  lua_newtable(L);
  lua_setiuservalue(L, NEW_SOLVER, INPUTS);
  lua_getfield(L, CONFIG, "tracers");
  lua_setiuservalue(L, NEW_SOLVER, TRACER_NAMES);

  lua_getfield(L, CONFIG, "left");
  solver_pop_side(L, &inputs[LEFT], &config->left);
  lua_getfield(L, CONFIG, "right");
  solver_pop_side(L, &inputs[RIGHT], &config->right);
  lua_getfield(L, CONFIG, "south");
  solver_pop_side(L, &inputs[SOUTH], &config->south);
  lua_getfield(L, CONFIG, "north");
  solver_pop_side(L, &inputs[NORTH], &config->north);
  lua_getfield(L, CONFIG, "rain");
  solver_pop_source(L, &inputs[RAIN], &config->rain);
  lua_getfield(L, CONFIG, "infiltration");
  solver_pop_source(L, &inputs[INFILTRATION], &config->infiltration);
  for (size_t i = 0; i < count; i++) {
    lua_rawgeti(L, list, (lua_Integer)i + 1);
    solver_pop_source(L, &inputs[FIRST_INFLOW + i], &inflows[i]);
  }
  config->inflows = count ? inflows : NULL, config->inflow_count = count;
}

static void shift(void *context, int to, const void *out, size_t out_bytes, int from, void *in,
                  size_t in_bytes) {
  (void)context;
  mpi_shift(to, out, out_bytes, from, in, in_bytes);
}

static void combine(void *context, bool greatest, double *values, size_t count) {
  if (!((const bound_solver *)context)->keeps_to_itself)
    mpi_combine(greatest, values, count);
}

swme_config solver_read_config(lua_State *L, bound_solver *self) {
  swme_config config = swme_default_config();
  luaL_checkstack(L, 2 * LUA_MINSTACK, "a configuration");
  pair_field(L, CONFIG, "domain", &config.domain[0], &config.domain[1]);
  pair_field(L, CONFIG, "domain_y", &config.domain_y[0], &config.domain_y[1]);
  config.elements_y = (size_t)integer_field(L, CONFIG, "elements_y", 1);
  self->parts[0] = (int)integer_field(L, CONFIG, "parts_x", 0);
  self->parts[1] = (int)integer_field(L, CONFIG, "parts_y", 0);
  config.steps_all = switch_field(L, CONFIG, "steps_all") == SWME_ON;
  config.ranks = (swme_ranks){mpi_place.rank, mpi_place.count, self, shift, combine};
  config.elements = (size_t)integer_field(L, CONFIG, "elements", (lua_Integer)config.elements);
  config.gravity = number_field(L, CONFIG, "gravity", config.gravity);
  config.faces = read_faces(L, config.elements);
  config.slope = number_field(L, CONFIG, "slope", 0);
  read_inputs(L, &config);
  read_friction(L, self->info, &config);
  config.flux = word_field(L, CONFIG, "flux", FLUXES);
  config.indicator = word_field(L, CONFIG, "indicator", INDICATORS);
  config.max_blend = number_field(L, CONFIG, "max_blend", config.max_blend);
  config.wet_dry = switch_field(L, CONFIG, "wet_dry");
  config.dry_depth = number_field(L, CONFIG, "dry_depth", 0);
  config.cfl = number_field(L, CONFIG, "cfl", 0);
  config.step = number_field(L, CONFIG, "step", 0);
  config.wave_speed = word_field(L, CONFIG, "wave_speed", SPEEDS);
  config.envelope = switch_field(L, CONFIG, "envelope") == SWME_ON;
  config.arrival_depth = number_field(L, CONFIG, "arrival_depth", 0);
  config.threads = (int)integer_field(L, CONFIG, "threads", 0);
  config.tile_rows = (int)integer_field(L, CONFIG, "tile_rows", 0);
  if (lua_getfield(L, CONFIG, "manufactured") == LUA_TUSERDATA) {
    config.manufactured = swme_tape_evaluate;
    config.manufactured_context = lua_touserdata(L, -1);
    lua_setiuservalue(L, NEW_SOLVER, TAPE);
  }
  return config;
}
