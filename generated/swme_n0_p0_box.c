/* Generated; do not edit. From the project's top folder:
 *   lua5.4 gen/main.lua kernel --model swme --moments 0 --degree 0 --contraction tensor --node-loop unrolled --dimensions 2
 *
 * A smooth stage takes 332 vector instructions and 269 flops a node.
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
#define CELLS (0 == 0)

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
  DEGREE = 0,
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

static const double NODE[NODES] = {0.0};
static const double WEIGHT[NODES] = {2.0};
static const double ERROR_NODE[] = {-0.5773502691896257, 0.5773502691896257};
static const double ERROR_WEIGHT[] = {1.0, 1.0};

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

/* What the routines of cells read and write. A block holds neighbours along x, one in each lane. */

enum {
  WATER_VALUES = VARIABLES + 1, /* the depth, the other variables over that, and the surface */
  FACE_VALUES = 4,
  GROUP = 2, /* blocks that the routines of faces and friction take at once */
  /* A face's length. Then a mapped one's unit normal; or how much wider a channel is on its two
   * sides, as shares of it. */
  FACE_SHAPE = MAPPED || CHANNEL ? 3 : 1,
};

/* What holds for a whole step. */
typedef struct {
  vec one, gravity, step, dry_depth;
  vec pace[2];      /* the step, over a cell's length along each axis */
  vec closeness[2]; /* the physics' element_width, over that length */
  vec fall;         /* of the driving slope, over half a cell */
  vec infiltration, rain_tracers[TRACERS + 1], range[TRACERS + 1][2];
} constants;

/* swme_bed_layout says what the fields are. */
typedef struct {
  vec bed;
#if CHANNEL
  vec width, inverse_size, stretch, widening, spacing[2], face[1][FACE_SHAPE];
#elif MAPPED
  vec normal[2][2], inverse_size, face[2][FACE_SHAPE];
#endif
} cell_shape;

/* A cell half a step on. Its forces are what the whole step adds to the velocities beside the faces;
 * in the place of the depth's is the share of the friction that they hold. */
typedef struct {
  vec centre[WATER_VALUES], rise[DIMENSIONS][WATER_VALUES], force[VARIABLES];
} forecast;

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

/* g h S, of the driving slope.
 * 2 instructions, 2 flops. */
INLINE vec slope_force(vec depth, vec fall, vec gravity) {
  const vec t1 = gravity * fall;
  const vec t2 = depth * t1;
  return t2;
}

/* The depth as a friction law may be given it.
 * 1 instructions, 0 flops. */
INLINE vec law_depth(vec depth) {
  const vec t1 = vec_max(depth, splat(1e-30));
  return t1;
}

/* A cell's water, and then 1 / h.
 * 5 instructions, 4 flops. */
INLINE void find_levels(const constants *k, const vec *u, vec bed, vec *levels) {
  const vec t1 = vec_max(u[0], k->dry_depth);
  const vec t2 = vec_inverse(t1);
  levels[4] = t2;
  const vec t3 = u[1] * t2;
  levels[1] = t3;
  const vec t4 = u[2] * t2;
  levels[2] = t4;
  const vec t5 = u[0] + bed;
  levels[0] = u[0];
  levels[3] = t5;
}

/* A cell's rises along each axis, and its water half a step on, without friction.
 * 162 instructions, 118 flops. */
INLINE void predict(const constants *k, const cell_shape *cell, const vec *levels,
    const vec *const *around, forecast *to) {
  const vec t1 = vec_neg_mul_add(k->one, levels[0], levels[3]);
  const vec t2 = vec_neg_mul_add(k->one, around[1][0], around[1][3]);
  const vec t3 = vec_neg_mul_add(k->one, t1, t2);
  const vec t4 = vec_neg_mul_add(k->one, around[0][3], t1);
  const vec t5 = vec_mul_add(k->one, around[0][0], t4);
  const vec t6 = vec_max(t5, t3);
  const vec t7 = vec_min(t6, splat(0.0));
  const vec t8 = vec_min(t5, t3);
  const vec t9 = vec_max(t8, t7);
  const vec t10 = splat(0.25) * t5;
  const vec t11 = vec_mul_add(splat(0.25), t3, t10);
  const vec t12 = vec_clip(t11, t9);
  const vec t13 = vec_abs(t9);
  const vec t14 = splat(0.5) * t13;
  const vec t15 = vec_mul_add(splat(0.25), levels[0], t14);
  const vec t16 = vec_clip(t12, t15);
  const vec t17 = vec_neg_mul_add(k->one, levels[3], around[1][3]);
  const vec t18 = vec_neg_mul_add(k->one, around[0][3], levels[3]);
  const vec t19 = vec_max(t18, t17);
  const vec t20 = vec_min(t19, splat(0.0));
  const vec t21 = vec_min(t18, t17);
  const vec t22 = vec_max(t21, t20);
  const vec t23 = vec_abs(t22);
  const vec t24 = vec_mul_add(splat(0.5), levels[0], t23);
  const vec t25 = vec_mul_add(splat(-0.5), t13, t23);
  const vec t26 = splat(0.5) * t13;
  const vec t27 = vec_min(t25, t26);
  const vec t28 = splat(2.0) * levels[4];
  const vec t29 = around[1][0] * t28;
  const vec t30 = vec_min(t29, splat(1.0));
  const vec t31 = around[0][0] * t28;
  const vec t32 = vec_min(t31, splat(1.0));
  const vec t33 = vec_if_less(t17, splat(0.0), t32, t30);
  const vec t34 = t33 * t24;
  const vec t35 = splat(0.5) * t34;
  const vec t36 = vec_max(t27, t35);
  const vec t37 = splat(0.25) * t18;
  const vec t38 = vec_mul_add(splat(0.25), t17, t37);
  const vec t39 = vec_mul_add(k->one, t18, around[0][0]);
  const vec t40 = vec_clip(t38, t22);
  const vec t41 = vec_neg_mul_add(k->one, t17, around[1][0]);
  const vec t42 = vec_if_less(t17, splat(0.0), t41, t39);
  const vec t43 = t28 * t42;
  const vec t44 = vec_min(t43, splat(1.0));
  const vec t45 = t44 * t40;
  const vec t46 = vec_clip(t45, t36);
  const vec t47 = vec_neg_mul_add(k->one, t16, t46);
  const vec t48 = vec_clip(t47, levels[0]);
  to->rise[0][0] = t48;
  const vec t49 = vec_mul_add(k->one, t48, t16);
  const vec t50 = vec_mul_add(around[1][1], t30, -levels[1]);
  const vec t51 = vec_mul_add(around[1][2], t30, -levels[2]);
  const vec t52 = vec_neg_mul_add(around[0][1], t32, levels[1]);
  const vec t53 = vec_neg_mul_add(around[0][2], t32, levels[2]);
  const vec t54 = vec_max(t52, t50);
  const vec t55 = vec_min(t54, splat(0.0));
  const vec t56 = vec_min(t52, t50);
  const vec t57 = vec_max(t56, t55);
  const vec t58 = splat(0.25) * t52;
  const vec t59 = vec_mul_add(splat(0.25), t50, t58);
  const vec t60 = vec_clip(t59, t57);
  to->rise[0][1] = t60;
  const vec t61 = vec_max(t53, t51);
  const vec t62 = vec_min(t61, splat(0.0));
  const vec t63 = vec_min(t53, t51);
  const vec t64 = vec_max(t63, t62);
  const vec t65 = splat(0.25) * t53;
  const vec t66 = vec_mul_add(splat(0.25), t51, t65);
  const vec t67 = vec_clip(t66, t64);
  to->rise[0][2] = t67;
  const vec t68 = vec_max(t46, t49);
  const vec t69 = vec_min(t68, splat(0.0));
  const vec t70 = vec_min(t46, t49);
  const vec t71 = vec_max(t70, t69);
  to->rise[0][3] = t71;
  const vec t72 = vec_neg_mul_add(k->one, k->fall, t71);
  const vec t73 = vec_neg_mul_add(k->one, around[3][0], around[3][3]);
  const vec t74 = vec_neg_mul_add(k->one, t1, t73);
  const vec t75 = vec_neg_mul_add(k->one, around[2][3], t1);
  const vec t76 = vec_mul_add(k->one, around[2][0], t75);
  const vec t77 = vec_max(t76, t74);
  const vec t78 = vec_min(t77, splat(0.0));
  const vec t79 = vec_min(t76, t74);
  const vec t80 = vec_max(t79, t78);
  const vec t81 = splat(0.25) * t76;
  const vec t82 = vec_mul_add(splat(0.25), t74, t81);
  const vec t83 = vec_clip(t82, t80);
  const vec t84 = vec_abs(t80);
  const vec t85 = splat(0.5) * t84;
  const vec t86 = vec_mul_add(splat(0.25), levels[0], t85);
  const vec t87 = vec_clip(t83, t86);
  const vec t88 = vec_neg_mul_add(k->one, levels[3], around[3][3]);
  const vec t89 = vec_neg_mul_add(k->one, around[2][3], levels[3]);
  const vec t90 = vec_max(t89, t88);
  const vec t91 = vec_min(t90, splat(0.0));
  const vec t92 = vec_min(t89, t88);
  const vec t93 = vec_max(t92, t91);
  const vec t94 = vec_abs(t93);
  const vec t95 = vec_mul_add(splat(0.5), levels[0], t94);
  const vec t96 = vec_mul_add(splat(-0.5), t84, t94);
  const vec t97 = splat(0.5) * t84;
  const vec t98 = vec_min(t96, t97);
  const vec t99 = t28 * around[3][0];
  const vec t100 = vec_min(t99, splat(1.0));
  const vec t101 = t28 * around[2][0];
  const vec t102 = vec_min(t101, splat(1.0));
  const vec t103 = vec_if_less(t88, splat(0.0), t102, t100);
  const vec t104 = t103 * t95;
  const vec t105 = splat(0.5) * t104;
  const vec t106 = vec_max(t98, t105);
  const vec t107 = splat(0.25) * t89;
  const vec t108 = vec_mul_add(splat(0.25), t88, t107);
  const vec t109 = vec_mul_add(k->one, t89, around[2][0]);
  const vec t110 = vec_clip(t108, t93);
  const vec t111 = vec_neg_mul_add(k->one, t88, around[3][0]);
  const vec t112 = vec_if_less(t88, splat(0.0), t111, t109);
  const vec t113 = t28 * t112;
  const vec t114 = vec_min(t113, splat(1.0));
  const vec t115 = t114 * t110;
  const vec t116 = vec_clip(t115, t106);
  const vec t117 = vec_neg_mul_add(k->one, t87, t116);
  const vec t118 = vec_clip(t117, levels[0]);
  to->rise[1][0] = t118;
  const vec t119 = vec_mul_add(k->one, t118, t87);
  const vec t120 = vec_mul_add(around[3][1], t100, -levels[1]);
  const vec t121 = vec_mul_add(around[3][2], t100, -levels[2]);
  const vec t122 = vec_neg_mul_add(around[2][1], t102, levels[1]);
  const vec t123 = vec_neg_mul_add(around[2][2], t102, levels[2]);
  const vec t124 = vec_max(t122, t120);
  const vec t125 = vec_min(t124, splat(0.0));
  const vec t126 = vec_min(t122, t120);
  const vec t127 = vec_max(t126, t125);
  const vec t128 = splat(0.25) * t122;
  const vec t129 = vec_mul_add(splat(0.25), t120, t128);
  const vec t130 = vec_clip(t129, t127);
  to->rise[1][1] = t130;
  const vec t131 = vec_max(t123, t121);
  const vec t132 = vec_min(t131, splat(0.0));
  const vec t133 = vec_min(t123, t121);
  const vec t134 = vec_max(t133, t132);
  const vec t135 = splat(0.25) * t123;
  const vec t136 = vec_mul_add(splat(0.25), t121, t135);
  const vec t137 = vec_clip(t136, t134);
  to->rise[1][2] = t137;
  const vec t138 = vec_max(t116, t119);
  const vec t139 = vec_min(t138, splat(0.0));
  const vec t140 = vec_min(t116, t119);
  const vec t141 = vec_max(t140, t139);
  to->rise[1][3] = t141;
  const vec t142 = levels[0] * t60;
  const vec t143 = vec_mul_add(levels[1], t48, t142);
  const vec t144 = -k->pace[0] * t143;
  const vec t145 = levels[0] * t137;
  const vec t146 = vec_mul_add(levels[2], t118, t145);
  const vec t147 = vec_neg_mul_add(k->pace[1], t146, t144);
  const vec t148 = vec_max(t147, -levels[0]);
  const vec t149 = vec_mul_add(k->one, t148, levels[0]);
  to->centre[0] = t149;
  const vec t150 = vec_mul_add(k->one, t148, levels[3]);
  to->centre[3] = t150;
  const vec t151 = k->gravity * k->pace[0];
  const vec t152 = t151 * t72;
  const vec t153 = vec_neg_mul_add(k->one, t152, levels[1]);
  const vec t154 = splat(-2.0) * t152;
  to->force[1] = t154;
  const vec t155 = k->pace[0] * levels[1];
  const vec t156 = vec_neg_mul_add(t60, t155, t153);
  const vec t157 = k->pace[1] * levels[2];
  const vec t158 = vec_neg_mul_add(t130, t157, t156);
  to->centre[1] = t158;
  const vec t159 = k->gravity * k->pace[1];
  const vec t160 = t141 * t159;
  const vec t161 = vec_neg_mul_add(k->one, t160, levels[2]);
  const vec t162 = vec_neg_mul_add(t155, t67, t161);
  const vec t163 = splat(-2.0) * t160;
  to->force[2] = t163;
  const vec t164 = vec_neg_mul_add(t157, t137, t162);
  to->centre[2] = t164;
  to->force[0] = splat(0.0);
}

