/* Generated; do not edit. From the project's top folder:
 *   lua5.4 gen/main.lua kernel --model swme --moments 0 --degree 1 --contraction tensor --node-loop rolled --dimensions 2
 *
 * A smooth stage takes 70.0 vector instructions and 95.0 flops a node.
 *
 * Names that recur. At a node: u is the state, p what `prepare` makes of it, d the derivatives, r the
 * rates and w scratch. In a stage: c holds its constants, k those of the unrolled rows, and m says
 * which features a sweep has. */

#include "swme_kernel.h"

#include <math.h>
#include <stddef.h>

/* The routines of a kind share a signature, whatever each one reads. */
#pragma GCC diagnostic ignored "-Wunused-parameter"

#define DIMENSIONS 2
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
  PREPARED = 6,

  /* What is differentiated: the surface, the velocities and the tracers, which are levels; then
   * the fluxes and the state, which are amounts, proportional to the depth. */
  LEVELS = VARIABLES,
  DERIVED_PREPARED = 5,
  FIRST_DERIVED_STATE = 1,
  DERIVED = 6,

  LAW_PARAMETERS = 3, /* of the law that has most */
  LAW_GROUP = 4, /* nodes that a friction law takes at once */
  SCRATCH = 1, /* what a node keeps between the passes of a routine */
};

#define UNROLLED 0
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
static const double EQUATION_SCALE[VARIABLES] = {1.0, 0.5, 0.5};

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
  {-1.0, -1.0, -1.0},
  {1.0, 1.0, 1.0}};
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
 * 7 instructions, 6 flops. */
INLINE void prepare(const vec *u, vec bed, const vec *metric, vec *p, vec *w) {
  const vec t1 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t2 = vec_inverse(t1);
  p[0] = t2;
  const vec t3 = u[0] + bed;
  p[1] = t3;
  const vec t4 = t2 * u[1];
  p[2] = t4;
  const vec t5 = u[1] * t4;
  p[4] = t5;
  const vec t6 = t2 * u[2];
  p[3] = t6;
  const vec t7 = u[1] * t6;
  p[5] = t7;
}

#define BEFORE_CHAIN_RULE(w, ...)

/* The exact derivatives that `transport` takes, from those of the state and the channel.
 * 16 instructions, 18 flops. */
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
  const vec t9 = -u[2] * t6;
  const vec t10 = vec_mul_add(t3, du[2], t9);
  d[2] = t10;
  const vec t11 = t3 * u[1];
  const vec t12 = t11 * du[1];
  const vec t13 = t3 * u[2];
  const vec t14 = vec_mul_add(u[1], t8, t12);
  d[3] = t14;
  const vec t15 = t13 * du[1];
  const vec t16 = vec_mul_add(u[1], t10, t15);
  d[4] = t16;
  d[5] = du[1];
}

#define BEFORE_TRANSPORT(w, ...)

/* The equations' terms in d/dx, times the width, each over its EQUATION_SCALE.
 * 7 instructions, 12 flops. */
INLINE void transport(const vec *u, const vec *p, const vec *d, const vec *metric, vec gravity, vec *r, vec *w) {
  const vec t1 = vec_mul_add(u[0], d[1], d[5]);
  const vec t2 = vec_mul_add(p[2], t1, d[3]);
  const vec t3 = u[0] * d[0];
  const vec t4 = splat(2.0) * gravity;
  const vec t5 = vec_mul_add(t4, t3, t2);
  r[1] = t5;
  const vec t6 = u[0] * d[2];
  const vec t7 = vec_mul_add(p[2], t6, d[4]);
  const vec t8 = vec_mul_add(p[3], d[5], t7);
  r[0] = d[5];
  r[2] = t8;
}

/* The coefficients of the friction law LAWS[0].
 * 2 instructions, 2 flops. */
INLINE void law_0(law_parameters given, const vec *depth, vec gravity, friction *f) {
  vec t1[4]; LOCKSTEP(4) t1[n] = given[n][0] * given[n][0];
  vec t2[4]; LOCKSTEP(4) t2[n] = gravity / t1[n];
  LOCKSTEP(4) f[n].linear = splat(0.0);
  LOCKSTEP(4) f[n].quadratic = t2[n];
  LOCKSTEP(4) f[n].viscosity = given[n][1];
}

/* The coefficients of the friction law LAWS[1].
 * 19 instructions, 26 flops. */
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
  vec t16[4]; LOCKSTEP(4) t16[n] = gravity * given[n][2];
  vec t17[4]; LOCKSTEP(4) t17[n] = given[n][0] * given[n][0];
  vec t18[4]; LOCKSTEP(4) t18[n] = t17[n] * t16[n];
  vec t19[4]; LOCKSTEP(4) t19[n] = t18[n] * t15[n];
  LOCKSTEP(4) f[n].linear = splat(0.0);
  LOCKSTEP(4) f[n].quadratic = t19[n];
  LOCKSTEP(4) f[n].viscosity = given[n][1];
}

/* The coefficients of the friction law LAWS[2].
 * 1 instructions, 1 flops. */
