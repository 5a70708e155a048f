/* Floods against measurements, which $SWME_REFERENCE_DATA holds. The cells are coarse, unless
 * $SWME_FULL_SIZE is set; the tolerances are the same. */
#include "terrain/terrain.h"

static const char *data_setting(const char *name) {
  return text("data=%s/..", reference_path(name));
}

/* `coarse` and `end` are the settings of the quick run. */
static void run_flood(const char *name, int moments, const char *coarse, double end) {
  const char *data = data_setting(name);
  const char *example = text("validation/%s", name), *order = text("moments=%d", moments);
#define SETTINGS "out", "--overwrite", "--set", data, "--set", order, "--set", "output.netcdf=false"
  if (getenv("SWME_FULL_SIZE"))
    run_example(example, SETTINGS);
  else
    run_example(example, SETTINGS, "--set", coarse, "--set", text("time.stop=%g", end));
}

/* A value in the row at `time`. It goes on from the last call, unless the time is 0. */
static double measured_at(const char *file, double time, int place) {
  static char *line;
  line = time == 0 ? read_file(reference_path(file), NULL) : line;
  for (; line; line = strchr(line + 1, '\n')) {
    char *end;
    double value = strtod(line, &end);
    if (end == line || fabs(value - time) > 1e-6)
      continue;
    for (int i = 0; i < place; i++)
      value = strtod(end, &end);
    return value;
  }
  cr_assert_fail("%s has no row at t = %g", file, time);
  return NAN;
}

static void check_obstacles_gauges(void) {
  const column time = result_column("out", "gauges", "time");
  const column depth = result_column("out", "gauges", "depth");
  double mean = 0;
  for (int gauge = 0; gauge < 6; gauge++) {
    double sum = 0, count = 0;
    for (size_t i = (size_t)gauge; i < time.count; i += 6, count++)
      sum += fabs(depth.values[i] -
                  measured_at("obstacle/building_gauges_h.txt", time.values[i], gauge + 1));
    cr_log_info("gauge %d: %.2f cm", gauge + 1, 100 * sum / count);
    mean += sum / count / 6;
  }
  cr_log_info("mean: %.2f cm", 100 * mean);
  cr_expect_lt(mean, 0.02);
}

Test(measured_floods, the_obstacles_gauges_are_within_two_centimetres) {
  run_flood("obstacle", 0, "cell=0.1", 30);
  check_obstacles_gauges();
}

Test(measured_floods, the_obstacles_gauges_are_within_two_centimetres_at_degree_3) {
  const char *mesh = getenv("SWME_FULL_SIZE") ? "elements={179,18}" : "elements={45,6}";
  run_example("validation/obstacle", "out", "--set", data_setting("obstacle"), "--set", mesh,
              "--set", "degree=3", "--set", "output.netcdf=false");
  check_obstacles_gauges();
}

Test(measured_floods, monais_peaks_and_run_up_are_within_a_fifth) {
  run_flood("monai", 0, "cell=0.028", 22.5);
  const column time = result_column("out", "gauges", "time");
  const column depth = result_column("out", "gauges", "depth");
  const column bed = result_column("out", "gauges", "bottom");
  for (int gauge = 0; gauge < 3; gauge++) {
    double peak = 0, measured = 0;
    for (size_t i = (size_t)gauge; i < time.count; i += 3) {
      peak = fmax(peak, 100 * (depth.values[i] + bed.values[i]));
      measured = fmax(measured, measured_at("monai/output_ch5-7-9.txt", time.values[i], gauge + 1));
    }
    cr_log_info("gauge %d: %.2f cm, measured %.2f", 5 + 2 * gauge, peak, measured);
    cr_expect_float_eq(peak, measured, 0.2 * measured);
  }

  const column x = result_column("out", "envelope", "x"), y = result_column("out", "envelope", "y");
  const column ground = result_column("out", "envelope", "bottom");
  const column deepest = result_column("out", "envelope", "max_depth");
  double run_up = 0;
  for (size_t i = 0; i < x.count; i++)
    if (x.values[i] > 4.9 && fabs(y.values[i] - 1.9) < 0.2 && deepest.values[i] > 0.001)
      run_up = fmax(run_up, ground.values[i] + deepest.values[i]);
  cr_log_info("run-up: %.4f m", run_up);
  cr_expect(run_up > 0.8 * 0.08 && run_up < 1.2 * 0.1, "%g", run_up);
}

static void check_malpasset(int moments) {
  run_flood("malpasset", moments, "cell=60", 2000);
  const column mass = result_column("out", "history", "mass");
  const double drift = largest_distance(mass, mass.values[0]) / mass.values[0];
  cr_expect_lt(drift, 1e-12);

  const char *file = reference_path("malpasset/levels.csv");
  const column x = csv_column(file, "x"), y = csv_column(file, "y");
  const column level = csv_column(file, "max_surface");
  double mean = 0;
  size_t dry = 0;
  for (size_t i = 0; i < level.count; i++) {
    const char *at = text("%g %g", x.values[i], y.values[i]), *ask = "gdallocationinfo -valonly";
    double top = atof(shell("%s -b 2 -geoloc out/envelope.tif %s", ask, at));
    dry += top == -9999;
    if (top == -9999)
      top = atof(shell("%s -geoloc '%s' %s", ask, reference_path("malpasset/bed.asc"), at));
    mean += fabs(top - level.values[i]) / (double)level.count;
  }
  cr_log_info("N = %d: levels within %.2f m, %zu dry, mass within %.1e", moments, mean, dry, drift);
  cr_expect_lt(mean, 3);
  /* A dry point scores its bed, which at the edge of the flood is close to its level. */
  cr_expect_lt(2 * dry, level.count);
}

Test(measured_floods, malpassets_levels_are_within_three_metres) {
  check_malpasset(0);
  if (getenv("SWME_FULL_SIZE"))
    check_malpasset(2);
}
