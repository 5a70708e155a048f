/* Generated; do not edit. From the project's top folder:
 *   lua5.4 gen/main.lua kernel --model swme --moments 0 --degree 1 --contraction tensor --node-loop unrolled
 *
 * A smooth stage takes 28.0 vector instructions and 36.5 flops a node.
 *
 * Names that recur. At a node: u is the state, p what `prepare` makes of it, d the derivatives, r the
 * rates and w scratch. In a stage: c holds its constants, k those of the unrolled rows, and m says
 * which features a sweep has. */

#include "swme_kernel.h"

#include <math.h>
#include <stddef.h>

/* The routines of a kind share a signature, whatever each one reads. */
#pragma GCC diagnostic ignored "-Wunused-parameter"

#define DIMENSIONS 1
#define CHANNEL 0
#define MAPPED 0
#define TRACERS 0
#define CELLS (1 == 0)

#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__
#error "swme must see NaN to report it: put -fno-fast-math last among this file's flags"
#endif

/* What the compiler was allowed to use, for the library to check before it calls any of it. */
static const char FEATURES[] = ""
#ifdef __SSE3__
                               "sse3 "
#endif
#ifdef __SSSE3__
                               "ssse3 "
#endif
#ifdef __SSE4_1__
                               "sse4.1 "
#endif
#ifdef __SSE4_2__
                               "sse4.2 "
#endif
#ifdef __AVX__
                               "avx "
#endif
#ifdef __AVX2__
                               "avx2 "
#endif
#ifdef __FMA__
                               "fma "
#endif
#ifdef __BMI2__
                               "bmi2 "
#endif
#ifdef __AVX512F__
                               "avx512f "
#endif
#ifdef __AVX512DQ__
                               "avx512dq "
#endif
#ifdef __AVX512VL__
                               "avx512vl "
#endif
#ifdef __AVX512BW__
                               "avx512bw "
#endif
#ifdef __AVX512VBMI__
                               "avx512vbmi "
#endif
#ifdef __FMA4__
                               "fma4 "
#endif
#ifdef __XOP__
                               "xop "
#endif
#ifdef __ARM_FEATURE_SVE
                               "sve "
#endif
#ifdef __ARM_FEATURE_SVE2
                               "sve2 "
#endif
#ifdef __ARM_FEATURE_COMPLEX
                               "fcma "
#endif
#ifdef __ARM_FEATURE_SHA3
                               "sha3 "
#endif
#ifdef __ARM_FEATURE_MOPS
                               "mops "
#endif
#ifdef __ARM_FEATURE_CSSC
                               "cssc "
#endif
    ;

/* Vectors. Every multiply-add is spelt out and the compiler may fuse nothing else, so an element
 * gets the same bits whichever path or compiler computes it; and in one dimension, whichever width
 * does, on any processor with FMA. */
#define INLINE static inline __attribute__((always_inline, unused)) /* no kernel needs them all */
#define OUTLINE static __attribute__((noinline, unused))
#define UNROLL _Pragma("GCC unroll 128")
#define NO_UNROLL _Pragma("GCC unroll 1")
/* Makes the compiler load again what it could have kept, and believe that an array is in memory. */
#define FORGET_MEMORY __asm__ volatile("" ::: "memory")
#define ESCAPE(array) __asm__ volatile("" : : "r"(array))
#define LOCKSTEP(count) UNROLL for (int n = 0; n < count; n++)
#define RARELY(condition) __builtin_expect(condition, 0)

#if defined(__AVX512F__)
#include <immintrin.h>
#define INSTRUCTION_SET "AVX-512"
#define LANES 8
#define X86(name) _mm512_##name##_pd
#define multiply_low_halves(a, b) _mm512_mul_epu32((__m512i)(a), (__m512i)(b))
#elif defined(__AVX__)
#include <immintrin.h>
#ifdef __AVX2__
#define INSTRUCTION_SET "AVX2"
#define multiply_low_halves(a, b) _mm256_mul_epu32((__m256i)(a), (__m256i)(b))
#else
#define INSTRUCTION_SET "AVX"
#endif
#define LANES 4
#define X86(name) _mm256_##name##_pd
#elif defined(__SSE2__)
#include <emmintrin.h>
#define INSTRUCTION_SET "SSE2"
#define LANES 2
#define X86(name) _mm_##name##_pd
#define multiply_low_halves(a, b) _mm_mul_epu32((__m128i)(a), (__m128i)(b))
#elif defined(__aarch64__)
#include <arm_neon.h>
#define INSTRUCTION_SET "NEON"
#define LANES 2
#else
#error "swme needs x86-64 or AArch64"
#endif

#ifndef multiply_low_halves
#define multiply_low_halves(a, b) ((a) * (b))
#endif

#if LANES == 8 || defined(__aarch64__)
#define REGISTERS 32
#else
#define REGISTERS 16
#endif

typedef double vec __attribute__((vector_size(8 * LANES)));
typedef int64_t vec_bits __attribute__((vector_size(8 * LANES)));
typedef uint64_t vec_unsigned __attribute__((vector_size(8 * LANES)));

#ifdef X86
#define splat(value) ((vec)X86(set1)(value))
#define vec_sqrt(x) ((vec)X86(sqrt)(x))
#define vec_min(a, b) ((vec)X86(min)(a, b))
#define vec_max(a, b) ((vec)X86(max)(a, b))
#ifdef __FMA__
#define vec_mul_add(a, b, c) ((vec)X86(fmadd)(a, b, c))
/* c - a b. Written with a sign, a factor that is used twice would be negated by an instruction. */
#define vec_neg_mul_add(a, b, c) ((vec)X86(fnmadd)(a, b, c))
#else
#define vec_mul_add(a, b, c) ((a) * (b) + (c))
#define vec_neg_mul_add(a, b, c) ((c) - (a) * (b))
#endif
#else
#define splat(value) ((vec)vdupq_n_f64(value))
#define vec_sqrt(x) ((vec)vsqrtq_f64(x))
#define vec_min(a, b) ((vec)vminnmq_f64(a, b))
#define vec_max(a, b) ((vec)vmaxnmq_f64(a, b))
#define vec_mul_add(a, b, c) ((vec)vfmaq_f64(c, a, b))
#define vec_neg_mul_add(a, b, c) ((vec)vfmsq_f64(c, a, b))
#endif

/* Rounded as the library's own is. */
INLINE vec exact_sqrt(vec x) {
  return vec_sqrt(x);
}

/* Zen's divider is several times as quick as Intel's, and cells leave it idle. */
#if defined(__znver3__) || defined(__znver4__) || defined(__znver5__)
#define HAS_IDLE_DIVIDER CELLS
#else
#define HAS_IDLE_DIVIDER 0
#endif

#if LANES == 8 && DIMENSIONS == 2 && !HAS_IDLE_DIVIDER
/* A line of a block has six inverses and four roots, and would wait for the divider as long as it
 * works. Newton's method from the processor's 14 bits is right to the last bit or two. */
INLINE vec vec_inverse(vec x) {
  const vec rough = _mm512_rcp14_pd(x), miss = vec_neg_mul_add(x, rough, splat(1));
  const vec close = vec_mul_add(rough, vec_mul_add(miss, miss, miss), rough);
  return vec_mul_add(close, vec_neg_mul_add(x, close, splat(1)), close);
}

#undef vec_sqrt
INLINE vec vec_sqrt(vec x) {
  const vec rough = _mm512_rsqrt14_pd(vec_max(splat(0x1p-1000), x)), root = x * rough;
  const vec miss = vec_neg_mul_add(root, rough, splat(1));
  const vec series = vec_mul_add(vec_mul_add(splat(0.3125), miss, splat(0.375)), miss, splat(0.5));
  return vec_mul_add(root * miss, series, root);
}
#define vec_over(a, b) ((a) * vec_inverse(b))
#else
#define vec_inverse(x) (1 / (x))
#define vec_over(a, b) ((a) / (b))
#endif

INLINE vec vec_abs(vec x) {
  return (vec)((vec_bits)x & INT64_MAX);
}

INLINE vec vec_if_less(vec a, vec b, vec yes, vec no) {
#if LANES == 8
  return _mm512_mask_blend_pd(_mm512_cmp_pd_mask(a, b, _CMP_LT_OQ), no, yes);
#else
  const vec_bits less = (vec_bits)(a < b);
  return (vec)((less & (vec_bits)yes) | (~less & (vec_bits)no));
#endif
}

/* x, but no further from 0 than the bound, whose sign does not count. */
INLINE vec vec_clip(vec x, vec bound) {
#if LANES == 8 && defined(__AVX512DQ__)
  return _mm512_range_pd(x, bound, 2);
#else
  return (vec)((vec_bits)vec_min(vec_abs(bound), vec_abs(x)) | ((vec_bits)x & INT64_MIN));
#endif
}

/* The one that is nearer to 0, or 0 if their signs differ. */
INLINE vec minmod(vec a, vec b) {
  return vec_max(vec_min(a, b), vec_min(vec_max(a, b), splat(0)));
}

/* part / whole, held to [0, 1]. The whole must not be negative. */
#define TINY 0x1p-800
INLINE vec share_of(vec part, vec whole) {
  return vec_over(vec_min(vec_max(part, splat(0)), whole), vec_max(whole, splat(TINY)));
}

INLINE vec between(vec from, vec to, vec share) {
  return vec_mul_add(share, to - from, from);
}

INLINE bool any_less(vec a, vec b) {
#if LANES == 8
  return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ) != 0;
#elif defined(X86)
  return X86(movemask)((vec)(a < b)) != 0;
#else
  return vmaxvq_u32((uint32x4_t)(a < b)) != 0;
#endif
}

/* A bit for each lane. */
INLINE unsigned lanes_less(vec a, vec b) {
#if LANES == 8
  return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ);
#elif defined(X86)
  return (unsigned)X86(movemask)((vec)(a < b));
#else
  return (unsigned)(a[0] < b[0]) | (unsigned)(a[1] < b[1]) << 1;
#endif
}

/* Each lane takes the value of the lane before, or of the next. The one at the end is not defined. */
INLINE vec from_beside(vec x, bool next) {
#if LANES == 8
  return (vec)(next ? _mm512_alignr_epi64((__m512i)x, (__m512i)x, 1) : _mm512_alignr_epi64((__m512i)x, (__m512i)x, 7));
#elif LANES == 4
  return next ? (vec){x[1], x[2], x[3], x[0]} : (vec){x[3], x[0], x[1], x[2]};
#else
  return (vec){x[1], x[0]};
#endif
}

/* The lanes of two neighbouring vectors, from the second lane of the first on; or from its last. */
INLINE vec straddle(vec first, vec second, bool from_last) {
#if LANES == 8
  return (vec)(from_last ? _mm512_alignr_epi64((__m512i)second, (__m512i)first, 7)
                         : _mm512_alignr_epi64((__m512i)second, (__m512i)first, 1));
#elif LANES == 4
  const vec middle = _mm256_permute2f128_pd(first, second, 0x21);
  return from_last ? _mm256_shuffle_pd(middle, second, 5) : _mm256_shuffle_pd(first, middle, 5);
#else
  return (vec){first[1], second[0]};
#endif
}

/* A double's bits are nearly its logarithm, so a third of them, negated, is right to 4 %. */
INLINE vec vec_rough_inverse_cbrt(vec x) {
  const vec_bits high = (vec_bits)((vec_unsigned)x >> 32), third = (vec_bits){0} + 0x55555555;
  return (vec)(0x553ef0ff00000000 - (vec_bits)multiply_low_halves(high, third));
}

/* The rest of <math.h>, a lane at a time, for friction laws that want it. */
#define BY_LANE(name, parameters, arguments)                                                       \
  __attribute__((unused)) INLINE vec vec_##name parameters {                                       \
    for (int lane = 0; lane < LANES; lane++)                                                       \
      x[lane] = name arguments;                                                                    \
    return x;                                                                                      \
  }
BY_LANE(exp, (vec x), (x[lane]))
BY_LANE(log, (vec x), (x[lane]))
BY_LANE(pow, (vec x, vec y), (x[lane], y[lane]))

/* Asks for the `turn`th of the `parts` of each row. The lines need not exist, so their addresses are
 * mere numbers. */
INLINE void prefetch(const double *rows, size_t row_bytes, size_t parts, size_t turn) {
  const size_t lines = (row_bytes + 64 * parts - 1) / (64 * parts);
  UNROLL for (size_t line = 0; line < lines; line++) {
    __builtin_prefetch((void *)((uintptr_t)rows + 64 * (turn * lines + line)), 0, 1);
  }
}

/* These passes take a third of the time to compile, and find nothing in code that is scheduled
 * already. An older gcc would forget the command line's other flags here. Before the intrinsics'
 * header, this would double the time to read it. */
#if __GNUC__ >= 12 && !defined(__clang__)
#pragma GCC optimize("no-tree-pre,no-code-hoisting,no-gcse,no-tree-vrp,no-tree-pta,no-thread-jumps")
#pragma GCC optimize("no-tree-dse,no-dse,no-tree-vectorize")
#endif

enum {
  MOMENTS = 0,
  DEGREE = 1,
  NODES = DEGREE + 1,
  POINTS = DIMENSIONS == 1 ? NODES : NODES * NODES, /* of an element */
  PROFILE = MOMENTS + 1,
  WATER = 1 + DIMENSIONS * PROFILE, /* its variables; each tracer's follow */
  VARIABLES = WATER + TRACERS * PROFILE,
  METRICS = 1 + MAPPED, /* at a node of a line: a channel's width, or a mapping's scaled normal */

  /* What `prepare` leaves at a node: these, the other levels, the fluxes, and what it keeps. */
  INVERSE_DEPTH = 0,
  SURFACE = 1,
  VELOCITY = MAPPED ? 1 : 2, /* along the line */
  PREPARED = 4,

  /* What is differentiated: the surface, the velocities and the tracers, which are levels; then
   * the fluxes and the state, which are amounts, proportional to the depth. */
  LEVELS = VARIABLES,
  DERIVED_PREPARED = 3,
  FIRST_DERIVED_STATE = 1,
  DERIVED = 4,

  LAW_PARAMETERS = 3, /* of the law that has most */
  LAW_GROUP = 4, /* nodes that a friction law takes at once */
  SCRATCH = 1, /* what a node keeps between the passes of a routine */
};

#define UNROLLED 1
#if UNROLLED
#define NODE_LOOP UNROLL
#else
#define NODE_LOOP NO_UNROLL
#endif
#if DIMENSIONS == 1
#define POINT_LOOP NODE_LOOP
#else
#define POINT_LOOP NO_UNROLL
#endif

static const double NODE[NODES] = {-1.0, 1.0};
static const double WEIGHT[NODES] = {1.0, 1.0};
static const double ERROR_NODE[] = {-1.0, 0.0, 1.0};
static const double ERROR_WEIGHT[] = {0.3333333333333333, 1.3333333333333333, 0.3333333333333333};

/* Factors that the routines leave out, because the length of a stage can take them for nothing. */
static const double EQUATION_SCALE[VARIABLES] = {1.0, 0.5};

typedef struct {
  vec linear, quadratic, viscosity;
} friction;

#define FRICTION_VARIES (CHANNEL || DIMENSIONS == 2)
#if FRICTION_VARIES
typedef vec (*law_parameters)[LAW_PARAMETERS];
#else
typedef const double *law_parameters;
#endif

/* What the routines of elements go by. */

enum { RELAX_GROUP = 4 }; /* nodes that `relax` takes at once */

/* From node j - 1 to node j, and to the subface between them. */
static const double SUBFACE_GAP[NODES] = {0.0, 2.0};
static const double SUBFACE_OFFSET[NODES] = {0.0, 1.0};

/* More factors that the routines leave out. */
static const double NODE_SCALE[NODES] = {-0.5, 0.5};
static const double FACE_WEIGHT[NODES][VARIABLES] = {
  {-1.0, -1.0},
  {1.0, 1.0}};
static const double MASS_DISSIPATION_SCALE = 0.5;

/* Products with the constant matrices of the vertical quadrature, for all of an element's nodes. */

#define EACH_NODE NO_UNROLL for (int node = 0; node < NODES; node++)

/* A block of sums fills the registers, so that each load feeds several multiply-adds. */
enum { BLOCK_NODES = REGISTERS == 32 ? 4 : 2, BLOCK_ROWS = 6 };

INLINE void multiply_block(const double *matrix, int stride, int columns, int rows, int nodes,
                           const vec *in, vec *out) {
  vec sum[BLOCK_ROWS][BLOCK_NODES] = {0};
  NO_UNROLL for (int column = 0; column < columns; column++, matrix += stride, in++) {
    UNROLL for (int row = 0; row < BLOCK_ROWS; row++) {
      UNROLL for (int node = 0; node < BLOCK_NODES; node++) {
        if (row < rows && node < nodes)
          sum[row][node] = vec_mul_add(splat(matrix[row]), in[node * SCRATCH], sum[row][node]);
      }
    }
  }
  UNROLL for (int row = 0; row < BLOCK_ROWS; row++) {
    UNROLL for (int node = 0; node < BLOCK_NODES; node++) {
      if (row < rows && node < nodes)
        out[node * SCRATCH + row] = sum[row][node];
    }
  }
}

/* The blocks of rows are as equal as can be: some have one row more than the others. */
INLINE void multiply_nodes(const double *matrix, int rows, int columns, int nodes, const vec *in,
                           vec *out) {
  const int blocks = (rows + BLOCK_ROWS - 1) / BLOCK_ROWS, size = rows / blocks;
  int row = 0;
  NO_UNROLL for (; row < rows % blocks * (size + 1); row += size + 1)
      multiply_block(matrix + row, rows, columns, size + 1, nodes, in, out + row);
  NO_UNROLL for (; row < rows; row += size)
      multiply_block(matrix + row, rows, columns, size, nodes, in, out + row);
}

/* Each node's vectors are SCRATCH apart. */
__attribute__((unused)) INLINE void multiply(const double *matrix, int rows, int columns,
                                             const vec *in, vec *out) {
  int node = 0;
  NO_UNROLL for (; node + BLOCK_NODES <= NODES; node += BLOCK_NODES)
      multiply_nodes(matrix, rows, columns, BLOCK_NODES, in + node * SCRATCH, out + node * SCRATCH);
  if (NODES % BLOCK_NODES != 0)
    multiply_nodes(matrix, rows, columns, NODES % BLOCK_NODES, in + node * SCRATCH, out + node * SCRATCH);
}

/* ---- The equations ---- */

#define BEFORE_PREPARE(w, ...)

/* 1 / h, the surface, the velocities and the fluxes at a node.
 * 5 instructions, 4 flops. */
INLINE void prepare(const vec *u, vec bed, const vec *metric, vec *p, vec *w) {
  const vec t1 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t2 = vec_inverse(t1);
  p[0] = t2;
  const vec t3 = t2 * u[1];
  p[2] = t3;
  const vec t4 = u[1] * t3;
  p[3] = t4;
  const vec t5 = u[0] + bed;
  p[1] = t5;
}

#define BEFORE_CHAIN_RULE(w, ...)

/* The exact derivatives that `transport` takes, from those of the state and the channel.
 * 11 instructions, 11 flops. */
INLINE void chain_rule(const vec *u, const vec *du, vec bed_slope, const vec *metric, vec width_slope, vec *d, vec *w) {
  const vec t1 = du[0] + bed_slope;
  d[0] = t1;
  const vec t2 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t3 = vec_inverse(t2);
  const vec t4 = t3 * t3;
  const vec t5 = vec_if_less(u[0], splat(6.223015277861142e-61), splat(0.0), du[0]);
  const vec t6 = t5 * t4;
  const vec t7 = -u[1] * t6;
  const vec t8 = vec_mul_add(t3, du[1], t7);
  d[1] = t8;
  const vec t9 = t3 * u[1];
  const vec t10 = t9 * du[1];
  const vec t11 = vec_mul_add(u[1], t8, t10);
  d[2] = t11;
  d[3] = du[1];
}

#define BEFORE_TRANSPORT(w, ...)

/* The equations' terms in d/dx, times the width, each over its EQUATION_SCALE.
 * 4 instructions, 7 flops. */
INLINE void transport(const vec *u, const vec *p, const vec *d, const vec *metric, vec gravity, vec *r, vec *w) {
  const vec t1 = vec_mul_add(u[0], d[1], d[3]);
  const vec t2 = vec_mul_add(p[2], t1, d[2]);
  const vec t3 = u[0] * d[0];
  const vec t4 = splat(2.0) * gravity;
  const vec t5 = vec_mul_add(t4, t3, t2);
  r[0] = d[3];
  r[1] = t5;
}

/* The coefficients of the friction law LAWS[0].
 * 0 instructions, 0 flops. */
INLINE void law_0(law_parameters given, const vec *depth, vec gravity, friction *f) {
  const vec t1 = splat(given[0]) * splat(given[0]);
  const vec t2 = gravity / t1;
  LOCKSTEP(4) f[n].linear = splat(0.0);
  LOCKSTEP(4) f[n].quadratic = t2;
  LOCKSTEP(4) f[n].viscosity = splat(given[1]);
}

/* The coefficients of the friction law LAWS[1].
 * 16 instructions, 23 flops. */
