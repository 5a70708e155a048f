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

/* What the routines of elements read and write. */

enum { RELAX_GROUP = 4 }; /* nodes that `relax` takes at once */

/* By node, the three pairs of a Spacing of gen/scheme/reconstruction.lua. */
static const double SUBCELL_SPACING[NODES][6] = {
  {
    0.0, 0.5, 0.5, 0.5,
    1.0, 1.0},
  {
    0.5, 0.0, 0.5, 0.5,
    1.0, 1.0}};
/* By subface: its shares of the two nodes' rises, and how far it is on the way between them. */
static const double SUBFACE_PLACE[NODES][3] = {
  {0.0},
  {1.0, -1.0, 0.5}};

/* More factors that the routines leave out. */
static const double NODE_SCALE[NODES] = {-0.5, 0.5};
static const double FACE_WEIGHT[NODES][VARIABLES] = {
  {-1.0, -1.0},
  {1.0, 1.0}};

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
INLINE vec default_alarm(const vec *depth, const vec *bed) {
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
 * 27 instructions, 26 flops. */
INLINE vec default_blend(const vec *depth, const vec *bed) {
  const vec t1 = depth[1] + depth[2];
  const vec t2 = t1 * t1;
  const vec t3 = splat(2.4116036820409644e-05) * t2;
  const vec t4 = vec_max(t3, splat(1.499696813895631e-241));
  const vec t5 = depth[1] + bed[1];
  const vec t6 = depth[2] + bed[2];
  const vec t7 = t6 - t5;
  const vec t8 = t7 * t7;
  const vec t9 = splat(4.0) * t8;
  const vec t10 = depth[0] + bed[0];
  const vec t11 = depth[3] + bed[3];
  const vec t12 = t11 - t6;
  const vec t13 = t12 - t5;
  const vec t14 = t13 + t10;
  const vec t15 = vec_mul_add(t14, t14, t9);
  const vec t16 = depth[2] - depth[1];
  const vec t17 = t16 * t16;
  const vec t18 = splat(4.0) * t17;
  const vec t19 = depth[3] - depth[2];
  const vec t20 = t19 - depth[1];
  const vec t21 = t20 + depth[0];
  const vec t22 = vec_mul_add(t21, t21, t18);
  const vec t23 = vec_min(t22, t15);
  const vec t24 = t23 / t4;
  const vec t25 = vec_mul_add(splat(1.25), t24, splat(-0.7499999999999999));
  const vec t26 = vec_min(t25, splat(1.0));
  const vec t27 = vec_max(t26, splat(0.0));
  return t27;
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
 * 12 instructions, 9 flops. */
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
}

/* Those of a node's water, between its two neighbours.
 * 77 instructions, 46 flops. */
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
  const vec t43 = vec_neg_mul_add(last.p[2], t40, own.p[2]);
  const vec t44 = vec_mul_add(next.p[2], t38, -own.p[2]);
  const vec t45 = vec_max(t35, t42);
  const vec t46 = splat(spacing[5]) * t24;
  const vec t47 = splat(spacing[4]) * t26;
  const vec t48 = vec_max(t47, t46);
  const vec t49 = vec_min(t48, splat(0.0));
  const vec t50 = vec_min(t47, t46);
  const vec t51 = vec_max(t50, t49);
  const vec t52 = splat(spacing[0]) * t26;
  const vec t53 = vec_mul_add(splat(spacing[1]), t24, t52);
  const vec t54 = last.u[0] + t26;
  const vec t55 = vec_clip(t53, t51);
  const vec t56 = next.u[0] - t24;
  const vec t57 = vec_if_less(t24, splat(0.0), t56, t54);
  const vec t58 = t36 * t57;
  const vec t59 = vec_min(t58, splat(1.0));
  const vec t60 = t59 * t55;
  const vec t61 = vec_clip(t60, t45);
  const vec t62 = t61 - t23;
  const vec t63 = vec_clip(t62, own.u[0]);
  rises[0] = t63;
  const vec t64 = t23 + t63;
  const vec t65 = splat(spacing[5]) * t44;
  const vec t66 = splat(spacing[4]) * t43;
  const vec t67 = splat(spacing[0]) * t43;
  const vec t68 = vec_mul_add(splat(spacing[1]), t44, t67);
  const vec t69 = vec_max(t66, t65);
  const vec t70 = vec_min(t69, splat(0.0));
  const vec t71 = vec_min(t66, t65);
  const vec t72 = vec_max(t71, t70);
  const vec t73 = vec_clip(t68, t72);
  rises[1] = t73;
  const vec t74 = vec_max(t61, t64);
  const vec t75 = vec_min(t74, splat(0.0));
  const vec t76 = vec_min(t61, t64);
  const vec t77 = vec_max(t76, t75);
  rises[2] = t77;
}

