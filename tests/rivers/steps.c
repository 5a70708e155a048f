/* Steps in time miss nothing that a table, an inflow or friction does. */
#include "rivers/rivers.h"

static double volume_gained(void) {
  const column mass = result_column("out", "history", "mass");
  return last_of(mass) - mass.values[0];
}

Test(steps, land_on_the_rows_of_a_hydrograph) {
  for (const char *const *film = ARGV("film=1e-4", "film=0", "film=0.1"); *film; film++) {
    run_quietly("lost_pulse", *film);
    expect_within(volume_gained(), 30, 1e-10);
  }
  run_quietly("lost_pulse", "film=0.1", "time.step=1.7");
  expect_within(volume_gained(), 30, 1e-10);
}

/* In hours, with a gate that opens and shuts at once. */
Test(steps, find_the_rows_behind_a_function_that_scales_and_shifts_them) {
  const char *table =
      write_file(temp_path("gate.csv"), "t,q\n0,0\n0.51,0\n0.51,1\n0.52,1\n0.52,0\n3,0\n");
  run_quietly("lost_pulse", text("boundary.left.discharge=(function() local q = csv([[%s]]) "
                                 "return function(t) return 0.5 * q((t + 100) / 3600) end end)()",
                                 table));
  expect_within(volume_gained(), 18, 1e-9);
}

Test(steps, follow_a_smooth_function_into_a_film) {
  run_quietly("lost_pulse",
              "boundary.left.discharge=function(t) return math.exp(-((t - 1000) / 60) ^ 2) end");
  expect_within(volume_gained(), 60 * 1.7724538509, 1e-3);
}

Test(steps, follow_friction_as_it_stops_a_sheet) {
  const double rate = 9.81 * 0.03 * 0.03 / pow(0.001, 4.0 / 3);
  for (const char *const *length = ARGV("length=100", "length=1", "length=1e5"); *length;
       length++) {
    run_quietly("thin_sheet", *length);
    expect_everywhere("velocity", 1 / (1 + rate), 0.05);
  }
  run_quietly("thin_sheet", "friction={ law = 'slip', viscosity = 3e-6, slip_length = 1e-3 }");
  expect_everywhere("velocity", exp(-3), 0.05);
}