INLINE void law_1(law_parameters given, const vec *depth, vec gravity, friction *f) {
  vec t1[4]; LOCKSTEP(4) t1[n] = vec_rough_inverse_cbrt(depth[n]);
  vec t2[4]; LOCKSTEP(4) t2[n] = t1[n] * t1[n];
  vec t3[4]; LOCKSTEP(4) t3[n] = depth[n] * t1[n];
  vec t4[4]; LOCKSTEP(4) t4[n] = vec_mul_add(t3[n], t2[n], splat(-1.0));
  vec t5[4]; LOCKSTEP(4) t5[n] = vec_mul_add(splat(-0.1728395061728395), t4[n], splat(0.2222222222222222));
  vec t6[4]; LOCKSTEP(4) t6[n] = vec_neg_mul_add(t4[n], t5[n], splat(0.3333333333333333));
  vec t7[4]; LOCKSTEP(4) t7[n] = t1[n] * t4[n];
  vec t8[4]; LOCKSTEP(4) t8[n] = vec_neg_mul_add(t7[n], t6[n], t1[n]);
  vec t9[4]; LOCKSTEP(4) t9[n] = t8[n] * t8[n];
  vec t10[4]; LOCKSTEP(4) t10[n] = depth[n] * t8[n];
  vec t11[4]; LOCKSTEP(4) t11[n] = vec_mul_add(t10[n], t9[n], splat(-1.0));
  vec t12[4]; LOCKSTEP(4) t12[n] = vec_mul_add(splat(-0.1728395061728395), t11[n], splat(0.2222222222222222));
  vec t13[4]; LOCKSTEP(4) t13[n] = vec_neg_mul_add(t11[n], t12[n], splat(0.3333333333333333));
  vec t14[4]; LOCKSTEP(4) t14[n] = t8[n] * t11[n];
  vec t15[4]; LOCKSTEP(4) t15[n] = vec_neg_mul_add(t14[n], t13[n], t8[n]);
  const vec t16 = gravity * splat(given[2]);
  const vec t17 = splat(given[0]) * splat(given[0]);
  const vec t18 = t17 * t16;
  vec t19[4]; LOCKSTEP(4) t19[n] = t18 * t15[n];
  LOCKSTEP(4) f[n].linear = splat(0.0);
  LOCKSTEP(4) f[n].quadratic = t19[n];
  LOCKSTEP(4) f[n].viscosity = splat(given[1]);
}

/* The coefficients of the friction law LAWS[2].
 * 0 instructions, 0 flops. */
INLINE void law_2(law_parameters given, const vec *depth, vec gravity, friction *f) {
  const vec t1 = splat(given[0]) / splat(given[1]);
  LOCKSTEP(4) f[n].linear = t1;
  LOCKSTEP(4) f[n].quadratic = splat(0.0);
  LOCKSTEP(4) f[n].viscosity = splat(given[0]);
}

/* u_m of the uniform flow that has this bed stress.
 * 7 instructions, 8 flops. */
INLINE vec normal_velocity(vec depth, vec stress, const friction *f) {
  const vec t1 = f->linear * f->linear;
  const vec t2 = stress * f->quadratic;
  const vec t3 = vec_mul_add(splat(4.0), t2, t1);
  const vec t4 = vec_sqrt(t3);
  const vec t5 = f->linear + t4;
  const vec t6 = stress / t5;
  const vec t7 = splat(2.0) * t6;
  return t7;
}

/* u_m and the alpha_i of uniform flow.
 * 0 instructions, 0 flops. */
INLINE void parabolic_profile(vec depth, vec velocity, const friction *f, vec *v) {
  v[0] = velocity;
}

/* Adds friction with a constant drag to the result of `transport`.
 * 2 instructions, 3 flops. */
INLINE void add_friction(const vec *p, vec drag, vec viscosity, vec *r) {
  const vec t1 = p[2] * drag;
  const vec t2 = vec_mul_add(splat(2.0), t1, r[1]);
  r[1] = t2;
}

/* What any law takes from each variable but the depth, over EQUATION_SCALE.
 * 7 instructions, 6 flops. */
INLINE void friction_loss(const vec *u, const friction *f, vec *loss) {
  const vec t1 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t2 = vec_inverse(t1);
  const vec t3 = t2 * u[1];
  const vec t4 = vec_abs(t3);
  const vec t5 = vec_mul_add(f->quadratic, t4, f->linear);
  const vec t6 = t3 * t5;
  const vec t7 = splat(2.0) * t6;
  loss[0] = t7;
}

/* w . S, the rate at which friction changes the energy density.
 * 7 instructions, 6 flops. */
INLINE vec friction_power(const vec *u, const friction *f) {
  const vec t1 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t2 = vec_inverse(t1);
  const vec t3 = t2 * u[1];
  const vec t4 = t3 * t3;
  const vec t5 = vec_abs(t3);
  const vec t6 = vec_mul_add(f->quadratic, t5, f->linear);
  const vec t7 = t6 * t4;
  return -t7;
}

/* The bed stress over the bed velocity, and a bound on the fastest rate of decay.
 * 6 instructions, 7 flops. */
INLINE void friction_rate(const vec *u, vec bed_speed, const friction *f, vec *drag, vec *rate) {
  const vec t1 = vec_mul_add(f->quadratic, bed_speed, f->linear);
  *drag = t1;
  const vec t2 = bed_speed * f->quadratic;
  const vec t3 = vec_mul_add(splat(2.0), t2, f->linear);
  const vec t4 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t5 = vec_inverse(t4);
  const vec t6 = t5 * t3;
  *rate = t6;
}

/* What turbulent friction takes from each variable but the depth, over EQUATION_SCALE.
 * 10 instructions, 8 flops. */
INLINE void turbulent_loss(const vec *u, const friction *f, vec *loss) {
  const vec t1 = vec_max(splat(1.0), splat(0.09999999999999998));
  const vec t2 = vec_sqrt(f->quadratic);
  const vec t3 = t2 / t1;
  const vec t4 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t5 = vec_inverse(t4);
  const vec t6 = t5 * u[1];
  const vec t7 = vec_abs(t6);
  const vec t8 = t7 * t3;
  const vec t9 = t3 * t8;
  const vec t10 = t6 * t9;
  const vec t11 = splat(2.0) * t10;
  loss[0] = t11;
}

/* w . S for turbulent friction.
 * 10 instructions, 8 flops. */
INLINE vec turbulent_power(const vec *u, const friction *f) {
  const vec t1 = vec_max(splat(1.0), splat(0.09999999999999998));
  const vec t2 = vec_sqrt(f->quadratic);
  const vec t3 = t2 / t1;
  const vec t4 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t5 = vec_inverse(t4);
  const vec t6 = t5 * u[1];
  const vec t7 = vec_abs(t6);
  const vec t8 = t7 * t3;
  const vec t9 = t3 * t8;
  const vec t10 = t6 * t9;
  const vec t11 = t6 * t10;
  return -t11;
}

/* The bed stress over the bed velocity, and a bound on the fastest rate of decay.
 * 10 instructions, 9 flops. */
INLINE void turbulent_rate(const vec *u, vec bed_speed, const friction *f, vec *drag, vec *rate) {
  const vec t1 = vec_max(splat(1.0), splat(0.09999999999999998));
  const vec t2 = vec_sqrt(f->quadratic);
  const vec t3 = t2 / t1;
  const vec t4 = t3 * t3;
  const vec t5 = bed_speed * t4;
  *drag = t5;
  const vec t6 = t3 * t3;
  const vec t7 = bed_speed * t6;
  const vec t8 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t9 = vec_inverse(t8);
  const vec t10 = t9 * t7;
  const vec t11 = splat(3.0) * t10;
  *rate = t11;
}

/* u_m and the alpha_i of uniform flow.
 * 0 instructions, 0 flops. */
INLINE void logarithmic_profile(vec velocity, const friction *f, vec *v) {
  v[0] = velocity;
}

/* At least the fastest wave's speed.
 * 7 instructions, 5 flops. */
INLINE vec speed_bound(const vec *u, vec bed, const vec *metric, vec gravity) {
  const vec t1 = gravity * u[0];
  const vec t2 = vec_sqrt(t1);
  const vec t3 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t4 = vec_inverse(t3);
  const vec t5 = t4 * u[1];
  const vec t6 = vec_abs(t5);
  const vec t7 = t6 + t2;
  return t7;
}

/* The paper's estimate of it.
 * 7 instructions, 5 flops. */
INLINE vec linearized_speed(const vec *u, vec bed, const vec *metric, vec gravity) {
  const vec t1 = gravity * u[0];
  const vec t2 = vec_sqrt(t1);
  const vec t3 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t4 = vec_inverse(t3);
  const vec t5 = t4 * u[1];
  const vec t6 = vec_abs(t5);
  const vec t7 = t6 + t2;
  return t7;
}

/* u_m
 * 3 instructions, 2 flops. */
INLINE vec mean_velocity(const vec *u, vec bed, const vec *metric, vec gravity) {
  const vec t1 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t2 = vec_inverse(t1);
  const vec t3 = t2 * u[1];
  return t3;
}

/* |u_b|
 * 4 instructions, 2 flops. */
INLINE vec bed_speed(const vec *u, vec bed, const vec *metric, vec gravity) {
  const vec t1 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t2 = vec_inverse(t1);
  const vec t3 = t2 * u[1];
  const vec t4 = vec_abs(t3);
  return t4;
}

/* The total energy, which is the entropy.
 * 8 instructions, 9 flops. */
INLINE vec energy_density(const vec *u, vec bed, const vec *metric, vec gravity) {
  const vec t1 = vec_mul_add(splat(2.0), bed, u[0]);
  const vec t2 = gravity * u[0];
  const vec t3 = t2 * t1;
  const vec t4 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t5 = vec_inverse(t4);
  const vec t6 = t5 * u[1];
  const vec t7 = vec_mul_add(u[1], t6, t3);
  const vec t8 = splat(0.5) * t7;
  return t8;
}

/* The DG derivative with central faces, at each node over its NODE_SCALE.
 * 2 instructions, 2 flops. */
INLINE void derivative(const vec *x, vec *d) {
  const vec t1 = x[0] - x[2];
  d[0] = t1;
  const vec t2 = x[3] - x[1];
  d[1] = t2;
}

/* The same from differences, so that a flat surface has no slope at all.
 * 2 instructions, 2 flops. */
INLINE void surface_derivative(const vec *x, vec *d) {
  const vec t1 = x[0] - x[2];
  d[0] = t1;
  const vec t2 = x[3] - x[1];
  d[1] = t2;
}

/* Two at once, which share the loads of the constants.
 * 2 instructions, 2 flops. */
INLINE void two_derivatives(vec (*x)[NODES + 2], vec (*d)[NODES]) {
  vec t1[2]; LOCKSTEP(2) t1[n] = x[n][0] - x[n][2];
  LOCKSTEP(2) d[n][0] = t1[n];
  vec t2[2]; LOCKSTEP(2) t2[n] = x[n][3] - x[n][1];
  LOCKSTEP(2) d[n][1] = t2[n];
}

/* Blends a derivative with that of finite volumes on the subcells.
 * 6 instructions, 8 flops. */
INLINE void blend_derivative(const vec *x, vec blend, vec *d) {
  const vec t1 = splat(-1.0) + blend;
  const vec t2 = -t1 * d[0];
  const vec t3 = -t1 * d[1];
  const vec t4 = x[2] - x[0];
  const vec t5 = vec_neg_mul_add(blend, t4, t2);
  d[0] = t5;
  const vec t6 = x[3] - x[1];
  const vec t7 = vec_mul_add(blend, t6, t3);
  d[1] = t7;
}

/* The same with reconstructed depths, for something proportional to the depth.
 * 10 instructions, 17 flops. */
INLINE void blend_amount(const vec *x, const vec *left, const vec *right, vec blend, vec *d) {
  const vec t1 = splat(-1.0) + blend;
  const vec t2 = -t1 * d[0];
  const vec t3 = -t1 * d[1];
  const vec t4 = x[1] * left[1];
  const vec t5 = vec_mul_add(x[2], right[1], t4);
  const vec t6 = vec_neg_mul_add(x[0], left[0], t5);
  const vec t7 = vec_neg_mul_add(x[1], right[0], t6);
  const vec t8 = vec_mul_add(x[2], left[2], -t5);
  const vec t9 = vec_neg_mul_add(blend, t7, t2);
  d[0] = t9;
  const vec t10 = vec_mul_add(x[3], right[2], t8);
  const vec t11 = vec_mul_add(blend, t10, t3);
  d[1] = t11;
}

/* The same for a velocity or the surface, from its jumps.
 * 8 instructions, 12 flops. */
INLINE void blend_level(const vec *jump, const vec *left, const vec *right, vec blend, vec *d) {
  const vec t1 = splat(-1.0) + blend;
  const vec t2 = -t1 * d[0];
  const vec t3 = -t1 * d[1];
  const vec t4 = right[0] * jump[0];
  const vec t5 = vec_mul_add(left[1], jump[1], t4);
  const vec t6 = vec_neg_mul_add(blend, t5, t2);
  d[0] = t6;
  const vec t7 = right[1] * jump[1];
  const vec t8 = vec_mul_add(left[2], jump[2], t7);
  const vec t9 = vec_mul_add(blend, t8, t3);
  d[1] = t9;
}

/* The speed that sets the dissipation.
 * 4 instructions, 3 flops. */
INLINE vec face_speed(const vec *u, const vec *p, vec gravity) {
  const vec t1 = gravity * u[0];
  const vec t2 = vec_sqrt(t1);
  const vec t3 = vec_abs(p[2]);
  const vec t4 = t3 + t2;
  return t4;
}

/* Half the speed times H [[w]], in the units of FACE_WEIGHT.
 * 6 instructions, 7 flops. */
INLINE void dissipation(const vec *left, const vec *right, vec speed, vec jump, vec depth_sum, vec *g) {
  const vec t1 = speed * jump;
  g[0] = t1;
  const vec t2 = speed * depth_sum;
  const vec t3 = t1 + t2;
  const vec t4 = right[2] * t3;
  const vec t5 = t1 - t2;
  const vec t6 = vec_mul_add(left[2], t5, t4);
  g[1] = t6;
}

/* The mass flux without its dissipation. A weight is the width times the share of the depth.
 * 3 instructions, 4 flops. */
INLINE vec central_flux(const vec *left_u, const vec *left, const vec *right_u, const vec *right,
    vec left_weight, vec right_weight) {
  const vec t1 = left_u[1] * left_weight;
  const vec t2 = vec_mul_add(right_u[1], right_weight, t1);
  const vec t3 = splat(0.5) * t2;
  return t3;
}

/* A backward Euler step of the friction alone, solved exactly.
 * 20 instructions, 22 flops. */
INLINE void relax(vec (*u)[VARIABLES], const friction *f, vec duration) {
  vec t1[4]; LOCKSTEP(4) t1[n] = vec_max(u[n][0], splat(6.223015277861142e-61));
  vec t2[4]; LOCKSTEP(4) t2[n] = vec_inverse(t1[n]);
  vec t3[4]; LOCKSTEP(4) t3[n] = t2[n] * u[n][1];
  vec t4[4]; LOCKSTEP(4) t4[n] = t2[n] * duration;
  vec t5[4]; LOCKSTEP(4) t5[n] = vec_mul_add(f[n].linear, t4[n], splat(1.0));
  vec t6[4]; LOCKSTEP(4) t6[n] = t5[n] * t5[n];
  vec t7[4]; LOCKSTEP(4) t7[n] = splat(0.25) * t6[n];
  vec t8[4]; LOCKSTEP(4) t8[n] = f[n].quadratic * t4[n];
  vec t9[4]; LOCKSTEP(4) t9[n] = vec_abs(t3[n]);
  vec t10[4]; LOCKSTEP(4) t10[n] = vec_mul_add(t9[n], t8[n], t7[n]);
  vec t11[4]; LOCKSTEP(4) t11[n] = vec_sqrt(t10[n]);
  vec t12[4]; LOCKSTEP(4) t12[n] = vec_mul_add(splat(2.0), t11[n], t5[n]);
  vec t13[4]; LOCKSTEP(4) t13[n] = t3[n] / t12[n];
  vec t14[4]; LOCKSTEP(4) t14[n] = vec_abs(t13[n]);
  vec t15[4]; LOCKSTEP(4) t15[n] = f[n].quadratic * t14[n];
  vec t16[4]; LOCKSTEP(4) t16[n] = vec_mul_add(splat(2.0), t15[n], f[n].linear);
  vec t17[4]; LOCKSTEP(4) t17[n] = t4[n] * t16[n];
  vec t18[4]; LOCKSTEP(4) t18[n] = t13[n] * t17[n];
  vec t19[4]; LOCKSTEP(4) t19[n] = vec_mul_add(splat(-2.0), t18[n], t3[n]);
  vec t20[4]; LOCKSTEP(4) t20[n] = u[n][0] * t19[n];
  LOCKSTEP(4) u[n][1] = t20[n];
}

/* A backward Euler step of the friction alone, solved exactly.
 * 11 instructions, 11 flops. */
INLINE void relax_linear(vec (*u)[VARIABLES], const friction *f, vec duration) {
  vec t1[4]; LOCKSTEP(4) t1[n] = vec_max(u[n][0], splat(6.223015277861142e-61));
  vec t2[4]; LOCKSTEP(4) t2[n] = vec_inverse(t1[n]);
  vec t3[4]; LOCKSTEP(4) t3[n] = t2[n] * u[n][1];
  vec t4[4]; LOCKSTEP(4) t4[n] = t2[n] * duration;
  vec t5[4]; LOCKSTEP(4) t5[n] = f[n].linear * t4[n];
  vec t6[4]; LOCKSTEP(4) t6[n] = splat(1.0) + t5[n];
  vec t7[4]; LOCKSTEP(4) t7[n] = t6[n] + t6[n];
  vec t8[4]; LOCKSTEP(4) t8[n] = t3[n] / t7[n];
  vec t9[4]; LOCKSTEP(4) t9[n] = t5[n] * t8[n];
  vec t10[4]; LOCKSTEP(4) t10[n] = vec_mul_add(splat(-2.0), t9[n], t3[n]);
  vec t11[4]; LOCKSTEP(4) t11[n] = u[n][0] * t10[n];
  LOCKSTEP(4) u[n][1] = t11[n];
}

/* A backward Euler step of turbulent friction alone.
 * 21 instructions, 18 flops. */
INLINE void relax_turbulent(vec (*u)[VARIABLES], const friction *f, vec duration) {
  const vec t1 = vec_max(splat(1.0), splat(0.09999999999999998));
  const vec t2 = vec_max(splat(0.0), splat(0.41));
  const vec t3 = t2 * t1;
  const vec t4 = t2 * t2;
  const vec t5 = splat(0.25) * t3;
  const vec t6 = t5 * t3;
  vec t7[4]; LOCKSTEP(4) t7[n] = vec_sqrt(f[n].quadratic);
  vec t8[4]; LOCKSTEP(4) t8[n] = vec_max(u[n][0], splat(6.223015277861142e-61));
  vec t9[4]; LOCKSTEP(4) t9[n] = vec_inverse(t8[n]);
  vec t10[4]; LOCKSTEP(4) t10[n] = t9[n] * duration;
  vec t11[4]; LOCKSTEP(4) t11[n] = t10[n] * t7[n];
  vec t12[4]; LOCKSTEP(4) t12[n] = t9[n] * u[n][1];
  vec t13[4]; LOCKSTEP(4) t13[n] = t11[n] * t4;
  vec t14[4]; LOCKSTEP(4) t14[n] = vec_abs(t12[n]);
  vec t15[4]; LOCKSTEP(4) t15[n] = t14[n] * t13[n];
  vec t16[4]; LOCKSTEP(4) t16[n] = vec_mul_add(t7[n], t15[n], t6);
  vec t17[4]; LOCKSTEP(4) t17[n] = vec_sqrt(t16[n]);
  const vec t18 = vec_abs(t3);
  vec t19[4]; LOCKSTEP(4) t19[n] = vec_mul_add(splat(0.5), t18, t17[n]);
  const vec t20 = splat(0.5) * t3;
  vec t21[4]; LOCKSTEP(4) t21[n] = vec_if_less(t20, splat(0.0), t19[n], t15[n]);
  vec t22[4]; LOCKSTEP(4) t22[n] = vec_if_less(t20, splat(0.0), t7[n], t19[n]);
  vec t23[4]; LOCKSTEP(4) t23[n] = vec_max(t22[n], splat(1.499696813895631e-241));
  vec t24[4]; LOCKSTEP(4) t24[n] = t21[n] / t23[n];
  vec t25[4]; LOCKSTEP(4) t25[n] = t7[n] * t24[n];
  vec t26[4]; LOCKSTEP(4) t26[n] = t3 + t25[n];
  vec t27[4]; LOCKSTEP(4) t27[n] = u[n][1] * t25[n];
  vec t28[4]; LOCKSTEP(4) t28[n] = t27[n] / t26[n];
  vec t29[4]; LOCKSTEP(4) t29[n] = u[n][1] - t28[n];
  LOCKSTEP(4) u[n][1] = t29[n];
}

/* Positive wherever cube_blend may be.
 * 14 instructions, 16 flops. */
INLINE vec cube_alarm(const vec *x) {
  const vec t1 = x[1] * x[1];
  const vec t2 = x[1] * t1;
  const vec t3 = x[0] * x[0];
  const vec t4 = x[0] * t3;
  const vec t5 = t4 + t2;
  const vec t6 = t5 * t5;
  const vec t7 = t4 - t2;
  const vec t8 = t7 * t7;
  const vec t9 = splat(0.5) * t6;
  const vec t10 = vec_mul_add(splat(-0.00045190508153650693), t6, t9);
  const vec t11 = splat(0.16666666666666666) * t8;
  const vec t12 = vec_mul_add(splat(-0.00045190508153650693), t6, t11);
  const vec t13 = vec_mul_add(splat(-0.00015063502717883564), t8, t12);
  const vec t14 = vec_max(t13, t10);
  return t14;
}

/* The share of finite volumes, before its cap and its neighbours' say.
 * 42 instructions, 52 flops. */
