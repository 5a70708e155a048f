#include "plain.h"
#include "sheared.h"
#include "wave.h"

static void offer_nan(void) {
  const double state[] = {1, strtod("nan", NULL), 1, 0};
  swme_solver *solver = start_wave(&plain_kernel);
  const swme_status status = swme_set_state(solver, 0, 1, state, NULL);
  printf("a state with NaN: %s\n", status == SWME_OK ? "taken" : "refused");
  swme_destroy(solver);
}

int main(void) {
  offer_nan();
  const swme_kernel_info *info = swme_describe(&plain_kernel);
  printf("%s with %s%s\n", info->model, info->friction_laws[info->friction_law_count - 1].name,
         info->channel ? " in a channel" : "");
  swme_solver *sheared = start_wave(&sheared_kernel), *plain = start_wave(&plain_kernel);
  for (int time = 1; time <= 2; time++)
    if (swme_advance(sheared, time, NULL) != SWME_OK || swme_advance(plain, time, NULL) != SWME_OK)
      return 1;
  report(&sheared_kernel, sheared);
  report(&plain_kernel, plain);
  return 0;
}