/* The water at one face of a cell, half a step on.
 * 4 instructions, 4 flops. */
INLINE void state_at_low_face(const constants *k, const vec *centre, const vec *rise, vec *water) {
  const vec t1 = centre[0] - rise[0];
  water[0] = t1;
  const vec t2 = centre[1] - rise[1];
  water[1] = t2;
  const vec t3 = centre[2] - rise[2];
  water[2] = t3;
  const vec t4 = centre[3] - rise[3];
  water[3] = t4;
}

/* The water at one face of a cell, half a step on.
 * 4 instructions, 4 flops. */
INLINE void state_at_high_face(const constants *k, const vec *centre, const vec *rise, vec *water) {
  const vec t1 = centre[0] + rise[0];
  water[0] = t1;
  const vec t2 = centre[1] + rise[1];
  water[1] = t2;
  const vec t3 = centre[2] + rise[2];
  water[2] = t3;
  const vec t4 = centre[3] + rise[3];
  water[3] = t4;
}

/* What stands behind a wall. The whole profile turns round, or water would cross.
 * 0 instructions, 0 flops. */
INLINE void mirror(const vec *water, vec *ghost) {
  ghost[0] = water[0];
  ghost[1] = -water[1];
  ghost[2] = water[2];
  ghost[3] = water[3];
}

/* What passes a face, from the water on both sides in its frame. The mass comes first.
 * 47 instructions, 37 flops. */
INLINE void cross_face(const constants *k, const vec *const *shape, vec (*left)[WATER_VALUES],
    vec (*right)[WATER_VALUES], vec *const *face) {
  vec t1[2]; LOCKSTEP(2) t1[n] = right[n][3] - right[n][0];
  vec t2[2]; LOCKSTEP(2) t2[n] = left[n][3] - left[n][0];
  vec t3[2]; LOCKSTEP(2) t3[n] = vec_max(t2[n], t1[n]);
  vec t4[2]; LOCKSTEP(2) t4[n] = t1[n] - t2[n];
  vec t5[2]; LOCKSTEP(2) t5[n] = vec_abs(t4[n]);
  vec t6[2]; LOCKSTEP(2) t6[n] = splat(0.5) * t5[n];
  vec t7[2]; LOCKSTEP(2) t7[n] = right[n][3] - t3[n];
  vec t8[2]; LOCKSTEP(2) t8[n] = vec_max(t7[n], splat(0.0));
  vec t9[2]; LOCKSTEP(2) t9[n] = left[n][3] - t3[n];
  vec t10[2]; LOCKSTEP(2) t10[n] = vec_max(t9[n], splat(0.0));
  vec t11[2]; LOCKSTEP(2) t11[n] = vec_min(t10[n], t8[n]);
  vec t12[2]; LOCKSTEP(2) t12[n] = vec_min(t6[n], t11[n]);
  vec t13[2]; LOCKSTEP(2) t13[n] = t10[n] + t12[n];
  vec t14[2]; LOCKSTEP(2) t14[n] = t8[n] + t12[n];
  vec t15[2]; LOCKSTEP(2) t15[n] = vec_max(t13[n], t14[n]);
  vec t16[2]; LOCKSTEP(2) t16[n] = k->gravity * t15[n];
  vec t17[2]; LOCKSTEP(2) t17[n] = vec_sqrt(t16[n]);
  vec t18[2]; LOCKSTEP(2) t18[n] = vec_max(left[n][1], right[n][1]);
  vec t19[2]; LOCKSTEP(2) t19[n] = t18[n] + t17[n];
  vec t20[2]; LOCKSTEP(2) t20[n] = vec_max(t19[n], splat(0.0));
  vec t21[2]; LOCKSTEP(2) t21[n] = t20[n] - right[n][1];
  vec t22[2]; LOCKSTEP(2) t22[n] = vec_min(left[n][1], right[n][1]);
  vec t23[2]; LOCKSTEP(2) t23[n] = t22[n] - t17[n];
  vec t24[2]; LOCKSTEP(2) t24[n] = vec_min(t23[n], splat(0.0));
  vec t25[2]; LOCKSTEP(2) t25[n] = t20[n] - t24[n];
  vec t26[2]; LOCKSTEP(2) t26[n] = vec_max(t25[n], splat(6.223015277861142e-61));
  vec t27[2]; LOCKSTEP(2) t27[n] = vec_inverse(t26[n]);
  vec t28[2]; LOCKSTEP(2) t28[n] = t20[n] * t27[n];
  vec t29[2]; LOCKSTEP(2) t29[n] = t24[n] * t27[n];
  vec t30[2]; LOCKSTEP(2) t30[n] = left[n][1] - t24[n];
  vec t31[2]; LOCKSTEP(2) t31[n] = t14[n] * t29[n];
  vec t32[2]; LOCKSTEP(2) t32[n] = t31[n] * t21[n];
  vec t33[2]; LOCKSTEP(2) t33[n] = t13[n] * t28[n];
  vec t34[2]; LOCKSTEP(2) t34[n] = t33[n] * t30[n];
  vec t35[2]; LOCKSTEP(2) t35[n] = t34[n] + t32[n];
  LOCKSTEP(2) face[n][0] = t35[n];
  vec t36[2]; LOCKSTEP(2) t36[n] = left[n][1] * t34[n];
  vec t37[2]; LOCKSTEP(2) t37[n] = vec_mul_add(right[n][1], t32[n], t36[n]);
  vec t38[2]; LOCKSTEP(2) t38[n] = t14[n] - t13[n];
  vec t39[2]; LOCKSTEP(2) t39[n] = t13[n] + t14[n];
  vec t40[2]; LOCKSTEP(2) t40[n] = t39[n] * t38[n];
  vec t41[2]; LOCKSTEP(2) t41[n] = k->gravity * t40[n];
  vec t42[2]; LOCKSTEP(2) t42[n] = t29[n] * t41[n];
  vec t43[2]; LOCKSTEP(2) t43[n] = t41[n] * t28[n];
  vec t44[2]; LOCKSTEP(2) t44[n] = vec_mul_add(splat(-0.5), t42[n], t37[n]);
  LOCKSTEP(2) face[n][1] = t44[n];
  vec t45[2]; LOCKSTEP(2) t45[n] = vec_mul_add(splat(-0.5), t43[n], t37[n]);
  LOCKSTEP(2) face[n][2] = t45[n];
  vec t46[2]; LOCKSTEP(2) t46[n] = vec_if_less(t35[n], splat(0.0), right[n][2], left[n][2]);
  vec t47[2]; LOCKSTEP(2) t47[n] = t35[n] * t46[n];
  LOCKSTEP(2) face[n][3] = t47[n];
}

/* The same at a side of the mesh, where the mass flux of each metre may be set.
 * 51 instructions, 40 flops. */
