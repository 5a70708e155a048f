/* swme.tape. Each instruction works on a block of points, so its dispatch costs next to nothing. */
#include "case/tape.h"
#include "binding/handle.h"

#include <math.h>
#include <string.h>

enum { MOST_OUTPUTS = 3 * MAX_VARIABLES + 2, MOST_BLOCK = 64, MEMORY = 1 << 15 };

/* clang-format off */
#define OPERATIONS(_)                                                                              \
  _(constant, step->constant) _(x, x[i]) _(y, x[points + i]) _(t, time)                           \
  _(add, a[i] + b[i]) _(mul, a[i] * b[i])        \
  _(div, a[i] / b[i]) _(pow, pow(a[i], b[i])) _(sqrt, sqrt(a[i])) _(abs, fabs(a[i]))               \
  _(sign, (a[i] > 0) - (a[i] < 0)) _(min, fmin(a[i], b[i])) _(max, fmax(a[i], b[i]))               \
  _(if_less, a[i] < b[i] ? c[i] : d[i]) _(sin, sin(a[i])) _(cos, cos(a[i])) _(tan, tan(a[i]))      \
  _(asin, asin(a[i])) _(acos, acos(a[i])) _(atan, atan(a[i])) _(exp, exp(a[i])) _(log, log(a[i]))
#define AS_CONSTANT(name, value) OP_##name,
#define AS_TEXT(name, value) #name,
#define AS_CASE(name, value)                                                                       \
  case OP_##name: for (size_t i = 0; i < count; i++) out[i] = (value); break;
/* clang-format on */

typedef enum { OPERATIONS(AS_CONSTANT) } operation;
static const char *const NAMES[] = {OPERATIONS(AS_TEXT) NULL};

typedef struct {
  operation op;
  bool uniform; /* free of x and y */
  size_t operands[4];
  double constant;
} instruction;

typedef struct {
  size_t length, output_count, outputs[MOST_OUTPUTS];
  instruction steps[];
} tape;

/* The y of the points come `points` places after their x. */
static void execute(const instruction *step, double time, const double *x, size_t points,
                    const double *memory, size_t block, size_t count, double *restrict out) {
  const double *a = memory + step->operands[0] * block, *b = memory + step->operands[1] * block;
  const double *c = memory + step->operands[2] * block, *d = memory + step->operands[3] * block;
  switch (step->op) { OPERATIONS(AS_CASE) }
}

void swme_tape_evaluate(void *context, double time, size_t count, const double *x, double *values) {
  const tape *self = context;
  const size_t block = MEMORY / self->length < MOST_BLOCK ? MEMORY / self->length : MOST_BLOCK;
  double memory[MEMORY];
  for (size_t first = 0; first < count; first += block) {
    const size_t used = count - first < block ? count - first : block;
    for (size_t index = 0; index < self->length; index++) {
      const instruction *step = &self->steps[index];
      double *out = memory + index * block;
      if (!step->uniform || first == 0)
        execute(step, time, x + first, count, memory, block, used, out);
    }
    for (size_t k = 0; k < self->output_count; k++)
      memcpy(values + k * count + first, memory + self->outputs[k] * block, used * sizeof(double));
  }
}

/* Entry `index` of the list at `list`: a place on the tape, counted from 1. */
static size_t place_in(lua_State *L, int list, size_t index) {
  lua_geti(L, list, (lua_Integer)index + 1);
  const size_t place = (size_t)luaL_optinteger(L, -1, 1) - 1;
  lua_pop(L, 1);
  return place;
}

/* (instructions, outputs); an instruction is { op =, uniform =, value =, operands... }. */
static int create(lua_State *L) {
  const size_t length = lua_rawlen(L, 1), outputs = lua_rawlen(L, 2);
  if (length == 0 || length > MEMORY || outputs > MOST_OUTPUTS)
    return luaL_error(L, "with its derivatives it has over %d operations", MEMORY);
  tape *self = lua_newuserdatauv(L, sizeof(tape) + length * sizeof(instruction), 0);
  *self = (tape){.length = length, .output_count = outputs};
  for (size_t k = 0; k < outputs; k++)
    self->outputs[k] = place_in(L, 2, k);
  for (size_t index = 0; index < length; index++) {
    instruction *step = &self->steps[index];
    lua_geti(L, 1, (lua_Integer)index + 1);
    for (size_t k = 0; k < 4; k++)
      step->operands[k] = place_in(L, -1, k);
    lua_getfield(L, -1, "op");
    lua_getfield(L, -2, "uniform");
    lua_getfield(L, -3, "value");
    step->op = (operation)luaL_checkoption(L, -3, NULL, NAMES);
    step->uniform = lua_toboolean(L, -2);
    step->constant = lua_tonumber(L, -1);
    lua_pop(L, 4);
  }
  return 1;
}

/* (tape, t, x, [y]): the list of its outputs. */
static int evaluate(lua_State *L) {
  tape *self = lua_touserdata(L, 1);
  const double at[2] = {luaL_checknumber(L, 3), luaL_optnumber(L, 4, 0)};
  double values[MOST_OUTPUTS] = {0};
  swme_tape_evaluate(self, luaL_checknumber(L, 2), 1, at, values);
  lua_newtable(L);
  for (size_t k = 0; k < self->output_count; k++) {
    lua_pushnumber(L, values[k]);
    lua_rawseti(L, -2, (lua_Integer)k + 1);
  }
  return 1;
}

int luaopen_swme_tape(lua_State *L) {
  static const luaL_Reg FUNCTIONS[] = {{"create", create}, {"evaluate", evaluate}, {NULL, NULL}};
  luaL_newlib(L, FUNCTIONS);
  return 1;
}
