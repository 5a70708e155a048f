/* Runs against other people's results, which $SWME_REFERENCE_DATA holds. */
#include "examples/examples.h"

Test(outside_data, the_smooth_wave_follows_the_published_curve) {
  const char *curve = reference_path("smooth_wave/soln10_Euler_HLL2500.dat");
  run_example("smooth_wave", "wave");
  const outcome plotted =
      swme_ok("plot", "wave", "--reference", curve, "--columns", "x,depth", "-o", "wave.gp");
  cr_log_info("%s", plotted.out);
  cr_expect_lt(printed_distance(plotted, "depth"), 6e-4);
}

static void compare_four_moments(const char *model) {
  const char *curve = reference_path(text("smooth_wave/%s_n4_t0.4.csv", model));
  run_example("hyperbolic", model, "--set", text("model=%s", model));
  const outcome plotted = swme_ok("plot", model, "--reference", curve, "-o", "wave.gp");
  cr_log_info("%s", plotted.out);
  int compared = 0;
  for (const char *at = plotted.out; (at = strstr(at, "average, ")); at++, compared++)
    cr_expect_lt(strtod(at + strlen("average, "), NULL), 1e-4);
  cr_expect_eq(compared, 6);
}

Test(outside_data, the_swme_with_four_moments_matches_its_reference_at_every_point) {
  compare_four_moments("swme");
}

Test(outside_data, the_hswme_with_four_moments_matches_its_reference_at_every_point) {
  compare_four_moments("hswme");
}

Test(outside_data, a_channel_settles_on_macdonalds_steady_flow) {
  const char *solution = reference_path("macdonald/macdonald_short_shock_manning.dat");
  /* The file's cell centres stop half a metre short of the ends, so the bed is carried on. */
  char *bed = text("x,bed\n0,2.5956\n"), *line = read_file(solution, NULL);
  double depth_sum = 0;
  for (line = strtok(line, "\n"); line; line = strtok(NULL, "\n")) {
    double cells[7];
    char *end = line;
    for (int i = 0; i < 7; i++)
      cells[i] = strtod(end, &end);
    if (end != line)
      bed = text("%s%g,%g\n", bed, cells[0], cells[6]);
    depth_sum += cells[2];
  }
  write_file(temp_path("bed.csv"), text("%s100,0\n", bed));
  write_file(
      temp_path("channel.lua"),
      "local bed = csv('bed.csv')\n"
      "return { moments = 0, degree = 3, domain = { 0, 100 }, elements = 200, bottom = bed,\n"
      "  initial = function() return { surface = 2.87871 } end,\n"
      "  boundary = { left = { discharge = 2 }, right = { depth = 2.87871 } },\n"
      "  friction = { law = 'manning', roughness = 0.0328 }, time = { stop = 1000 } }\n");
  swme_ok("run", "channel.lua", "--quiet", "--output", "channel");
  const outcome plotted = swme_ok("plot", "channel", "--reference", solution, "--columns",
                                  "x,-,depth", "-o", "channel.gp");
  const double share = printed_distance(plotted, "depth") / (depth_sum / 100);
  cr_log_info("MacDonald: the mean error is %.3f %% of the mean depth", 100 * share);
  cr_expect_lt(share, 0.01);
}

/* The shallow water equations turn the flume's breaking bores into jumps, so this cannot be close.
 * The bounds guard the errors that docs/validation.md states. */
Test(outside_data, the_sill_experiment_is_drawn_beside_both_gauges) {
  const char *g4 = reference_path("sill_dam_break/G4_Experimental.csv");
  const char *g13 = reference_path("sill_dam_break/G13_Experimental.csv");
  run_example("sill", "sill");
  const outcome plotted = swme_ok("plot", "sill", "--view", "gauges", "--reference", g4,
                                  "--reference", g13, "--columns", "time,depth");
  cr_log_info("%s", plotted.out);
  cr_expect(file_exists(temp_path("sill/gauges.png")));
  cr_expect_lt(printed_distance(plotted, "G4_Experimental.csv: depth"), 0.05);
  cr_expect_lt(printed_distance(plotted, "G13_Experimental.csv: depth"), 0.025);
}

/* The flume's fastest water lies under the surface, as in any narrow channel; ours is at it. */
Test(outside_data, the_flumes_profile_is_drawn_beside_ours) {
  const char *heights = reference_path("flume_profile/Downstream-fine_V3_Z.txt");
  const char *speeds = reference_path("flume_profile/Downstream-fine_V3_Vxm.txt");
  run_example("flume", "flume");
  const outcome plotted =
      swme_ok("plot", "flume", "--at", "30", "--profile", speeds, "--x-file", heights);
  cr_log_info("%s", plotted.out);
  cr_expect(file_exists(temp_path("flume/state.png")));
  cr_expect_lt(printed_distance(plotted, "velocity"), 0.1 * 0.625);
}