/* A node's rises, in the lanes where `where` is positive.
 * 9 instructions, 2 flops. */
INLINE void flatten_where(vec where, vec *rises) {
  const vec t1 = rises[2] - rises[0];
  const vec t2 = vec_max(rises[2], t1);
  const vec t3 = vec_min(t2, splat(0.0));
  const vec t4 = vec_min(rises[2], t1);
  const vec t5 = vec_max(t4, t3);
  const vec t6 = t5 - t1;
  const vec t7 = vec_if_less(splat(0.0), where, t5, rises[2]);
  rises[2] = t7;
  const vec t8 = vec_if_less(splat(0.0), where, t6, rises[0]);
  rises[0] = t8;
  const vec t9 = vec_if_less(splat(0.0), where, splat(0.0), rises[1]);
  rises[1] = t9;
}

/* A subface's departures from the central scheme, and the energy that they make.
 * 174 instructions, 152 flops. */
INLINE void cross_subface(const double *place, const vec *normal, point left, point right,
    const vec *left_rises, const vec *right_rises, const subcell_weights *weights,
    vec gravity, subface *to) {
  const vec t1 = vec_mul_add(splat(place[1]), right_rises[0], right.u[0]);
  const vec t2 = vec_mul_add(splat(place[1]), right_rises[2], right.p[1]);
  const vec t3 = t2 - t1;
  const vec t4 = right.u[0] + t1;
  const vec t5 = vec_mul_add(splat(place[0]), left_rises[0], left.u[0]);
  const vec t6 = vec_mul_add(splat(place[0]), left_rises[2], left.p[1]);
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
  const vec t53 = vec_sqrt(t52);
  const vec t54 = vec_max(t53, weights->least_celerity);
  const vec t55 = vec_max(t54, splat(6.223015277861142e-61));
  const vec t56 = vec_inverse(t55);
  const vec t57 = splat(-3.0) * right.p[2];
  const vec t58 = vec_mul_add(splat(3.0), left.p[2], t57);
  const vec t59 = vec_max(t58, splat(0.0));
  const vec t60 = vec_min(t59, t54);
  const vec t61 = t60 * t56;
  const vec t62 = vec_min(t61, t50);
  const vec t63 = splat(-1.0) + t62;
  const vec t64 = weights->cells * t63;
  const vec t65 = t62 * weights->strength;
  const vec t66 = left.u[1] * t33;
  const vec t67 = vec_mul_add(right.u[1], t39, t66);
  const vec t68 = left.u[0] * t33;
  const vec t69 = right.u[0] * t39;
  const vec t70 = t67 * t64;
  const vec t71 = vec_abs(t67);
  const vec t72 = splat(0.25) * t71;
  const vec t73 = t69 - t68;
  const vec t74 = vec_max(-t27, t73);
  const vec t75 = vec_min(t74, splat(0.0));
  const vec t76 = vec_min(-t27, t73);
  const vec t77 = vec_max(t76, t75);
  const vec t78 = vec_mul_add(splat(place[1]), right_rises[1], right.p[2]);
  const vec t79 = splat(-0.3333333333333333) * t58;
  const vec t80 = left.p[2] + right.p[2];
  const vec t81 = left.u[0] + right.u[0];
  const vec t82 = vec_max(t81, splat(6.223015277861142e-61));
  const vec t83 = vec_inverse(t82);
  const vec t84 = -t27 - t43;
  const vec t85 = vec_max(t84, -t43);
  const vec t86 = vec_min(t85, splat(0.0));
  const vec t87 = vec_min(t84, -t43);
  const vec t88 = vec_max(t87, t86);
  const vec t89 = t88 * t83;
  const vec t90 = t89 * t80;
  const vec t91 = vec_max(t90, t79);
  const vec t92 = vec_min(t91, splat(0.0));
  const vec t93 = vec_min(t90, t79);
  const vec t94 = vec_max(t93, t92);
  const vec t95 = vec_mul_add(splat(place[0]), left_rises[1], left.p[2]);
  const vec t96 = t78 - t95;
  const vec t97 = vec_max(t96, t94);
  const vec t98 = vec_min(t97, splat(0.0));
  const vec t99 = vec_min(t96, t94);
  const vec t100 = vec_max(t99, t98);
  const vec t101 = vec_mul_add(splat(0.5), t100, t95);
  const vec t102 = vec_mul_add(splat(-0.5), t100, t78);
  const vec t103 = vec_min(t101, t102);
  const vec t104 = t103 - t53;
  const vec t105 = vec_min(t104, splat(0.0));
  const vec t106 = vec_max(t101, t102);
  const vec t107 = t106 + t53;
  const vec t108 = vec_max(t107, splat(0.0));
  const vec t109 = vec_max(t108, -t105);
  const vec t110 = t109 * t77;
  const vec t111 = vec_neg_mul_add(t110, t65, t70);
  const vec t112 = t108 - t102;
  const vec t113 = t108 - t105;
  const vec t114 = vec_max(t113, splat(6.223015277861142e-61));
  const vec t115 = vec_inverse(t114);
  const vec t116 = t108 * t115;
  const vec t117 = t105 * t115;
  const vec t118 = t101 - t105;
  const vec t119 = t26 * t117;
  const vec t120 = t119 * t112;
  const vec t121 = t25 * t116;
  const vec t122 = t121 * t118;
  const vec t123 = t101 * t122;
  const vec t124 = vec_mul_add(t102, t120, t123);
  const vec t125 = t122 + t120;
  const vec t126 = t124 * t64;
  const vec t127 = t125 * t64;
  const vec t128 = vec_mul_add(splat(-2.0), t127, t111);
  const vec t129 = t111 * t80;
  const vec t130 = t27 * t128;
  const vec t131 = splat(-0.5) * gravity;
  const vec t132 = t131 * t130;
  const vec t133 = t68 + t69;
  const vec t134 = t109 * t133;
  const vec t135 = t134 * t65;
  const vec t136 = t58 * t135;
  const vec t137 = vec_mul_add(splat(0.3333333333333333), t136, t129);
  const vec t138 = vec_mul_add(splat(-4.0), t126, t137);
  const vec t139 = vec_neg_mul_add(t128, t80, t138);
  const vec t140 = t58 * t139;
  const vec t141 = vec_mul_add(splat(-0.08333333333333333), t140, t132);
  const vec t142 = t26 - t25;
  const vec t143 = t25 + t26;
  const vec t144 = t143 * t142;
  const vec t145 = gravity * t144;
  const vec t146 = vec_mul_add(t116, t145, t20);
  const vec t147 = vec_mul_add(t117, t145, t22);
  const vec t148 = t27 * t68;
  const vec t149 = vec_neg_mul_add(gravity, t148, t147);
  const vec t150 = vec_if_less(-t27, splat(0.0), t68, t69);
  const vec t151 = t64 * t149;
  const vec t152 = vec_clip(-t27, t150);
  const vec t153 = t27 * t69;
  const vec t154 = vec_mul_add(splat(-2.0), t151, -t138);
  to->face.dissipation[1] = t154;
  const vec t155 = t109 * t152;
  const vec t156 = vec_mul_add(gravity, t153, t146);
  const vec t157 = t27 * t155;
  const vec t158 = t155 * t80;
  const vec t159 = t64 * t156;
  const vec t160 = left.p[2] * t151;
  const vec t161 = vec_neg_mul_add(right.p[2], t159, t160);
  const vec t162 = splat(2.0) * t151;
  const vec t163 = vec_mul_add(splat(-0.5), t161, t141);
  to->made = t163;
  const vec t164 = vec_mul_add(splat(-2.0), t159, t162);
  to->face.force[0] = t164;
  const vec t165 = splat(6.0) * gravity;
  const vec t166 = t165 * t157;
  const vec t167 = t58 * t134;
  const vec t168 = vec_mul_add(splat(-0.3333333333333333), t167, t158);
  const vec t169 = splat(0.25) * t134;
  to->swaps[0] = t169;
  const vec t170 = t168 - t158;
  const vec t171 = vec_mul_add(t58, t170, t166);
  const vec t172 = weights->strength * t171;
  const vec t173 = splat(-0.08333333333333333) * t172;
  to->spent = t173;
  const vec t174 = splat(0.5) * t155;
  to->spill = t174;
  const vec t175 = vec_abs(t155);
  const vec t176 = vec_mul_add(splat(0.25), t175, t72);
  to->face.rise = -t27;
  to->swaps[1] = t176;
  to->face.dissipation[0] = -t128;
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
 * 14 instructions, 17 flops. */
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
  const vec t14 = t5 * to->face.force[0];
  to->face.force[0] = -t14;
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
 * 2 instructions, 3 flops. */
INLINE vec element_mean(const vec *x) {
  const vec t1 = splat(0.5) * x[0];
  const vec t2 = vec_mul_add(splat(0.5), x[1], t1);
  return t2;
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
 * 13 instructions, 8 flops. */
INLINE vec default_shore(vec lowest, vec highest, vec deepest, const vec *bed, vec step,
    vec width_step, double dry_depth) {
  const vec t1 = highest * splat(SWME_LEAST_STEP);
  const vec t2 = vec_if_less(t1, step, splat(1.0), splat(0.0));
  const vec t3 = splat(0.5) * bed[1];
  const vec t4 = vec_mul_add(splat(-0.5), bed[0], t3);
  const vec t5 = vec_abs(t4);
  const vec t6 = vec_mul_add(splat(-8.0), t5, t5);
  const vec t7 = splat(0.125) * t5;
  const vec t8 = vec_if_less(t7, splat(0.0), t6, splat(0.0));
  const vec t9 = splat(0.25) * deepest;
  const vec t10 = vec_max(t9, t8);
  const vec t11 = vec_max(t10, splat(dry_depth));
  const vec t12 = vec_if_less(lowest, t11, splat(1.0), t2);
  const vec t13 = vec_if_less(splat(dry_depth), deepest, t12, splat(0.0));
  return t13;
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
 * 9 instructions, 7 flops. */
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
  const vec t8 = vec_mul_add(t5, moment, datum);
  to->level[0] = t8;
  const vec t9 = t7 + t3;
  to->speed = t9;
}

/* Adds a face to the gains of `own`, which is a if `outward` is 1, and b if it is -1.
 * 25 instructions, 20 flops. */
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
}

/* Adds a node's part of its element's gains to the result of `transport`.
 * 8 instructions, 11 flops. */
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
 * 0 instructions, 0 flops. */
INLINE void add_breaking(point at, const vec *d, vec breaking, double node_scale, vec *r) {
  r[1] = r[1];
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
 * 6 instructions, 2 flops. */
INLINE void widen_velocity_range(const vec *u, vec thin, vec *least, vec *most) {
  const vec t1 = vec_max(u[0], splat(6.223015277861142e-61));
  const vec t2 = vec_inverse(t1);
  const vec t3 = vec_if_less(u[0], thin, splat(0.0), t2);
  const vec t4 = u[1] * t3;
  const vec t5 = vec_min(least[1], t4);
  least[1] = t5;
  const vec t6 = vec_max(most[1], t4);
  most[1] = t6;
}

/* Keeps a node's velocities within the lead of that range.
 * 6 instructions, 4 flops. */
INLINE void hold_back(vec *u, const vec *least, const vec *most, vec lead) {
  const vec t1 = most[1] + lead;
  const vec t2 = u[0] * t1;
  const vec t3 = least[1] - lead;
  const vec t4 = u[0] * t3;
  const vec t5 = vec_max(u[1], t4);
  const vec t6 = vec_min(t5, t2);
  u[1] = t6;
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
