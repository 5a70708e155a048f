/* swme.solver: what a solver remembers beside its state, as tables that a checkpoint can hold. */
#include "binding/parts.h"

#include <math.h>

static const char *const SIDES[] = {"left", "right"};

static void set_list(lua_State *L, const char *key, const double *values, size_t count) {
  host_push_list(L, values, count);
  lua_setfield(L, -2, key);
}

static void read_list(lua_State *L, int table, const char *key, double *values, size_t count) {
  const bool given = lua_getfield(L, table, key) == LUA_TTABLE;
  for (size_t i = 0; given && i < count; i++) {
    lua_rawgeti(L, -1, (lua_Integer)i + 1);
    values[i] = lua_tonumber(L, -1);
    lua_pop(L, 1);
  }
  lua_pop(L, 1);
}

int solver_get_ends(lua_State *L) {
  const bound_solver *self = solver_at(L, 1);
  const swme_progress progress = swme_get_progress(self->solver);
  lua_newtable(L);
  for (int side = 0; side < 2; side++) {
    const swme_end_memory *end = &progress.ends[side];
    if (end->kind == SWME_PERIODIC)
      continue;
    lua_newtable(L);
    host_set_integer(L, "kind", end->kind);
    host_set_boolean(L, "river", end->river);
    host_set_number(L, "adrift_since", end->adrift_since);
    host_set_number(L, "slope", end->slope);
    host_set_number(L, "start_depth", end->start_depth);
    host_set_number(L, "flush", end->flush);
    host_set_number(L, "volume", end->volume);
    host_set_number(L, "incoming", end->incoming);
    set_list(L, "lagged", end->lagged, end->river ? SWME_END_LAGS : 0);
    set_list(L, "moments", end->moments, (size_t)self->info->moments);
    lua_setfield(L, -2, SIDES[side]);
  }
  return 1;
}

int solver_get_accounts(lua_State *L) {
  const bound_solver *self = solver_at(L, 1);
  const swme_progress progress = swme_get_progress(self->solver);
  lua_newtable(L);
  set_list(L, "ledger", progress.ledger, SWME_LEDGER_ENTRIES);
  set_list(L, "ledger_remainder", progress.ledger_remainder, SWME_LEDGER_ENTRIES);
  lua_newtable(L);
  for (int i = 0; i < self->info->tracers; i++) {
    lua_newtable(L);
    host_set_number(L, "least", progress.tracer_range[i][0]);
    host_set_number(L, "most", progress.tracer_range[i][1]);
    lua_rawseti(L, -2, i + 1);
  }
  lua_setfield(L, -2, "tracer_ranges");
  return 1;
}

static void read_accounts(lua_State *L, int table, swme_progress *progress) {
  if (lua_getfield(L, table, "accounts") != LUA_TTABLE)
    return;
  read_list(L, -1, "ledger", progress->ledger, SWME_LEDGER_ENTRIES);
  read_list(L, -1, "ledger_remainder", progress->ledger_remainder, SWME_LEDGER_ENTRIES);
  lua_getfield(L, -1, "tracer_ranges");
  for (int i = 0; i < SWME_MAX_TRACERS && lua_geti(L, -1, i + 1) == LUA_TTABLE; i++) {
    /* JSON has no number for the ends of a range that is still empty. */
    progress->tracer_range[i][0] = number_field(L, -1, "least", INFINITY);
    progress->tracer_range[i][1] = number_field(L, -1, "most", -INFINITY);
    lua_pop(L, 1);
  }
}

static void read_ends(lua_State *L, int progress, swme_end_memory ends[2]) {
  if (lua_getfield(L, progress, "ends") != LUA_TTABLE)
    return;
  for (int side = 0, both = lua_gettop(L); side < 2; side++) {
    if (lua_getfield(L, both, SIDES[side]) != LUA_TTABLE)
      continue;
    const int at = lua_gettop(L);
    ends[side] = (swme_end_memory){.kind = (swme_boundary_kind)integer_field(L, at, "kind", 0),
                                   .river = switch_field(L, at, "river") == SWME_ON,
                                   .adrift_since = number_field(L, at, "adrift_since", 0),
                                   .slope = number_field(L, at, "slope", 0),
                                   .start_depth = number_field(L, at, "start_depth", 0),
                                   .flush = number_field(L, at, "flush", 0),
                                   .volume = number_field(L, at, "volume", 0),
                                   .incoming = number_field(L, at, "incoming", 0)};
    read_list(L, at, "lagged", ends[side].lagged, SWME_END_LAGS);
    read_list(L, at, "moments", ends[side].moments, SWME_MAX_MOMENTS);
  }
}

void solver_read_memory(lua_State *L, int table, swme_progress *progress) {
  read_accounts(L, table, progress);
  read_ends(L, table, progress->ends);
}
