/* swme.solver: from a SolverConfig table to a swme_config. */
#include "binding/parts.h"
#include "case/tape.h"

#include <math.h>
#include <string.h>

enum { CONFIG = 2, SELF = 3 };

/* In the order of their enumerations. */
static const char *const KINDS[] = {"periodic",    "wall",   "open",     "prescribed",
                                    "normal_flow", "rating", "incoming", NULL};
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

static unsigned word_field(lua_State *L, int table, const char *key, const char *const *words) {
  lua_getfield(L, table, key);
  const int index = luaL_checkoption(L, -1, words[0], words);
  lua_pop(L, 1);
  return (unsigned)index;
}

/* Replaces a function on top of the stack by its value at `time`. */
static bool evaluate(lua_State *L, double time) {
  if (!lua_isfunction(L, -1))
    return false;
  lua_pushnumber(L, time);
  lua_call(L, 1, 1);
  return true;
}

/* Pops a boundary value. One that is not a number must not pass for NaN's "left to the flow". */
static bool pop_value(lua_State *L, double time, double *value) {
  const bool varies = evaluate(L, time);
  if (varies || !lua_isnil(L, -1))
    *value = lua_isnumber(L, -1) && !isnan(lua_tonumber(L, -1)) ? lua_tonumber(L, -1) : INFINITY;
  lua_pop(L, 1);
  return varies;
}

/* (side, time, values): fills the values, and returns whether any depends on the time. */
static int read_values(lua_State *L) {
  const double time = lua_tonumber(L, 2);
  swme_boundary_values *values = lua_touserdata(L, 3);
  lua_getfield(L, 1, "discharge");
  bool varies = pop_value(L, time, &values->discharge);
  lua_getfield(L, 1, "depth");
  varies |= pop_value(L, time, &values->depth);
  if (lua_getfield(L, 1, "incoming") == LUA_TNIL)
    lua_getfield(L, 1, "surface");
  varies |= pop_value(L, time, &values->surface);
  lua_getfield(L, 1, "moments");
  varies |= evaluate(L, time);
  const int count = lua_istable(L, -1) ? (int)luaL_len(L, -1) : 0;
  for (int i = 0; i < count && i < SWME_MAX_MOMENTS; i++) {
    lua_geti(L, -1, i + 1);
    varies |= pop_value(L, time, &values->moments[i]);
  }
  lua_pushboolean(L, varies);
  return 1;
}

static void push_reading(lua_State *L, int solver, const bound_side *side, double time,
                         swme_boundary_values *values) {
  lua_pushcfunction(L, read_values);
  lua_getiuservalue(L, solver, side->user_value);
  lua_pushnumber(L, time);
  lua_pushlightuserdata(L, values);
}

static bool update_side(void *context, double time, swme_boundary_values *values) {
  const bound_side *side = context;
  push_reading(side->owner->L, 1, side, time, values);
  return solver_call(side->owner, 3, 0);
}

/* Calls the side's function of one number; NaN if that fails. */
static double ask_side(const bound_side *side, const char *key, double argument) {
  lua_State *L = side->owner->L;
  const int top = lua_gettop(L);
  lua_getiuservalue(L, 1, side->user_value);
  lua_getfield(L, -1, key);
  lua_pushnumber(L, argument);
  const double answer = solver_call(side->owner, 1, 1) ? lua_tonumber(L, -1) : NAN;
  lua_settop(L, top);
  return answer;
}

static bool rate_side(void *context, double surface, double *outflow) {
  *outflow = ask_side(context, "rating", surface);
  return !isnan(*outflow);
}

static double next_row_of_side(void *context, double time) {
  return ask_side(context, "next_row", time);
}

static void read_side(lua_State *L, const char *key, bound_side *side, swme_boundary *boundary) {
  if (lua_getfield(L, CONFIG, key) == LUA_TNIL)
    return;
  boundary->kind = word_field(L, -1, "kind", KINDS);
  boundary->slope = number_field(L, -1, "slope", 0);
  boundary->level = number_field(L, -1, "level", NAN);
  boundary->rating = boundary->kind == SWME_RATING ? rate_side : NULL;
  boundary->next_row = lua_getfield(L, -1, "next_row") == LUA_TNIL ? NULL : next_row_of_side;
  lua_pop(L, 1);
  lua_setiuservalue(L, SELF, side->user_value);
  push_reading(L, SELF, side, 0, &boundary->values);
  lua_call(L, 3, 1);
  boundary->update = lua_toboolean(L, -1) ? update_side : NULL;
  boundary->context = side;
}

static void read_friction(lua_State *L, const swme_kernel_info *info, swme_config *config) {
  swme_friction *friction = &config->friction;
  if (lua_getfield(L, CONFIG, "friction") != LUA_TTABLE)
    return;
  const int table = lua_gettop(L);
  friction->implicit = word_field(L, table, "integration", INTEGRATIONS);
  config->mixing = word_field(L, table, "mixing", MIXINGS);
  lua_getfield(L, table, "law");
  friction->law = luaL_checkstring(L, -1);
  for (int index = 0; index < info->friction_law_count; index++) {
    const swme_friction_law *law = &info->friction_laws[index];
    for (int i = 0; strcmp(law->name, friction->law) == 0 && i < law->parameter_count; i++)
      friction->parameters[i] = number_field(L, table, law->parameters[i].name, NAN);
  }
}

swme_config solver_read_config(lua_State *L, bound_solver *self) {
  swme_config config = swme_default_config();
  for (int end = 0; end < 2 && lua_getfield(L, CONFIG, "domain") != LUA_TNIL; end++) {
    lua_geti(L, -1, end + 1);
    config.domain[end] = luaL_checknumber(L, -1);
  }
  config.elements = (size_t)integer_field(L, CONFIG, "elements", (lua_Integer)config.elements);
  config.gravity = number_field(L, CONFIG, "gravity", config.gravity);
  read_side(L, "left", &self->sides[0], &config.left);
  read_side(L, "right", &self->sides[1], &config.right);
  read_friction(L, self->info, &config);
  config.flux = word_field(L, CONFIG, "flux", FLUXES);
  config.indicator = word_field(L, CONFIG, "indicator", INDICATORS);
  config.max_blend = number_field(L, CONFIG, "max_blend", config.max_blend);
  config.wet_dry = switch_field(L, CONFIG, "wet_dry");
  config.dry_depth = number_field(L, CONFIG, "dry_depth", 0);
  config.cfl = number_field(L, CONFIG, "cfl", 0);
  config.step = number_field(L, CONFIG, "step", 0);
  config.wave_speed = word_field(L, CONFIG, "wave_speed", SPEEDS);
  config.threads = (int)integer_field(L, CONFIG, "threads", 0);
  config.tile_rows = (int)integer_field(L, CONFIG, "tile_rows", 0);
  if (lua_getfield(L, CONFIG, "manufactured") == LUA_TUSERDATA) {
    config.manufactured = swme_tape_evaluate;
    config.manufactured_context = lua_touserdata(L, -1);
    lua_setiuservalue(L, SELF, TAPE);
  }
  return config;
}
