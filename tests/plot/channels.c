/* Pictures of channels, tracers and envelopes. */
#include "examples/examples.h"

/* A stream 2 deep at 1.5 in a channel 4 wide, in which nothing changes. */
static void run_stream(void) {
  write_file(temp_path("stream.lua"),
             "return { moments = 2, domain = { 0, 50 }, elements = 5, boundary = 'periodic',\n"
             "  width = 4, bottom = 10, tracers = { 'Dye' }, rain = 0, time = { stop = 1 },\n"
             "  exact = function()\n"
             "    return { depth = 2, velocity = 1.5, tracers = { Dye = { 3, 1, 0.5 } } }\n"
             "  end, output = { gauges = { 20 }, envelope = true } }\n");
  swme_ok("run", "stream.lua", "-o", "out");
}

static double distance_to(const char *table, const char *view, const char *name) {
  write_file(temp_path("data.csv"), table);
  return printed_distance(swme_ok("plot", "out", "--view", view, "--show", name, "--reference",
                                  "data.csv", "-o", "out.gp"),
                          name);
}

Test(channel_plots, each_view_has_the_whole_channels_numbers) {
  run_stream();
  cr_expect_float_eq(distance_to("x,discharge\n5,11\n9,11\n", "state", "discharge"), 1, 1e-9);
  cr_expect_float_eq(distance_to("x,Dye_2\n5,0\n9,0\n", "state", "Dye_2"), 0.5, 1e-9);
  cr_expect_float_eq(distance_to("time,discharge\n0,11\n1,11\n", "gauges", "discharge"), 1, 1e-9);
  cr_expect_float_eq(distance_to("time,dye\n0,1\n1,1\n", "gauges", "Dye"), 2, 1e-9);
  cr_expect_float_eq(distance_to("time,dye_mass\n0,0\n1,0\n", "history", "Dye_mass"), 1200, 1e-6);
  const char *marks = "x,max_surface\n5,11.75\n9,11.75\n";
  cr_expect_float_eq(distance_to(marks, "envelope", "max_surface"), 0.25, 1e-9);
  cr_assert_eq(remove(temp_path("out/envelope.csv")), 0);
  cr_expect_float_eq(distance_to(marks, "envelope", "max_surface"), 0.25, 1e-9);

  const outcome exact = swme_ok("plot", "out", "--exact", "stream.lua", "--show",
                                "width,discharge,Dye", "-o", "out.gp");
  for (const char *const *name = ARGV("width", "discharge", "Dye"); *name; name++)
    cr_expect_lt(printed_distance(exact, *name), 1e-12);
  write_file(temp_path("narrow.csv"), "x,depth,velocity\n5,2,1.5\n9,2,1.5\n");
  cr_expect_null(strstr(swme_ok("plot", "out", "--reference", "narrow.csv", "-o", "out.gp").out,
                        "discharge differs"));
}

Test(channel_plots, a_tracers_profile_is_its_legendre_sum) {
  run_stream();
  swme_ok("plot", "out", "--frame", "0", "--at", "25", "--show", "Dye_field", "-o", "out.gp");
  const char *script = read_file(temp_path("out.gp"), NULL);
  for (const char *const *point = ARGV("\n4.5 0\n", "\n2.75 1\n", "\n2.5 2\n"); *point; point++)
    assert_contains(script, *point);
}

Test(channel_plots, the_history_draws_the_entries_of_the_ledger_that_move) {
  run_example("rain", "out", "--set", "time.stop=100");
  swme_ok("plot", "out", "--view", "history", "-o", "out.svg");
  const char *picture = read_file(temp_path("out.svg"), NULL);
  assert_contains(picture, "volume of infiltration");
  cr_expect_null(strstr(picture, "withdrawals"));
  assert_contains(with_status(2, run_swme("plot", "out", "--view", "envelope")).err,
                  "set output.envelope = true");
}