INLINE void cross_side(const constants *k, const vec *shape, const vec *left, const vec *right,
    vec is_set, vec flux, vec *face) {
  const vec t1 = right[3] - right[0];
  const vec t2 = left[3] - left[0];
  const vec t3 = vec_max(t2, t1);
  const vec t4 = t1 - t2;
  const vec t5 = vec_abs(t4);
  const vec t6 = splat(0.5) * t5;
  const vec t7 = right[3] - t3;
  const vec t8 = vec_max(t7, splat(0.0));
  const vec t9 = left[3] - t3;
  const vec t10 = vec_max(t9, splat(0.0));
  const vec t11 = vec_min(t10, t8);
  const vec t12 = vec_min(t6, t11);
  const vec t13 = t10 + t12;
  const vec t14 = t8 + t12;
  const vec t15 = vec_max(t13, t14);
  const vec t16 = k->gravity * t15;
  const vec t17 = vec_sqrt(t16);
  const vec t18 = vec_max(left[1], right[1]);
  const vec t19 = t18 + t17;
  const vec t20 = vec_max(t19, splat(0.0));
  const vec t21 = t20 - right[1];
  const vec t22 = vec_min(left[1], right[1]);
  const vec t23 = t22 - t17;
  const vec t24 = vec_min(t23, splat(0.0));
  const vec t25 = t20 - t24;
  const vec t26 = vec_max(t25, splat(6.223015277861142e-61));
  const vec t27 = vec_inverse(t26);
  const vec t28 = t20 * t27;
  const vec t29 = t24 * t27;
  const vec t30 = left[1] - t24;
  const vec t31 = t14 * t29;
  const vec t32 = t31 * t21;
  const vec t33 = t13 * t28;
  const vec t34 = t33 * t30;
  const vec t35 = t34 + t32;
  const vec t36 = left[1] * t34;
  const vec t37 = vec_mul_add(right[1], t32, t36);
  const vec t38 = vec_if_less(is_set, splat(1.0), t35, flux);
  face[0] = t38;
  const vec t39 = t38 - t35;
  const vec t40 = vec_if_less(t38, splat(0.0), right[1], left[1]);
  const vec t41 = vec_mul_add(t40, t39, t37);
  const vec t42 = t14 - t13;
  const vec t43 = t13 + t14;
  const vec t44 = t43 * t42;
  const vec t45 = k->gravity * t44;
  const vec t46 = t29 * t45;
  const vec t47 = t45 * t28;
  const vec t48 = vec_mul_add(splat(-0.5), t46, t41);
  face[1] = t48;
  const vec t49 = vec_mul_add(splat(-0.5), t47, t41);
  face[2] = t49;
  const vec t50 = vec_if_less(t38, splat(0.0), right[2], left[2]);
  const vec t51 = t38 * t50;
  face[3] = t51;
}

/* By how much a step's outflow exceeds the cell's depth.
 * 8 instructions, 6 flops. */
INLINE vec overdraft(const constants *k, const cell_shape *cell, const vec *levels,
    const vec *const *faces) {
  const vec t1 = vec_min(faces[0][0], splat(0.0));
  const vec t2 = vec_max(faces[1][0], splat(0.0));
  const vec t3 = t2 - t1;
  const vec t4 = vec_mul_add(k->pace[0], t3, -levels[0]);
  const vec t5 = vec_min(faces[2][0], splat(0.0));
  const vec t6 = vec_max(faces[3][0], splat(0.0));
  const vec t7 = t6 - t5;
  const vec t8 = vec_mul_add(k->pace[1], t7, t4);
  return t8;
}

/* The share of its outflow that a cell can give; then of each tracer's departure from its mean.
 * 10 instructions, 6 flops. */
INLINE void find_allowances(const constants *k, const cell_shape *cell, const vec *levels,
    const vec *const *faces, vec *allowed) {
  const vec t1 = vec_min(faces[0][0], splat(0.0));
  const vec t2 = vec_max(faces[1][0], splat(0.0));
  const vec t3 = t2 - t1;
  const vec t4 = k->pace[0] * t3;
  const vec t5 = vec_min(faces[2][0], splat(0.0));
  const vec t6 = vec_max(faces[3][0], splat(0.0));
  const vec t7 = t6 - t5;
  const vec t8 = vec_mul_add(k->pace[1], t7, t4);
  const vec t9 = levels[0] / t8;
  const vec t10 = vec_if_less(levels[0], t8, t9, splat(1.0));
  allowed[0] = t10;
}

/* Scales what passes a face to the allowances of the side that gives the water.
 * 6 instructions, 4 flops. */
INLINE void hold_back(const vec *left, const vec *left_allowed, const vec *right,
    const vec *right_allowed, vec *face) {
  const vec t1 = vec_if_less(-face[0], splat(0.0), left_allowed[0], splat(1.0));
  const vec t2 = vec_if_less(face[0], splat(0.0), right_allowed[0], t1);
  const vec t3 = face[0] * t2;
  face[0] = t3;
  const vec t4 = face[1] * t2;
  face[1] = t4;
  const vec t5 = face[2] * t2;
  face[2] = t5;
  const vec t6 = face[3] * t2;
  face[3] = t6;
}

/* A cell after the step's waves: its depth, velocities, amounts of tracers, and 1 / h.
 * 24 instructions, 30 flops. */
INLINE void correct(const constants *k, const cell_shape *cell, const vec *u, const vec *levels,
    const forecast *half, const vec *const *faces, vec *fresh) {
  const vec t1 = faces[1][0] - faces[0][0];
  const vec t2 = -k->pace[0] * t1;
  const vec t3 = faces[3][0] - faces[2][0];
  const vec t4 = vec_neg_mul_add(k->pace[1], t3, t2);
  const vec t5 = levels[0] + t4;
  const vec t6 = vec_max(t5, splat(0.0));
  fresh[0] = t6;
  const vec t7 = half->centre[0] * half->force[1];
  const vec t8 = faces[1][1] - faces[0][2];
  const vec t9 = vec_neg_mul_add(k->pace[0], t8, t7);
  const vec t10 = faces[3][3] - faces[2][3];
  const vec t11 = vec_neg_mul_add(k->pace[1], t10, t9);
  const vec t12 = vec_neg_mul_add(levels[1], t4, t11);
  const vec t13 = splat(0.25) * levels[0];
  const vec t14 = vec_max(t6, t13);
  const vec t15 = vec_max(t14, splat(6.223015277861142e-61));
  const vec t16 = vec_inverse(t15);
  fresh[3] = t16;
  const vec t17 = vec_mul_add(t16, t12, levels[1]);
  fresh[1] = t17;
  const vec t18 = half->centre[0] * half->force[2];
  const vec t19 = faces[1][3] - faces[0][3];
  const vec t20 = vec_neg_mul_add(k->pace[0], t19, t18);
  const vec t21 = faces[3][1] - faces[2][2];
  const vec t22 = vec_neg_mul_add(k->pace[1], t21, t20);
  const vec t23 = vec_neg_mul_add(levels[2], t4, t22);
  const vec t24 = vec_mul_add(t16, t23, levels[2]);
  fresh[2] = t24;
}

/* The conserved values at the end of a step. A film stands still.
 * 3 instructions, 2 flops. */
INLINE void finish(const constants *k, const vec *fresh, vec *u) {
  const vec t1 = vec_if_less(k->dry_depth, fresh[0], fresh[0], splat(0.0));
  const vec t2 = fresh[1] * t1;
  u[1] = t2;
  const vec t3 = fresh[2] * t1;
  u[0] = fresh[0];
  u[2] = t3;
}

/* Slows the half step, and adds a share of that to the forces. The first of those is the share.
 * 26 instructions, 33 flops. */
INLINE void viscous_half_step(const constants *k, const friction *const *f, forecast *const *half) {
  vec t1[2]; LOCKSTEP(2) t1[n] = vec_max(half[n]->centre[0], splat(6.223015277861142e-61));
  vec t2[2]; LOCKSTEP(2) t2[n] = vec_inverse(t1[n]);
  vec t3[2]; LOCKSTEP(2) t3[n] = t2[n] * k->step;
  vec t4[2]; LOCKSTEP(2) t4[n] = vec_mul_add(f[n]->linear, t3[n], splat(2.0));
  vec t5[2]; LOCKSTEP(2) t5[n] = f[n]->quadratic * t3[n];
  vec t6[2]; LOCKSTEP(2) t6[n] = t4[n] * t4[n];
  vec t7[2]; LOCKSTEP(2) t7[n] = splat(0.0625) * t6[n];
  vec t8[2]; LOCKSTEP(2) t8[n] = half[n]->centre[1] * half[n]->centre[1];
  vec t9[2]; LOCKSTEP(2) t9[n] = vec_mul_add(half[n]->centre[2], half[n]->centre[2], t8[n]);
  vec t10[2]; LOCKSTEP(2) t10[n] = vec_sqrt(t9[n]);
  vec t11[2]; LOCKSTEP(2) t11[n] = t10[n] * t5[n];
  vec t12[2]; LOCKSTEP(2) t12[n] = vec_mul_add(splat(0.5), t11[n], t7[n]);
  vec t13[2]; LOCKSTEP(2) t13[n] = vec_sqrt(t12[n]);
  vec t14[2]; LOCKSTEP(2) t14[n] = vec_mul_add(splat(4.0), t13[n], t4[n]);
  vec t15[2]; LOCKSTEP(2) t15[n] = splat(1.0) / t14[n];
  vec t16[2]; LOCKSTEP(2) t16[n] = splat(4.0) * t15[n];
  LOCKSTEP(2) half[n]->force[0] = t16[n];
  vec t17[2]; LOCKSTEP(2) t17[n] = half[n]->centre[1] * t15[n];
  vec t18[2]; LOCKSTEP(2) t18[n] = vec_mul_add(splat(-0.25), half[n]->centre[1], t17[n]);
  vec t19[2]; LOCKSTEP(2) t19[n] = t15[n] * t18[n];
  vec t20[2]; LOCKSTEP(2) t20[n] = splat(4.0) * t17[n];
  LOCKSTEP(2) half[n]->centre[1] = t20[n];
  vec t21[2]; LOCKSTEP(2) t21[n] = vec_mul_add(splat(32.0), t19[n], half[n]->force[1]);
  LOCKSTEP(2) half[n]->force[1] = t21[n];
  vec t22[2]; LOCKSTEP(2) t22[n] = half[n]->centre[2] * t15[n];
  vec t23[2]; LOCKSTEP(2) t23[n] = vec_mul_add(splat(-0.25), half[n]->centre[2], t22[n]);
  vec t24[2]; LOCKSTEP(2) t24[n] = t15[n] * t23[n];
  vec t25[2]; LOCKSTEP(2) t25[n] = splat(4.0) * t22[n];
  LOCKSTEP(2) half[n]->centre[2] = t25[n];
  vec t26[2]; LOCKSTEP(2) t26[n] = vec_mul_add(splat(32.0), t24[n], half[n]->force[2]);
  LOCKSTEP(2) half[n]->force[2] = t26[n];
}

/* The rest of the step's friction.
 * 21 instructions, 25 flops. */
