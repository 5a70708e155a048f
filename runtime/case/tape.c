/* swme.tape. Each operation runs over a block of points, so that its loop vectorises and choosing
 * it costs little. */
#include "case/tape.h"

#include <lauxlib.h>
#include <lua.h>
#include <math.h>
#include <string.h>

enum { MAX_STEPS = 1 << 15, MAX_BLOCK = 64, MAX_OUTPUTS = 3 * (SWME_MAX_MOMENTS + 2) + 1 };

// clang-format off
typedef enum {
  CONSTANT, X, T, ADD, MUL, DIV, POW, SQRT, ABS, SIGN, MIN, MAX, IF_LESS,
  SIN, COS, TAN, ASIN, ACOS, ATAN, EXP, LOG,
} operation;
static const char *const NAMES[] = {
  "constant", "x", "t", "add", "mul", "div", "pow", "sqrt", "abs", "sign", "min", "max", "if_less",
  "sin", "cos", "tan", "asin", "acos", "atan", "exp", "log", NULL,
};
// clang-format on

typedef struct {
  operation op;
  bool uniform;       /* the same at every x */
  size_t operands[4]; /* earlier steps */
  double value;
} step;

typedef struct {
  size_t step_count, output_count;
  size_t outputs[MAX_OUTPUTS];
  step steps[];
} tape;

static double nearest_whole(double x) {
  return (x + 0x1.8p52) - 0x1.8p52;
}

/* sin(x + shift pi) to about 2 ulp for |x| < 1e6. Unlike libm's it vectorises, and waves are most
 * of what a manufactured solution costs. */
static inline double shifted_sine(double x, double shift) {
  const double turns = nearest_whole(x * M_1_PI + shift), k = turns - shift;
  const double r = x - k * 0x1.921fb544p+1 - k * 0x1.0b4611a6p-33 - k * 0x1.3198a2e037073p-68;
  const double odd = turns - 2 * nearest_whole(turns / 2);
  double sum = 0;
#pragma GCC unroll 10
  for (int term = 0; term < 10; term++) {
    static const double FACTORIALS[] = {51090942171709440000.0,
                                        -121645100408832000.0,
                                        355687428096000,
                                        -1307674368000,
                                        6227020800,
                                        -39916800,
                                        362880,
                                        -5040,
                                        120,
                                        -6};
    sum = (sum + 1 / FACTORIALS[term]) * (r * r);
  }
  return (r + r * sum) * (1 - 2 * odd * odd);
}

#define EACH(expression)                                                                           \
  for (size_t i = 0; i < count; i++)                                                               \
    out[i] = (expression);                                                                         \
  break

static void sines(size_t count, const double *a, double shift, double *restrict out) {
  for (size_t i = 0; i < count; i++)
    out[i] = shifted_sine(a[i], shift);
  for (size_t i = 0; i < count; i++)
    if (fabs(a[i]) >= 1e6)
      out[i] = shift == 0 ? sin(a[i]) : cos(a[i]);
}

static void run_step(const step *s, const double *slots, size_t block, size_t count, double time,
                     const double *x, double *restrict out) {
  const double *a = slots + block * s->operands[0], *b = slots + block * s->operands[1];
  const double *c = slots + block * s->operands[2], *d = slots + block * s->operands[3];
  // clang-format off
  switch (s->op) {
  case CONSTANT: EACH(s->value);
  case X:        EACH(x[i]);
  case T:        EACH(time);
  case ADD:      EACH(a[i] + b[i]);
  case MUL:      EACH(a[i] * b[i]);
  case DIV:      EACH(a[i] / b[i]);
  case POW:      EACH(pow(a[i], b[i]));
  case SQRT:     EACH(sqrt(a[i]));
  case ABS:      EACH(fabs(a[i]));
  case SIGN:     EACH((a[i] > 0) - (a[i] < 0));
  case MIN:      EACH(a[i] < b[i] ? a[i] : b[i]);
  case MAX:      EACH(a[i] < b[i] ? b[i] : a[i]);
  case IF_LESS:  EACH(a[i] < b[i] ? c[i] : d[i]);
  case SIN:      sines(count, a, 0, out); break;
  case COS:      sines(count, a, 0.5, out); break;
  case TAN:      EACH(tan(a[i]));
  case ASIN:     EACH(asin(a[i]));
  case ACOS:     EACH(acos(a[i]));
  case ATAN:     EACH(atan(a[i]));
  case EXP:      EACH(exp(a[i]));
  case LOG:      EACH(log(a[i]));
  }
  // clang-format on
}

