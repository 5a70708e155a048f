/* swme.solver: the methods that ask for the channel and the state at every node. */
#include "binding/fronts.h"
#include "binding/parts.h"
#include "binding/sampler.h"

#include <float.h>
#include <math.h>
#include <string.h>

static bool ask(const sampler *self, const double *at, double *values) {
  double *bottom = values + self->solver->variables;
  return sampler_ask_bottom(self, at, bottom) &&
         (self->state_type == LUA_TNIL || sampler_ask_state(self, at, *bottom, values));
}

static bool ask_on_line(void *context, double x, double *values) {
  return ask(context, (const double[2]){x}, values);
}

static bool ask_on_plane(void *context, double x, double y, double *values) {
  return ask(context, (const double[2]){x, y}, values);
}

/* By one floating-point step; or, where a mapping has rounded the face's place, by a few. */
static void move_towards(const bound_solver *self, double *at, const double *inner) {
  if (!self->info->mapped) {
    for (size_t axis = 0; axis < self->dimensions; axis++)
      at[axis] = nextafter(at[axis], inner[axis]);
    return;
  }
  const double way[2] = {inner[0] - at[0], inner[1] - at[1]}, length = fabs(way[0]) + fabs(way[1]);
  const double share = 4 * DBL_EPSILON * (fabs(at[0]) + fabs(at[1]) + length) / length;
  for (size_t axis = 0; axis < 2 && length > 0; axis++)
    at[axis] += share * way[axis];
}

/* So that a jump on a face falls between two elements. */
static void move_faces_inwards(const bound_solver *self, double *at) {
  const size_t size = self->dimensions, last = self->across[0] - 1;
  for (size_t axis = 0; axis < size; axis++) {
    const size_t step = size * (axis == 0 ? 1 : last + 1),
                 apart = size * (axis == 0 ? last + 1 : 1);
    for (double *line = at; line < at + self->across[1] * apart; line += apart) {
      move_towards(self, line, line + step);
      move_towards(self, line + last * step, line + (last - 1) * step);
    }
  }
}

/* Of one of this rank's elements. */
static void get_places(bound_solver *self, size_t element, double *at) {
  const size_t along = self->across[0];
  if (self->dimensions == 1 || self->info->mapped) {
    self->keeps_to_itself = true;
    swme_get_positions(self->solver, element, 1, at, NULL);
    self->keeps_to_itself = false;
    return;
  }
  const double *x = self->axes[0] + element % self->counts[0] * along;
  const double *y = self->axes[1] + element / self->counts[0] * along;
  for (size_t j = 0; j < along; j++)
    for (size_t i = 0; i < along; i++, at += 2)
      at[0] = x[i], at[1] = y[j];
}

static int initialize(lua_State *L) {
  sampler asking = sampler_begin(L);
  bound_solver *self = asking.solver;
  if (self->info->degree == 0) {
    cell_means_initialize(&asking);
    return 0;
  }
  swme_error error = {""};
  double at[2 * MAX_NODES] = {0}, bottom[MAX_NODES], state[MAX_ELEMENT_VALUES + 1];
  memset(state, 0, (self->nodes * self->variables + 1) * sizeof *state);
  size_t first, count;
  swme_get_share(self->solver, &first, &count);
  for (size_t element = first; element < first + count; element++) {
    get_places(self, element, at);
    move_faces_inwards(self, at);
    for (size_t node = 0; node < self->nodes; node++) {
      double *values = state + node * self->variables;
      if (!ask(&asking, at + node * self->dimensions, values))
        solver_check(L, SWME_FAILED, &error);
      bottom[node] = values[self->variables];
    }
    const sampled_element sampled = {self, ask_on_plane, &asking, at, bottom, state};
    if (self->dimensions == 2 && asking.state_type != LUA_TNIL && !fronts_average(&sampled))
      solver_check(L, SWME_FAILED, &error);
    solver_check(L, swme_set_bottom(self->solver, element, 1, bottom, &error), &error);
    if (asking.state_type != LUA_TNIL)
      solver_check(L, swme_set_state(self->solver, element, 1, state, &error), &error);
  }
  return 0;
}

static bool ask_at_nodes(sampler *asking, size_t element, double *values) {
  bound_solver *self = asking->solver;
  double at[2 * MAX_NODES] = {0};
  get_places(self, element, at);
  /* The faces themselves are tried too: a width that is 0 on one is above 0 just beside it. */
  bool answered =
      self->dimensions == 2 || (sampler_ask_bottom(asking, at, values) &&
                                sampler_ask_bottom(asking, at + self->nodes - 1, values));
  move_faces_inwards(self, at);
  for (size_t node = 0; answered && node < self->nodes; node++)
    answered = sampler_ask_bottom(asking, at + node * self->dimensions, &values[node]);
  return answered;
}

enum { WIDTH = -1 };

/* Sets the width, or a parameter of the friction, from a number or a function in the bed's place.
 */
static int initialize_along(lua_State *L, int parameter) {
  lua_settop(L, BOTTOM);
  sampler asking = sampler_begin(L);
  bound_solver *self = asking.solver;
  swme_error error = {""};
  double values[MAX_NODES];
  size_t first, count;
  swme_get_share(self->solver, &first, &count);
  for (size_t element = first; element < first + count; element++) {
    const bool answered =
        (self->info->degree == 0 ? cell_means_find : ask_at_nodes)(&asking, element, values);
    solver_check(L, answered ? SWME_OK : SWME_FAILED, &error);
    solver_check(L,
                 parameter == WIDTH
                     ? swme_set_width(self->solver, element, 1, values, &error)
                     : swme_set_friction(self->solver, parameter, element, 1, values, &error),
                 &error);
  }
  return 0;
}

static int initialize_width(lua_State *L) {
  return initialize_along(L, WIDTH);
}

static int initialize_friction(lua_State *L) {
  return initialize_along(L, (int)luaL_checkinteger(L, 3));
}

static int compare(lua_State *L) {
  luaL_argexpected(L, !lua_isnoneornil(L, STATE), STATE, "state");
  sampler asking = sampler_begin(L);
  const bound_solver *self = asking.solver;
  double l2[MAX_VARIABLES + 1], linf[MAX_VARIABLES + 1];
  swme_error error;
  solver_check(L,
               self->dimensions == 2
                   ? swme_compare_plane(self->solver, ask_on_plane, &asking, l2, linf, &error)
                   : swme_compare(self->solver, ask_on_line, &asking, l2, linf, &error),
               &error);
  host_push_list(L, l2, self->variables + 1);
  host_push_list(L, linf, self->variables + 1);
  return 2;
}

const luaL_Reg solver_sampling_methods[] = {{"initialize", initialize},
                                            {"initialize_width", initialize_width},
                                            {"initialize_friction", initialize_friction},
                                            {"compare", compare},
                                            {NULL, NULL}};
