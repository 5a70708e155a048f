/* `swme plot --reference`, and dates in pictures. */
#include "case/estuary.h"
#include "examples/examples.h"

/* Its depth is 2.25 at 03:00 UTC, and rises by 1 / 24 each half hour. */
static void run_estuary(void) {
  swme_ok("run", estuary_case(), "-o", "out", "--set", "time.start=2024-02-01T03:00Z");
}

#define plot_gauge(content, ...)                                                                   \
  run_swme("plot", "out", "--view", "gauges", "-o", "out.gp", "--reference",                       \
           write_file(temp_path("data.csv"), content), __VA_ARGS__)

/* Each record lies 0.5 above the run at 03:30 and 04:00. */
static void assert_half_above(outcome plotted) {
  cr_assert_float_eq(printed_distance(with_status(0, plotted), "depth"), 0.5, 2e-3);
  assert_contains(plotted.out, "(2 points)");
}

Test(references, are_read_on_the_runs_clock) {
  run_estuary();
  assert_half_above(plot_gauge(
      "time,depth\n2024-02-01T02:45Z,9\n2024-02-01T03:30Z,2.7917\n2024-02-01T04:00Z,2.8333\n",
      "--"));
  assert_half_above(plot_gauge(
      "datetime\ttz_cd\tdepth\n2024-01-31 22:30\tEST\t2.7917\n2024-02-01 00:00\tEDT\t2.8333\n",
      "--"));
  assert_half_above(
      plot_gauge("date,hour,depth\n01FEB2024,3.5,2.7917\n01FEB2024,4,2.8333\n", "--"));
  assert_half_above(
      plot_gauge("date,time,depth\n01FEB2024,03:30,2.7917\n01FEB2024,04:00,2.8333\n", "--"));
  const outcome hour =
      plot_gauge("date,hour,depth\n01FEB2024,3,2\n01FEB2024,4,2\n", "--columns", "time,depth");
  assert_contains(with_status(2, hour).err, "column 2 \"hour\" is part of the time");
  const outcome swapped = plot_gauge("h,time (s)\n2,0\n3,900\n", "--columns", "time,depth");
  assert_contains(with_status(2, swapped).err, "column 2 \"time (s)\" is part of the time");
}

Test(references, take_the_options_that_messages_advise) {
  run_estuary();
  const char *slashes = "time,depth\n01/02/2024 04:30,2.7917\n01/02/2024 05:00,2.8333\n";
  assert_contains(with_status(2, plot_gauge(slashes, "--")).err, "--date-order dmy");
  assert_half_above(plot_gauge(slashes, "--date-order", "dmy", "--zone", "CET"));
  const char *commas = "time\tdepth\n1800\t2,792\n3600\t2,833\n";
  assert_contains(with_status(2, plot_gauge(commas, "--")).err, "--decimal ,");
  assert_half_above(plot_gauge(commas, "--decimal", ",", "--delimiter", "tab"));
  const char *units = "time (h),depth (cm)\n0,-9999\n0.5,279.17\n1,283.33\n";
  assert_contains(with_status(0, plot_gauge(units, "--")).err, "--x-scale 3600");
  assert_half_above(
      plot_gauge(units, "--x-scale", "3600", "--y-scale", "0.01", "--missing", "-9999"));
  assert_half_above(plot_gauge("a,b,c\n1,9,0\n1,2.7917,1800\n1,2.8333,3600\nend,1,1,1\n", "--lines",
                               "3,4", "--x", "c", "--y", "b", "--show", "depth"));
  assert_half_above(plot_gauge("7\ndepth\n2.7917\n2.8333\n", "--x-file",
                               write_file(temp_path("times.csv"), "7\n1800\n3600\n"),
                               "--skip-lines", "1", "--sort", "--skip-invalid", "--extend",
                               "hold"));
}

Test(references, a_run_without_a_clock_can_be_given_one) {
  const char *path = estuary_case();
  write_file(temp_path("tide.csv"), "0,2.25\n43200,3.25\n");
  swme_ok("run", path, "-o", "out", "--set", "river=false");
  const char *record = "time,depth\n2024-02-01T03:30Z,2.7917\n2024-02-01T04:00Z,2.8333\n";
  assert_contains(with_status(0, plot_gauge(record, "--")).err, "see --start");
  assert_half_above(plot_gauge(record, "--start", "2024-02-01T03:00Z"));
}

Test(references, runs_on_two_clocks_share_no_dates) {
  run_estuary();
  swme_ok("run", estuary_case(), "-o", "later", "--set", "time.start=2024-02-01T05:00Z");
  swme_ok("plot", "out", "later", "--view", "gauges", "-o", "both.svg");
  assert_contains(read_file(temp_path("both.svg"), NULL), "time t");
  assert_contains(with_status(2, plot_gauge("time,depth\n2024-02-01T03:30Z,2\n", "later")).err,
                  "draw those runs apart");
}

Test(plot, time_axes_show_dates) {
  swme_ok("run", estuary_case(), "-o", "out", "--set", "time.start=2024-02-01T23:30+14:00");
  swme_ok("plot", "out", "--view", "gauges", "-o", "a.gp");
  const char *script = read_file(temp_path("a.gp"), NULL);
  assert_contains(script, "\"2 Feb\" 1800, ");
  assert_contains(script, "\"00:30\" 3600)");
  assert_contains(script, "time from 2024-02-01 (UTC+14:00)");
  swme_ok("plot", "out", "--view", "history", "--range", "2024-02-02T00:00,3000", "-o", "b.gp");
  assert_contains(read_file(temp_path("b.gp"), NULL), "set xrange [1.80000000000000000e+03:3.0");
  swme_ok("plot", "out", "-o", "c.svg");
  assert_contains(read_file(temp_path("c.svg"), NULL), "t = 3600, 2024-02-02 00:30:00+14:00");
  lua_ok("local axis = require('tool.plot.date_axis')({ low = 0, high = 1e7 }, 5, '2023-12-15')\n"
         "assert(axis.ticks[1].text == 'Jan 2024' and axis.ticks[3].at == 86400 * (17 + 31 + 29))");
}