INLINE vec cube_blend(const vec *x) {
  const vec t1 = x[1] * x[1];
  const vec t2 = x[1] * t1;
  const vec t3 = x[0] * x[0];
  const vec t4 = x[0] * t3;
  const vec t5 = t4 + t2;
  const vec t6 = t5 * t5;
  const vec t7 = t4 - t2;
  const vec t8 = t7 * t7;
  const vec t9 = splat(0.5) * t6;
  const vec t10 = vec_max(t9, splat(1.499696813895631e-241));
  const vec t11 = t6 / t10;
  const vec t12 = splat(0.5) * t11;
  const vec t13 = splat(0.5) * t6;
  const vec t14 = vec_mul_add(splat(0.16666666666666666), t8, t13);
  const vec t15 = vec_max(t14, splat(1.499696813895631e-241));
  const vec t16 = t8 / t15;
  const vec t17 = splat(0.16666666666666666) * t16;
  const vec t18 = vec_max(t17, t12);
  const vec t19 = vec_mul_add(splat(-2546.090093648425), t18, splat(9.21024036697585));
  const vec t20 = vec_min(t19, splat(8.0));
  const vec t21 = vec_max(t20, splat(-8.0));
  const vec t22 = vec_mul_add(splat(1.5918857340271492e-28), t21, splat(3.565824044220814e-26));
  const vec t23 = vec_mul_add(t21, t22, splat(7.416914011979294e-24));
  const vec t24 = vec_mul_add(t21, t23, splat(1.4240474903000245e-21));
  const vec t25 = vec_mul_add(t21, t24, splat(2.506323582928043e-19));
  const vec t26 = vec_mul_add(t21, t25, splat(4.010117732684869e-17));
  const vec t27 = vec_mul_add(t21, t26, splat(5.774569535066211e-15));
  const vec t28 = vec_mul_add(t21, t27, splat(7.39144900488475e-13));
  const vec t29 = vec_mul_add(t21, t28, splat(8.27842288547092e-11));
  const vec t30 = vec_mul_add(t21, t29, splat(7.947285970052083e-09));
  const vec t31 = vec_mul_add(t21, t30, splat(6.357828776041666e-07));
  const vec t32 = vec_mul_add(t21, t31, splat(4.0690104166666664e-05));
  const vec t33 = vec_mul_add(t21, t32, splat(0.001953125));
  const vec t34 = vec_mul_add(t21, t33, splat(0.0625));
  const vec t35 = vec_mul_add(t21, t34, splat(1.0));
  const vec t36 = t35 * t35;
  const vec t37 = t36 * t36;
  const vec t38 = t37 * t37;
  const vec t39 = vec_mul_add(t38, t38, splat(1.0));
  const vec t40 = splat(1.0) / t39;
  const vec t41 = vec_if_less(t40, splat(0.999), t40, splat(1.0));
  const vec t42 = vec_if_less(t40, splat(0.001), splat(0.0), t41);
  return t42;
}

/* Positive wherever default_blend may be.
 * 11 instructions, 13 flops. */
INLINE vec default_alarm(const vec *depth, const vec *surface) {
  const vec t1 = depth[2] - depth[1];
  const vec t2 = t1 * t1;
  const vec t3 = splat(4.0) * t2;
  const vec t4 = depth[3] - depth[2];
  const vec t5 = t4 - depth[1];
  const vec t6 = t5 + depth[0];
  const vec t7 = vec_mul_add(t6, t6, t3);
  const vec t8 = depth[1] + depth[2];
  const vec t9 = t8 * t8;
  const vec t10 = splat(2.4116036820409644e-05) * t9;
  const vec t11 = vec_mul_add(splat(-0.5993999999999999), t10, t7);
  return t11;
}

/* The share of finite volumes, before its cap and its neighbours' say.
 * 23 instructions, 22 flops. */
INLINE vec default_blend(const vec *depth, const vec *surface) {
  const vec t1 = depth[1] + depth[2];
  const vec t2 = t1 * t1;
  const vec t3 = splat(2.4116036820409644e-05) * t2;
  const vec t4 = vec_max(t3, splat(1.499696813895631e-241));
  const vec t5 = surface[2] - surface[1];
  const vec t6 = t5 * t5;
  const vec t7 = splat(4.0) * t6;
  const vec t8 = surface[3] - surface[2];
  const vec t9 = t8 - surface[1];
  const vec t10 = t9 + surface[0];
  const vec t11 = vec_mul_add(t10, t10, t7);
  const vec t12 = depth[2] - depth[1];
  const vec t13 = t12 * t12;
  const vec t14 = splat(4.0) * t13;
  const vec t15 = depth[3] - depth[2];
  const vec t16 = t15 - depth[1];
  const vec t17 = t16 + depth[0];
  const vec t18 = vec_mul_add(t17, t17, t14);
  const vec t19 = vec_min(t18, t11);
  const vec t20 = t19 / t4;
  const vec t21 = vec_mul_add(splat(1.25), t20, splat(-0.7499999999999999));
  const vec t22 = vec_min(t21, splat(1.0));
  const vec t23 = vec_max(t22, splat(0.0));
  return t23;
}

/* The depths above the higher of two beds, their shares of the whole, and their jump.
 * 16 instructions, 7 flops. */
INLINE void reconstruct(const vec *left_u, const vec *left_p, const vec *right_u, const vec *right_p,
    vec bed_step, vec *depth, vec *left_share, vec *right_share, vec *rise) {
  const vec t1 = vec_max(bed_step, splat(0.0));
  const vec t2 = left_u[0] - t1;
  const vec t3 = vec_max(t2, splat(0.0));
  depth[0] = t3;
  const vec t4 = left_p[0] * t3;
  const vec t5 = vec_if_less(t3, left_u[0], t4, splat(1.0));
  *left_share = t5;
  const vec t6 = vec_max(-bed_step, splat(0.0));
  const vec t7 = right_u[0] - t6;
  const vec t8 = vec_max(t7, splat(0.0));
  depth[1] = t8;
  const vec t9 = right_p[0] * t8;
  const vec t10 = vec_if_less(t8, right_u[0], t9, splat(1.0));
  *right_share = t10;
  const vec t11 = t8 - t3;
  const vec t12 = vec_min(t3, t8);
  const vec t13 = right_p[1] - left_p[1];
  const vec t14 = vec_abs(left_p[1]);
  const vec t15 = splat(9.5367431640625e-07) * t14;
  const vec t16 = vec_if_less(t15, t12, t13, t11);
  *rise = t16;
}

/* The neighbour's surface, as seen across a face with cut depths.
 * 1 instructions, 2 flops. */
INLINE vec surface_stand_in(vec own, vec other, vec own_share, vec other_share, vec rise) {
  const vec t1 = vec_mul_add(rise, own_share, own);
  return t1;
}

/* The neighbour's velocity, as seen across a face with cut depths.
 * 2 instructions, 3 flops. */
INLINE vec velocity_stand_in(vec own, vec other, vec own_share, vec other_share, vec rise) {
  const vec t1 = other - own;
  const vec t2 = vec_mul_add(own_share, t1, own);
  return t2;
}

/* The neighbour's amount, as seen across a face with cut depths.
 * 3 instructions, 4 flops. */
INLINE vec amount_stand_in(vec own, vec other, vec own_share, vec other_share, vec rise) {
  const vec t1 = own_share + splat(-1.0);
  const vec t2 = own * t1;
  const vec t3 = vec_mul_add(other, other_share, t2);
  return t3;
}

/* The mean of a polynomial.
 * 2 instructions, 3 flops. */
INLINE vec element_mean(const vec *x) {
  const vec t1 = splat(0.5) * x[0];
  const vec t2 = vec_mul_add(splat(0.5), x[1], t1);
  return t2;
}

/* How far towards its mean a state must move for no depth to be negative (Zhang and Shu).
 * 4 instructions, 2 flops. */
INLINE vec limiter_pull(vec lowest, vec mean) {
  const vec t1 = vec_max(mean, splat(0.0));
  const vec t2 = lowest - t1;
  const vec t3 = lowest / t2;
  const vec t4 = vec_if_less(lowest, splat(0.0), t3, splat(0.0));
  return t4;
}

/* Stops the water in a film, and slows it up to twice that depth.
 * 4 instructions, 3 flops. */
INLINE void tame(vec *u, vec inverse_film) {
  const vec t1 = vec_mul_add(inverse_film, u[0], splat(-1.0));
  const vec t2 = vec_min(t1, splat(1.0));
  const vec t3 = vec_max(t2, splat(0.0));
  const vec t4 = u[1] * t3;
  u[1] = t4;
}

/* ---- The frame ---- */

/* What elements and cells share: where the variables are, and what a kernel is specialised on. */

#if CHANNEL
#define OF_CHANNEL(value, otherwise) (value)
#else
#define OF_CHANNEL(value, otherwise) (otherwise)
#endif
#if MAPPED
#define OF_MAPPED(value, otherwise) (value)
#else
#define OF_MAPPED(value, otherwise) (otherwise)
#endif
#define OF_EITHER(value, otherwise) OF_CHANNEL(value, OF_MAPPED(value, otherwise))

#define where_owned(bed, value, otherwise)                                                         \
  vec_if_less(splat(SWME_ROLE_IMAGE), (bed)->role, value, splat(otherwise))

INLINE int tracer_variable(int tracer) {
  return WATER + tracer * PROFILE;
}

/* Unless it is mapped, a line along y has the two velocities the other way round. */
INLINE int stored_variable(int axis, int v) {
  const bool turns = !MAPPED && axis == 1 && v >= 1 && v < WATER;
  return !turns ? v : v <= PROFILE ? v + PROFILE : v - PROFILE;
}

/* A mapped line takes velocities along its scaled normal, and so gravity times that squared. */
INLINE vec gravity_along(double gravity, const vec *metric) {
  return OF_MAPPED(scaled_gravity(metric, splat(gravity)), splat(gravity));
}

INLINE vec fastest_wave(const swme_physics *physics, const vec *u, const vec *metric) {
  const vec gravity = gravity_along(physics->gravity, metric);
  return physics->wave_speed == SWME_SPEED_BOUND ? speed_bound(u, splat(0), metric, gravity)
                                                 : linearized_speed(u, splat(0), metric, gravity);
}

/* Rows: a line of nodes through one element in each lane, and what a stage works out about them. */

typedef struct {
  vec at[NODES][VARIABLES];
} state_row;

/* swme_bed_layout says what the fields are. */
typedef struct {
  vec at[NODES], step;
#if CHANNEL || MAPPED
  vec metric[NODES][METRICS], inverse_size[NODES];
#endif
#if CHANNEL
  vec stretch, pace, width_step, left, right, law[LAW_PARAMETERS][NODES];
#elif DIMENSIONS == 2
  vec highest; /* depth, in the whole element */
#endif
  vec role;
} bed_row;

/* For the rows of a line and of a box alike. */
#define where_flowing(bed, value, otherwise) vec_if_less(splat(0), (bed)->role, value, splat(otherwise))
#define bed_at(bed, node) ((bed)->at[node])
#define inverse_size_at(bed, node) OF_EITHER((bed)->inverse_size[node], splat(1))
#define lowest_depth(state) extreme_depth((state)->at, sizeof(state)->at / sizeof *(state)->at, false)
#define highest_depth(state) extreme_depth((state)->at, sizeof(state)->at / sizeof *(state)->at, true)

INLINE vec extreme_depth(const void *nodes, int count, bool highest) {
  const vec *u = nodes;
  vec depth = u[0];
  /* Line by line, so that the comparisons need not all wait for each other. */
  UNROLL for (int first = 0; first < count; first += NODES) {
    vec own = u[first * VARIABLES];
    UNROLL for (int node = first + 1; node < first + NODES; node++) {
      own = highest ? vec_max(own, u[node * VARIABLES]) : vec_min(own, u[node * VARIABLES]);
    }
    depth = first == 0 ? own : highest ? vec_max(depth, own) : vec_min(depth, own);
  }
  return depth;
}

/* What is found before a row is stepped. */
typedef struct {
  vec blend; /* as the row's own indicator has it; stale unless `blends` */
  bool blends;
} row_notes;

/* What is constant through a stage, in the units that the routines work in along x. */
typedef struct {
  double duration[NODES][VARIABLES], friction_weight[NODES];
  double drag[NODES], viscosity[NODES]; /* times the friction_weight */
#if DIMENSIONS == 2
  double ratio[NODES][NODES][VARIABLES]; /* of the units along y to those, by line and node */
#endif
  double gravity, recall;
  bool has_friction;     /* that the sweeps add */
  bool recalls_friction; /* that a pass before them has left in the memory */
  bool recalls_sources;  /* likewise */
  bool remembers;        /* the sweeps' rates */
} constants;

INLINE const vec *metric_at(const bed_row *bed, int node) {
  return OF_EITHER(bed->metric[node], NULL);
}

INLINE vec width_at(const bed_row *bed, int node) {
  return OF_CHANNEL(bed->metric[node][0], splat(1));
}

/* The part along the line of a vector whose components lie a profile apart. */
INLINE vec part_along(const vec *metric, const vec *vector) {
  return OF_MAPPED(metric[0] * vector[0] + metric[1] * vector[PROFILE], vector[0]);
}

INLINE vec discharge_at(const state_row *state, const bed_row *bed, int node) {
  return part_along(metric_at(bed, node), &state->at[node][1]);
}

/* A node's state, and what `prepare` makes of it. */
typedef struct {
  const vec *u, *p, *metric;
} point;

INLINE point node_of(const state_row *state, const bed_row *bed, int node, const vec *prepared) {
  return (point){state->at[node], prepared, metric_at(bed, node)};
}

INLINE vec width_of(point at) {
  return OF_CHANNEL(at.metric[0], splat(1));
}

INLINE vec narrower(point left, point right) {
  return OF_CHANNEL(vec_min(left.metric[0], right.metric[0]), splat(1));
}

/* Through the whole width. */
INLINE vec discharge_of(point at) {
  return width_of(at) * part_along(at.metric, &at.u[1]);
}

INLINE vec speed_of(const constants *c, point at) {
  return face_speed(at.u, at.p, gravity_along(c->gravity, at.metric));
}

INLINE vec derived(point at, int quantity) {
  return quantity < DERIVED_PREPARED ? at.p[SURFACE + quantity]
                                     : at.u[quantity - DERIVED_PREPARED + FIRST_DERIVED_STATE];
}

/* A node's share of the line's plan area, but for a factor. */
INLINE vec area_at(const bed_row *bed, int node) {
  return OF_MAPPED(vec_inverse(bed->inverse_size[node]), width_at(bed, node));
}

INLINE vec mean_area(const bed_row *bed) {
  vec x[NODES];
  UNROLL for (int node = 0; node < NODES; node++) x[node] = area_at(bed, node);
  return OF_EITHER(element_mean(x), ((void)x, splat(1)));
}

/* Of values that lie `stride` apart. */
INLINE vec mean_over(const bed_row *bed, const vec *values, int stride) {
  vec x[NODES];
  UNROLL for (int node = 0; node < NODES; node++) x[node] = area_at(bed, node) * values[node * stride];
  return element_mean(x) / mean_area(bed);
}

INLINE vec mean_of(const state_row *state, const bed_row *bed, int variable) {
  return mean_over(bed, (const vec *)state + variable, VARIABLES);
}

/* Which elements take finite volumes. */

/* In an element with no more than the dry depth, the water stands still, and both schemes do the
 * same with it. Any other is partly dry if its lowest depth is under that, or under this share of
 * its highest. */
#define SHORE_RATIO 0.05

/* Whether a row's `blend` belongs to its left face and not to its elements. */
INLINE bool blends_by_face(const swme_physics *physics) {
  return DEGREE == 1 && physics->indicator == SWME_INDICATOR_AUTO;
}

INLINE vec indicate(swme_indicator indicator, const state_row *state, const bed_row *bed,
                    bool alarm_only) {
  vec x[NODES + 2], surface[NODES + 2];
  if (indicator == SWME_INDICATOR_AUTO) {
    UNROLL for (int index = DEGREE == 1 ? 0 : 2; index < NODES + 2; index++) {
      const int row = index < 2 ? -1 : 0, node = index < 2 ? index : index - 2;
      x[index] = state[row].at[node][0];
      surface[index] = x[index] + bed[row].at[node];
    }
    return alarm_only ? default_alarm(x, surface) : default_blend(x, surface);
  }
  UNROLL for (int node = 0; node < NODES; node++) {
    const vec *u = state->at[node];
    x[node] = indicator == SWME_INDICATOR_VELOCITY ? mean_velocity(u, bed->at[node], metric_at(bed, node), splat(0))
              : indicator == SWME_INDICATOR_DISCHARGE ? discharge_at(state, bed, node)
                                                      : u[0];
  }
  return alarm_only ? cube_alarm(x) : cube_blend(x);
}

/* Positive where the velocity rises from each node to the next: there is no shock in that. */
INLINE vec least_stretch(const state_row *state, const bed_row *bed) {
  vec least = splat(INFINITY);
  UNROLL for (int node = 1; node < NODES; node++) {
    const vec *a = state->at[node - 1], *b = state->at[node];
    least = vec_min(least, discharge_at(state, bed, node) * a[0] - discharge_at(state, bed, node - 1) * b[0]);
  }
  return least;
}

INLINE vec unless_damp(const swme_physics *physics, const state_row *state, vec value) {
  vec highest = highest_depth(state);
  if (blends_by_face(physics))
    highest = vec_max(highest, highest_depth(state - 1));
  return vec_if_less(splat(physics->dry_depth), highest, value, splat(0));
}

OUTLINE void find_blend(const swme_physics *physics, const state_row *state, const bed_row *bed,
                        row_notes *notes) {
  vec blend = vec_min(indicate(physics->indicator, state, bed, false), splat(physics->max_blend));
  if (physics->indicator == SWME_INDICATOR_AUTO) {
    vec stretch = least_stretch(state, bed);
    if (blends_by_face(physics))
      stretch = vec_min(stretch, least_stretch(state - 1, bed - 1));
    blend = vec_if_less(splat(0), stretch, splat(0), blend);
  }
  if (blends_by_face(physics))
    blend = where_flowing(bed - 1, blend, 0);
  if (physics->wet_dry)
    blend = unless_damp(physics, state, blend);
  notes->blend = where_flowing(bed, blend, 0);
  notes->blends = any_less(splat(0), notes->blend);
}

/* Notes the blends of rows -1 to `rows`. */
OUTLINE void look_for_shocks(const swme_physics *physics, const state_row *states,
                             const bed_row *beds, ptrdiff_t rows, row_notes *notes) {
  const swme_indicator indicator = physics->indicator;
  notes[-1].blends = false;
  for (ptrdiff_t row = blends_by_face(physics) ? 0 : -1; row <= rows; row++) {
    vec alarm = indicate(indicator, states + row, beds + row, true);
    if (physics->wet_dry)
      alarm = unless_damp(physics, states + row, alarm);
    notes[row].blends = false;
    if (RARELY(any_less(splat(0), alarm)))
      find_blend(physics, states + row, beds + row, notes + row);
  }
}

/* 1 in partly dry elements, and in those with a step that their water would notice. */
INLINE vec shore_blend(const swme_physics *physics, const state_row *state, const bed_row *bed) {
  const vec highest = highest_depth(state), damp = splat(physics->dry_depth);
  const vec enough = vec_max(SHORE_RATIO * highest, damp);
  const vec narrows = OF_CHANNEL(vec_if_less(splat(0), bed->width_step, splat(1), splat(0)), splat(0));
  const vec stepped = vec_if_less(SWME_LEAST_STEP * highest, bed->step, splat(1), narrows);
  const vec shore = vec_if_less(lowest_depth(state), enough, splat(1), stepped);
#if DIMENSIONS == 2
  return where_flowing(bed, vec_if_less(damp, bed->highest, shore, splat(0)), 0);
#else
  return where_flowing(bed, vec_if_less(damp, highest, shore, splat(0)), 0);
#endif
}

/* What the indicator asks for in a row, and at its two faces. */
typedef struct {
  vec element, left, right;
} blends;

/* An element takes its own blend, and half of its neighbours'. The default subcells take all of
 * theirs, but none in a fan. */
INLINE blends blends_of(const swme_physics *physics, const row_notes *notes,
                        const state_row *state, const bed_row *bed) {
  vec own[3];
  UNROLL for (int n = 0; n < 3; n++) {
    own[n] = physics->indicator != SWME_INDICATOR_NONE && notes[n - 1].blends ? notes[n - 1].blend
                                                                              : splat(0);
  }
  if (blends_by_face(physics))
    return (blends){vec_max(own[1], own[2]), own[1], own[2]};
  const vec share = physics->limited
                        ? vec_if_less(splat(0), least_stretch(state, bed), splat(0), splat(1))
                        : splat(0.5);
  return (blends){vec_max(own[1], share * vec_max(own[0], own[2])), vec_max(own[0], own[1]),
                  vec_max(own[1], own[2])};
}

/* Faces, between elements and between subcells. */

/* Which features a sweep over rows is compiled with. Lanes that use none of them get the same bits
 * from every sweep. */
typedef struct {
  bool cut;     /* hydrostatic reconstruction */
  bool general; /* blending, metered boundaries, and any flux */
} mode;

typedef struct {
  vec dissipation[VARIABLES];
  vec rise, left_share, right_share; /* of the depths, where they are cut */
} face;

/* A face between elements, with the prepared nodes on both sides: all that a row hands the next. */
typedef struct {
  vec last[PREPARED], first[PREPARED];
  face face;
} edge;

/* What the dissipation acts on: a jump in the surface, and the velocities' jumps times this sum. */
typedef struct {
  vec jump, depth_sum;
} damping;

