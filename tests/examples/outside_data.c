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

/* Writes the first row in y of a SWASHES solution's bed as bed.csv, and returns its mean depth. */
static double write_swashes_bed(const char *solution) {
  char *bed = text("x,bed\n"), *line = read_file(solution, NULL);
  double depth_sum = 0, count = 0, last_x = NAN;
  for (line = strtok(line, "\n"); line; line = strtok(NULL, "\n")) {
    double cells[7];
    char *end = line;
    for (int i = 0; i < 7; i++)
      cells[i] = strtod(end, &end);
    if (end != line && cells[0] != last_x) {
      bed = text("%s%g,%g\n", bed, cells[0], cells[6]);
      depth_sum += cells[2], count++, last_x = cells[0];
    }
  }
  write_file(temp_path("bed.csv"), bed);
  return depth_sum / count;
}

/* Runs channel.lua. Returns its mean error as a share of the mean depth. */
static double error_against_swashes(const char *solution) {
  const double depth = write_swashes_bed(solution);
  swme_ok("run", "channel.lua", "--quiet", "--output", "channel");
  const outcome plotted = swme_ok("plot", "channel", "--reference", solution, "--columns",
                                  "x,-,depth", "-o", "channel.gp");
  const double share = printed_distance(plotted, "depth") / depth;
  cr_log_info("%s: the mean error is %.3f %% of the mean depth", strrchr(solution, '/') + 1,
              100 * share);
  return share;
}

/* The file's cell centres stop short of the ends, so the bed is carried on. */
Test(outside_data, a_channel_settles_on_macdonalds_steady_flow) {
  const char *solution = reference_path("macdonald/macdonald_short_shock_manning.dat");
  write_file(
      temp_path("channel.lua"),
      "local bed = csv('bed.csv', { extend = 'linear' })\n"
      "return { moments = 0, degree = 3, domain = { 0, 100 }, elements = 200, bottom = bed,\n"
      "  initial = function() return { surface = 2.87871 } end,\n"
      "  boundary = { left = { discharge = 2 }, right = { depth = 2.87871 } },\n"
      "  friction = { law = 'manning', roughness = 0.0328 }, time = { stop = 1000 } }\n");
  cr_expect_lt(error_against_swashes(solution), 0.01);
}

/* It starts dry. Darcy and Weisbach's f = 0.093 is Chezy's sqrt(8 g / f). */
Test(outside_data, a_channel_in_the_rain_settles_on_macdonalds_steady_flow) {
  const char *solution = reference_path("swashes/MacDo_Rain_flu_DW.dat");
  write_file(temp_path("channel.lua"),
             "return { moments = 0, domain = { 0, 1000 }, elements = 50, rain = 0.001,\n"
             "  bottom = csv('bed.csv', { extend = 'linear' }), time = { stop = 3000 },\n"
             "  initial = function() return { depth = 0 } end,\n"
             "  boundary = { left = { discharge = 1 }, right = { depth = 0.748324 } },\n"
             "  friction = { law = 'chezy', coefficient = math.sqrt(8 * 9.81 / 0.093) } }\n");
  cr_expect_lt(error_against_swashes(solution), 0.005);
}

/* A shock allows order 1 in the mean. */
Test(outside_data, the_round_dam_break_converges_to_the_radial_solution) {
  const char *solution = reference_path("radial/dam_break_t1.csv");
  double coarser = INFINITY;
  for (int rings = 50; rings <= 800; rings *= 4) {
    run_example("round_dam_break", "out", "--overwrite", "--set", text("rings=%d", rings));
    const double error = printed_distance(
        swme_ok("plot", "out", "--reference", solution, "--columns", "x,depth", "-o", "out.gp"),
        "depth");
    cr_log_info("round dam break: %d rings have a mean error of %.2e", rings, error);
    cr_expect_lt(error, coarser / 2.5);
    coarser = error;
  }
  cr_expect_lt(coarser, 5e-4);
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