INLINE void law_2(law_parameters given, const vec *depth, vec gravity, friction *f) {
  vec t1[4]; LOCKSTEP(4) t1[n] = given[n][0] / given[n][1];
  LOCKSTEP(4) f[n].linear = t1[n];
  LOCKSTEP(4) f[n].quadratic = splat(0.0);
  LOCKSTEP(4) f[n].viscosity = given[n][0];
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
 * 4 instructions, 6 flops. */
INLINE void add_friction(const vec *p, vec drag, vec viscosity, vec *r) {
  const vec t1 = p[2] * drag;
  const vec t2 = vec_mul_add(splat(2.0), t1, r[1]);
  r[1] = t2;
  const vec t3 = p[3] * drag;
  const vec t4 = vec_mul_add(splat(2.0), t3, r[2]);
  r[2] = t4;
}

/* What any law takes from each variable but the depth, over EQUATION_SCALE.
 * 12 instructions, 13 flops. */
INLINE void friction_loss(const vec *u, const friction *f, vec *loss) {
  const vec t1 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t2 = vec_inverse(t1);
  const vec t3 = t2 * u[1];
  const vec t4 = t2 * u[2];
  const vec t5 = t3 * t3;
  const vec t6 = vec_mul_add(t4, t4, t5);
  const vec t7 = vec_sqrt(t6);
  const vec t8 = vec_mul_add(f->quadratic, t7, f->linear);
  const vec t9 = t3 * t8;
  const vec t10 = t4 * t8;
  const vec t11 = splat(2.0) * t9;
  loss[0] = t11;
  const vec t12 = splat(2.0) * t10;
  loss[1] = t12;
}

/* w . S, the rate at which friction changes the energy density.
 * 9 instructions, 10 flops. */
INLINE vec friction_power(const vec *u, const friction *f) {
  const vec t1 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t2 = vec_inverse(t1);
  const vec t3 = t2 * u[1];
  const vec t4 = t3 * t3;
  const vec t5 = t2 * u[2];
  const vec t6 = vec_mul_add(t5, t5, t4);
  const vec t7 = vec_sqrt(t6);
  const vec t8 = vec_mul_add(f->quadratic, t7, f->linear);
  const vec t9 = t6 * t8;
  return -t9;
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
 * 15 instructions, 15 flops. */
INLINE void turbulent_loss(const vec *u, const friction *f, vec *loss) {
  const vec t1 = vec_max(splat(1.0), splat(0.09999999999999998));
  const vec t2 = vec_sqrt(f->quadratic);
  const vec t3 = t2 / t1;
  const vec t4 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t5 = vec_inverse(t4);
  const vec t6 = t5 * u[1];
  const vec t7 = t5 * u[2];
  const vec t8 = t6 * t6;
  const vec t9 = vec_mul_add(t7, t7, t8);
  const vec t10 = vec_sqrt(t9);
  const vec t11 = t10 * t3;
  const vec t12 = t3 * t11;
  const vec t13 = t6 * t12;
  const vec t14 = t7 * t12;
  const vec t15 = splat(2.0) * t13;
  loss[0] = t15;
  const vec t16 = splat(2.0) * t14;
  loss[1] = t16;
}

/* w . S for turbulent friction.
 * 15 instructions, 16 flops. */
INLINE vec turbulent_power(const vec *u, const friction *f) {
  const vec t1 = vec_max(splat(1.0), splat(0.09999999999999998));
  const vec t2 = vec_sqrt(f->quadratic);
  const vec t3 = t2 / t1;
  const vec t4 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t5 = vec_inverse(t4);
  const vec t6 = t5 * u[1];
  const vec t7 = t5 * u[2];
  const vec t8 = t6 * t6;
  const vec t9 = vec_mul_add(t7, t7, t8);
  const vec t10 = vec_sqrt(t9);
  const vec t11 = t10 * t3;
  const vec t12 = t3 * t11;
  const vec t13 = t6 * t12;
  const vec t14 = -t6 * t13;
  const vec t15 = t7 * t12;
  const vec t16 = vec_neg_mul_add(t7, t15, t14);
  return t16;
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
 * 7 instructions, 7 flops. */
INLINE vec bed_speed(const vec *u, vec bed, const vec *metric, vec gravity) {
  const vec t1 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t2 = vec_inverse(t1);
  const vec t3 = t2 * u[1];
  const vec t4 = t3 * t3;
  const vec t5 = t2 * u[2];
  const vec t6 = vec_mul_add(t5, t5, t4);
  const vec t7 = vec_sqrt(t6);
  return t7;
}

/* The total energy, which is the entropy.
 * 10 instructions, 12 flops. */
INLINE vec energy_density(const vec *u, vec bed, const vec *metric, vec gravity) {
  const vec t1 = vec_mul_add(splat(2.0), bed, u[0]);
  const vec t2 = gravity * u[0];
  const vec t3 = t2 * t1;
  const vec t4 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t5 = vec_inverse(t4);
  const vec t6 = t5 * u[1];
  const vec t7 = vec_mul_add(u[1], t6, t3);
  const vec t8 = t5 * u[2];
  const vec t9 = vec_mul_add(u[2], t8, t7);
  const vec t10 = splat(0.5) * t9;
  return t10;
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
 * 8 instructions, 10 flops. */
INLINE void dissipation(const vec *left, const vec *right, vec speed, vec jump, vec depth_sum, vec *g) {
  const vec t1 = speed * jump;
  g[0] = t1;
  const vec t2 = speed * depth_sum;
  const vec t3 = t1 + t2;
  const vec t4 = t1 - t2;
  const vec t5 = right[2] * t3;
  const vec t6 = vec_mul_add(left[2], t4, t5);
  g[1] = t6;
  const vec t7 = right[3] * t3;
  const vec t8 = vec_mul_add(left[3], t4, t7);
  g[2] = t8;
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

/* Takes `relief` times the jumps of the velocities across the line out of the dissipation.
 * 3 instructions, 4 flops. */
INLINE void ease_cross_flow(const vec *left, const vec *right, const vec *metric, vec relief, vec *g) {
  const vec t1 = right[3] - left[3];
  const vec t2 = relief * t1;
  const vec t3 = vec_mul_add(splat(-4.0), t2, g[2]);
  g[2] = t3;
}

/* A backward Euler step of the friction alone, solved exactly.
 * 28 instructions, 34 flops. */
INLINE void relax(vec (*u)[VARIABLES], const friction *f, vec duration) {
  vec t1[4]; LOCKSTEP(4) t1[n] = vec_max(u[n][0], splat(6.223015277861142e-61));
  vec t2[4]; LOCKSTEP(4) t2[n] = vec_inverse(t1[n]);
  vec t3[4]; LOCKSTEP(4) t3[n] = t2[n] * u[n][1];
  vec t4[4]; LOCKSTEP(4) t4[n] = t2[n] * duration;
  vec t5[4]; LOCKSTEP(4) t5[n] = t2[n] * u[n][2];
  vec t6[4]; LOCKSTEP(4) t6[n] = vec_mul_add(f[n].linear, t4[n], splat(1.0));
  vec t7[4]; LOCKSTEP(4) t7[n] = t6[n] * t6[n];
  vec t8[4]; LOCKSTEP(4) t8[n] = splat(0.25) * t7[n];
  vec t9[4]; LOCKSTEP(4) t9[n] = f[n].quadratic * t4[n];
  vec t10[4]; LOCKSTEP(4) t10[n] = t3[n] * t3[n];
  vec t11[4]; LOCKSTEP(4) t11[n] = vec_mul_add(t5[n], t5[n], t10[n]);
  vec t12[4]; LOCKSTEP(4) t12[n] = vec_sqrt(t11[n]);
  vec t13[4]; LOCKSTEP(4) t13[n] = vec_mul_add(t12[n], t9[n], t8[n]);
  vec t14[4]; LOCKSTEP(4) t14[n] = vec_sqrt(t13[n]);
  vec t15[4]; LOCKSTEP(4) t15[n] = vec_mul_add(splat(2.0), t14[n], t6[n]);
  vec t16[4]; LOCKSTEP(4) t16[n] = splat(1.0) / t15[n];
  vec t17[4]; LOCKSTEP(4) t17[n] = t12[n] * t16[n];
  vec t18[4]; LOCKSTEP(4) t18[n] = f[n].quadratic * t17[n];
  vec t19[4]; LOCKSTEP(4) t19[n] = vec_mul_add(splat(2.0), t18[n], f[n].linear);
  vec t20[4]; LOCKSTEP(4) t20[n] = t4[n] * t19[n];
  vec t21[4]; LOCKSTEP(4) t21[n] = t3[n] * t16[n];
  vec t22[4]; LOCKSTEP(4) t22[n] = t21[n] * t20[n];
  vec t23[4]; LOCKSTEP(4) t23[n] = vec_mul_add(splat(-2.0), t22[n], t3[n]);
  vec t24[4]; LOCKSTEP(4) t24[n] = t5[n] * t16[n];
  vec t25[4]; LOCKSTEP(4) t25[n] = t24[n] * t20[n];
  vec t26[4]; LOCKSTEP(4) t26[n] = u[n][0] * t23[n];
  LOCKSTEP(4) u[n][1] = t26[n];
  vec t27[4]; LOCKSTEP(4) t27[n] = vec_mul_add(splat(-2.0), t25[n], t5[n]);
  vec t28[4]; LOCKSTEP(4) t28[n] = u[n][0] * t27[n];
  LOCKSTEP(4) u[n][2] = t28[n];
}

/* A backward Euler step of the friction alone, solved exactly.
 * 17 instructions, 18 flops. */
INLINE void relax_linear(vec (*u)[VARIABLES], const friction *f, vec duration) {
  vec t1[4]; LOCKSTEP(4) t1[n] = vec_max(u[n][0], splat(6.223015277861142e-61));
  vec t2[4]; LOCKSTEP(4) t2[n] = vec_inverse(t1[n]);
  vec t3[4]; LOCKSTEP(4) t3[n] = t2[n] * u[n][1];
  vec t4[4]; LOCKSTEP(4) t4[n] = t2[n] * duration;
  vec t5[4]; LOCKSTEP(4) t5[n] = f[n].linear * t4[n];
  vec t6[4]; LOCKSTEP(4) t6[n] = t2[n] * u[n][2];
  vec t7[4]; LOCKSTEP(4) t7[n] = splat(1.0) + t5[n];
  vec t8[4]; LOCKSTEP(4) t8[n] = t7[n] + t7[n];
  vec t9[4]; LOCKSTEP(4) t9[n] = splat(1.0) / t8[n];
  vec t10[4]; LOCKSTEP(4) t10[n] = t3[n] * t9[n];
  vec t11[4]; LOCKSTEP(4) t11[n] = t5[n] * t10[n];
  vec t12[4]; LOCKSTEP(4) t12[n] = vec_mul_add(splat(-2.0), t11[n], t3[n]);
  vec t13[4]; LOCKSTEP(4) t13[n] = t6[n] * t9[n];
  vec t14[4]; LOCKSTEP(4) t14[n] = t5[n] * t13[n];
  vec t15[4]; LOCKSTEP(4) t15[n] = u[n][0] * t12[n];
  LOCKSTEP(4) u[n][1] = t15[n];
  vec t16[4]; LOCKSTEP(4) t16[n] = vec_mul_add(splat(-2.0), t14[n], t6[n]);
  vec t17[4]; LOCKSTEP(4) t17[n] = u[n][0] * t16[n];
  LOCKSTEP(4) u[n][2] = t17[n];
}

/* A backward Euler step of turbulent friction alone.
 * 24 instructions, 25 flops. */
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
  vec t12[4]; LOCKSTEP(4) t12[n] = t11[n] * t4;
  vec t13[4]; LOCKSTEP(4) t13[n] = t9[n] * u[n][1];
  vec t14[4]; LOCKSTEP(4) t14[n] = t13[n] * t13[n];
  vec t15[4]; LOCKSTEP(4) t15[n] = t9[n] * u[n][2];
  vec t16[4]; LOCKSTEP(4) t16[n] = vec_mul_add(t15[n], t15[n], t14[n]);
  vec t17[4]; LOCKSTEP(4) t17[n] = vec_sqrt(t16[n]);
  vec t18[4]; LOCKSTEP(4) t18[n] = t17[n] * t12[n];
  vec t19[4]; LOCKSTEP(4) t19[n] = vec_mul_add(t7[n], t18[n], t6);
  vec t20[4]; LOCKSTEP(4) t20[n] = vec_sqrt(t19[n]);
  const vec t21 = vec_abs(t3);
  vec t22[4]; LOCKSTEP(4) t22[n] = vec_mul_add(splat(0.5), t21, t20[n]);
  const vec t23 = splat(0.5) * t3;
  vec t24[4]; LOCKSTEP(4) t24[n] = vec_if_less(t23, splat(0.0), t22[n], t18[n]);
  vec t25[4]; LOCKSTEP(4) t25[n] = vec_if_less(t23, splat(0.0), t7[n], t22[n]);
  vec t26[4]; LOCKSTEP(4) t26[n] = vec_max(t25[n], splat(1.499696813895631e-241));
  vec t27[4]; LOCKSTEP(4) t27[n] = t24[n] / t26[n];
  vec t28[4]; LOCKSTEP(4) t28[n] = t7[n] * t27[n];
  vec t29[4]; LOCKSTEP(4) t29[n] = t3 + t28[n];
  vec t30[4]; LOCKSTEP(4) t30[n] = t28[n] / t29[n];
  vec t31[4]; LOCKSTEP(4) t31[n] = vec_neg_mul_add(u[n][1], t30[n], u[n][1]);
  LOCKSTEP(4) u[n][1] = t31[n];
  vec t32[4]; LOCKSTEP(4) t32[n] = vec_neg_mul_add(u[n][2], t30[n], u[n][2]);
  LOCKSTEP(4) u[n][2] = t32[n];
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
 * 5 instructions, 4 flops. */
INLINE void tame(vec *u, vec inverse_film) {
  const vec t1 = vec_mul_add(inverse_film, u[0], splat(-1.0));
  const vec t2 = vec_min(t1, splat(1.0));
  const vec t3 = vec_max(t2, splat(0.0));
  const vec t4 = u[1] * t3;
  u[1] = t4;
  const vec t5 = u[2] * t3;
  u[2] = t5;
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

/* Elements in two dimensions. A row of them is a block: neighbours along x, one in each lane. Their
 * nodes go in lines along x, from the south-west. */

typedef struct {
  vec at[POINTS][VARIABLES];
  uint8_t blends[2][NODES]; /* by axis and line: the lanes whose own indicator may ask for it */
} element_row;

/* swme_bed_layout says what the fields are. */
typedef struct {
  vec at[POINTS], step[2][NODES];
#if MAPPED
  vec metric[2][POINTS][METRICS], inverse_size[POINTS];
#endif
  const vec *law[SWME_MAX_FRICTION_PARAMETERS];
  vec role;
} ground;

#define FIELD(name) .name = offsetof(ground, name) / sizeof(vec)
#if MAPPED
#define BED_LAYOUT {FIELD(step), FIELD(law), FIELD(role), FIELD(metric), FIELD(inverse_size)}
#else
#define BED_LAYOUT {FIELD(step), FIELD(law), FIELD(role)}
#endif
#define NOTE_ROW note_block

/* The node of an element that is `node` along a line. */
INLINE int point_on(int axis, int line, int node) {
  return axis == 0 ? line * NODES + node : node * NODES + line;
}

/* The Jacobian of a mapping. Rates are kept times this. */
INLINE vec size_at(const ground *bed, int node) {
  return OF_MAPPED(vec_inverse(bed->inverse_size[node]), splat(1));
}

INLINE double point_weight(int node) {
  return WEIGHT[node % NODES] * WEIGHT[node / NODES];
}

INLINE vec area_mean(const element_row *state, const ground *bed, int variable) {
  vec sum = splat(0), area = splat(0);
  POINT_LOOP for (int node = 0; node < POINTS; node++) {
    const vec weight = point_weight(node) * size_at(bed, node);
    sum += weight * state->at[node][variable], area += weight;
  }
  return sum / area;
}

INLINE vec law_parameter(const swme_physics *physics, const ground *bed, int k, int node) {
  return bed->law[k] ? bed->law[k][node] : splat(physics->law_parameters[k]);
}

INLINE vec inverse_width(const ground *bed, int node) {
  return splat(1);
}

/* 0 on solid land, and 1 elsewhere. */
INLINE vec floodable_at(const ground *bed, int node) {
  return vec_if_less(splat(0), vec_abs(bed->at[node] - SWME_SOLID_BED), splat(1), splat(0));
}

/* The driving slope: that of a bed which falls evenly along the box's x. */
INLINE vec fall_at(const swme_physics *physics, const ground *bed, int node, int axis) {
  return physics->slope * OF_MAPPED(physics->half_length * bed->metric[0][node][axis] * bed->inverse_size[node],
                                    splat(axis == 0));
}

/* The speed that would limit the step as much in one dimension. */
INLINE vec step_speed(const swme_physics *physics, const ground *bed, int node, const vec *u) {
  vec rate = splat(0);
  UNROLL for (int axis = 0; axis < 2; axis++) {
    vec turned[VARIABLES];
    UNROLL for (int v = 0; v < VARIABLES; v++) turned[v] = u[stored_variable(axis, v)];
    rate += physics->unit[axis] * fastest_wave(physics, turned, OF_MAPPED(bed->metric[axis][node], NULL));
  }
  return physics->element_width / 2 * inverse_size_at(bed, node) * rate;
}

/* A line's rates, which `deposit` takes on. Friction has a pass of its own. */
typedef state_row *destination;

INLINE void add_row_friction(const constants *c, const bed_row *bed, int node, point at, vec *r) {}

INLINE void advance_node(const constants *c, const bed_row *bed, int node, const vec *u, const vec *r,
                         const vec *inward, const vec *outward, destination to) {
  UNROLL for (int v = 0; v < VARIABLES; v++) to->at[node][v] = with_faces(node, v, r[v], inward, outward);
}

/* A node of a line, with its variables as the line sees them. */
typedef struct {
  vec u[VARIABLES], bed, metric[METRICS], inverse_size;
} line_node;

/* Asks for one of `count` shares of what a line fetches for the next block. All at once, they would
 * fill the processor's queue of misses, and it would stand still. */
INLINE void fetch_ahead(const swme_prefetch *ahead, size_t turn, size_t share, size_t count) {
  enum { TURNS = 2 * NODES };
  const size_t states = (sizeof(element_row) + 64 * TURNS - 1) / (64 * TURNS);
  const size_t beds = (sizeof(ground) + 64 * TURNS - 1) / (64 * TURNS);
  UNROLL for (size_t line = share; ahead && line < 2 * states + beds; line += count) {
    if (line < 2 * states)
      prefetch(line < states ? ahead->state : ahead->next, 64, 1, turn * states + line % states);
    else
      prefetch(ahead->bed, 64, 1, turn * beds + line - 2 * states);
  }
}

#define PAUSE(index, count) fetch_ahead(ahead, turn, index, count)
#define ROW_PARAMETERS                                                                             \
  const double *k, const vec (*state)[VARIABLES], const vec *bed, const vec (*metric)[METRICS],    \
      const vec *inverse_size, const line_node *beyond, const vec (*recalled)[VARIABLES],          \
      vec (*remembered)[VARIABLES], vec (*next)[VARIABLES], const swme_prefetch *ahead, size_t turn
#define ROW_ARGUMENTS k, state, bed, metric, inverse_size, beyond, recalled, remembered, next, ahead, turn

enum { ROW_SCALARS = 1 };
#define set_row_scalars(c, line, k) ((k)[0] = 0)

typedef struct {
  element_row zeros;
  constants c;
  double k[NODES][ROW_SCALARS]; /* by line */
} workspace;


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

/* False if an element's mean depth is negative, which only a shorter step can mend.
 *
 * Drawing a whole element towards its mean would put water on its dry heights. So
 * a node that has run short is emptied, and the wet ones make up for it in proportion. */
OUTLINE bool limit(const swme_physics *physics, const ground *bed, element_row *row) {
  const double WILDEST = 10;
  const vec zero = splat(0), lowest = lowest_depth(row);
  if (any_less(where_flowing(bed, area_mean(row, bed, 0), 0), splat(-NEGLIGIBLE_DEPTH * physics->dry_depth)))
    return false;
  vec lacking[VARIABLES] = {0}, water = zero;
  POINT_LOOP for (int node = 0; node < POINTS; node++) {
    vec *u = row->at[node];
    const vec depth = u[0], weight = point_weight(node) * size_at(bed, node);
    water += weight * vec_max(depth, zero);
    UNROLL for (int v = 0; v < VARIABLES; v++) {
      lacking[v] += vec_if_less(depth, zero, weight * u[v], zero);
      u[v] = vec_if_less(depth, zero, zero, u[v]);
    }
  }
  /* Depths that have run wild would cancel here, and lose digits of the mass. */
  if (any_less(where_flowing(bed, lowest + WILDEST * physics->max_depth, 0), zero) &&
      any_less(where_flowing(bed, WILDEST * (water + lacking[0]) + lacking[0], 0), zero))
    return false;
  const vec inverse = 1 / vec_max(vec_max(water, -lacking[0]), splat(TINY));
  POINT_LOOP for (int node = 0; node < POINTS; node++) {
    vec *u = row->at[node];
    const vec share = u[0] * inverse;
    UNROLL for (int v = 0; v < VARIABLES; v++) u[v] += share * lacking[v];
    u[0] = vec_max(u[0], zero);
  }
  return true;
}

/* Fast water that draws away from a dry node leaves it more momentum than its mass can carry. So at
 * an element's thin nodes no velocity may outrun those at the others by more than a front does. */
OUTLINE void hold_back_edges(const swme_physics *physics, element_row *row) {
  const vec highest = highest_depth(row), thin = SHORE_RATIO * highest;
  const vec lead = 2 * vec_sqrt(physics->gravity * thin);
  vec least[WATER] = {0}, most[WATER] = {0};
  POINT_LOOP for (int node = 0; node < POINTS; node++) {
    const vec *u = row->at[node];
    const vec inverse = vec_if_less(u[0], thin, splat(0), vec_inverse(vec_max(u[0], splat(TINY))));
    UNROLL for (int v = 1; v < WATER; v++) {
      least[v] = vec_min(least[v], inverse * u[v]), most[v] = vec_max(most[v], inverse * u[v]);
    }
  }
  POINT_LOOP for (int node = 0; node < POINTS; node++) {
    vec *u = row->at[node];
    UNROLL for (int v = 1; v < WATER; v++) {
      u[v] = vec_min(vec_max(u[v], (least[v] - lead) * u[0]), (most[v] + lead) * u[0]);
    }
  }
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

/* Gathering a line through a block, and the lines beyond its two ends. */

/* A block, and what is known of it while it is stepped. */
typedef struct {
  const element_row *state;
  const ground *bed;
  const swme_neighbour *beyond; /* west, east, south, north */
  vec is_edge[2];               /* 1 in the lane at its western end, and at its eastern */
  vec highest;                  /* of each element's depths */
} block;

INLINE void read_node(const element_row *state, const ground *bed, int axis, int at, line_node *node) {
  UNROLL for (int v = 0; v < VARIABLES; v++) node->u[v] = state->at[at][stored_variable(axis, v)];
  node->bed = bed->at[at];
  UNROLL for (int k = 0; k < METRICS; k++) node->metric[k] = OF_MAPPED(bed->metric[axis][at][k], splat(0));
  node->inverse_size = inverse_size_at(bed, at);
}

/* A wall turns the whole profile of the normal velocity round. */
INLINE void mirror(line_node *node) {
  const vec *n = node->metric;
  const vec twice = OF_MAPPED(2 / (n[0] * n[0] + n[1] * n[1]), splat(2));
  UNROLL for (int v = 1; v <= PROFILE; v++) {
    const vec across = twice * part_along(n, &node->u[v]);
    node->u[v] -= OF_MAPPED(across * n[0], across);
    if (MAPPED)
      node->u[v + PROFILE] -= across * n[METRICS - 1];
  }
}

/* Runs a statement for each `field` of a line_node. */
#define EACH_FIELD(statement)                                                                      \
  UNROLL for (int v = 0; v < VARIABLES; v++) statement(u[v]);                                      \
  UNROLL for (int k = 0; k < METRICS; k++) statement(metric[k]);                                   \
  statement(bed), statement(inverse_size)

/* Where there is no block beyond a side, the ground goes on unchanged from the face. */
INLINE void read_outside(const block *b, int axis, int side, int line, line_node *node) {
  const vec *ghost = (const vec *)b->beyond[2 * axis + side].state;
  read_node(b->state, b->bed, axis, point_on(axis, line, side ? DEGREE : 0), node);
  if (!ghost)
    mirror(node);
  UNROLL for (int v = 0; v < VARIABLES; v++) {
    if (ghost)
      node->u[v] = ghost[line * VARIABLES + stored_variable(axis, v)];
  }
}

/* Node `index` of the line that goes on beyond a side. Along x, that is the next lane's, but for the
 * lane at the end. */
INLINE void read_beyond(const block *b, int axis, int side, int line, int index, line_node *node) {
  const swme_neighbour *other = &b->beyond[2 * axis + side];
  const int at = point_on(axis, line, index);
  if (!other->bed) {
    read_outside(b, axis, side, line, node);
  } else if (axis == 1) {
    read_node((const element_row *)other->state, (const ground *)other->bed, axis, at, node);
  } else {
    const double *state = other->state + other->lane, *bed = other->bed + other->lane;
#define ONE_LANE(type, field, base) splat((base)[offsetof(type, field) / sizeof(double)])
    UNROLL for (int v = 0; v < VARIABLES; v++) node->u[v] = splat(state[(at * VARIABLES + v) * LANES]);
    node->bed = splat(bed[at * LANES]);
    UNROLL for (int k = 0; k < METRICS; k++) {
      node->metric[k] = OF_MAPPED(ONE_LANE(ground, metric, bed + (at * METRICS + k) * LANES), splat(0));
    }
    node->inverse_size = OF_MAPPED(ONE_LANE(ground, inverse_size, bed + at * LANES), splat(1));
  }
  if (axis == 0) {
    line_node inner;
    read_node(b->state, b->bed, axis, at, &inner);
#define MERGE(field) node->field = vec_if_less(splat(0), b->is_edge[side], node->field, from_beside(inner.field, side))
    EACH_FIELD(MERGE);
  }
}

INLINE vec role_beyond(const block *b, int axis, int side) {
  const swme_neighbour *other = &b->beyond[2 * axis + side];
  const vec role = splat(other->bed ? SWME_ROLE_IMAGE : other->metered ? SWME_ROLE_METER : SWME_ROLE_OUTSIDE);
  return where_flowing(b->bed, axis == 1 ? role : vec_if_less(splat(0), b->is_edge[side], role, splat(SWME_ROLE_IMAGE)), 0);
}

INLINE void put_node(const line_node *node, int index, state_row *state, bed_row *bed) {
  UNROLL for (int v = 0; v < VARIABLES; v++) state->at[index][v] = node->u[v];
  bed->at[index] = node->bed;
#if MAPPED
  UNROLL for (int k = 0; k < METRICS; k++) bed->metric[index][k] = node->metric[k];
  bed->inverse_size[index] = node->inverse_size;
#endif
}

INLINE void gather_line(const element_row *from, const ground *under, int axis, int line, state_row *state,
                        bed_row *bed) {
  NODE_LOOP for (int index = 0; index < NODES; index++) {
    line_node node;
    read_node(from, under, axis, point_on(axis, line, index), &node);
    put_node(&node, index, state, bed);
  }
  bed->step = under->step[axis][line], bed->role = under->role;
}

/* Three rows, as one dimension has them; the line is the middle one. Unless the `whole` of the others
 * is asked for, only their nodes at its faces are set. */
INLINE void gather_lines(const block *b, int axis, int line, bool whole, state_row *state, bed_row *bed) {
  gather_line(b->state, b->bed, axis, line, state, bed);
  bed->highest = b->highest;
  UNROLL for (int side = 0; side < 2; side++) {
    NODE_LOOP for (int index = 0; index < NODES; index++) {
      if (!whole && index != (side ? 0 : DEGREE))
        continue;
      line_node node;
      read_beyond(b, axis, side, line, index, &node);
      put_node(&node, index, state + 2 * side - 1, bed + 2 * side - 1);
    }
    bed[2 * side - 1].role = role_beyond(b, axis, side);
  }
}

/* The lines of a block, each stepped as a row of one dimension is. */

/* The lines along x leave their sum in `remembered`, and those along y add to it. To spare the cache,
 * what is not wanted is another of the block's rows. */
typedef struct {
  const element_row *recalled;
  element_row *remembered, *next;
} block_target;

INLINE void deposit(const block *b, workspace *w, const block_target *to, int axis, int line, const state_row *rates) {
  const constants *c = &w->c;
  NODE_LOOP for (int node = 0; node < NODES; node++) {
    const int at = point_on(axis, line, node);
    UNROLL for (int v = 0; v < VARIABLES; v++) {
      const int stored = stored_variable(axis, v);
      if (axis == 0) {
        to->remembered->at[at][v] = vec_mul_add(splat(c->recall), to->recalled->at[at][v], rates->at[node][v]);
        continue;
      }
      const vec memory = vec_mul_add(splat(c->ratio[line][node][v]), rates->at[node][v], to->remembered->at[at][stored]);
      const vec duration = c->duration[line][stored] * inverse_size_at(b->bed, at);
      to->remembered->at[at][stored] = memory;
      to->next->at[at][stored] = vec_mul_add(duration, memory, b->state->at[at][stored]);
    }
  }
}

/* The rates of the middle one of three rows, and the mass fluxes through its faces. */
INLINE void find_rates(mode m, const swme_physics *physics, const constants *c, const row_notes *notes,
                       const state_row *state, const bed_row *bed, state_row *rates, vec *fluxes) {
  edge edges[2];
  vec w[NODES][SCRATCH];
  const point before = node_of(state - 1, bed - 1, DEGREE, edges[0].last);
  const point first = node_of(state, bed, 0, edges[0].first);
  if (SCRATCH > 1) {
    first_edge(physics, c, m, state, bed, &edges[0]);
  } else {
    prepare(before.u, bed[-1].at[DEGREE], before.metric, edges[0].last, w[0]);
    prepare(first.u, bed->at[0], first.metric, edges[0].first, w[0]);
    find_face(physics, c, m, bed - 1, before, first, &edges[0].face);
  }
  update_row(physics, m, notes, c, state, bed, &edges[0], &edges[1], rates);
  fluxes[0] = mass_flux(m, before, first, &edges[0].face);
  fluxes[1] = mass_flux(m, node_of(state, bed, DEGREE, edges[1].last),
                        node_of(state + 1, bed + 1, 0, edges[1].first), &edges[1].face);
}

#define DEFINE_RATES(name, ...)                                                                    \
  OUTLINE void name(const swme_physics *physics, const constants *c, const row_notes *notes,       \
                    const state_row *state, const bed_row *bed, state_row *rates, vec *fluxes) {   \
    find_rates((mode){__VA_ARGS__}, physics, c, notes, state, bed, rates, fluxes);                 \
  }
DEFINE_RATES(shock_rates, .general = true)
DEFINE_RATES(shore_rates, .cut = true, .general = true)
#if UNROLLED
#define smooth_rates shock_rates
#define cut_rates shore_rates
#else
DEFINE_RATES(smooth_rates, .cut = false)
DEFINE_RATES(cut_rates, .cut = true)
#endif

/* The lanes of a neighbour's line that may ask for finite volumes, as far as they are next to the block. */
INLINE unsigned blends_beyond(const block *b, int axis, int side, int line) {
  const swme_neighbour *other = &b->beyond[2 * axis + side];
  const unsigned lanes = other->bed ? ((const element_row *)other->state)->blends[axis][line] : 0;
  return axis == 0 ? lanes >> other->lane & 1 : lanes;
}

/* As `look_for_shocks`, but only where the blocks' notes ask for it. */
INLINE void find_blends(const swme_physics *physics, const block *b, int axis, int line, const state_row *state,
                        const bed_row *bed, row_notes *notes) {
  if (b->state->blends[axis][line])
    find_blend(physics, state, bed, notes);
  UNROLL for (int side = 0; side < 2; side++) {
    row_notes *other = notes + 2 * side - 1;
    if (blends_beyond(b, axis, side, line)) {
      find_blend(physics, state + 2 * side - 1, bed + 2 * side - 1, other);
    } else if (axis == 0 && notes->blends) {
      other->blend = vec_if_less(splat(0), b->is_edge[side], splat(0), from_beside(notes->blend, side));
      other->blends = true;
    }
  }
}

/* Whether the line's own indicator or a neighbour's may ask for finite volumes. */
INLINE bool may_blend(const swme_physics *physics, const block *b, int axis, int line) {
  if (physics->indicator == SWME_INDICATOR_NONE)
    return false;
  if (blends_by_face(physics)) {
    state_row state[3];
    bed_row bed[3];
    gather_lines(b, axis, line, true, state + 1, bed + 1);
    const vec alarm = vec_max(indicate(SWME_INDICATOR_AUTO, state + 1, bed + 1, true),
                              indicate(SWME_INDICATOR_AUTO, state + 2, bed + 2, true));
    return any_less(splat(0), where_flowing(b->bed, alarm, 0));
  }
  return b->state->blends[axis][line] | blends_beyond(b, axis, 0, line) | blends_beyond(b, axis, 1, line);
}

/* Whether it has a shore, or a step at a face. `beyond` are the nodes there. */
INLINE bool is_broken(const swme_physics *physics, const block *b, int axis, int line, const line_node *beyond) {
  state_row state;
  bed_row bed;
  gather_line(b->state, b->bed, axis, line, &state, &bed);
  bed.highest = b->highest;
  const vec step = vec_max(vec_abs(beyond[0].bed - bed.at[0]), vec_abs(beyond[1].bed - bed.at[DEGREE]));
  return any_less(splat(0), shore_blend(physics, &state, &bed)) ||
         (physics->stepped && any_less(splat(physics->dry_depth), where_flowing(&bed, step, 0)));
}

/* Whether there is no water at all on the line, or at its faces. */
INLINE bool is_empty(const block *b, int axis, int line, const line_node *beyond) {
  vec depth = vec_max(beyond[0].u[0], beyond[1].u[0]);
  UNROLL for (int node = 0; node < NODES; node++) {
    depth = vec_max(depth, b->state->at[point_on(axis, line, node)][0]);
  }
  return !any_less(splat(0), where_flowing(b->bed, depth, 0));
}

/* As loops. Adds what comes in through the block's ghosts to the ledger's `entries`. */
INLINE void update_line(const swme_physics *physics, const block *b, workspace *w, const block_target *to, int axis,
                        int line, bool plain, bool blends, vec *entries) {
  state_row state[3], rates;
  bed_row bed[3];
  row_notes notes[3];
  vec fluxes[2];
  gather_lines(b, axis, line, UNROLLED || !plain || SCRATCH > 1, state + 1, bed + 1);
  notes[0].blends = notes[1].blends = notes[2].blends = false;
  if (blends && blends_by_face(physics))
    look_for_shocks(physics, state + 1, bed + 1, 1, notes + 1);
  else if (blends)
    find_blends(physics, b, axis, line, state + 1, bed + 1, notes + 1);
  (physics->cut ? plain ? cut_rates : shore_rates : plain ? smooth_rates : shock_rates)(
      physics, &w->c, notes + 1, state + 1, bed + 1, &rates, fluxes);
  deposit(b, w, to, axis, line, &rates);

  static const int ENTRY[2][2] = {{SWME_LEDGER_LEFT, SWME_LEDGER_RIGHT}, {SWME_LEDGER_SOUTH, SWME_LEDGER_NORTH}};
  UNROLL for (int side = 0; side < 2; side++) {
    const swme_neighbour *other = &b->beyond[2 * axis + side];
    if (other->bed || !other->state)
      continue;
    const vec volume = (1 - 2 * side) * WEIGHT[line] * physics->unit[axis] * physics->area_unit * fluxes[side];
    entries[ENTRY[axis][side]] += where_flowing(b->bed, axis == 1 ? volume : vec_if_less(splat(0), b->is_edge[side], volume, splat(0)), 0);
  }
}

#define LINE_PARAMETERS                                                                            \
  const swme_physics *physics, const block *b, workspace *w, const block_target *to, int line, bool plain, bool blends, vec *entries
OUTLINE void update_x_line(LINE_PARAMETERS) {
  update_line(physics, b, w, to, 0, line, plain, blends, entries);
}
OUTLINE void update_y_line(LINE_PARAMETERS) {
  update_line(physics, b, w, to, 1, line, plain, blends, entries);
}

INLINE void update_unrolled(const block *b, workspace *w, const block_target *to, int axis, bool cut, int line,
                            const line_node *beyond, const swme_prefetch *ahead, size_t turn) {
#if UNROLLED
  const int at = point_on(axis, line, 0);
  const double *k = w->k[line];
  const vec(*state)[VARIABLES] = b->state->at + at, *bed = b->bed->at + at;
  const vec(*metric)[METRICS] = OF_MAPPED(b->bed->metric[axis] + at, NULL);
  const vec *inverse_size = OF_MAPPED(b->bed->inverse_size + at, NULL);
  const vec(*recalled)[VARIABLES] = (axis == 0 ? to->recalled : to->remembered)->at + at;
  vec(*remembered)[VARIABLES] = to->remembered->at + at, (*next)[VARIABLES] = to->next->at + at;
  FORGET_MEMORY;
  (axis == 0 ? cut ? cut_x_row : smooth_x_row : cut ? cut_y_row : smooth_y_row)(ROW_ARGUMENTS);
#endif
}

/* Returns the effort: about as many empty lines would take as long. */
INLINE int sweep_lines(int axis, bool cut, const swme_physics *physics, const swme_stage *stage,
                       const block *b, const block_target *to, vec *entries) {
  workspace *const w = stage->workspace;
  bool is_special = physics->flux != SWME_ENTROPY_STABLE;
  UNROLL for (int side = 0; side < 2; side++) {
    const swme_neighbour *other = &b->beyond[2 * axis + side];
    is_special |= !other->bed && other->state && (other->metered || stage->supply);
  }
  const swme_prefetch *ahead = stage->prefetch.state ? &stage->prefetch : NULL;
  int effort = 0;
  NO_UNROLL for (int line = 0; line < NODES; line++) {
    const size_t turn = (size_t)(axis * NODES + line);
    const bool blends = may_blend(physics, b, axis, line);
    bool plain = !is_special && !blends;
    line_node beyond[2];
    if (plain && (UNROLLED || cut)) {
      UNROLL for (int side = 0; side < 2; side++) read_beyond(b, axis, side, line, side ? 0 : DEGREE, &beyond[side]);
      if (cut && physics->skips_dry && is_empty(b, axis, line, beyond)) {
        fetch_ahead(ahead, turn, 0, 1);
        deposit(b, w, to, axis, line, (const state_row *)&w->zeros);
        effort++;
        continue;
      }
      plain = !cut || !is_broken(physics, b, axis, line, beyond);
    }
    if (plain && UNROLLED) {
      update_unrolled(b, w, to, axis, cut, line, beyond, ahead, turn);
    } else {
      fetch_ahead(ahead, turn, 0, 2);
      (axis == 0 ? update_x_line : update_y_line)(physics, b, w, to, line, plain, blends, entries);
      fetch_ahead(ahead, turn, 1, 2);
    }
    effort += plain ? SWME_SMOOTH_EFFORT : SWME_SUBCELL_EFFORT;
    stage->work[!plain] += plain ? SWME_SMOOTH_EFFORT : SWME_SUBCELL_EFFORT;
  }
  return effort;
}

#define DEFINE_SWEEP(name, axis, cut)                                                              \
  OUTLINE int name(const swme_physics *physics, const swme_stage *stage, const block *b,           \
                   const block_target *to, vec *entries) {                                                \
    return sweep_lines(axis, cut, physics, stage, b, to, entries);                                 \
  }
DEFINE_SWEEP(sweep_x, 0, false)
DEFINE_SWEEP(sweep_y, 1, false)
DEFINE_SWEEP(sweep_cut_x, 0, true)
DEFINE_SWEEP(sweep_cut_y, 1, true)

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

/* A stage on one block: the lines along x, those along y, and what follows. */

INLINE void note_lines(swme_indicator indicator, element_row *row, const ground *under) {
  UNROLL for (int axis = 0; axis < 2; axis++) {
    NO_UNROLL for (int line = 0; line < NODES; line++) {
      state_row state;
      bed_row bed;
      gather_line(row, under, axis, line, &state, &bed);
      unsigned lanes = lanes_less(splat(0), where_flowing(under, indicate(indicator, &state, &bed, true), 0));
      if (indicator == SWME_INDICATOR_AUTO && lanes)
        lanes &= ~lanes_less(splat(0), least_stretch(&state, &bed));
      row->blends[axis][line] = (uint8_t)lanes;
    }
  }
}

/* A new state is looked at while it is in the cache, for its own next stage and its neighbours'. */
static void note_block(const swme_physics *physics, double *state, const double *bed) {
  if (physics->indicator == SWME_INDICATOR_AUTO && DEGREE > 1)
    note_lines(SWME_INDICATOR_AUTO, (element_row *)state, (const ground *)bed);
  else if (physics->indicator != SWME_INDICATOR_AUTO && physics->indicator != SWME_INDICATOR_NONE)
    note_lines(physics->indicator, (element_row *)state, (const ground *)bed);
}

OUTLINE void set_up_blocks(const swme_physics *physics, const swme_stage *stage, workspace *w) {
  set_up(physics, stage, &w->c);
  for (int line = 0; line < NODES; line++) {
    for (int node = 0; node < NODES; node++)
      for (int v = 0; v < VARIABLES; v++)
        w->c.ratio[line][node][v] = physics->unit[1] * NODE_SCALE[node] * EQUATION_SCALE[v] /
            (physics->unit[0] * NODE_SCALE[line] * EQUATION_SCALE[stored_variable(1, v)]);
    set_row_scalars(&w->c, line, w->k[line]);
  }
}

OUTLINE void supply_block(const swme_physics *physics, const swme_stage *stage, const constants *c, vec *entries) {
  static const side_flow NONE;
  supply_row(physics, stage, c, 0, stage->side_flow ? (const side_flow *)stage->side_flow : &NONE, entries);
}

OUTLINE void fold_memory(const swme_stage *stage, const constants *c) {
  const element_row *memory = (const element_row *)stage->memory;
  for (int node = 0; node < POINTS; node++) {
    const vec share = stage->fold_share * inverse_size_at((const ground *)stage->bed, node);
    for (int v = 1; v < VARIABLES; v++)
      ((element_row *)stage->fold)->at[node][v] += share * c->duration[node % NODES][v] * memory->at[node][v];
  }
}

static bool run_stage(const swme_physics *physics, const swme_stage *stage) {
  workspace *const w = stage->workspace;
  const constants *c = &w->c;
  if (!stage->goes_on)
    set_up_blocks(physics, stage, w);
  block b = {(const element_row *)stage->state, (const ground *)stage->bed, stage->beyond, {splat(0), splat(0)}, splat(0)};
  vec lane;
  UNROLL for (int n = 0; n < LANES; n++) lane[n] = n;
  b.is_edge[0] = vec_if_less(lane, splat(1), splat(1), splat(0));
  b.is_edge[1] = vec_if_less(lane, splat(stage->last_lane), splat(0), splat(1));
  if (physics->cut)
    b.highest = highest_depth(b.state);

  vec entries[SWME_LEDGER_ENTRIES];
  UNROLL for (int k = 0; k < SWME_LEDGER_ENTRIES; k++) entries[k] = splat(0);
  if (c->recalls_friction)
    find_friction(physics, stage, c);
  if (c->recalls_sources)
    supply_block(physics, stage, c, entries);
  element_row *const memory = (element_row *)stage->memory, *const next = (element_row *)stage->next;
  const block_target to = {c->recall != 0 ? memory : b.state, c->remembers ? memory : next, next};
  *stage->effort = (physics->cut ? sweep_cut_x : sweep_x)(physics, stage, &b, &to, entries);
  *stage->effort += (physics->cut ? sweep_cut_y : sweep_y)(physics, stage, &b, &to, entries);
  if (stage->supply)
    enter_in_ledger(stage, 0, entries);

  if (!physics->wet_dry && any_less(where_flowing(b.bed, lowest_depth(next), 1), splat(0x1p-200)) && !stage->raw)
    return false;
  if (!finish_stage(physics, stage, c))
    return false;
  if (stage->fold)
    fold_memory(stage, c);
  note_block(physics, stage->next, stage->bed);
  return true;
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
            .node_loop = "rolled",
            .instruction_set = INSTRUCTION_SET,
            .lanes = LANES,
            .flops_per_node = 95.0,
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
