/* swme.solver: sides and sources, whose functions the library calls while it steps. */
#include "binding/parts.h"

#include <math.h>

/* In the order of its enumeration. */
static const char *const KINDS[] = {"periodic",    "wall",   "open",     "prescribed",
                                    "normal_flow", "rating", "incoming", NULL};

/* The arguments of the two functions that read values. They return whether any depends on time. */
enum { GIVEN = 1, TIME, VALUES, NAMES };

/* Replaces a function on top of the stack by its value at the time. */
static bool evaluate(lua_State *L) {
  if (!lua_isfunction(L, -1))
    return false;
  lua_pushvalue(L, TIME);
  lua_call(L, 1, 1);
  return true;
}

/* A value that is not a number must not pass for NaN's "left to the flow". */
static bool pop_value(lua_State *L, double *value) {
  const bool varies = evaluate(L);
  if (varies || !lua_isnil(L, -1))
    *value = lua_isnumber(L, -1) && !isnan(lua_tonumber(L, -1)) ? lua_tonumber(L, -1) : INFINITY;
  lua_pop(L, 1);
  return varies;
}

static bool read_tracers(lua_State *L, double *tracers) {
  bool varies = false;
  const bool given = lua_getfield(L, GIVEN, "tracers") == LUA_TTABLE && lua_istable(L, NAMES);
  for (int i = 0; given && i < SWME_MAX_TRACERS && lua_geti(L, NAMES, i + 1) != LUA_TNIL; i++) {
    lua_gettable(L, -2);
    varies |= pop_value(L, &tracers[i]);
  }
  return varies;
}

static int read_side_values(lua_State *L) {
  swme_boundary_values *values = lua_touserdata(L, VALUES);
  lua_getfield(L, GIVEN, "discharge");
  bool varies = pop_value(L, &values->discharge);
  lua_getfield(L, GIVEN, "depth");
  varies |= pop_value(L, &values->depth);
  if (lua_getfield(L, GIVEN, "incoming") == LUA_TNIL)
    lua_getfield(L, GIVEN, "surface");
  varies |= pop_value(L, &values->surface);
  lua_getfield(L, GIVEN, "moments");
  varies |= evaluate(L);
  const int count = lua_istable(L, -1) ? (int)luaL_len(L, -1) : 0;
  for (int i = 0; i < count && i < SWME_MAX_MOMENTS; i++) {
    lua_geti(L, -1, i + 1);
    varies |= pop_value(L, &values->moments[i]);
  }
  varies |= read_tracers(L, values->tracers);
  lua_pushboolean(L, varies);
  return 1;
}

static int read_source_values(lua_State *L) {
  swme_source_values *values = lua_touserdata(L, VALUES);
  lua_getfield(L, GIVEN, "rate");
  bool varies = pop_value(L, &values->rate);
  varies |= read_tracers(L, values->tracers);
  lua_pushboolean(L, varies);
  return 1;
}

static void push_given(lua_State *L, int solver, const bound_input *input) {
  lua_getiuservalue(L, solver, INPUTS);
  lua_rawgetp(L, -1, input);
  lua_remove(L, -2);
}

static void push_reading(lua_State *L, int solver, const bound_input *input, double time,
                         void *values) {
  lua_pushcfunction(L, input->read);
  push_given(L, solver, input);
  lua_pushnumber(L, time);
  lua_pushlightuserdata(L, values);
  lua_getiuservalue(L, solver, TRACER_NAMES);
}

static bool update(const bound_input *input, double time, void *values) {
  if (!input->varies)
    return true;
  push_reading(input->owner->L, 1, input, time, values);
  return solver_call(input->owner, NAMES, 0);
}

static bool update_side(void *context, double time, swme_boundary_values *values) {
  return update(context, time, values);
}

static bool update_source(void *context, double time, swme_source_values *values) {
  return update(context, time, values);
}

/* Calls the input's function of one number; NaN if that fails. */
static double ask(const bound_input *input, const char *key, double argument) {
  lua_State *L = input->owner->L;
  const int top = lua_gettop(L);
  push_given(L, 1, input);
  lua_getfield(L, -1, key);
  lua_pushnumber(L, argument);
  const double answer = solver_call(input->owner, 1, 1) ? lua_tonumber(L, -1) : NAN;
  lua_settop(L, top);
  return answer;
}

static bool rate_side(void *context, double surface, double *outflow) {
  *outflow = ask(context, "rating", surface);
  return !isnan(*outflow);
}

static double next_row(void *context, double time) {
  return ask(context, "next_row", time);
}

/* Keeps the table on top of the stack as the input's, and reads its values at time 0. Returns
 * whether it has rows. */
static bool bind(lua_State *L, bound_input *input, lua_CFunction read, void *values) {
  const int given = lua_gettop(L);
  *input = (bound_input){.owner = lua_touserdata(L, NEW_SOLVER), .read = read};
  lua_getiuservalue(L, NEW_SOLVER, INPUTS);
  lua_pushvalue(L, given);
  lua_rawsetp(L, -2, input);
  push_reading(L, NEW_SOLVER, input, 0, values);
  lua_call(L, NAMES, 1);
  input->varies = lua_toboolean(L, -1);
  const bool has_rows = lua_getfield(L, given, "next_row") != LUA_TNIL;
  lua_settop(L, given);
  return has_rows;
}

void solver_pop_side(lua_State *L, bound_input *input, swme_boundary *side) {
  if (!lua_isnil(L, -1)) {
    side->kind = word_field(L, -1, "kind", KINDS);
    side->slope = number_field(L, -1, "slope", 0);
    side->level = number_field(L, -1, "level", NAN);
    side->rating = side->kind == SWME_RATING ? rate_side : NULL;
    side->next_row = bind(L, input, read_side_values, &side->values) ? next_row : NULL;
    side->update = input->varies ? update_side : NULL;
    side->context = input;
  }
  lua_pop(L, 1);
}

void solver_pop_source(lua_State *L, bound_input *input, swme_source *source) {
  if (!lua_isnil(L, -1)) {
    /* It always has an update, so that even a rate of 0 has a ledger. */
    *source = (swme_source){.update = update_source, .context = input};
    pair_field(L, -1, "from", &source->from, &source->from_y);
    pair_field(L, -1, "to", &source->to, &source->to_y);
    source->next_row = bind(L, input, read_source_values, &source->values) ? next_row : NULL;
  }
  lua_pop(L, 1);
}
