/* Example 1; its second half takes the paths of wetting and drying and of implicit friction. */
#include "../../ship/consumer/wave.h"

extern const swme_kernel swme_generated_kernel;

int main(void) {
  swme_solver *solver = start_wave(&swme_generated_kernel);
  if (swme_advance(solver, 1, NULL) != SWME_OK)
    return 1;
  swme_progress progress = swme_get_progress(solver);
  progress.wet_dry = SWME_ON;
  if (swme_set_progress(solver, &progress, NULL) != SWME_OK ||
      swme_advance(solver, 2, NULL) != SWME_OK)
    return 1;
  (void)fprintf(stderr, "%s: ", swme_describe(&swme_generated_kernel)->instruction_set);
  report(&swme_generated_kernel, solver);
  return 0;
}