/* The paper's, or that of hydrostatic reconstruction. */
INLINE damping meet(const swme_physics *physics, mode m, point left, point right, vec bed_step,
                    face *f) {
  if (m.cut) {
    vec depth[2];
    reconstruct(left.u, left.p, right.u, right.p, bed_step, depth, &f->left_share, &f->right_share,
                &f->rise);
    return (damping){f->rise, depth[0] + depth[1]};
  }
  const bool by_depth = m.general && physics->flux == SWME_RUSANOV;
  return (damping){by_depth ? right.u[0] - left.u[0] : right.p[SURFACE] - left.p[SURFACE],
                   left.u[0] + right.u[0]};
}

INLINE bool dissipates(const swme_physics *physics, mode m) {
  return !m.general || physics->flux != SWME_ENTROPY_CONSERVATIVE;
}

INLINE void dissipate(const swme_physics *physics, mode m, point left, point right, vec speed,
                      damping d, face *f) {
  speed = dissipates(physics, m) ? narrower(left, right) * speed : splat(0);
  dissipation(left.p, right.p, speed, d.jump, d.depth_sum, f->dissipation);
}

INLINE vec central_flux_at(mode m, point left, point right, const face *f) {
  return central_flux(left.u, left.p, right.u, right.p, m.cut ? f->left_share * width_of(left) : width_of(left),
                      m.cut ? f->right_share * width_of(right) : width_of(right));
}

/* After the water's. The face has `strength` of the usual dissipation, of which tracers' depth means
 * take `mean_share`, and `weight` of the central flux. */
INLINE void dissipate_tracers(const swme_physics *physics, mode m, point left, point right, vec strength,
                              damping d, vec weight, vec mean_share, face *f) {
#if TRACERS
  const vec upwind = splat(dissipates(physics, m));
  tracer_dissipation(left.u, left.p, right.u, right.p, upwind * narrower(left, right) * strength,
                     d.depth_sum, f->dissipation[0], weight * central_flux_at(m, left, right, f),
                     upwind, mean_share, f->dissipation);
#endif
}

/* Steps in the bed or the width, at faces and between subcells. */

/* A step is lossless up to just over critical flow, and fades from there. */
#define LOSSY_FROUDE_SQUARED 1.27
#define FROUDE_SQUARED_FADE 0.25

/* Positive where the face after this row has a step that is more than round-off. */
INLINE vec step_after(const swme_physics *physics, const bed_row *bed) {
  const vec step = vec_abs(bed[1].at[0] - bed->at[DEGREE]) - physics->dry_depth;
  const vec before = width_at(bed, DEGREE), after = width_at(bed + 1, 0);
  return CHANNEL ? vec_max(step, vec_abs(after - before) - SWME_LEAST_WIDTH_STEP * before) : step;
}

/* Likewise for subface j. */
INLINE vec step_within(const bed_row *bed, int j) {
  const vec step = vec_if_less(vec_abs(bed->at[j] - bed->at[j - 1]), bed->step, splat(0), bed->step);
  return OF_CHANNEL(vec_if_less(vec_abs(width_at(bed, j) - width_at(bed, j - 1)), bed->width_step, step,
                                step + bed->width_step),
                    step);
}

INLINE bool has_steps_within(const bed_row *bed) {
  return any_less(splat(0), OF_CHANNEL(bed->step + bed->width_step, bed->step));
}

/* Makes the face a step, in the lanes where `where` is positive.
 *
 * Hydrostatic reconstruction suits a waterfall, but loses head over a drowned step. There both
 * sides take the harmonic mean of the wetted areas, which conserves entropy and keeps any two states
 * with one discharge and one energy head; and only departures from those are damped. */
OUTLINE void take_step_where(vec where, const constants *c, point left, point right, vec bed_step,
                             face *f, damping *d) {
  const vec h[2] = {left.u[0], right.u[0]}, u[2] = {left.p[VELOCITY], right.p[VELOCITY]};
  const vec zero = splat(0);
  vec cut[2], share[2], rise;
  reconstruct(left.u, left.p, right.u, right.p, bed_step, cut, &share[0], &share[1], &rise);
  const vec velocity_jump = u[1] - u[0];
  const vec width[2] = {width_of(left), width_of(right)};
  /* The height of the step that would block as much. */
  const vec narrowing = (width[0] - width[1]) / (width[0] + width[1]) * (h[0] + h[1]);
  const vec obstacle = CHANNEL ? bed_step + narrowing : bed_step;
  const vec upper = vec_if_less(obstacle, zero, h[0], h[1]);
  const vec lower = vec_if_less(obstacle, zero, cut[1], cut[0]);
#define TAKE(field, value) field = vec_if_less(zero, where, value, field)
  TAKE(f->rise, rise);
  if (DIMENSIONS == 2 && !any_less(zero, vec_min(where, 3 * lower - upper))) { /* as at most banks */
    TAKE(f->left_share, share[0]), TAKE(f->right_share, share[1]);
    TAKE(d->jump, rise), TAKE(d->depth_sum, cut[0] + cut[1]);
    return;
  }
  const vec size = CHANNEL ? vec_abs(bed_step) + vec_abs(narrowing) : vec_abs(bed_step);
  const vec inverse_gravity = 1 / gravity_along(c->gravity, left.metric);
  const vec froude_squared =
      vec_max(u[0] * u[0] * left.p[INVERSE_DEPTH], u[1] * u[1] * right.p[INVERSE_DEPTH]) *
      inverse_gravity;
  /* Drowned, subcritical, and no bore on a step of next to nothing. */
  const vec lossless = share_of(3 * lower - upper, upper) *
                       share_of(LOSSY_FROUDE_SQUARED - froude_squared, splat(FROUDE_SQUARED_FADE)) *
                       share_of(4 * size, vec_abs(h[1] - h[0]));

  const vec area[2] = {width[0] * h[0], width[1] * h[1]};
  const vec inverse_mean = 2 / vec_max(area[0] + area[1], splat(0x1p-200));
  const vec head_jump = rise + 0.5 * inverse_gravity * (u[0] + u[1]) * velocity_jump;
  const vec unbalanced = minmod(velocity_jump, (discharge_of(right) - discharge_of(left)) * inverse_mean);
  const vec depth_sum =
      (cut[0] + cut[1]) *
      between(splat(1), share_of(vec_abs(unbalanced), vec_abs(velocity_jump)), lossless);
  TAKE(f->left_share, between(share[0] * (narrower(left, right) / width[0]), area[1] * inverse_mean, lossless));
  TAKE(f->right_share, between(share[1] * (narrower(left, right) / width[1]), area[0] * inverse_mean, lossless));
  TAKE(d->jump, between(rise, minmod(rise, head_jump), lossless));
  TAKE(d->depth_sum, depth_sum);
#undef TAKE
}

/* The face after the row whose bed is `bed`. */
INLINE void find_face(const swme_physics *physics, const constants *c, mode m, const bed_row *bed,
                      point left, point right, face *f) {
  const vec speed = vec_max(speed_of(c, left),
                            speed_of(c, right));
  const vec bed_step = bed[1].at[0] - bed->at[DEGREE];
  damping d = meet(physics, m, left, right, bed_step, f);
  if (m.general && m.cut && physics->stepped && any_less(splat(0), step_after(physics, bed)))
    take_step_where(step_after(physics, bed), c, left, right, bed_step, f, &d);
  dissipate(physics, m, left, right, speed, d, f);
  vec mean_share = splat(1);
  if (m.general && physics->metered) {
    const vec discharge = vec_if_less(bed->role, splat(0), discharge_of(left), discharge_of(right));
    const vec role = vec_min(bed[0].role, bed[1].role);
    const vec metered = (central_flux_at(m, left, right, f) - discharge) * (1 / MASS_DISSIPATION_SCALE);
    f->dissipation[0] = vec_if_less(role, splat(0), metered, f->dissipation[0]);
    mean_share = vec_if_less(role, splat(0), splat(0), mean_share);
  }
  dissipate_tracers(physics, m, left, right, splat(1), d, splat(1), mean_share, f);
}

INLINE vec mass_flux(mode m, point left, point right, const face *f) {
  return central_flux_at(m, left, right, f) - MASS_DISSIPATION_SCALE * f->dissipation[0];
}

/* Adds the faces on the two sides of a node, either of which may be NULL. */
INLINE vec with_faces(int node, int v, vec rate, const vec *inward, const vec *outward) {
  if (!inward && !outward)
    return rate;
  const vec net = !outward ? inward[v] : !inward ? -outward[v] : inward[v] - outward[v];
  return vec_mul_add(splat(FACE_WEIGHT[node][v]), net, rate);
}

/* For a row that is here only for its faces. */
INLINE void clear_subfaces(face *subfaces) {
  UNROLL for (int j = 1; j < NODES; j++) subfaces[j] = (face){0};
}

/* The paper's subcells. Subface j lies between nodes j - 1 and j. */
INLINE void find_subfaces(const swme_physics *physics, const constants *c, mode m,
                          const bed_row *bed, const point *nodes, vec blend, face *subfaces) {
  vec before = speed_of(c, nodes[0]);
  NODE_LOOP for (int j = 1; j < NODES; j++) {
    const vec after = speed_of(c, nodes[j]);
    const damping d =
        meet(physics, m, nodes[j - 1], nodes[j], bed->at[j] - bed->at[j - 1], &subfaces[j]);
    const vec speed = blend * vec_max(before, after);
    dissipate(physics, m, nodes[j - 1], nodes[j], speed, d, &subfaces[j]);
    dissipate_tracers(physics, m, nodes[j - 1], nodes[j], blend, d, blend, splat(1), &subfaces[j]);
    before = after;
  }
}

INLINE vec stand_in(int quantity, vec own, vec other, vec own_share, vec other_share, vec rise) {
  return quantity == 0       ? surface_stand_in(own, other, own_share, other_share, rise)
         : quantity < LEVELS ? velocity_stand_in(own, other, own_share, other_share, rise)
                             : amount_stand_in(own, other, own_share, other_share, rise);
}

/* The default subcells. Their dissipation takes only the part of each jump that a limited linear
 * reconstruction leaves, so it is of second order, and nothing in uniform flow down a plane. */

/* Set on dam breaks, for the least error with no more overshoot than the paper's subcells have. */
#define STEEPEST_SLOPE 1.33 /* of a node, over the lesser of its two sides' */
#define CENTRAL_SHARE 0.55  /* of the blend, for the derivatives */
#define MOST_FALL 0.025     /* of the bed in an element that takes any, over its two end depths */
/* Dissipation is of first order from a jump in u_m of 1 / gain of the celerity on. */
#define COMPRESSION_GAIN                                                                           \
  (DEGREE == 1 ? 30 : DEGREE == 2 ? 8 : DEGREE == 3 ? 4 : DEGREE < 6 ? 4 * DEGREE - 8 : 300)
#define STRETCH_GAIN (DEGREE < 4 ? 0 : COMPRESSION_GAIN)
#define SLOW_GAIN 8 /* likewise, for the share of a slow bore */

/* Up to this ratio of two neighbours' depths, neither can empty the other. */
#define MOST_CONTRAST 2

/* The jumps that are left at the subfaces. */
INLINE void limit_jumps(const vec *jump, vec *left) {
  vec slope[NODES];
  UNROLL for (int node = 1; node < DEGREE; node++) {
    const vec before = jump[node] * (1 / SUBFACE_GAP[node]);
    const vec after = jump[node + 1] * (1 / SUBFACE_GAP[node + 1]);
    slope[node] = minmod(STEEPEST_SLOPE * minmod(before, after), 0.5 * (before + after));
  }
  const vec first = jump[1] * (1 / SUBFACE_GAP[1]), last = jump[DEGREE] * (1 / SUBFACE_GAP[DEGREE]);
  slope[0] = DEGREE > 1 ? minmod(first, slope[1]) : first;
  slope[DEGREE] = DEGREE > 1 ? minmod(last, slope[DEGREE - 1]) : last;
  UNROLL for (int j = 1; j < NODES; j++) {
    left[j] = jump[j] -
              (SUBFACE_OFFSET[j] * slope[j - 1] + (SUBFACE_GAP[j] - SUBFACE_OFFSET[j]) * slope[j]);
  }
}

/* Between two nodes the bed is a ramp, so all the fall of the surface drives the water. A depth is
 * cut only as far as it must be for nothing to leave a dry node. */
INLINE void cut_on_ramp(int j, point left, point right, vec bed_rise, vec *depth, face *f) {
  const vec h[2] = {left.u[0], right.u[0]}, zero = splat(0);
  /* As in `reconstruct`: exact in a lake, and without the surface's round-off in a film. */
  const vec rise = vec_if_less(0x1p-20 * vec_abs(left.p[SURFACE]), vec_min(h[0], h[1]),
                               right.p[SURFACE] - left.p[SURFACE], (h[1] - h[0]) + bed_rise);
  depth[0] = vec_min(h[0], MOST_CONTRAST * h[1] + vec_max(-rise, zero));
  depth[1] = vec_min(h[1], MOST_CONTRAST * h[0] + vec_max(rise, zero));
  /* A subface is not midway, and each node must feel the slope of its own subcell. */
  const vec sloping = vec_over(vec_abs(minmod(rise, bed_rise)), vec_max(vec_abs(rise), splat(TINY)));
  const vec shift =
      (2 * SUBFACE_OFFSET[j] / SUBFACE_GAP[j] - 1) * sloping * vec_min(depth[0], depth[1]);
  f->rise = rise;
  f->left_share = (depth[0] + shift) * left.p[INVERSE_DEPTH];
  f->right_share = (depth[1] - shift) * right.p[INVERSE_DEPTH];
}

/* Returns the share of finite volumes in the derivatives. Theirs are not exact for a plane, so
 * outside shores they come in only where the flow is rough and the bed nearly level. */
INLINE vec find_limited_subfaces(const swme_physics *physics, const constants *c, mode m,
                                 const bed_row *bed, const point *nodes, vec blend, vec shore,
                                 vec slow, face *subfaces) {
  const vec zero = splat(0);
  const vec strength = physics->flux == SWME_ENTROPY_STABLE ? vec_max(shore, blend) : zero;
  vec depth_jump[NODES], velocity_jump[NODES], depth_left[NODES], velocity_left[NODES];
  UNROLL for (int j = 1; j < NODES; j++) {
    depth_jump[j] = nodes[j].u[0] - nodes[j - 1].u[0];
    velocity_jump[j] = nodes[j].p[VELOCITY] - nodes[j - 1].p[VELOCITY];
  }
  limit_jumps(depth_jump, depth_left);
  limit_jumps(velocity_jump, velocity_left);

  vec roughest = zero, before = speed_of(c, nodes[0]);
  NODE_LOOP for (int j = 1; j < NODES; j++) {
    const point left = nodes[j - 1], right = nodes[j];
    const vec bed_rise = bed->at[j] - bed->at[j - 1], after = speed_of(c, right);
    face *f = &subfaces[j];
    vec depth[2] = {left.u[0], right.u[0]}, rise = right.p[SURFACE] - left.p[SURFACE];
    if (m.cut)
      cut_on_ramp(j, left, right, bed_rise, depth, f), rise = f->rise;

    /* First order right at a shock, and next to a node that could be emptied. */
    const vec highest = vec_max(depth[0], depth[1]), lowest = vec_min(depth[0], depth[1]);
    const vec celerity =
        0.5 * (before + after - (vec_abs(left.p[VELOCITY]) + vec_abs(right.p[VELOCITY])));
    const vec squeeze =
        vec_max(-COMPRESSION_GAIN * velocity_jump[j], STRETCH_GAIN * velocity_jump[j]);
    vec rough =
        vec_max(share_of(squeeze, vec_max(celerity, zero)), vec_min(SLOW_GAIN * slow, splat(1)));
    if (any_less(MOST_CONTRAST * lowest, highest))
      rough = vec_max(rough, share_of(highest - MOST_CONTRAST * lowest, highest - lowest));
    roughest = vec_max(roughest, rough);
    /* Neither still water nor uniform flow has a jump in both the surface and the depth. */
    const vec whole = minmod(rise, depth[1] - depth[0]);
    const vec kept =
        share_of(vec_abs(minmod(velocity_jump[j], velocity_left[j])), vec_abs(velocity_jump[j]));
    damping d = {between(minmod(whole, depth_left[j]), whole, rough),
                 (depth[0] + depth[1]) * between(kept, splat(1), rough)};
    if (m.cut && RARELY(has_steps_within(bed)))
      take_step_where(step_within(bed, j), c, left, right, bed_rise, f, &d);
    dissipation(left.p, right.p, narrower(left, right) * (strength * vec_max(before, after)), d.jump, d.depth_sum, f->dissipation);
#if DIMENSIONS == 2
    /* Shear is no wave. Damped at the waves' speed, a river would drag its banks along. */
    const vec normal[2] = {OF_MAPPED(left.metric[0] + right.metric[0], zero),
                           OF_MAPPED(left.metric[1] + right.metric[1], zero)};
    ease_cross_flow(left.p, right.p, normal, 0.25 * strength * (1 - rough) * celerity * d.depth_sum,
                    f->dissipation);
#endif
    dissipate_tracers(physics, m, left, right, strength, d, shore, splat(1), f);
    before = after;
  }
  const vec most_fall = MOST_FALL * vec_max(nodes[0].u[0] + nodes[DEGREE].u[0], zero);
  const vec level = share_of(most_fall - vec_abs(bed->at[DEGREE] - bed->at[0]), most_fall);
  return vec_max(shore, CENTRAL_SHARE * blend * roughest * level);
}

/* What bores need beside the subcells. Both terms only dissipate, and keep mass and momentum. */

/* ---- Slow bores ----
 *
 * A bore that creeps through the subcells sheds a ripple at each element. Diffusion between the
 * means of the elements widens it enough to stop that. */

#define SLOW_BORE_DIFFUSION 0.5 /* of the blend, the speed and the element's width */
#define LEAST_FROUDE 0.2        /* of water that runs into it; all of the diffusion from 0.7 on */
#define LEAST_HEIGHT 0.01       /* of the depth */
#define MOST_BED_RISE 0.01 /* of the depth; a jump on a slope comes to a stand, and stays sharp */
#define MOST_BORE_RATIO 20 /* beyond, it is more of a front on dry land */

/* The blend at the face after this row, as far as that lies in a slow bore. */
INLINE vec slow_bore_share(const constants *c, const state_row *state, const bed_row *bed,
                           vec blend) {
  const vec *first = state[0].at[0], *last = state[1].at[DEGREE], zero = splat(0);
  const vec shallow = vec_max(vec_min(first[0], last[0]), zero), deep = vec_max(first[0], last[0]);
  const vec inflow = vec_if_less(first[0], last[0], discharge_at(state, bed, 0), -discharge_at(state + 1, bed + 1, DEGREE));
  const vec critical_squared = gravity_along(c->gravity, metric_at(bed, DEGREE)) * shallow * shallow * shallow;
  const vec height = deep - shallow - LEAST_HEIGHT * deep;
  const vec excess = inflow * vec_abs(inflow) - LEAST_FROUDE * LEAST_FROUDE * critical_squared;
  const vec margin =
      where_flowing(bed, where_flowing(bed + 1, vec_min(vec_min(height, blend), excess), 0), 0);
  if (!any_less(zero, margin))
    return zero;
  const vec critical = vec_sqrt(critical_squared),
            rise = vec_abs(bed[1].at[DEGREE] - bed->at[0]) / 2;
  const vec share = share_of(inflow - LEAST_FROUDE * critical, critical / 2) *
                    share_of(vec_min(height, MOST_BED_RISE * deep - rise), MOST_BED_RISE * deep) *
                    share_of(MOST_BORE_RATIO * shallow, deep);
  return vec_if_less(zero, margin, share * blend, zero);
}

/* An element's depth, and its surface and velocities as means over its water. */
typedef struct {
  vec depth, inverse_depth, level[LEVELS], speed, area;
} element_means;

INLINE void take_means(const constants *c, const state_row *state, const bed_row *bed,
                       element_means *means) {
  vec x[NODES];
  UNROLL for (int node = 0; node < NODES; node++) {
    x[node] = state->at[node][0] * (state->at[node][0] + (bed->at[node] - bed->at[0]));
  }
  means->depth = vec_max(mean_of(state, bed, 0), splat(0x1p-200));
  means->inverse_depth = 1 / means->depth;
  means->level[0] = bed->at[0] + mean_over(bed, x, 1) * means->inverse_depth;
  for (int v = 1; v < VARIABLES; v++)
    means->level[v] = mean_of(state, bed, v) * means->inverse_depth;
  const vec *first = metric_at(bed, 0), *last = metric_at(bed, DEGREE);
  vec middle[METRICS];
  for (int k = 0; k < METRICS; k++)
    middle[k] = MAPPED ? 0.5 * (first[k] + last[k]) : splat(0);
  means->speed = vec_abs(part_along(middle, &means->level[1])) +
                 vec_sqrt(gravity_along(c->gravity, middle) * means->depth);
  means->area = mean_area(bed);
}

/* A node gains h (gain[v] + gain[0] / 2 * its velocity), in the reference element. That shares out
 * the fluxes so that only the means enter the balance of energy. */
OUTLINE void diffuse_slow_bore(const constants *c, const state_row *state, const bed_row *bed,
                               const vec *shares, vec *gain) {
  element_means means[3];
  NO_UNROLL for (int n = 0; n < 3; n++) take_means(c, state + n - 1, bed + n - 1, &means[n]);
  for (int v = 0; v < VARIABLES; v++)
    gain[v] = splat(0);
  NO_UNROLL for (int side = 0; side < 2; side++) {
    const element_means *a = &means[side], *b = &means[side + 1];
    const vec rate = (side - 0.5) * SLOW_BORE_DIFFUSION * shares[side] *
                     vec_max(a->speed, b->speed) * means[1].inverse_depth *
                     OF_CHANNEL(vec_min(a->area, b->area), splat(1)) / OF_EITHER(means[1].area, 1);
    const vec mass =
        minmod(4 * (b->level[0] - a->level[0]), b->depth - a->depth); /* the sign is what counts */
    for (int v = 0; v < VARIABLES; v++) {
      const vec jump = v == 0 ? 2 * mass
                              : mass * (a->level[v] + b->level[v] - means[1].level[v]) +
                                    (a->depth + b->depth) * (b->level[v] - a->level[v]);
      gain[v] += vec_if_less(splat(0), shares[side], 0.5 * rate * jump, splat(0));
    }
  }
}