INLINE void viscous_whole_step(const constants *k, const friction *const *f, forecast *const *half,
    vec *const *fresh) {
  vec t1[2]; LOCKSTEP(2) t1[n] = fresh[n][3] * half[n]->centre[0];
  vec t2[2]; LOCKSTEP(2) t2[n] = splat(2.0) * t1[n];
  vec t3[2]; LOCKSTEP(2) t3[n] = vec_min(t2[n], splat(1.0));
  vec t4[2]; LOCKSTEP(2) t4[n] = vec_mul_add(half[n]->force[0], t3[n], splat(-1.0));
  vec t5[2]; LOCKSTEP(2) t5[n] = k->step * t4[n];
  vec t6[2]; LOCKSTEP(2) t6[n] = fresh[n][3] * t5[n];
  vec t7[2]; LOCKSTEP(2) t7[n] = vec_mul_add(f[n]->linear, t6[n], splat(-1.0));
  vec t8[2]; LOCKSTEP(2) t8[n] = f[n]->quadratic * t6[n];
  vec t9[2]; LOCKSTEP(2) t9[n] = t7[n] * t7[n];
  vec t10[2]; LOCKSTEP(2) t10[n] = splat(0.25) * t9[n];
  vec t11[2]; LOCKSTEP(2) t11[n] = fresh[n][1] * fresh[n][1];
  vec t12[2]; LOCKSTEP(2) t12[n] = vec_mul_add(fresh[n][2], fresh[n][2], t11[n]);
  vec t13[2]; LOCKSTEP(2) t13[n] = vec_sqrt(t12[n]);
  vec t14[2]; LOCKSTEP(2) t14[n] = vec_neg_mul_add(t13[n], t8[n], t10[n]);
  vec t15[2]; LOCKSTEP(2) t15[n] = vec_sqrt(t14[n]);
  vec t16[2]; LOCKSTEP(2) t16[n] = vec_mul_add(splat(-2.0), t15[n], t7[n]);
  vec t17[2]; LOCKSTEP(2) t17[n] = splat(1.0) / t16[n];
  vec t18[2]; LOCKSTEP(2) t18[n] = fresh[n][1] * t17[n];
  vec t19[2]; LOCKSTEP(2) t19[n] = splat(-2.0) * t18[n];
  LOCKSTEP(2) fresh[n][1] = t19[n];
  vec t20[2]; LOCKSTEP(2) t20[n] = fresh[n][2] * t17[n];
  vec t21[2]; LOCKSTEP(2) t21[n] = splat(-2.0) * t20[n];
  LOCKSTEP(2) fresh[n][0] = fresh[n][0];
  LOCKSTEP(2) fresh[n][2] = t21[n];
}

/* Slows the half step, and adds a share of that to the forces. The first of those is the share.
 * 26 instructions, 33 flops. */
INLINE void turbulent_half_step(const constants *k, const friction *const *f, forecast *const *half) {
  vec t1[2]; LOCKSTEP(2) t1[n] = vec_max(half[n]->centre[0], splat(6.223015277861142e-61));
  vec t2[2]; LOCKSTEP(2) t2[n] = vec_inverse(t1[n]);
  vec t3[2]; LOCKSTEP(2) t3[n] = t2[n] * k->step;
  vec t4[2]; LOCKSTEP(2) t4[n] = vec_mul_add(f[n]->linear, t3[n], splat(2.0));
  vec t5[2]; LOCKSTEP(2) t5[n] = f[n]->quadratic * t3[n];
  vec t6[2]; LOCKSTEP(2) t6[n] = t4[n] * t4[n];
  vec t7[2]; LOCKSTEP(2) t7[n] = splat(0.0625) * t6[n];
  vec t8[2]; LOCKSTEP(2) t8[n] = half[n]->centre[1] * half[n]->centre[1];
  vec t9[2]; LOCKSTEP(2) t9[n] = vec_mul_add(half[n]->centre[2], half[n]->centre[2], t8[n]);
  vec t10[2]; LOCKSTEP(2) t10[n] = vec_sqrt(t9[n]);
  vec t11[2]; LOCKSTEP(2) t11[n] = t10[n] * t5[n];
  vec t12[2]; LOCKSTEP(2) t12[n] = vec_mul_add(splat(0.5), t11[n], t7[n]);
  vec t13[2]; LOCKSTEP(2) t13[n] = vec_sqrt(t12[n]);
  vec t14[2]; LOCKSTEP(2) t14[n] = vec_mul_add(splat(4.0), t13[n], t4[n]);
  vec t15[2]; LOCKSTEP(2) t15[n] = splat(1.0) / t14[n];
  vec t16[2]; LOCKSTEP(2) t16[n] = splat(4.0) * t15[n];
  LOCKSTEP(2) half[n]->force[0] = t16[n];
  vec t17[2]; LOCKSTEP(2) t17[n] = half[n]->centre[1] * t15[n];
  vec t18[2]; LOCKSTEP(2) t18[n] = vec_mul_add(splat(-0.25), half[n]->centre[1], t17[n]);
  vec t19[2]; LOCKSTEP(2) t19[n] = t15[n] * t18[n];
  vec t20[2]; LOCKSTEP(2) t20[n] = splat(4.0) * t17[n];
  LOCKSTEP(2) half[n]->centre[1] = t20[n];
  vec t21[2]; LOCKSTEP(2) t21[n] = vec_mul_add(splat(32.0), t19[n], half[n]->force[1]);
  LOCKSTEP(2) half[n]->force[1] = t21[n];
  vec t22[2]; LOCKSTEP(2) t22[n] = half[n]->centre[2] * t15[n];
  vec t23[2]; LOCKSTEP(2) t23[n] = vec_mul_add(splat(-0.25), half[n]->centre[2], t22[n]);
  vec t24[2]; LOCKSTEP(2) t24[n] = t15[n] * t23[n];
  vec t25[2]; LOCKSTEP(2) t25[n] = splat(4.0) * t22[n];
  LOCKSTEP(2) half[n]->centre[2] = t25[n];
  vec t26[2]; LOCKSTEP(2) t26[n] = vec_mul_add(splat(32.0), t24[n], half[n]->force[2]);
  LOCKSTEP(2) half[n]->force[2] = t26[n];
}

/* The rest of the step's friction.
 * 21 instructions, 25 flops. */
INLINE void turbulent_whole_step(const constants *k, const friction *const *f, forecast *const *half,
    vec *const *fresh) {
  vec t1[2]; LOCKSTEP(2) t1[n] = fresh[n][3] * half[n]->centre[0];
  vec t2[2]; LOCKSTEP(2) t2[n] = splat(2.0) * t1[n];
  vec t3[2]; LOCKSTEP(2) t3[n] = vec_min(t2[n], splat(1.0));
  vec t4[2]; LOCKSTEP(2) t4[n] = vec_mul_add(half[n]->force[0], t3[n], splat(-1.0));
  vec t5[2]; LOCKSTEP(2) t5[n] = k->step * t4[n];
  vec t6[2]; LOCKSTEP(2) t6[n] = fresh[n][3] * t5[n];
  vec t7[2]; LOCKSTEP(2) t7[n] = vec_mul_add(f[n]->linear, t6[n], splat(-1.0));
  vec t8[2]; LOCKSTEP(2) t8[n] = f[n]->quadratic * t6[n];
  vec t9[2]; LOCKSTEP(2) t9[n] = t7[n] * t7[n];
  vec t10[2]; LOCKSTEP(2) t10[n] = splat(0.25) * t9[n];
  vec t11[2]; LOCKSTEP(2) t11[n] = fresh[n][1] * fresh[n][1];
  vec t12[2]; LOCKSTEP(2) t12[n] = vec_mul_add(fresh[n][2], fresh[n][2], t11[n]);
  vec t13[2]; LOCKSTEP(2) t13[n] = vec_sqrt(t12[n]);
  vec t14[2]; LOCKSTEP(2) t14[n] = vec_neg_mul_add(t13[n], t8[n], t10[n]);
  vec t15[2]; LOCKSTEP(2) t15[n] = vec_sqrt(t14[n]);
  vec t16[2]; LOCKSTEP(2) t16[n] = vec_mul_add(splat(-2.0), t15[n], t7[n]);
  vec t17[2]; LOCKSTEP(2) t17[n] = splat(1.0) / t16[n];
  vec t18[2]; LOCKSTEP(2) t18[n] = fresh[n][1] * t17[n];
  vec t19[2]; LOCKSTEP(2) t19[n] = splat(-2.0) * t18[n];
  LOCKSTEP(2) fresh[n][1] = t19[n];
  vec t20[2]; LOCKSTEP(2) t20[n] = fresh[n][2] * t17[n];
  vec t21[2]; LOCKSTEP(2) t21[n] = splat(-2.0) * t20[n];
  LOCKSTEP(2) fresh[n][0] = fresh[n][0];
  LOCKSTEP(2) fresh[n][2] = t21[n];
}

/* The sources in the half step. `supply` has a rate for each conserved value, and then the loss.
 * 19 instructions, 23 flops. */
INLINE void supply_half_step(const constants *k, const vec *supply, vec rain, vec *centre) {
  const vec t1 = rain + supply[0];
  const vec t2 = k->step * t1;
  const vec t3 = splat(0.5) * t2;
  const vec t4 = k->infiltration + supply[3];
  const vec t5 = splat(-0.5) * k->step;
  const vec t6 = vec_mul_add(t5, t4, t3);
  const vec t7 = vec_max(t6, -centre[0]);
  const vec t8 = centre[0] + t7;
  const vec t9 = centre[3] + t7;
  centre[3] = t9;
  const vec t10 = -k->step * supply[1];
  const vec t11 = vec_mul_add(centre[1], t2, t10);
  const vec t12 = vec_mul_add(splat(0.5), t2, centre[0]);
  centre[0] = t8;
  const vec t13 = vec_max(t12, k->dry_depth);
  const vec t14 = vec_inverse(t13);
  const vec t15 = t14 * t11;
  const vec t16 = vec_mul_add(splat(-0.5), t15, centre[1]);
  centre[1] = t16;
  const vec t17 = -k->step * supply[2];
  const vec t18 = vec_mul_add(centre[2], t2, t17);
  const vec t19 = t14 * t18;
  const vec t20 = vec_mul_add(splat(-0.5), t19, centre[2]);
  centre[2] = t20;
}

/* The sources in the whole step, and the share of the loss that could be had.
 * 18 instructions, 17 flops. */
INLINE void supply_whole_step(const constants *k, const vec *supply, vec rain, vec *fresh, vec *had) {
  const vec t1 = k->infiltration + supply[3];
  const vec t2 = k->step * t1;
  const vec t3 = vec_max(t2, splat(6.223015277861142e-61));
  const vec t4 = vec_inverse(t3);
  const vec t5 = rain + supply[0];
  const vec t6 = vec_mul_add(k->step, t5, fresh[0]);
  const vec t7 = vec_max(t6, splat(0.0));
  const vec t8 = vec_min(t2, t7);
  const vec t9 = t8 * t4;
  *had = t9;
  const vec t10 = t7 - t8;
  const vec t11 = vec_max(t7, splat(6.223015277861142e-61));
  const vec t12 = vec_inverse(t11);
  fresh[3] = t12;
  const vec t13 = fresh[0] * fresh[1];
  const vec t14 = vec_mul_add(k->step, supply[1], t13);
  const vec t15 = t12 * t14;
  fresh[1] = t15;
  const vec t16 = fresh[0] * fresh[2];
  fresh[0] = t10;
  const vec t17 = vec_mul_add(k->step, supply[2], t16);
  const vec t18 = t12 * t17;
  fresh[2] = t18;
}

/* The speed that would limit the step as much in the shortest cell of one dimension.
 * 12 instructions, 10 flops. */
