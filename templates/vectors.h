${features.h}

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