/* ---- Strong bores ----
 *
 * The jump relation of the moments has a pole in strong bores, where any shear, even round-off,
 * grows until it has taken the bore over. So these break: from a depth ratio of 2 to one of 3,
 * compression stops steepening the velocity profile, which is just carried through. */
INLINE vec breaking_share(const state_row *state, vec blend) {
  vec lowest = lowest_depth(state), highest = highest_depth(state);
  UNROLL for (int side = -1; side <= 1; side += 2) {
    lowest = vec_min(lowest, lowest_depth(state + side));
    highest = vec_max(highest, highest_depth(state + side));
  }
  return vec_if_less(splat(0), blend, share_of(highest - 2 * lowest, vec_max(lowest, splat(0))),
                     splat(0));
}

/* ---- Both ---- */

typedef struct {
  bool is_slow;
  vec slow, gain[VARIABLES], breaking;
} bore;

INLINE void find_bore(const swme_physics *physics, const constants *c, const state_row *state,
                      const bed_row *bed, blends asked, vec blend, bore *b) {
  b->is_slow = false, b->slow = b->breaking = splat(0);
  if (!physics->limited || physics->flux != SWME_ENTROPY_STABLE)
    return;
  const vec shares[2] = {slow_bore_share(c, state - 1, bed - 1, asked.left),
                         slow_bore_share(c, state, bed, asked.right)};
  b->slow = vec_max(shares[0], shares[1]);
  b->is_slow = any_less(splat(0), b->slow);
  if (b->is_slow)
    diffuse_slow_bore(c, state, bed, shares, b->gain);
  if (MOMENTS > 0)
    b->breaking = breaking_share(state, blend);
}

/* Adds to the result of `transport`. `d` are the derivatives that it was given. */
INLINE void add_bore(const bore *b, const bed_row *bed, int node, point at, const vec *d, vec *r) {
  const vec *u = at.u, stretch = part_along(at.metric, &d[1]);
  const vec squeeze = width_of(at) * b->breaking * vec_min(NODE_SCALE[node] * stretch, splat(0));
  UNROLL for (int v = 2; v < WATER; v++) {
    if (v != 1 + PROFILE)
      r[v] -= 1 / (NODE_SCALE[node] * EQUATION_SCALE[v]) * squeeze * u[v];
  }
  if (!b->is_slow)
    return;
  UNROLL for (int v = 0; v < VARIABLES; v++) {
    const vec gain = v == 0 ? b->gain[0] * u[0] : b->gain[v] * u[0] + 0.5 * b->gain[0] * u[v];
    r[v] -= 1 / (NODE_SCALE[node] * EQUATION_SCALE[v]) * (area_at(bed, node) * gain);
  }
}

/* Elements in one dimension: each is one line of nodes. */

typedef state_row element_row;
typedef bed_row ground;

#define FIELD(name) .name = offsetof(bed_row, name) / sizeof(vec)
#define BED_LAYOUT                                                                                 \
  {FIELD(step), FIELD(role), CHANNEL_FIELDS}
#if CHANNEL
#define CHANNEL_FIELDS                                                                             \
  FIELD(metric), FIELD(inverse_size), FIELD(stretch), FIELD(pace), FIELD(width_step), FIELD(left), \
      FIELD(right), FIELD(law)
#else
#define CHANNEL_FIELDS
#endif
#define NOTE_ROW NULL

typedef struct {
  element_row zeros, discarded;
  row_notes notes[]; /* from row -1 on */
} workspace;

/* The Jacobian, over that of the shortest element at a width of 1. Rates are kept times this. */
INLINE vec size_at(const ground *bed, int node) {
  return OF_CHANNEL(bed->stretch * width_at(bed, node), splat(1));
}

INLINE double point_weight(int node) {
  return WEIGHT[node];
}

INLINE vec area_mean(const element_row *state, const ground *bed, int variable) {
  return mean_of(state, bed, variable);
}

INLINE vec law_parameter(const swme_physics *physics, const ground *bed, int k, int node) {
  return OF_CHANNEL(bed->law[k][node], splat(physics->law_parameters[k]));
}

INLINE vec inverse_width(const ground *bed, int node) {
  return OF_CHANNEL(bed->stretch * bed->inverse_size[node], splat(1));
}

INLINE vec floodable_at(const ground *bed, int node) {
  return splat(1);
}

/* The driving slope. */
INLINE vec fall_at(const swme_physics *physics, const ground *bed, int node, int axis) {
  return splat(physics->slope);
}

/* The speed that would limit the step as much in the shortest element. */
INLINE vec step_speed(const swme_physics *physics, const ground *bed, int node, const vec *u) {
  const vec speed = fastest_wave(physics, u, NULL);
  return OF_CHANNEL(bed->pace * speed, speed);
}

typedef struct {
  const state_row *recalled;
  state_row *remembered, *next;
} destination;

INLINE void add_row_friction(const constants *c, const bed_row *bed, int node, point at, vec *r) {
  if (c->has_friction)
    add_friction(at.p, c->drag[node] * size_at(bed, node), c->viscosity[node] * size_at(bed, node), r);
}

/* The faces come last, as they wait for a square root. */
INLINE void advance_node(const constants *c, const bed_row *bed, int node, const vec *u, const vec *r,
                         const vec *inward, const vec *outward, destination to) {
  UNROLL for (int v = 0; v < VARIABLES; v++) {
    const vec recalled = vec_mul_add(splat(c->recall), to.recalled->at[node][v], r[v]);
    const vec memory = with_faces(node, v, recalled, inward, outward);
    const vec advanced = vec_mul_add(c->duration[node][v] * inverse_size_at(bed, node), memory, u[v]);
    to.remembered->at[node][v] = memory, to.next->at[node][v] = advanced;
  }
}


/* The update of one row, in any mode, as loops over the routines. The mesh says where it goes. */

/* x[0] and x[NODES + 1] are the neighbours'. */
INLINE void differentiate(mode m, int quantity, vec *x, const face *const *faces, vec blend,
                          vec *slopes) {
  const face *left = faces[0], *right = faces[NODES];
  const vec before = x[0], after = x[NODES + 1];
  if (m.cut) {
    x[0] = stand_in(quantity, x[1], before, left->right_share, left->left_share, -left->rise);
    x[NODES + 1] = stand_in(quantity, x[NODES], after, right->left_share, right->right_share, right->rise);
  }
  if (quantity == 0)
    surface_derivative(x, slopes);
  else
    derivative(x, slopes);

  if (m.general && !m.cut) {
    blend_derivative(x, blend, slopes);
  } else if (m.general) {
    vec left_share[NODES + 1], right_share[NODES + 1];
    x[0] = before, x[NODES + 1] = after;
    UNROLL for (int j = 0; j <= NODES; j++) {
      left_share[j] = faces[j]->left_share, right_share[j] = faces[j]->right_share;
      if (quantity < LEVELS)
        x[j] = quantity == 0 ? faces[j]->rise : x[j + 1] - x[j];
    }
    if (quantity < LEVELS)
      blend_level(x, left_share, right_share, blend, slopes);
    else
      blend_amount(x, left_share, right_share, blend, slopes);
  }
}

INLINE void gather(point before, const point *nodes, point after, int quantity, vec *x) {
  x[0] = derived(before, quantity), x[NODES + 1] = derived(after, quantity);
  UNROLL for (int node = 0; node < NODES; node++) x[node + 1] = derived(nodes[node], quantity);
}

INLINE void differentiate_range(mode m, int first, int end, point before, const point *nodes,
                                point after, const face *const *faces, vec blend, vec (*d)[DERIVED]) {
  /* From this degree on, the constants no longer fit in the registers. */
  const int paired_end = m.cut || m.general || DEGREE < 5 ? first : end - (end - first) % 2;
  NODE_LOOP for (int quantity = first; quantity < paired_end; quantity += 2) {
    vec x[2][NODES + 2], slopes[2][NODES];
    LOCKSTEP(2) gather(before, nodes, after, quantity + n, x[n]);
    two_derivatives(x, slopes);
    UNROLL for (int node = 0; node < NODES; node++) LOCKSTEP(2) d[node][quantity + n] = slopes[n][node];
  }
  NODE_LOOP for (int quantity = paired_end; quantity < end; quantity++) {
    vec x[NODES + 2], slopes[NODES];
    gather(before, nodes, after, quantity, x);
    differentiate(m, quantity, x, faces, blend, slopes);
    UNROLL for (int node = 0; node < NODES; node++) d[node][quantity] = slopes[node];
  }
}

/* Prepares a row's nodes from the second on and the next row's first, and the face between. */
INLINE void prepare_row(const swme_physics *physics, const constants *c, mode m,
                        const state_row *state, const bed_row *bed, vec (*inner)[PREPARED],
                        edge *right, vec (*w)[SCRATCH]) {
  const vec *u[NODES], *b[NODES], *metric[NODES];
  vec *p[NODES];
  UNROLL for (int node = 0; node < NODES; node++) {
    u[node] = node == 0 ? state[1].at[0] : state->at[node];
    b[node] = node == 0 ? &bed[1].at[0] : &bed->at[node];
    metric[node] = metric_at(node == 0 ? bed + 1 : bed, node);
    p[node] = node == 0 ? right->first : node == DEGREE ? right->last : inner[node];
  }
  BEFORE_PREPARE(w, u[node], *b[node], metric[node], p[node])
  NODE_LOOP for (int node = 0; node < NODES; node++) prepare(u[node], *b[node], metric[node], p[node], w[node]);
  find_face(physics, c, m, bed, node_of(state, bed, DEGREE, right->last),
            node_of(state + 1, bed + 1, 0, right->first), &right->face);
}

/* The edge before a run's first row. */
OUTLINE void first_edge(const swme_physics *physics, const constants *c, mode m,
                        const state_row *state, const bed_row *bed, edge *left) {
  vec inner[NODES][PREPARED], w[NODES][SCRATCH];
  prepare_row(physics, c, m, state - 1, bed - 1, inner, left, w);
}

INLINE void update_row(const swme_physics *physics, mode m, const row_notes *notes, const constants *c,
                       const state_row *state, const bed_row *bed, const edge *left, edge *right,
                       destination to) {
  vec inner[NODES][PREPARED], d[NODES][DERIVED], w[NODES][SCRATCH];
  point nodes[NODES];
  face subfaces[NODES];
  const face *faces[NODES + 1];
  UNROLL for (int node = 0; node < NODES; node++) {
    const vec *p = node == 0 ? left->first : node == DEGREE ? right->last : inner[node];
    nodes[node] = node_of(state, bed, node, p);
    faces[node] = node == 0 ? &left->face : &subfaces[node];
  }
  faces[NODES] = &right->face;

  prepare_row(physics, c, m, state, bed, inner, right, w);
  vec blend = splat(0);
  bore b;
  if (m.general) {
    const blends asked = blends_of(physics, notes, state, bed);
    const vec shore = m.cut ? shore_blend(physics, state, bed) : splat(0);
    blend = vec_max(asked.element, shore);
    find_bore(physics, c, state, bed, asked, blend, &b);
    if (!any_less(splat(0), blend))
      clear_subfaces(subfaces);
    else if (physics->limited)
      blend = find_limited_subfaces(physics, c, m, bed, nodes, asked.element, shore, b.slow, subfaces);
    else
      find_subfaces(physics, c, m, bed, nodes, blend, subfaces);
  }

  const point before = node_of(state - 1, bed - 1, DEGREE, left->last);
  const point after = node_of(state + 1, bed + 1, 0, right->first);
  /* Each kind of quantity has a loop of its own, so that a rolled one has no branches inside. */
  differentiate_range(m, 0, 1, before, nodes, after, faces, blend, d);
  differentiate_range(m, 1, LEVELS, before, nodes, after, faces, blend, d);
  differentiate_range(m, LEVELS, DERIVED_PREPARED, before, nodes, after, faces, blend, d);
  differentiate_range(m, DERIVED_PREPARED, DERIVED, before, nodes, after, faces, blend, d);

  BEFORE_TRANSPORT(w, nodes[node].u, nodes[node].p, d[node], nodes[node].metric, splat(c->gravity), NULL)
  EACH_NODE {
    vec r[VARIABLES];
    const vec *u = state->at[node], *inward = faces[node]->dissipation, *outward = faces[node + 1]->dissipation;
    transport(u, nodes[node].p, d[node], nodes[node].metric, splat(c->gravity), r, w[node]);
    add_row_friction(c, bed, node, nodes[node], r);
    if (m.general)
      add_bore(&b, bed, node, nodes[node], d[node], r);
    if (m.general)
      advance_node(c, bed, node, u, r, inward, outward, to);
    else if (node == 0)
      advance_node(c, bed, node, u, r, inward, NULL, to);
    else if (node == DEGREE)
      advance_node(c, bed, node, u, r, NULL, outward, to);
    else
      advance_node(c, bed, node, u, r, NULL, NULL, to);
  }
}

/* The friction laws' coefficients, at nodes or at the place that the physics describes. */

static const swme_friction_law LAWS[] = {
    {"chezy", 2, {{"coefficient", NAN, false}, {"viscosity", 0.0, true}}, true},
    {"manning", 3, {{"roughness", NAN, true}, {"viscosity", 0.0, true}, {"density", 1.0, false}}, true},
    {"slip", 2, {{"viscosity", NAN, true}, {"slip_length", NAN, false}}, false},
};
static const bool LAW_HAS_CONSTANT_DRAG[] = {false, false, true};

typedef struct {
  const ground *bed; /* NULL for the physics' own place */
  int node;
} site;

INLINE void apply_law(const swme_physics *physics, law_parameters given, const vec *depth, friction *f) {
  const vec gravity = splat(physics->gravity);
  switch (physics->law) {
  case 0:
    law_0(given, depth, gravity, f);
    break;
  case 1:
    law_1(given, depth, gravity, f);
    break;
  case 2:
    law_2(given, depth, gravity, f);
    break;
  default:
    LOCKSTEP(LAW_GROUP) f[n] = (friction){splat(0), splat(0), splat(0)};
  }
}

/* For up to LAW_GROUP depths. The compiler drops the work on the copies that fill the group. */
INLINE void frictions_at(const swme_physics *physics, int count, const vec *depths, size_t stride,
                         const site *sites, friction *found) {
  friction f[LAW_GROUP];
  vec depth[LAW_GROUP];
  LOCKSTEP(LAW_GROUP) depth[n] = vec_max(depths[n < count ? (size_t)n * stride : 0], splat(1e-30));
#if FRICTION_VARIES
  vec given[LAW_GROUP][LAW_PARAMETERS], wetted[LAW_GROUP]; /* perimeter, over the width */
  LOCKSTEP(LAW_GROUP) {
    const site at = sites[n < count ? n : 0];
    UNROLL for (int k = 0; k < LAW_PARAMETERS; k++) {
      given[n][k] = at.bed ? law_parameter(physics, at.bed, k, at.node) : splat(physics->law_parameters[k]);
    }
    wetted[n] = splat(1);
    if (CHANNEL && physics->side_walls) {
      wetted[n] += 2 * depth[n] * (at.bed ? inverse_width(at.bed, at.node) : splat(1 / physics->width));
      depth[n] /= wetted[n];
    }
  }
  apply_law(physics, given, depth, f);
  LOCKSTEP(LAW_GROUP) f[n].linear *= wetted[n], f[n].quadratic *= wetted[n];
#else
  apply_law(physics, physics->law_parameters, depth, f);
#endif
  LOCKSTEP(count) found[n] = f[n];
}

INLINE friction friction_on(const swme_physics *physics, const ground *bed, int node, vec depth) {
  friction f;
  frictions_at(physics, 1, &depth, 0, &(site){bed, node}, &f);
  return f;
}

INLINE friction friction_at(const swme_physics *physics, vec depth) {
  return friction_on(physics, NULL, 0, depth);
}

INLINE bool is_turbulent(const swme_physics *physics) {
  return MOMENTS > 0 && physics->turbulent;
}

/* Friction outside the sweeps: a pass before them, or after them if it is implicit. */

/* Leaves friction's rates in `memory`, on top of what the stage recalls from there. */
OUTLINE void find_friction(const swme_physics *physics, const swme_stage *stage,
                           const constants *c) {
  const element_row *state = (const element_row *)stage->state;
  element_row *memory = (element_row *)stage->memory;
  const element_row *zeros = &((workspace *)stage->workspace)->zeros;
  const vec recall = splat(stage->recall);
  const ground *bed = (const ground *)stage->bed;
  for (const element_row *end = state + stage->rows; state < end; state++, bed++, memory++) {
    const element_row *recalled = stage->recall != 0 ? memory : zeros;
    POINT_LOOP for (int first = 0; first < POINTS; first += LAW_GROUP) {
      const int count = POINTS % LAW_GROUP && POINTS - first < LAW_GROUP ? POINTS - first : LAW_GROUP;
      friction f[LAW_GROUP];
      site sites[LAW_GROUP];
      LOCKSTEP(LAW_GROUP) sites[n] = (site){bed, n < count ? first + n : first};
      frictions_at(physics, count, state->at[first], VARIABLES, sites, f);
      POINT_LOOP for (int node = first; node < first + count; node++) {
        vec loss[VARIABLES] = {0};
        if (is_turbulent(physics))
          turbulent_loss(state->at[node], &f[node - first], loss + 1);
        else
          friction_loss(state->at[node], &f[node - first], loss + 1);
        const vec weight = c->friction_weight[node % NODES] * size_at(bed, node);
        UNROLL for (int v = 0; v < VARIABLES; v++) {
          memory->at[node][v] = vec_mul_add(recall, recalled->at[node][v], weight * loss[v]);
        }
      }
    }
  }
}

/* The last node is repeated to fill the last group. */
OUTLINE void relax_rows(const swme_physics *physics, const swme_stage *stage, const constants *c) {
  vec(*const nodes)[VARIABLES] = (vec(*)[VARIABLES])stage->next;
  vec(*const memory)[VARIABLES] = (vec(*)[VARIABLES])stage->memory;
  const size_t count = stage->rows * POINTS;
  const bool is_linear = physics->constant_drag, remembers = stage->remember;
  const vec duration = splat(stage->implicit_duration);
  double units[NODES][VARIABLES];
  for (int index = 0; remembers && index < NODES * VARIABLES; index++)
    units[index / VARIABLES][index % VARIABLES] =
        1 / c->duration[index / VARIABLES][index % VARIABLES];
  friction f[RELAX_GROUP];
  LOCKSTEP(RELAX_GROUP) f[n] = friction_at(physics, splat(1));

  for (size_t first = 0; first < count; first += RELAX_GROUP) {
    size_t at[RELAX_GROUP];
    site sites[RELAX_GROUP];
    vec u[RELAX_GROUP][VARIABLES];
    LOCKSTEP(RELAX_GROUP) {
      at[n] = first + (size_t)n < count ? first + (size_t)n : count - 1;
      sites[n] = (site){(const ground *)stage->bed + at[n] / POINTS, (int)(at[n] % POINTS)};
      UNROLL for (int v = 0; v < VARIABLES; v++) u[n][v] = nodes[at[n]][v];
    }
    if (is_linear) {
      relax_linear(u, f, duration);
    } else {
      frictions_at(physics, RELAX_GROUP, (const vec *)u, VARIABLES, sites, f);
      if (is_turbulent(physics))
        relax_turbulent(u, f, duration);
      else
        relax(u, f, duration);
    }
    if (remembers) {
      LOCKSTEP(RELAX_GROUP) UNROLL for (int v = 0; v < VARIABLES; v++) {
        memory[at[n]][v] = units[sites[n].node % NODES][v] * size_at(sites[n].bed, sites[n].node) *
                           (u[n][v] - nodes[at[n]][v]);
      }
    }
    LOCKSTEP(RELAX_GROUP) UNROLL for (int v = 1; v < VARIABLES; v++) nodes[at[n]][v] = u[n][v];
  }
}

#if TRACERS
/* The limiter that keeps each tracer within the range of what there has been. */

#define NEGLIGIBLE_TRACER_DEPTH 1e-6 /* of the dry depth */

/* The depth times the distance of the mean from the nearer bound. */
INLINE vec tracer_margin(const vec *u, int v, const double *range) {
  return vec_min(u[v] - range[0] * u[0], range[1] * u[0] - u[v]);
}

/* Clips the depth means, and shares what was cut off among the element's nodes by the room that they
 * have left. If they have too little, the element stays evenly out of range: its mass comes first. */
OUTLINE void clip_means(const swme_physics *physics, const ground *bed, element_row *row, int v,
                        const double *range) {
  const vec zero = splat(0);
  vec excess = zero, water = zero, whole_room = zero, room[POINTS];
  POINT_LOOP for (int node = 0; node < POINTS; node++) {
    vec *u = row->at[node];
    const vec clipped = vec_min(vec_max(u[v], range[0] * u[0]), range[1] * u[0]);
    excess += point_weight(node) * size_at(bed, node) * (u[v] - clipped);
    water += point_weight(node) * size_at(bed, node) * u[0];
    u[v] = clipped;
  }
  const vec bound = vec_if_less(zero, excess, splat(range[1]), splat(range[0]));
  POINT_LOOP for (int node = 0; node < POINTS; node++) {
    room[node] = bound * row->at[node][0] - row->at[node][v];
    whole_room += point_weight(node) * size_at(bed, node) * room[node];
  }
  const vec share = share_of(vec_abs(excess), vec_abs(whole_room));
  /* In next to no water, what is left over is round-off, and would pass for any concentration. */
  const vec is_wet = water - NEGLIGIBLE_TRACER_DEPTH * physics->dry_depth * size_at(bed, 0);
  const vec rest = vec_if_less(zero, is_wet, (excess - share * whole_room) / water, zero);
  POINT_LOOP for (int node = 0; node < POINTS; node++) {
    row->at[node][v] += share * room[node] + rest * row->at[node][0];
  }
}