INLINE vec step_speed(const constants *k, const cell_shape *cell, const vec *u) {
  const vec t1 = u[0] * k->gravity;
  const vec t2 = vec_sqrt(t1);
  const vec t3 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t4 = vec_inverse(t3);
  const vec t5 = t4 * u[1];
  const vec t6 = vec_abs(t5);
  const vec t7 = t4 * u[2];
  const vec t8 = t6 + t2;
  const vec t9 = vec_abs(t7);
  const vec t10 = k->closeness[0] * t8;
  const vec t11 = t9 + t2;
  const vec t12 = vec_mul_add(k->closeness[1], t11, t10);
  return t12;
}

/* Positive where the water moves by more than round-off.
 * 8 instructions, 9 flops. */
INLINE vec motion(const constants *k, const vec *u, vec bed) {
  const vec t1 = u[1] * u[1];
  const vec t2 = vec_mul_add(u[2], u[2], t1);
  const vec t3 = vec_abs(bed);
  const vec t4 = t3 + u[0];
  const vec t5 = t4 * t4;
  const vec t6 = u[0] * k->gravity;
  const vec t7 = t6 * t5;
  const vec t8 = vec_mul_add(splat(-1e-28), t7, t2);
  return t8;
}

/* Positive where one of two neighbours would spill into the other.
 * 18 instructions, 12 flops. */
