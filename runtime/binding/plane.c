/* swme.solver: the methods that only two dimensions have. */
#include "binding/parts.h"
#include "case/guard.h"
#include "case/plain_state.h"

#include <string.h>

/* While the solver is new, and has the box's own positions. */
void solver_note_axes(lua_State *L, bound_solver *self) {
  const size_t along = self->across[0], values = (self->counts[0] + self->counts[1]) * along;
  self->axes[0] = lua_newuserdatauv(L, values * sizeof(double), 0);
  self->axes[1] = self->axes[0] + self->counts[0] * along;
  lua_setiuservalue(L, NEW_SOLVER, AXES);
  for (size_t axis = 0; axis < 2; axis++) {
    for (size_t index = 0; index < self->counts[axis]; index++) {
      double xy[2 * MAX_NODES];
      swme_get_positions(self->solver, axis == 0 ? index : index * self->counts[0], 1, xy, NULL);
      for (size_t node = 0; node < along; node++)
        self->axes[axis][index * along + node] = xy[2 * node * (axis == 0 ? 1 : along) + axis];
    }
  }
}

enum { MAPPING = 2, CHECKED };

static void push_mapping(lua_State *L, int mapping, double x, double y) {
  lua_settop(L, CHECKED);
  lua_pushvalue(L, mapping);
  lua_pushnumber(L, x);
  lua_pushnumber(L, y);
}

static bool pop_place(lua_State *L, double xy[2]) {
  const bool has_y = plain_number_read(L, &xy[1]);
  lua_pop(L, 1);
  const bool has_x = plain_number_read(L, &xy[0]);
  xy[0] += 0.0, xy[1] += 0.0; /* a sum over ranks would lose the sign of a zero */
  return has_x && has_y;
}

static void map_point(lua_State *L, double xy[2]) {
  const double x = xy[0], y = xy[1];
  push_mapping(L, MAPPING, x, y);
  if (guard_call(L, 2, 2) && pop_place(L, xy))
    return;
  push_mapping(L, CHECKED, x, y);
  lua_call(L, 2, 2);
  pop_place(L, xy);
}

/* The box's own places of an element's nodes, or of a cell's corners. Returns their count. */
static size_t find_outline(bound_solver *self, size_t element, double (*xy)[2]) {
  const size_t along = self->across[0];
  if (self->info->degree == 0) {
    self->keeps_to_itself = true;
    swme_get_corners(self->solver, element, 1, xy[0], NULL);
    self->keeps_to_itself = false;
    return 4;
  }
  for (size_t node = 0; node < self->nodes; node++) {
    xy[node][0] = self->axes[0][element % self->counts[0] * along + node % along];
    xy[node][1] = self->axes[1][element / self->counts[0] * along + node / along];
  }
  return self->nodes;
}

/* (mapping, checked): the case's own function, and one that says what is wrong with it. */
static int initialize_mapping(lua_State *L) {
  bound_solver *self = solver_at(L, 1);
  size_t first, count;
  swme_get_share(self->solver, &first, &count);
  for (size_t element = first; element < first + count; element++) {
    double xy[MAX_NODES][2];
    const size_t points = find_outline(self, element, xy);
    for (size_t point = 0; point < points; point++)
      map_point(L, xy[point]);
    swme_error error;
    const swme_status status = (self->info->degree == 0 ? swme_set_corners : swme_set_positions)(
        self->solver, element, 1, xy[0], &error);
    solver_check(L, status, &error);
  }
  return 0;
}

static int locate(lua_State *L) {
  const double xy[2] = {luaL_checknumber(L, 2), luaL_checknumber(L, 3)};
  double in_box[2];
  if (swme_locate(solver_at(L, 1)->solver, xy, in_box, NULL) != SWME_OK)
    return 0;
  host_push_list(L, in_box, 2);
  return 1;
}

static int get_side_memory(lua_State *L) {
  const swme_solver *solver = solver_at(L, 1)->solver;
  const size_t bytes = swme_side_memory_size(solver) * sizeof(double);
  double *values = lua_newuserdatauv(L, bytes, 0);
  swme_get_side_memory(solver, values);
  lua_pushlstring(L, (const char *)values, bytes);
  return 1;
}

static int set_side_memory(lua_State *L) {
  swme_solver *solver = solver_at(L, 1)->solver;
  size_t bytes;
  const char *text = luaL_checklstring(L, 2, &bytes);
  luaL_argcheck(L, bytes == swme_side_memory_size(solver) * sizeof(double), 2, "of another size");
  const double *values = memcpy(lua_newuserdatauv(L, bytes, 0), text, bytes);
  swme_error error;
  solver_check(L, swme_set_side_memory(solver, values, &error), &error);
  return 0;
}

static int adrift_since(lua_State *L) {
  lua_pushnumber(L, swme_adrift_since(solver_at(L, 1)->solver, (int)luaL_checkinteger(L, 2) - 1));
  return 1;
}

const luaL_Reg solver_plane_methods[] = {{"initialize_mapping", initialize_mapping},
                                         {"locate", locate},
                                         {"side_memory", get_side_memory},
                                         {"set_side_memory", set_side_memory},
                                         {"adrift_since", adrift_since},
                                         {NULL, NULL}};