/* No profile within the range has a moment c_i over 2i + 1 times its mean's distance from a bound. */
OUTLINE void keep_tracers_in_range(const swme_physics *physics, const swme_stage *stage) {
  const ground *bed = (const ground *)stage->bed;
  element_row *row = (element_row *)stage->next;
  for (const element_row *end = row + stage->rows; row < end; row++, bed++) {
    for (int t = 0; t < TRACERS; t++) {
      const int v = tracer_variable(t);
      const double *range = physics->tracer_range[t];
      vec least = splat(0);
      POINT_LOOP for (int node = 0; node < POINTS; node++) {
        least = vec_min(least, tracer_margin(row->at[node], v, range));
      }
      if (any_less(where_flowing(bed, least, 0), splat(0)))
        clip_means(physics, bed, row, v, range);
      POINT_LOOP for (int node = 0; node < POINTS; node++) {
        vec *u = row->at[node];
        const vec margin = vec_max(tracer_margin(u, v, range), splat(0));
        UNROLL for (int i = 1; i <= MOMENTS; i++) {
          u[v + i] = vec_min(vec_max(u[v + i], -(2 * i + 1) * margin), (2 * i + 1) * margin);
        }
      }
    }
  }
}
#endif

/* What every stage begins with, and what follows the sweeps in some. */

static void set_up(const swme_physics *physics, const swme_stage *stage, constants *c) {
  const friction f = friction_at(physics, splat(1));
  const bool is_explicit = physics->law != SWME_NO_FRICTION && stage->implicit_duration == 0;
  c->gravity = physics->gravity;
  c->has_friction = DIMENSIONS == 1 && is_explicit && physics->constant_drag && !physics->cut;
  c->recalls_friction = is_explicit && !c->has_friction;
  c->recalls_sources = stage->supply || physics->slope != 0;
  c->recall = c->recalls_friction || c->recalls_sources ? 1 : stage->recall;
  c->remembers = stage->remember && stage->implicit_duration == 0;
  for (int node = 0; node < NODES; node++) {
    const double unit = physics->unit[0] * NODE_SCALE[node];
    c->friction_weight[node] = 1 / unit;
    c->viscosity[node] = c->friction_weight[node] * f.viscosity[0];
    c->drag[node] = c->friction_weight[node] * f.linear[0];
    for (int v = 0; v < VARIABLES; v++)
      c->duration[node][v] = -stage->duration * unit * EQUATION_SCALE[v];
  }
}

OUTLINE void add_source(const swme_stage *stage, const constants *c) {
  const element_row *source = (const element_row *)stage->source;
  const ground *bed = (const ground *)stage->bed;
  element_row *next = (element_row *)stage->next, *memory = (element_row *)stage->memory;
  for (size_t row = 0; row < stage->rows; row++) {
    for (int node = 0; node < POINTS; node++) {
      for (int v = 0; v < VARIABLES; v++) {
        next[row].at[node][v] += stage->duration * source[row].at[node][v];
        if (c->remembers)
          memory[row].at[node][v] += stage->duration / c->duration[node % NODES][v] *
                                     (size_at(bed + row, node) * source[row].at[node][v]);
      }
    }
  }
}

OUTLINE void return_towards_start(const swme_stage *stage) {
  const vec *start = (const vec *)stage->start, share = splat(stage->start_share);
  vec *next = (vec *)stage->next;
  for (size_t index = stage->rows * POINTS * VARIABLES; index-- > 0;)
    next[index] = vec_mul_add(share, start[index] - next[index], next[index]);
}

/* Shares of the dry depth: the depth under which a node is tamed, and a mean depth whose sign is
 * round-off. */
#define FILM_DEPTH 1e-2
#define NEGLIGIBLE_DEPTH 1e-10

/* False if an element's mean depth is negative, which only a shorter step can mend. */
OUTLINE bool limit(const swme_physics *physics, const ground *bed, element_row *row) {
  vec pull = splat(0);
  for (int v = 0; v < VARIABLES; v++) {
    const vec mean = area_mean(row, bed, v);
    if (v == 0) {
      if (any_less(where_flowing(bed, mean, 0), splat(-NEGLIGIBLE_DEPTH * physics->dry_depth)))
        return false;
      pull = limiter_pull(lowest_depth(row), mean);
    }
    POINT_LOOP for (int node = 0; node < POINTS; node++) {
      const vec limited = between(row->at[node][v], mean, pull);
      row->at[node][v] = v == 0 ? vec_max(splat(0), limited) : limited;
    }
  }
  return true;
}



OUTLINE bool keep_positive(const swme_physics *physics, const swme_stage *stage) {
  const ground *bed = (const ground *)stage->bed;
  element_row *row = (element_row *)stage->next;
  const vec damp = splat(physics->dry_depth);
  const vec inverse_film = splat(1 / (FILM_DEPTH * physics->dry_depth));
  for (const element_row *end = row + stage->rows; row < end; row++, bed++) {
    const vec lowest = where_flowing(bed, lowest_depth(row), INFINITY);
    if (RARELY(any_less(lowest, splat(0))) && !limit(physics, bed, row))
      return false;
#if DIMENSIONS == 2
    if (any_less(lowest, SHORE_RATIO * highest_depth(row)))
      hold_back_edges(physics, row);
#endif
    if (any_less(lowest, 2 * damp)) {
      const vec inverse = vec_if_less(damp, highest_depth(row), inverse_film, splat(0));
      POINT_LOOP for (int node = 0; node < POINTS; node++) tame(row->at[node], inverse);
    }
  }
  return true;
}

INLINE bool finish_stage(const swme_physics *physics, const swme_stage *stage, const constants *c) {
  if (stage->source)
    add_source(stage, c);
  if (stage->start_share != 0)
    return_towards_start(stage);
  if (physics->wet_dry && !stage->raw && !keep_positive(physics, stage))
    return false;
#if TRACERS
  if (physics->bounds_tracers && !stage->raw)
    keep_tracers_in_range(physics, stage);
#endif
  if (stage->implicit_duration > 0)
    relax_rows(physics, stage, c);
  return true;
}

/* A stage: note what each row needs, sweep the runs of like rows, and finish. */

/* The update of a run of like rows. */

#define ROW_PARAMETERS                                                                             \
  const constants *c, const double *k, const state_row *state, const bed_row *bed,                 \
      const edge *left, edge *right, const state_row *recalled,                                    \
      state_row *remembered, state_row *next
#define ROW_ARGUMENTS c, k, state, bed, left, right, recalled, remembered, next

/* Pure DG with explicit friction of constant drag. */
#if REGISTERS == 32
INLINE void friction_row(ROW_PARAMETERS) {
  const vec t0 = state[1].at[0][0];
  const vec t1 = splat(k[0]);
  const vec t2 = vec_max(t0, t1);
  const vec t3 = vec_inverse(t2);
  right->first[0] = t3;
  const vec t5 = state[1].at[0][1];
  const vec t6 = t3 * t5;
  right->first[2] = t6;
  const vec t8 = bed[1].at[0];
  const vec t9 = t0 + t8;
  right->first[1] = t9;
  const vec t11 = t5 * t6;
  right->first[3] = t11;
  const vec t13 = left->first[3];
  const vec t14 = t11 - t13;
  const vec t15 = state[0].at[1][0];
  const vec t16 = vec_max(t15, t1);
  const vec t17 = vec_inverse(t16);
  const vec t18 = state[0].at[1][1];
  const vec t19 = t17 * t18;
  right->last[2] = t19;
  const vec t21 = bed[0].at[1];
  const vec t22 = t15 + t21;
  right->last[1] = t22;
  const vec t24 = t18 * t19;
  right->last[3] = t24;
  const vec t26 = left->last[3];
  const vec t27 = t26 - t24;
  const vec t28 = splat(k[1]);
  const vec t29 = t28 * t0;
  const vec t30 = vec_sqrt(t29);
  const vec t31 = vec_abs(t6);
  const vec t32 = t31 + t30;
  const vec t33 = t28 * t15;
  const vec t34 = vec_sqrt(t33);
  const vec t35 = vec_abs(t19);
  const vec t36 = t35 + t34;
  const vec t37 = vec_max(t36, t32);
  const vec t38 = state[-1].at[1][1];
  const vec t39 = t38 - t18;
  const vec t40 = splat(k[2]);
  const vec t41 = recalled->at[0][0];
  const vec t42 = vec_mul_add(t40, t41, t39);
  const vec t43 = splat(k[3]);
  const vec t44 = left->face.dissipation[0];
  const vec t45 = vec_neg_mul_add(t43, t44, t42);
  remembered->at[0][0] = t45;
  const vec t47 = splat(k[4]);
  const vec t48 = state[0].at[0][0];
  const vec t49 = vec_mul_add(t47, t45, t48);
  next->at[0][0] = t49;
  const vec t51 = left->last[2];
  const vec t52 = t51 - t19;
  const vec t53 = vec_mul_add(t48, t52, t39);
  const vec t54 = left->first[2];
  const vec t55 = vec_mul_add(t54, t53, t27);
  const vec t56 = left->last[1];
  const vec t57 = t56 - t22;
  const vec t58 = t48 * t57;
  const vec t59 = t9 - t22;
  const vec t60 = splat(k[5]);
  const vec t61 = vec_mul_add(t60, t58, t55);
  const vec t62 = t37 * t59;
  right->face.dissipation[0] = t62;
  const vec t64 = left->first[1];
  const vec t65 = t9 - t64;
  const vec t66 = t15 * t65;
  const vec t67 = splat(k[6]);
  const vec t68 = t54 * t67;
  const vec t69 = splat(k[7]);
  const vec t70 = vec_mul_add(t69, t68, t61);
  const vec t71 = recalled->at[0][1];
  const vec t72 = vec_mul_add(t40, t71, t70);
  const vec t73 = left->face.dissipation[1];
  const vec t74 = vec_neg_mul_add(t43, t73, t72);
  remembered->at[0][1] = t74;
  const vec t76 = splat(k[8]);
  const vec t77 = state[0].at[0][1];
  const vec t78 = vec_mul_add(t76, t74, t77);
  next->at[0][1] = t78;
  const vec t80 = t15 + t0;
  const vec t81 = t37 * t80;
  const vec t82 = t62 + t81;
  const vec t83 = t6 * t82;
  const vec t84 = t62 - t81;
  const vec t85 = vec_mul_add(t19, t84, t83);
  right->face.dissipation[1] = t85;
  const vec t87 = t6 - t54;
  const vec t88 = t5 - t77;
  const vec t89 = vec_mul_add(t15, t87, t88);
  const vec t90 = vec_mul_add(t19, t89, t14);
  const vec t91 = recalled->at[1][0];
  const vec t92 = vec_mul_add(t40, t91, t88);
  const vec t93 = vec_mul_add(t60, t66, t90);
  const vec t94 = splat(k[9]);
  const vec t95 = t19 * t94;
  const vec t96 = vec_neg_mul_add(t43, t62, t92);
  remembered->at[1][0] = t96;
  const vec t98 = vec_mul_add(t69, t95, t93);
  const vec t99 = splat(k[10]);
  const vec t100 = vec_mul_add(t99, t96, t15);
  next->at[1][0] = t100;
  const vec t102 = recalled->at[1][1];
  const vec t103 = vec_mul_add(t40, t102, t98);
  const vec t104 = vec_neg_mul_add(t43, t85, t103);
  remembered->at[1][1] = t104;
  const vec t106 = splat(k[11]);
  const vec t107 = vec_mul_add(t106, t104, t18);
  next->at[1][1] = t107;
}
#elif REGISTERS == 16
INLINE void friction_row(ROW_PARAMETERS) {
  const vec t0 = state[1].at[0][0];
  const vec t1 = splat(k[0]);
  const vec t2 = vec_max(t0, t1);
  const vec t3 = vec_inverse(t2);
  right->first[0] = t3;
  const vec t5 = state[1].at[0][1];
  const vec t6 = t3 * t5;
  right->first[2] = t6;
  const vec t8 = bed[1].at[0];
  const vec t9 = t0 + t8;
  right->first[1] = t9;
  const vec t11 = t5 * t6;
  right->first[3] = t11;
  const vec t13 = left->first[3];
  const vec t14 = t11 - t13;
  const vec t15 = state[0].at[1][0];
  const vec t16 = vec_max(t15, t1);
  const vec t17 = vec_inverse(t16);
  const vec t18 = state[0].at[1][1];
  const vec t19 = t17 * t18;
  right->last[2] = t19;
  const vec t21 = bed[0].at[1];
  const vec t22 = t15 + t21;
  right->last[1] = t22;
  const vec t24 = t18 * t19;
  right->last[3] = t24;
  const vec t26 = left->last[3];
  const vec t27 = t26 - t24;
  const vec t28 = splat(k[1]);
  const vec t29 = t28 * t0;
  const vec t30 = vec_sqrt(t29);
  const vec t31 = vec_abs(t6);
  const vec t32 = t31 + t30;
  const vec t33 = t28 * t15;
  const vec t34 = vec_sqrt(t33);
  const vec t35 = vec_abs(t19);
  const vec t36 = t35 + t34;
  const vec t37 = vec_max(t36, t32);
  const vec t38 = state[-1].at[1][1];
  const vec t39 = t38 - t18;
  const vec t40 = splat(k[2]);
  const vec t41 = recalled->at[0][0];
  const vec t42 = vec_mul_add(t40, t41, t39);
  const vec t43 = splat(k[3]);
  const vec t44 = left->face.dissipation[0];
  const vec t45 = vec_neg_mul_add(t43, t44, t42);
  remembered->at[0][0] = t45;
  const vec t47 = splat(k[4]);
  const vec t48 = state[0].at[0][0];
  const vec t49 = vec_mul_add(t47, t45, t48);
  next->at[0][0] = t49;
  const vec t51 = left->last[2];
  const vec t52 = t51 - t19;
  const vec t53 = vec_mul_add(t48, t52, t39);
  const vec t54 = left->first[2];
  const vec t55 = vec_mul_add(t54, t53, t27);
  const vec t56 = left->last[1];
  const vec t57 = t56 - t22;
  const vec t58 = t48 * t57;
  const vec t59 = t9 - t22;
  const vec t60 = splat(k[5]);
  const vec t61 = vec_mul_add(t60, t58, t55);
  const vec t62 = t37 * t59;
  right->face.dissipation[0] = t62;
  const vec t64 = left->first[1];
  const vec t65 = t9 - t64;
  const vec t66 = t15 * t65;
  const vec t67 = splat(k[6]);
  const vec t68 = t54 * t67;
  const vec t69 = splat(k[7]);
  const vec t70 = vec_mul_add(t69, t68, t61);
  const vec t71 = recalled->at[0][1];
  const vec t72 = vec_mul_add(t40, t71, t70);
  const vec t73 = left->face.dissipation[1];
  const vec t74 = vec_neg_mul_add(t43, t73, t72);
  remembered->at[0][1] = t74;
  const vec t76 = splat(k[8]);
  const vec t77 = state[0].at[0][1];
  const vec t78 = vec_mul_add(t76, t74, t77);
  next->at[0][1] = t78;
  const vec t80 = t15 + t0;
  const vec t81 = t37 * t80;
  const vec t82 = t62 + t81;
  const vec t83 = t6 * t82;
  const vec t84 = t62 - t81;
  const vec t85 = vec_mul_add(t19, t84, t83);
  right->face.dissipation[1] = t85;
  const vec t87 = t6 - t54;
  FORGET_MEMORY;
  const vec t89 = state[1].at[0][1];
  const vec t90 = t89 - t77;
  const vec t91 = vec_mul_add(t15, t87, t90);
  const vec t92 = vec_mul_add(t19, t91, t14);
  const vec t93 = recalled->at[1][0];
  const vec t94 = vec_mul_add(t40, t93, t90);
  const vec t95 = vec_mul_add(t60, t66, t92);
  const vec t96 = splat(k[9]);
  const vec t97 = t19 * t96;
  const vec t98 = vec_neg_mul_add(t43, t62, t94);
  remembered->at[1][0] = t98;
  const vec t100 = vec_mul_add(t69, t97, t95);
  const vec t101 = splat(k[10]);
  const vec t102 = vec_mul_add(t101, t98, t15);
  next->at[1][0] = t102;
  const vec t104 = recalled->at[1][1];
  const vec t105 = vec_mul_add(t40, t104, t100);
  const vec t106 = vec_neg_mul_add(t43, t85, t105);
  remembered->at[1][1] = t106;
  const vec t108 = splat(k[11]);
  const vec t109 = state[0].at[1][1];
  const vec t110 = vec_mul_add(t108, t106, t109);
  next->at[1][1] = t110;
}
#endif