INLINE vec spill(const constants *k, vec depth, vec bed, vec other_depth, vec other_bed) {
  const vec t1 = vec_abs(other_bed);
  const vec t2 = splat(1e-14) * t1;
  const vec t3 = vec_mul_add(splat(1e-14), other_depth, t2);
  const vec t4 = vec_abs(bed);
  const vec t5 = splat(1e-14) * t4;
  const vec t6 = vec_mul_add(splat(1e-14), depth, t5);
  const vec t7 = vec_max(t6, t3);
  const vec t8 = other_bed - bed;
  const vec t9 = vec_max(t8, splat(0.0));
  const vec t10 = depth - t9;
  const vec t11 = vec_min(t8, splat(0.0));
  const vec t12 = other_depth + t11;
  const vec t13 = t12 - t10;
  const vec t14 = vec_abs(t13);
  const vec t15 = vec_max(t10, t12);
  const vec t16 = t14 - t7;
  const vec t17 = t15 - k->dry_depth;
  const vec t18 = vec_min(t17, t16);
  return t18;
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

/* A block of cells as the friction laws and the measures see it. */

typedef struct {
  vec at[POINTS][VARIABLES];
} element_row;

typedef struct {
  cell_shape shape;
  vec law[LAW_PARAMETERS], role;
} ground;

#define PLACE(name) (offsetof(ground, name) / sizeof(vec))
#if CHANNEL
#define SHAPE_LAYOUT                                                                               \
  .metric = PLACE(shape.width), .inverse_size = PLACE(shape.inverse_size),                         \
  .stretch = PLACE(shape.stretch), .widening = PLACE(shape.widening),                              \
  .spacing = PLACE(shape.spacing), .face = PLACE(shape.face)
#elif MAPPED
#define SHAPE_LAYOUT                                                                               \
  .metric = PLACE(shape.normal), .inverse_size = PLACE(shape.inverse_size),                        \
  .face = PLACE(shape.face)
#else
#define SHAPE_LAYOUT
#endif
#define BED_LAYOUT                                                                                 \
  { .law = PLACE(law), .role = PLACE(role), SHAPE_LAYOUT }

INLINE vec bed_at(const ground *bed, int node) {
  return bed->shape.bed;
}

INLINE vec width_at(const ground *bed, int node) {
  return OF_CHANNEL(bed->shape.width, splat(1));
}

INLINE vec inverse_width(const ground *bed, int node) {
  return OF_CHANNEL(bed->shape.stretch * bed->shape.inverse_size, splat(1));
}

/* Over the physics' area_unit and the point's weight. */
INLINE vec size_of(const cell_shape *cell) {
  return OF_CHANNEL(cell->stretch * cell->width, OF_MAPPED(1 / cell->inverse_size, splat(1)));
}

INLINE vec size_at(const ground *bed, int node) {
  return size_of(&bed->shape);
}

INLINE double point_weight(int node) {
  return DIMENSIONS == 1 ? WEIGHT[0] : WEIGHT[0] * WEIGHT[0];
}

INLINE vec law_parameter(const swme_physics *physics, const ground *bed, int k, int node) {
  return bed->law[k];
}

/* The driving slope: that of a bed which falls evenly along the box's x. */
INLINE vec fall_at(const swme_physics *physics, const ground *bed, int node, int axis) {
  return physics->slope *
         OF_MAPPED(physics->half_length * bed->shape.normal[0][axis] * bed->shape.inverse_size,
                   splat(axis == 0));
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
  LOCKSTEP(LAW_GROUP) depth[n] = law_depth(depths[n < count ? (size_t)n * stride : 0]);
#if FRICTION_VARIES
  vec given[LAW_GROUP][LAW_PARAMETERS], wetted[LAW_GROUP]; /* perimeter, over the width */
  LOCKSTEP(LAW_GROUP) {
    const site at = sites[n < count ? n : 0];
    UNROLL for (int k = 0; k < LAW_PARAMETERS; k++) {
      given[n][k] = at.bed ? law_parameter(physics, at.bed, k, at.node) : splat(physics->law_parameters[k]);
    }
    wetted[n] = splat(1);
#if CHANNEL
    if (physics->side_walls) {
      const vec inverse = at.bed ? inverse_width(at.bed, at.node) : splat(1 / physics->width);
      wet_side_walls(depth[n], inverse, &depth[n], &wetted[n]);
    }
#endif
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

/* A strip's rows: where their blocks are, and what a step keeps of the last few. */

enum { SLOTS = SWME_STRIP_BLOCKS + 2 * SWME_STRIP_MARGIN, SIDES = 2 * DIMENSIONS };
enum { WEST, EAST, SOUTH, NORTH };

/* Its water, and then 1 / h. */
typedef struct {
  vec at[WATER_VALUES + 1];
} levels;

/* The faces before a block's cells along one axis. The mass flux comes first. */
typedef struct {
  vec at[FACE_VALUES];
} faces;

/* The shares of their outflow that a block's cells can give: of the water, and of each tracer. */
typedef struct {
  vec at[1 + TRACERS];
} allowances;

/* After the step's waves: the depth, the velocities, the tracers' amounts, and 1 / h. */
typedef struct {
  vec at[VARIABLES + 1];
} outcome;

/* A row is done two rows after its half step, which needs the levels of the next. */
enum { KEPT_LEVELS = DIMENSIONS == 1 ? 1 : 4, KEPT_ROWS = DIMENSIONS == 1 ? 1 : 3 };

typedef struct {
  levels levels[KEPT_LEVELS][SLOTS];
  forecast half[KEPT_ROWS][SLOTS];
  faces faces[KEPT_ROWS][DIMENSIONS][SLOTS];
  allowances allowed[KEPT_ROWS][SLOTS];
  outcome fresh[SLOTS];
  friction friction[SLOTS];
  /* What stands in for a block that is not stepped, or has nothing to say. */
  forecast wall;
  faces closed;
  allowances all;
  vec no_supply[VARIABLES + 1];
} workspace;

/* Each mask has a bit for each slot. */
typedef struct {
  ptrdiff_t index;
  ptrdiff_t first_block; /* that of slot 0, in the grid's arrays */
  uint64_t stepped, supplied, draining;
  uint64_t open[DIMENSIONS]; /* whose `faces` hold something */
  levels *levels;
  forecast *half;
  faces *faces[DIMENSIONS];
  allowances *allowed;
} strip_row;

/* One patch's part in a step. */
typedef struct {
  constants k;
  const swme_physics *physics;
  const swme_grid *grid;
  const swme_cell_step *step;
  workspace *room;
  swme_patch patch;
  uint64_t owned;   /* the slots that are the strip's own, and in the grid */
  int east_slot;    /* that of the grid's last cell, which may lie far outside the strip */
  vec east_lanes;   /* 1 for the lanes of that block which hold a cell, and 0 for the others */
  bool is_supplied; /* everywhere, by rain or infiltration */
} sweep;

#define EACH_SLOT(slot, mask)                                                                      \
  for (uint64_t rest_ = (mask), slot; rest_ && (slot = (uint64_t)__builtin_ctzll(rest_), true);    \
       rest_ &= rest_ - 1)

/* Takes the next GROUP slots out of a mask. The last is repeated to fill the group. */
INLINE void take_group(uint64_t *mask, uint64_t *slots) {
  LOCKSTEP(GROUP) {
    slots[n] = n == 0 || *mask ? (uint64_t)__builtin_ctzll(*mask) : slots[0];
    *mask &= *mask - 1;
  }
}

INLINE uint64_t bit_of(int64_t slot) {
  return slot >= 0 && slot < SLOTS ? (uint64_t)1 << slot : 0;
}

INLINE bool has_slot(uint64_t mask, uint64_t slot) {
  return mask >> slot & 1;
}

INLINE ptrdiff_t first_block_of(const swme_grid *grid, ptrdiff_t strip, ptrdiff_t row) {
  return row * grid->pitch + strip * SWME_STRIP_BLOCKS - SWME_STRIP_MARGIN;
}

INLINE swme_marks *marks_of(const swme_grid *grid, ptrdiff_t strip, ptrdiff_t row) {
  return grid->marks + strip * grid->strip_pitch + row;
}

INLINE vec *state_in(double *states, ptrdiff_t first_block, uint64_t slot) {
  return (vec *)states + (first_block + (ptrdiff_t)slot) * VARIABLES;
}

INLINE const cell_shape *shape_in(const swme_grid *grid, ptrdiff_t first_block, uint64_t slot) {
  return (const cell_shape *)grid->bed + first_block + slot;
}

INLINE const vec *face_shape(const cell_shape *cell, int axis) {
  return OF_EITHER(cell->face[axis], NULL);
}

/* The values of the cells that lie one further west than those of `second`; or east of `first`. */
INLINE void shift_lanes(const vec *first, const vec *second, int count, int side, vec *shifted) {
  UNROLL for (int n = 0; n < count; n++) {
    shifted[n] = straddle(first[n], second[n], side == WEST);
  }
}

/* 1 in the lanes from `first` to before `end`, and 0 in the others. */
INLINE vec lanes_between(ptrdiff_t first, ptrdiff_t end) {
  static const double INDICES[] __attribute__((aligned(64))) = {0, 1, 2, 3, 4, 5, 6, 7};
  const vec lane = *(const vec *)INDICES, zero = splat(0);
  return vec_if_less(lane, splat((double)first), zero,
                     vec_if_less(lane, splat((double)end), splat(1), zero));
}

INLINE int east_slot_of(const swme_grid *grid, ptrdiff_t strip) {
  return (int)((grid->count[0] - 1) / LANES - first_block_of(grid, strip, 0));
}

INLINE vec east_lanes_of(const swme_grid *grid) {
  return lanes_between(0, (grid->count[0] - 1) % LANES + 1);
}

INLINE vec where_lanes(vec lanes, vec value, vec otherwise) {
  return vec_if_less(splat(0), lanes, value, otherwise);
}

INLINE void set_constants(const swme_physics *physics, constants *k) {
  k->one = splat(1);
  k->gravity = splat(physics->gravity);
  k->dry_depth = splat(physics->dry_depth);
  for (int axis = 0; axis < DIMENSIONS; axis++)
    k->closeness[axis] = splat(physics->element_width * physics->unit[axis] / 2);
}

/* What a state's blocks hold: water, motion, and the speeds that set the step. */

typedef struct {
  vec deepest, fastest, poison;
  swme_marks marks;
} findings;

/* The lanes that hold no cell must be empty. */
INLINE void inspect_block(const constants *k, const cell_shape *cell, const vec *u, uint64_t slot,
                          bool only_moving, findings *found) {
  const unsigned wet = lanes_less(k->dry_depth, u[0]);
  const vec unrest = motion(k, u, cell->bed);
  const bool moves = any_less(splat(0), unrest);
  found->poison = vec_mul_add(unrest, splat(0), found->poison);
  found->marks.wet |= (uint64_t)(wet != 0) << slot;
  found->marks.wet_first |= (uint64_t)(wet & 1) << slot;
  found->marks.wet_last |= (uint64_t)(wet >> (LANES - 1)) << slot;
  found->marks.moving |= (uint64_t)moves << slot;
  if (wet != 0 && (moves || !only_moving)) {
    found->deepest = vec_max(found->deepest, u[0]);
    found->fastest = vec_max(found->fastest, step_speed(k, cell, u));
  }
}

INLINE void keep_marks(findings *found, uint64_t blocks, swme_marks *marks) {
  marks->wet = (marks->wet & ~blocks) | found->marks.wet;
  marks->wet_first = (marks->wet_first & ~blocks) | found->marks.wet_first;
  marks->wet_last = (marks->wet_last & ~blocks) | found->marks.wet_last;
  marks->moving = (marks->moving & ~blocks) | found->marks.moving;
  found->marks = (swme_marks){0};
}

INLINE swme_survey sum_up(const findings *found) {
  swme_survey survey = {.finite = true};
  for (int lane = 0; lane < LANES; lane++) {
    const double depth = found->deepest[lane], speed = found->fastest[lane];
    survey.max_depth = depth > survey.max_depth ? depth : survey.max_depth;
    survey.speed = speed > survey.speed ? speed : survey.speed;
    survey.finite &= found->poison[lane] == 0 && speed < INFINITY;
  }
  return survey;
}

static swme_survey inspect_cells(const swme_physics *physics, const swme_grid *grid,
                                 ptrdiff_t strip, ptrdiff_t row, uint64_t blocks) {
  constants k;
  set_constants(physics, &k);
  const ptrdiff_t first = first_block_of(grid, strip, row);
  findings found = {0};
  EACH_SLOT(slot, blocks) {
    const vec lanes = (int)slot == east_slot_of(grid, strip) ? east_lanes_of(grid) : splat(1);
    vec u[VARIABLES];
    UNROLL for (int v = 0; v < VARIABLES; v++) {
      u[v] = where_lanes(lanes, state_in(grid->state, first, slot)[v], splat(0));
    }
    inspect_block(&k, shape_in(grid, first, slot), u, slot, false, &found);
  }
  keep_marks(&found, blocks, marks_of(grid, strip, row));
  return sum_up(&found);
}

static uint64_t find_spills(const swme_physics *physics, const swme_grid *grid, ptrdiff_t strip,
                            ptrdiff_t row, uint64_t blocks) {
  constants k;
  set_constants(physics, &k);
  const ptrdiff_t first = first_block_of(grid, strip, row);
  const ptrdiff_t offsets[4] = {-1, 1, -grid->pitch, grid->pitch};
  uint64_t spilling = 0;
  EACH_SLOT(slot, blocks) {
    const vec own[2] = {*state_in(grid->state, first, slot), shape_in(grid, first, slot)->bed};
    vec most = splat(0);
    UNROLL for (int side = 0; side < SIDES; side++) {
      vec other[2] = {*state_in(grid->state, first + offsets[side], slot),
                      shape_in(grid, first + offsets[side], slot)->bed};
      if (side < SOUTH)
        shift_lanes(side == WEST ? other : own, side == WEST ? own : other, 2, side, other);
      most = vec_max(most, spill(&k, own[0], own[1], other[0], other[1]));
    }
    if ((int)slot == east_slot_of(grid, strip))
      most *= east_lanes_of(grid);
    spilling |= (uint64_t)any_less(splat(0), most) << slot;
  }
  return spilling;
}

/* To the bit what the library's readers add to an envelope. */
INLINE void note_envelope(const sweep *w, const vec *u, vec *envelope) {
  enum { DEPTH, SPEED, ARRIVAL };
  const vec across = DIMENSIONS == 2 ? u[(DIMENSIONS - 1) * PROFILE + 1] : splat(0);
  const vec square = where_lanes(u[0] - w->k.dry_depth, u[1] * u[1] + across * across, splat(0));
  const vec known = envelope[SPEED] * u[0], arrival = envelope[ARRIVAL];
  envelope[DEPTH] = vec_max(u[0], envelope[DEPTH]);
  if (any_less(known * known, square))
    envelope[SPEED] =
        vec_if_less(known * known, square, vec_max(envelope[SPEED], exact_sqrt(square) / u[0]),
                    envelope[SPEED]);
  /* Until the water has come its arrival is NaN, which is less than nothing. */
  const vec first = vec_if_less(arrival, splat(INFINITY), arrival, splat(w->step->time));
  envelope[ARRIVAL] = vec_if_less(splat(w->step->arrival_depth), u[0], first, arrival);
}

/* The passes over a row that take its cells half a step on. */

INLINE void read_levels(const sweep *w, const strip_row *row, uint64_t slots) {
  EACH_SLOT(slot, slots) {
    find_levels(&w->k, state_in(w->grid->state, row->first_block, slot),
                shape_in(w->grid, row->first_block, slot)->bed, row->levels[slot].at);
  }
}

INLINE void predict_row(const sweep *w, const strip_row *row) {
  EACH_SLOT(slot, row->stepped) {
    const levels *own = &row->levels[slot];
    vec west[WATER_VALUES], east[WATER_VALUES];
    shift_lanes(own[-1].at, own->at, WATER_VALUES, WEST, west);
    shift_lanes(own->at, own[1].at, WATER_VALUES, EAST, east);
    const vec *const around[] = {west, east, row[1 - DIMENSIONS].levels[slot].at,
                                 row[DIMENSIONS - 1].levels[slot].at};
    predict(&w->k, shape_in(w->grid, row->first_block, slot), own->at, around, &row->half[slot]);
  }
}

INLINE const vec *supply_at(const sweep *w, const strip_row *row, uint64_t slot) {
  const vec *supply = (const vec *)w->grid->supply;
  return has_slot(row->supplied, slot)
             ? supply + (row->first_block + (ptrdiff_t)slot) * (VARIABLES + 1)
             : w->room->no_supply;
}

/* Solid land gets none. */
INLINE vec rain_on(const sweep *w, const cell_shape *cell) {
  const vec rain = splat(w->step->rain.rate);
  return DIMENSIONS == 1 ? rain : where_lanes(vec_abs(cell->bed - SWME_SOLID_BED), rain, splat(0));
}

OUTLINE void supply_half_row(const sweep *w, const strip_row *row, uint64_t slots) {
  EACH_SLOT(slot, slots) {
    supply_half_step(&w->k, supply_at(w, row, slot),
                     rain_on(w, shape_in(w->grid, row->first_block, slot)), row->half[slot].centre);
  }
}

/* The law's coefficients at the depths that lie `stride` vectors apart, from slot 0 on. */
OUTLINE void find_frictions(const sweep *w, const strip_row *row, uint64_t slots, const vec *depths,
                            size_t stride) {
  const swme_physics *physics = w->physics;
  EACH_SLOT(slot, slots) {
    ground place = {.shape = *shape_in(w->grid, row->first_block, slot)};
    UNROLL for (int k = 0; k < LAW_PARAMETERS; k++) {
      const vec *values = (const vec *)w->grid->law[k];
      place.law[k] =
          values ? values[row->first_block + (ptrdiff_t)slot] : splat(physics->law_parameters[k]);
    }
    w->room->friction[slot] = friction_on(physics, &place, 0, depths[slot * stride]);
  }
}

/* In the half step, or with `is_whole` at the end of the whole one. */
INLINE void brake_row(const sweep *w, const strip_row *row, uint64_t blocks, bool is_whole) {
  if (is_whole)
    find_frictions(w, row, blocks, w->room->fresh->at, sizeof(outcome) / sizeof(vec));
  else
    find_frictions(w, row, blocks, row->half->centre, sizeof(forecast) / sizeof(vec));
  for (uint64_t slots[GROUP]; blocks;) {
    take_group(&blocks, slots);
    const friction *f[GROUP];
    forecast *half[GROUP];
    vec *fresh[GROUP];
    LOCKSTEP(GROUP) {
      f[n] = &w->room->friction[slots[n]];
      half[n] = &row->half[slots[n]];
      fresh[n] = w->room->fresh[slots[n]].at;
    }
    if (is_whole && is_turbulent(w->physics))
      turbulent_whole_step(&w->k, f, half, fresh);
    else if (is_whole)
      viscous_whole_step(&w->k, f, half, fresh);
    else if (is_turbulent(w->physics))
      turbulent_half_step(&w->k, f, half);
    else
      viscous_half_step(&w->k, f, half);
  }
}

/* The rows beside it must have their levels. */
OUTLINE void take_half_step(const sweep *w, const strip_row *row) {
  predict_row(w, row);
  const uint64_t supplied = w->is_supplied ? row->stepped : row->stepped & row->supplied;
  if (supplied)
    supply_half_row(w, row, supplied);
  if (w->physics->law != SWME_NO_FRICTION)
    brake_row(w, row, row->stepped, false);
  /* The east side may lie within a block. Until it is met, it is a wall like any other. */
  if (w->step->sides[EAST] != SWME_PERIODIC && row->stepped & bit_of(w->east_slot)) {
    vec *surface = &row->half[w->east_slot].centre[VARIABLES];
    *surface = where_lanes(w->east_lanes, *surface, w->room->wall.centre[VARIABLES]);
  }
}

/* The passes over a row's faces: what crosses them, and whether the cells can give it. */

/* The same water, with the velocity along a face's normal first. */
INLINE void turn_to_face(const vec *shape, int axis, const vec *water, vec *turned) {
#if MAPPED
  turn_to_normal(shape, water, turned);
#else
  UNROLL for (int v = 0; v < WATER_VALUES; v++) turned[v] = water[stored_variable(axis, v)];
#endif
}

INLINE void state_at_side(const constants *k, const forecast *half, int side, vec *water) {
  if (side % 2 == 0)
    state_at_low_face(k, half->centre, half->rise[side / 2], water);
  else
    state_at_high_face(k, half->centre, half->rise[side / 2], water);
}

/* The water on both sides of the faces before a block's cells: to their west, or to their south. */
INLINE void meet_at_faces(const sweep *w, const strip_row *row, int axis, uint64_t slot,
                          const vec *shape, vec *left, vec *right) {
  const bool has_neighbour = has_slot(axis == 0 ? row->stepped << 1 : row[-axis].stepped, slot);
  const forecast *neighbour = axis == 0 ? &row->half[slot - 1] : &row[-axis].half[slot];
  vec water[2][WATER_VALUES];
  state_at_side(&w->k, has_neighbour ? neighbour : &w->room->wall, 2 * axis + 1, water[0]);
  if (axis == 0) {
    state_at_side(&w->k, &row->half[slot], EAST, water[1]);
    shift_lanes(water[0], water[1], WATER_VALUES, WEST, water[0]);
  }
  state_at_side(&w->k, &row->half[slot], 2 * axis, water[1]);
  turn_to_face(shape, axis, water[0], left);
  turn_to_face(shape, axis, water[1], right);
}

INLINE void cross_group(const sweep *w, const strip_row *row, const int *axes,
                        const uint64_t *slots) {
  vec left[GROUP][WATER_VALUES], right[GROUP][WATER_VALUES], *found[GROUP];
  const vec *shapes[GROUP];
  LOCKSTEP(GROUP) {
    shapes[n] = face_shape(shape_in(w->grid, row->first_block, slots[n]), axes[n]);
    found[n] = row->faces[axes[n]][slots[n]].at;
    meet_at_faces(w, row, axes[n], slots[n], shapes[n], left[n], right[n]);
  }
  cross_face(&w->k, shapes, left, right, found);
}

/* In two dimensions, a pair is a block's faces along both axes. */
OUTLINE void cross_row(const sweep *w, strip_row *row) {
  for (uint64_t rest = row->stepped, slots[GROUP]; DIMENSIONS == 1 && rest;) {
    take_group(&rest, slots);
    cross_group(w, row, (const int[]){0, 0}, slots);
  }
  EACH_SLOT(slot, DIMENSIONS == 2 ? row->stepped : 0) {
    UNROLL for (int axis = 0; axis < DIMENSIONS; axis += GROUP) {
      cross_group(w, row, (const int[]){axis, DIMENSIONS - 1}, (const uint64_t[]){slot, slot});
    }
  }
  for (int axis = 0; axis < DIMENSIONS; axis++)
    row->open[axis] = row->stepped;
}

typedef struct {
  const vec *at[4]; /* by side */
  faces east;
} faces_around;

INLINE void gather_faces(const sweep *w, const strip_row *row, uint64_t slot, faces_around *found) {
  const faces *closed = &w->room->closed, *west = &row->faces[0][slot];
  const faces *next = has_slot(row->open[0], slot + 1) ? west + 1 : closed;
  shift_lanes(west->at, next->at, FACE_VALUES, EAST, found->east.at);
  found->at[WEST] = west->at;
  found->at[EAST] = found->east.at;
#if DIMENSIONS == 2
  found->at[SOUTH] = row->faces[1][slot].at;
  found->at[NORTH] = (has_slot(row[1].open[1], slot) ? &row[1].faces[1][slot] : closed)->at;
#endif
}

/* Marks the blocks that cannot give all that their faces ask for, which few ever are. */
INLINE void find_draining(const sweep *w, strip_row *row) {
  uint64_t draining = 0;
  EACH_SLOT(slot, row->stepped) {
    const cell_shape *cell = shape_in(w->grid, row->first_block, slot);
    const vec *water = row->levels[slot].at;
    faces_around around;
    gather_faces(w, row, slot, &around);
    if (TRACERS || RARELY(any_less(splat(0), overdraft(&w->k, cell, water, around.at)))) {
      find_allowances(&w->k, cell, water, around.at, row->allowed[slot].at);
      draining |= (uint64_t)1 << slot;
    }
  }
  row->draining = draining;
}

INLINE const vec *allowed_at(const sweep *w, const strip_row *row, uint64_t slot) {
  return has_slot(row->draining, slot) ? row->allowed[slot].at : w->room->all.at;
}

OUTLINE void hold_back_along_x(const sweep *w, const strip_row *row) {
  EACH_SLOT(slot, (row->draining | row->draining << 1) & row->stepped) {
    vec water[WATER_VALUES], allowed[1 + TRACERS];
    shift_lanes(row->levels[slot - 1].at, row->levels[slot].at, WATER_VALUES, WEST, water);
    shift_lanes(allowed_at(w, row, slot - 1), allowed_at(w, row, slot), 1 + TRACERS, WEST, allowed);
    hold_back(water, allowed, row->levels[slot].at, allowed_at(w, row, slot),
              row->faces[0][slot].at);
  }
}

OUTLINE void hold_back_along_y(const sweep *w, const strip_row *row) {
  const strip_row *below = row - 1;
  EACH_SLOT(slot, (row->draining | below->draining) & row->stepped & below->stepped) {
    hold_back(below->levels[slot].at, allowed_at(w, below, slot), row->levels[slot].at,
              allowed_at(w, row, slot), row->faces[DIMENSIONS - 1][slot].at);
  }
}

/* The faces on the sides of the grid. They come after all others, and take only what those leave in
 * a cell. So no cell depends on the side of another, and a patch meets only its own. */

/* Where a side's faces lie, beside the block whose cells they belong to. */
typedef struct {
  int side;
  uint64_t slot;
  int first_lane, end_lane;
  ptrdiff_t first_line; /* along the side, that of lane 0 */
} side_place;

/* Returns 1 in the lanes whose mass flux is that of the ghost, or 0 at a wall. */
INLINE vec find_ghosts(const sweep *w, side_place at, const vec *inner, const vec *outer,
                       vec *ghost, vec *flux) {
  vec is_set = splat(1);
  *flux = splat(0);
  mirror(outer, ghost);
  for (int lane = at.first_lane; w->step->sides[at.side] != SWME_WALL && lane < at.end_lane;
       lane++) {
    double water[3][WATER_VALUES];
    for (int v = 0; v < WATER_VALUES; v++)
      water[0][v] = inner[v][lane], water[1][v] = outer[v][lane];
    const ptrdiff_t line = at.first_line + (at.side < SOUTH ? 0 : lane);
    is_set[lane] =
        w->step->find_ghost(w->step->context, at.side, line, water[0], water[1], water[2]);
    for (int v = 0; v < WATER_VALUES; v++)
      ghost[v][lane] = water[2][v];
    (*flux)[lane] = water[2][0] * water[2][1];
  }
  return is_set;
}

/* In the lanes of the block's cells. */
INLINE void read_side_shape(const sweep *w, const strip_row *row, side_place at, vec *shape) {
  const cell_shape *cell = shape_in(w->grid, row->first_block, at.slot);
  const cell_shape *beyond = cell + (at.side == NORTH ? w->grid->pitch : at.side == EAST);
  for (int n = 0; (CHANNEL || MAPPED) && n < FACE_SHAPE; n++) {
    const vec own = face_shape(cell, at.side / 2)[n], next = face_shape(beyond, at.side / 2)[n];
    shape[n] = at.side == EAST ? straddle(own, next, false) : next;
  }
}

/* Likewise. */
INLINE void cross_at_side(const sweep *w, const strip_row *row, side_place at, vec *face) {
  const bool is_high = at.side % 2;
  vec shape[FACE_SHAPE] = {0}, water[WATER_VALUES], ends[2][WATER_VALUES], ghost[WATER_VALUES],
      flux;
  read_side_shape(w, row, at, shape);
  for (int end = 0; end < 2; end++) {
    state_at_side(&w->k, &row->half[at.slot], at.side - is_high + end, water);
    turn_to_face(shape, at.side / 2, water, ends[end]);
  }
  const vec *outer = ends[is_high],
            is_set = find_ghosts(w, at, ends[!is_high], outer, ghost, &flux);
  cross_side(&w->k, shape, is_high ? outer : ghost, is_high ? ghost : outer, is_set, flux, face);
}

INLINE void hold_back_at_side(const sweep *w, const strip_row *row, side_place at, vec *face) {
  const cell_shape *cell = shape_in(w->grid, row->first_block, at.slot);
  const vec *water = row->levels[at.slot].at, *all = w->room->all.at;
  faces_around around;
  gather_faces(w, row, at.slot, &around);
  const vec left_over = -overdraft(&w->k, cell, water, around.at);
  const vec pace = w->k.pace[at.side / 2] * OF_EITHER(cell->inverse_size, 1);
  const vec asked = pace * vec_abs(face[0]);
  vec allowed[1 + TRACERS];
  for (int n = 0; n <= TRACERS; n++)
    allowed[n] = vec_if_less(left_over, asked, share_of(left_over, asked), splat(1));
  hold_back(water, at.side % 2 ? allowed : all, water, at.side % 2 ? all : allowed, face);
}

/* A face belongs to the cell after it, which at a high side lies outside the grid. */
INLINE void keep_side(const sweep *w, strip_row *row, side_place at, const vec *face) {
  const int axis = at.side / 2, onwards = at.side == EAST;
  const bool overflows = onwards && at.end_lane == LANES;
  const uint64_t slot = at.slot + overflows;
  const int first_lane = overflows ? 0 : at.first_lane + onwards;
  const vec lanes = lanes_between(first_lane, first_lane + at.end_lane - at.first_lane);
  strip_row *keeper = at.side == NORTH ? row + 1 : row;
  vec *kept = keeper->faces[axis][slot].at;
  const vec *before = has_slot(keeper->open[axis], slot) ? kept : w->room->closed.at;
  UNROLL for (int n = 0; n < FACE_VALUES; n++) {
    kept[n] = where_lanes(lanes, onwards ? from_beside(face[n], false) : face[n], before[n]);
  }
  keeper->open[axis] |= (uint64_t)1 << slot;
}

OUTLINE void meet_side(const sweep *w, strip_row *row, side_place at, double *ledger) {
  static const int ENTRIES[] = {SWME_LEDGER_LEFT, SWME_LEDGER_RIGHT, SWME_LEDGER_SOUTH,
                                SWME_LEDGER_NORTH};
  const bool is_wall = w->step->sides[at.side] == SWME_WALL;
  const vec depth = row->half[at.slot].centre[0];
  if (is_wall && !any_less(splat(0), lanes_between(at.first_lane, at.end_lane) * depth))
    return;
  vec face[FACE_VALUES];
  cross_at_side(w, row, at, face);
  if (!is_wall)
    hold_back_at_side(w, row, at, face);
  keep_side(w, row, at, face);
  const double unit = w->k.pace[at.side / 2][0] * w->physics->area_unit * point_weight(0);
  for (int lane = at.first_lane; lane < at.end_lane; lane++)
    ledger[ENTRIES[at.side]] += (at.side % 2 ? -unit : unit) * face[0][lane];
}

INLINE void meet_sides(const sweep *w, strip_row *row, uint64_t slots, double *ledger) {
  const ptrdiff_t *count = w->grid->count;
  const int east_lanes = (int)((count[0] - 1) % LANES + 1);
  if (w->step->sides[WEST] != SWME_PERIODIC) {
    if (w->patch.strip == 0 && slots & bit_of(SWME_STRIP_MARGIN))
      meet_side(w, row, (side_place){WEST, SWME_STRIP_MARGIN, 0, 1, row->index}, ledger);
    if (slots & bit_of(w->east_slot))
      meet_side(w, row,
                (side_place){EAST, (uint64_t)w->east_slot, east_lanes - 1, east_lanes, row->index},
                ledger);
  }
  for (int side = SOUTH; side < SIDES && w->step->sides[side] != SWME_PERIODIC; side++) {
    EACH_SLOT(slot, row->index == (side == SOUTH ? 0 : count[1] - 1) ? slots : 0) {
      const ptrdiff_t column = first_block_of(w->grid, w->patch.strip, 0) + (ptrdiff_t)slot;
      const int lanes = (int)slot == w->east_slot ? east_lanes : LANES;
      meet_side(w, row, (side_place){side, slot, 0, lanes, column * LANES}, ledger);
    }
  }
}

/* The passes over a row that end its step. */

INLINE vec owned_lanes(const sweep *w, uint64_t slot) {
  return (int)slot == w->east_slot ? w->east_lanes : splat(1);
}

INLINE void correct_row(const sweep *w, const strip_row *row, uint64_t slots) {
  EACH_SLOT(slot, slots) {
    faces_around around;
    gather_faces(w, row, slot, &around);
    correct(&w->k, shape_in(w->grid, row->first_block, slot),
            state_in(w->grid->state, row->first_block, slot), row->levels[slot].at,
            &row->half[slot], around.at, w->room->fresh[slot].at);
  }
}

OUTLINE void supply_whole_row(const sweep *w, const strip_row *row, uint64_t slots,
                              double *ledger) {
  enum { RAIN, INFILTRATION, INFLOWS, WITHDRAWALS, ENTRIES };
  vec rates[ENTRIES] = {0};
  EACH_SLOT(slot, slots) {
    const cell_shape *cell = shape_in(w->grid, row->first_block, slot);
    const vec *supply = supply_at(w, row, slot), rain = rain_on(w, cell);
    vec had;
    supply_whole_step(&w->k, supply, rain, w->room->fresh[slot].at, &had);
    const vec area = where_lanes(owned_lanes(w, slot), size_of(cell), splat(0));
    rates[RAIN] += area * rain;
    rates[INFILTRATION] -= area * had * w->k.infiltration;
    rates[INFLOWS] += area * supply[0];
    rates[WITHDRAWALS] -= area * had * supply[VARIABLES];
  }
  const double unit = w->step->duration * w->physics->area_unit * point_weight(0);
  for (int entry = 0; entry < ENTRIES; entry++)
    for (int lane = 0; lane < LANES; lane++)
      ledger[SWME_LEDGER_RAIN + entry] += unit * rates[entry][lane];
}

INLINE void store_row(const sweep *w, const strip_row *row, uint64_t slots, findings *so_far) {
  findings found = *so_far;
  for (int v = 0; slots & bit_of(w->east_slot) && v < VARIABLES; v++) {
    vec *value = &w->room->fresh[w->east_slot].at[v];
    *value = where_lanes(w->east_lanes, *value, splat(0));
  }
  EACH_SLOT(slot, slots) {
    vec *u = state_in(w->grid->next, row->first_block, slot);
    finish(&w->k, w->room->fresh[slot].at, u);
    inspect_block(&w->k, shape_in(w->grid, row->first_block, slot), u, slot, true, &found);
  }
  keep_marks(&found, slots, marks_of(w->grid, w->patch.strip, row->index));
  *so_far = found;
}

INLINE void note_envelopes(const sweep *w, const strip_row *row, uint64_t slots) {
  vec(*envelopes)[3] = (vec(*)[3])w->grid->envelope + row->first_block;
  EACH_SLOT(slot, slots) {
    note_envelope(w, state_in(w->grid->state, row->first_block, slot), envelopes[slot]);
  }
}

/* All faces of the row but those on the sides must be known. */
OUTLINE void end_step(const sweep *w, strip_row *row, findings *found) {
  const uint64_t slots = row->stepped & w->owned;
  const uint64_t supplied = w->is_supplied ? slots : slots & row->supplied;
  double ledger[SWME_LEDGER_ENTRIES] = {0};
  meet_sides(w, row, slots, ledger);
  correct_row(w, row, slots);
  if (supplied)
    supply_whole_row(w, row, supplied, ledger);
  if (w->physics->law != SWME_NO_FRICTION)
    brake_row(w, row, slots, true);
  store_row(w, row, slots, found);
  if (w->grid->envelope)
    note_envelopes(w, row, slots);
  for (int entry = 0; w->grid->ledgers && entry < SWME_LEDGER_ENTRIES; entry++)
    w->grid->ledgers[w->patch.strip * w->grid->strip_pitch + row->index][entry] = ledger[entry];
}

/* A step of one patch, in a single pass from south to north. Patches share nothing but what they
 * read: each works out for itself the two rows and the block that lie around it. */

static const double UNBOUNDED = 1e100; /* for a tracer's range, or the height of a wall */

static void begin_sweep(sweep *w) {
  const swme_physics *physics = w->physics;
  const swme_cell_step *step = w->step;
  constants *k = &w->k;
  set_constants(physics, k);
  k->step = splat(step->duration);
  for (int axis = 0; axis < DIMENSIONS; axis++)
    k->pace[axis] = splat(step->duration * physics->unit[axis] / 2);
  k->fall = splat(physics->slope * (DIMENSIONS == 1 ? physics->area_unit : physics->half_length));
  k->infiltration = splat(step->infiltration);
  for (int t = 0; t < TRACERS; t++) {
    k->rain_tracers[t] = splat(step->rain.tracers[t]);
    k->range[t][0] = splat(physics->bounds_tracers ? physics->tracer_range[t][0] : -UNBOUNDED);
    k->range[t][1] = splat(physics->bounds_tracers ? physics->tracer_range[t][1] : UNBOUNDED);
  }
  w->is_supplied = step->rain.rate != 0 || step->infiltration != 0;
  w->east_slot = east_slot_of(w->grid, w->patch.strip);
  w->east_lanes = east_lanes_of(w->grid);
  const int last_slot = SLOTS - 1 - SWME_STRIP_MARGIN;
  w->owned =
      bit_of((w->east_slot < last_slot ? w->east_slot : last_slot) + 1) - bit_of(SWME_STRIP_MARGIN);
  w->room->wall.centre[VARIABLES] = splat(UNBOUNDED);
  for (int n = 0; n <= TRACERS; n++)
    w->room->all.at[n] = splat(1);
}

/* `turn` counts the rows of the sweep. */
INLINE strip_row open_row(const sweep *w, ptrdiff_t index, size_t turn) {
  const bool is_near = index >= w->patch.first_row - 2 && index < w->patch.end_row + 2;
  const swme_marks *marks = marks_of(w->grid, w->patch.strip, is_near ? index : 0);
  strip_row row = {.index = index,
                   .first_block = first_block_of(w->grid, w->patch.strip, index),
                   .stepped = is_near ? marks->stepped : 0,
                   .supplied = marks->supplied,
                   .levels = w->room->levels[turn % KEPT_LEVELS],
                   .half = w->room->half[turn % KEPT_ROWS],
                   .allowed = w->room->allowed[turn % KEPT_ROWS]};
  for (int axis = 0; axis < DIMENSIONS; axis++)
    row.faces[axis] = w->room->faces[turn % KEPT_ROWS][axis];
  return row;
}

INLINE uint64_t widened(uint64_t slots) {
  return slots << 1 | slots | slots >> 1;
}

/* All faces of the row must be known, and the row below must have been limited. */
OUTLINE void limit_outflow(const sweep *w, strip_row *row) {
  find_draining(w, row);
  if (row->draining)
    hold_back_along_x(w, row);
  if (DIMENSIONS == 2 && row->draining | row[1 - DIMENSIONS].draining)
    hold_back_along_y(w, row);
}

#if DIMENSIONS == 1
INLINE void sweep_patch(const sweep *w, findings *found) {
  strip_row row = open_row(w, 0, 0);
  read_levels(w, &row, widened(row.stepped));
  take_half_step(w, &row);
  cross_row(w, &row);
  limit_outflow(w, &row);
  end_step(w, &row, found);
}
#else
/* Each turn takes every row of a window one phase further. The window slides along a list. */
INLINE void sweep_patch(const sweep *w, findings *found) {
  enum { WINDOW = 5, LISTED = 32 };
  const ptrdiff_t first = w->patch.first_row, end = w->patch.end_row;
  strip_row list[LISTED], *newest = list + WINDOW - 2;
  for (int n = 0; n < WINDOW - 1; n++)
    list[n] = open_row(w, first - 2 - WINDOW + 1 + n, (size_t)n);
  for (ptrdiff_t index = first - 2; index < end + 4; index++) {
    if (++newest == list + LISTED) {
      for (int n = 0; n < WINDOW - 1; n++)
        list[n] = newest[n + 1 - WINDOW];
      newest = list + WINDOW - 1;
    }
    *newest = open_row(w, index, (size_t)(index - first + 2 + WINDOW - 1));
    strip_row *row = newest - 2;
    read_levels(w, row + 1, row[2].stepped | widened(row[1].stepped) | row->stepped);
    if (row->stepped) {
      take_half_step(w, row);
      cross_row(w, row);
    }
    if (row[-1].stepped && row->index >= first)
      limit_outflow(w, row - 1);
    if (row[-2].stepped & w->owned && row[-2].index >= first)
      end_step(w, row - 2, found);
  }
}
#endif

static swme_survey step_cells(const swme_physics *physics, const swme_grid *grid,
                              const swme_cell_step *step, swme_patch patch) {
  sweep w = {
      .physics = physics, .grid = grid, .step = step, .room = step->workspace, .patch = patch};
  findings found = {0};
  begin_sweep(&w);
  sweep_patch(&w, &found);
  return sum_up(&found);
}

#define STEPPING_METHODS                                                                           \
  .workspace_bytes = sizeof(workspace), .step_cells = step_cells, .inspect_cells = inspect_cells,  \
  .find_spills = find_spills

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
  const vec drive = slope_force(splat(depth), splat(slope), splat(physics->gravity));
  return normal_velocity(splat(depth), drive, &f)[0];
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
      for (int axis = 0; bed && axis < DIMENSIONS; axis++) {
        const vec fall = fall_at(physics, bed, at, axis);
        out[1 + axis * PROFILE] -= slope_force(u[0], fall, splat(physics->gravity));
      }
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
            .flops_per_node = 269,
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
