/* What differs between processors: their instructions, denormals, and their speed. */
#include "solver.h"

#include <omp.h>
#include <string.h>

#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__
#error "swme must see NaN to report it: put -fno-fast-math last among this file's flags"
#endif

typedef struct {
  const char *name; /* as in templates/features.h; NULL ends a list */
  bool present;
} feature;

static const char *first_missing(const swme_kernel *kernel, const feature *known) {
  for (; known->name; known++) {
    const size_t length = strlen(known->name);
    for (const char *word = kernel->features; *word; word = strchr(word, ' ') + 1)
      if (!known->present && strncmp(word, known->name, length) == 0 && word[length] == ' ')
        return known->name;
  }
  return NULL;
}

#if defined(__x86_64__)
#include <xmmintrin.h>

const char *swme_missing_feature(const swme_kernel *kernel) {
#define FEATURE(name)                                                                              \
  { name, __builtin_cpu_supports(name) }
  const feature known[] = {
      FEATURE("avx512f"),    FEATURE("avx512dq"), FEATURE("avx512vl"), FEATURE("avx512bw"),
      FEATURE("avx512vbmi"), FEATURE("avx2"),     FEATURE("fma"),      FEATURE("bmi2"),
      FEATURE("avx"),        FEATURE("fma4"),     FEATURE("xop"),      FEATURE("sse4.2"),
      FEATURE("sse4.1"),     FEATURE("ssse3"),    FEATURE("sse3"),     {NULL, false}};
  return first_missing(kernel, known);
}

/* Decaying moments reach denormals, which some processors handle a hundred times slower. The mode
 * also fixes the rounding and masks all traps, whatever the caller has set. */
uint64_t swme_flush_denormals(void) {
  const unsigned mode = _mm_getcsr();
  _mm_setcsr(0x9fc0);
  return mode;
}

void swme_restore_denormals(uint64_t mode) {
  _mm_setcsr((unsigned)mode);
}

#elif defined(__aarch64__)
#include <sys/auxv.h>

/* The bits are those of Linux's asm/hwcap.h, which older systems have only some of. */
const char *swme_missing_feature(const swme_kernel *kernel) {
  const unsigned long first = getauxval(AT_HWCAP), second = getauxval(AT_HWCAP2);
  const feature known[] = {{"sve", first >> 22 & 1},
                           {"sve2", second >> 1 & 1},
                           {"fcma", first >> 14 & 1},
                           {"sha3", first >> 17 & 1},
                           {"mops", second >> 43 & 1},
                           {"cssc", second >> 34 & 1},
                           {NULL, false}};
  return first_missing(kernel, known);
}

uint64_t swme_flush_denormals(void) {
  uint64_t mode;
  __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
  swme_restore_denormals(1U << 24);
  return mode;
}

void swme_restore_denormals(uint64_t mode) {
  __asm__ volatile("msr fpcr, %0" : : "r"(mode) : "memory");
}

#else
#error "swme needs x86-64 or AArch64"
#endif

double swme_measure_peak(const swme_solver *solver, double seconds) {
  const double end = omp_get_wtime() + seconds;
  double best = 0;
  do {
    const double start = omp_get_wtime();
    const double flops = solver->kernel->spin(200000);
    const double rate = 1e-9 * flops / (omp_get_wtime() - start);
    best = rate > best ? rate : best;
  } while (omp_get_wtime() < end);
  return best;
}