/* Pure DG. */
#if REGISTERS == 32
INLINE void smooth_row(ROW_PARAMETERS) {
  const vec t0 = state[1].at[0][0];
  const vec t1 = splat(k[0]);
  const vec t2 = vec_max(t0, t1);
  const vec t3 = vec_inverse(t2);
  right->first[0] = t3;
  const vec t5 = state[1].at[0][1];
  const vec t6 = t3 * t5;
  right->first[2] = t6;
  const vec t8 = bed[1].at[0];
  const vec t9 = t0 + t8;
  right->first[1] = t9;
  const vec t11 = t5 * t6;
  right->first[3] = t11;
  const vec t13 = left->first[3];
  const vec t14 = t11 - t13;
  const vec t15 = state[0].at[1][0];
  const vec t16 = vec_max(t15, t1);
  const vec t17 = vec_inverse(t16);
  const vec t18 = state[0].at[1][1];
  const vec t19 = t17 * t18;
  right->last[2] = t19;
  const vec t21 = bed[0].at[1];
  const vec t22 = t15 + t21;
  right->last[1] = t22;
  const vec t24 = t18 * t19;
  right->last[3] = t24;
  const vec t26 = left->last[3];
  const vec t27 = t26 - t24;
  const vec t28 = splat(k[1]);
  const vec t29 = t28 * t0;
  const vec t30 = vec_sqrt(t29);
  const vec t31 = vec_abs(t6);
  const vec t32 = t31 + t30;
  const vec t33 = t28 * t15;
  const vec t34 = vec_sqrt(t33);
  const vec t35 = vec_abs(t19);
  const vec t36 = t35 + t34;
  const vec t37 = vec_max(t36, t32);
  const vec t38 = state[-1].at[1][1];
  const vec t39 = t38 - t18;
  const vec t40 = splat(k[2]);
  const vec t41 = recalled->at[0][0];
  const vec t42 = vec_mul_add(t40, t41, t39);
  const vec t43 = splat(k[3]);
  const vec t44 = left->face.dissipation[0];
  const vec t45 = vec_neg_mul_add(t43, t44, t42);
  remembered->at[0][0] = t45;
  const vec t47 = splat(k[4]);
  const vec t48 = state[0].at[0][0];
  const vec t49 = vec_mul_add(t47, t45, t48);
  next->at[0][0] = t49;
  const vec t51 = left->last[2];
  const vec t52 = t51 - t19;
  const vec t53 = vec_mul_add(t48, t52, t39);
  const vec t54 = left->first[2];
  const vec t55 = vec_mul_add(t54, t53, t27);
  const vec t56 = left->last[1];
  const vec t57 = t56 - t22;
  const vec t58 = t48 * t57;
  const vec t59 = t9 - t22;
  const vec t60 = splat(k[5]);
  const vec t61 = vec_mul_add(t60, t58, t55);
  const vec t62 = t37 * t59;
  right->face.dissipation[0] = t62;
  const vec t64 = left->first[1];
  const vec t65 = t9 - t64;
  const vec t66 = recalled->at[0][1];
  const vec t67 = vec_mul_add(t40, t66, t61);
  const vec t68 = t15 * t65;
  const vec t69 = left->face.dissipation[1];
  const vec t70 = vec_neg_mul_add(t43, t69, t67);
  remembered->at[0][1] = t70;
  const vec t72 = splat(k[8]);
  const vec t73 = state[0].at[0][1];
  const vec t74 = vec_mul_add(t72, t70, t73);
  next->at[0][1] = t74;
  const vec t76 = t15 + t0;
  const vec t77 = t37 * t76;
  const vec t78 = t62 + t77;
  const vec t79 = t6 * t78;
  const vec t80 = t62 - t77;
  const vec t81 = vec_mul_add(t19, t80, t79);
  right->face.dissipation[1] = t81;
  const vec t83 = t6 - t54;
  const vec t84 = t5 - t73;
  const vec t85 = vec_mul_add(t15, t83, t84);
  const vec t86 = vec_mul_add(t19, t85, t14);
  const vec t87 = recalled->at[1][0];
  const vec t88 = vec_mul_add(t40, t87, t84);
  const vec t89 = vec_mul_add(t60, t68, t86);
  const vec t90 = vec_neg_mul_add(t43, t62, t88);
  remembered->at[1][0] = t90;
  const vec t92 = recalled->at[1][1];
  const vec t93 = vec_mul_add(t40, t92, t89);
  const vec t94 = splat(k[10]);
  const vec t95 = vec_mul_add(t94, t90, t15);
  next->at[1][0] = t95;
  const vec t97 = vec_neg_mul_add(t43, t81, t93);
  remembered->at[1][1] = t97;
  const vec t99 = splat(k[11]);
  const vec t100 = vec_mul_add(t99, t97, t18);
  next->at[1][1] = t100;
}
#elif REGISTERS == 16
INLINE void smooth_row(ROW_PARAMETERS) {
  const vec t0 = state[1].at[0][0];
  const vec t1 = splat(k[0]);
  const vec t2 = vec_max(t0, t1);
  const vec t3 = vec_inverse(t2);
  right->first[0] = t3;
  const vec t5 = state[1].at[0][1];
  const vec t6 = t3 * t5;
  right->first[2] = t6;
  const vec t8 = bed[1].at[0];
  const vec t9 = t0 + t8;
  right->first[1] = t9;
  const vec t11 = t5 * t6;
  right->first[3] = t11;
  const vec t13 = left->first[3];
  const vec t14 = t11 - t13;
  const vec t15 = state[0].at[1][0];
  const vec t16 = vec_max(t15, t1);
  const vec t17 = vec_inverse(t16);
  const vec t18 = state[0].at[1][1];
  const vec t19 = t17 * t18;
  right->last[2] = t19;
  const vec t21 = bed[0].at[1];
  const vec t22 = t15 + t21;
  right->last[1] = t22;
  const vec t24 = t18 * t19;
  right->last[3] = t24;
  const vec t26 = left->last[3];
  const vec t27 = t26 - t24;
  const vec t28 = splat(k[1]);
  const vec t29 = t28 * t0;
  const vec t30 = vec_sqrt(t29);
  const vec t31 = vec_abs(t6);
  const vec t32 = t31 + t30;
  const vec t33 = t28 * t15;
  const vec t34 = vec_sqrt(t33);
  const vec t35 = vec_abs(t19);
  const vec t36 = t35 + t34;
  const vec t37 = vec_max(t36, t32);
  const vec t38 = state[-1].at[1][1];
  const vec t39 = t38 - t18;
  const vec t40 = splat(k[2]);
  const vec t41 = recalled->at[0][0];
  const vec t42 = vec_mul_add(t40, t41, t39);
  const vec t43 = splat(k[3]);
  const vec t44 = left->face.dissipation[0];
  const vec t45 = vec_neg_mul_add(t43, t44, t42);
  remembered->at[0][0] = t45;
  const vec t47 = splat(k[4]);
  const vec t48 = state[0].at[0][0];
  const vec t49 = vec_mul_add(t47, t45, t48);
  next->at[0][0] = t49;
  const vec t51 = left->last[2];
  const vec t52 = t51 - t19;
  const vec t53 = vec_mul_add(t48, t52, t39);
  const vec t54 = left->first[2];
  const vec t55 = vec_mul_add(t54, t53, t27);
  const vec t56 = left->last[1];
  const vec t57 = t56 - t22;
  const vec t58 = t48 * t57;
  const vec t59 = t9 - t22;
  const vec t60 = splat(k[5]);
  const vec t61 = vec_mul_add(t60, t58, t55);
  const vec t62 = t37 * t59;
  right->face.dissipation[0] = t62;
  const vec t64 = left->first[1];
  const vec t65 = t9 - t64;
  const vec t66 = recalled->at[0][1];
  const vec t67 = vec_mul_add(t40, t66, t61);
  const vec t68 = t15 * t65;
  const vec t69 = left->face.dissipation[1];
  const vec t70 = vec_neg_mul_add(t43, t69, t67);
  remembered->at[0][1] = t70;
  const vec t72 = splat(k[8]);
  const vec t73 = state[0].at[0][1];
  const vec t74 = vec_mul_add(t72, t70, t73);
  next->at[0][1] = t74;
  const vec t76 = t15 + t0;
  const vec t77 = t37 * t76;
  const vec t78 = t62 + t77;
  const vec t79 = t6 * t78;
  const vec t80 = t62 - t77;
  const vec t81 = vec_mul_add(t19, t80, t79);
  right->face.dissipation[1] = t81;
  const vec t83 = t6 - t54;
  FORGET_MEMORY;
  const vec t85 = state[1].at[0][1];
  const vec t86 = t85 - t73;
  const vec t87 = vec_mul_add(t15, t83, t86);
  const vec t88 = vec_mul_add(t19, t87, t14);
  const vec t89 = recalled->at[1][0];
  const vec t90 = vec_mul_add(t40, t89, t86);
  const vec t91 = vec_mul_add(t60, t68, t88);
  const vec t92 = vec_neg_mul_add(t43, t62, t90);
  remembered->at[1][0] = t92;
  const vec t94 = recalled->at[1][1];
  const vec t95 = vec_mul_add(t40, t94, t91);
  const vec t96 = splat(k[10]);
  const vec t97 = vec_mul_add(t96, t92, t15);
  next->at[1][0] = t97;
  const vec t99 = vec_neg_mul_add(t43, t81, t95);
  remembered->at[1][1] = t99;
  const vec t101 = splat(k[11]);
  const vec t102 = state[0].at[1][1];
  const vec t103 = vec_mul_add(t101, t99, t102);
  next->at[1][1] = t103;
}
#endif

/* Pure DG with hydrostatic reconstruction at the faces. */
#if REGISTERS == 32
INLINE void cut_row(ROW_PARAMETERS) {
  const vec t0 = state[1].at[0][0];
  const vec t1 = splat(k[0]);
  const vec t2 = vec_max(t0, t1);
  const vec t3 = vec_inverse(t2);
  right->first[0] = t3;
  const vec t5 = bed[1].at[0];
  const vec t6 = t0 + t5;
  right->first[1] = t6;
  const vec t8 = state[1].at[0][1];
  const vec t9 = t3 * t8;
  right->first[2] = t9;
  const vec t11 = t8 * t9;
  right->first[3] = t11;
  const vec t13 = state[0].at[1][0];
  const vec t14 = vec_max(t13, t1);
  const vec t15 = vec_inverse(t14);
  const vec t16 = bed[0].at[1];
  const vec t17 = t13 + t16;
  right->last[1] = t17;
  const vec t19 = t6 - t17;
  const vec t20 = state[0].at[1][1];
  const vec t21 = t15 * t20;
  right->last[2] = t21;
  const vec t23 = t20 * t21;
  right->last[3] = t23;
  const vec t25 = t5 - t16;
  const vec t26 = splat(k[12]);
  const vec t27 = vec_max(t25, t26);
  const vec t28 = t13 - t27;
  const vec t29 = vec_max(-t25, t26);
  const vec t30 = vec_max(t28, t26);
  const vec t31 = t0 - t29;
  const vec t32 = t15 * t30;
  const vec t33 = vec_max(t31, t26);
  const vec t34 = splat(k[3]);
  const vec t35 = vec_if_less(t30, t13, t32, t34);
  right->face.left_share = t35;
  const vec t37 = t3 * t33;
  const vec t38 = vec_if_less(t33, t0, t37, t34);
  right->face.right_share = t38;
  const vec t40 = t33 - t30;
  const vec t41 = vec_min(t30, t33);
  const vec t42 = t30 + t33;
  const vec t43 = vec_abs(t17);
  const vec t44 = splat(k[13]);
  const vec t45 = t44 * t43;
  const vec t46 = vec_if_less(t45, t41, t19, t40);
  right->face.rise = t46;
  const vec t48 = splat(k[1]);
  const vec t49 = t48 * t0;
  const vec t50 = vec_sqrt(t49);
  const vec t51 = vec_abs(t9);
  const vec t52 = t51 + t50;
  const vec t53 = t48 * t13;
  const vec t54 = vec_sqrt(t53);
  const vec t55 = vec_abs(t21);
  const vec t56 = t55 + t54;
  const vec t57 = vec_max(t56, t52);
  const vec t58 = t57 * t42;
  const vec t59 = t57 * t46;
  right->face.dissipation[0] = t59;
  const vec t61 = vec_mul_add(t46, t35, t17);
  const vec t62 = left->first[1];
  const vec t63 = t61 - t62;
  const vec t64 = t13 * t63;
  const vec t65 = left->face.right_share;
  const vec t66 = t65 - t34;
  const vec t67 = state[0].at[0][1];
  const vec t68 = t67 * t66;
  const vec t69 = state[-1].at[1][1];
  const vec t70 = left->face.left_share;
  const vec t71 = vec_mul_add(t69, t70, t68);
  const vec t72 = left->first[3];
  const vec t73 = t72 * t66;
  const vec t74 = t71 - t20;
  const vec t75 = left->last[3];
  const vec t76 = vec_mul_add(t75, t70, t73);
  const vec t77 = t76 - t23;
  const vec t78 = splat(k[2]);
  const vec t79 = recalled->at[0][0];
  const vec t80 = vec_mul_add(t78, t79, t74);
  const vec t81 = left->face.dissipation[0];
  const vec t82 = vec_neg_mul_add(t34, t81, t80);
  remembered->at[0][0] = t82;
  const vec t84 = splat(k[4]);
  const vec t85 = state[0].at[0][0];
  const vec t86 = vec_mul_add(t84, t82, t85);
  next->at[0][0] = t86;
  const vec t88 = left->last[2];
  const vec t89 = left->first[2];
  const vec t90 = t88 - t89;
  const vec t91 = vec_mul_add(t65, t90, t89);
  const vec t92 = t91 - t21;
  const vec t93 = vec_mul_add(t85, t92, t74);
  const vec t94 = vec_mul_add(t89, t93, t77);
  const vec t95 = left->face.rise;
  const vec t96 = vec_neg_mul_add(t95, t65, t62);
  const vec t97 = t96 - t17;
  const vec t98 = t85 * t97;
  const vec t99 = splat(k[5]);
  const vec t100 = vec_mul_add(t99, t98, t94);
  const vec t101 = recalled->at[0][1];
  const vec t102 = vec_mul_add(t78, t101, t100);
  const vec t103 = left->face.dissipation[1];
  const vec t104 = vec_neg_mul_add(t34, t103, t102);
  remembered->at[0][1] = t104;
  const vec t106 = splat(k[8]);
  const vec t107 = vec_mul_add(t106, t104, t67);
  next->at[0][1] = t107;
  const vec t109 = t59 + t58;
  const vec t110 = t9 * t109;
  const vec t111 = t59 - t58;
  const vec t112 = vec_mul_add(t21, t111, t110);
  right->face.dissipation[1] = t112;
  const vec t114 = t9 - t21;
  const vec t115 = vec_mul_add(t35, t114, t21);
  const vec t116 = t115 - t89;
  const vec t117 = t35 - t34;
  const vec t118 = t23 * t117;
  const vec t119 = vec_mul_add(t11, t38, t118);
  const vec t120 = t20 * t117;
  const vec t121 = t119 - t72;
  const vec t122 = vec_mul_add(t8, t38, t120);
  const vec t123 = t122 - t67;
  const vec t124 = vec_mul_add(t13, t116, t123);
  const vec t125 = vec_mul_add(t21, t124, t121);
  const vec t126 = recalled->at[1][0];
  const vec t127 = vec_mul_add(t78, t126, t123);
  const vec t128 = vec_mul_add(t99, t64, t125);
  const vec t129 = vec_neg_mul_add(t34, t59, t127);
  remembered->at[1][0] = t129;
  const vec t131 = recalled->at[1][1];
  const vec t132 = vec_mul_add(t78, t131, t128);
  const vec t133 = splat(k[10]);
  const vec t134 = vec_mul_add(t133, t129, t13);
  next->at[1][0] = t134;
  const vec t136 = vec_neg_mul_add(t34, t112, t132);
  remembered->at[1][1] = t136;
  const vec t138 = splat(k[11]);
  const vec t139 = vec_mul_add(t138, t136, t20);
  next->at[1][1] = t139;
}
#elif REGISTERS == 16
INLINE void cut_row(ROW_PARAMETERS) {
  vec spill[1];
  ESCAPE(spill);
  const vec t0 = state[1].at[0][0];
  const vec t1 = splat(k[0]);
  const vec t2 = vec_max(t0, t1);
  const vec t3 = vec_inverse(t2);
  right->first[0] = t3;
  const vec t5 = bed[1].at[0];
  const vec t6 = t0 + t5;
  right->first[1] = t6;
  const vec t8 = state[1].at[0][1];
  const vec t9 = t3 * t8;
  right->first[2] = t9;
  const vec t11 = t8 * t9;
  right->first[3] = t11;
  const vec t13 = state[0].at[1][0];
  const vec t14 = vec_max(t13, t1);
  const vec t15 = vec_inverse(t14);
  const vec t16 = bed[0].at[1];
  const vec t17 = t13 + t16;
  right->last[1] = t17;
  const vec t19 = t6 - t17;
  const vec t20 = state[0].at[1][1];
  const vec t21 = t15 * t20;
  right->last[2] = t21;
  const vec t23 = t20 * t21;
  right->last[3] = t23;
  const vec t25 = t5 - t16;
  const vec t26 = splat(k[12]);
  const vec t27 = vec_max(t25, t26);
  const vec t28 = t13 - t27;
  const vec t29 = vec_max(-t25, t26);
  const vec t30 = vec_max(t28, t26);
  const vec t31 = t0 - t29;
  const vec t32 = t15 * t30;
  const vec t33 = vec_max(t31, t26);
  const vec t34 = splat(k[3]);
  const vec t35 = vec_if_less(t30, t13, t32, t34);
  right->face.left_share = t35;
  const vec t37 = t3 * t33;
  const vec t38 = vec_if_less(t33, t0, t37, t34);
  right->face.right_share = t38;
  const vec t40 = t33 - t30;
  const vec t41 = vec_min(t30, t33);
  const vec t42 = t30 + t33;
  const vec t43 = vec_abs(t17);
  const vec t44 = splat(k[13]);
  const vec t45 = t44 * t43;
  const vec t46 = vec_if_less(t45, t41, t19, t40);
  right->face.rise = t46;
  const vec t48 = splat(k[1]);
  const vec t49 = t48 * t0;
  const vec t50 = vec_sqrt(t49);
  const vec t51 = vec_abs(t9);
  const vec t52 = t51 + t50;
  const vec t53 = t48 * t13;
  const vec t54 = vec_sqrt(t53);
  const vec t55 = vec_abs(t21);
  const vec t56 = t55 + t54;
  const vec t57 = vec_max(t56, t52);
  const vec t58 = t57 * t42;
  const vec t59 = t57 * t46;
  right->face.dissipation[0] = t59;
  const vec t61 = vec_mul_add(t46, t35, t17);
  const vec t62 = left->first[1];
  const vec t63 = t61 - t62;
  const vec t64 = t13 * t63;
  const vec t65 = left->face.right_share;
  const vec t66 = t65 - t34;
  const vec t67 = state[0].at[0][1];
  const vec t68 = t67 * t66;
  const vec t69 = state[-1].at[1][1];
  const vec t70 = left->face.left_share;
  const vec t71 = vec_mul_add(t69, t70, t68);
  const vec t72 = left->first[3];
  const vec t73 = t72 * t66;
  const vec t74 = t71 - t20;
  const vec t75 = left->last[3];
  const vec t76 = vec_mul_add(t75, t70, t73);
  const vec t77 = t76 - t23;
  const vec t78 = splat(k[2]);
  const vec t79 = recalled->at[0][0];
  const vec t80 = vec_mul_add(t78, t79, t74);
  const vec t81 = left->face.dissipation[0];
  const vec t82 = vec_neg_mul_add(t34, t81, t80);
  remembered->at[0][0] = t82;
  const vec t84 = splat(k[4]);
  const vec t85 = state[0].at[0][0];
  const vec t86 = vec_mul_add(t84, t82, t85);
  next->at[0][0] = t86;
  const vec t88 = left->last[2];
  const vec t89 = left->first[2];
  const vec t90 = t88 - t89;
  spill[0] = t64;
  const vec t92 = vec_mul_add(t65, t90, t89);
  const vec t93 = t92 - t21;
  const vec t94 = vec_mul_add(t85, t93, t74);
  const vec t95 = vec_mul_add(t89, t94, t77);
  const vec t96 = left->face.rise;
  const vec t97 = vec_neg_mul_add(t96, t65, t62);
  const vec t98 = t97 - t17;
  const vec t99 = t85 * t98;
  const vec t100 = splat(k[5]);
  const vec t101 = vec_mul_add(t100, t99, t95);
  const vec t102 = recalled->at[0][1];
  const vec t103 = vec_mul_add(t78, t102, t101);
  const vec t104 = left->face.dissipation[1];
  const vec t105 = vec_neg_mul_add(t34, t104, t103);
  remembered->at[0][1] = t105;
  const vec t107 = splat(k[8]);
  const vec t108 = vec_mul_add(t107, t105, t67);
  next->at[0][1] = t108;
  const vec t110 = t59 + t58;
  FORGET_MEMORY;
  const vec t112 = right->first[2];
  const vec t113 = t112 * t110;
  const vec t114 = t59 - t58;
  const vec t115 = vec_mul_add(t21, t114, t113);
  right->face.dissipation[1] = t115;
  const vec t117 = t112 - t21;
  const vec t118 = right->face.left_share;
  const vec t119 = vec_mul_add(t118, t117, t21);
  const vec t120 = t119 - t89;
  const vec t121 = t118 - t34;
  const vec t122 = right->last[3];
  const vec t123 = t122 * t121;
  const vec t124 = right->first[3];
  const vec t125 = right->face.right_share;
  const vec t126 = vec_mul_add(t124, t125, t123);
  const vec t127 = state[0].at[1][1];
  const vec t128 = t127 * t121;
  const vec t129 = left->first[3];
  const vec t130 = t126 - t129;
  const vec t131 = state[1].at[0][1];
  const vec t132 = vec_mul_add(t131, t125, t128);
  const vec t133 = t132 - t67;
  const vec t134 = state[0].at[1][0];
  const vec t135 = vec_mul_add(t134, t120, t133);
  const vec t136 = vec_mul_add(t21, t135, t130);
  const vec t137 = recalled->at[1][0];
  const vec t138 = vec_mul_add(t78, t137, t133);
  const vec t139 = spill[0];
  const vec t140 = vec_mul_add(t100, t139, t136);
  const vec t141 = vec_neg_mul_add(t34, t59, t138);
  remembered->at[1][0] = t141;
  const vec t143 = recalled->at[1][1];
  const vec t144 = vec_mul_add(t78, t143, t140);
  const vec t145 = splat(k[10]);
  const vec t146 = vec_mul_add(t145, t141, t134);
  next->at[1][0] = t146;
  const vec t148 = vec_neg_mul_add(t34, t115, t144);
  remembered->at[1][1] = t148;
  const vec t150 = splat(k[11]);
  const vec t151 = vec_mul_add(t150, t148, t127);
  next->at[1][1] = t151;
}
#endif

enum { ROW_SCALARS = 14 };

static void set_row_scalars(const constants *c, int line, double *k) {
  k[0] = 6.223015277861142e-61;
  k[1] = c->gravity;
  k[2] = c->recall;
  k[3] = 1.0;
  k[4] = c->duration[0][0];
  k[5] = 2.0 * c->gravity;
  k[6] = c->drag[0];
  k[7] = 2.0;
  k[8] = c->duration[0][1];
  k[9] = c->drag[1];
  k[10] = c->duration[1][0];
  k[11] = c->duration[1][1];
  k[12] = 0.0;
  k[13] = 9.5367431640625e-07;
}

#define SWEEP_PARAMETERS                                                                           \
  const swme_physics *physics, const swme_stage *stage, const constants *c, const double *k,       \
      ptrdiff_t first, ptrdiff_t end

/* Returns the lowest new depth. */
INLINE vec sweep(mode m, bool with_friction, SWEEP_PARAMETERS) {
  workspace *const w = stage->workspace;
  const state_row *state = (const state_row *)stage->state + first;
  const bed_row *bed = (const bed_row *)stage->bed + first;
  state_row *next = (state_row *)stage->next + first, *memory = (state_row *)stage->memory + first;
  const row_notes *notes = w->notes + 1 + first;
  /* What is not wanted stays on one row, rather than cost a branch. */
  const ptrdiff_t recalls = c->recall != 0, remembers = c->remembers;
  const state_row *recalled = recalls ? memory : &w->zeros;
  state_row *remembered = remembers ? memory : &w->discarded;
  const swme_prefetch *ahead = stage->prefetch.state ? &stage->prefetch : NULL;
  const size_t first_turn = (size_t)stage->prefetch.part * stage->prefetch.rows;

  edge edges[2], *left = &edges[0], *right = &edges[1];
  vec lowest = splat(INFINITY);
  first_edge(physics, c, m, state, bed, left);
  for (ptrdiff_t row = first; row < end; row++) {
#if UNROLLED
    FORGET_MEMORY;
    if (!m.general && with_friction)
      friction_row(ROW_ARGUMENTS);
    else if (!m.general && m.cut)
      cut_row(ROW_ARGUMENTS);
    else if (!m.general)
      smooth_row(ROW_ARGUMENTS);
    else
#endif
      update_row(physics, m, notes, c, state, bed, left, right, (destination){recalled, remembered, next});

    lowest = vec_min(lowest, where_flowing(bed, lowest_depth(next), INFINITY));
    if (ahead) {
      prefetch(ahead->state, sizeof *state, SWME_PREFETCH_PARTS, first_turn + (size_t)row);
      prefetch(ahead->next, sizeof *state, SWME_PREFETCH_PARTS, first_turn + (size_t)row);
      prefetch(ahead->bed, sizeof *bed, SWME_PREFETCH_PARTS, first_turn + (size_t)row);
    }
    edge *const spent = left;
    left = right, right = spent;
    state++, bed++, next++, notes++;
    recalled += recalls, remembered += remembers;
  }
  return lowest;
}