void swme_tape_evaluate(void *context, double time, size_t count, const double *x, double *values) {
  const tape *self = context;
  double slots[MAX_STEPS]; /* a block for each step */
  const size_t room = MAX_STEPS / self->step_count, block = room < MAX_BLOCK ? room : MAX_BLOCK;
  for (size_t first = 0; first < count; first += block) {
    const size_t size = count - first < block ? count - first : block;
    for (size_t index = 0; index < self->step_count; index++) {
      const step *s = &self->steps[index];
      double *out = slots + block * index;
      if (s->uniform && first > 0)
        continue;
      run_step(s, slots, block, s->uniform ? 1 : size, time, x + first, out);
      for (size_t i = 1; s->uniform && i < size; i++)
        out[i] = out[0];
    }
    for (size_t v = 0; v < self->output_count; v++)
      memcpy(values + v * count + first, slots + block * self->outputs[v], size * sizeof *values);
  }
}

/* Entry `index` of the list on top of the stack, which names one of the first `limit` steps. */
static size_t step_at(lua_State *L, size_t index, size_t limit) {
  lua_geti(L, -1, (lua_Integer)index + 1);
  const size_t number = (size_t)luaL_checkinteger(L, -1) - 1;
  luaL_argcheck(L, number < limit, 1, "a step is used before it is made");
  lua_pop(L, 1);
  return number;
}

/* new(steps, outputs): a step is { op =, uniform =, value =, operand... }. */
static int new_tape(lua_State *L) {
  const size_t steps = (size_t)luaL_len(L, 1), outputs = (size_t)luaL_len(L, 2);
  luaL_argcheck(L, steps > 0 && steps <= MAX_STEPS && outputs <= MAX_OUTPUTS, 1, "a bad size");
  tape *self = lua_newuserdatauv(L, sizeof *self + steps * sizeof(step), 0);
  luaL_setmetatable(L, "swme.tape");
  *self = (tape){.step_count = steps, .output_count = outputs};
  for (size_t index = 0; index < steps; index++) {
    lua_geti(L, 1, (lua_Integer)index + 1);
    lua_getfield(L, -1, "op");
    lua_getfield(L, -2, "uniform");
    lua_getfield(L, -3, "value");
    step *s = &self->steps[index];
    *s = (step){.op = (operation)luaL_checkoption(L, -3, NULL, NAMES),
                .uniform = lua_toboolean(L, -2),
                .value = lua_tonumber(L, -1)};
    lua_pop(L, 3);
    for (size_t operand = 0; operand < lua_rawlen(L, -1) && operand < 4; operand++)
      s->operands[operand] = step_at(L, operand, index);
    lua_pop(L, 1);
  }
  lua_pushvalue(L, 2);
  for (size_t v = 0; v < outputs; v++)
    self->outputs[v] = step_at(L, v, steps);
  lua_pop(L, 1);
  return 1;
}

/* evaluate(tape, x, t): the list of its outputs. */
static int evaluate(lua_State *L) {
  tape *self = luaL_checkudata(L, 1, "swme.tape");
  const double x = luaL_checknumber(L, 2);
  double values[MAX_OUTPUTS];
  swme_tape_evaluate(self, luaL_checknumber(L, 3), 1, &x, values);
  lua_newtable(L);
  for (size_t v = 0; v < self->output_count; v++) {
    lua_pushnumber(L, values[v]);
    lua_rawseti(L, -2, (lua_Integer)v + 1);
  }
  return 1;
}

int luaopen_swme_tape(lua_State *L) {
  static const luaL_Reg FUNCTIONS[] = {{"new", new_tape}, {"evaluate", evaluate}, {NULL, NULL}};
  luaL_newmetatable(L, "swme.tape");
  luaL_newlib(L, FUNCTIONS);
  lua_pushinteger(L, MAX_STEPS);
  lua_setfield(L, -2, "max_steps");
  return 1;
}
