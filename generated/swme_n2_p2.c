/* Generated; do not edit. From the project's top folder:
 *   lua5.4 gen/main.lua kernel --model swme --moments 2 --degree 2 --contraction tensor --node-loop unrolled
 *
 * A smooth stage takes 90.3 vector instructions and 140.0 flops a node.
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
#define CELLS (2 == 0)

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
  MOMENTS = 2,
  DEGREE = 2,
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
  PREPARED = 8,

  /* What is differentiated: the surface, the velocities and the tracers, which are levels; then
   * the fluxes and the state, which are amounts, proportional to the depth. */
  LEVELS = VARIABLES,
  DERIVED_PREPARED = 7,
  FIRST_DERIVED_STATE = 1,
  DERIVED = 10,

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

static const double NODE[NODES] = {-1.0, 0.0, 1.0};
static const double WEIGHT[NODES] = {0.3333333333333333, 1.3333333333333333, 0.3333333333333333};
static const double ERROR_NODE[] = {
    -1.0, -0.6546536707079772, 0.0, 0.6546536707079772,
    1.0};
static const double ERROR_WEIGHT[] = {
    0.1, 0.5444444444444444, 0.7111111111111111, 0.5444444444444444,
    0.1};

/* Factors that the routines leave out, because the length of a stage can take them for nothing. */
static const double EQUATION_SCALE[VARIABLES] = {1.0, 0.5, 1.0, 1.0};

typedef struct {
  vec linear, quadratic, viscosity;
} friction;

#define FRICTION_VARIES (CHANNEL || DIMENSIONS == 2)
#if FRICTION_VARIES
typedef vec (*law_parameters)[LAW_PARAMETERS];
#else
typedef const double *law_parameters;
#endif

/* What the routines of elements read and write. */

enum { RELAX_GROUP = 4 }; /* nodes that `relax` takes at once */

/* By node, the three pairs of a Spacing of gen/scheme/reconstruction.lua. */
static const double SUBCELL_SPACING[NODES][6] = {
  {
    0.0, 0.3333333333333333, 0.3333333333333333, 0.3333333333333333,
    0.6666666666666666, 1.0},
  {
    0.3333333333333333, 0.3333333333333333, 0.6666666666666666, 0.6666666666666666,
    1.0, 1.0},
  {
    0.3333333333333333, 0.0, 0.3333333333333333, 0.3333333333333333,
    1.0, 0.6666666666666666}};
/* By subface: its shares of the two nodes' rises, and how far it is on the way between them. */
static const double SUBFACE_PLACE[NODES][3] = {
  {0.0},
  {1.0, -1.0, 0.3333333333333333},
  {1.0, -1.0, 0.6666666666666666}};

/* More factors that the routines leave out. */
static const double NODE_SCALE[NODES] = {-1.5, -0.5, 1.5};
static const double FACE_WEIGHT[NODES][VARIABLES] = {
  {-1.0, -1.0, -0.5, -0.5},
  {-0.75, -0.75, -0.375, -0.375},
  {1.0, 1.0, 0.5, 0.5}};

/* A node's state, and what `prepare` makes of it. */
typedef struct {
  const vec *u, *p, *metric;
} point;

typedef struct {
  vec dissipation[VARIABLES];
  vec rise, left_share, right_share; /* of the depths, where they are cut */
  vec force[DIMENSIONS];             /* of a subface: what its right node gets beyond the left's */
} face;

/* What the dissipation acts on: a jump in the surface, and the velocities' jumps times this sum. */
typedef struct {
  vec jump, depth_sum;
} damping;

/* What the indicator asks for in a row, and at its two faces. */
typedef struct {
  vec element, left, right;
} blends;

/* The far ends of two neighbouring elements, and gravity along their line. */
typedef struct {
  vec depth[2], discharge[2], bed[2], gravity;
} bore_ends;

/* An element's depth, and its surface and velocities as means over its water. */
typedef struct {
  vec depth, inverse_depth, level[LEVELS], speed, area;
} element_means;

/* Sums over an element: the water at its wet nodes, and the state at those that have run short. */
typedef struct {
  vec water, lacking[VARIABLES];
} shortfall;

/* Sums over an element in which a tracer is out of range, and how its excess is shared out. */
typedef struct {
  vec excess, water, room;
  vec share, rest;
} overflow;

/* What the inflows bring to an element and take from it, in depths a second at a width of 1. */
typedef struct {
  vec gain, loss, tracers[SWME_MAX_TRACERS];
} side_flow;

/* What comes and goes at a node, in depths a second. */
typedef struct {
  vec per_width;             /* turns a side_flow into these */
  vec rainfall, gain, loss;  /* the last two by the inflows */
  vec asked, drawn, passing; /* to be taken; what the column gives of it, and what arrives */
  vec withdrawn;             /* the inflows' part of those two */
  vec staying;               /* the share of what arrives that does not pass */
} flows;

typedef struct {
  face face;
  vec made, spent;     /* energy: by the face as it is, and by first order */
  vec spill, swaps[2]; /* of first order */
} subface;

typedef struct {
  vec central;     /* the share of finite volumes in the derivatives */
  vec cells;       /* that of the cells' departures from them */
  vec strength;    /* that of first-order dissipation */
  vec shore;       /* 1 if the line is all finite volumes */
  vec least_share; /* of a depth; 1 unless depths may be cut */
  vec least_celerity;
} subcell_weights;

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
 * 16 instructions, 20 flops. */
INLINE void prepare(const vec *u, vec bed, const vec *metric, vec *p, vec *w) {
  const vec t1 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t2 = vec_inverse(t1);
  p[0] = t2;
  const vec t3 = u[0] + bed;
  p[1] = t3;
  const vec t4 = t2 * u[1];
  p[2] = t4;
  const vec t5 = t2 * u[2];
  p[3] = t5;
  const vec t6 = u[2] * t5;
  const vec t7 = t2 * u[3];
  p[4] = t7;
  const vec t8 = u[1] * t4;
  const vec t9 = vec_mul_add(splat(0.3333333333333333), t6, t8);
  const vec t10 = u[3] * t7;
  const vec t11 = vec_mul_add(splat(0.2), t10, t9);
  p[5] = t11;
  const vec t12 = vec_mul_add(splat(0.4), t7, t4);
  const vec t13 = u[2] * t12;
  p[6] = t13;
  const vec t14 = t4 * u[3];
  const vec t15 = vec_mul_add(splat(0.3333333333333333), t6, t14);
  const vec t16 = vec_mul_add(splat(0.14285714285714285), t10, t15);
  p[7] = t16;
}

#define BEFORE_CHAIN_RULE(w, ...)

/* The exact derivatives that `transport` takes, from those of the state and the channel.
 * 31 instructions, 43 flops. */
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
  const vec t11 = -u[3] * t6;
  const vec t12 = vec_mul_add(t3, du[3], t11);
  d[3] = t12;
  const vec t13 = t3 * u[1];
  const vec t14 = t13 * du[1];
  const vec t15 = vec_mul_add(u[1], t8, t14);
  const vec t16 = t3 * u[2];
  const vec t17 = t16 * du[2];
  const vec t18 = t3 * u[3];
  const vec t19 = vec_mul_add(u[2], t10, t17);
  const vec t20 = vec_mul_add(splat(0.3333333333333333), t19, t15);
  const vec t21 = t18 * du[3];
  const vec t22 = vec_mul_add(u[3], t12, t21);
  const vec t23 = vec_mul_add(splat(0.4), t18, t13);
  const vec t24 = vec_mul_add(splat(0.2), t22, t20);
  d[4] = t24;
  const vec t25 = vec_mul_add(splat(0.4), t12, t8);
  const vec t26 = u[2] * t25;
  const vec t27 = u[3] * t8;
  const vec t28 = vec_mul_add(du[2], t23, t26);
  d[5] = t28;
  const vec t29 = vec_mul_add(t13, du[3], t27);
  const vec t30 = vec_mul_add(splat(0.3333333333333333), t19, t29);
  const vec t31 = vec_mul_add(splat(0.14285714285714285), t22, t30);
  d[6] = t31;
  d[7] = du[1];
  d[8] = du[2];
  d[9] = du[3];
}

#define BEFORE_TRANSPORT(w, ...)

/* The equations' terms in d/dx, times the width, each over its EQUATION_SCALE.
 * 28 instructions, 43 flops. */
