/* Where rivers come in and go out. */
#include "rivers/rivers.h"

/* The right values are those of the same river 100 km long. */
Test(ends, a_flood_leaves_an_open_end_as_if_the_river_went_on) {
  run_quietly("open_end_flood", "output.gauges={5000}");
  const column depth = result_column("out", "gauges", "depth");
  expect_within(largest_distance(depth, 0), 3.59, 0.01);
  expect_within(last_of(depth), 1.947, 0.01);
}

Test(ends, a_stream_on_a_dry_slope_does_not_pond) {
  run_quietly("open_end_stream");
  expect_everywhere("depth", manning_depth(0.03, 0.01, 0.05), 1e-6);
  run_quietly("open_end_stream", "bottom=function(x) return 0.002 * x end", "time.stop=40000",
              "boundary={ left = 'open', right = { discharge = -0.01 } }");
  expect_everywhere("depth", manning_depth(0.03, 0.01, 0.002), 1e-6);
}

Test(ends, a_level_last_reach_is_a_guess_that_the_advice_removes) {
  const outcome warned = run_case("open_end_flood", "S=0.001", "peak=0", "flat=100", "elements=50");
  assert_contains(warned.err, "Set boundary.right to { slope = S }");
  assert_contains(first_warning(), "adrift_right");
  expect_within(last_gauge("depth"), manning_depth(0.03, 1, 0.001), 0.01);
  run_quietly("open_end_flood", "S=0.001", "peak=0", "flat=100", "elements=50",
              "boundary.right.slope=0.001");
  expect_within(last_gauge("depth"), manning_depth(0.03, 1, 0.001), 0.01);
}

Test(ends, a_level_channel_warns_that_nothing_holds_its_level) {
  assert_contains(run_case("open_end_flood", "flat=5000", "elements=20").err, "adrift");
}

Test(ends, a_lake_does_not_drain_through_an_open_end) {
  run_quietly(
      "open_end_flood", "S=0.001", "elements=50", "boundary.left=wall", "time.stop=20000",
      "initial=function(x) return { surface = 2 + 0.1 * math.exp(-((x - 2000) / 300) ^ 2) } end");
  expect_within(last_gauge("depth"), 7, 0.005);
}

Test(ends, a_river_that_fills_what_began_as_a_lake_is_warned_of) {
  assert_contains(run_case("open_end_flood", "S=0.001", "peak=0", "elements=25",
                           "initial=function() return { surface = -2 } end")
                      .err,
                  "adrift");
  expect_everywhere("depth", manning_depth(0.03, 1, 0.001), 1e-4);
}

Test(ends, a_restart_remembers_the_river_beyond) {
  run_quietly("open_end_flood", "elements=20", "moments=2", "time.stop=20000");
  const char *path = river_path("open_end_flood");
  for (const char *const *stop = ARGV("time.stop=15000", "time.stop=20000"); *stop; stop++)
    swme_ok("run", path, "-o", "twice", "--restart", "--set", "elements=20", "--set", "moments=2",
            "--set", *stop);
  cr_expect(same_files(temp_path("out/final.csv"), temp_path("twice/final.csv")));
}

Test(ends, an_inflow_has_the_profile_of_its_friction) {
  run_quietly("inflow_with_moments");
  expect_everywhere("depth", 0.578, 0.01);
}

Test(ends, without_friction_an_inflow_keeps_the_profile_that_it_began_with) {
  run_quietly("inflow_with_moments", "friction=nil", "bottom=0", "elements=20",
              "initial=function(x) return { depth = 2, velocity = 1, moments = { x < 1000 and -0.2 "
              "or 0.1 } } end",
              "boundary.right={ depth = 2 }");
  expect_within(farthest("alpha_1", -0.2, 0, 0), -0.2, 0.01);
}

Test(ends, a_slope_holds_the_normal_depth_for_it) {
  run_quietly("manning_with_moments", "boundary.right={ slope = 0.0004 }", "output.gauges={2000}");
  expect_within(last_gauge("depth"), manning_depth(0.03, 2, 0.0004), 0.002);
}

Test(ends, a_rating_holds_its_level_at_either_end_and_from_a_dry_start) {
  const char *table = write_file(temp_path("rating.csv"), "stage,flow\n-2,0\n-1,0\n0,1\n1,5\n");
  const char *rating = text("{ rating = csv([[%s]]) }", table),
             *dry = "initial=function() return { depth = 0 } end";
  run_quietly("manning_with_moments", "moments=0", dry, "output.gauges={2000}",
              text("boundary.right=%s", rating));
  expect_within(last_gauge("depth"), 2.25, 1e-3);
  run_quietly("manning_with_moments", dry, "output.gauges={0}",
              "bottom=function(x) return 0.001 * x - 2 end",
              text("boundary={ left = %s, right = { discharge = -2 } }", rating));
  expect_within(last_gauge("depth"), 2.25, 1e-3);
  assert_contains(with_status(2, try_case("manning_with_moments", "boundary.left.discharge=9",
                                          text("boundary.right=%s", rating)))
                      .err,
                  "rating.csv covers");
}

/* The pulse passes the gauge at t = 100, and again at 242 after the wall has turned it. */
Test(ends, an_incoming_pulse_arrives_whole_and_its_reflection_leaves) {
  for (int way = -1; way <= 1; way += 2) {
    const char *side = "{ level = 3, incoming = function(t) return 3 + 0.02 * math.exp(-((t - 64) "
                       "/ 12) ^ 2) end }";
    run_quietly("thin_sheet", "friction=nil", "bottom=-2", "elements=50", "length=1000",
                "time.stop=450", "initial=function() return { surface = 3 } end",
                "output.history_every=0.25", text("output.gauges={%d}", 500 - 250 * way),
                text("boundary={ %s = %s, %s = 'wall' }", way > 0 ? "left" : "right", side,
                     way > 0 ? "right" : "left"));
    column depth = result_column("out", "gauges", "depth");
    depth.count /= 3;
    expect_within(largest_distance(depth, 5), 0.02, 0.01);
    const double left_behind = fabs(farthest("depth", 5, 0, 1000) - 5) / 0.02;
    cr_expect_lt(left_behind, 0.01);
    cr_log_info("left behind: %.2g of the pulse", left_behind);
  }
}

Test(ends, sides_that_make_no_sense_are_refused_by_name) {
  static const char *const SIDES[][2] = {
      {"{ slope = 0 }", "boundary.right.slope"},
      {"{ slope = 0.001, depth = 1 }", "It gives depth, slope"},
      {"{ incoming = 1 }", "incoming and level"},
      {"{ rating = 3 }", "boundary.right.rating"},
      {"{ rating = function() return 0 / 0 end }", "rating(surface"},
  };
  for (size_t i = 0; i < sizeof SIDES / sizeof *SIDES; i++)
    assert_contains(
        with_status(2, try_case("sawtooth", text("boundary.right=%s", SIDES[i][0]))).err,
        SIDES[i][1]);
  assert_contains(
      with_status(2, try_case("sawtooth", "boundary.right.slope=0.01", "friction=nil")).err,
      "no friction holds");
}
