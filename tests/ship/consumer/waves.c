#include "plain.h"
#include "sheared.h"
#include "wave.h"

int main(void) {
  swme_solver *sheared = start_wave(&sheared_kernel), *plain = start_wave(&plain_kernel);
  for (int time = 1; time <= 2; time++)
    if (swme_advance(sheared, time, NULL) != SWME_OK || swme_advance(plain, time, NULL) != SWME_OK)
      return 1;
  report(&sheared_kernel, sheared);
  report(&plain_kernel, plain);
  return 0;
}
