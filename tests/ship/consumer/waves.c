#include "box.h"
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

static void rain_on_a_box(void) {
  swme_config config = swme_default_config();
  config.domain[1] = 6, config.domain_y[1] = 4, config.elements = 3, config.elements_y = 2;
  config.rain.values.rate = 0.01;
  const double still[4][3] = {{1}, {1}, {1}, {1}};
  swme_solver *solver;
  if (swme_create(&box_kernel, &config, &solver, NULL) != SWME_OK)
    return;
  for (size_t element = 0; element < 6; element++)
    swme_set_state(solver, element, 1, still[0], NULL);
  swme_advance(solver, 10, NULL);
  printf("a box holds %f\n", swme_get_totals(solver).mass);
  swme_destroy(solver);
}

int main(void) {
  rain_on_a_box();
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
