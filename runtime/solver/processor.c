/* What differs between processors: their instructions, denormals, and their speed. */
#include "solver.h"

#include <omp.h>
#include <string.h>

#if defined(__x86_64__)
#include <xmmintrin.h>

const char *swme_missing_feature(const swme_kernel *kernel) {
#define FEATURE(name)                                                                              \
  { name, name " ", __builtin_cpu_supports(name) }
  const struct {
    const char *name, *listed;
    bool present;
  } features[] = {FEATURE("avx512f"),  FEATURE("avx512dq"), FEATURE("avx512vl"),
                  FEATURE("avx512bw"), FEATURE("avx2"),     FEATURE("fma"),
                  FEATURE("bmi2"),     FEATURE("avx"),      FEATURE("sse4.2")};
  for (size_t i = 0; i < sizeof features / sizeof *features; i++)
    if (!features[i].present && strstr(kernel->features, features[i].listed))
      return features[i].name;
  return NULL;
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

const char *swme_missing_feature(const swme_kernel *kernel) {
  (void)kernel; /* every AArch64 processor has NEON */
  return NULL;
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
