/* A calibrated roughness means the same with moments. */
#include "rivers/rivers.h"

Test(moments, a_river_has_mannings_depth_by_default) {
  for (const char *const *moments = ARGV("moments=2", "moments=1"); *moments; moments++) {
    run_quietly("manning_with_moments", *moments);
    expect_everywhere("depth", manning_depth(0.03, 2, 0.001), 1e-6);
    expect_everywhere("discharge", 2, 1e-6);
  }
  assert_contains(json_text(temp_path("out/summary.json"), "case.friction.mixing"), "turbulent");
}

Test(moments, no_viscosity_is_warned_of_and_the_advice_works) {
  assert_contains(run_case("manning_with_moments", "friction.viscosity=0", "time.stop=10").err,
                  "Leave out friction.viscosity");
  assert_contains(first_warning(), "no_grip");
  assert_contains(
      swme_ok("check", river_path("manning_with_moments"), "--set", "friction.mixing=constant").err,
      "viscosity = 0");
  run_quietly("manning_with_moments", "friction.viscosity=0", "moments=0");
  expect_everywhere("depth", manning_depth(0.03, 2, 0.001), 1e-6);
  run_quietly("inflow_with_moments", "friction.viscosity=nil", "elements=20");
  expect_everywhere("depth", manning_depth(0.03, 2, 0.001), 1e-6);
}

Test(moments, turbulent_mixing_takes_no_viscosity_and_no_laminar_law) {
  assert_contains(
      with_status(
          2,
          try_case(
              "thin_sheet",
              "friction={ law = 'chezy', coefficient = 30, viscosity = 1, mixing = 'turbulent' }"))
          .err,
      "leave out friction.viscosity");
  assert_contains(
      with_status(
          2, try_case(
                 "thin_sheet",
                 "friction={ law = 'slip', slip_length = 1, viscosity = 1, mixing = 'turbulent' }"))
          .err,
      "laminar");
}