INLINE void transport(const vec *u, const vec *p, const vec *d, const vec *metric, vec gravity, vec *r, vec *w) {
  const vec t1 = vec_mul_add(u[0], d[1], d[7]);
  const vec t2 = vec_mul_add(p[2], t1, d[4]);
  const vec t3 = u[0] * d[2];
  const vec t4 = t3 + d[8];
  const vec t5 = p[3] * t4;
  const vec t6 = vec_mul_add(splat(0.3333333333333333), t5, t2);
  const vec t7 = u[0] * d[3];
  const vec t8 = t7 + d[9];
  const vec t9 = p[4] * t8;
  const vec t10 = vec_mul_add(splat(0.2), t9, t6);
  const vec t11 = u[0] * d[0];
  const vec t12 = splat(2.0) * gravity;
  const vec t13 = vec_mul_add(t12, t11, t10);
  r[1] = t13;
  const vec t14 = vec_mul_add(splat(0.4), t7, t1);
  const vec t15 = p[3] * t14;
  const vec t16 = vec_mul_add(splat(0.2857142857142857), t7, t1);
  const vec t17 = p[4] * t16;
  const vec t18 = t7 - d[9];
  const vec t19 = vec_mul_add(p[2], t18, t17);
  const vec t20 = vec_mul_add(splat(0.5), t19, d[6]);
  const vec t21 = t3 - d[8];
  const vec t22 = vec_mul_add(p[2], t21, t15);
  const vec t23 = vec_mul_add(splat(0.5), t22, d[5]);
  const vec t24 = vec_mul_add(splat(2.0), d[8], t3);
  const vec t25 = p[4] * t24;
  const vec t26 = vec_mul_add(splat(-2.0), d[8], t3);
  const vec t27 = vec_mul_add(splat(0.2), t25, t23);
  r[2] = t27;
  const vec t28 = p[3] * t26;
  const vec t29 = vec_mul_add(splat(0.3333333333333333), t28, t20);
  r[0] = d[7];
  r[3] = t29;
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
 * 11 instructions, 14 flops. */
INLINE vec normal_velocity(vec depth, vec stress, const friction *f) {
  const vec t1 = f->linear * f->linear;
  const vec t2 = stress * f->quadratic;
  const vec t3 = vec_mul_add(splat(4.0), t2, t1);
  const vec t4 = vec_sqrt(t3);
  const vec t5 = f->linear + t4;
  const vec t6 = stress / t5;
  const vec t7 = splat(2.0) * t6;
  const vec t8 = depth / f->viscosity;
  const vec t9 = vec_mul_add(splat(0.3333333333333333), t8, t8);
  const vec t10 = t9 * stress;
  const vec t11 = vec_mul_add(splat(0.25), t10, t7);
  return t11;
}

/* u_m and the alpha_i of uniform flow.
 * 20 instructions, 23 flops. */
INLINE void parabolic_profile(vec depth, vec velocity, const friction *f, vec *v) {
  const vec t1 = depth / f->viscosity;
  const vec t2 = vec_mul_add(splat(0.3333333333333333), t1, t1);
  const vec t3 = vec_mul_add(f->linear, t2, splat(4.0));
  const vec t4 = f->quadratic * t2;
  const vec t5 = t3 * t3;
  const vec t6 = splat(0.015625) * t5;
  const vec t7 = vec_abs(velocity);
  const vec t8 = t4 * t7;
  const vec t9 = vec_mul_add(splat(0.25), t8, t6);
  const vec t10 = vec_sqrt(t9);
  const vec t11 = vec_mul_add(splat(8.0), t10, t3);
  const vec t12 = velocity / t11;
  const vec t13 = vec_abs(t12);
  const vec t14 = f->quadratic * t13;
  const vec t15 = vec_mul_add(splat(8.0), t14, f->linear);
  const vec t16 = t12 * t15;
  const vec t17 = t1 * t16;
  const vec t18 = splat(-2.0) * t17;
  v[1] = t18;
  const vec t19 = t16 * t1;
  const vec t20 = splat(-0.6666666666666666) * t19;
  v[0] = velocity;
  v[2] = t20;
}

/* Adds friction with a constant drag to the result of `transport`.
 * 11 instructions, 16 flops. */
INLINE void add_friction(const vec *p, vec drag, vec viscosity, vec *r) {
  const vec t1 = p[2] + p[4];
  const vec t2 = t1 + p[3];
  const vec t3 = t2 * drag;
  const vec t4 = vec_mul_add(splat(2.0), t3, r[1]);
  r[1] = t4;
  const vec t5 = splat(4.0) * p[3];
  const vec t6 = p[0] * viscosity;
  const vec t7 = vec_mul_add(t6, t5, t3);
  const vec t8 = vec_mul_add(splat(3.0), t7, r[2]);
  r[2] = t8;
  const vec t9 = splat(12.0) * p[4];
  const vec t10 = vec_mul_add(t6, t9, t3);
  const vec t11 = vec_mul_add(splat(5.0), t10, r[3]);
  r[3] = t11;
}

/* What any law takes from each variable but the depth, over EQUATION_SCALE.
 * 17 instructions, 19 flops. */
INLINE void friction_loss(const vec *u, const friction *f, vec *loss) {
  const vec t1 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t2 = vec_inverse(t1);
  const vec t3 = t2 * u[2];
  const vec t4 = t2 * u[3];
  const vec t5 = vec_mul_add(t2, u[1], t4);
  const vec t6 = t5 + t3;
  const vec t7 = t2 * f->viscosity;
  const vec t8 = splat(12.0) * t4;
  const vec t9 = splat(4.0) * t3;
  const vec t10 = vec_abs(t6);
  const vec t11 = vec_mul_add(f->quadratic, t10, f->linear);
  const vec t12 = t6 * t11;
  const vec t13 = vec_mul_add(t7, t9, t12);
  const vec t14 = vec_mul_add(t7, t8, t12);
  const vec t15 = splat(3.0) * t13;
  loss[1] = t15;
  const vec t16 = splat(5.0) * t14;
  loss[2] = t16;
  const vec t17 = splat(2.0) * t12;
  loss[0] = t17;
}

/* w . S, the rate at which friction changes the energy density.
 * 16 instructions, 18 flops. */
INLINE vec friction_power(const vec *u, const friction *f) {
  const vec t1 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t2 = vec_inverse(t1);
  const vec t3 = t2 * u[2];
  const vec t4 = t2 * u[3];
  const vec t5 = vec_mul_add(t2, u[1], t4);
  const vec t6 = t5 + t3;
  const vec t7 = t2 * f->viscosity;
  const vec t8 = t4 * t4;
  const vec t9 = t3 * t3;
  const vec t10 = vec_mul_add(splat(3.0), t8, t9);
  const vec t11 = t7 * t10;
  const vec t12 = t6 * t6;
  const vec t13 = vec_abs(t6);
  const vec t14 = vec_mul_add(f->quadratic, t13, f->linear);
  const vec t15 = -t14 * t12;
  const vec t16 = vec_mul_add(splat(-4.0), t11, t15);
  return t16;
}

/* The bed stress over the bed velocity, and a bound on the fastest rate of decay.
 * 9 instructions, 11 flops. */
INLINE void friction_rate(const vec *u, vec bed_speed, const friction *f, vec *drag, vec *rate) {
  const vec t1 = vec_mul_add(f->quadratic, bed_speed, f->linear);
  *drag = t1;
  const vec t2 = bed_speed * f->quadratic;
  const vec t3 = vec_mul_add(splat(2.0), t2, f->linear);
  const vec t4 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t5 = vec_inverse(t4);
  const vec t6 = t5 * f->viscosity;
  const vec t7 = vec_mul_add(splat(6.666666666666667), t6, t3);
  const vec t8 = t5 * t7;
  const vec t9 = splat(9.0) * t8;
  *rate = t9;
}

/* What turbulent friction takes from each variable but the depth, over EQUATION_SCALE.
 * 25 instructions, 24 flops. */
INLINE void turbulent_loss(const vec *u, const friction *f, vec *loss) {
  const vec t1 = u[1] + u[2];
  const vec t2 = t1 + u[3];
  const vec t3 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t4 = vec_inverse(t3);
  const vec t5 = t4 * t2;
  const vec t6 = vec_abs(t5);
  const vec t7 = vec_sqrt(f->quadratic);
  const vec t8 = vec_mul_add(splat(-5.691056910569106), t7, splat(1.0));
  const vec t9 = vec_max(t8, splat(0.09999999999999998));
  const vec t10 = t7 / t9;
  const vec t11 = t10 * t6;
  const vec t12 = splat(2.5925925925925926) * t7;
  const vec t13 = t10 * t11;
  const vec t14 = vec_max(t12, splat(0.41));
  const vec t15 = t5 * t13;
  const vec t16 = t14 * t11;
  const vec t17 = splat(2.0) * t15;
  loss[0] = t17;
  const vec t18 = splat(3.0) * t15;
  const vec t19 = splat(5.0) * t15;
  const vec t20 = t4 * u[2];
  const vec t21 = t20 * t16;
  const vec t22 = t4 * u[3];
  const vec t23 = vec_mul_add(splat(2.0), t21, t18);
  loss[1] = t23;
  const vec t24 = t22 * t16;
  const vec t25 = vec_mul_add(splat(6.0), t24, t19);
  loss[2] = t25;
}

/* w . S for turbulent friction.
 * 26 instructions, 27 flops. */
INLINE vec turbulent_power(const vec *u, const friction *f) {
  const vec t1 = u[1] + u[2];
  const vec t2 = t1 + u[3];
  const vec t3 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t4 = vec_inverse(t3);
  const vec t5 = t4 * t2;
  const vec t6 = vec_abs(t5);
  const vec t7 = vec_sqrt(f->quadratic);
  const vec t8 = vec_mul_add(splat(-5.691056910569106), t7, splat(1.0));
  const vec t9 = vec_max(t8, splat(0.09999999999999998));
  const vec t10 = t7 / t9;
  const vec t11 = t10 * t6;
  const vec t12 = t10 * t11;
  const vec t13 = splat(2.5925925925925926) * t7;
  const vec t14 = t5 * t12;
  const vec t15 = vec_max(t13, splat(0.41));
  const vec t16 = t15 * t11;
  const vec t17 = t4 * u[1];
  const vec t18 = -t17 * t14;
  const vec t19 = t4 * u[2];
  const vec t20 = t4 * u[3];
  const vec t21 = t19 * t16;
  const vec t22 = vec_mul_add(splat(0.6666666666666666), t21, t14);
  const vec t23 = vec_neg_mul_add(t19, t22, t18);
  const vec t24 = t20 * t16;
  const vec t25 = vec_mul_add(splat(1.2), t24, t14);
  const vec t26 = vec_neg_mul_add(t20, t25, t23);
  return t26;
}

/* The bed stress over the bed velocity, and a bound on the fastest rate of decay.
 * 15 instructions, 14 flops. */
INLINE void turbulent_rate(const vec *u, vec bed_speed, const friction *f, vec *drag, vec *rate) {
  const vec t1 = vec_sqrt(f->quadratic);
  const vec t2 = vec_mul_add(splat(-5.691056910569106), t1, splat(1.0));
  const vec t3 = vec_max(t2, splat(0.09999999999999998));
  const vec t4 = t1 / t3;
  const vec t5 = splat(2.5925925925925926) * t1;
  const vec t6 = vec_max(t5, splat(0.41));
  const vec t7 = vec_mul_add(splat(0.2222222222222222), t6, t4);
  const vec t8 = t4 * t7;
  const vec t9 = bed_speed * t8;
  const vec t10 = t4 * t4;
  const vec t11 = bed_speed * t10;
  *drag = t11;
  const vec t12 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t13 = vec_inverse(t12);
  const vec t14 = t13 * t9;
  const vec t15 = splat(27.0) * t14;
  *rate = t15;
}

/* u_m and the alpha_i of uniform flow.
 * 7 instructions, 6 flops. */
INLINE void logarithmic_profile(vec velocity, const friction *f, vec *v) {
  const vec t1 = vec_sqrt(f->quadratic);
  const vec t2 = splat(2.5925925925925926) * t1;
  const vec t3 = vec_max(t2, splat(0.41));
  const vec t4 = velocity * t1;
  const vec t5 = t4 / t3;
  const vec t6 = splat(-1.5) * t5;
  v[1] = t6;
  const vec t7 = splat(-0.8333333333333334) * t5;
  v[0] = velocity;
  v[2] = t7;
}

/* At least the fastest wave's speed.
 * 13 instructions, 10 flops. */
INLINE vec speed_bound(const vec *u, vec bed, const vec *metric, vec gravity) {
  const vec t1 = gravity * u[0];
  const vec t2 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t3 = vec_inverse(t2);
  const vec t4 = t3 * u[3];
  const vec t5 = vec_abs(t4);
  const vec t6 = t3 * u[2];
  const vec t7 = vec_abs(t6);
  const vec t8 = t3 * u[1];
  const vec t9 = t7 + t5;
  const vec t10 = vec_abs(t8);
  const vec t11 = vec_mul_add(t9, t9, t1);
  const vec t12 = vec_sqrt(t11);
  const vec t13 = t10 + t12;
  return t13;
}

/* The paper's estimate of it.
 * 12 instructions, 12 flops. */
INLINE vec linearized_speed(const vec *u, vec bed, const vec *metric, vec gravity) {
  const vec t1 = gravity * u[0];
  const vec t2 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t3 = vec_inverse(t2);
  const vec t4 = t3 * u[2];
  const vec t5 = vec_mul_add(t4, t4, t1);
  const vec t6 = t3 * u[3];
  const vec t7 = t6 * t6;
  const vec t8 = t3 * u[1];
  const vec t9 = vec_mul_add(splat(0.6), t7, t5);
  const vec t10 = vec_abs(t8);
  const vec t11 = vec_sqrt(t9);
  const vec t12 = t10 + t11;
  return t12;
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
 * 6 instructions, 4 flops. */
INLINE vec bed_speed(const vec *u, vec bed, const vec *metric, vec gravity) {
  const vec t1 = u[1] + u[2];
  const vec t2 = t1 + u[3];
  const vec t3 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t4 = vec_inverse(t3);
  const vec t5 = t4 * t2;
  const vec t6 = vec_abs(t5);
  return t6;
}

/* The total energy, which is the entropy.
 * 14 instructions, 17 flops. */
INLINE vec energy_density(const vec *u, vec bed, const vec *metric, vec gravity) {
  const vec t1 = vec_mul_add(splat(2.0), bed, u[0]);
  const vec t2 = gravity * u[0];
  const vec t3 = t2 * t1;
  const vec t4 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t5 = vec_inverse(t4);
  const vec t6 = t5 * u[1];
  const vec t7 = vec_mul_add(u[1], t6, t3);
  const vec t8 = splat(0.5) * t7;
  const vec t9 = t5 * u[2];
  const vec t10 = u[2] * t9;
  const vec t11 = t5 * u[3];
  const vec t12 = vec_mul_add(splat(0.16666666666666666), t10, t8);
  const vec t13 = u[3] * t11;
  const vec t14 = vec_mul_add(splat(0.1), t13, t12);
  return t14;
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

/* The DG derivative with central faces, at each node over its NODE_SCALE.
 * 5 instructions, 9 flops. */
INLINE void derivative(const vec *x, vec *d) {
  const vec t1 = vec_mul_add(splat(-1.3333333333333333), x[2], x[0]);
  const vec t2 = vec_mul_add(splat(0.3333333333333333), x[3], t1);
  d[0] = t2;
  const vec t3 = x[1] - x[3];
  d[1] = t3;
  const vec t4 = vec_mul_add(splat(0.3333333333333333), x[1], x[4]);
  const vec t5 = vec_mul_add(splat(-1.3333333333333333), x[2], t4);
  d[2] = t5;
}

/* The same from differences, so that a flat surface has no slope at all.
 * 7 instructions, 10 flops. */
INLINE void surface_derivative(const vec *x, vec *d) {
  const vec t1 = x[0] - x[1];
  const vec t2 = x[2] - x[1];
  const vec t3 = vec_mul_add(splat(-1.3333333333333333), t2, t1);
  const vec t4 = x[3] - x[1];
  const vec t5 = vec_mul_add(splat(0.3333333333333333), t4, t3);
  d[0] = t5;
  const vec t6 = x[4] - x[1];
  const vec t7 = vec_mul_add(splat(-1.3333333333333333), t2, t6);
  d[1] = -t4;
  d[2] = t7;
}

/* Two at once, which share the loads of the constants.
 * 5 instructions, 9 flops. */
INLINE void two_derivatives(vec (*x)[NODES + 2], vec (*d)[NODES]) {
  vec t1[2]; LOCKSTEP(2) t1[n] = vec_mul_add(splat(-1.3333333333333333), x[n][2], x[n][0]);
  vec t2[2]; LOCKSTEP(2) t2[n] = vec_mul_add(splat(0.3333333333333333), x[n][3], t1[n]);
  LOCKSTEP(2) d[n][0] = t2[n];
  vec t3[2]; LOCKSTEP(2) t3[n] = x[n][1] - x[n][3];
  LOCKSTEP(2) d[n][1] = t3[n];
  vec t4[2]; LOCKSTEP(2) t4[n] = vec_mul_add(splat(0.3333333333333333), x[n][1], x[n][4]);
  vec t5[2]; LOCKSTEP(2) t5[n] = vec_mul_add(splat(-1.3333333333333333), x[n][2], t4[n]);
  LOCKSTEP(2) d[n][2] = t5[n];
}

/* Blends a derivative with that of finite volumes on the subcells.
 * 9 instructions, 12 flops. */
INLINE void blend_derivative(const vec *x, vec blend, vec *d) {
  const vec t1 = splat(-1.0) + blend;
  const vec t2 = -t1 * d[0];
  const vec t3 = x[2] - x[0];
  const vec t4 = vec_neg_mul_add(blend, t3, t2);
  d[0] = t4;
  const vec t5 = -t1 * d[1];
  const vec t6 = -t1 * d[2];
  const vec t7 = x[3] - x[1];
  const vec t8 = splat(-0.75) * blend;
  const vec t9 = vec_mul_add(t8, t7, t5);
  d[1] = t9;
  const vec t10 = x[4] - x[2];
  const vec t11 = vec_mul_add(blend, t10, t6);
  d[2] = t11;
}

/* The same with reconstructed depths, for something proportional to the depth.
 * 15 instructions, 24 flops. */
INLINE void blend_amount(const vec *x, const vec *left, const vec *right, vec blend, vec *d) {
  const vec t1 = splat(-1.0) + blend;
  const vec t2 = -t1 * d[0];
  const vec t3 = x[1] * left[1];
  const vec t4 = vec_mul_add(x[2], right[1], t3);
  const vec t5 = vec_neg_mul_add(x[0], left[0], t4);
  const vec t6 = vec_neg_mul_add(x[1], right[0], t5);
  const vec t7 = vec_neg_mul_add(blend, t6, t2);
  d[0] = t7;
  const vec t8 = -t1 * d[1];
  const vec t9 = -t1 * d[2];
  const vec t10 = x[2] * left[2];
  const vec t11 = vec_mul_add(x[3], right[2], t10);
  const vec t12 = t11 - t4;
  const vec t13 = vec_mul_add(x[3], left[3], -t11);
  const vec t14 = vec_mul_add(x[4], right[3], t13);
  const vec t15 = vec_mul_add(blend, t14, t9);
  d[2] = t15;
  const vec t16 = splat(-0.75) * blend;
  const vec t17 = vec_mul_add(t16, t12, t8);
  d[1] = t17;
}

/* The same for a velocity or the surface, from its jumps.
 * 12 instructions, 18 flops. */
INLINE void blend_level(const vec *jump, const vec *left, const vec *right, vec blend, vec *d) {
  const vec t1 = splat(-1.0) + blend;
  const vec t2 = -t1 * d[0];
  const vec t3 = right[0] * jump[0];
  const vec t4 = vec_mul_add(left[1], jump[1], t3);
  const vec t5 = vec_neg_mul_add(blend, t4, t2);
  d[0] = t5;
  const vec t6 = -t1 * d[1];
  const vec t7 = -t1 * d[2];
  const vec t8 = right[1] * jump[1];
  const vec t9 = vec_mul_add(left[2], jump[2], t8);
  const vec t10 = splat(-0.75) * blend;
  const vec t11 = vec_mul_add(t10, t9, t6);
  d[1] = t11;
  const vec t12 = right[2] * jump[2];
  const vec t13 = vec_mul_add(left[3], jump[3], t12);
  const vec t14 = vec_mul_add(blend, t13, t7);
  d[2] = t14;
}

/* The speed that sets the dissipation.
 * 7 instructions, 8 flops. */
INLINE vec face_speed(const vec *u, const vec *p, vec gravity) {
  const vec t1 = gravity * u[0];
  const vec t2 = vec_mul_add(p[3], p[3], t1);
  const vec t3 = p[4] * p[4];
  const vec t4 = vec_mul_add(splat(0.6), t3, t2);
  const vec t5 = vec_sqrt(t4);
  const vec t6 = vec_abs(p[2]);
  const vec t7 = t6 + t5;
  return t7;
}

/* Half the speed times H [[w]], in the units of FACE_WEIGHT.
 * 10 instructions, 13 flops. */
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
  const vec t9 = right[4] * t3;
  const vec t10 = vec_mul_add(left[4], t4, t9);
  g[3] = t10;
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

/* The paper's: it spares a lake.
 * 2 instructions, 2 flops. */
INLINE void damp_surface(point left, point right, damping *d) {
  const vec t1 = right.p[1] - left.p[1];
  d->jump = t1;
  const vec t2 = left.u[0] + right.u[0];
  d->depth_sum = t2;
}

/* Rusanov's.
 * 2 instructions, 2 flops. */
INLINE void damp_depth(point left, point right, damping *d) {
  const vec t1 = right.u[0] - left.u[0];
  d->jump = t1;
  const vec t2 = left.u[0] + right.u[0];
  d->depth_sum = t2;
}

/* That of hydrostatic reconstruction, from what `reconstruct` gives.
 * 1 instructions, 1 flops. */
INLINE void damp_cut(const vec *depth, vec rise, damping *d) {
  const vec t1 = depth[0] + depth[1];
  d->jump = rise;
  d->depth_sum = t1;
}

/* The mass flux, from its central part and its dissipation.
 * 1 instructions, 2 flops. */
INLINE vec net_flux(vec central, vec dissipated) {
  const vec t1 = vec_mul_add(splat(-0.5), dissipated, central);
  return t1;
}

/* The one with which a face passes just this discharge.
 * 2 instructions, 3 flops. */
INLINE vec metered_dissipation(vec central, vec discharge) {
  const vec t1 = splat(2.0) * central;
  const vec t2 = vec_mul_add(splat(-2.0), discharge, t1);
  return t2;
}

/* A backward Euler step of the friction alone, solved exactly.
 * 44 instructions, 51 flops. */
INLINE void relax(vec (*u)[VARIABLES], const friction *f, vec duration) {
  vec t1[4]; LOCKSTEP(4) t1[n] = vec_max(u[n][0], splat(6.223015277861142e-61));
  vec t2[4]; LOCKSTEP(4) t2[n] = vec_inverse(t1[n]);
  vec t3[4]; LOCKSTEP(4) t3[n] = t2[n] * u[n][1];
  vec t4[4]; LOCKSTEP(4) t4[n] = t2[n] * duration;
  vec t5[4]; LOCKSTEP(4) t5[n] = f[n].viscosity * t4[n];
  vec t6[4]; LOCKSTEP(4) t6[n] = t2[n] * t5[n];
  vec t7[4]; LOCKSTEP(4) t7[n] = splat(0.08333333333333333) + t6[n];
  vec t8[4]; LOCKSTEP(4) t8[n] = splat(1.0) / t7[n];
  vec t9[4]; LOCKSTEP(4) t9[n] = splat(0.016666666666666666) + t6[n];
  vec t10[4]; LOCKSTEP(4) t10[n] = splat(1.0) / t9[n];
  vec t11[4]; LOCKSTEP(4) t11[n] = splat(4.0) + t8[n];
  vec t12[4]; LOCKSTEP(4) t12[n] = vec_mul_add(splat(0.3333333333333333), t10[n], t11[n]);
  vec t13[4]; LOCKSTEP(4) t13[n] = t4[n] * t12[n];
  vec t14[4]; LOCKSTEP(4) t14[n] = vec_mul_add(f[n].linear, t13[n], splat(4.0));
  vec t15[4]; LOCKSTEP(4) t15[n] = f[n].quadratic * t13[n];
  vec t16[4]; LOCKSTEP(4) t16[n] = t14[n] * t14[n];
  vec t17[4]; LOCKSTEP(4) t17[n] = splat(0.015625) * t16[n];
  vec t18[4]; LOCKSTEP(4) t18[n] = t2[n] * u[n][2];
  vec t19[4]; LOCKSTEP(4) t19[n] = t18[n] * t8[n];
  vec t20[4]; LOCKSTEP(4) t20[n] = t2[n] * u[n][3];
  vec t21[4]; LOCKSTEP(4) t21[n] = t20[n] * t10[n];
  vec t22[4]; LOCKSTEP(4) t22[n] = vec_mul_add(splat(0.08333333333333333), t19[n], t3[n]);
  vec t23[4]; LOCKSTEP(4) t23[n] = vec_mul_add(splat(0.016666666666666666), t21[n], t22[n]);
  vec t24[4]; LOCKSTEP(4) t24[n] = vec_abs(t23[n]);
  vec t25[4]; LOCKSTEP(4) t25[n] = t24[n] * t15[n];
  vec t26[4]; LOCKSTEP(4) t26[n] = vec_mul_add(splat(0.25), t25[n], t17[n]);
  vec t27[4]; LOCKSTEP(4) t27[n] = vec_sqrt(t26[n]);
  vec t28[4]; LOCKSTEP(4) t28[n] = vec_mul_add(splat(8.0), t27[n], t14[n]);
  vec t29[4]; LOCKSTEP(4) t29[n] = t23[n] / t28[n];
  vec t30[4]; LOCKSTEP(4) t30[n] = vec_abs(t29[n]);
  vec t31[4]; LOCKSTEP(4) t31[n] = f[n].quadratic * t30[n];
  vec t32[4]; LOCKSTEP(4) t32[n] = vec_mul_add(splat(8.0), t31[n], f[n].linear);
  vec t33[4]; LOCKSTEP(4) t33[n] = t4[n] * t32[n];
  vec t34[4]; LOCKSTEP(4) t34[n] = t29[n] * t33[n];
  vec t35[4]; LOCKSTEP(4) t35[n] = vec_mul_add(splat(-8.0), t34[n], t3[n]);
  vec t36[4]; LOCKSTEP(4) t36[n] = t8[n] * t34[n];
  vec t37[4]; LOCKSTEP(4) t37[n] = t10[n] * t34[n];
  vec t38[4]; LOCKSTEP(4) t38[n] = u[n][0] * t35[n];
  LOCKSTEP(4) u[n][1] = t38[n];
  vec t39[4]; LOCKSTEP(4) t39[n] = vec_mul_add(splat(-24.0), t36[n], t19[n]);
  vec t40[4]; LOCKSTEP(4) t40[n] = vec_mul_add(splat(-40.0), t37[n], t21[n]);
  vec t41[4]; LOCKSTEP(4) t41[n] = u[n][0] * t39[n];
  vec t42[4]; LOCKSTEP(4) t42[n] = u[n][0] * t40[n];
  vec t43[4]; LOCKSTEP(4) t43[n] = splat(0.08333333333333333) * t41[n];
  LOCKSTEP(4) u[n][2] = t43[n];
  vec t44[4]; LOCKSTEP(4) t44[n] = splat(0.016666666666666666) * t42[n];
  LOCKSTEP(4) u[n][3] = t44[n];
}

/* A backward Euler step of the friction alone, solved exactly.
 * 34 instructions, 40 flops. */
INLINE void relax_linear(vec (*u)[VARIABLES], const friction *f, vec duration) {
  vec t1[4]; LOCKSTEP(4) t1[n] = vec_max(u[n][0], splat(6.223015277861142e-61));
  vec t2[4]; LOCKSTEP(4) t2[n] = vec_inverse(t1[n]);
  vec t3[4]; LOCKSTEP(4) t3[n] = t2[n] * u[n][1];
  vec t4[4]; LOCKSTEP(4) t4[n] = t2[n] * duration;
  vec t5[4]; LOCKSTEP(4) t5[n] = f[n].linear * t4[n];
  vec t6[4]; LOCKSTEP(4) t6[n] = f[n].viscosity * t4[n];
  vec t7[4]; LOCKSTEP(4) t7[n] = t2[n] * t6[n];
  vec t8[4]; LOCKSTEP(4) t8[n] = splat(0.08333333333333333) + t7[n];
  vec t9[4]; LOCKSTEP(4) t9[n] = splat(1.0) / t8[n];
  vec t10[4]; LOCKSTEP(4) t10[n] = splat(0.016666666666666666) + t7[n];
  vec t11[4]; LOCKSTEP(4) t11[n] = splat(1.0) / t10[n];
  vec t12[4]; LOCKSTEP(4) t12[n] = splat(4.0) + t9[n];
  vec t13[4]; LOCKSTEP(4) t13[n] = vec_mul_add(splat(0.3333333333333333), t11[n], t12[n]);
  vec t14[4]; LOCKSTEP(4) t14[n] = t4[n] * t13[n];
  vec t15[4]; LOCKSTEP(4) t15[n] = vec_mul_add(f[n].linear, t14[n], splat(4.0));
  vec t16[4]; LOCKSTEP(4) t16[n] = t15[n] + t15[n];
  vec t17[4]; LOCKSTEP(4) t17[n] = t2[n] * u[n][2];
  vec t18[4]; LOCKSTEP(4) t18[n] = t17[n] * t9[n];
  vec t19[4]; LOCKSTEP(4) t19[n] = t2[n] * u[n][3];
  vec t20[4]; LOCKSTEP(4) t20[n] = t19[n] * t11[n];
  vec t21[4]; LOCKSTEP(4) t21[n] = vec_mul_add(splat(0.08333333333333333), t18[n], t3[n]);
  vec t22[4]; LOCKSTEP(4) t22[n] = vec_mul_add(splat(0.016666666666666666), t20[n], t21[n]);
  vec t23[4]; LOCKSTEP(4) t23[n] = t22[n] / t16[n];
  vec t24[4]; LOCKSTEP(4) t24[n] = t23[n] * t5[n];
  vec t25[4]; LOCKSTEP(4) t25[n] = vec_mul_add(splat(-8.0), t24[n], t3[n]);
  vec t26[4]; LOCKSTEP(4) t26[n] = t9[n] * t24[n];
  vec t27[4]; LOCKSTEP(4) t27[n] = t11[n] * t24[n];
  vec t28[4]; LOCKSTEP(4) t28[n] = u[n][0] * t25[n];
  LOCKSTEP(4) u[n][1] = t28[n];
  vec t29[4]; LOCKSTEP(4) t29[n] = vec_mul_add(splat(-24.0), t26[n], t18[n]);
  vec t30[4]; LOCKSTEP(4) t30[n] = vec_mul_add(splat(-40.0), t27[n], t20[n]);
  vec t31[4]; LOCKSTEP(4) t31[n] = u[n][0] * t29[n];
  vec t32[4]; LOCKSTEP(4) t32[n] = u[n][0] * t30[n];
  vec t33[4]; LOCKSTEP(4) t33[n] = splat(0.08333333333333333) * t31[n];
  LOCKSTEP(4) u[n][2] = t33[n];
  vec t34[4]; LOCKSTEP(4) t34[n] = splat(0.016666666666666666) * t32[n];
  LOCKSTEP(4) u[n][3] = t34[n];
}

/* A backward Euler step of turbulent friction alone.
 * 77 instructions, 78 flops. */
INLINE void relax_turbulent(vec (*u)[VARIABLES], const friction *f, vec duration) {
  vec t1[4]; LOCKSTEP(4) t1[n] = vec_sqrt(f[n].quadratic);
  vec t2[4]; LOCKSTEP(4) t2[n] = vec_mul_add(splat(-5.691056910569106), t1[n], splat(1.0));
  vec t3[4]; LOCKSTEP(4) t3[n] = vec_max(t2[n], splat(0.09999999999999998));
  vec t4[4]; LOCKSTEP(4) t4[n] = splat(2.5925925925925926) * t1[n];
  vec t5[4]; LOCKSTEP(4) t5[n] = vec_max(t4[n], splat(0.41));
  vec t6[4]; LOCKSTEP(4) t6[n] = t5[n] * t3[n];
  vec t7[4]; LOCKSTEP(4) t7[n] = t5[n] * t5[n];
  vec t8[4]; LOCKSTEP(4) t8[n] = vec_max(u[n][0], splat(6.223015277861142e-61));
  vec t9[4]; LOCKSTEP(4) t9[n] = vec_inverse(t8[n]);
  vec t10[4]; LOCKSTEP(4) t10[n] = t9[n] * duration;
  vec t11[4]; LOCKSTEP(4) t11[n] = t10[n] * t1[n];
  vec t12[4]; LOCKSTEP(4) t12[n] = t11[n] * t7[n];
  vec t13[4]; LOCKSTEP(4) t13[n] = u[n][1] + u[n][2];
  vec t14[4]; LOCKSTEP(4) t14[n] = t13[n] + u[n][3];
  vec t15[4]; LOCKSTEP(4) t15[n] = t9[n] * t14[n];
  vec t16[4]; LOCKSTEP(4) t16[n] = vec_if_less(t15[n], splat(0.0), -t12[n], t12[n]);
  vec t17[4]; LOCKSTEP(4) t17[n] = vec_abs(t15[n]);
  vec t18[4]; LOCKSTEP(4) t18[n] = t12[n] * t17[n];
  vec t19[4]; LOCKSTEP(4) t19[n] = t6[n] * t6[n];
  vec t20[4]; LOCKSTEP(4) t20[n] = splat(0.25) * t19[n];
  vec t21[4]; LOCKSTEP(4) t21[n] = vec_mul_add(t1[n], t18[n], t20[n]);
  vec t22[4]; LOCKSTEP(4) t22[n] = vec_sqrt(t21[n]);
  vec t23[4]; LOCKSTEP(4) t23[n] = vec_abs(t6[n]);
  vec t24[4]; LOCKSTEP(4) t24[n] = vec_mul_add(splat(0.5), t23[n], t22[n]);
  vec t25[4]; LOCKSTEP(4) t25[n] = splat(0.5) * t6[n];
  vec t26[4]; LOCKSTEP(4) t26[n] = vec_if_less(t25[n], splat(0.0), t1[n], t24[n]);
  vec t27[4]; LOCKSTEP(4) t27[n] = vec_max(t26[n], splat(1.499696813895631e-241));
  vec t28[4]; LOCKSTEP(4) t28[n] = vec_if_less(t25[n], splat(0.0), t24[n], t18[n]);
  vec t29[4]; LOCKSTEP(4) t29[n] = t28[n] / t27[n];
  vec t30[4]; LOCKSTEP(4) t30[n] = splat(0.5) + t29[n];
  vec t31[4]; LOCKSTEP(4) t31[n] = splat(1.0) / t30[n];
  vec t32[4]; LOCKSTEP(4) t32[n] = splat(0.16666666666666666) + t29[n];
  vec t33[4]; LOCKSTEP(4) t33[n] = splat(1.0) / t32[n];
  vec t34[4]; LOCKSTEP(4) t34[n] = t9[n] * u[n][2];
  vec t35[4]; LOCKSTEP(4) t35[n] = t34[n] * t31[n];
  vec t36[4]; LOCKSTEP(4) t36[n] = t9[n] * u[n][3];
  vec t37[4]; LOCKSTEP(4) t37[n] = vec_mul_add(t36[n], t33[n], t35[n]);
  vec t38[4]; LOCKSTEP(4) t38[n] = splat(0.6666666666666666) + t31[n];
  vec t39[4]; LOCKSTEP(4) t39[n] = vec_mul_add(t37[n], t16[n], t6[n]);
  vec t40[4]; LOCKSTEP(4) t40[n] = vec_mul_add(splat(0.5555555555555556), t33[n], t38[n]);
  vec t41[4]; LOCKSTEP(4) t41[n] = t1[n] * t40[n];
  vec t42[4]; LOCKSTEP(4) t42[n] = t39[n] * t39[n];
  vec t43[4]; LOCKSTEP(4) t43[n] = splat(0.25) * t42[n];
  vec t44[4]; LOCKSTEP(4) t44[n] = t18[n] * t41[n];
  vec t45[4]; LOCKSTEP(4) t45[n] = vec_mul_add(splat(1.5), t44[n], t43[n]);
  vec t46[4]; LOCKSTEP(4) t46[n] = splat(1.5) * t41[n];
  vec t47[4]; LOCKSTEP(4) t47[n] = vec_sqrt(t45[n]);
  vec t48[4]; LOCKSTEP(4) t48[n] = vec_abs(t39[n]);
  vec t49[4]; LOCKSTEP(4) t49[n] = vec_mul_add(splat(0.5), t48[n], t47[n]);
  vec t50[4]; LOCKSTEP(4) t50[n] = splat(0.5) * t39[n];
  vec t51[4]; LOCKSTEP(4) t51[n] = vec_if_less(t50[n], splat(0.0), t49[n], t18[n]);
  vec t52[4]; LOCKSTEP(4) t52[n] = vec_if_less(t50[n], splat(0.0), t46[n], t49[n]);
  vec t53[4]; LOCKSTEP(4) t53[n] = vec_max(t52[n], splat(1.499696813895631e-241));
  vec t54[4]; LOCKSTEP(4) t54[n] = t51[n] / t53[n];
  vec t55[4]; LOCKSTEP(4) t55[n] = splat(0.5) + t54[n];
  vec t56[4]; LOCKSTEP(4) t56[n] = splat(1.0) / t55[n];
  vec t57[4]; LOCKSTEP(4) t57[n] = splat(0.6666666666666666) + t56[n];
  vec t58[4]; LOCKSTEP(4) t58[n] = splat(0.16666666666666666) + t54[n];
  vec t59[4]; LOCKSTEP(4) t59[n] = splat(1.0) / t58[n];
  vec t60[4]; LOCKSTEP(4) t60[n] = vec_mul_add(splat(0.5555555555555556), t59[n], t57[n]);
  vec t61[4]; LOCKSTEP(4) t61[n] = t1[n] * t60[n];
  vec t62[4]; LOCKSTEP(4) t62[n] = t54[n] * t61[n];
  vec t63[4]; LOCKSTEP(4) t63[n] = t1[n] * t54[n];
  vec t64[4]; LOCKSTEP(4) t64[n] = vec_mul_add(splat(1.5), t62[n], t6[n]);
  vec t65[4]; LOCKSTEP(4) t65[n] = u[n][2] * t56[n];
  vec t66[4]; LOCKSTEP(4) t66[n] = vec_mul_add(splat(0.5), t65[n], u[n][1]);
  vec t67[4]; LOCKSTEP(4) t67[n] = u[n][3] * t59[n];
  vec t68[4]; LOCKSTEP(4) t68[n] = vec_mul_add(splat(0.16666666666666666), t67[n], t66[n]);
  vec t69[4]; LOCKSTEP(4) t69[n] = t68[n] * t63[n];
  vec t70[4]; LOCKSTEP(4) t70[n] = t69[n] / t64[n];
  vec t71[4]; LOCKSTEP(4) t71[n] = u[n][1] - t70[n];
  LOCKSTEP(4) u[n][1] = t71[n];
  vec t72[4]; LOCKSTEP(4) t72[n] = vec_mul_add(splat(-3.0), t70[n], u[n][2]);
  vec t73[4]; LOCKSTEP(4) t73[n] = t56[n] * t72[n];
  vec t74[4]; LOCKSTEP(4) t74[n] = vec_mul_add(splat(-5.0), t70[n], u[n][3]);
  vec t75[4]; LOCKSTEP(4) t75[n] = splat(0.5) * t73[n];
  LOCKSTEP(4) u[n][2] = t75[n];
  vec t76[4]; LOCKSTEP(4) t76[n] = t59[n] * t74[n];
  vec t77[4]; LOCKSTEP(4) t77[n] = splat(0.16666666666666666) * t76[n];
  LOCKSTEP(4) u[n][3] = t77[n];
}

/* Positive wherever cube_blend may be.
 * 20 instructions, 25 flops. */
INLINE vec cube_alarm(const vec *x) {
  const vec t1 = x[2] * x[2];
  const vec t2 = x[2] * t1;
  const vec t3 = x[0] * x[0];
  const vec t4 = x[0] * t3;
  const vec t5 = t4 - t2;
  const vec t6 = t5 * t5;
  const vec t7 = t4 + t2;
  const vec t8 = splat(0.16666666666666666) * t6;
  const vec t9 = x[1] * x[1];
  const vec t10 = x[1] * t9;
  const vec t11 = vec_mul_add(splat(4.0), t10, t7);
  const vec t12 = t11 * t11;
  const vec t13 = vec_mul_add(splat(-2.0), t10, t7);
  const vec t14 = vec_mul_add(splat(3.0), t6, t12);
  const vec t15 = t13 * t13;
  const vec t16 = vec_mul_add(splat(-2.967866072376247e-05), t14, t8);
  const vec t17 = splat(0.044444444444444446) * t15;
  const vec t18 = vec_mul_add(splat(-2.967866072376247e-05), t14, t17);
  const vec t19 = vec_mul_add(splat(-2.3742928579009977e-05), t15, t18);
  const vec t20 = vec_max(t19, t16);
  return t20;
}

/* The share of finite volumes, before its cap and its neighbours' say.
 * 48 instructions, 61 flops. */
INLINE vec cube_blend(const vec *x) {
  const vec t1 = x[2] * x[2];
  const vec t2 = x[2] * t1;
  const vec t3 = x[0] * x[0];
  const vec t4 = x[0] * t3;
  const vec t5 = t4 + t2;
  const vec t6 = t4 - t2;
  const vec t7 = t6 * t6;
  const vec t8 = x[1] * x[1];
  const vec t9 = x[1] * t8;
  const vec t10 = vec_mul_add(splat(4.0), t9, t5);
  const vec t11 = t10 * t10;
  const vec t12 = vec_mul_add(splat(-2.0), t9, t5);
  const vec t13 = vec_mul_add(splat(3.0), t7, t11);
  const vec t14 = t12 * t12;
  const vec t15 = splat(0.05555555555555555) * t13;
  const vec t16 = vec_max(t15, splat(1.499696813895631e-241));
  const vec t17 = splat(0.05555555555555555) * t13;
  const vec t18 = t7 / t16;
  const vec t19 = vec_mul_add(splat(0.044444444444444446), t14, t17);
  const vec t20 = splat(0.16666666666666666) * t18;
  const vec t21 = vec_max(t19, splat(1.499696813895631e-241));
  const vec t22 = t14 / t21;
  const vec t23 = splat(0.044444444444444446) * t22;
  const vec t24 = vec_max(t23, t20);
  const vec t25 = vec_mul_add(splat(-4307.588248070978), t24, splat(9.21024036697585));
  const vec t26 = vec_min(t25, splat(8.0));
  const vec t27 = vec_max(t26, splat(-8.0));
  const vec t28 = vec_mul_add(splat(1.5918857340271492e-28), t27, splat(3.565824044220814e-26));
  const vec t29 = vec_mul_add(t27, t28, splat(7.416914011979294e-24));
  const vec t30 = vec_mul_add(t27, t29, splat(1.4240474903000245e-21));
  const vec t31 = vec_mul_add(t27, t30, splat(2.506323582928043e-19));
  const vec t32 = vec_mul_add(t27, t31, splat(4.010117732684869e-17));
  const vec t33 = vec_mul_add(t27, t32, splat(5.774569535066211e-15));
  const vec t34 = vec_mul_add(t27, t33, splat(7.39144900488475e-13));
  const vec t35 = vec_mul_add(t27, t34, splat(8.27842288547092e-11));
  const vec t36 = vec_mul_add(t27, t35, splat(7.947285970052083e-09));
  const vec t37 = vec_mul_add(t27, t36, splat(6.357828776041666e-07));
  const vec t38 = vec_mul_add(t27, t37, splat(4.0690104166666664e-05));
  const vec t39 = vec_mul_add(t27, t38, splat(0.001953125));
  const vec t40 = vec_mul_add(t27, t39, splat(0.0625));
  const vec t41 = vec_mul_add(t27, t40, splat(1.0));
  const vec t42 = t41 * t41;
  const vec t43 = t42 * t42;
  const vec t44 = t43 * t43;
  const vec t45 = vec_mul_add(t44, t44, splat(1.0));
  const vec t46 = splat(1.0) / t45;
  const vec t47 = vec_if_less(t46, splat(0.999), t46, splat(1.0));
  const vec t48 = vec_if_less(t46, splat(0.001), splat(0.0), t47);
  return t48;
}

/* Positive wherever default_blend may be.
 * 8 instructions, 11 flops. */
INLINE vec default_alarm(const vec *depth, const vec *bed) {
  const vec t1 = depth[2] + depth[4];
  const vec t2 = vec_mul_add(splat(-2.0), depth[3], t1);
  const vec t3 = t2 * t2;
  const vec t4 = vec_mul_add(splat(4.0), depth[3], t1);
  const vec t5 = splat(0.044444444444444446) * t3;
  const vec t6 = t4 * t4;
  const vec t7 = splat(1.1878573134669672e-07) * t6;
  const vec t8 = vec_mul_add(splat(-0.5993999999999999), t7, t5);
  return t8;
}

/* The share of finite volumes, before its cap and its neighbours' say.
 * 20 instructions, 20 flops. */
INLINE vec default_blend(const vec *depth, const vec *bed) {
  const vec t1 = depth[2] + depth[4];
  const vec t2 = vec_mul_add(splat(4.0), depth[3], t1);
  const vec t3 = t2 * t2;
  const vec t4 = vec_mul_add(splat(-2.0), depth[3], t1);
  const vec t5 = splat(1.1878573134669672e-07) * t3;
  const vec t6 = t4 * t4;
  const vec t7 = vec_max(t5, splat(1.499696813895631e-241));
  const vec t8 = splat(0.044444444444444446) * t6;
  const vec t9 = depth[4] + bed[4];
  const vec t10 = depth[2] + bed[2];
  const vec t11 = t10 + t9;
  const vec t12 = depth[3] + bed[3];
  const vec t13 = vec_mul_add(splat(-2.0), t12, t11);
  const vec t14 = t13 * t13;
  const vec t15 = splat(0.044444444444444446) * t14;
  const vec t16 = vec_min(t8, t15);
  const vec t17 = t16 / t7;
  const vec t18 = vec_mul_add(splat(1.25), t17, splat(-0.7499999999999999));
  const vec t19 = vec_min(t18, splat(1.0));
  const vec t20 = vec_max(t19, splat(0.0));
  return t20;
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

/* As much of `prepare` as the rises need of a node in the next element. The depths
 * and the beds are those of this line's end and of the node behind it.
 * 14 instructions, 11 flops. */
INLINE void outer_levels(const vec *u, vec bed, vec role, const vec *depths, const vec *beds, vec *p) {
  const vec t1 = beds[0] - beds[1];
  const vec t2 = vec_max(depths[0], splat(6.223015277861142e-61));
  const vec t3 = vec_inverse(t2);
  const vec t4 = depths[1] * t3;
  const vec t5 = splat(2.0) * t4;
  const vec t6 = vec_min(t5, splat(1.0));
  const vec t7 = vec_mul_add(t6, t1, beds[0]);
  const vec t8 = vec_if_less(splat(0.0), role, bed, t7);
  const vec t9 = u[0] + t8;
  p[1] = t9;
  const vec t10 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t11 = vec_inverse(t10);
  const vec t12 = t11 * u[1];
  p[2] = t12;
  const vec t13 = t11 * u[2];
  p[3] = t13;
  const vec t14 = t11 * u[3];
  p[4] = t14;
}

/* Those of a node's water, between its two neighbours.
 * 99 instructions, 64 flops. */
INLINE void subcell_rises(const double *spacing, point last, point own, point next, vec *rises) {
  const vec t1 = own.p[1] - own.u[0];
  const vec t2 = next.p[1] - next.u[0];
  const vec t3 = t2 - t1;
  const vec t4 = t1 - last.p[1];
  const vec t5 = t4 + last.u[0];
  const vec t6 = splat(spacing[3]) * t3;
  const vec t7 = splat(spacing[2]) * t5;
  const vec t8 = vec_max(t7, t6);
  const vec t9 = vec_min(t8, splat(0.0));
  const vec t10 = vec_min(t7, t6);
  const vec t11 = vec_max(t10, t9);
  const vec t12 = vec_abs(t11);
  const vec t13 = vec_mul_add(splat(0.25), own.u[0], t12);
  const vec t14 = splat(spacing[5]) * t3;
  const vec t15 = splat(spacing[4]) * t5;
  const vec t16 = splat(spacing[0]) * t5;
  const vec t17 = vec_mul_add(splat(spacing[1]), t3, t16);
  const vec t18 = vec_max(t15, t14);
  const vec t19 = vec_min(t18, splat(0.0));
  const vec t20 = vec_min(t15, t14);
  const vec t21 = vec_max(t20, t19);
  const vec t22 = vec_clip(t17, t21);
  const vec t23 = vec_clip(t22, t13);
  const vec t24 = next.p[1] - own.p[1];
  const vec t25 = splat(spacing[3]) * t24;
  const vec t26 = own.p[1] - last.p[1];
  const vec t27 = splat(spacing[2]) * t26;
  const vec t28 = vec_max(t27, t25);
  const vec t29 = vec_min(t28, splat(0.0));
  const vec t30 = vec_min(t27, t25);
  const vec t31 = vec_max(t30, t29);
  const vec t32 = vec_abs(t31);
  const vec t33 = vec_mul_add(splat(0.25), own.u[0], t32);
  const vec t34 = vec_mul_add(splat(2.0), t32, -t12);
  const vec t35 = vec_min(t34, t12);
  const vec t36 = splat(2.0) * own.p[0];
  const vec t37 = next.u[0] * t36;
  const vec t38 = vec_min(t37, splat(1.0));
  const vec t39 = last.u[0] * t36;
  const vec t40 = vec_min(t39, splat(1.0));
  const vec t41 = vec_if_less(t24, splat(0.0), t40, t38);
  const vec t42 = t41 * t33;
  const vec t43 = vec_max(t35, t42);
  const vec t44 = splat(spacing[5]) * t24;
  const vec t45 = splat(spacing[4]) * t26;
  const vec t46 = vec_max(t45, t44);
  const vec t47 = vec_min(t46, splat(0.0));
  const vec t48 = vec_min(t45, t44);
  const vec t49 = vec_max(t48, t47);
  const vec t50 = splat(spacing[0]) * t26;
  const vec t51 = vec_mul_add(splat(spacing[1]), t24, t50);
  const vec t52 = last.u[0] + t26;
  const vec t53 = vec_clip(t51, t49);
  const vec t54 = next.u[0] - t24;
  const vec t55 = vec_if_less(t24, splat(0.0), t54, t52);
  const vec t56 = t36 * t55;
  const vec t57 = vec_min(t56, splat(1.0));
  const vec t58 = t57 * t53;
  const vec t59 = vec_clip(t58, t43);
  const vec t60 = t59 - t23;
  const vec t61 = vec_clip(t60, own.u[0]);
  rises[0] = t61;
  const vec t62 = t23 + t61;
  const vec t63 = vec_mul_add(next.p[2], t38, -own.p[2]);
  const vec t64 = splat(spacing[5]) * t63;
  const vec t65 = vec_neg_mul_add(last.p[2], t40, own.p[2]);
  const vec t66 = splat(spacing[4]) * t65;
  const vec t67 = splat(spacing[0]) * t65;
  const vec t68 = vec_mul_add(splat(spacing[1]), t63, t67);
  const vec t69 = vec_max(t66, t64);
  const vec t70 = vec_min(t69, splat(0.0));
  const vec t71 = vec_min(t66, t64);
  const vec t72 = vec_max(t71, t70);
  const vec t73 = vec_clip(t68, t72);
  rises[1] = t73;
  const vec t74 = vec_mul_add(next.p[3], t38, -own.p[3]);
  const vec t75 = vec_mul_add(next.p[4], t38, -own.p[4]);
  const vec t76 = splat(spacing[5]) * t74;
  const vec t77 = vec_neg_mul_add(last.p[3], t40, own.p[3]);
  const vec t78 = vec_neg_mul_add(last.p[4], t40, own.p[4]);
  const vec t79 = splat(spacing[4]) * t77;
  const vec t80 = splat(spacing[0]) * t77;
  const vec t81 = vec_mul_add(splat(spacing[1]), t74, t80);
  const vec t82 = vec_max(t79, t76);
  const vec t83 = vec_min(t82, splat(0.0));
  const vec t84 = vec_min(t79, t76);
  const vec t85 = vec_max(t84, t83);
  const vec t86 = vec_clip(t81, t85);
  rises[2] = t86;
  const vec t87 = splat(spacing[5]) * t75;
  const vec t88 = splat(spacing[4]) * t78;
  const vec t89 = splat(spacing[0]) * t78;
  const vec t90 = vec_mul_add(splat(spacing[1]), t75, t89);
  const vec t91 = vec_max(t88, t87);
  const vec t92 = vec_min(t91, splat(0.0));
  const vec t93 = vec_min(t88, t87);
  const vec t94 = vec_max(t93, t92);
  const vec t95 = vec_clip(t90, t94);
  rises[3] = t95;
  const vec t96 = vec_max(t59, t62);
  const vec t97 = vec_min(t96, splat(0.0));
  const vec t98 = vec_min(t59, t62);
  const vec t99 = vec_max(t98, t97);
  rises[4] = t99;
}

/* A node's rises, in the lanes where `where` is positive.
 * 11 instructions, 2 flops. */
INLINE void flatten_where(vec where, vec *rises) {
  const vec t1 = rises[4] - rises[0];
  const vec t2 = vec_max(rises[4], t1);
  const vec t3 = vec_min(t2, splat(0.0));
  const vec t4 = vec_min(rises[4], t1);
  const vec t5 = vec_max(t4, t3);
  const vec t6 = t5 - t1;
  const vec t7 = vec_if_less(splat(0.0), where, t5, rises[4]);
  rises[4] = t7;
  const vec t8 = vec_if_less(splat(0.0), where, t6, rises[0]);
  rises[0] = t8;
  const vec t9 = vec_if_less(splat(0.0), where, splat(0.0), rises[1]);
  rises[1] = t9;
  const vec t10 = vec_if_less(splat(0.0), where, splat(0.0), rises[2]);
  rises[2] = t10;
  const vec t11 = vec_if_less(splat(0.0), where, splat(0.0), rises[3]);
  rises[3] = t11;
}

/* A subface's departures from the central scheme, and the energy that they make.
 * 222 instructions, 211 flops. */
INLINE void cross_subface(const double *place, const vec *normal, point left, point right,
    const vec *left_rises, const vec *right_rises, const subcell_weights *weights,
    vec gravity, subface *to) {
  const vec t1 = vec_mul_add(splat(place[1]), right_rises[0], right.u[0]);
  const vec t2 = vec_mul_add(splat(place[1]), right_rises[4], right.p[1]);
  const vec t3 = t2 - t1;
  const vec t4 = right.u[0] + t1;
  const vec t5 = vec_mul_add(splat(place[0]), left_rises[0], left.u[0]);
  const vec t6 = vec_mul_add(splat(place[0]), left_rises[4], left.p[1]);
  const vec t7 = t6 - t5;
  const vec t8 = left.u[0] + t5;
  const vec t9 = vec_max(t7, t3);
  const vec t10 = t3 - t7;
  const vec t11 = vec_abs(t10);
  const vec t12 = splat(0.5) * t11;
  const vec t13 = t2 - t9;
  const vec t14 = vec_max(t13, splat(0.0));
  const vec t15 = t2 - right.p[1];
  const vec t16 = t6 - t9;
  const vec t17 = t15 * t4;
  const vec t18 = vec_max(t16, splat(0.0));
  const vec t19 = t6 - left.p[1];
  const vec t20 = -gravity * t17;
  const vec t21 = t19 * t8;
  const vec t22 = -gravity * t21;
  const vec t23 = vec_min(t18, t14);
  const vec t24 = vec_min(t12, t23);
  const vec t25 = t18 + t24;
  const vec t26 = t14 + t24;
  const vec t27 = -right.p[1] + left.p[1];
  const vec t28 = vec_max(t27, splat(0.0));
  const vec t29 = vec_mul_add(splat(0.5), t28, t25);
  const vec t30 = left.p[0] * t29;
  const vec t31 = splat(2.0) * t30;
  const vec t32 = vec_min(t31, splat(1.0));
  const vec t33 = vec_max(t32, weights->least_share);
  to->face.left_share = t33;
  const vec t34 = vec_max(-t27, splat(0.0));
  const vec t35 = vec_mul_add(splat(0.5), t34, t26);
  const vec t36 = right.p[0] * t35;
  const vec t37 = splat(2.0) * t36;
  const vec t38 = vec_min(t37, splat(1.0));
  const vec t39 = vec_max(t38, weights->least_share);
  to->face.right_share = t39;
  const vec t40 = vec_max(left.u[0], right.u[0]);
  const vec t41 = vec_max(t40, splat(6.223015277861142e-61));
  const vec t42 = vec_inverse(t41);
  const vec t43 = right.u[0] - left.u[0];
  const vec t44 = vec_max(-t27, t43);
  const vec t45 = vec_min(t44, splat(0.0));
  const vec t46 = vec_min(-t27, t43);
  const vec t47 = vec_max(t46, t45);
  const vec t48 = vec_abs(t47);
  const vec t49 = t48 * t42;
  const vec t50 = splat(6.0) * t49;
  const vec t51 = vec_max(t25, t26);
  const vec t52 = gravity * t51;
  const vec t53 = vec_mul_add(splat(place[1]), right_rises[3], right.p[4]);
  const vec t54 = vec_abs(t53);
  const vec t55 = vec_mul_add(splat(place[0]), left_rises[3], left.p[4]);
  const vec t56 = vec_abs(t55);
  const vec t57 = vec_max(t56, t54);
  const vec t58 = vec_abs(t57);
  const vec t59 = vec_mul_add(splat(place[1]), right_rises[2], right.p[3]);
  const vec t60 = vec_abs(t59);
  const vec t61 = vec_mul_add(splat(place[0]), left_rises[2], left.p[3]);
  const vec t62 = vec_abs(t61);
  const vec t63 = vec_max(t62, t60);
  const vec t64 = t63 + t57;
  const vec t65 = vec_abs(t63);
  const vec t66 = t65 + t58;
  const vec t67 = vec_mul_add(t66, t66, t52);
  const vec t68 = vec_sqrt(t67);
  const vec t69 = vec_max(t68, weights->least_celerity);
  const vec t70 = vec_max(t69, splat(6.223015277861142e-61));
  const vec t71 = vec_inverse(t70);
  const vec t72 = splat(-3.0) * right.p[2];
  const vec t73 = vec_mul_add(splat(3.0), left.p[2], t72);
  const vec t74 = vec_max(t73, splat(0.0));
  const vec t75 = vec_min(t74, t69);
  const vec t76 = t75 * t71;
  const vec t77 = vec_min(t76, t50);
  const vec t78 = splat(-1.0) + t77;
  const vec t79 = weights->cells * t78;
  const vec t80 = t77 * weights->strength;
  const vec t81 = left.u[1] * t33;
  const vec t82 = vec_mul_add(right.u[1], t39, t81);
  const vec t83 = left.u[0] * t33;
  const vec t84 = right.u[0] * t39;
  const vec t85 = t82 * t79;
  const vec t86 = vec_abs(t82);
  const vec t87 = splat(0.25) * t86;
  const vec t88 = t84 - t83;
  const vec t89 = vec_max(-t27, t88);
  const vec t90 = vec_min(t89, splat(0.0));
  const vec t91 = vec_min(-t27, t88);
  const vec t92 = vec_max(t91, t90);
  const vec t93 = vec_mul_add(splat(place[1]), right_rises[1], right.p[2]);
  const vec t94 = splat(-0.3333333333333333) * t73;
  const vec t95 = left.p[2] + right.p[2];
  const vec t96 = left.u[0] + right.u[0];
  const vec t97 = vec_max(t96, splat(6.223015277861142e-61));
  const vec t98 = vec_inverse(t97);
  const vec t99 = -t27 - t43;
  const vec t100 = vec_max(t99, -t43);
  const vec t101 = vec_min(t100, splat(0.0));
  const vec t102 = vec_min(t99, -t43);
  const vec t103 = vec_max(t102, t101);
  const vec t104 = t103 * t98;
  const vec t105 = t104 * t95;
  const vec t106 = vec_max(t105, t94);
  const vec t107 = vec_min(t106, splat(0.0));
  const vec t108 = vec_min(t105, t94);
  const vec t109 = vec_max(t108, t107);
  const vec t110 = vec_mul_add(splat(place[0]), left_rises[1], left.p[2]);
  const vec t111 = t93 - t110;
  const vec t112 = vec_max(t111, t109);
  const vec t113 = vec_min(t112, splat(0.0));
  const vec t114 = vec_min(t111, t109);
  const vec t115 = vec_max(t114, t113);
  const vec t116 = vec_mul_add(splat(0.5), t115, t110);
  const vec t117 = vec_mul_add(splat(-0.5), t115, t93);
  const vec t118 = vec_min(t116, t117);
  const vec t119 = t118 - t68;
  const vec t120 = vec_min(t119, splat(0.0));
  const vec t121 = vec_max(t116, t117);
  const vec t122 = t121 + t68;
  const vec t123 = vec_max(t122, splat(0.0));
  const vec t124 = vec_max(t123, -t120);
  const vec t125 = t124 * t92;
  const vec t126 = vec_neg_mul_add(t125, t80, t85);
  const vec t127 = t123 - t117;
  const vec t128 = t123 - t120;
  const vec t129 = vec_max(t128, splat(6.223015277861142e-61));
  const vec t130 = vec_inverse(t129);
  const vec t131 = t123 * t130;
  const vec t132 = t120 * t130;
  const vec t133 = t116 - t120;
  const vec t134 = t26 * t132;
  const vec t135 = t134 * t127;
  const vec t136 = t25 * t131;
  const vec t137 = t136 * t133;
  const vec t138 = t55 * t137;
  const vec t139 = t61 * t137;
  const vec t140 = t116 * t137;
  const vec t141 = vec_mul_add(t53, t135, t138);
  const vec t142 = vec_mul_add(t59, t135, t139);
  const vec t143 = vec_mul_add(t117, t135, t140);
  const vec t144 = t137 + t135;
  const vec t145 = t141 * t79;
  const vec t146 = t142 * t79;
  const vec t147 = t143 * t79;
  const vec t148 = t144 * t79;
  const vec t149 = vec_mul_add(splat(-2.0), t148, t126);
  const vec t150 = t27 * t149;
  const vec t151 = splat(-0.5) * gravity;
  const vec t152 = t151 * t150;
  const vec t153 = t126 * t95;
  const vec t154 = t83 + t84;
  const vec t155 = t124 * t154;
  const vec t156 = t155 * t80;
  const vec t157 = t73 * t156;
  const vec t158 = vec_mul_add(splat(0.3333333333333333), t157, t153);
  const vec t159 = vec_mul_add(splat(-4.0), t147, t158);
  const vec t160 = vec_neg_mul_add(t149, t95, t159);
  const vec t161 = t73 * t160;
  const vec t162 = left.p[3] + right.p[3];
  const vec t163 = t126 * t162;
  const vec t164 = right.p[3] - left.p[3];
  const vec t165 = vec_neg_mul_add(t164, t156, t163);
  const vec t166 = vec_mul_add(splat(-4.0), t146, t165);
  const vec t167 = vec_neg_mul_add(t149, t162, t166);
  const vec t168 = vec_neg_mul_add(t164, t167, t161);
  const vec t169 = vec_mul_add(splat(-0.08333333333333333), t168, t152);
  const vec t170 = left.p[4] + right.p[4];
  const vec t171 = t126 * t170;
  const vec t172 = right.p[4] - left.p[4];
  const vec t173 = vec_neg_mul_add(t172, t156, t171);
  const vec t174 = vec_mul_add(splat(-4.0), t145, t173);
  const vec t175 = vec_neg_mul_add(t149, t170, t174);
  const vec t176 = t172 * t175;
  const vec t177 = vec_mul_add(splat(0.05), t176, t169);
  const vec t178 = t26 - t25;
  const vec t179 = t25 + t26;
  const vec t180 = t179 * t178;
  const vec t181 = gravity * t180;
  const vec t182 = vec_mul_add(t131, t181, t20);
  const vec t183 = vec_mul_add(t132, t181, t22);
  const vec t184 = t27 * t83;
  const vec t185 = vec_neg_mul_add(gravity, t184, t183);
  const vec t186 = t79 * t185;
  const vec t187 = vec_mul_add(splat(-2.0), t186, -t159);
  to->face.dissipation[1] = t187;
  const vec t188 = left.p[2] * t186;
  const vec t189 = splat(2.0) * t186;
  const vec t190 = t27 * t84;
  const vec t191 = vec_mul_add(gravity, t190, t182);
  const vec t192 = t79 * t191;
  const vec t193 = vec_neg_mul_add(right.p[2], t192, t188);
  const vec t194 = vec_mul_add(splat(-2.0), t192, t189);
  to->face.force[0] = t194;
  const vec t195 = vec_mul_add(splat(-0.5), t193, t177);
  to->made = t195;
  const vec t196 = vec_if_less(-t27, splat(0.0), t83, t84);
  const vec t197 = vec_clip(-t27, t196);
  const vec t198 = vec_min(t83, t84);
  const vec t199 = t124 * t197;
  const vec t200 = t27 * t199;
  const vec t201 = t64 * t198;
  const vec t202 = t199 * t170;
  const vec t203 = t199 * t162;
  const vec t204 = t199 * t95;
  const vec t205 = splat(6.0) * gravity;
  const vec t206 = t205 * t200;
  const vec t207 = t73 * t155;
  const vec t208 = vec_mul_add(splat(-0.3333333333333333), t207, t204);
  const vec t209 = t208 - t204;
  const vec t210 = vec_mul_add(t73, t209, t206);
  const vec t211 = vec_mul_add(t164, t155, t203);
  const vec t212 = t211 - t203;
  const vec t213 = vec_neg_mul_add(t164, t212, t210);
  const vec t214 = vec_mul_add(t172, t155, t202);
  const vec t215 = t214 - t202;
  const vec t216 = t172 * t215;
  const vec t217 = splat(0.25) * t155;
  to->swaps[0] = t217;
  const vec t218 = vec_mul_add(splat(-0.6), t216, t213);
  const vec t219 = weights->strength * t218;
  const vec t220 = splat(-0.08333333333333333) * t219;
  to->spent = t220;
  const vec t221 = splat(0.5) * t199;
  to->spill = t221;
  const vec t222 = vec_abs(t199);
  const vec t223 = vec_mul_add(splat(0.25), t222, t87);
  const vec t224 = vec_mul_add(splat(0.5), t201, t223);
  to->face.rise = -t27;
  to->swaps[1] = t224;
  to->face.dissipation[0] = -t149;
  to->face.dissipation[2] = -t166;
  to->face.dissipation[3] = -t174;
}

/* From the blend that the indicator asks for, and the one at a shore.
 * 13 instructions, 6 flops. */
INLINE void weigh_subcells(vec asked, vec shore, vec depth, vec fall, vec dissipates, vec is_cut,
    vec gravity, vec dry_depth, subcell_weights *weights) {
  const vec t1 = vec_abs(fall);
  const vec t2 = vec_max(t1, splat(6.223015277861142e-61));
  const vec t3 = vec_inverse(t2);
  const vec t4 = splat(0.1) * depth;
  const vec t5 = vec_max(t4, splat(0.0));
  const vec t6 = vec_min(t5, t1);
  const vec t7 = t6 * t3;
  const vec t8 = vec_if_less(t4, t1, t7, splat(1.0));
  const vec t9 = asked * t8;
  const vec t10 = vec_max(shore, t9);
  weights->central = t10;
  const vec t11 = t10 * dissipates;
  weights->cells = t11;
  const vec t12 = vec_max(shore, asked);
  const vec t13 = dissipates * t12;
  weights->strength = t13;
  const vec t14 = gravity * dry_depth;
  const vec t15 = vec_sqrt(t14);
  weights->least_celerity = t15;
  const vec t16 = splat(1.0) - is_cut;
  weights->shore = shore;
  weights->least_share = t16;
}

/* From the energy that a line makes, and what first order would dissipate.
 * 4 instructions, 2 flops. */
INLINE vec fallback_share(vec made, vec spent) {
  const vec t1 = vec_max(made, splat(0.0));
  const vec t2 = t1 + spent;
  const vec t3 = vec_max(t2, splat(1.499696813895631e-241));
  const vec t4 = t1 / t3;
  return t4;
}

/* Moves a subface by that share towards first order.
 * 28 instructions, 35 flops. */
INLINE void fall_back(const double *place, const vec *normal, point left, point right, vec share, vec strength,
    subface *to) {
  const vec t1 = share * strength;
  const vec t2 = t1 * to->spill;
  const vec t3 = t1 * to->swaps[0];
  const vec t4 = splat(2.0) * t2;
  const vec t5 = splat(-1.0) + share;
  const vec t6 = vec_neg_mul_add(to->face.dissipation[0], t5, t4);
  to->face.dissipation[0] = t6;
  const vec t7 = left.p[2] + right.p[2];
  const vec t8 = t7 * t2;
  const vec t9 = splat(2.0) * t8;
  const vec t10 = right.p[2] - left.p[2];
  const vec t11 = t10 * t3;
  const vec t12 = vec_mul_add(splat(4.0), t11, t9);
  const vec t13 = vec_neg_mul_add(to->face.dissipation[1], t5, t12);
  to->face.dissipation[1] = t13;
  const vec t14 = left.p[3] + right.p[3];
  const vec t15 = t14 * t2;
  const vec t16 = splat(2.0) * t15;
  const vec t17 = right.p[3] - left.p[3];
  const vec t18 = t17 * t3;
  const vec t19 = vec_mul_add(splat(4.0), t18, t16);
  const vec t20 = vec_neg_mul_add(to->face.dissipation[2], t5, t19);
  to->face.dissipation[2] = t20;
  const vec t21 = left.p[4] + right.p[4];
  const vec t22 = t21 * t2;
  const vec t23 = splat(2.0) * t22;
  const vec t24 = right.p[4] - left.p[4];
  const vec t25 = t24 * t3;
  const vec t26 = vec_mul_add(splat(4.0), t25, t23);
  const vec t27 = vec_neg_mul_add(to->face.dissipation[3], t5, t26);
  to->face.dissipation[3] = t27;
  const vec t28 = t5 * to->face.force[0];
  to->face.force[0] = -t28;
}

/* Positive where `where` is, and both sides' water stands above the higher bed.
 * 8 instructions, 2 flops. */
INLINE vec where_drowned(vec where, point left, point right, vec bed_step) {
  const vec t1 = vec_max(-bed_step, splat(0.0));
  const vec t2 = right.u[0] - t1;
  const vec t3 = vec_max(t2, splat(0.0));
  const vec t4 = vec_max(bed_step, splat(0.0));
  const vec t5 = left.u[0] - t4;
  const vec t6 = vec_max(t5, splat(0.0));
  const vec t7 = vec_min(t6, t3);
  const vec t8 = vec_min(where, t7);
  return t8;
}

/* Makes the face a step, in the lanes where `where` is positive.
 * 88 instructions, 58 flops. */
INLINE void take_step_where(vec where, point left, point right, vec bed_step, vec gravity, face *f, damping *d) {
  const vec t1 = vec_max(bed_step, splat(0.0));
  const vec t2 = left.u[0] - t1;
  const vec t3 = vec_max(t2, splat(0.0));
  const vec t4 = vec_max(-bed_step, splat(0.0));
  const vec t5 = right.u[0] - t4;
  const vec t6 = vec_max(t5, splat(0.0));
  const vec t7 = t6 - t3;
  const vec t8 = right.p[1] - left.p[1];
  const vec t9 = vec_min(t3, t6);
  const vec t10 = vec_abs(left.p[1]);
  const vec t11 = splat(9.5367431640625e-07) * t10;
  const vec t12 = vec_if_less(t11, t9, t8, t7);
  const vec t13 = vec_if_less(splat(0.0), where, t12, f->rise);
  f->rise = t13;
  const vec t14 = splat(2.0) / gravity;
  const vec t15 = left.p[2] + right.p[2];
  const vec t16 = t15 * t14;
  const vec t17 = splat(-2.0) * t14;
  const vec t18 = right.p[2] - left.p[2];
  const vec t19 = t18 * t16;
  const vec t20 = vec_mul_add(splat(0.25), t19, t12);
  const vec t21 = vec_max(t12, t20);
  const vec t22 = vec_min(t21, splat(0.0));
  const vec t23 = vec_min(t12, t20);
  const vec t24 = vec_max(t23, t22);
  const vec t25 = t24 - t12;
  const vec t26 = right.u[0] - left.u[0];
  const vec t27 = vec_abs(t26);
  const vec t28 = vec_max(t27, splat(6.223015277861142e-61));
  const vec t29 = vec_inverse(t28);
  const vec t30 = vec_abs(bed_step);
  const vec t31 = splat(4.0) * t30;
  const vec t32 = vec_abs(splat(0.0));
  const vec t33 = vec_mul_add(splat(4.0), t32, t31);
  const vec t34 = vec_max(t33, splat(0.0));
  const vec t35 = vec_min(t34, t27);
  const vec t36 = t35 * t29;
  const vec t37 = right.p[2] * right.p[2];
  const vec t38 = right.p[0] * t37;
  const vec t39 = left.p[2] * left.p[2];
  const vec t40 = left.p[0] * t39;
  const vec t41 = vec_max(t40, t38);
  const vec t42 = vec_mul_add(t17, t41, splat(5.08));
  const vec t43 = vec_max(t42, splat(0.0));
  const vec t44 = vec_min(t43, splat(1.0));
  const vec t45 = vec_if_less(bed_step, splat(0.0), left.u[0], right.u[0]);
  const vec t46 = vec_max(t45, splat(6.223015277861142e-61));
  const vec t47 = vec_inverse(t46);
  const vec t48 = vec_if_less(bed_step, splat(0.0), t6, t3);
  const vec t49 = vec_mul_add(splat(3.0), t48, -t45);
  const vec t50 = vec_max(t49, splat(0.0));
  const vec t51 = vec_min(t50, t45);
  const vec t52 = t51 * t47;
  const vec t53 = t52 * t44;
  const vec t54 = t53 * t36;
  const vec t55 = vec_mul_add(t54, t25, t12);
  const vec t56 = vec_if_less(splat(0.0), where, t55, d->jump);
  d->jump = t56;
  const vec t57 = t3 + t6;
  const vec t58 = vec_abs(t18);
  const vec t59 = vec_max(t58, splat(6.223015277861142e-61));
  const vec t60 = vec_inverse(t59);
  const vec t61 = right.u[1] - left.u[1];
  const vec t62 = left.u[0] + right.u[0];
  const vec t63 = vec_max(t62, splat(6.223015277861142e-61));
  const vec t64 = vec_inverse(t63);
  const vec t65 = t64 * t61;
  const vec t66 = splat(2.0) * t65;
  const vec t67 = vec_max(t18, t66);
  const vec t68 = vec_min(t67, splat(0.0));
  const vec t69 = vec_min(t18, t66);
  const vec t70 = vec_max(t69, t68);
  const vec t71 = vec_abs(t70);
  const vec t72 = vec_max(t71, splat(0.0));
  const vec t73 = vec_min(t72, t58);
  const vec t74 = vec_mul_add(t73, t60, splat(-1.0));
  const vec t75 = vec_mul_add(t54, t74, splat(1.0));
  const vec t76 = t75 * t57;
  const vec t77 = vec_if_less(splat(0.0), where, t76, d->depth_sum);
  d->depth_sum = t77;
  const vec t78 = left.p[0] * t3;
  const vec t79 = vec_if_less(t3, left.u[0], t78, splat(1.0));
  const vec t80 = right.u[0] * t64;
  const vec t81 = vec_mul_add(splat(-0.5), t79, t80);
  const vec t82 = left.u[0] * t64;
  const vec t83 = t54 * t81;
  const vec t84 = vec_mul_add(splat(2.0), t83, t79);
  const vec t85 = vec_if_less(splat(0.0), where, t84, f->left_share);
  f->left_share = t85;
  const vec t86 = right.p[0] * t6;
  const vec t87 = vec_if_less(t6, right.u[0], t86, splat(1.0));
  const vec t88 = vec_mul_add(splat(-0.5), t87, t82);
  const vec t89 = t54 * t88;
  const vec t90 = vec_mul_add(splat(2.0), t89, t87);
  const vec t91 = vec_if_less(splat(0.0), where, t90, f->right_share);
  f->right_share = t91;
}

/* The mean of a polynomial.
 * 3 instructions, 5 flops. */
INLINE vec element_mean(const vec *x) {
  const vec t1 = splat(0.16666666666666666) * x[0];
  const vec t2 = vec_mul_add(splat(0.6666666666666666), x[1], t1);
  const vec t3 = vec_mul_add(splat(0.16666666666666666), x[2], t2);
  return t3;
}

/* The part along the line of a vector whose components lie a profile apart.
 * 0 instructions, 0 flops. */
INLINE vec part_along(const vec *metric, const vec *vector) {
  return vector[0];
}

/* What is given for a unit of width, for all of it.
 * 0 instructions, 0 flops. */
INLINE vec across_width(point at, vec value) {
  return value;
}

/* Likewise at a face, which is as wide as its narrower side.
 * 0 instructions, 0 flops. */
INLINE vec across_narrower(point left, point right, vec value) {
  return value;
}

/* Positive where the velocity rises from one node to the next.
 * 3 instructions, 3 flops. */
INLINE vec stretch_between(const vec *depth, const vec *discharge) {
  const vec t1 = depth[1] * discharge[0];
  const vec t2 = depth[0] * discharge[1];
  const vec t3 = t2 - t1;
  return t3;
}

/* 0 where a line stretches between all its nodes: there is no shock in that.
 * 1 instructions, 0 flops. */
INLINE vec unless_fan(vec value, vec stretch) {
  const vec t1 = vec_if_less(splat(0.0), stretch, splat(0.0), value);
  return t1;
}

/* 0 with no more than the dry depth, where both schemes leave the water standing.
 * 1 instructions, 0 flops. */
INLINE vec unless_still(vec value, vec highest, double dry_depth) {
  const vec t1 = vec_if_less(splat(dry_depth), highest, value, splat(0.0));
  return t1;
}

/* An element takes the larger blend of its two faces.
 * 1 instructions, 0 flops. */
INLINE void spread_from_faces(const vec *own, blends *to) {
  const vec t1 = vec_max(own[1], own[2]);
  to->element = t1;
  to->left = own[1];
  to->right = own[2];
}

/* An element takes its own blend, or a share of a neighbour's.
 * 5 instructions, 1 flops. */
INLINE void spread_as_paper(const vec *own, blends *to) {
  const vec t1 = vec_max(own[0], own[2]);
  const vec t2 = splat(0.5) * t1;
  const vec t3 = vec_max(own[1], t2);
  to->element = t3;
  const vec t4 = vec_max(own[0], own[1]);
  to->left = t4;
  const vec t5 = vec_max(own[1], own[2]);
  to->right = t5;
}

/* An element takes all of a neighbour's blend, but none in a fan.
 * 5 instructions, 0 flops. */
INLINE void spread_by_default(const vec *own, vec stretch, blends *to) {
  const vec t1 = vec_max(own[0], own[2]);
  const vec t2 = vec_if_less(splat(0.0), stretch, splat(0.0), t1);
  const vec t3 = vec_max(own[1], t2);
  to->element = t3;
  const vec t4 = vec_max(own[0], own[1]);
  to->left = t4;
  const vec t5 = vec_max(own[1], own[2]);
  to->right = t5;
}

/* 1 on a line that is partly dry, or has a step that its water would notice.
 * The highest depth is the line's, and the deepest the whole element's.
 * 6 instructions, 2 flops. */
INLINE vec paper_shore(vec lowest, vec highest, vec deepest, const vec *bed, vec step,
    vec width_step, double dry_depth) {
  const vec t1 = highest * splat(SWME_LEAST_STEP);
  const vec t2 = vec_if_less(t1, step, splat(1.0), splat(0.0));
  const vec t3 = splat(0.05) * highest;
  const vec t4 = vec_max(t3, splat(dry_depth));
  const vec t5 = vec_if_less(lowest, t4, splat(1.0), t2);
  const vec t6 = vec_if_less(splat(dry_depth), deepest, t5, splat(0.0));
  return t6;
}

/* 1 on a line that is partly dry, or has a step that its water would notice.
 * The highest depth is the line's, and the deepest the whole element's.
 * 20 instructions, 7 flops. */
INLINE vec default_shore(vec lowest, vec highest, vec deepest, const vec *bed, vec step,
    vec width_step, double dry_depth) {
  const vec t1 = highest * splat(SWME_LEAST_STEP);
  const vec t2 = vec_if_less(t1, step, splat(1.0), splat(0.0));
  const vec t3 = bed[2] - bed[1];
  const vec t4 = vec_abs(t3);
  const vec t5 = bed[1] - bed[0];
  const vec t6 = vec_abs(t5);
  const vec t7 = vec_max(t6, t4);
  const vec t8 = vec_max(t5, t3);
  const vec t9 = vec_min(t8, splat(0.0));
  const vec t10 = vec_min(t5, t3);
  const vec t11 = vec_max(t10, t9);
  const vec t12 = vec_abs(t11);
  const vec t13 = vec_mul_add(splat(-8.0), t12, t7);
  const vec t14 = splat(0.125) * t7;
  const vec t15 = vec_if_less(t14, splat(0.0), t13, splat(0.0));
  const vec t16 = splat(0.25) * deepest;
  const vec t17 = vec_max(t16, t15);
  const vec t18 = vec_max(t17, splat(dry_depth));
  const vec t19 = vec_if_less(lowest, t18, splat(1.0), t2);
  const vec t20 = vec_if_less(splat(dry_depth), deepest, t19, splat(0.0));
  return t20;
}

/* Positive where the two sides differ by more than round-off.
 * 3 instructions, 2 flops. */
INLINE vec step_at_face(const vec *beds, const vec *widths, double dry_depth) {
  const vec t1 = beds[1] - beds[0];
  const vec t2 = vec_abs(t1);
  const vec t3 = t2 - splat(dry_depth);
  return t3;
}

/* Positive where two nodes differ by as much as the steps that their line has.
 * 3 instructions, 1 flops. */
INLINE vec step_at_subface(const vec *beds, const vec *widths, vec step, vec width_step) {
  const vec t1 = beds[1] - beds[0];
  const vec t2 = vec_abs(t1);
  const vec t3 = vec_if_less(t2, step, splat(0.0), step);
  return t3;
}

/* Positive wherever slow_bore_blend may be.
 * 14 instructions, 9 flops. */
INLINE vec slow_bore_alarm(const bore_ends *ends, vec blend) {
  const vec t1 = vec_if_less(ends->depth[0], ends->depth[1], ends->discharge[0], -ends->discharge[1]);
  const vec t2 = vec_abs(t1);
  const vec t3 = t1 * t2;
  const vec t4 = vec_min(ends->depth[0], ends->depth[1]);
  const vec t5 = vec_max(t4, splat(0.0));
  const vec t6 = t5 * t5;
  const vec t7 = t5 * t6;
  const vec t8 = ends->gravity * t7;
  const vec t9 = vec_mul_add(splat(-0.04000000000000001), t8, t3);
  const vec t10 = vec_max(ends->depth[0], ends->depth[1]);
  const vec t11 = t10 - t5;
  const vec t12 = vec_mul_add(splat(-0.01), t10, t11);
  const vec t13 = vec_min(t12, blend);
  const vec t14 = vec_min(t13, t9);
  return t14;
}

/* The blend at the face between two elements, as far as they hold a slow bore.
 * 37 instructions, 25 flops. */
INLINE vec slow_bore_blend(const bore_ends *ends, vec blend) {
  const vec t1 = vec_max(ends->depth[0], ends->depth[1]);
  const vec t2 = vec_max(t1, splat(6.223015277861142e-61));
  const vec t3 = vec_inverse(t2);
  const vec t4 = vec_min(ends->depth[0], ends->depth[1]);
  const vec t5 = vec_max(t4, splat(0.0));
  const vec t6 = splat(20.0) * t5;
  const vec t7 = vec_max(t6, splat(0.0));
  const vec t8 = vec_min(t7, t1);
  const vec t9 = t8 * t3;
  const vec t10 = splat(0.01) * t1;
  const vec t11 = vec_max(t10, splat(6.223015277861142e-61));
  const vec t12 = vec_inverse(t11);
  const vec t13 = splat(0.01) * t1;
  const vec t14 = ends->bed[1] - ends->bed[0];
  const vec t15 = vec_abs(t14);
  const vec t16 = vec_mul_add(splat(-0.5), t15, t13);
  const vec t17 = t1 - t5;
  const vec t18 = vec_mul_add(splat(-0.01), t1, t17);
  const vec t19 = vec_min(t18, t16);
  const vec t20 = vec_max(t19, splat(0.0));
  const vec t21 = vec_min(t20, t10);
  const vec t22 = t21 * t12;
  const vec t23 = t5 * t5;
  const vec t24 = t5 * t23;
  const vec t25 = ends->gravity * t24;
  const vec t26 = vec_sqrt(t25);
  const vec t27 = splat(0.5) * t26;
  const vec t28 = vec_max(t27, splat(6.223015277861142e-61));
  const vec t29 = vec_inverse(t28);
  const vec t30 = vec_if_less(ends->depth[0], ends->depth[1], ends->discharge[0], -ends->discharge[1]);
  const vec t31 = vec_mul_add(splat(-0.2), t26, t30);
  const vec t32 = vec_max(t31, splat(0.0));
  const vec t33 = vec_min(t32, t27);
  const vec t34 = t33 * t29;
  const vec t35 = blend * t34;
  const vec t36 = t35 * t22;
  const vec t37 = t36 * t9;
  return t37;
}

/* The depth times the surface's height over a datum.
 * 3 instructions, 3 flops. */
INLINE vec surface_moment(vec depth, vec bed, vec datum) {
  const vec t1 = bed - datum;
  const vec t2 = depth + t1;
  const vec t3 = depth * t2;
  return t3;
}

/* From an element's mean state, and the mean of its surface_moment.
 * 11 instructions, 9 flops. */
INLINE void find_levels(const vec *mean, vec moment, vec datum, const vec *first_metric,
    const vec *last_metric, vec gravity, element_means *to) {
  const vec t1 = vec_max(mean[0], splat(0.0));
  to->depth = t1;
  const vec t2 = gravity * t1;
  const vec t3 = vec_sqrt(t2);
  const vec t4 = vec_max(mean[0], splat(6.223015277861142e-61));
  const vec t5 = vec_inverse(t4);
  to->inverse_depth = t5;
  const vec t6 = t5 * mean[1];
  to->level[1] = t6;
  const vec t7 = vec_abs(t6);
  const vec t8 = t7 + t3;
  to->speed = t8;
  const vec t9 = vec_mul_add(t5, moment, datum);
  to->level[0] = t9;
  const vec t10 = t5 * mean[2];
  to->level[2] = t10;
  const vec t11 = t5 * mean[3];
  to->level[3] = t11;
}

/* Adds a face to the gains of `own`, which is a if `outward` is 1, and b if it is -1.
 * 43 instructions, 38 flops. */
INLINE void diffuse_means(const element_means *a, const element_means *b, const element_means *own,
    double outward, vec share, vec *gain) {
  const vec t1 = b->depth - a->depth;
  const vec t2 = splat(4.0) * b->level[0];
  const vec t3 = vec_mul_add(splat(-4.0), a->level[0], t2);
  const vec t4 = vec_max(t3, t1);
  const vec t5 = vec_min(t4, splat(0.0));
  const vec t6 = vec_min(t3, t1);
  const vec t7 = vec_max(t6, t5);
  const vec t8 = vec_max(a->speed, b->speed);
  const vec t9 = share * splat(outward);
  const vec t10 = t9 * t8;
  const vec t11 = own->inverse_depth * t10;
  const vec t12 = t11 * t7;
  const vec t13 = splat(0.25) * t12;
  const vec t14 = vec_if_less(splat(0.0), share, t13, splat(0.0));
  const vec t15 = gain[0] + t14;
  gain[0] = t15;
  const vec t16 = a->level[1] + b->level[1];
  const vec t17 = t16 - own->level[1];
  const vec t18 = t7 * t17;
  const vec t19 = b->level[1] - a->level[1];
  const vec t20 = a->depth + b->depth;
  const vec t21 = vec_mul_add(t20, t19, t18);
  const vec t22 = t11 * t21;
  const vec t23 = splat(0.125) * t22;
  const vec t24 = vec_if_less(splat(0.0), share, t23, splat(0.0));
  const vec t25 = gain[1] + t24;
  gain[1] = t25;
  const vec t26 = a->level[2] + b->level[2];
  const vec t27 = t26 - own->level[2];
  const vec t28 = t7 * t27;
  const vec t29 = b->level[2] - a->level[2];
  const vec t30 = vec_mul_add(t20, t29, t28);
  const vec t31 = t11 * t30;
  const vec t32 = splat(0.125) * t31;
  const vec t33 = vec_if_less(splat(0.0), share, t32, splat(0.0));
  const vec t34 = gain[2] + t33;
  gain[2] = t34;
  const vec t35 = a->level[3] + b->level[3];
  const vec t36 = t35 - own->level[3];
  const vec t37 = t7 * t36;
  const vec t38 = b->level[3] - a->level[3];
  const vec t39 = vec_mul_add(t20, t38, t37);
  const vec t40 = t11 * t39;
  const vec t41 = splat(0.125) * t40;
  const vec t42 = vec_if_less(splat(0.0), share, t41, splat(0.0));
  const vec t43 = gain[3] + t42;
  gain[3] = t43;
}

/* Adds a node's part of its element's gains to the result of `transport`.
 * 16 instructions, 23 flops. */
INLINE void add_slow_bore(const vec *u, const vec *gain, vec area, double node_scale, vec *r) {
  const vec t1 = u[0] * gain[0];
  const vec t2 = splat(1 / node_scale) * area;
  const vec t3 = vec_neg_mul_add(t2, t1, r[0]);
  r[0] = t3;
  const vec t4 = u[0] * gain[1];
  const vec t5 = u[1] * gain[0];
  const vec t6 = vec_mul_add(splat(0.5), t5, t4);
  const vec t7 = t2 * t6;
  const vec t8 = vec_mul_add(splat(-2.0), t7, r[1]);
  r[1] = t8;
  const vec t9 = u[0] * gain[2];
  const vec t10 = u[2] * gain[0];
  const vec t11 = vec_mul_add(splat(0.5), t10, t9);
  const vec t12 = vec_neg_mul_add(t2, t11, r[2]);
  r[2] = t12;
  const vec t13 = u[0] * gain[3];
  const vec t14 = u[3] * gain[0];
  const vec t15 = vec_mul_add(splat(0.5), t14, t13);
  const vec t16 = vec_neg_mul_add(t2, t15, r[3]);
  r[3] = t16;
}

/* From the extreme depths of an element and its neighbours.
 * 8 instructions, 4 flops. */
INLINE vec breaking_share(vec lowest, vec highest, vec blend) {
  const vec t1 = vec_max(lowest, splat(0.0));
  const vec t2 = vec_max(t1, splat(6.223015277861142e-61));
  const vec t3 = vec_inverse(t2);
  const vec t4 = vec_mul_add(splat(-2.0), lowest, highest);
  const vec t5 = vec_max(t4, splat(0.0));
  const vec t6 = vec_min(t5, t1);
  const vec t7 = t6 * t3;
  const vec t8 = vec_if_less(splat(0.0), blend, t7, splat(0.0));
  return t8;
}

/* Adds -h alpha_i min(du_m/dx, 0) to the result of `transport`, which was given `d`.
 * 6 instructions, 7 flops. */
INLINE void add_breaking(point at, const vec *d, vec breaking, double node_scale, vec *r) {
  const vec t1 = d[1] * splat(node_scale);
  const vec t2 = vec_min(t1, splat(0.0));
  const vec t3 = breaking * t2;
  const vec t4 = splat(1 / node_scale) * t3;
  const vec t5 = vec_neg_mul_add(at.u[2], t4, r[2]);
  r[2] = t5;
  const vec t6 = vec_neg_mul_add(at.u[3], t4, r[3]);
  r[1] = r[1];
  r[3] = t6;
}

/* An element with less cannot be mended.
 * 0 instructions, 0 flops. */
INLINE vec least_mean_depth(double dry_depth) {
  const vec t1 = splat(-1e-10) * splat(dry_depth);
  return t1;
}

/* Under which a node is a thin edge of its element.
 * 1 instructions, 1 flops. */
INLINE vec thin_depth(vec highest) {
  const vec t1 = splat(0.05) * highest;
  return t1;
}

/* How much faster than such water its front runs over dry land (Ritter).
 * 3 instructions, 3 flops. */
INLINE vec front_lead(vec thin, vec gravity) {
  const vec t1 = gravity * thin;
  const vec t2 = vec_sqrt(t1);
  const vec t3 = splat(2.0) * t2;
  return t3;
}

/* To take in a node's velocities, unless it is thin.
 * 12 instructions, 4 flops. */
INLINE void widen_velocity_range(const vec *u, vec thin, vec *least, vec *most) {
  const vec t1 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t2 = vec_inverse(t1);
  const vec t3 = vec_if_less(u[0], thin, splat(0.0), t2);
  const vec t4 = u[1] * t3;
  const vec t5 = vec_min(least[1], t4);
  least[1] = t5;
  const vec t6 = vec_max(most[1], t4);
  most[1] = t6;
  const vec t7 = u[2] * t3;
  const vec t8 = u[3] * t3;
  const vec t9 = vec_min(least[2], t7);
  least[2] = t9;
  const vec t10 = vec_max(most[2], t7);
  most[2] = t10;
  const vec t11 = vec_min(least[3], t8);
  least[3] = t11;
  const vec t12 = vec_max(most[3], t8);
  most[3] = t12;
}

/* Keeps a node's velocities within the lead of that range.
 * 18 instructions, 12 flops. */
INLINE void hold_back(vec *u, const vec *least, const vec *most, vec lead) {
  const vec t1 = most[1] + lead;
  const vec t2 = u[0] * t1;
  const vec t3 = least[1] - lead;
  const vec t4 = u[0] * t3;
  const vec t5 = vec_max(u[1], t4);
  const vec t6 = vec_min(t5, t2);
  u[1] = t6;
  const vec t7 = most[2] + lead;
  const vec t8 = u[0] * t7;
  const vec t9 = least[2] - lead;
  const vec t10 = u[0] * t9;
  const vec t11 = vec_max(u[2], t10);
  const vec t12 = vec_min(t11, t8);
  u[2] = t12;
  const vec t13 = most[3] + lead;
  const vec t14 = u[0] * t13;
  const vec t15 = least[3] - lead;
  const vec t16 = u[0] * t15;
  const vec t17 = vec_max(u[3], t16);
  const vec t18 = vec_min(t17, t14);
  u[3] = t18;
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

/* A value moved that far.
 * 2 instructions, 3 flops. */
INLINE vec pulled(vec value, vec mean, vec pull) {
  const vec t1 = mean - value;
  const vec t2 = vec_mul_add(pull, t1, value);
  return t2;
}

/* Likewise, and not negative even by round-off.
 * 3 instructions, 3 flops. */
INLINE vec pulled_depth(vec value, vec mean, vec pull) {
  const vec t1 = mean - value;
  const vec t2 = vec_mul_add(pull, t1, value);
  const vec t3 = vec_max(splat(0.0), t2);
  return t3;
}

/* An element that is deeper at all its nodes needs no taming.
 * 0 instructions, 0 flops. */
INLINE vec taming_depth(double dry_depth) {
  const vec t1 = splat(2.0) * splat(dry_depth);
  return t1;
}

/* 0 in an element with no more than the dry depth, all of which is a film.
 * 1 instructions, 0 flops. */
INLINE vec inverse_film_depth(vec highest, double dry_depth) {
  const vec t1 = splat(0.01) * splat(dry_depth);
  const vec t2 = splat(1.0) / t1;
  const vec t3 = vec_if_less(splat(dry_depth), highest, t2, splat(0.0));
  return t3;
}

/* Stops the water in a film, and slows it up to twice that depth.
 * 6 instructions, 5 flops. */
INLINE void tame(vec *u, vec inverse_film) {
  const vec t1 = vec_mul_add(inverse_film, u[0], splat(-1.0));
  const vec t2 = vec_min(t1, splat(1.0));
  const vec t3 = vec_max(t2, splat(0.0));
  const vec t4 = u[1] * t3;
  u[1] = t4;
  const vec t5 = u[2] * t3;
  u[2] = t5;
  const vec t6 = u[3] * t3;
  u[3] = t6;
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
  vec highest;     /* depth, in the whole element */
  vec square_step; /* positive if all its lines along this axis have a step, and no others do */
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

INLINE vec width_step_of(const bed_row *bed) {
  return OF_CHANNEL(bed->width_step, splat(0));
}

INLINE vec discharge_at(const state_row *state, const bed_row *bed, int node) {
  return part_along(metric_at(bed, node), &state->at[node][1]);
}

INLINE point node_of(const state_row *state, const bed_row *bed, int node, const vec *prepared) {
  return (point){state->at[node], prepared, metric_at(bed, node)};
}

/* Through the whole width. */
INLINE vec discharge_of(point at) {
  return across_width(at, part_along(at.metric, &at.u[1]));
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

/* Whether a row's `blend` belongs to its left face and not to its elements. */
INLINE bool blends_by_face(const swme_physics *physics) {
  return DEGREE == 1 && physics->indicator == SWME_INDICATOR_AUTO;
}

INLINE vec indicate(swme_indicator indicator, const state_row *state, const bed_row *bed,
                    bool alarm_only) {
  vec x[NODES + 2], beds[NODES + 2];
  if (indicator == SWME_INDICATOR_AUTO) {
    UNROLL for (int index = DEGREE == 1 ? 0 : 2; index < NODES + 2; index++) {
      const int row = index < 2 ? -1 : 0, node = index < 2 ? index : index - 2;
      x[index] = state[row].at[node][0];
      beds[index] = bed[row].at[node];
    }
    return alarm_only ? default_alarm(x, beds) : default_blend(x, beds);
  }
  UNROLL for (int node = 0; node < NODES; node++) {
    const vec *u = state->at[node];
    x[node] = indicator == SWME_INDICATOR_VELOCITY ? mean_velocity(u, bed->at[node], metric_at(bed, node), splat(0))
              : indicator == SWME_INDICATOR_DISCHARGE ? discharge_at(state, bed, node)
                                                      : u[0];
  }
  return alarm_only ? cube_alarm(x) : cube_blend(x);
}

/* Positive where the velocity rises from each node to the next. */
INLINE vec least_stretch(const state_row *state, const bed_row *bed) {
  vec least = splat(INFINITY);
  UNROLL for (int node = 1; node < NODES; node++) {
    const vec depth[2] = {state->at[node - 1][0], state->at[node][0]};
    const vec discharge[2] = {discharge_at(state, bed, node - 1), discharge_at(state, bed, node)};
    least = vec_min(least, stretch_between(depth, discharge));
  }
  return least;
}

INLINE vec unless_damp(const swme_physics *physics, const state_row *state, vec value) {
  vec highest = highest_depth(state);
  if (blends_by_face(physics))
    highest = vec_max(highest, highest_depth(state - 1));
  return unless_still(value, highest, physics->dry_depth);
}

OUTLINE void find_blend(const swme_physics *physics, const state_row *state, const bed_row *bed,
                        row_notes *notes) {
  vec blend = vec_min(indicate(physics->indicator, state, bed, false), splat(physics->max_blend));
  if (physics->indicator == SWME_INDICATOR_AUTO) {
    vec stretch = least_stretch(state, bed);
    if (blends_by_face(physics))
      stretch = vec_min(stretch, least_stretch(state - 1, bed - 1));
    blend = unless_fan(blend, stretch);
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
  const vec highest = highest_depth(state);
#if DIMENSIONS == 2
  const vec deepest = bed->highest;
#else
  const vec deepest = highest;
#endif
  const vec lowest = lowest_depth(state), width_step = width_step_of(bed);
  const vec shore = (physics->limited ? default_shore : paper_shore)(
      lowest, highest, deepest, bed->at, bed->step, width_step, physics->dry_depth);
  return where_flowing(bed, shore, 0);
}

INLINE blends blends_of(const swme_physics *physics, const row_notes *notes,
                        const state_row *state, const bed_row *bed) {
  vec own[3];
  UNROLL for (int n = 0; n < 3; n++) {
    own[n] = physics->indicator != SWME_INDICATOR_NONE && notes[n - 1].blends ? notes[n - 1].blend
                                                                              : splat(0);
  }
  blends asked;
  if (blends_by_face(physics))
    spread_from_faces(own, &asked);
  else if (physics->limited)
    spread_by_default(own, least_stretch(state, bed), &asked);
  else
    spread_as_paper(own, &asked);
  return asked;
}

/* Faces, between elements and between subcells. */

/* Which features a sweep over rows is compiled with. Lanes that use none of them get the same bits
 * from every sweep. */
typedef struct {
  bool cut;     /* hydrostatic reconstruction */
  bool general; /* blending, metered boundaries, and any flux */
} mode;

/* A face between elements, with the prepared nodes on both sides: all that a row hands the next. */
typedef struct {
  vec last[PREPARED], first[PREPARED];
  face face;
} edge;

/* The paper's, or that of hydrostatic reconstruction. */
INLINE damping meet(const swme_physics *physics, mode m, point left, point right, vec bed_step,
                    face *f) {
  damping d;
  if (m.cut) {
    vec depth[2];
    reconstruct(left.u, left.p, right.u, right.p, bed_step, depth, &f->left_share, &f->right_share,
                &f->rise);
    damp_cut(depth, f->rise, &d);
  } else if (m.general && physics->flux == SWME_RUSANOV) {
    damp_depth(left, right, &d);
  } else {
    damp_surface(left, right, &d);
  }
  return d;
}

INLINE bool dissipates(const swme_physics *physics, mode m) {
  return !m.general || physics->flux != SWME_ENTROPY_CONSERVATIVE;
}

INLINE void dissipate(const swme_physics *physics, mode m, point left, point right, vec speed,
                      damping d, face *f) {
  speed = dissipates(physics, m) ? across_narrower(left, right, speed) : splat(0);
  dissipation(left.p, right.p, speed, d.jump, d.depth_sum, f->dissipation);
}

INLINE vec central_flux_at(mode m, point left, point right, const face *f) {
  const vec left_weight = across_width(left, m.cut ? f->left_share : splat(1));
  const vec right_weight = across_width(right, m.cut ? f->right_share : splat(1));
  return central_flux(left.u, left.p, right.u, right.p, left_weight, right_weight);
}

/* After the water's. The face has `strength` of the usual dissipation, of which tracers' depth means
 * take `mean_share`, and `weight` of the central flux. */
INLINE void dissipate_tracers(const swme_physics *physics, mode m, point left, point right, vec strength,
                              damping d, vec weight, vec mean_share, face *f) {
#if TRACERS
  const vec upwind = splat(dissipates(physics, m));
  tracer_dissipation(left.u, left.p, right.u, right.p,
                     upwind * across_narrower(left, right, strength), d.depth_sum,
                     f->dissipation[0], weight * central_flux_at(m, left, right, f), upwind,
                     mean_share, f->dissipation);
#endif
}

/* Where the bed or the width has steps, at faces and between subcells. */

/* Positive where the face after this row has a step that is more than round-off. */
INLINE vec step_after(const swme_physics *physics, const bed_row *bed) {
  const vec beds[2] = {bed[0].at[DEGREE], bed[1].at[0]};
  const vec widths[2] = {width_at(bed, DEGREE), width_at(bed + 1, 0)};
  return step_at_face(beds, widths, physics->dry_depth);
}

/* Likewise for subface j. */
INLINE vec step_within(const bed_row *bed, int j) {
  const vec widths[2] = {width_at(bed, j - 1), width_at(bed, j)};
  return step_at_subface(&bed->at[j - 1], widths, bed->step, width_step_of(bed));
}

/* 0 where it does not run square across its element. Water flows along such stairs as well as over
 * them, and first order would drag it. */
INLINE vec unless_askew(const bed_row *bed, vec step) {
#if DIMENSIONS == 2
  return vec_min(bed->square_step, step);
#else
  return step;
#endif
}

INLINE bool has_steps_within(const bed_row *bed) {
  return any_less(splat(0), OF_CHANNEL(bed->step + bed->width_step, bed->step));
}

/* The face after the row whose bed is `bed`. */
INLINE void find_face(const swme_physics *physics, const constants *c, mode m, const bed_row *bed,
                      point left, point right, face *f) {
  const vec speed = vec_max(speed_of(c, left), speed_of(c, right));
  const vec bed_step = bed[1].at[0] - bed->at[DEGREE];
  damping d = meet(physics, m, left, right, bed_step, f);
  if (m.general && m.cut && physics->stepped && any_less(splat(0), step_after(physics, bed)))
    take_step_where(step_after(physics, bed), left, right, bed_step, splat(c->gravity), f, &d);
  dissipate(physics, m, left, right, speed, d, f);
  vec mean_share = splat(1);
  if (m.general && physics->metered) {
    const vec discharge = vec_if_less(bed->role, splat(0), discharge_of(left), discharge_of(right));
    const vec role = vec_min(bed[0].role, bed[1].role);
    const vec metered = metered_dissipation(central_flux_at(m, left, right, f), discharge);
    f->dissipation[0] = vec_if_less(role, splat(0), metered, f->dissipation[0]);
    mean_share = vec_if_less(role, splat(0), splat(0), mean_share);
  }
  dissipate_tracers(physics, m, left, right, splat(1), d, splat(1), mean_share, f);
}

INLINE vec mass_flux(mode m, point left, point right, const face *f) {
  return net_flux(central_flux_at(m, left, right, f), f->dissipation[0]);
}

/* Adds the faces on the two sides of a node, either of which may be NULL. */
INLINE vec with_faces(int node, int v, vec rate, const vec *inward, const vec *outward) {
  if (!inward && !outward)
    return rate;
  const vec net = !outward ? inward[v] : !inward ? -outward[v] : inward[v] - outward[v];
  return vec_mul_add(splat(FACE_WEIGHT[node][v]), net, rate);
}

/* For a row that is here only for its faces. */
INLINE void clear_subfaces(subface *subfaces) {
  UNROLL for (int j = 1; j < NODES; j++) subfaces[j].face = (face){0};
}

/* The paper's subcells. Subface j lies between nodes j - 1 and j. */
INLINE void find_subfaces(const swme_physics *physics, const constants *c, mode m,
                          const bed_row *bed, const point *nodes, vec blend, subface *subfaces) {
  vec before = speed_of(c, nodes[0]);
  NODE_LOOP for (int j = 1; j < NODES; j++) {
    face *f = &subfaces[j].face;
    const vec after = speed_of(c, nodes[j]);
    const damping d = meet(physics, m, nodes[j - 1], nodes[j], bed->at[j] - bed->at[j - 1], f);
    dissipate(physics, m, nodes[j - 1], nodes[j], blend * vec_max(before, after), d, f);
    dissipate_tracers(physics, m, nodes[j - 1], nodes[j], blend, d, blend, splat(1), f);
    UNROLL for (int axis = 0; axis < DIMENSIONS; axis++) f->force[axis] = splat(0);
    before = after;
  }
}

INLINE vec stand_in(int quantity, vec own, vec other, vec own_share, vec other_share, vec rise) {
  return quantity == 0       ? surface_stand_in(own, other, own_share, other_share, rise)
         : quantity < LEVELS ? velocity_stand_in(own, other, own_share, other_share, rise)
                             : amount_stand_in(own, other, own_share, other_share, rise);
}

/* The default subcells: the loops over a line's nodes and subfaces. */

INLINE void find_subcell_rises(const state_row *state, const bed_row *bed, const point *nodes,
                               vec (*rises)[VARIABLES + 1]) {
  vec outer[2][PREPARED];
  const point before = {state[-1].at[DEGREE - 1], outer[0], NULL};
  const point after = {state[1].at[1], outer[1], NULL};
  outer_levels(before.u, bed[-1].at[DEGREE - 1], bed[-1].role,
               (const vec[]){nodes[0].u[0], nodes[1].u[0]}, bed->at, outer[0]);
  outer_levels(after.u, bed[1].at[1], bed[1].role,
               (const vec[]){nodes[DEGREE].u[0], nodes[DEGREE - 1].u[0]},
               (const vec[]){bed->at[DEGREE], bed->at[DEGREE - 1]}, outer[1]);
  NODE_LOOP for (int node = 0; node < NODES; node++) {
    subcell_rises(SUBCELL_SPACING[node], node > 0 ? nodes[node - 1] : before, nodes[node],
                  node < DEGREE ? nodes[node + 1] : after, rises[node]);
  }
}

/* Marks the subfaces with a drowned step, and flattens the nodes beside them. */
OUTLINE void find_steps_within(const bed_row *bed, const point *nodes, vec *steps,
                               vec (*rises)[VARIABLES + 1]) {
  NO_UNROLL for (int j = 1; j < NODES; j++) {
    const vec step = unless_askew(bed, step_within(bed, j));
    steps[j] = where_drowned(step, nodes[j - 1], nodes[j], bed->at[j] - bed->at[j - 1]);
    flatten_where(steps[j], rises[j - 1]);
    flatten_where(steps[j], rises[j]);
  }
}

/* A step is a face like those between elements, wherever it falls. */
OUTLINE void take_steps_within(const swme_physics *physics, const constants *c, const bed_row *bed,
                               const point *nodes, const vec *steps, vec strength,
                               subface *subfaces) {
  const mode m = {.cut = true, .general = true};
  NO_UNROLL for (int j = 1; j < NODES; j++) {
    const vec where = steps[j];
    if (!any_less(splat(0), where))
      continue;
    const point left = nodes[j - 1], right = nodes[j];
    face step = {0};
    damping d = {0};
    take_step_where(where, left, right, bed->at[j] - bed->at[j - 1], splat(c->gravity), &step, &d);
    dissipate(physics, m, left, right, strength * vec_max(speed_of(c, left), speed_of(c, right)), d,
              &step);
    dissipate_tracers(physics, m, left, right, strength, d, strength, splat(1), &step);
    vec *fields = (vec *)&subfaces[j].face;
    for (size_t k = 0; k < sizeof step / sizeof(vec); k++)
      fields[k] = vec_if_less(splat(0), where, ((const vec *)&step)[k], fields[k]);
  }
}

/* Returns the share of finite volumes in the derivatives. */
INLINE vec find_limited_subfaces(const swme_physics *physics, const constants *c, mode m,
                                 const state_row *state, const bed_row *bed, const point *nodes,
                                 vec asked, vec shore, subface *subfaces) {
  subcell_weights weights;
  weigh_subcells(asked, shore, highest_depth(state), bed->at[DEGREE] - bed->at[0],
                 splat(dissipates(physics, m)), splat(m.cut), splat(c->gravity),
                 splat(physics->dry_depth), &weights);
  vec rises[NODES][VARIABLES + 1], normals[NODES][2], made = splat(0), spent = splat(0);
  find_subcell_rises(state, bed, nodes, rises);
#if MAPPED
  subface_normals(bed->metric, normals);
#endif
  const bool has_steps = m.cut && has_steps_within(bed);
  vec steps[NODES] = {0};
  if (RARELY(has_steps))
    find_steps_within(bed, nodes, steps, rises);
  NODE_LOOP for (int j = 1; j < NODES; j++) {
    subface *found = &subfaces[j];
    cross_subface(SUBFACE_PLACE[j], normals[j], nodes[j - 1], nodes[j],
                  rises[j - 1], rises[j], &weights, splat(c->gravity), found);
    made += vec_if_less(splat(0), steps[j], splat(0), found->made);
    spent += vec_if_less(splat(0), steps[j], splat(0), found->spent);
  }
  if (any_less(splat(0), made)) {
    const vec share = fallback_share(made, spent);
    NODE_LOOP for (int j = 1; j < NODES; j++) {
      fall_back(SUBFACE_PLACE[j], normals[j], nodes[j - 1], nodes[j], share,
                weights.strength, &subfaces[j]);
    }
  }
  if (RARELY(has_steps))
    take_steps_within(physics, c, bed, nodes, steps, weights.strength, subfaces);
  return weights.central;
}

/* What bores need beside the subcells: diffusion if they are slow, breaking if they are strong. */

/* The blend at the face after this row, as far as that lies in a slow bore. */
INLINE vec slow_bore_share(const constants *c, const state_row *state, const bed_row *bed,
                           vec blend) {
  const vec zero = splat(0);
  const bore_ends ends = {
      .depth = {state[0].at[0][0], state[1].at[DEGREE][0]},
      .discharge = {discharge_at(state, bed, 0), discharge_at(state + 1, bed + 1, DEGREE)},
      .bed = {bed[0].at[0], bed[1].at[DEGREE]},
      .gravity = gravity_along(c->gravity, metric_at(bed, DEGREE)),
  };
  const vec alarm = where_flowing(bed, where_flowing(bed + 1, slow_bore_alarm(&ends, blend), 0), 0);
  if (!any_less(zero, alarm))
    return zero;
  return vec_if_less(zero, alarm, slow_bore_blend(&ends, blend), zero);
}

INLINE void take_means(const constants *c, const state_row *state, const bed_row *bed,
                       element_means *means) {
  vec moments[NODES], mean[VARIABLES];
  UNROLL for (int node = 0; node < NODES; node++) {
    moments[node] = surface_moment(state->at[node][0], bed->at[node], bed->at[0]);
  }
  for (int v = 0; v < VARIABLES; v++)
    mean[v] = mean_of(state, bed, v);
  find_levels(mean, mean_over(bed, moments, 1), bed->at[0], metric_at(bed, 0),
              metric_at(bed, DEGREE), splat(c->gravity), means);
  means->area = mean_area(bed);
}

OUTLINE void diffuse_slow_bore(const constants *c, const state_row *state, const bed_row *bed,
                               const vec *shares, vec *gain) {
  element_means means[3];
  NO_UNROLL for (int n = 0; n < 3; n++) take_means(c, state + n - 1, bed + n - 1, &means[n]);
  for (int v = 0; v < VARIABLES; v++)
    gain[v] = splat(0);
  NO_UNROLL for (int side = 0; side < 2; side++) {
    diffuse_means(&means[side], &means[side + 1], &means[1], side ? 1 : -1, shares[side], gain);
  }
}

INLINE vec find_breaking(const state_row *state, vec blend) {
  vec lowest = lowest_depth(state), highest = highest_depth(state);
  UNROLL for (int side = -1; side <= 1; side += 2) {
    lowest = vec_min(lowest, lowest_depth(state + side));
    highest = vec_max(highest, highest_depth(state + side));
  }
  return breaking_share(lowest, highest, blend);
}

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
    b->breaking = find_breaking(state, blend);
}

/* Adds to the result of `transport`. `d` are the derivatives that it was given. */
INLINE void add_bore(const bore *b, const bed_row *bed, int node, point at, const vec *d, vec *r) {
  add_breaking(at, d, b->breaking, NODE_SCALE[node], r);
  if (b->is_slow)
    add_slow_bore(at.u, b->gain, area_at(bed, node), NODE_SCALE[node], r);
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

/* What a subface's right node gets. */
INLINE const vec *with_force(const face *f, vec *arriving) {
  UNROLL for (int v = 0; v < VARIABLES; v++) arriving[v] = f->dissipation[v];
  UNROLL for (int axis = 0; axis < DIMENSIONS; axis++) arriving[1 + axis * PROFILE] += f->force[axis];
  return arriving;
}

INLINE void update_row(const swme_physics *physics, mode m, const row_notes *notes, const constants *c,
                       const state_row *state, const bed_row *bed, const edge *left, edge *right,
                       destination to) {
  vec inner[NODES][PREPARED], d[NODES][DERIVED], w[NODES][SCRATCH];
  point nodes[NODES];
  subface subfaces[NODES];
  const face *faces[NODES + 1];
  UNROLL for (int node = 0; node < NODES; node++) {
    const vec *p = node == 0 ? left->first : node == DEGREE ? right->last : inner[node];
    nodes[node] = node_of(state, bed, node, p);
    faces[node] = node == 0 ? &left->face : &subfaces[node].face;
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
      blend = find_limited_subfaces(physics, c, m, state, bed, nodes, asked.element, shore, subfaces);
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
    vec arriving[VARIABLES];
    if (m.general)
      advance_node(c, bed, node, u, r, node > 0 ? with_force(faces[node], arriving) : inward, outward, to);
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

OUTLINE void clip_means(const swme_physics *physics, const ground *bed, element_row *row, int v,
                        const double *range) {
  overflow sums = {0};
  POINT_LOOP for (int node = 0; node < POINTS; node++) {
    vec *u = row->at[node];
    clip_mean(u[0], u + v, range, point_weight(node) * size_at(bed, node), &sums);
  }
  POINT_LOOP for (int node = 0; node < POINTS; node++) {
    vec *u = row->at[node];
    add_room(u[0], u + v, range, point_weight(node) * size_at(bed, node), &sums);
  }
  share_excess(size_at(bed, 0), physics->dry_depth, &sums);
  POINT_LOOP for (int node = 0; node < POINTS; node++) {
    take_excess(row->at[node][0], row->at[node] + v, range, &sums);
  }
}

OUTLINE void keep_tracers_in_range(const swme_physics *physics, const swme_stage *stage) {
  const ground *bed = (const ground *)stage->bed;
  element_row *row = (element_row *)stage->next;
  for (const element_row *end = row + stage->rows; row < end; row++, bed++) {
    for (int t = 0; t < TRACERS; t++) {
      const int v = tracer_variable(t);
      const double *range = physics->tracer_range[t];
      vec least = splat(0);
      POINT_LOOP for (int node = 0; node < POINTS; node++) {
        least = vec_min(least, tracer_margin(row->at[node][0], row->at[node] + v, range));
      }
      if (any_less(where_flowing(bed, least, 0), splat(0)))
        clip_means(physics, bed, row, v, range);
      POINT_LOOP for (int node = 0; node < POINTS; node++) {
        clip_moments(row->at[node][0], row->at[node] + v, range);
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
    next[index] = between(next[index], start[index], share);
}

/* False if an element's mean depth is negative, which only a shorter step can mend. */
OUTLINE bool limit(const swme_physics *physics, const ground *bed, element_row *row) {
  vec pull = splat(0);
  for (int v = 0; v < VARIABLES; v++) {
    const vec mean = area_mean(row, bed, v);
    if (v == 0) {
      if (any_less(where_flowing(bed, mean, 0), least_mean_depth(physics->dry_depth)))
        return false;
      pull = limiter_pull(lowest_depth(row), mean);
    }
    POINT_LOOP for (int node = 0; node < POINTS; node++) {
      vec *value = &row->at[node][v];
      *value = v == 0 ? pulled_depth(*value, mean, pull) : pulled(*value, mean, pull);
    }
  }
  return true;
}



OUTLINE void hold_back_edges(const swme_physics *physics, element_row *row) {
  const vec thin = thin_depth(highest_depth(row)), lead = front_lead(thin, splat(physics->gravity));
  vec least[WATER] = {0}, most[WATER] = {0};
  POINT_LOOP for (int node = 0; node < POINTS; node++) {
    widen_velocity_range(row->at[node], thin, least, most);
  }
  POINT_LOOP for (int node = 0; node < POINTS; node++) hold_back(row->at[node], least, most, lead);
}

OUTLINE bool keep_positive(const swme_physics *physics, const swme_stage *stage) {
  const ground *bed = (const ground *)stage->bed;
  element_row *row = (element_row *)stage->next;
  for (const element_row *end = row + stage->rows; row < end; row++, bed++) {
    const vec lowest = where_flowing(bed, lowest_depth(row), INFINITY);
    if (RARELY(any_less(lowest, splat(0))) && !limit(physics, bed, row))
      return false;
    const bool holds_back = DIMENSIONS == 2 || physics->limited;
    if (holds_back && any_less(lowest, thin_depth(highest_depth(row))))
      hold_back_edges(physics, row);
    if (any_less(lowest, taming_depth(physics->dry_depth))) {
      const vec inverse = inverse_film_depth(highest_depth(row), physics->dry_depth);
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
  vec spill[8];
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
  const vec t11 = state[1].at[0][2];
  const vec t12 = t3 * t11;
  right->first[3] = t12;
  const vec t14 = state[1].at[0][3];
  const vec t15 = t3 * t14;
  right->first[4] = t15;
  const vec t17 = t8 * t9;
  const vec t18 = t11 * t12;
  const vec t19 = splat(k[1]);
  const vec t20 = vec_mul_add(t19, t18, t17);
  const vec t21 = t14 * t15;
  const vec t22 = splat(k[2]);
  const vec t23 = vec_mul_add(t22, t21, t20);
  right->first[5] = t23;
  const vec t25 = left->first[5];
  const vec t26 = vec_mul_add(t19, t25, t23);
  const vec t27 = splat(k[3]);
  const vec t28 = vec_mul_add(t27, t15, t9);
  const vec t29 = t11 * t28;
  right->first[6] = t29;
  const vec t31 = left->first[6];
  const vec t32 = vec_mul_add(t19, t31, t29);
  const vec t33 = t9 * t14;
  const vec t34 = vec_mul_add(t19, t18, t33);
  const vec t35 = splat(k[4]);
  const vec t36 = vec_mul_add(t35, t21, t34);
  right->first[7] = t36;
  const vec t38 = left->first[7];
  const vec t39 = vec_mul_add(t19, t38, t36);
  const vec t40 = state[0].at[2][0];
  const vec t41 = vec_max(t40, t1);
  const vec t42 = vec_inverse(t41);
  const vec t43 = bed[0].at[2];
  const vec t44 = t40 + t43;
  right->last[1] = t44;
  const vec t46 = state[0].at[2][1];
  const vec t47 = t42 * t46;
  right->last[2] = t47;
  const vec t49 = state[0].at[2][2];
  const vec t50 = t42 * t49;
  right->last[3] = t50;
  const vec t52 = state[0].at[2][3];
  const vec t53 = t42 * t52;
  right->last[4] = t53;
  const vec t55 = splat(k[5]);
  const vec t56 = t42 * t55;
  const vec t57 = t46 * t47;
  const vec t58 = t49 * t50;
  const vec t59 = vec_mul_add(t19, t58, t57);
  const vec t60 = t52 * t53;
  const vec t61 = vec_mul_add(t22, t60, t59);
  right->last[5] = t61;
  const vec t63 = vec_mul_add(t27, t53, t47);
  const vec t64 = t49 * t63;
  right->last[6] = t64;
  const vec t66 = t47 * t52;
  const vec t67 = vec_mul_add(t19, t58, t66);
  const vec t68 = vec_mul_add(t35, t60, t67);
  right->last[7] = t68;
  const vec t70 = state[0].at[1][0];
  const vec t71 = vec_max(t70, t1);
  const vec t72 = vec_inverse(t71);
  const vec t73 = bed[0].at[1];
  const vec t74 = t70 + t73;
  const vec t75 = left->first[1];
  const vec t76 = t74 - t75;
  spill[0] = t56;
  const vec t78 = state[0].at[1][1];
  const vec t79 = t72 * t78;
  const vec t80 = state[0].at[1][2];
  const vec t81 = t72 * t80;
  const vec t82 = state[0].at[1][3];
  const vec t83 = t72 * t82;
  const vec t84 = splat(k[6]);
  const vec t85 = t72 * t84;
  const vec t86 = t78 * t79;
  spill[1] = t85;
  const vec t88 = t80 * t81;
  const vec t89 = vec_mul_add(t19, t88, t86);
  const vec t90 = t82 * t83;
  const vec t91 = vec_mul_add(t22, t90, t89);
  const vec t92 = splat(k[7]);
  const vec t93 = vec_neg_mul_add(t92, t91, t26);
  spill[2] = t93;
  const vec t95 = left->last[5];
  const vec t96 = vec_neg_mul_add(t92, t91, t95);
  const vec t97 = vec_mul_add(t19, t61, t96);
  const vec t98 = t25 - t61;
  const vec t99 = vec_mul_add(t27, t83, t79);
  const vec t100 = t80 * t99;
  const vec t101 = vec_neg_mul_add(t92, t100, t32);
  const vec t102 = left->last[6];
  const vec t103 = vec_neg_mul_add(t92, t100, t102);
  const vec t104 = vec_mul_add(t19, t64, t103);
  const vec t105 = t31 - t64;
  const vec t106 = t79 * t82;
  const vec t107 = vec_mul_add(t19, t88, t106);
  const vec t108 = vec_mul_add(t35, t90, t107);
  const vec t109 = vec_neg_mul_add(t92, t108, t39);
  const vec t110 = left->last[7];
  const vec t111 = vec_neg_mul_add(t92, t108, t110);
  const vec t112 = vec_mul_add(t19, t68, t111);
  const vec t113 = t38 - t68;
  const vec t114 = splat(k[8]);
  const vec t115 = t114 * t0;
  const vec t116 = vec_mul_add(t12, t12, t115);
  const vec t117 = t15 * t15;
  const vec t118 = splat(k[9]);
  const vec t119 = vec_mul_add(t118, t117, t116);
  const vec t120 = vec_sqrt(t119);
  const vec t121 = vec_abs(t9);
  const vec t122 = t121 + t120;
  const vec t123 = t114 * t40;
  const vec t124 = vec_mul_add(t50, t50, t123);
  const vec t125 = t53 * t53;
  const vec t126 = vec_mul_add(t118, t125, t124);
  const vec t127 = vec_sqrt(t126);
  const vec t128 = vec_abs(t47);
  const vec t129 = t128 + t127;
  const vec t130 = vec_max(t129, t122);
  FORGET_MEMORY;
  const vec t132 = state[0].at[1][1];
  const vec t133 = state[-1].at[2][1];
  const vec t134 = vec_neg_mul_add(t92, t132, t133);
  const vec t135 = state[0].at[2][1];
  const vec t136 = vec_mul_add(t19, t135, t134);
  const vec t137 = splat(k[10]);
  const vec t138 = recalled->at[0][0];
  const vec t139 = vec_mul_add(t137, t138, t136);
  const vec t140 = splat(k[11]);
  const vec t141 = left->face.dissipation[0];
  const vec t142 = vec_neg_mul_add(t140, t141, t139);
  remembered->at[0][0] = t142;
  spill[3] = t101;
  const vec t145 = splat(k[12]);
  const vec t146 = state[0].at[0][0];
  const vec t147 = vec_mul_add(t145, t142, t146);
  next->at[0][0] = t147;
  spill[4] = t109;
  const vec t150 = left->last[2];
  const vec t151 = vec_neg_mul_add(t92, t79, t150);
  const vec t152 = vec_mul_add(t19, t47, t151);
  const vec t153 = vec_mul_add(t146, t152, t136);
  const vec t154 = left->first[2];
  const vec t155 = vec_mul_add(t154, t153, t97);
  const vec t156 = state[-1].at[2][2];
  const vec t157 = vec_neg_mul_add(t92, t80, t156);
  const vec t158 = state[0].at[2][2];
  const vec t159 = vec_mul_add(t19, t158, t157);
  const vec t160 = left->last[3];
  const vec t161 = vec_neg_mul_add(t92, t81, t160);
  const vec t162 = vec_mul_add(t19, t50, t161);
  const vec t163 = t146 * t162;
  const vec t164 = t163 + t159;
  const vec t165 = left->first[3];
  const vec t166 = t165 * t164;
  const vec t167 = vec_mul_add(t19, t166, t155);
  const vec t168 = state[-1].at[2][3];
  const vec t169 = vec_neg_mul_add(t92, t82, t168);
  const vec t170 = state[0].at[2][3];
  const vec t171 = vec_mul_add(t19, t170, t169);
  const vec t172 = left->last[4];
  const vec t173 = vec_neg_mul_add(t92, t83, t172);
  const vec t174 = vec_mul_add(t19, t53, t173);
  const vec t175 = t146 * t174;
  const vec t176 = t175 + t171;
  const vec t177 = left->first[4];
  const vec t178 = t177 * t176;
  const vec t179 = t175 - t171;
  const vec t180 = vec_mul_add(t22, t178, t167);
  const vec t181 = left->last[1];
  const vec t182 = left->first[1];
  const vec t183 = t181 - t182;
  spill[5] = t105;
  const vec t185 = vec_neg_mul_add(t92, t76, t183);
  const vec t186 = right->last[1];
  const vec t187 = t186 - t182;
  spill[6] = t113;
  const vec t189 = vec_mul_add(t19, t187, t185);
  const vec t190 = state[0].at[1][0];
  const vec t191 = t190 * -t187;
  const vec t192 = right->first[1];
  const vec t193 = t192 - t186;
  spill[7] = t191;
  const vec t195 = t146 * t189;
  const vec t196 = t130 * t193;
  right->face.dissipation[0] = t196;
  const vec t198 = t192 - t182;
  const vec t199 = splat(k[13]);
  const vec t200 = vec_mul_add(t199, t195, t180);
  const vec t201 = vec_neg_mul_add(t92, t76, t198);
  const vec t202 = t40 * t201;
  const vec t203 = t154 + t177;
  const vec t204 = t203 + t165;
  const vec t205 = splat(k[14]);
  const vec t206 = t204 * t205;
  const vec t207 = splat(k[15]);
  const vec t208 = vec_mul_add(t207, t206, t200);
  const vec t209 = recalled->at[0][1];
  const vec t210 = vec_mul_add(t137, t209, t208);
  const vec t211 = left->face.dissipation[1];
  const vec t212 = vec_neg_mul_add(t140, t211, t210);
  remembered->at[0][1] = t212;
  const vec t214 = splat(k[16]);
  const vec t215 = state[0].at[0][1];
  const vec t216 = vec_mul_add(t214, t212, t215);
  next->at[0][1] = t216;
  const vec t218 = vec_mul_add(t27, t175, t153);
  const vec t219 = t165 * t218;
  const vec t220 = splat(k[17]);
  const vec t221 = vec_mul_add(t220, t175, t153);
  const vec t222 = t177 * t221;
  const vec t223 = vec_mul_add(t154, t179, t222);
  const vec t224 = splat(k[18]);
  const vec t225 = vec_mul_add(t224, t223, t112);
  const vec t226 = t163 - t159;
  const vec t227 = vec_mul_add(t154, t226, t219);
  const vec t228 = vec_mul_add(t224, t227, t104);
  const vec t229 = vec_mul_add(t207, t159, t163);
  const vec t230 = t177 * t229;
  const vec t231 = vec_neg_mul_add(t207, t159, t163);
  const vec t232 = vec_mul_add(t22, t230, t228);
  const vec t233 = t165 * t231;
  const vec t234 = vec_mul_add(t19, t233, t225);
  const vec t235 = splat(k[19]);
  const vec t236 = t235 * t165;
  const vec t237 = left->first[0];
  const vec t238 = splat(k[20]);
  const vec t239 = t237 * t238;
  const vec t240 = vec_mul_add(t239, t236, t206);
  const vec t241 = splat(k[21]);
  const vec t242 = vec_mul_add(t241, t240, t232);
  const vec t243 = recalled->at[0][2];
  const vec t244 = vec_mul_add(t137, t243, t242);
  const vec t245 = left->face.dissipation[2];
  const vec t246 = vec_neg_mul_add(t224, t245, t244);
  remembered->at[0][2] = t246;
  const vec t248 = state[0].at[0][2];
  const vec t249 = vec_mul_add(t145, t246, t248);
  next->at[0][2] = t249;
  const vec t251 = splat(k[22]);
  const vec t252 = t251 * t177;
  const vec t253 = vec_mul_add(t239, t252, t206);
  const vec t254 = splat(k[23]);
  const vec t255 = vec_mul_add(t254, t253, t234);
  const vec t256 = recalled->at[0][3];
  const vec t257 = vec_mul_add(t137, t256, t255);
  const vec t258 = left->face.dissipation[3];
  const vec t259 = vec_neg_mul_add(t224, t258, t257);
  remembered->at[0][3] = t259;
  const vec t261 = state[0].at[0][3];
  const vec t262 = vec_mul_add(t145, t259, t261);
  next->at[0][3] = t262;
  const vec t264 = state[1].at[0][0];
  const vec t265 = t40 + t264;
  const vec t266 = t130 * t265;
  const vec t267 = t196 + t266;
  const vec t268 = t196 - t266;
  const vec t269 = right->first[2];
  const vec t270 = t269 * t267;
  const vec t271 = right->last[2];
  const vec t272 = vec_mul_add(t271, t268, t270);
  right->face.dissipation[1] = t272;
  const vec t274 = vec_mul_add(t19, t154, t269);
  const vec t275 = vec_neg_mul_add(t92, t79, t274);
  const vec t276 = right->first[3];
  const vec t277 = t276 * t267;
  const vec t278 = right->last[3];
  const vec t279 = vec_mul_add(t278, t268, t277);
  right->face.dissipation[2] = t279;
  const vec t281 = vec_mul_add(t19, t165, t276);
  const vec t282 = right->first[4];
  const vec t283 = t282 * t267;
  const vec t284 = right->last[4];
  const vec t285 = vec_mul_add(t284, t268, t283);
  right->face.dissipation[3] = t285;
  const vec t287 = vec_neg_mul_add(t92, t81, t281);
  const vec t288 = vec_mul_add(t19, t177, t282);
  const vec t289 = t40 * t287;
  const vec t290 = vec_neg_mul_add(t92, t83, t288);
  const vec t291 = t40 * t290;
  FORGET_MEMORY;
  const vec t293 = state[0].at[2][1];
  const vec t294 = t215 - t293;
  const vec t295 = recalled->at[1][0];
  const vec t296 = vec_mul_add(t137, t295, t294);
  remembered->at[1][0] = t296;
  const vec t298 = splat(k[24]);
  const vec t299 = state[0].at[1][0];
  const vec t300 = vec_mul_add(t298, t296, t299);
  next->at[1][0] = t300;
  const vec t302 = t154 - t271;
  const vec t303 = vec_mul_add(t299, t302, t294);
  const vec t304 = vec_mul_add(t79, t303, t98);
  const vec t305 = state[0].at[2][2];
  const vec t306 = t248 - t305;
  const vec t307 = t165 - t278;
  const vec t308 = t299 * t307;
  const vec t309 = t308 + t306;
  const vec t310 = t81 * t309;
  const vec t311 = vec_mul_add(t19, t310, t304);
  const vec t312 = state[0].at[2][3];
  const vec t313 = t261 - t312;
  const vec t314 = t177 - t284;
  const vec t315 = t299 * t314;
  const vec t316 = t315 + t313;
  const vec t317 = t83 * t316;
  const vec t318 = t315 - t313;
  const vec t319 = vec_mul_add(t22, t317, t311);
  const vec t320 = spill[7];
  const vec t321 = vec_mul_add(t199, t320, t319);
  const vec t322 = t79 + t83;
  const vec t323 = t322 + t81;
  const vec t324 = splat(k[25]);
  const vec t325 = t323 * t324;
  const vec t326 = vec_mul_add(t207, t325, t321);
  const vec t327 = recalled->at[1][1];
  const vec t328 = vec_mul_add(t137, t327, t326);
  remembered->at[1][1] = t328;
  const vec t330 = splat(k[26]);
  const vec t331 = state[0].at[1][1];
  const vec t332 = vec_mul_add(t330, t328, t331);
  next->at[1][1] = t332;
  const vec t334 = vec_mul_add(t27, t315, t303);
  const vec t335 = t81 * t334;
  const vec t336 = vec_mul_add(t220, t315, t303);
  const vec t337 = t83 * t336;
  const vec t338 = vec_mul_add(t79, t318, t337);
  const vec t339 = spill[6];
  const vec t340 = vec_mul_add(t224, t338, t339);
  const vec t341 = t308 - t306;
  const vec t342 = vec_mul_add(t79, t341, t335);
  const vec t343 = spill[5];
  const vec t344 = vec_mul_add(t224, t342, t343);
  const vec t345 = vec_mul_add(t207, t306, t308);
  const vec t346 = t83 * t345;
  const vec t347 = vec_neg_mul_add(t207, t306, t308);
  const vec t348 = vec_mul_add(t22, t346, t344);
  const vec t349 = t251 * t83;
  const vec t350 = t81 * t347;
  const vec t351 = spill[1];
  const vec t352 = vec_mul_add(t351, t349, t325);
  const vec t353 = vec_mul_add(t19, t350, t340);
  const vec t354 = t235 * t81;
  const vec t355 = splat(k[23]);
  const vec t356 = vec_mul_add(t355, t352, t353);
  const vec t357 = vec_mul_add(t351, t354, t325);
  const vec t358 = recalled->at[1][3];
  const vec t359 = vec_mul_add(t137, t358, t356);
  remembered->at[1][3] = t359;
  const vec t361 = splat(k[21]);
  const vec t362 = vec_mul_add(t361, t357, t348);
  const vec t363 = state[0].at[1][3];
  const vec t364 = vec_mul_add(t298, t359, t363);
  next->at[1][3] = t364;
  const vec t366 = recalled->at[1][2];
  const vec t367 = vec_mul_add(t137, t366, t362);
  remembered->at[1][2] = t367;
  const vec t369 = state[0].at[1][2];
  const vec t370 = vec_mul_add(t298, t367, t369);
  next->at[1][2] = t370;
  const vec t372 = state[1].at[0][1];
  const vec t373 = vec_mul_add(t19, t215, t372);
  const vec t374 = splat(k[7]);
  const vec t375 = vec_neg_mul_add(t374, t331, t373);
  const vec t376 = state[0].at[2][0];
  const vec t377 = vec_mul_add(t376, t275, t375);
  const vec t378 = spill[2];
  const vec t379 = vec_mul_add(t271, t377, t378);
  const vec t380 = recalled->at[2][0];
  const vec t381 = vec_mul_add(t137, t380, t375);
  const vec t382 = splat(k[11]);
  const vec t383 = right->face.dissipation[0];
  const vec t384 = vec_neg_mul_add(t382, t383, t381);
  remembered->at[2][0] = t384;
  const vec t386 = splat(k[27]);
  const vec t387 = vec_mul_add(t386, t384, t376);
  next->at[2][0] = t387;
  const vec t389 = state[1].at[0][2];
  const vec t390 = vec_mul_add(t19, t248, t389);
  const vec t391 = vec_neg_mul_add(t374, t369, t390);
  const vec t392 = t289 + t391;
  const vec t393 = right->last[3];
  const vec t394 = t393 * t392;
  const vec t395 = vec_mul_add(t19, t394, t379);
  const vec t396 = state[1].at[0][3];
  const vec t397 = vec_mul_add(t19, t261, t396);
  const vec t398 = vec_neg_mul_add(t374, t363, t397);
  const vec t399 = t291 + t398;
  const vec t400 = t284 * t399;
  const vec t401 = t291 - t398;
  const vec t402 = vec_mul_add(t22, t400, t395);
  const vec t403 = vec_mul_add(t199, t202, t402);
  const vec t404 = t271 + t284;
  const vec t405 = t404 + t393;
  const vec t406 = splat(k[28]);
  const vec t407 = t405 * t406;
  const vec t408 = vec_mul_add(t207, t407, t403);
  const vec t409 = recalled->at[2][1];
  const vec t410 = vec_mul_add(t137, t409, t408);
  const vec t411 = right->face.dissipation[1];
  const vec t412 = vec_neg_mul_add(t382, t411, t410);
  remembered->at[2][1] = t412;
  const vec t414 = splat(k[29]);
  FORGET_MEMORY;
  const vec t416 = state[0].at[2][1];
  const vec t417 = vec_mul_add(t414, t412, t416);
  next->at[2][1] = t417;
  const vec t419 = splat(k[3]);
  const vec t420 = vec_mul_add(t419, t291, t377);
  const vec t421 = t393 * t420;
  const vec t422 = vec_mul_add(t220, t291, t377);
  const vec t423 = t284 * t422;
  const vec t424 = vec_mul_add(t271, t401, t423);
  const vec t425 = spill[4];
  const vec t426 = vec_mul_add(t224, t424, t425);
  const vec t427 = t289 - t391;
  const vec t428 = vec_mul_add(t271, t427, t421);
  const vec t429 = spill[3];
  const vec t430 = vec_mul_add(t224, t428, t429);
  const vec t431 = vec_mul_add(t207, t391, t289);
  const vec t432 = t284 * t431;
  const vec t433 = vec_neg_mul_add(t207, t391, t289);
  const vec t434 = vec_mul_add(t22, t432, t430);
  const vec t435 = t251 * t284;
  const vec t436 = t393 * t433;
  const vec t437 = spill[0];
  const vec t438 = vec_mul_add(t437, t435, t407);
  const vec t439 = vec_mul_add(t19, t436, t426);
  const vec t440 = t235 * t393;
  const vec t441 = vec_mul_add(t355, t438, t439);
  const vec t442 = vec_mul_add(t437, t440, t407);
  const vec t443 = recalled->at[2][3];
  const vec t444 = vec_mul_add(t137, t443, t441);
  const vec t445 = vec_mul_add(t361, t442, t434);
  const vec t446 = right->face.dissipation[3];
  const vec t447 = vec_neg_mul_add(t224, t446, t444);
  remembered->at[2][3] = t447;
  const vec t449 = recalled->at[2][2];
  const vec t450 = vec_mul_add(t137, t449, t445);
  const vec t451 = state[0].at[2][3];
  const vec t452 = vec_mul_add(t386, t447, t451);
  next->at[2][3] = t452;
  const vec t454 = right->face.dissipation[2];
  const vec t455 = vec_neg_mul_add(t224, t454, t450);
  remembered->at[2][2] = t455;
  const vec t457 = state[0].at[2][2];
  const vec t458 = vec_mul_add(t386, t455, t457);
  next->at[2][2] = t458;
}
#elif REGISTERS == 16
INLINE void friction_row(ROW_PARAMETERS) {
  vec spill[18];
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
  const vec t11 = state[1].at[0][2];
  const vec t12 = t3 * t11;
  right->first[3] = t12;
  const vec t14 = state[1].at[0][3];
  const vec t15 = t3 * t14;
  right->first[4] = t15;
  const vec t17 = t8 * t9;
  const vec t18 = t11 * t12;
  const vec t19 = splat(k[1]);
  const vec t20 = vec_mul_add(t19, t18, t17);
  const vec t21 = t14 * t15;
  const vec t22 = splat(k[2]);
  const vec t23 = vec_mul_add(t22, t21, t20);
  right->first[5] = t23;
  const vec t25 = left->first[5];
  const vec t26 = vec_mul_add(t19, t25, t23);
  const vec t27 = splat(k[3]);
  const vec t28 = vec_mul_add(t27, t15, t9);
  const vec t29 = t11 * t28;
  right->first[6] = t29;
  const vec t31 = left->first[6];
  const vec t32 = vec_mul_add(t19, t31, t29);
  const vec t33 = t9 * t14;
  const vec t34 = vec_mul_add(t19, t18, t33);
  const vec t35 = splat(k[4]);
  const vec t36 = vec_mul_add(t35, t21, t34);
  right->first[7] = t36;
  const vec t38 = left->first[7];
  const vec t39 = vec_mul_add(t19, t38, t36);
  const vec t40 = state[0].at[2][0];
  const vec t41 = vec_max(t40, t1);
  const vec t42 = vec_inverse(t41);
  const vec t43 = bed[0].at[2];
  const vec t44 = t40 + t43;
  right->last[1] = t44;
  const vec t46 = state[0].at[2][1];
  const vec t47 = t42 * t46;
  right->last[2] = t47;
  const vec t49 = state[0].at[2][2];
  const vec t50 = t42 * t49;
  right->last[3] = t50;
  const vec t52 = state[0].at[2][3];
  const vec t53 = t42 * t52;
  right->last[4] = t53;
  spill[0] = t39;
  const vec t56 = splat(k[5]);
  const vec t57 = t42 * t56;
  const vec t58 = t46 * t47;
  spill[1] = t57;
  const vec t60 = t49 * t50;
  const vec t61 = vec_mul_add(t19, t60, t58);
  const vec t62 = t52 * t53;
  const vec t63 = vec_mul_add(t22, t62, t61);
  right->last[5] = t63;
  const vec t65 = vec_mul_add(t27, t53, t47);
  const vec t66 = t49 * t65;
  right->last[6] = t66;
  const vec t68 = t47 * t52;
  const vec t69 = vec_mul_add(t19, t60, t68);
  const vec t70 = vec_mul_add(t35, t62, t69);
  right->last[7] = t70;
  const vec t72 = state[0].at[1][0];
  const vec t73 = vec_max(t72, t1);
  const vec t74 = vec_inverse(t73);
  const vec t75 = bed[0].at[1];
  const vec t76 = t72 + t75;
  const vec t77 = left->first[1];
  const vec t78 = t76 - t77;
  const vec t79 = state[0].at[1][1];
  const vec t80 = t74 * t79;
  const vec t81 = state[0].at[1][2];
  const vec t82 = t74 * t81;
  spill[2] = t78;
  const vec t84 = state[0].at[1][3];
  const vec t85 = t74 * t84;
  const vec t86 = splat(k[6]);
  const vec t87 = t74 * t86;
  const vec t88 = t79 * t80;
  spill[3] = t87;
  const vec t90 = t81 * t82;
  const vec t91 = vec_mul_add(t19, t90, t88);
  const vec t92 = t84 * t85;
  spill[4] = t82;
  const vec t94 = vec_mul_add(t22, t92, t91);
  const vec t95 = splat(k[7]);
  const vec t96 = vec_neg_mul_add(t95, t94, t26);
  spill[5] = t96;
  const vec t98 = left->last[5];
  const vec t99 = vec_neg_mul_add(t95, t94, t98);
  const vec t100 = vec_mul_add(t19, t63, t99);
  FORGET_MEMORY;
  const vec t102 = left->first[5];
  const vec t103 = t102 - t63;
  const vec t104 = vec_mul_add(t27, t85, t80);
  const vec t105 = t81 * t104;
  const vec t106 = vec_neg_mul_add(t95, t105, t32);
  const vec t107 = left->last[6];
  const vec t108 = vec_neg_mul_add(t95, t105, t107);
  const vec t109 = vec_mul_add(t19, t66, t108);
  const vec t110 = left->first[6];
  const vec t111 = t110 - t66;
  const vec t112 = t80 * t84;
  spill[6] = t106;
  const vec t114 = vec_mul_add(t19, t90, t112);
  const vec t115 = splat(k[4]);
  const vec t116 = vec_mul_add(t115, t92, t114);
  const vec t117 = spill[0];
  const vec t118 = vec_neg_mul_add(t95, t116, t117);
  const vec t119 = left->last[7];
  const vec t120 = vec_neg_mul_add(t95, t116, t119);
  const vec t121 = right->last[7];
  const vec t122 = vec_mul_add(t19, t121, t120);
  const vec t123 = left->first[7];
  const vec t124 = t123 - t121;
  const vec t125 = splat(k[8]);
  const vec t126 = state[1].at[0][0];
  const vec t127 = t125 * t126;
  spill[0] = t118;
  spill[7] = t111;
  const vec t130 = right->first[3];
  const vec t131 = vec_mul_add(t130, t130, t127);
  const vec t132 = right->first[4];
  const vec t133 = t132 * t132;
  spill[8] = t124;
  const vec t135 = splat(k[9]);
  const vec t136 = vec_mul_add(t135, t133, t131);
  const vec t137 = vec_sqrt(t136);
  const vec t138 = right->first[2];
  const vec t139 = vec_abs(t138);
  spill[9] = t103;
  const vec t141 = t139 + t137;
  const vec t142 = state[0].at[2][0];
  const vec t143 = t125 * t142;
  const vec t144 = right->last[3];
  const vec t145 = vec_mul_add(t144, t144, t143);
  const vec t146 = right->last[4];
  const vec t147 = t146 * t146;
  spill[10] = t109;
  const vec t149 = vec_mul_add(t135, t147, t145);
  const vec t150 = vec_sqrt(t149);
  const vec t151 = right->last[2];
  const vec t152 = vec_abs(t151);
  const vec t153 = t152 + t150;
  const vec t154 = vec_max(t153, t141);
  const vec t155 = state[0].at[1][1];
  const vec t156 = state[-1].at[2][1];
  const vec t157 = vec_neg_mul_add(t95, t155, t156);
  const vec t158 = state[0].at[2][1];
  const vec t159 = vec_mul_add(t19, t158, t157);
  const vec t160 = splat(k[10]);
  const vec t161 = recalled->at[0][0];
  const vec t162 = vec_mul_add(t160, t161, t159);
  const vec t163 = splat(k[11]);
  const vec t164 = left->face.dissipation[0];
  const vec t165 = vec_neg_mul_add(t163, t164, t162);
  remembered->at[0][0] = t165;
  const vec t167 = splat(k[12]);
  const vec t168 = state[0].at[0][0];
  const vec t169 = vec_mul_add(t167, t165, t168);
  next->at[0][0] = t169;
  const vec t171 = left->last[2];
  const vec t172 = vec_neg_mul_add(t95, t80, t171);
  spill[11] = t80;
  const vec t174 = vec_mul_add(t19, t151, t172);
  const vec t175 = vec_mul_add(t168, t174, t159);
  const vec t176 = left->first[2];
  const vec t177 = vec_mul_add(t176, t175, t100);
  const vec t178 = state[-1].at[2][2];
  const vec t179 = vec_neg_mul_add(t95, t81, t178);
  const vec t180 = state[0].at[2][2];
  const vec t181 = vec_mul_add(t19, t180, t179);
  const vec t182 = spill[4];
  const vec t183 = left->last[3];
  const vec t184 = vec_neg_mul_add(t95, t182, t183);
  const vec t185 = vec_mul_add(t19, t144, t184);
  const vec t186 = t168 * t185;
  const vec t187 = t186 + t181;
  const vec t188 = left->first[3];
  const vec t189 = t188 * t187;
  const vec t190 = vec_mul_add(t19, t189, t177);
  const vec t191 = state[-1].at[2][3];
  const vec t192 = vec_neg_mul_add(t95, t84, t191);
  const vec t193 = state[0].at[2][3];
  const vec t194 = vec_mul_add(t19, t193, t192);
  const vec t195 = left->last[4];
  const vec t196 = vec_neg_mul_add(t95, t85, t195);
  const vec t197 = vec_mul_add(t19, t146, t196);
  const vec t198 = t168 * t197;
  const vec t199 = t198 + t194;
  const vec t200 = left->first[4];
  const vec t201 = t200 * t199;
  spill[12] = t85;
  const vec t203 = t198 - t194;
  const vec t204 = splat(k[2]);
  const vec t205 = vec_mul_add(t204, t201, t190);
  const vec t206 = left->last[1];
  const vec t207 = left->first[1];
  const vec t208 = t206 - t207;
  spill[13] = t181;
  const vec t210 = spill[2];
  const vec t211 = vec_neg_mul_add(t95, t210, t208);
  spill[14] = t186;
  const vec t213 = right->last[1];
  const vec t214 = t213 - t207;
  spill[15] = t122;
  spill[16] = t203;
  const vec t217 = vec_mul_add(t19, t214, t211);
  const vec t218 = state[0].at[1][0];
  const vec t219 = t218 * -t214;
  const vec t220 = right->first[1];
  const vec t221 = t220 - t213;
  spill[17] = t219;
  const vec t223 = t168 * t217;
  const vec t224 = t154 * t221;
  right->face.dissipation[0] = t224;
  const vec t226 = t220 - t207;
  const vec t227 = splat(k[13]);
  const vec t228 = vec_mul_add(t227, t223, t205);
  const vec t229 = vec_neg_mul_add(t95, t210, t226);
  FORGET_MEMORY;
  const vec t231 = state[0].at[2][0];
  const vec t232 = t231 * t229;
  const vec t233 = t176 + t200;
  const vec t234 = left->first[3];
  const vec t235 = t233 + t234;
  const vec t236 = splat(k[14]);
  const vec t237 = t235 * t236;
  const vec t238 = splat(k[15]);
  const vec t239 = vec_mul_add(t238, t237, t228);
  const vec t240 = splat(k[10]);
  const vec t241 = recalled->at[0][1];
  const vec t242 = vec_mul_add(t240, t241, t239);
  spill[2] = t232;
  const vec t244 = splat(k[11]);
  const vec t245 = left->face.dissipation[1];
  const vec t246 = vec_neg_mul_add(t244, t245, t242);
  remembered->at[0][1] = t246;
  const vec t248 = splat(k[16]);
  const vec t249 = state[0].at[0][1];
  const vec t250 = vec_mul_add(t248, t246, t249);
  next->at[0][1] = t250;
  const vec t252 = splat(k[3]);
  const vec t253 = vec_mul_add(t252, t198, t175);
  const vec t254 = t234 * t253;
  const vec t255 = splat(k[17]);
  const vec t256 = vec_mul_add(t255, t198, t175);
  const vec t257 = t200 * t256;
  const vec t258 = spill[16];
  const vec t259 = vec_mul_add(t176, t258, t257);
  const vec t260 = splat(k[18]);
  const vec t261 = spill[15];
  const vec t262 = vec_mul_add(t260, t259, t261);
  const vec t263 = spill[14];
  const vec t264 = spill[13];
  const vec t265 = t263 - t264;
  const vec t266 = vec_mul_add(t176, t265, t254);
  const vec t267 = spill[10];
  const vec t268 = vec_mul_add(t260, t266, t267);
  const vec t269 = vec_mul_add(t238, t264, t263);
  const vec t270 = t200 * t269;
  const vec t271 = vec_neg_mul_add(t238, t264, t263);
  const vec t272 = splat(k[2]);
  const vec t273 = vec_mul_add(t272, t270, t268);
  const vec t274 = t234 * t271;
  const vec t275 = vec_mul_add(t19, t274, t262);
  const vec t276 = splat(k[19]);
  const vec t277 = t276 * t234;
  const vec t278 = left->first[0];
  const vec t279 = splat(k[20]);
  const vec t280 = t278 * t279;
  const vec t281 = vec_mul_add(t280, t277, t237);
  const vec t282 = splat(k[21]);
  const vec t283 = vec_mul_add(t282, t281, t273);
  const vec t284 = recalled->at[0][2];
  const vec t285 = vec_mul_add(t240, t284, t283);
  const vec t286 = left->face.dissipation[2];
  const vec t287 = vec_neg_mul_add(t260, t286, t285);
  remembered->at[0][2] = t287;
  const vec t289 = splat(k[12]);
  const vec t290 = state[0].at[0][2];
  const vec t291 = vec_mul_add(t289, t287, t290);
  next->at[0][2] = t291;
  const vec t293 = splat(k[22]);
  const vec t294 = t293 * t200;
  const vec t295 = vec_mul_add(t280, t294, t237);
  const vec t296 = splat(k[23]);
  const vec t297 = vec_mul_add(t296, t295, t275);
  const vec t298 = recalled->at[0][3];
  const vec t299 = vec_mul_add(t240, t298, t297);
  const vec t300 = left->face.dissipation[3];
  const vec t301 = vec_neg_mul_add(t260, t300, t299);
  remembered->at[0][3] = t301;
  const vec t303 = state[0].at[0][3];
  const vec t304 = vec_mul_add(t289, t301, t303);
  next->at[0][3] = t304;
  FORGET_MEMORY;
  const vec t307 = state[0].at[2][0];
  const vec t308 = state[1].at[0][0];
  const vec t309 = t307 + t308;
  const vec t310 = t154 * t309;
  const vec t311 = right->face.dissipation[0];
  const vec t312 = t311 + t310;
  const vec t313 = t311 - t310;
  const vec t314 = right->first[2];
  const vec t315 = t314 * t312;
  const vec t316 = right->last[2];
  const vec t317 = vec_mul_add(t316, t313, t315);
  right->face.dissipation[1] = t317;
  const vec t319 = vec_mul_add(t19, t176, t314);
  const vec t320 = splat(k[7]);
  const vec t321 = spill[11];
  const vec t322 = vec_neg_mul_add(t320, t321, t319);
  spill[14] = t322;
  const vec t324 = right->first[3];
  const vec t325 = t324 * t312;
  const vec t326 = right->last[3];
  const vec t327 = vec_mul_add(t326, t313, t325);
  right->face.dissipation[2] = t327;
  const vec t329 = vec_mul_add(t19, t234, t324);
  const vec t330 = right->first[4];
  const vec t331 = t330 * t312;
  const vec t332 = right->last[4];
  const vec t333 = vec_mul_add(t332, t313, t331);
  right->face.dissipation[3] = t333;
  const vec t335 = spill[4];
  const vec t336 = vec_neg_mul_add(t320, t335, t329);
  const vec t337 = vec_mul_add(t19, t200, t330);
  const vec t338 = t307 * t336;
  const vec t339 = spill[12];
  const vec t340 = vec_neg_mul_add(t320, t339, t337);
  const vec t341 = t307 * t340;
  const vec t342 = state[0].at[0][1];
  const vec t343 = state[0].at[2][1];
  const vec t344 = t342 - t343;
  const vec t345 = recalled->at[1][0];
  const vec t346 = vec_mul_add(t240, t345, t344);
  remembered->at[1][0] = t346;
  spill[13] = t341;
  const vec t349 = splat(k[24]);
  const vec t350 = state[0].at[1][0];
  const vec t351 = vec_mul_add(t349, t346, t350);
  next->at[1][0] = t351;
  const vec t353 = t176 - t316;
  const vec t354 = vec_mul_add(t350, t353, t344);
  const vec t355 = spill[9];
  const vec t356 = vec_mul_add(t321, t354, t355);
  const vec t357 = state[0].at[2][2];
  const vec t358 = t290 - t357;
  const vec t359 = left->first[3];
  const vec t360 = t359 - t326;
  const vec t361 = t350 * t360;
  const vec t362 = t361 + t358;
  const vec t363 = t335 * t362;
  const vec t364 = vec_mul_add(t19, t363, t356);
  const vec t365 = state[0].at[0][3];
  const vec t366 = state[0].at[2][3];
  const vec t367 = t365 - t366;
  const vec t368 = t200 - t332;
  const vec t369 = t350 * t368;
  const vec t370 = t369 + t367;
  const vec t371 = t339 * t370;
  const vec t372 = t369 - t367;
  const vec t373 = splat(k[2]);
  const vec t374 = vec_mul_add(t373, t371, t364);
  const vec t375 = splat(k[13]);
  const vec t376 = spill[17];
  const vec t377 = vec_mul_add(t375, t376, t374);
  const vec t378 = t321 + t339;
  const vec t379 = t378 + t335;
  const vec t380 = splat(k[25]);
  const vec t381 = t379 * t380;
  const vec t382 = splat(k[15]);
  const vec t383 = vec_mul_add(t382, t381, t377);
  const vec t384 = recalled->at[1][1];
  const vec t385 = vec_mul_add(t240, t384, t383);
  remembered->at[1][1] = t385;
  const vec t387 = splat(k[26]);
  const vec t388 = state[0].at[1][1];
  const vec t389 = vec_mul_add(t387, t385, t388);
  next->at[1][1] = t389;
  const vec t391 = splat(k[3]);
  const vec t392 = vec_mul_add(t391, t369, t354);
  const vec t393 = t335 * t392;
  const vec t394 = splat(k[17]);
  const vec t395 = vec_mul_add(t394, t369, t354);
  const vec t396 = t339 * t395;
  const vec t397 = vec_mul_add(t321, t372, t396);
  const vec t398 = splat(k[18]);
  const vec t399 = spill[8];
  const vec t400 = vec_mul_add(t398, t397, t399);
  const vec t401 = t361 - t358;
  const vec t402 = vec_mul_add(t321, t401, t393);
  const vec t403 = spill[7];
  const vec t404 = vec_mul_add(t398, t402, t403);
  const vec t405 = vec_mul_add(t382, t358, t361);
  const vec t406 = t339 * t405;
  const vec t407 = vec_neg_mul_add(t382, t358, t361);
  const vec t408 = vec_mul_add(t373, t406, t404);
  const vec t409 = splat(k[22]);
  const vec t410 = t409 * t339;
  const vec t411 = t335 * t407;
  const vec t412 = spill[3];
  const vec t413 = vec_mul_add(t412, t410, t381);
  const vec t414 = splat(k[1]);
  const vec t415 = vec_mul_add(t414, t411, t400);
  const vec t416 = splat(k[19]);
  const vec t417 = t416 * t335;
  const vec t418 = splat(k[23]);
  const vec t419 = vec_mul_add(t418, t413, t415);
  const vec t420 = vec_mul_add(t412, t417, t381);
  const vec t421 = recalled->at[1][3];
  const vec t422 = vec_mul_add(t240, t421, t419);
  remembered->at[1][3] = t422;
  const vec t424 = splat(k[21]);
  const vec t425 = vec_mul_add(t424, t420, t408);
  FORGET_MEMORY;
  const vec t427 = splat(k[24]);
  const vec t428 = state[0].at[1][3];
  const vec t429 = vec_mul_add(t427, t422, t428);
  next->at[1][3] = t429;
  const vec t431 = recalled->at[1][2];
  const vec t432 = vec_mul_add(t240, t431, t425);
  remembered->at[1][2] = t432;
  const vec t434 = state[0].at[1][2];
  const vec t435 = vec_mul_add(t427, t432, t434);
  next->at[1][2] = t435;
  const vec t437 = state[0].at[0][1];
  const vec t438 = state[1].at[0][1];
  const vec t439 = vec_mul_add(t414, t437, t438);
  const vec t440 = splat(k[7]);
  const vec t441 = state[0].at[1][1];
  const vec t442 = vec_neg_mul_add(t440, t441, t439);
  const vec t443 = state[0].at[2][0];
  const vec t444 = spill[14];
  const vec t445 = vec_mul_add(t443, t444, t442);
  const vec t446 = right->last[2];
  const vec t447 = spill[5];
  const vec t448 = vec_mul_add(t446, t445, t447);
  const vec t449 = recalled->at[2][0];
  const vec t450 = vec_mul_add(t240, t449, t442);
  const vec t451 = splat(k[11]);
  const vec t452 = right->face.dissipation[0];
  const vec t453 = vec_neg_mul_add(t451, t452, t450);
  remembered->at[2][0] = t453;
  const vec t455 = splat(k[27]);
  const vec t456 = vec_mul_add(t455, t453, t443);
  next->at[2][0] = t456;
  const vec t458 = state[0].at[0][2];
  const vec t459 = state[1].at[0][2];
  const vec t460 = vec_mul_add(t414, t458, t459);
  const vec t461 = vec_neg_mul_add(t440, t434, t460);
  const vec t462 = t338 + t461;
  const vec t463 = right->last[3];
  const vec t464 = t463 * t462;
  const vec t465 = vec_mul_add(t414, t464, t448);
  const vec t466 = state[0].at[0][3];
  const vec t467 = state[1].at[0][3];
  const vec t468 = vec_mul_add(t414, t466, t467);
  const vec t469 = vec_neg_mul_add(t440, t428, t468);
  const vec t470 = spill[13];
  const vec t471 = t470 + t469;
  const vec t472 = right->last[4];
  const vec t473 = t472 * t471;
  const vec t474 = t470 - t469;
  const vec t475 = vec_mul_add(t373, t473, t465);
  const vec t476 = splat(k[13]);
  const vec t477 = spill[2];
  const vec t478 = vec_mul_add(t476, t477, t475);
  const vec t479 = t446 + t472;
  const vec t480 = t479 + t463;
  const vec t481 = splat(k[28]);
  const vec t482 = t480 * t481;
  const vec t483 = vec_mul_add(t382, t482, t478);
  const vec t484 = recalled->at[2][1];
  const vec t485 = vec_mul_add(t240, t484, t483);
  const vec t486 = right->face.dissipation[1];
  const vec t487 = vec_neg_mul_add(t451, t486, t485);
  remembered->at[2][1] = t487;
  const vec t489 = splat(k[29]);
  const vec t490 = state[0].at[2][1];
  const vec t491 = vec_mul_add(t489, t487, t490);
  next->at[2][1] = t491;
  const vec t493 = splat(k[3]);
  const vec t494 = vec_mul_add(t493, t470, t445);
  const vec t495 = t463 * t494;
  const vec t496 = splat(k[17]);
  const vec t497 = vec_mul_add(t496, t470, t445);
  const vec t498 = t472 * t497;
  const vec t499 = vec_mul_add(t446, t474, t498);
  const vec t500 = splat(k[18]);
  const vec t501 = spill[0];
  const vec t502 = vec_mul_add(t500, t499, t501);
  const vec t503 = t338 - t461;
  const vec t504 = vec_mul_add(t446, t503, t495);
  const vec t505 = spill[6];
  const vec t506 = vec_mul_add(t500, t504, t505);
  const vec t507 = vec_mul_add(t382, t461, t338);
  const vec t508 = t472 * t507;
  const vec t509 = vec_neg_mul_add(t382, t461, t338);
  const vec t510 = vec_mul_add(t373, t508, t506);
  const vec t511 = splat(k[22]);
  const vec t512 = t511 * t472;
  const vec t513 = t463 * t509;
  const vec t514 = spill[1];
  const vec t515 = vec_mul_add(t514, t512, t482);
  const vec t516 = splat(k[1]);
  const vec t517 = vec_mul_add(t516, t513, t502);
  const vec t518 = splat(k[19]);
  const vec t519 = t518 * t463;
  const vec t520 = splat(k[23]);
  const vec t521 = vec_mul_add(t520, t515, t517);
  const vec t522 = vec_mul_add(t514, t519, t482);
  const vec t523 = recalled->at[2][3];
  const vec t524 = vec_mul_add(t240, t523, t521);
  const vec t525 = splat(k[21]);
  const vec t526 = vec_mul_add(t525, t522, t510);
  const vec t527 = right->face.dissipation[3];
  const vec t528 = vec_neg_mul_add(t500, t527, t524);
  remembered->at[2][3] = t528;
  const vec t530 = recalled->at[2][2];
  const vec t531 = vec_mul_add(t240, t530, t526);
  FORGET_MEMORY;
  const vec t533 = splat(k[27]);
  const vec t534 = state[0].at[2][3];
  const vec t535 = vec_mul_add(t533, t528, t534);
  next->at[2][3] = t535;
  const vec t537 = right->face.dissipation[2];
  const vec t538 = vec_neg_mul_add(t500, t537, t531);
  remembered->at[2][2] = t538;
  const vec t540 = state[0].at[2][2];
  const vec t541 = vec_mul_add(t533, t538, t540);
  next->at[2][2] = t541;
}
#endif

/* Pure DG. */
#if REGISTERS == 32
INLINE void smooth_row(ROW_PARAMETERS) {
  vec spill[6];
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
  const vec t11 = state[1].at[0][2];
  const vec t12 = t3 * t11;
  right->first[3] = t12;
  const vec t14 = state[1].at[0][3];
  const vec t15 = t3 * t14;
  right->first[4] = t15;
  const vec t17 = t8 * t9;
  const vec t18 = t11 * t12;
  const vec t19 = splat(k[1]);
  const vec t20 = vec_mul_add(t19, t18, t17);
  const vec t21 = t14 * t15;
  const vec t22 = splat(k[2]);
  const vec t23 = vec_mul_add(t22, t21, t20);
  right->first[5] = t23;
  const vec t25 = left->first[5];
  const vec t26 = vec_mul_add(t19, t25, t23);
  const vec t27 = splat(k[3]);
  const vec t28 = vec_mul_add(t27, t15, t9);
  const vec t29 = t11 * t28;
  right->first[6] = t29;
  const vec t31 = left->first[6];
  const vec t32 = vec_mul_add(t19, t31, t29);
  const vec t33 = t9 * t14;
  const vec t34 = vec_mul_add(t19, t18, t33);
  const vec t35 = splat(k[4]);
  const vec t36 = vec_mul_add(t35, t21, t34);
  right->first[7] = t36;
  const vec t38 = left->first[7];
  const vec t39 = vec_mul_add(t19, t38, t36);
  const vec t40 = state[0].at[2][0];
  const vec t41 = vec_max(t40, t1);
  const vec t42 = vec_inverse(t41);
  const vec t43 = bed[0].at[2];
  const vec t44 = t40 + t43;
  right->last[1] = t44;
  const vec t46 = state[0].at[2][1];
  const vec t47 = t42 * t46;
  right->last[2] = t47;
  const vec t49 = state[0].at[2][2];
  const vec t50 = t42 * t49;
  right->last[3] = t50;
  const vec t52 = state[0].at[2][3];
  const vec t53 = t42 * t52;
  right->last[4] = t53;
  const vec t55 = t46 * t47;
  const vec t56 = t49 * t50;
  const vec t57 = vec_mul_add(t19, t56, t55);
  const vec t58 = t52 * t53;
  const vec t59 = vec_mul_add(t22, t58, t57);
  right->last[5] = t59;
  const vec t61 = vec_mul_add(t27, t53, t47);
  const vec t62 = t49 * t61;
  right->last[6] = t62;
  const vec t64 = t47 * t52;
  const vec t65 = vec_mul_add(t19, t56, t64);
  const vec t66 = vec_mul_add(t35, t58, t65);
  right->last[7] = t66;
  const vec t68 = state[0].at[1][0];
  const vec t69 = vec_max(t68, t1);
  const vec t70 = vec_inverse(t69);
  const vec t71 = bed[0].at[1];
  const vec t72 = t68 + t71;
  const vec t73 = left->first[1];
  const vec t74 = t72 - t73;
  const vec t75 = state[0].at[1][1];
  const vec t76 = t70 * t75;
  const vec t77 = state[0].at[1][2];
  const vec t78 = t70 * t77;
  const vec t79 = state[0].at[1][3];
  const vec t80 = t70 * t79;
  const vec t81 = t75 * t76;
  const vec t82 = t77 * t78;
  const vec t83 = vec_mul_add(t19, t82, t81);
  const vec t84 = t79 * t80;
  const vec t85 = vec_mul_add(t22, t84, t83);
  const vec t86 = splat(k[7]);
  const vec t87 = vec_neg_mul_add(t86, t85, t26);
  spill[0] = t87;
  const vec t89 = left->last[5];
  const vec t90 = vec_neg_mul_add(t86, t85, t89);
  const vec t91 = vec_mul_add(t19, t59, t90);
  const vec t92 = t25 - t59;
  const vec t93 = vec_mul_add(t27, t80, t76);
  const vec t94 = t77 * t93;
  const vec t95 = vec_neg_mul_add(t86, t94, t32);
  const vec t96 = left->last[6];
  const vec t97 = vec_neg_mul_add(t86, t94, t96);
  const vec t98 = vec_mul_add(t19, t62, t97);
  const vec t99 = t31 - t62;
  const vec t100 = t76 * t79;
  const vec t101 = vec_mul_add(t19, t82, t100);
  const vec t102 = vec_mul_add(t35, t84, t101);
  const vec t103 = vec_neg_mul_add(t86, t102, t39);
  const vec t104 = left->last[7];
  const vec t105 = vec_neg_mul_add(t86, t102, t104);
  const vec t106 = vec_mul_add(t19, t66, t105);
  const vec t107 = t38 - t66;
  const vec t108 = splat(k[8]);
  const vec t109 = t108 * t0;
  const vec t110 = vec_mul_add(t12, t12, t109);
  const vec t111 = t15 * t15;
  const vec t112 = splat(k[9]);
  const vec t113 = vec_mul_add(t112, t111, t110);
  const vec t114 = vec_sqrt(t113);
  const vec t115 = vec_abs(t9);
  const vec t116 = t115 + t114;
  const vec t117 = t108 * t40;
  const vec t118 = vec_mul_add(t50, t50, t117);
  const vec t119 = t53 * t53;
  const vec t120 = vec_mul_add(t112, t119, t118);
  const vec t121 = vec_sqrt(t120);
  const vec t122 = vec_abs(t47);
  const vec t123 = t122 + t121;
  const vec t124 = vec_max(t123, t116);
  FORGET_MEMORY;
  const vec t126 = state[0].at[1][1];
  const vec t127 = state[-1].at[2][1];
  const vec t128 = vec_neg_mul_add(t86, t126, t127);
  const vec t129 = state[0].at[2][1];
  const vec t130 = vec_mul_add(t19, t129, t128);
  const vec t131 = splat(k[10]);
  const vec t132 = recalled->at[0][0];
  const vec t133 = vec_mul_add(t131, t132, t130);
  const vec t134 = splat(k[11]);
  const vec t135 = left->face.dissipation[0];
  const vec t136 = vec_neg_mul_add(t134, t135, t133);
  remembered->at[0][0] = t136;
  spill[1] = t95;
  const vec t139 = splat(k[12]);
  const vec t140 = state[0].at[0][0];
  const vec t141 = vec_mul_add(t139, t136, t140);
  next->at[0][0] = t141;
  spill[2] = t103;
  const vec t144 = left->last[2];
  const vec t145 = vec_neg_mul_add(t86, t76, t144);
  const vec t146 = vec_mul_add(t19, t47, t145);
  const vec t147 = vec_mul_add(t140, t146, t130);
  const vec t148 = left->first[2];
  const vec t149 = vec_mul_add(t148, t147, t91);
  const vec t150 = state[-1].at[2][2];
  const vec t151 = vec_neg_mul_add(t86, t77, t150);
  const vec t152 = state[0].at[2][2];
  const vec t153 = vec_mul_add(t19, t152, t151);
  const vec t154 = left->last[3];
  const vec t155 = vec_neg_mul_add(t86, t78, t154);
  const vec t156 = vec_mul_add(t19, t50, t155);
  const vec t157 = t140 * t156;
  const vec t158 = t157 + t153;
  const vec t159 = left->first[3];
  const vec t160 = t159 * t158;
  const vec t161 = vec_mul_add(t19, t160, t149);
  const vec t162 = state[-1].at[2][3];
  const vec t163 = vec_neg_mul_add(t86, t79, t162);
  const vec t164 = state[0].at[2][3];
  const vec t165 = vec_mul_add(t19, t164, t163);
  const vec t166 = left->last[4];
  const vec t167 = vec_neg_mul_add(t86, t80, t166);
  const vec t168 = vec_mul_add(t19, t53, t167);
  const vec t169 = t140 * t168;
  const vec t170 = t169 + t165;
  const vec t171 = left->first[4];
  const vec t172 = t171 * t170;
  spill[3] = t99;
  const vec t174 = t169 - t165;
  const vec t175 = vec_mul_add(t22, t172, t161);
  const vec t176 = left->last[1];
  const vec t177 = left->first[1];
  const vec t178 = t176 - t177;
  spill[4] = t107;
  const vec t180 = vec_neg_mul_add(t86, t74, t178);
  const vec t181 = right->last[1];
  const vec t182 = t181 - t177;
  const vec t183 = vec_mul_add(t19, t182, t180);
  const vec t184 = state[0].at[1][0];
  const vec t185 = t184 * -t182;
  const vec t186 = right->first[1];
  const vec t187 = t186 - t181;
  spill[5] = t185;
  const vec t189 = t140 * t183;
  const vec t190 = t124 * t187;
  right->face.dissipation[0] = t190;
  const vec t192 = t186 - t177;
  const vec t193 = splat(k[13]);
  const vec t194 = vec_mul_add(t193, t189, t175);
  const vec t195 = vec_neg_mul_add(t86, t74, t192);
  const vec t196 = recalled->at[0][1];
  const vec t197 = vec_mul_add(t131, t196, t194);
  const vec t198 = t40 * t195;
  const vec t199 = left->face.dissipation[1];
  const vec t200 = vec_neg_mul_add(t134, t199, t197);
  remembered->at[0][1] = t200;
  const vec t202 = splat(k[16]);
  const vec t203 = state[0].at[0][1];
  const vec t204 = vec_mul_add(t202, t200, t203);
  next->at[0][1] = t204;
  const vec t206 = vec_mul_add(t27, t169, t147);
  const vec t207 = t159 * t206;
  const vec t208 = splat(k[17]);
  const vec t209 = vec_mul_add(t208, t169, t147);
  const vec t210 = t171 * t209;
  const vec t211 = vec_mul_add(t148, t174, t210);
  const vec t212 = splat(k[18]);
  const vec t213 = vec_mul_add(t212, t211, t106);
  const vec t214 = t157 - t153;
  const vec t215 = vec_mul_add(t148, t214, t207);
  const vec t216 = vec_mul_add(t212, t215, t98);
  const vec t217 = splat(k[15]);
  const vec t218 = vec_mul_add(t217, t153, t157);
  const vec t219 = t171 * t218;
  const vec t220 = vec_neg_mul_add(t217, t153, t157);
  const vec t221 = vec_mul_add(t22, t219, t216);
  const vec t222 = t159 * t220;
  const vec t223 = recalled->at[0][2];
  const vec t224 = vec_mul_add(t131, t223, t221);
  const vec t225 = vec_mul_add(t19, t222, t213);
  const vec t226 = left->face.dissipation[2];
  const vec t227 = vec_neg_mul_add(t212, t226, t224);
  remembered->at[0][2] = t227;
  const vec t229 = recalled->at[0][3];
  const vec t230 = vec_mul_add(t131, t229, t225);
  const vec t231 = state[0].at[0][2];
  const vec t232 = vec_mul_add(t139, t227, t231);
  next->at[0][2] = t232;
  const vec t234 = left->face.dissipation[3];
  const vec t235 = vec_neg_mul_add(t212, t234, t230);
  remembered->at[0][3] = t235;
  const vec t237 = state[0].at[0][3];
  const vec t238 = vec_mul_add(t139, t235, t237);
  next->at[0][3] = t238;
  const vec t240 = state[1].at[0][0];
  const vec t241 = t40 + t240;
  const vec t242 = t124 * t241;
  const vec t243 = t190 + t242;
  const vec t244 = t190 - t242;
  const vec t245 = right->first[2];
  const vec t246 = t245 * t243;
  const vec t247 = right->last[2];
  const vec t248 = vec_mul_add(t247, t244, t246);
  right->face.dissipation[1] = t248;
  const vec t250 = vec_mul_add(t19, t148, t245);
  const vec t251 = vec_neg_mul_add(t86, t76, t250);
  const vec t252 = right->first[3];
  const vec t253 = t252 * t243;
  const vec t254 = right->last[3];
  const vec t255 = vec_mul_add(t254, t244, t253);
  right->face.dissipation[2] = t255;
  const vec t257 = vec_mul_add(t19, t159, t252);
  const vec t258 = right->first[4];
  const vec t259 = t258 * t243;
  const vec t260 = right->last[4];
  const vec t261 = vec_mul_add(t260, t244, t259);
  right->face.dissipation[3] = t261;
  const vec t263 = vec_neg_mul_add(t86, t78, t257);
  const vec t264 = vec_mul_add(t19, t171, t258);
  const vec t265 = t40 * t263;
  const vec t266 = vec_neg_mul_add(t86, t80, t264);
  const vec t267 = t40 * t266;
  FORGET_MEMORY;
  const vec t269 = state[0].at[2][1];
  const vec t270 = t203 - t269;
  const vec t271 = recalled->at[1][0];
  const vec t272 = vec_mul_add(t131, t271, t270);
  remembered->at[1][0] = t272;
  const vec t274 = splat(k[24]);
  const vec t275 = state[0].at[1][0];
  const vec t276 = vec_mul_add(t274, t272, t275);
  next->at[1][0] = t276;
  const vec t278 = t148 - t247;
  const vec t279 = vec_mul_add(t275, t278, t270);
  const vec t280 = vec_mul_add(t76, t279, t92);
  const vec t281 = state[0].at[2][2];
  const vec t282 = t231 - t281;
  const vec t283 = t159 - t254;
  const vec t284 = t275 * t283;
  const vec t285 = t284 + t282;
  const vec t286 = t78 * t285;
  const vec t287 = vec_mul_add(t19, t286, t280);
  const vec t288 = state[0].at[2][3];
  const vec t289 = t237 - t288;
  const vec t290 = t171 - t260;
  const vec t291 = t275 * t290;
  const vec t292 = t291 + t289;
  const vec t293 = t80 * t292;
  const vec t294 = t291 - t289;
  const vec t295 = vec_mul_add(t22, t293, t287);
  const vec t296 = spill[5];
  const vec t297 = vec_mul_add(t193, t296, t295);
  const vec t298 = recalled->at[1][1];
  const vec t299 = vec_mul_add(t131, t298, t297);
  remembered->at[1][1] = t299;
  const vec t301 = splat(k[26]);
  const vec t302 = state[0].at[1][1];
  const vec t303 = vec_mul_add(t301, t299, t302);
  next->at[1][1] = t303;
  const vec t305 = vec_mul_add(t27, t291, t279);
  const vec t306 = t78 * t305;
  const vec t307 = vec_mul_add(t208, t291, t279);
  const vec t308 = t80 * t307;
  const vec t309 = vec_mul_add(t76, t294, t308);
  const vec t310 = spill[4];
  const vec t311 = vec_mul_add(t212, t309, t310);
  const vec t312 = t284 - t282;
  const vec t313 = vec_mul_add(t76, t312, t306);
  const vec t314 = spill[3];
  const vec t315 = vec_mul_add(t212, t313, t314);
  const vec t316 = vec_mul_add(t217, t282, t284);
  const vec t317 = t80 * t316;
  const vec t318 = vec_neg_mul_add(t217, t282, t284);
  const vec t319 = vec_mul_add(t22, t317, t315);
  const vec t320 = t78 * t318;
  const vec t321 = recalled->at[1][2];
  const vec t322 = vec_mul_add(t131, t321, t319);
  remembered->at[1][2] = t322;
  const vec t324 = vec_mul_add(t19, t320, t311);
  const vec t325 = state[0].at[1][2];
  const vec t326 = vec_mul_add(t274, t322, t325);
  next->at[1][2] = t326;
  const vec t328 = recalled->at[1][3];
  const vec t329 = vec_mul_add(t131, t328, t324);
  remembered->at[1][3] = t329;
  const vec t331 = state[0].at[1][3];
  const vec t332 = vec_mul_add(t274, t329, t331);
  next->at[1][3] = t332;
  const vec t334 = state[1].at[0][1];
  const vec t335 = vec_mul_add(t19, t203, t334);
  const vec t336 = vec_neg_mul_add(t86, t302, t335);
  const vec t337 = vec_mul_add(t40, t251, t336);
  const vec t338 = spill[0];
  const vec t339 = vec_mul_add(t247, t337, t338);
  const vec t340 = recalled->at[2][0];
  const vec t341 = vec_mul_add(t131, t340, t336);
  const vec t342 = splat(k[11]);
  const vec t343 = right->face.dissipation[0];
  const vec t344 = vec_neg_mul_add(t342, t343, t341);
  remembered->at[2][0] = t344;
  const vec t346 = splat(k[27]);
  const vec t347 = vec_mul_add(t346, t344, t40);
  next->at[2][0] = t347;
  const vec t349 = state[1].at[0][2];
  const vec t350 = vec_mul_add(t19, t231, t349);
  const vec t351 = vec_neg_mul_add(t86, t325, t350);
  const vec t352 = t265 + t351;
  const vec t353 = right->last[3];
  const vec t354 = t353 * t352;
  const vec t355 = vec_mul_add(t19, t354, t339);
  const vec t356 = state[1].at[0][3];
  const vec t357 = vec_mul_add(t19, t237, t356);
  const vec t358 = vec_neg_mul_add(t86, t331, t357);
  const vec t359 = t267 + t358;
  const vec t360 = t260 * t359;
  const vec t361 = t267 - t358;
  const vec t362 = vec_mul_add(t22, t360, t355);
  const vec t363 = vec_mul_add(t193, t198, t362);
  const vec t364 = recalled->at[2][1];
  const vec t365 = vec_mul_add(t131, t364, t363);
  const vec t366 = right->face.dissipation[1];
  const vec t367 = vec_neg_mul_add(t342, t366, t365);
  remembered->at[2][1] = t367;
  const vec t369 = splat(k[29]);
  FORGET_MEMORY;
  const vec t371 = state[0].at[2][1];
  const vec t372 = vec_mul_add(t369, t367, t371);
  next->at[2][1] = t372;
  const vec t374 = vec_mul_add(t27, t267, t337);
  const vec t375 = t353 * t374;
  const vec t376 = vec_mul_add(t208, t267, t337);
  const vec t377 = t260 * t376;
  const vec t378 = vec_mul_add(t247, t361, t377);
  const vec t379 = spill[2];
  const vec t380 = vec_mul_add(t212, t378, t379);
  const vec t381 = t265 - t351;
  const vec t382 = vec_mul_add(t247, t381, t375);
  const vec t383 = spill[1];
  const vec t384 = vec_mul_add(t212, t382, t383);
  const vec t385 = vec_mul_add(t217, t351, t265);
  const vec t386 = t260 * t385;
  const vec t387 = vec_neg_mul_add(t217, t351, t265);
  const vec t388 = vec_mul_add(t22, t386, t384);
  const vec t389 = t353 * t387;
  const vec t390 = recalled->at[2][2];
  const vec t391 = vec_mul_add(t131, t390, t388);
  const vec t392 = vec_mul_add(t19, t389, t380);
  const vec t393 = right->face.dissipation[2];
  const vec t394 = vec_neg_mul_add(t212, t393, t391);
  remembered->at[2][2] = t394;
  const vec t396 = recalled->at[2][3];
  const vec t397 = vec_mul_add(t131, t396, t392);
  const vec t398 = state[0].at[2][2];
  const vec t399 = vec_mul_add(t346, t394, t398);
  next->at[2][2] = t399;
  const vec t401 = right->face.dissipation[3];
  const vec t402 = vec_neg_mul_add(t212, t401, t397);
  remembered->at[2][3] = t402;
  const vec t404 = state[0].at[2][3];
  const vec t405 = vec_mul_add(t346, t402, t404);
  next->at[2][3] = t405;
}
#elif REGISTERS == 16
INLINE void smooth_row(ROW_PARAMETERS) {
  vec spill[14];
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
  const vec t11 = state[1].at[0][2];
  const vec t12 = t3 * t11;
  right->first[3] = t12;
  const vec t14 = state[1].at[0][3];
  const vec t15 = t3 * t14;
  right->first[4] = t15;
  const vec t17 = t8 * t9;
  const vec t18 = t11 * t12;
  const vec t19 = splat(k[1]);
  const vec t20 = vec_mul_add(t19, t18, t17);
  const vec t21 = t14 * t15;
  const vec t22 = splat(k[2]);
  const vec t23 = vec_mul_add(t22, t21, t20);
  right->first[5] = t23;
  const vec t25 = left->first[5];
  const vec t26 = vec_mul_add(t19, t25, t23);
  const vec t27 = splat(k[3]);
  const vec t28 = vec_mul_add(t27, t15, t9);
  const vec t29 = t11 * t28;
  right->first[6] = t29;
  const vec t31 = left->first[6];
  const vec t32 = vec_mul_add(t19, t31, t29);
  const vec t33 = t9 * t14;
  const vec t34 = vec_mul_add(t19, t18, t33);
  const vec t35 = splat(k[4]);
  const vec t36 = vec_mul_add(t35, t21, t34);
  right->first[7] = t36;
  const vec t38 = left->first[7];
  const vec t39 = vec_mul_add(t19, t38, t36);
  const vec t40 = state[0].at[2][0];
  const vec t41 = vec_max(t40, t1);
  const vec t42 = vec_inverse(t41);
  const vec t43 = bed[0].at[2];
  const vec t44 = t40 + t43;
  right->last[1] = t44;
  const vec t46 = state[0].at[2][1];
  const vec t47 = t42 * t46;
  right->last[2] = t47;
  const vec t49 = state[0].at[2][2];
  const vec t50 = t42 * t49;
  right->last[3] = t50;
  const vec t52 = state[0].at[2][3];
  const vec t53 = t42 * t52;
  right->last[4] = t53;
  const vec t55 = t46 * t47;
  const vec t56 = t49 * t50;
  const vec t57 = vec_mul_add(t19, t56, t55);
  const vec t58 = t52 * t53;
  spill[0] = t39;
  const vec t60 = vec_mul_add(t22, t58, t57);
  right->last[5] = t60;
  const vec t62 = vec_mul_add(t27, t53, t47);
  const vec t63 = t49 * t62;
  right->last[6] = t63;
  const vec t65 = t47 * t52;
  const vec t66 = vec_mul_add(t19, t56, t65);
  const vec t67 = vec_mul_add(t35, t58, t66);
  right->last[7] = t67;
  const vec t69 = state[0].at[1][0];
  const vec t70 = vec_max(t69, t1);
  const vec t71 = vec_inverse(t70);
  const vec t72 = bed[0].at[1];
  const vec t73 = t69 + t72;
  const vec t74 = left->first[1];
  const vec t75 = t73 - t74;
  const vec t76 = state[0].at[1][1];
  const vec t77 = t71 * t76;
  const vec t78 = state[0].at[1][2];
  const vec t79 = t71 * t78;
  spill[1] = t75;
  const vec t81 = state[0].at[1][3];
  const vec t82 = t71 * t81;
  const vec t83 = t76 * t77;
  const vec t84 = t78 * t79;
  spill[2] = t79;
  const vec t86 = vec_mul_add(t19, t84, t83);
  const vec t87 = t81 * t82;
  const vec t88 = vec_mul_add(t22, t87, t86);
  const vec t89 = splat(k[7]);
  const vec t90 = vec_neg_mul_add(t89, t88, t26);
  spill[3] = t90;
  const vec t92 = left->last[5];
  const vec t93 = vec_neg_mul_add(t89, t88, t92);
  const vec t94 = vec_mul_add(t19, t60, t93);
  FORGET_MEMORY;
  const vec t96 = left->first[5];
  const vec t97 = t96 - t60;
  const vec t98 = vec_mul_add(t27, t82, t77);
  const vec t99 = t78 * t98;
  const vec t100 = vec_neg_mul_add(t89, t99, t32);
  const vec t101 = left->last[6];
  const vec t102 = vec_neg_mul_add(t89, t99, t101);
  const vec t103 = vec_mul_add(t19, t63, t102);
  const vec t104 = left->first[6];
  const vec t105 = t104 - t63;
  const vec t106 = t77 * t81;
  spill[4] = t100;
  const vec t108 = vec_mul_add(t19, t84, t106);
  const vec t109 = splat(k[4]);
  const vec t110 = vec_mul_add(t109, t87, t108);
  const vec t111 = spill[0];
  const vec t112 = vec_neg_mul_add(t89, t110, t111);
  const vec t113 = left->last[7];
  const vec t114 = vec_neg_mul_add(t89, t110, t113);
  const vec t115 = right->last[7];
  const vec t116 = vec_mul_add(t19, t115, t114);
  const vec t117 = left->first[7];
  const vec t118 = t117 - t115;
  const vec t119 = splat(k[8]);
  const vec t120 = state[1].at[0][0];
  const vec t121 = t119 * t120;
  spill[0] = t112;
  spill[5] = t105;
  const vec t124 = right->first[3];
  const vec t125 = vec_mul_add(t124, t124, t121);
  const vec t126 = right->first[4];
  const vec t127 = t126 * t126;
  spill[6] = t118;
  const vec t129 = splat(k[9]);
  const vec t130 = vec_mul_add(t129, t127, t125);
  const vec t131 = vec_sqrt(t130);
  const vec t132 = right->first[2];
  const vec t133 = vec_abs(t132);
  spill[7] = t97;
  const vec t135 = t133 + t131;
  const vec t136 = state[0].at[2][0];
  const vec t137 = t119 * t136;
  const vec t138 = right->last[3];
  const vec t139 = vec_mul_add(t138, t138, t137);
  const vec t140 = right->last[4];
  const vec t141 = t140 * t140;
  spill[8] = t103;
  const vec t143 = vec_mul_add(t129, t141, t139);
  const vec t144 = vec_sqrt(t143);
  const vec t145 = right->last[2];
  const vec t146 = vec_abs(t145);
  const vec t147 = t146 + t144;
  const vec t148 = vec_max(t147, t135);
  const vec t149 = state[0].at[1][1];
  const vec t150 = state[-1].at[2][1];
  const vec t151 = vec_neg_mul_add(t89, t149, t150);
  const vec t152 = state[0].at[2][1];
  const vec t153 = vec_mul_add(t19, t152, t151);
  const vec t154 = splat(k[10]);
  const vec t155 = recalled->at[0][0];
  const vec t156 = vec_mul_add(t154, t155, t153);
  const vec t157 = splat(k[11]);
  const vec t158 = left->face.dissipation[0];
  const vec t159 = vec_neg_mul_add(t157, t158, t156);
  remembered->at[0][0] = t159;
  const vec t161 = splat(k[12]);
  const vec t162 = state[0].at[0][0];
  const vec t163 = vec_mul_add(t161, t159, t162);
  next->at[0][0] = t163;
  const vec t165 = left->last[2];
  const vec t166 = vec_neg_mul_add(t89, t77, t165);
  spill[9] = t77;
  const vec t168 = vec_mul_add(t19, t145, t166);
  const vec t169 = vec_mul_add(t162, t168, t153);
  const vec t170 = left->first[2];
  const vec t171 = vec_mul_add(t170, t169, t94);
  const vec t172 = state[-1].at[2][2];
  const vec t173 = vec_neg_mul_add(t89, t78, t172);
  const vec t174 = state[0].at[2][2];
  const vec t175 = vec_mul_add(t19, t174, t173);
  const vec t176 = spill[2];
  const vec t177 = left->last[3];
  const vec t178 = vec_neg_mul_add(t89, t176, t177);
  const vec t179 = vec_mul_add(t19, t138, t178);
  const vec t180 = t162 * t179;
  const vec t181 = t180 + t175;
  const vec t182 = left->first[3];
  const vec t183 = t182 * t181;
  const vec t184 = vec_mul_add(t19, t183, t171);
  const vec t185 = state[-1].at[2][3];
  const vec t186 = vec_neg_mul_add(t89, t81, t185);
  const vec t187 = state[0].at[2][3];
  const vec t188 = vec_mul_add(t19, t187, t186);
  const vec t189 = left->last[4];
  const vec t190 = vec_neg_mul_add(t89, t82, t189);
  const vec t191 = vec_mul_add(t19, t140, t190);
  const vec t192 = t162 * t191;
  const vec t193 = t192 + t188;
  const vec t194 = left->first[4];
  const vec t195 = t194 * t193;
  spill[10] = t82;
  const vec t197 = t192 - t188;
  const vec t198 = splat(k[2]);
  const vec t199 = vec_mul_add(t198, t195, t184);
  const vec t200 = left->last[1];
  const vec t201 = left->first[1];
  const vec t202 = t200 - t201;
  const vec t203 = spill[1];
  const vec t204 = vec_neg_mul_add(t89, t203, t202);
  const vec t205 = right->last[1];
  const vec t206 = t205 - t201;
  spill[11] = t175;
  spill[12] = t180;
  const vec t209 = vec_mul_add(t19, t206, t204);
  const vec t210 = state[0].at[1][0];
  const vec t211 = t210 * -t206;
  const vec t212 = right->first[1];
  const vec t213 = t212 - t205;
  spill[13] = t211;
  const vec t215 = t162 * t209;
  const vec t216 = t148 * t213;
  right->face.dissipation[0] = t216;
  const vec t218 = t212 - t201;
  const vec t219 = splat(k[13]);
  const vec t220 = vec_mul_add(t219, t215, t199);
  const vec t221 = vec_neg_mul_add(t89, t203, t218);
  FORGET_MEMORY;
  const vec t223 = splat(k[10]);
  const vec t224 = recalled->at[0][1];
  const vec t225 = vec_mul_add(t223, t224, t220);
  const vec t226 = state[0].at[2][0];
  const vec t227 = t226 * t221;
  const vec t228 = splat(k[11]);
  const vec t229 = left->face.dissipation[1];
  const vec t230 = vec_neg_mul_add(t228, t229, t225);
  remembered->at[0][1] = t230;
  const vec t232 = splat(k[16]);
  const vec t233 = state[0].at[0][1];
  const vec t234 = vec_mul_add(t232, t230, t233);
  next->at[0][1] = t234;
  const vec t236 = splat(k[3]);
  const vec t237 = vec_mul_add(t236, t192, t169);
  const vec t238 = left->first[3];
  const vec t239 = t238 * t237;
  const vec t240 = splat(k[17]);
  const vec t241 = vec_mul_add(t240, t192, t169);
  const vec t242 = left->first[4];
  const vec t243 = t242 * t241;
  const vec t244 = left->first[2];
  const vec t245 = vec_mul_add(t244, t197, t243);
  const vec t246 = splat(k[18]);
  const vec t247 = vec_mul_add(t246, t245, t116);
  const vec t248 = spill[12];
  const vec t249 = spill[11];
  const vec t250 = t248 - t249;
  spill[1] = t227;
  const vec t252 = vec_mul_add(t244, t250, t239);
  const vec t253 = spill[8];
  const vec t254 = vec_mul_add(t246, t252, t253);
  const vec t255 = splat(k[15]);
  const vec t256 = vec_mul_add(t255, t249, t248);
  const vec t257 = t242 * t256;
  const vec t258 = vec_neg_mul_add(t255, t249, t248);
  const vec t259 = splat(k[2]);
  const vec t260 = vec_mul_add(t259, t257, t254);
  const vec t261 = t238 * t258;
  const vec t262 = recalled->at[0][2];
  const vec t263 = vec_mul_add(t223, t262, t260);
  const vec t264 = vec_mul_add(t19, t261, t247);
  const vec t265 = left->face.dissipation[2];
  const vec t266 = vec_neg_mul_add(t246, t265, t263);
  remembered->at[0][2] = t266;
  const vec t268 = recalled->at[0][3];
  const vec t269 = vec_mul_add(t223, t268, t264);
  const vec t270 = splat(k[12]);
  const vec t271 = state[0].at[0][2];
  const vec t272 = vec_mul_add(t270, t266, t271);
  next->at[0][2] = t272;
  const vec t274 = left->face.dissipation[3];
  const vec t275 = vec_neg_mul_add(t246, t274, t269);
  remembered->at[0][3] = t275;
  const vec t277 = state[0].at[0][3];
  const vec t278 = vec_mul_add(t270, t275, t277);
  next->at[0][3] = t278;
  const vec t280 = state[1].at[0][0];
  const vec t281 = t226 + t280;
  const vec t282 = t148 * t281;
  const vec t283 = t216 + t282;
  const vec t284 = t216 - t282;
  const vec t285 = right->first[2];
  const vec t286 = t285 * t283;
  const vec t287 = right->last[2];
  const vec t288 = vec_mul_add(t287, t284, t286);
  right->face.dissipation[1] = t288;
  FORGET_MEMORY;
  const vec t291 = left->first[2];
  const vec t292 = vec_mul_add(t19, t291, t285);
  const vec t293 = splat(k[7]);
  const vec t294 = spill[9];
  const vec t295 = vec_neg_mul_add(t293, t294, t292);
  const vec t296 = right->first[3];
  const vec t297 = t296 * t283;
  spill[12] = t295;
  const vec t299 = right->last[3];
  const vec t300 = vec_mul_add(t299, t284, t297);
  right->face.dissipation[2] = t300;
  const vec t302 = vec_mul_add(t19, t238, t296);
  const vec t303 = right->first[4];
  const vec t304 = t303 * t283;
  const vec t305 = right->last[4];
  const vec t306 = vec_mul_add(t305, t284, t304);
  right->face.dissipation[3] = t306;
  const vec t308 = spill[2];
  const vec t309 = vec_neg_mul_add(t293, t308, t302);
  const vec t310 = vec_mul_add(t19, t242, t303);
  const vec t311 = t226 * t309;
  const vec t312 = spill[10];
  const vec t313 = vec_neg_mul_add(t293, t312, t310);
  const vec t314 = t226 * t313;
  const vec t315 = state[0].at[0][1];
  const vec t316 = state[0].at[2][1];
  const vec t317 = t315 - t316;
  const vec t318 = recalled->at[1][0];
  const vec t319 = vec_mul_add(t223, t318, t317);
  remembered->at[1][0] = t319;
  spill[11] = t314;
  const vec t322 = splat(k[24]);
  const vec t323 = state[0].at[1][0];
  const vec t324 = vec_mul_add(t322, t319, t323);
  next->at[1][0] = t324;
  const vec t326 = t291 - t287;
  const vec t327 = vec_mul_add(t323, t326, t317);
  const vec t328 = spill[7];
  const vec t329 = vec_mul_add(t294, t327, t328);
  const vec t330 = state[0].at[2][2];
  const vec t331 = t271 - t330;
  const vec t332 = left->first[3];
  const vec t333 = t332 - t299;
  const vec t334 = t323 * t333;
  const vec t335 = t334 + t331;
  const vec t336 = t308 * t335;
  const vec t337 = vec_mul_add(t19, t336, t329);
  const vec t338 = state[0].at[0][3];
  const vec t339 = state[0].at[2][3];
  const vec t340 = t338 - t339;
  const vec t341 = t242 - t305;
  const vec t342 = t323 * t341;
  const vec t343 = t342 + t340;
  const vec t344 = t312 * t343;
  const vec t345 = t342 - t340;
  const vec t346 = splat(k[2]);
  const vec t347 = vec_mul_add(t346, t344, t337);
  const vec t348 = splat(k[13]);
  const vec t349 = spill[13];
  const vec t350 = vec_mul_add(t348, t349, t347);
  const vec t351 = recalled->at[1][1];
  const vec t352 = vec_mul_add(t223, t351, t350);
  remembered->at[1][1] = t352;
  const vec t354 = splat(k[26]);
  const vec t355 = state[0].at[1][1];
  const vec t356 = vec_mul_add(t354, t352, t355);
  next->at[1][1] = t356;
  const vec t358 = splat(k[3]);
  const vec t359 = vec_mul_add(t358, t342, t327);
  const vec t360 = t308 * t359;
  const vec t361 = splat(k[17]);
  const vec t362 = vec_mul_add(t361, t342, t327);
  const vec t363 = t312 * t362;
  const vec t364 = vec_mul_add(t294, t345, t363);
  const vec t365 = splat(k[18]);
  const vec t366 = spill[6];
  const vec t367 = vec_mul_add(t365, t364, t366);
  const vec t368 = t334 - t331;
  const vec t369 = vec_mul_add(t294, t368, t360);
  const vec t370 = spill[5];
  const vec t371 = vec_mul_add(t365, t369, t370);
  const vec t372 = splat(k[15]);
  const vec t373 = vec_mul_add(t372, t331, t334);
  const vec t374 = t312 * t373;
  const vec t375 = vec_neg_mul_add(t372, t331, t334);
  const vec t376 = vec_mul_add(t346, t374, t371);
  const vec t377 = t308 * t375;
  const vec t378 = recalled->at[1][2];
  const vec t379 = vec_mul_add(t223, t378, t376);
  remembered->at[1][2] = t379;
  const vec t381 = vec_mul_add(t19, t377, t367);
  FORGET_MEMORY;
  const vec t383 = splat(k[24]);
  const vec t384 = state[0].at[1][2];
  const vec t385 = vec_mul_add(t383, t379, t384);
  next->at[1][2] = t385;
  const vec t387 = recalled->at[1][3];
  const vec t388 = vec_mul_add(t223, t387, t381);
  remembered->at[1][3] = t388;
  const vec t390 = state[0].at[1][3];
  const vec t391 = vec_mul_add(t383, t388, t390);
  next->at[1][3] = t391;
  const vec t393 = state[0].at[0][1];
  const vec t394 = state[1].at[0][1];
  const vec t395 = vec_mul_add(t19, t393, t394);
  const vec t396 = splat(k[7]);
  const vec t397 = vec_neg_mul_add(t396, t355, t395);
  const vec t398 = state[0].at[2][0];
  const vec t399 = spill[12];
  const vec t400 = vec_mul_add(t398, t399, t397);
  const vec t401 = right->last[2];
  const vec t402 = spill[3];
  const vec t403 = vec_mul_add(t401, t400, t402);
  const vec t404 = recalled->at[2][0];
  const vec t405 = vec_mul_add(t223, t404, t397);
  const vec t406 = splat(k[11]);
  const vec t407 = right->face.dissipation[0];
  const vec t408 = vec_neg_mul_add(t406, t407, t405);
  remembered->at[2][0] = t408;
  const vec t410 = splat(k[27]);
  const vec t411 = vec_mul_add(t410, t408, t398);
  next->at[2][0] = t411;
  const vec t413 = state[0].at[0][2];
  const vec t414 = state[1].at[0][2];
  const vec t415 = vec_mul_add(t19, t413, t414);
  const vec t416 = vec_neg_mul_add(t396, t384, t415);
  const vec t417 = t311 + t416;
  const vec t418 = right->last[3];
  const vec t419 = t418 * t417;
  const vec t420 = vec_mul_add(t19, t419, t403);
  const vec t421 = state[0].at[0][3];
  const vec t422 = state[1].at[0][3];
  const vec t423 = vec_mul_add(t19, t421, t422);
  const vec t424 = vec_neg_mul_add(t396, t390, t423);
  const vec t425 = spill[11];
  const vec t426 = t425 + t424;
  const vec t427 = right->last[4];
  const vec t428 = t427 * t426;
  const vec t429 = t425 - t424;
  const vec t430 = vec_mul_add(t346, t428, t420);
  const vec t431 = splat(k[13]);
  const vec t432 = spill[1];
  const vec t433 = vec_mul_add(t431, t432, t430);
  const vec t434 = recalled->at[2][1];
  const vec t435 = vec_mul_add(t223, t434, t433);
  const vec t436 = right->face.dissipation[1];
  const vec t437 = vec_neg_mul_add(t406, t436, t435);
  remembered->at[2][1] = t437;
  const vec t439 = splat(k[29]);
  const vec t440 = state[0].at[2][1];
  const vec t441 = vec_mul_add(t439, t437, t440);
  next->at[2][1] = t441;
  const vec t443 = splat(k[3]);
  const vec t444 = vec_mul_add(t443, t425, t400);
  const vec t445 = t418 * t444;
  const vec t446 = splat(k[17]);
  const vec t447 = vec_mul_add(t446, t425, t400);
  const vec t448 = t427 * t447;
  const vec t449 = vec_mul_add(t401, t429, t448);
  const vec t450 = spill[0];
  const vec t451 = vec_mul_add(t365, t449, t450);
  const vec t452 = t311 - t416;
  const vec t453 = vec_mul_add(t401, t452, t445);
  const vec t454 = spill[4];
  const vec t455 = vec_mul_add(t365, t453, t454);
  const vec t456 = splat(k[15]);
  const vec t457 = vec_mul_add(t456, t416, t311);
  const vec t458 = t427 * t457;
  const vec t459 = vec_neg_mul_add(t456, t416, t311);
  const vec t460 = vec_mul_add(t346, t458, t455);
  const vec t461 = t418 * t459;
  const vec t462 = recalled->at[2][2];
  const vec t463 = vec_mul_add(t223, t462, t460);
  const vec t464 = splat(k[1]);
  const vec t465 = vec_mul_add(t464, t461, t451);
  const vec t466 = right->face.dissipation[2];
  const vec t467 = vec_neg_mul_add(t365, t466, t463);
  remembered->at[2][2] = t467;
  const vec t469 = recalled->at[2][3];
  const vec t470 = vec_mul_add(t223, t469, t465);
  FORGET_MEMORY;
  const vec t472 = splat(k[27]);
  const vec t473 = state[0].at[2][2];
  const vec t474 = vec_mul_add(t472, t467, t473);
  next->at[2][2] = t474;
  const vec t476 = right->face.dissipation[3];
  const vec t477 = vec_neg_mul_add(t365, t476, t470);
  remembered->at[2][3] = t477;
  const vec t479 = state[0].at[2][3];
  const vec t480 = vec_mul_add(t472, t477, t479);
  next->at[2][3] = t480;
}
#endif

/* Pure DG with hydrostatic reconstruction at the faces. */
#if REGISTERS == 32
INLINE void cut_row(ROW_PARAMETERS) {
  vec spill[3];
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
  const vec t11 = state[1].at[0][2];
  const vec t12 = t3 * t11;
  right->first[3] = t12;
  const vec t14 = state[1].at[0][3];
  const vec t15 = t3 * t14;
  right->first[4] = t15;
  const vec t17 = t8 * t9;
  const vec t18 = t11 * t12;
  const vec t19 = splat(k[1]);
  const vec t20 = vec_mul_add(t19, t18, t17);
  const vec t21 = t14 * t15;
  const vec t22 = splat(k[2]);
  const vec t23 = vec_mul_add(t22, t21, t20);
  right->first[5] = t23;
  const vec t25 = splat(k[3]);
  const vec t26 = vec_mul_add(t25, t15, t9);
  const vec t27 = t11 * t26;
  right->first[6] = t27;
  const vec t29 = t9 * t14;
  const vec t30 = vec_mul_add(t19, t18, t29);
  const vec t31 = splat(k[4]);
  const vec t32 = vec_mul_add(t31, t21, t30);
  right->first[7] = t32;
  const vec t34 = state[0].at[2][0];
  const vec t35 = vec_max(t34, t1);
  const vec t36 = vec_inverse(t35);
  const vec t37 = bed[0].at[2];
  const vec t38 = t34 + t37;
  right->last[1] = t38;
  const vec t40 = t6 - t38;
  const vec t41 = state[0].at[2][1];
  const vec t42 = t36 * t41;
  right->last[2] = t42;
  const vec t44 = state[0].at[2][2];
  const vec t45 = t36 * t44;
  right->last[3] = t45;
  const vec t47 = state[0].at[2][3];
  const vec t48 = t36 * t47;
  right->last[4] = t48;
  const vec t50 = t41 * t42;
  const vec t51 = t44 * t45;
  const vec t52 = vec_mul_add(t19, t51, t50);
  const vec t53 = t47 * t48;
  const vec t54 = vec_mul_add(t22, t53, t52);
  right->last[5] = t54;
  const vec t56 = vec_mul_add(t25, t48, t42);
  const vec t57 = t44 * t56;
  right->last[6] = t57;
  const vec t59 = t42 * t47;
  const vec t60 = vec_mul_add(t19, t51, t59);
  const vec t61 = vec_mul_add(t31, t53, t60);
  right->last[7] = t61;
  const vec t63 = state[0].at[1][0];
  const vec t64 = vec_max(t63, t1);
  const vec t65 = vec_inverse(t64);
  const vec t66 = bed[0].at[1];
  const vec t67 = t63 + t66;
  const vec t68 = left->first[1];
  const vec t69 = t67 - t68;
  const vec t70 = state[0].at[1][1];
  const vec t71 = t65 * t70;
  const vec t72 = state[0].at[1][2];
  const vec t73 = t65 * t72;
  const vec t74 = state[0].at[1][3];
  const vec t75 = t65 * t74;
  const vec t76 = t70 * t71;
  const vec t77 = t72 * t73;
  const vec t78 = vec_mul_add(t19, t77, t76);
  const vec t79 = t74 * t75;
  const vec t80 = vec_mul_add(t22, t79, t78);
  const vec t81 = vec_mul_add(t25, t75, t71);
  const vec t82 = t72 * t81;
  const vec t83 = t71 * t74;
  const vec t84 = vec_mul_add(t19, t77, t83);
  const vec t85 = vec_mul_add(t31, t79, t84);
  const vec t86 = t5 - t37;
  const vec t87 = splat(k[30]);
  const vec t88 = vec_max(t86, t87);
  const vec t89 = t34 - t88;
  const vec t90 = vec_max(-t86, t87);
  const vec t91 = vec_max(t89, t87);
  const vec t92 = t0 - t90;
  const vec t93 = t36 * t91;
  const vec t94 = vec_max(t92, t87);
  const vec t95 = splat(k[11]);
  const vec t96 = vec_if_less(t91, t34, t93, t95);
  right->face.left_share = t96;
  const vec t98 = t3 * t94;
  const vec t99 = vec_if_less(t94, t0, t98, t95);
  right->face.right_share = t99;
  const vec t101 = t94 - t91;
  const vec t102 = vec_min(t91, t94);
  const vec t103 = t91 + t94;
  const vec t104 = vec_abs(t38);
  const vec t105 = splat(k[31]);
  const vec t106 = t105 * t104;
  const vec t107 = vec_if_less(t106, t102, t40, t101);
  right->face.rise = t107;
  const vec t109 = splat(k[8]);
  const vec t110 = t109 * t0;
  const vec t111 = vec_mul_add(t12, t12, t110);
  const vec t112 = t15 * t15;
  const vec t113 = splat(k[9]);
  const vec t114 = vec_mul_add(t113, t112, t111);
  const vec t115 = vec_sqrt(t114);
  const vec t116 = vec_abs(t9);
  const vec t117 = t116 + t115;
  const vec t118 = t109 * t34;
  const vec t119 = vec_mul_add(t45, t45, t118);
  const vec t120 = t48 * t48;
  const vec t121 = vec_mul_add(t113, t120, t119);
  const vec t122 = vec_sqrt(t121);
  const vec t123 = vec_abs(t42);
  const vec t124 = t123 + t122;
  const vec t125 = vec_max(t124, t117);
  const vec t126 = t125 * t103;
  const vec t127 = t125 * t107;
  right->face.dissipation[0] = t127;
  const vec t129 = vec_mul_add(t107, t96, t38);
  const vec t130 = t129 - t68;
  const vec t131 = t38 - t68;
  const vec t132 = splat(k[7]);
  const vec t133 = vec_neg_mul_add(t132, t69, t130);
  const vec t134 = t34 * t133;
  const vec t135 = left->face.right_share;
  const vec t136 = t135 - t95;
  const vec t137 = state[0].at[0][1];
  const vec t138 = t137 * t136;
  const vec t139 = state[-1].at[2][1];
  const vec t140 = left->face.left_share;
  const vec t141 = vec_mul_add(t139, t140, t138);
  spill[0] = t134;
  const vec t143 = vec_neg_mul_add(t132, t70, t141);
  const vec t144 = vec_mul_add(t19, t41, t143);
  const vec t145 = splat(k[10]);
  const vec t146 = recalled->at[0][0];
  const vec t147 = vec_mul_add(t145, t146, t144);
  const vec t148 = left->face.dissipation[0];
  const vec t149 = vec_neg_mul_add(t95, t148, t147);
  remembered->at[0][0] = t149;
  const vec t151 = splat(k[12]);
  const vec t152 = state[0].at[0][0];
  const vec t153 = vec_mul_add(t151, t149, t152);
  next->at[0][0] = t153;
  const vec t155 = left->first[5];
  const vec t156 = t155 * t136;
  const vec t157 = left->last[5];
  const vec t158 = vec_mul_add(t157, t140, t156);
  const vec t159 = vec_neg_mul_add(t132, t80, t158);
  FORGET_MEMORY;
  const vec t161 = right->last[5];
  const vec t162 = vec_mul_add(t19, t161, t159);
  const vec t163 = left->last[2];
  const vec t164 = left->first[2];
  const vec t165 = t163 - t164;
  const vec t166 = vec_mul_add(t135, t165, t164);
  const vec t167 = vec_neg_mul_add(t132, t71, t166);
  const vec t168 = vec_mul_add(t19, t42, t167);
  const vec t169 = vec_mul_add(t152, t168, t144);
  const vec t170 = vec_mul_add(t164, t169, t162);
  const vec t171 = state[0].at[0][2];
  const vec t172 = t171 * t136;
  const vec t173 = state[-1].at[2][2];
  const vec t174 = vec_mul_add(t173, t140, t172);
  const vec t175 = vec_neg_mul_add(t132, t72, t174);
  const vec t176 = state[0].at[2][2];
  const vec t177 = vec_mul_add(t19, t176, t175);
  const vec t178 = left->last[3];
  const vec t179 = left->first[3];
  const vec t180 = t178 - t179;
  const vec t181 = vec_mul_add(t135, t180, t179);
  const vec t182 = vec_neg_mul_add(t132, t73, t181);
  const vec t183 = vec_mul_add(t19, t45, t182);
  const vec t184 = t152 * t183;
  const vec t185 = t184 + t177;
  const vec t186 = t179 * t185;
  const vec t187 = vec_mul_add(t19, t186, t170);
  const vec t188 = state[0].at[0][3];
  const vec t189 = t188 * t136;
  const vec t190 = state[-1].at[2][3];
  const vec t191 = vec_mul_add(t190, t140, t189);
  const vec t192 = vec_neg_mul_add(t132, t74, t191);
  const vec t193 = state[0].at[2][3];
  const vec t194 = vec_mul_add(t19, t193, t192);
  const vec t195 = left->last[4];
  const vec t196 = left->first[4];
  const vec t197 = t195 - t196;
  const vec t198 = vec_mul_add(t135, t197, t196);
  const vec t199 = vec_neg_mul_add(t132, t75, t198);
  const vec t200 = vec_mul_add(t19, t48, t199);
  const vec t201 = t152 * t200;
  const vec t202 = t201 + t194;
  const vec t203 = t196 * t202;
  const vec t204 = t201 - t194;
  const vec t205 = splat(k[2]);
  const vec t206 = vec_mul_add(t205, t203, t187);
  const vec t207 = left->face.rise;
  const vec t208 = vec_neg_mul_add(t207, t135, t68);
  const vec t209 = t208 - t68;
  const vec t210 = vec_neg_mul_add(t132, t69, t209);
  const vec t211 = vec_mul_add(t19, t131, t210);
  const vec t212 = t152 * t211;
  const vec t213 = state[0].at[1][0];
  const vec t214 = t213 * -t131;
  const vec t215 = splat(k[13]);
  const vec t216 = vec_mul_add(t215, t212, t206);
  const vec t217 = recalled->at[0][1];
  const vec t218 = vec_mul_add(t145, t217, t216);
  const vec t219 = left->face.dissipation[1];
  const vec t220 = vec_neg_mul_add(t95, t219, t218);
  remembered->at[0][1] = t220;
  const vec t222 = splat(k[16]);
  const vec t223 = vec_mul_add(t222, t220, t137);
  next->at[0][1] = t223;
  const vec t225 = left->first[6];
  const vec t226 = t225 * t136;
  const vec t227 = left->last[6];
  const vec t228 = vec_mul_add(t227, t140, t226);
  const vec t229 = left->first[7];
  const vec t230 = t229 * t136;
  const vec t231 = vec_neg_mul_add(t132, t82, t228);
  const vec t232 = left->last[7];
  const vec t233 = vec_mul_add(t232, t140, t230);
  const vec t234 = right->last[6];
  const vec t235 = vec_mul_add(t19, t234, t231);
  const vec t236 = vec_neg_mul_add(t132, t85, t233);
  const vec t237 = right->last[7];
  const vec t238 = vec_mul_add(t19, t237, t236);
  const vec t239 = splat(k[3]);
  const vec t240 = vec_mul_add(t239, t201, t169);
  const vec t241 = t179 * t240;
  const vec t242 = splat(k[17]);
  const vec t243 = vec_mul_add(t242, t201, t169);
  const vec t244 = t196 * t243;
  const vec t245 = vec_mul_add(t164, t204, t244);
  const vec t246 = splat(k[18]);
  const vec t247 = vec_mul_add(t246, t245, t238);
  const vec t248 = t184 - t177;
  const vec t249 = vec_mul_add(t164, t248, t241);
  const vec t250 = vec_mul_add(t246, t249, t235);
  const vec t251 = splat(k[15]);
  const vec t252 = vec_mul_add(t251, t177, t184);
  const vec t253 = t196 * t252;
  const vec t254 = vec_neg_mul_add(t251, t177, t184);
  const vec t255 = vec_mul_add(t205, t253, t250);
  const vec t256 = t179 * t254;
  const vec t257 = recalled->at[0][2];
  const vec t258 = vec_mul_add(t145, t257, t255);
  const vec t259 = vec_mul_add(t19, t256, t247);
  const vec t260 = left->face.dissipation[2];
  const vec t261 = vec_neg_mul_add(t246, t260, t258);
  remembered->at[0][2] = t261;
  const vec t263 = recalled->at[0][3];
  const vec t264 = vec_mul_add(t145, t263, t259);
  const vec t265 = splat(k[12]);
  const vec t266 = vec_mul_add(t265, t261, t171);
  next->at[0][2] = t266;
  const vec t268 = left->face.dissipation[3];
  const vec t269 = vec_neg_mul_add(t246, t268, t264);
  remembered->at[0][3] = t269;
  FORGET_MEMORY;
  const vec t272 = state[0].at[0][3];
  const vec t273 = vec_mul_add(t265, t269, t272);
  next->at[0][3] = t273;
  const vec t275 = right->face.dissipation[0];
  const vec t276 = t275 + t126;
  const vec t277 = t275 - t126;
  const vec t278 = right->first[2];
  const vec t279 = t278 * t276;
  const vec t280 = right->last[2];
  const vec t281 = vec_mul_add(t280, t277, t279);
  right->face.dissipation[1] = t281;
  const vec t283 = t278 - t280;
  const vec t284 = right->face.left_share;
  const vec t285 = vec_mul_add(t284, t283, t280);
  const vec t286 = vec_mul_add(t19, t164, t285);
  const vec t287 = vec_neg_mul_add(t132, t71, t286);
  const vec t288 = right->first[3];
  const vec t289 = t288 * t276;
  const vec t290 = right->last[3];
  const vec t291 = vec_mul_add(t290, t277, t289);
  right->face.dissipation[2] = t291;
  const vec t293 = t288 - t290;
  const vec t294 = right->first[4];
  const vec t295 = t294 * t276;
  const vec t296 = right->last[4];
  const vec t297 = vec_mul_add(t296, t277, t295);
  right->face.dissipation[3] = t297;
  const vec t299 = vec_mul_add(t284, t293, t290);
  const vec t300 = t294 - t296;
  const vec t301 = vec_mul_add(t19, t179, t299);
  const vec t302 = vec_mul_add(t284, t300, t296);
  const vec t303 = vec_neg_mul_add(t132, t73, t301);
  const vec t304 = vec_mul_add(t19, t196, t302);
  const vec t305 = t284 - t95;
  const vec t306 = state[0].at[2][0];
  const vec t307 = t306 * t303;
  const vec t308 = vec_neg_mul_add(t132, t75, t304);
  const vec t309 = t306 * t308;
  const vec t310 = state[0].at[2][1];
  const vec t311 = t137 - t310;
  const vec t312 = recalled->at[1][0];
  const vec t313 = vec_mul_add(t145, t312, t311);
  remembered->at[1][0] = t313;
  const vec t315 = splat(k[24]);
  const vec t316 = vec_mul_add(t315, t313, t213);
  next->at[1][0] = t316;
  const vec t318 = left->first[5];
  const vec t319 = right->last[5];
  const vec t320 = t318 - t319;
  spill[1] = t309;
  const vec t322 = t319 * t305;
  const vec t323 = right->first[5];
  const vec t324 = right->face.right_share;
  const vec t325 = vec_mul_add(t323, t324, t322);
  spill[2] = t307;
  const vec t327 = vec_mul_add(t19, t318, t325);
  const vec t328 = vec_neg_mul_add(t132, t80, t327);
  const vec t329 = t164 - t280;
  const vec t330 = vec_mul_add(t213, t329, t311);
  const vec t331 = vec_mul_add(t71, t330, t320);
  const vec t332 = state[0].at[2][2];
  const vec t333 = t171 - t332;
  const vec t334 = t179 - t290;
  const vec t335 = t213 * t334;
  const vec t336 = t335 + t333;
  const vec t337 = t73 * t336;
  const vec t338 = vec_mul_add(t19, t337, t331);
  const vec t339 = state[0].at[2][3];
  const vec t340 = t272 - t339;
  const vec t341 = t196 - t296;
  const vec t342 = t213 * t341;
  const vec t343 = t342 + t340;
  const vec t344 = t75 * t343;
  const vec t345 = t342 - t340;
  const vec t346 = vec_mul_add(t205, t344, t338);
  const vec t347 = vec_mul_add(t215, t214, t346);
  const vec t348 = recalled->at[1][1];
  const vec t349 = vec_mul_add(t145, t348, t347);
  remembered->at[1][1] = t349;
  const vec t351 = splat(k[26]);
  const vec t352 = state[0].at[1][1];
  const vec t353 = vec_mul_add(t351, t349, t352);
  next->at[1][1] = t353;
  const vec t355 = t225 - t234;
  const vec t356 = t234 * t305;
  const vec t357 = right->first[6];
  const vec t358 = vec_mul_add(t357, t324, t356);
  const vec t359 = vec_mul_add(t19, t225, t358);
  const vec t360 = vec_neg_mul_add(t132, t82, t359);
  const vec t361 = splat(k[3]);
  const vec t362 = vec_mul_add(t361, t342, t330);
  const vec t363 = t73 * t362;
  const vec t364 = splat(k[17]);
  const vec t365 = vec_mul_add(t364, t342, t330);
  const vec t366 = t75 * t365;
  const vec t367 = vec_mul_add(t71, t345, t366);
  const vec t368 = t335 - t333;
  const vec t369 = vec_mul_add(t71, t368, t363);
  const vec t370 = splat(k[18]);
  const vec t371 = vec_mul_add(t370, t369, t355);
  const vec t372 = splat(k[15]);
  const vec t373 = vec_mul_add(t372, t333, t335);
  const vec t374 = t75 * t373;
  const vec t375 = vec_neg_mul_add(t372, t333, t335);
  const vec t376 = vec_mul_add(t205, t374, t371);
  const vec t377 = t73 * t375;
  const vec t378 = recalled->at[1][2];
  const vec t379 = vec_mul_add(t145, t378, t376);
  remembered->at[1][2] = t379;
  FORGET_MEMORY;
  const vec t382 = splat(k[24]);
  const vec t383 = state[0].at[1][2];
  const vec t384 = vec_mul_add(t382, t379, t383);
  next->at[1][2] = t384;
  const vec t386 = left->first[7];
  const vec t387 = right->last[7];
  const vec t388 = t386 - t387;
  const vec t389 = vec_mul_add(t370, t367, t388);
  const vec t390 = t387 * t305;
  const vec t391 = vec_mul_add(t19, t377, t389);
  const vec t392 = right->first[7];
  const vec t393 = vec_mul_add(t392, t324, t390);
  const vec t394 = recalled->at[1][3];
  const vec t395 = vec_mul_add(t145, t394, t391);
  remembered->at[1][3] = t395;
  const vec t397 = vec_mul_add(t19, t386, t393);
  const vec t398 = state[0].at[1][3];
  const vec t399 = vec_mul_add(t382, t395, t398);
  next->at[1][3] = t399;
  const vec t401 = vec_neg_mul_add(t132, t85, t397);
  const vec t402 = state[0].at[2][1];
  const vec t403 = t402 * t305;
  const vec t404 = state[1].at[0][1];
  const vec t405 = vec_mul_add(t404, t324, t403);
  const vec t406 = state[0].at[0][1];
  const vec t407 = vec_mul_add(t19, t406, t405);
  const vec t408 = vec_neg_mul_add(t132, t352, t407);
  const vec t409 = state[0].at[2][0];
  const vec t410 = vec_mul_add(t409, t287, t408);
  const vec t411 = vec_mul_add(t280, t410, t328);
  const vec t412 = recalled->at[2][0];
  const vec t413 = vec_mul_add(t145, t412, t408);
  const vec t414 = splat(k[11]);
  const vec t415 = right->face.dissipation[0];
  const vec t416 = vec_neg_mul_add(t414, t415, t413);
  remembered->at[2][0] = t416;
  const vec t418 = splat(k[27]);
  const vec t419 = vec_mul_add(t418, t416, t409);
  next->at[2][0] = t419;
  const vec t421 = t332 * t305;
  const vec t422 = state[1].at[0][2];
  const vec t423 = vec_mul_add(t422, t324, t421);
  const vec t424 = t339 * t305;
  const vec t425 = vec_mul_add(t19, t171, t423);
  const vec t426 = state[1].at[0][3];
  const vec t427 = vec_mul_add(t426, t324, t424);
  const vec t428 = vec_neg_mul_add(t132, t383, t425);
  const vec t429 = vec_mul_add(t19, t272, t427);
  const vec t430 = vec_neg_mul_add(t132, t398, t429);
  const vec t431 = spill[2];
  const vec t432 = t431 + t428;
  const vec t433 = right->last[3];
  const vec t434 = t433 * t432;
  const vec t435 = vec_mul_add(t19, t434, t411);
  const vec t436 = spill[1];
  const vec t437 = t436 + t430;
  const vec t438 = t296 * t437;
  const vec t439 = t436 - t430;
  const vec t440 = vec_mul_add(t205, t438, t435);
  const vec t441 = spill[0];
  const vec t442 = vec_mul_add(t215, t441, t440);
  const vec t443 = recalled->at[2][1];
  const vec t444 = vec_mul_add(t145, t443, t442);
  const vec t445 = right->face.dissipation[1];
  const vec t446 = vec_neg_mul_add(t414, t445, t444);
  remembered->at[2][1] = t446;
  const vec t448 = splat(k[29]);
  const vec t449 = vec_mul_add(t448, t446, t402);
  next->at[2][1] = t449;
  const vec t451 = vec_mul_add(t361, t436, t410);
  const vec t452 = t433 * t451;
  const vec t453 = vec_mul_add(t364, t436, t410);
  const vec t454 = t296 * t453;
  const vec t455 = vec_mul_add(t280, t439, t454);
  const vec t456 = vec_mul_add(t370, t455, t401);
  const vec t457 = t431 - t428;
  const vec t458 = vec_mul_add(t280, t457, t452);
  const vec t459 = vec_mul_add(t370, t458, t360);
  const vec t460 = vec_mul_add(t372, t428, t431);
  const vec t461 = t296 * t460;
  const vec t462 = vec_neg_mul_add(t372, t428, t431);
  const vec t463 = vec_mul_add(t205, t461, t459);
  const vec t464 = t433 * t462;
  const vec t465 = recalled->at[2][2];
  const vec t466 = vec_mul_add(t145, t465, t463);
  const vec t467 = vec_mul_add(t19, t464, t456);
  const vec t468 = right->face.dissipation[2];
  const vec t469 = vec_neg_mul_add(t370, t468, t466);
  remembered->at[2][2] = t469;
  const vec t471 = recalled->at[2][3];
  const vec t472 = vec_mul_add(t145, t471, t467);
  const vec t473 = vec_mul_add(t418, t469, t332);
  next->at[2][2] = t473;
  const vec t475 = right->face.dissipation[3];
  const vec t476 = vec_neg_mul_add(t370, t475, t472);
  remembered->at[2][3] = t476;
  const vec t478 = vec_mul_add(t418, t476, t339);
  next->at[2][3] = t478;
}
#elif REGISTERS == 16
INLINE void cut_row(ROW_PARAMETERS) {
  vec spill[10];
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
  const vec t11 = state[1].at[0][2];
  const vec t12 = t3 * t11;
  right->first[3] = t12;
  const vec t14 = state[1].at[0][3];
  const vec t15 = t3 * t14;
  right->first[4] = t15;
  const vec t17 = t8 * t9;
  const vec t18 = t11 * t12;
  const vec t19 = splat(k[1]);
  const vec t20 = vec_mul_add(t19, t18, t17);
  const vec t21 = t14 * t15;
  const vec t22 = splat(k[2]);
  const vec t23 = vec_mul_add(t22, t21, t20);
  right->first[5] = t23;
  const vec t25 = splat(k[3]);
  const vec t26 = vec_mul_add(t25, t15, t9);
  const vec t27 = t11 * t26;
  right->first[6] = t27;
  const vec t29 = t9 * t14;
  const vec t30 = vec_mul_add(t19, t18, t29);
  const vec t31 = splat(k[4]);
  const vec t32 = vec_mul_add(t31, t21, t30);
  right->first[7] = t32;
  const vec t34 = state[0].at[2][0];
  const vec t35 = vec_max(t34, t1);
  const vec t36 = vec_inverse(t35);
  const vec t37 = bed[0].at[2];
  const vec t38 = t34 + t37;
  right->last[1] = t38;
  const vec t40 = t6 - t38;
  const vec t41 = state[0].at[2][1];
  const vec t42 = t36 * t41;
  right->last[2] = t42;
  const vec t44 = state[0].at[2][2];
  const vec t45 = t36 * t44;
  right->last[3] = t45;
  const vec t47 = state[0].at[2][3];
  const vec t48 = t36 * t47;
  right->last[4] = t48;
  const vec t50 = t41 * t42;
  const vec t51 = t44 * t45;
  const vec t52 = vec_mul_add(t19, t51, t50);
  const vec t53 = t47 * t48;
  const vec t54 = vec_mul_add(t22, t53, t52);
  right->last[5] = t54;
  const vec t56 = vec_mul_add(t25, t48, t42);
  const vec t57 = t44 * t56;
  right->last[6] = t57;
  const vec t59 = t42 * t47;
  const vec t60 = vec_mul_add(t19, t51, t59);
  const vec t61 = vec_mul_add(t31, t53, t60);
  right->last[7] = t61;
  const vec t63 = state[0].at[1][0];
  const vec t64 = vec_max(t63, t1);
  const vec t65 = vec_inverse(t64);
  const vec t66 = bed[0].at[1];
  const vec t67 = t63 + t66;
  const vec t68 = left->first[1];
  const vec t69 = t67 - t68;
  const vec t70 = state[0].at[1][1];
  const vec t71 = t65 * t70;
  const vec t72 = state[0].at[1][2];
  const vec t73 = t65 * t72;
  const vec t74 = state[0].at[1][3];
  const vec t75 = t65 * t74;
  const vec t76 = t70 * t71;
  const vec t77 = t72 * t73;
  spill[0] = t73;
  const vec t79 = vec_mul_add(t19, t77, t76);
  const vec t80 = t74 * t75;
  const vec t81 = vec_mul_add(t22, t80, t79);
  const vec t82 = vec_mul_add(t25, t75, t71);
  const vec t83 = t72 * t82;
  const vec t84 = t71 * t74;
  const vec t85 = vec_mul_add(t19, t77, t84);
  const vec t86 = vec_mul_add(t31, t80, t85);
  FORGET_MEMORY;
  const vec t88 = bed[1].at[0];
  const vec t89 = bed[0].at[2];
  const vec t90 = t88 - t89;
  const vec t91 = splat(k[30]);
  const vec t92 = vec_max(t90, t91);
  const vec t93 = state[0].at[2][0];
  const vec t94 = t93 - t92;
  const vec t95 = vec_max(-t90, t91);
  const vec t96 = vec_max(t94, t91);
  const vec t97 = state[1].at[0][0];
  const vec t98 = t97 - t95;
  const vec t99 = t36 * t96;
  const vec t100 = vec_max(t98, t91);
  const vec t101 = splat(k[11]);
  const vec t102 = vec_if_less(t96, t93, t99, t101);
  right->face.left_share = t102;
  const vec t104 = right->first[0];
  const vec t105 = t104 * t100;
  spill[1] = t86;
  const vec t107 = vec_if_less(t100, t97, t105, t101);
  right->face.right_share = t107;
  const vec t109 = t100 - t96;
  const vec t110 = vec_min(t96, t100);
  spill[2] = t83;
  const vec t112 = t96 + t100;
  const vec t113 = right->last[1];
  const vec t114 = vec_abs(t113);
  spill[3] = t75;
  const vec t116 = splat(k[31]);
  const vec t117 = t116 * t114;
  const vec t118 = vec_if_less(t117, t110, t40, t109);
  right->face.rise = t118;
  const vec t120 = splat(k[8]);
  const vec t121 = t120 * t97;
  const vec t122 = right->first[3];
  const vec t123 = vec_mul_add(t122, t122, t121);
  const vec t124 = right->first[4];
  const vec t125 = t124 * t124;
  const vec t126 = splat(k[9]);
  const vec t127 = vec_mul_add(t126, t125, t123);
  const vec t128 = vec_sqrt(t127);
  const vec t129 = right->first[2];
  const vec t130 = vec_abs(t129);
  const vec t131 = t130 + t128;
  const vec t132 = t120 * t93;
  const vec t133 = right->last[3];
  const vec t134 = vec_mul_add(t133, t133, t132);
  const vec t135 = right->last[4];
  const vec t136 = t135 * t135;
  const vec t137 = vec_mul_add(t126, t136, t134);
  const vec t138 = vec_sqrt(t137);
  const vec t139 = right->last[2];
  const vec t140 = vec_abs(t139);
  const vec t141 = t140 + t138;
  const vec t142 = vec_max(t141, t131);
  const vec t143 = t142 * t112;
  const vec t144 = t142 * t118;
  right->face.dissipation[0] = t144;
  const vec t146 = vec_mul_add(t118, t102, t113);
  const vec t147 = left->first[1];
  const vec t148 = t146 - t147;
  const vec t149 = t113 - t147;
  const vec t150 = splat(k[7]);
  const vec t151 = vec_neg_mul_add(t150, t69, t148);
  const vec t152 = t93 * t151;
  const vec t153 = left->face.right_share;
  const vec t154 = t153 - t101;
  spill[4] = t152;
  const vec t156 = state[0].at[0][1];
  const vec t157 = t156 * t154;
  const vec t158 = state[-1].at[2][1];
  const vec t159 = left->face.left_share;
  const vec t160 = vec_mul_add(t158, t159, t157);
  const vec t161 = state[0].at[1][1];
  const vec t162 = vec_neg_mul_add(t150, t161, t160);
  const vec t163 = state[0].at[2][1];
  const vec t164 = vec_mul_add(t19, t163, t162);
  const vec t165 = splat(k[10]);
  const vec t166 = recalled->at[0][0];
  const vec t167 = vec_mul_add(t165, t166, t164);
  spill[5] = t143;
  const vec t169 = left->face.dissipation[0];
  const vec t170 = vec_neg_mul_add(t101, t169, t167);
  remembered->at[0][0] = t170;
  const vec t172 = splat(k[12]);
  const vec t173 = state[0].at[0][0];
  const vec t174 = vec_mul_add(t172, t170, t173);
  next->at[0][0] = t174;
  const vec t176 = left->first[5];
  const vec t177 = t176 * t154;
  const vec t178 = left->last[5];
  const vec t179 = vec_mul_add(t178, t159, t177);
  const vec t180 = vec_neg_mul_add(t150, t81, t179);
  const vec t181 = right->last[5];
  const vec t182 = vec_mul_add(t19, t181, t180);
  const vec t183 = left->last[2];
  const vec t184 = left->first[2];
  const vec t185 = t183 - t184;
  spill[6] = t81;
  const vec t187 = vec_mul_add(t153, t185, t184);
  const vec t188 = vec_neg_mul_add(t150, t71, t187);
  const vec t189 = vec_mul_add(t19, t139, t188);
  const vec t190 = vec_mul_add(t173, t189, t164);
  const vec t191 = vec_mul_add(t184, t190, t182);
  const vec t192 = state[0].at[0][2];
  const vec t193 = t192 * t154;
  const vec t194 = state[-1].at[2][2];
  const vec t195 = vec_mul_add(t194, t159, t193);
  const vec t196 = state[0].at[1][2];
  const vec t197 = vec_neg_mul_add(t150, t196, t195);
  const vec t198 = state[0].at[2][2];
  const vec t199 = vec_mul_add(t19, t198, t197);
  const vec t200 = left->last[3];
  const vec t201 = left->first[3];
  const vec t202 = t200 - t201;
  const vec t203 = vec_mul_add(t153, t202, t201);
  const vec t204 = spill[0];
  const vec t205 = vec_neg_mul_add(t150, t204, t203);
  FORGET_MEMORY;
  const vec t207 = right->last[3];
  const vec t208 = vec_mul_add(t19, t207, t205);
  const vec t209 = t173 * t208;
  const vec t210 = t209 + t199;
  spill[7] = t71;
  const vec t212 = t201 * t210;
  const vec t213 = vec_mul_add(t19, t212, t191);
  const vec t214 = state[0].at[0][3];
  const vec t215 = t214 * t154;
  const vec t216 = state[-1].at[2][3];
  const vec t217 = vec_mul_add(t216, t159, t215);
  const vec t218 = state[0].at[1][3];
  const vec t219 = vec_neg_mul_add(t150, t218, t217);
  const vec t220 = state[0].at[2][3];
  const vec t221 = vec_mul_add(t19, t220, t219);
  const vec t222 = left->last[4];
  const vec t223 = left->first[4];
  const vec t224 = t222 - t223;
  const vec t225 = vec_mul_add(t153, t224, t223);
  const vec t226 = spill[3];
  const vec t227 = vec_neg_mul_add(t150, t226, t225);
  const vec t228 = right->last[4];
  const vec t229 = vec_mul_add(t19, t228, t227);
  const vec t230 = t173 * t229;
  const vec t231 = t230 + t221;
  spill[8] = t199;
  const vec t233 = t223 * t231;
  const vec t234 = t230 - t221;
  const vec t235 = splat(k[2]);
  const vec t236 = vec_mul_add(t235, t233, t213);
  const vec t237 = left->face.rise;
  const vec t238 = left->first[1];
  const vec t239 = vec_neg_mul_add(t237, t153, t238);
  const vec t240 = t239 - t238;
  const vec t241 = vec_neg_mul_add(t150, t69, t240);
  const vec t242 = vec_mul_add(t19, t149, t241);
  const vec t243 = t173 * t242;
  const vec t244 = state[0].at[1][0];
  const vec t245 = t244 * -t149;
  const vec t246 = splat(k[13]);
  const vec t247 = vec_mul_add(t246, t243, t236);
  const vec t248 = splat(k[10]);
  const vec t249 = recalled->at[0][1];
  const vec t250 = vec_mul_add(t248, t249, t247);
  const vec t251 = splat(k[11]);
  const vec t252 = left->face.dissipation[1];
  const vec t253 = vec_neg_mul_add(t251, t252, t250);
  remembered->at[0][1] = t253;
  const vec t255 = splat(k[16]);
  const vec t256 = state[0].at[0][1];
  const vec t257 = vec_mul_add(t255, t253, t256);
  next->at[0][1] = t257;
  const vec t259 = left->first[6];
  const vec t260 = t259 * t154;
  const vec t261 = left->last[6];
  const vec t262 = left->face.left_share;
  const vec t263 = vec_mul_add(t261, t262, t260);
  const vec t264 = left->first[7];
  const vec t265 = t264 * t154;
  const vec t266 = spill[2];
  const vec t267 = vec_neg_mul_add(t150, t266, t263);
  const vec t268 = left->last[7];
  const vec t269 = vec_mul_add(t268, t262, t265);
  const vec t270 = right->last[6];
  const vec t271 = vec_mul_add(t19, t270, t267);
  const vec t272 = spill[1];
  const vec t273 = vec_neg_mul_add(t150, t272, t269);
  const vec t274 = right->last[7];
  const vec t275 = vec_mul_add(t19, t274, t273);
  const vec t276 = splat(k[3]);
  const vec t277 = vec_mul_add(t276, t230, t190);
  const vec t278 = left->first[3];
  const vec t279 = t278 * t277;
  const vec t280 = splat(k[17]);
  const vec t281 = vec_mul_add(t280, t230, t190);
  const vec t282 = t223 * t281;
  const vec t283 = left->first[2];
  const vec t284 = vec_mul_add(t283, t234, t282);
  const vec t285 = splat(k[18]);
  const vec t286 = vec_mul_add(t285, t284, t275);
  FORGET_MEMORY;
  const vec t288 = spill[8];
  const vec t289 = t209 - t288;
  const vec t290 = vec_mul_add(t283, t289, t279);
  const vec t291 = vec_mul_add(t285, t290, t271);
  const vec t292 = splat(k[15]);
  const vec t293 = vec_mul_add(t292, t288, t209);
  const vec t294 = t223 * t293;
  const vec t295 = vec_neg_mul_add(t292, t288, t209);
  const vec t296 = splat(k[2]);
  const vec t297 = vec_mul_add(t296, t294, t291);
  const vec t298 = t278 * t295;
  const vec t299 = recalled->at[0][2];
  const vec t300 = vec_mul_add(t248, t299, t297);
  const vec t301 = vec_mul_add(t19, t298, t286);
  const vec t302 = left->face.dissipation[2];
  const vec t303 = vec_neg_mul_add(t285, t302, t300);
  remembered->at[0][2] = t303;
  const vec t305 = recalled->at[0][3];
  const vec t306 = vec_mul_add(t248, t305, t301);
  const vec t307 = splat(k[12]);
  const vec t308 = state[0].at[0][2];
  const vec t309 = vec_mul_add(t307, t303, t308);
  next->at[0][2] = t309;
  const vec t311 = left->face.dissipation[3];
  const vec t312 = vec_neg_mul_add(t285, t311, t306);
  remembered->at[0][3] = t312;
  const vec t314 = state[0].at[0][3];
  const vec t315 = vec_mul_add(t307, t312, t314);
  next->at[0][3] = t315;
  const vec t317 = right->face.dissipation[0];
  const vec t318 = spill[5];
  const vec t319 = t317 + t318;
  const vec t320 = t317 - t318;
  const vec t321 = right->first[2];
  const vec t322 = t321 * t319;
  const vec t323 = right->last[2];
  const vec t324 = vec_mul_add(t323, t320, t322);
  right->face.dissipation[1] = t324;
  const vec t326 = t321 - t323;
  const vec t327 = right->face.left_share;
  const vec t328 = vec_mul_add(t327, t326, t323);
  const vec t329 = vec_mul_add(t19, t283, t328);
  const vec t330 = spill[7];
  const vec t331 = vec_neg_mul_add(t150, t330, t329);
  spill[5] = t331;
  const vec t333 = right->first[3];
  const vec t334 = t333 * t319;
  const vec t335 = right->last[3];
  const vec t336 = vec_mul_add(t335, t320, t334);
  right->face.dissipation[2] = t336;
  const vec t338 = t333 - t335;
  const vec t339 = right->first[4];
  const vec t340 = t339 * t319;
  const vec t341 = right->last[4];
  const vec t342 = vec_mul_add(t341, t320, t340);
  right->face.dissipation[3] = t342;
  const vec t344 = vec_mul_add(t327, t338, t335);
  const vec t345 = t339 - t341;
  const vec t346 = vec_mul_add(t19, t278, t344);
  const vec t347 = vec_mul_add(t327, t345, t341);
  const vec t348 = spill[0];
  const vec t349 = vec_neg_mul_add(t150, t348, t346);
  const vec t350 = vec_mul_add(t19, t223, t347);
  const vec t351 = splat(k[11]);
  const vec t352 = t327 - t351;
  const vec t353 = state[0].at[2][0];
  const vec t354 = t353 * t349;
  spill[8] = t354;
  const vec t356 = spill[3];
  const vec t357 = vec_neg_mul_add(t150, t356, t350);
  const vec t358 = t353 * t357;
  const vec t359 = state[0].at[0][1];
  const vec t360 = state[0].at[2][1];
  const vec t361 = t359 - t360;
  const vec t362 = recalled->at[1][0];
  const vec t363 = vec_mul_add(t248, t362, t361);
  remembered->at[1][0] = t363;
  spill[9] = t358;
  const vec t366 = splat(k[24]);
  const vec t367 = state[0].at[1][0];
  const vec t368 = vec_mul_add(t366, t363, t367);
  next->at[1][0] = t368;
  const vec t370 = left->first[5];
  const vec t371 = right->last[5];
  const vec t372 = t370 - t371;
  const vec t373 = t371 * t352;
  const vec t374 = right->first[5];
  const vec t375 = right->face.right_share;
  const vec t376 = vec_mul_add(t374, t375, t373);
  const vec t377 = vec_mul_add(t19, t370, t376);
  const vec t378 = spill[6];
  const vec t379 = vec_neg_mul_add(t150, t378, t377);
  const vec t380 = t283 - t323;
  const vec t381 = vec_mul_add(t367, t380, t361);
  FORGET_MEMORY;
  const vec t383 = spill[7];
  const vec t384 = vec_mul_add(t383, t381, t372);
  const vec t385 = state[0].at[0][2];
  const vec t386 = state[0].at[2][2];
  const vec t387 = t385 - t386;
  const vec t388 = t278 - t335;
  const vec t389 = t367 * t388;
  const vec t390 = t389 + t387;
  const vec t391 = t348 * t390;
  const vec t392 = vec_mul_add(t19, t391, t384);
  const vec t393 = state[0].at[0][3];
  const vec t394 = state[0].at[2][3];
  const vec t395 = t393 - t394;
  const vec t396 = left->first[4];
  const vec t397 = right->last[4];
  const vec t398 = t396 - t397;
  const vec t399 = t367 * t398;
  const vec t400 = t399 + t395;
  const vec t401 = spill[3];
  const vec t402 = t401 * t400;
  spill[6] = t379;
  const vec t404 = t399 - t395;
  const vec t405 = splat(k[2]);
  const vec t406 = vec_mul_add(t405, t402, t392);
  const vec t407 = splat(k[13]);
  const vec t408 = vec_mul_add(t407, t245, t406);
  const vec t409 = splat(k[10]);
  const vec t410 = recalled->at[1][1];
  const vec t411 = vec_mul_add(t409, t410, t408);
  remembered->at[1][1] = t411;
  const vec t413 = splat(k[26]);
  const vec t414 = state[0].at[1][1];
  const vec t415 = vec_mul_add(t413, t411, t414);
  next->at[1][1] = t415;
  const vec t417 = left->first[6];
  const vec t418 = right->last[6];
  const vec t419 = t417 - t418;
  const vec t420 = t418 * t352;
  const vec t421 = right->first[6];
  const vec t422 = right->face.right_share;
  const vec t423 = vec_mul_add(t421, t422, t420);
  const vec t424 = vec_mul_add(t19, t417, t423);
  const vec t425 = spill[2];
  const vec t426 = vec_neg_mul_add(t150, t425, t424);
  const vec t427 = splat(k[3]);
  const vec t428 = vec_mul_add(t427, t399, t381);
  const vec t429 = t348 * t428;
  const vec t430 = splat(k[17]);
  const vec t431 = vec_mul_add(t430, t399, t381);
  const vec t432 = t401 * t431;
  const vec t433 = vec_mul_add(t383, t404, t432);
  const vec t434 = t389 - t387;
  const vec t435 = vec_mul_add(t383, t434, t429);
  const vec t436 = splat(k[18]);
  const vec t437 = vec_mul_add(t436, t435, t419);
  const vec t438 = splat(k[15]);
  const vec t439 = vec_mul_add(t438, t387, t389);
  const vec t440 = t401 * t439;
  const vec t441 = vec_neg_mul_add(t438, t387, t389);
  FORGET_MEMORY;
  const vec t443 = splat(k[2]);
  const vec t444 = vec_mul_add(t443, t440, t437);
  const vec t445 = t348 * t441;
  const vec t446 = splat(k[10]);
  const vec t447 = recalled->at[1][2];
  const vec t448 = vec_mul_add(t446, t447, t444);
  remembered->at[1][2] = t448;
  const vec t450 = splat(k[24]);
  const vec t451 = state[0].at[1][2];
  const vec t452 = vec_mul_add(t450, t448, t451);
  next->at[1][2] = t452;
  const vec t454 = left->first[7];
  const vec t455 = right->last[7];
  const vec t456 = t454 - t455;
  const vec t457 = vec_mul_add(t436, t433, t456);
  const vec t458 = t455 * t352;
  const vec t459 = vec_mul_add(t19, t445, t457);
  const vec t460 = right->first[7];
  const vec t461 = right->face.right_share;
  const vec t462 = vec_mul_add(t460, t461, t458);
  const vec t463 = recalled->at[1][3];
  const vec t464 = vec_mul_add(t446, t463, t459);
  remembered->at[1][3] = t464;
  const vec t466 = vec_mul_add(t19, t454, t462);
  const vec t467 = state[0].at[1][3];
  const vec t468 = vec_mul_add(t450, t464, t467);
  next->at[1][3] = t468;
  const vec t470 = spill[1];
  const vec t471 = vec_neg_mul_add(t150, t470, t466);
  const vec t472 = state[0].at[2][1];
  const vec t473 = t472 * t352;
  const vec t474 = state[1].at[0][1];
  const vec t475 = vec_mul_add(t474, t461, t473);
  const vec t476 = state[0].at[0][1];
  const vec t477 = vec_mul_add(t19, t476, t475);
  const vec t478 = state[0].at[1][1];
  const vec t479 = vec_neg_mul_add(t150, t478, t477);
  const vec t480 = state[0].at[2][0];
  const vec t481 = spill[5];
  const vec t482 = vec_mul_add(t480, t481, t479);
  const vec t483 = right->last[2];
  const vec t484 = spill[6];
  const vec t485 = vec_mul_add(t483, t482, t484);
  const vec t486 = recalled->at[2][0];
  const vec t487 = vec_mul_add(t446, t486, t479);
  const vec t488 = splat(k[11]);
  const vec t489 = right->face.dissipation[0];
  const vec t490 = vec_neg_mul_add(t488, t489, t487);
  remembered->at[2][0] = t490;
  const vec t492 = splat(k[27]);
  const vec t493 = vec_mul_add(t492, t490, t480);
  next->at[2][0] = t493;
  const vec t495 = state[0].at[2][2];
  const vec t496 = t495 * t352;
  const vec t497 = state[1].at[0][2];
  const vec t498 = vec_mul_add(t497, t461, t496);
  const vec t499 = state[0].at[2][3];
  const vec t500 = t499 * t352;
  const vec t501 = state[0].at[0][2];
  const vec t502 = vec_mul_add(t19, t501, t498);
  const vec t503 = state[1].at[0][3];
  const vec t504 = vec_mul_add(t503, t461, t500);
  const vec t505 = vec_neg_mul_add(t150, t451, t502);
  const vec t506 = state[0].at[0][3];
  const vec t507 = vec_mul_add(t19, t506, t504);
  const vec t508 = vec_neg_mul_add(t150, t467, t507);
  const vec t509 = spill[8];
  const vec t510 = t509 + t505;
  const vec t511 = right->last[3];
  const vec t512 = t511 * t510;
  const vec t513 = vec_mul_add(t19, t512, t485);
  const vec t514 = spill[9];
  const vec t515 = t514 + t508;
  const vec t516 = right->last[4];
  const vec t517 = t516 * t515;
  const vec t518 = t514 - t508;
  const vec t519 = vec_mul_add(t443, t517, t513);
  const vec t520 = splat(k[13]);
  const vec t521 = spill[4];
  const vec t522 = vec_mul_add(t520, t521, t519);
  const vec t523 = recalled->at[2][1];
  const vec t524 = vec_mul_add(t446, t523, t522);
  FORGET_MEMORY;
  const vec t526 = splat(k[11]);
  const vec t527 = right->face.dissipation[1];
  const vec t528 = vec_neg_mul_add(t526, t527, t524);
  remembered->at[2][1] = t528;
  const vec t530 = splat(k[29]);
  const vec t531 = state[0].at[2][1];
  const vec t532 = vec_mul_add(t530, t528, t531);
  next->at[2][1] = t532;
  const vec t534 = splat(k[3]);
  const vec t535 = vec_mul_add(t534, t514, t482);
  const vec t536 = t511 * t535;
  const vec t537 = splat(k[17]);
  const vec t538 = vec_mul_add(t537, t514, t482);
  const vec t539 = t516 * t538;
  const vec t540 = right->last[2];
  const vec t541 = vec_mul_add(t540, t518, t539);
  const vec t542 = splat(k[18]);
  const vec t543 = vec_mul_add(t542, t541, t471);
  const vec t544 = t509 - t505;
  const vec t545 = vec_mul_add(t540, t544, t536);
  const vec t546 = vec_mul_add(t542, t545, t426);
  const vec t547 = splat(k[15]);
  const vec t548 = vec_mul_add(t547, t505, t509);
  const vec t549 = t516 * t548;
  const vec t550 = vec_neg_mul_add(t547, t505, t509);
  const vec t551 = vec_mul_add(t443, t549, t546);
  const vec t552 = t511 * t550;
  const vec t553 = recalled->at[2][2];
  const vec t554 = vec_mul_add(t446, t553, t551);
  const vec t555 = vec_mul_add(t19, t552, t543);
  const vec t556 = right->face.dissipation[2];
  const vec t557 = vec_neg_mul_add(t542, t556, t554);
  remembered->at[2][2] = t557;
  const vec t559 = recalled->at[2][3];
  const vec t560 = vec_mul_add(t446, t559, t555);
  const vec t561 = splat(k[27]);
  const vec t562 = state[0].at[2][2];
  const vec t563 = vec_mul_add(t561, t557, t562);
  next->at[2][2] = t563;
  const vec t565 = right->face.dissipation[3];
  const vec t566 = vec_neg_mul_add(t542, t565, t560);
  remembered->at[2][3] = t566;
  const vec t568 = state[0].at[2][3];
  const vec t569 = vec_mul_add(t561, t566, t568);
  next->at[2][3] = t569;
}
#endif

enum { ROW_SCALARS = 32 };

static void set_row_scalars(const constants *c, int line, double *k) {
  k[0] = 6.223015277861142e-61;
  k[1] = 0.3333333333333333;
  k[2] = 0.2;
  k[3] = 0.4;
  k[4] = 0.14285714285714285;
  k[5] = c->viscosity[2];
  k[6] = c->viscosity[1];
  k[7] = 1.3333333333333333;
  k[8] = c->gravity;
  k[9] = 0.6;
  k[10] = c->recall;
  k[11] = 1.0;
  k[12] = c->duration[0][0];
  k[13] = 2.0 * c->gravity;
  k[14] = c->drag[0];
  k[15] = 2.0;
  k[16] = c->duration[0][1];
  k[17] = 0.2857142857142857;
  k[18] = 0.5;
  k[19] = 4.0;
  k[20] = c->viscosity[0];
  k[21] = 3.0;
  k[22] = 12.0;
  k[23] = 5.0;
  k[24] = c->duration[1][0];
  k[25] = c->drag[1];
  k[26] = c->duration[1][1];
  k[27] = c->duration[2][0];
  k[28] = c->drag[2];
  k[29] = c->duration[2][1];
  k[30] = 0.0;
  k[31] = 9.5367431640625e-07;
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

/* Sets the rates at a node, and adds to the ledger's entries. */
INLINE void exchange(const swme_supply *supply, const side_flow *side, const ground *bed, int node,
                     const vec *u, vec *rate, vec *entries) {
  const swme_source_values *rain = &supply->values[SWME_RAIN];
  flows f;
  find_flows(u[0], side, floodable_at(bed, node), inverse_width(bed, node), rain->rate,
             supply->values[SWME_INFILTRATION].rate, supply->inverse_step, &f, rate);
  if (any_less(splat(0), f.asked))
    draw_water(u, &f, rate);
  for (int t = 0; t < TRACERS; t++)
    rate[tracer_variable(t)] += tracer_gain(&f, rain->tracers[t], side->tracers[t]);
  book_flows(&f, point_weight(node) * size_at(bed, node), entries);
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
      const vec fall = fall_at(physics, bed, node, axis);
      rate[1 + axis * PROFILE] += slope_force(state->at[node][0], fall, splat(physics->gravity));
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
    const swme_source_values *values = &supply->values[k];
    if (any_less(zero, overlap_of(bed->left, bed->right, from, to)))
      add_inflow(bed->left, bed->right, from, to, values->rate, values->tracers, found);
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
            .always_hyperbolic = false,
            .contraction = "tensor",
            .node_loop = "unrolled",
            .instruction_set = INSTRUCTION_SET,
            .lanes = LANES,
            .flops_per_node = 140.0,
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