#define DEFINE_SWEEP(name, with_friction, ...)                                                     \
  OUTLINE vec name(SWEEP_PARAMETERS) {                                                             \
    return sweep((mode){__VA_ARGS__}, with_friction, physics, stage, c, k, first, end);            \
  }
DEFINE_SWEEP(sweep_smooth, false, .cut = false)
DEFINE_SWEEP(sweep_friction, true, .cut = false)
DEFINE_SWEEP(sweep_shock, true, .general = true)
DEFINE_SWEEP(sweep_cut, false, .cut = true)
DEFINE_SWEEP(sweep_shore, true, .cut = true, .general = true)

INLINE vec sweep_rows(bool plain, SWEEP_PARAMETERS) {
  /* Only the unrolled rows have friction compiled in or out. */
  const bool with_friction = UNROLLED && c->has_friction;
  if (physics->cut)
    return (plain ? sweep_cut : sweep_shore)(physics, stage, c, k, first, end);
  return (!plain ? sweep_shock : with_friction ? sweep_friction : sweep_smooth)(physics, stage, c, k, first, end);
}

#if CHANNEL
/* Rain, infiltration, inflows and the driving slope, as a pass before the sweeps. */

/* What the inflows bring to an element and take from it, in depths a second at a width of 1. */
typedef struct {
  vec gain, loss, tracers[SWME_MAX_TRACERS];
} side_flow;

/* Sets the rates at a node, and adds to the ledger's entries. What is taken comes out of the column,
 * but no faster than would empty it in a step; the rest is taken from what is just arriving. */
INLINE void exchange(const swme_supply *supply, const side_flow *side, const ground *bed, int node,
                     const vec *u, vec *rate, vec *entries) {
  const swme_source_values *rain = &supply->values[SWME_RAIN];
  const vec zero = splat(0), floodable = floodable_at(bed, node);
  const vec per_width = floodable * inverse_width(bed, node);
  const vec gain = side->gain * per_width, loss = side->loss * per_width;
  const vec rainfall = rain->rate * floodable, added = rainfall + gain, asked = supply->values[SWME_INFILTRATION].rate + loss;
  const vec drawn = vec_min(asked, supply->inverse_step * vec_max(u[0], zero));
  const vec passing = vec_min(asked - drawn, added);
  rate[0] = (added - passing) - drawn;
  vec withdrawn = zero, staying = splat(1);
  if (any_less(zero, asked)) {
    const vec decay = drawn / vec_max(u[0], splat(0x1p-200));
    UNROLL for (int v = 1; v < VARIABLES; v++) rate[v] = -decay * u[v];
    withdrawn = (drawn + passing) * share_of(loss, asked);
    staying -= share_of(passing, added);
  }
  for (int t = 0; t < TRACERS; t++)
    rate[tracer_variable(t)] += staying * (rainfall * rain->tracers[t] + side->tracers[t] * per_width);

  const vec area = point_weight(node) * size_at(bed, node);
  entries[SWME_LEDGER_RAIN] += area * rainfall;
  entries[SWME_LEDGER_INFILTRATION] -= area * (drawn + passing - withdrawn);
  entries[SWME_LEDGER_INFLOWS] += area * gain;
  entries[SWME_LEDGER_WITHDRAWALS] -= area * withdrawn;
}

/* Leaves a row's rates in the memory, on top of what the stage recalls from there, and finds its
 * entries for the ledger. */
INLINE void supply_row(const swme_physics *physics, const swme_stage *stage, const constants *c,
                       size_t row, const side_flow *side, vec *entries) {
  const element_row *state = (const element_row *)stage->state + row;
  const ground *bed = (const ground *)stage->bed + row;
  element_row *memory = (element_row *)stage->memory + row;
  const double recall = c->recalls_friction ? 1 : stage->recall;
  const element_row *recalled = recall != 0 ? memory : &((workspace *)stage->workspace)->zeros;
  NO_UNROLL for (int node = 0; node < POINTS; node++) {
    vec rate[VARIABLES] = {0};
    if (stage->supply)
      exchange(stage->supply, side, bed, node, state->at[node], rate, entries);
    UNROLL for (int axis = 0; axis < DIMENSIONS; axis++) {
      rate[1 + axis * PROFILE] += physics->gravity * fall_at(physics, bed, node, axis) * state->at[node][0];
    }
    const vec unit = -c->friction_weight[node % NODES] * size_at(bed, node);
    UNROLL for (int v = 0; v < VARIABLES; v++) {
      memory->at[node][v] =
          vec_mul_add(splat(recall), recalled->at[node][v], unit * (1 / EQUATION_SCALE[v]) * rate[v]);
    }
  }
  for (int k = SWME_LEDGER_RAIN; k <= SWME_LEDGER_WITHDRAWALS; k++)
    entries[k] = physics->area_unit * where_owned(bed, entries[k], 0);
}

INLINE void enter_in_ledger(const swme_stage *stage, size_t row, const vec *entries) {
  vec *ledger = (vec *)stage->ledger + row * SWME_LEDGER_ENTRIES;
  for (int k = 0; k < SWME_LEDGER_ENTRIES; k++)
    ledger[k] += stage->supply->weight * entries[k];
}

/* A channel's inflows, and what passes its ends. */

INLINE void find_side_flow(const swme_supply *supply, const bed_row *bed, side_flow *found) {
  const vec zero = splat(0);
  found->gain = found->loss = zero;
  for (int t = 0; t < TRACERS; t++)
    found->tracers[t] = zero;
  for (size_t k = SWME_FIRST_INFLOW; k < supply->count; k++) {
    const double from = supply->sources[k].from, to = supply->sources[k].to;
    const vec overlap = vec_min(bed->right, splat(to)) - vec_max(bed->left, splat(from));
    if (!any_less(zero, overlap))
      continue;
    const swme_source_values *values = &supply->values[k];
    const vec flow = values->rate / (to - from) * vec_max(overlap, zero) / (bed->right - bed->left);
    found->gain += vec_max(flow, zero), found->loss += vec_max(-flow, zero);
    for (int t = 0; t < TRACERS; t++)
      found->tracers[t] += values->tracers[t] * vec_max(flow, zero);
  }
}

/* The mass flux through the face before a row, where there is no flow on the side of `beyond`. */
INLINE vec flux_through_end(const swme_physics *physics, const constants *c, const state_row *state,
                            const bed_row *bed, const bed_row *owned, const bed_row *beyond) {
  const vec is_end = where_owned(owned, splat(1) - where_flowing(beyond, splat(1), 0), 0);
  if (!any_less(splat(0), is_end))
    return splat(0);
  const mode m = {.cut = physics->cut, .general = true};
  edge e;
  first_edge(physics, c, m, state, bed, &e);
  const vec flux = mass_flux(m, node_of(state - 1, bed - 1, DEGREE, e.last),
                             node_of(state, bed, 0, e.first), &e.face);
  return vec_if_less(splat(0), is_end, flux, splat(0));
}

OUTLINE void supply_rows(const swme_physics *physics, const swme_stage *stage, const constants *c) {
  const state_row *state = (const state_row *)stage->state;
  const bed_row *bed = (const bed_row *)stage->bed;
  for (size_t row = 0; row < stage->rows; row++, state++, bed++) {
    vec entries[SWME_LEDGER_ENTRIES] = {0};
    side_flow side;
    if (stage->supply)
      find_side_flow(stage->supply, bed, &side);
    supply_row(physics, stage, c, row, &side, entries);
    if (!stage->supply)
      continue;
    entries[SWME_LEDGER_LEFT] = flux_through_end(physics, c, state, bed, bed, bed - 1);
    entries[SWME_LEDGER_RIGHT] = -flux_through_end(physics, c, state + 1, bed + 1, bed, bed + 1);
    enter_in_ledger(stage, row, entries);
  }
}
#endif

/* Where the run of rows from `first` on ends that are plain, or that are not. A plain row is pure
 * DG with the default flux at both faces. */
OUTLINE ptrdiff_t end_of_run(const swme_physics *physics, const swme_stage *stage,
                             const row_notes *notes, ptrdiff_t first, bool plain) {
  const state_row *const states = (const state_row *)stage->state;
  const bed_row *const beds = (const bed_row *)stage->bed;
  const ptrdiff_t rows = (ptrdiff_t)stage->rows;
  const bool captures = physics->indicator != SWME_INDICATOR_NONE;
  const bool metered = physics->metered, cut = physics->cut, stepped = cut && physics->stepped;
  if (physics->flux != SWME_ENTROPY_STABLE)
    return plain ? first : rows;
  if (!captures && !metered && !cut)
    return plain ? rows : first;
  for (ptrdiff_t row = first; row < rows; row++) {
    const bool special =
        (captures && (notes[row - 1].blends | notes[row].blends | notes[row + 1].blends)) ||
        (metered && any_less(vec_min(beds[row - 1].role, beds[row + 1].role), splat(0))) ||
        (cut && any_less(splat(0), shore_blend(physics, states + row, beds + row))) ||
        (stepped && any_less(splat(0), vec_max(step_after(physics, beds + row - 1),
                                               step_after(physics, beds + row))));
    if (special == plain)
      return row;
  }
  return rows;
}

static bool run_stage(const swme_physics *physics, const swme_stage *stage) {
  const state_row *const states = (const state_row *)stage->state;
  const bed_row *const beds = (const bed_row *)stage->bed;
  row_notes *const notes = ((workspace *)stage->workspace)->notes + 1;
  const ptrdiff_t rows = (ptrdiff_t)stage->rows;
  constants c;
  double k[ROW_SCALARS];
  set_up(physics, stage, &c);
  set_row_scalars(&c, 0, k);
  if (physics->indicator != SWME_INDICATOR_NONE)
    look_for_shocks(physics, states, beds, rows, notes);
  if (c.recalls_friction)
    find_friction(physics, stage, &c);
#if CHANNEL
  if (c.recalls_sources)
    supply_rows(physics, stage, &c);
#endif

  vec lowest = splat(INFINITY);
  bool plain = true;
  for (ptrdiff_t first = 0, end; first < rows; first = end, plain = !plain) {
    end = end_of_run(physics, stage, notes, first, plain);
    stage->work[!plain] += (end - first) * (plain ? SWME_SMOOTH_EFFORT : SWME_SUBCELL_EFFORT);
    if (end > first)
      lowest = vec_min(lowest, sweep_rows(plain, physics, stage, &c, k, first, end));
  }

  if (!finish_stage(physics, stage, &c))
    return false;
  return physics->wet_dry || !any_less(lowest, splat(0x1p-200));
}


/* The extremes of a state. */

static swme_survey survey(const swme_physics *physics, const double *state, const double *bed,
                          size_t rows, bool with_speeds) {
  const element_row *s = (const element_row *)state;
  const ground *b = (const ground *)bed;
  const vec zero = splat(0), gravity = splat(physics->gravity);
  vec lowest = splat(INFINITY), highest = zero, fastest = zero, fastest_bed = zero, poison = zero;
  for (size_t row = 0; row < rows; row++, s++, b++) {
    vec sum = zero, speed = zero, speed_at_bed = zero;
    POINT_LOOP for (int node = 0; node < POINTS; node++) {
      const vec *u = s->at[node];
      vec node_sum = u[0];
      UNROLL for (int v = 1; v < VARIABLES; v++) node_sum += u[v];
      sum += node_sum;
      if (with_speeds) {
        if (physics->law != SWME_NO_FRICTION)
          speed_at_bed = vec_max(speed_at_bed, bed_speed(u, zero, NULL, gravity));
        speed = vec_max(speed, step_speed(physics, b, node, u));
      }
    }
    poison += where_owned(b, sum, 0) * zero;
    lowest = vec_min(lowest, where_owned(b, lowest_depth(s), INFINITY));
    highest = vec_max(highest, where_owned(b, highest_depth(s), 0));
    fastest = vec_max(fastest, where_owned(b, speed, 0));
    fastest_bed = vec_max(fastest_bed, where_owned(b, speed_at_bed, 0));
  }
  swme_survey result = {.min_depth = INFINITY, .finite = true};
  for (int lane = 0; lane < LANES; lane++) {
    result.min_depth = lowest[lane] < result.min_depth ? lowest[lane] : result.min_depth;
    result.max_depth = highest[lane] > result.max_depth ? highest[lane] : result.max_depth;
    result.speed = fastest[lane] > result.speed ? fastest[lane] : result.speed;
    result.bed_speed = fastest_bed[lane] > result.bed_speed ? fastest_bed[lane] : result.bed_speed;
    result.finite &= poison[lane] == 0 && fastest[lane] < INFINITY;
  }
  return result;
}

#define STEPPING_METHODS                                                                           \
  .workspace_bytes = sizeof(workspace) + 2 * sizeof(row_notes),                                    \
  .workspace_bytes_per_row = sizeof(row_notes), .stage = run_stage, .note = NOTE_ROW,              \
  .survey = survey

/* Measurements of a state, and the equations at single points. */

static void measure_friction(const swme_physics *physics, double depth, double speed, double *drag,
                             double *rate) {
  const vec u = splat(depth);
  const friction f = friction_at(physics, u);
  vec drags, rates;
  (is_turbulent(physics) ? turbulent_rate : friction_rate)(&u, splat(speed), &f, &drags, &rates);
  *drag = drags[0], *rate = rates[0];
}

static double find_normal_velocity(const swme_physics *physics, double depth, double slope) {
  friction f = friction_at(physics, splat(depth));
  if (is_turbulent(physics))
    f.viscosity = splat(INFINITY); /* the law's own velocity is then the mean */
  return normal_velocity(splat(depth), splat(physics->gravity * depth * slope), &f)[0];
}

static void find_profile(const swme_physics *physics, double depth, double velocity,
                         double *moments) {
  const friction f = friction_at(physics, splat(depth));
  vec v[MOMENTS + 1];
  if (is_turbulent(physics))
    logarithmic_profile(splat(velocity), &f, v);
  else
    parabolic_profile(splat(depth), splat(velocity), &f, v);
  for (int i = 1; i <= MOMENTS; i++)
    moments[i - 1] = v[i][0];
}

static double measure_speed(const swme_physics *physics, const double *state) {
  vec u[VARIABLES];
  UNROLL for (int v = 0; v < VARIABLES; v++) u[v] = splat(state[v]);
  return fastest_wave(physics, u, (const vec[]){splat(1), splat(0)})[0];
}

static void integrate(const swme_physics *physics, const double *state, const double *bed,
                      size_t rows, double sums[SWME_SUMS]) {
  enum { SUMS = SWME_TRACER_SUMS + TRACERS };
  const element_row *s = (const element_row *)state;
  const ground *b = (const ground *)bed;
  /* Kahan's summation, so that a long mesh loses no digits. */
  vec total[SUMS] = {0}, lost[SUMS] = {0};
  for (size_t row = 0; row < rows; row++, s++, b++) {
    vec element[SUMS] = {0};
    for (int node = 0; node < POINTS; node++) {
      const vec *u = s->at[node];
      const friction f = friction_on(physics, b, node, u[0]);
      const vec weight = point_weight(node) * size_at(b, node);
      element[SWME_AREA_SUM] += weight;
      element[SWME_MASS_SUM] += weight * u[0];
      for (int axis = 0; axis < DIMENSIONS; axis++)
        element[SWME_MOMENTUM_SUMS + axis] += weight * u[1 + axis * PROFILE];
      element[SWME_ENERGY_SUM] += weight * energy_density(u, bed_at(b, node), NULL, splat(physics->gravity));
      element[SWME_POWER_SUM] += weight * (is_turbulent(physics) ? turbulent_power : friction_power)(u, &f);
      for (int t = 0; t < TRACERS; t++)
        element[SWME_TRACER_SUMS + t] += weight * u[tracer_variable(t)];
    }
    for (int k = 0; k < SUMS; k++) {
      const vec term = where_owned(b, element[k], 0) + lost[k];
      const vec sum = total[k] + term;
      lost[k] = term - (sum - total[k]);
      total[k] = sum;
    }
  }
  for (int k = 0; k < SUMS; k++) {
    long double sum = 0;
    for (int lane = 0; lane < LANES; lane++)
      sum += (long double)total[k][lane] + lost[k][lane];
    sums[k] = (double)sum;
  }
}

/* Adds the terms along one axis at the NODES vectors of points that start at `in`, over each stored
 * variable's EQUATION_SCALE. The last is repeated to fill them. */
INLINE void add_exact_terms(const swme_physics *physics, const vec *in, size_t stride, size_t count,
                            int axis, const vec *widths, vec (*terms)[VARIABLES]) {
  const vec gravity = splat(physics->gravity);
  vec u[NODES][VARIABLES], du[NODES][VARIABLES], metric[NODES][2], slopes[NODES][2];
  vec p[NODES][PREPARED], d[NODES][DERIVED], w[NODES][SCRATCH];
  EACH_NODE {
    const vec *at = in + ((size_t)node < count ? (size_t)node : count - 1);
    for (int v = 0; v < VARIABLES; v++) {
      u[node][v] = at[(size_t)stored_variable(axis, v) * stride];
      du[node][v] = at[(size_t)((1 + axis) * VARIABLES + stored_variable(axis, v)) * stride];
    }
    for (int k = 0; k < 2; k++) {
      metric[node][k] = CHANNEL ? widths[node] : splat(k == axis);
      slopes[node][k] = at[(size_t)((2 + DIMENSIONS) * VARIABLES + (axis + k) % 2) * stride];
    }
  }
  BEFORE_PREPARE(w, u[node], splat(0), metric[node], p[node])
  EACH_NODE prepare(u[node], splat(0), metric[node], p[node], w[node]);
  BEFORE_CHAIN_RULE(w, u[node], du[node], slopes[node][0], metric[node], slopes[node][1], d[node])
  EACH_NODE chain_rule(u[node], du[node], slopes[node][0], metric[node], slopes[node][1], d[node], w[node]);
  BEFORE_TRANSPORT(w, u[node], p[node], d[node], metric[node], gravity, NULL)
  EACH_NODE {
    vec r[VARIABLES];
    transport(u[node], p[node], d[node], metric[node], gravity, r, w[node]);
    for (int v = 0; v < VARIABLES; v++) {
      const int stored = stored_variable(axis, v);
      terms[node][stored] += EQUATION_SCALE[v] / EQUATION_SCALE[stored] * r[v] / widths[node];
    }
  }
}

static void force(const swme_physics *physics, const double *beds, size_t count, const double *values,
                  double *source) {
  const size_t stride = count / LANES;
  for (size_t first = 0; first < stride; first += NODES) {
    const ground *bed = beds ? (const ground *)beds + first / POINTS : NULL;
    const vec *in = (const vec *)values + first;
    vec terms[NODES][VARIABLES] = {0}, widths[NODES];
    EACH_NODE widths[node] = OF_CHANNEL(bed ? width_at(bed, node) : splat(1), splat(1));
    NO_UNROLL for (int axis = 0; axis < DIMENSIONS; axis++)
      add_exact_terms(physics, in, stride, stride - first, axis, widths, terms);
    for (size_t node = 0; node < NODES && first + node < stride; node++) {
      const int at = (int)((first + node) % POINTS);
      vec u[VARIABLES], loss[VARIABLES] = {0}, *out = (vec *)source + (first + node) * VARIABLES;
      for (size_t v = 0; v < VARIABLES; v++)
        u[v] = in[v * stride + node];
      const friction f = friction_on(physics, bed, at, u[0]);
      (is_turbulent(physics) ? turbulent_loss : friction_loss)(u, &f, loss + 1);
      for (size_t v = 0; v < VARIABLES; v++)
        out[v] = in[((1 + DIMENSIONS) * VARIABLES + v) * stride + node] + EQUATION_SCALE[v] * (terms[node][v] + loss[v]);
      for (int axis = 0; bed && axis < DIMENSIONS; axis++)
        out[1 + axis * PROFILE] -= physics->gravity * fall_at(physics, bed, at, axis) * u[0];
    }
  }
}

static double spin(size_t rounds) {
  enum { CHAINS = 12 }; /* enough to cover the latency, few enough for sixteen registers */
  vec x[CHAINS];
  UNROLL for (int chain = 0; chain < CHAINS; chain++) x[chain] = splat(chain + 2);
  for (size_t round = 0; round < rounds; round++) {
    UNROLL for (int chain = 0; chain < CHAINS; chain++) {
      x[chain] = vec_mul_add(x[chain], splat(0.75), splat(0.3));
    }
  }
  UNROLL for (int chain = 1; chain < CHAINS; chain++) x[0] += x[chain];
  return x[0][0] > 0 ? 2.0 * CHAINS * LANES * (double)rounds : 0;
}

const swme_kernel swme_generated_kernel = {
    .version = SWME_KERNEL_VERSION,
    .info =
        {
            .model = "swme",
            .moments = MOMENTS,
            .degree = DEGREE,
            .always_hyperbolic = true,
            .contraction = "tensor",
            .node_loop = "unrolled",
            .instruction_set = INSTRUCTION_SET,
            .lanes = LANES,
            .flops_per_node = 36.5,
            .nodes = NODE,
            .weights = WEIGHT,
            .friction_law_count = sizeof LAWS / sizeof *LAWS,
            .friction_laws = LAWS,
            .channel = CHANNEL,
            .dimensions = DIMENSIONS,
            .mapped = MAPPED,
            .tracers = TRACERS,
            .variables = VARIABLES,
        },
    .bed = BED_LAYOUT,
    .features = FEATURES,
    .error_nodes = ERROR_NODE,
    .error_weights = ERROR_WEIGHT,
    .law_has_constant_drag = LAW_HAS_CONSTANT_DRAG,
    .row_bytes = sizeof(element_row),
    STEPPING_METHODS,
    .integrate = integrate,
    .force = force,
    .speed = measure_speed,
    .friction = measure_friction,
    .normal_velocity = find_normal_velocity,
    .profile = find_profile,
    .spin = spin,
};
