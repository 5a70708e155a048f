/* Pictures of runs in two dimensions: every file that they write is read aright. */
#include "drawn.h"

/* A stream that goes on unchanged, obliquely through a periodic box. */
static const char STREAM[] =
    "return { moments = 2, domain = { x = { 0, 60 }, y = { 0, 20 } }, elements = { 3, 2 },\n"
    "  mapping = function(s, r) return s + 100, r - 50 end, boundary = 'periodic',\n"
    "  bottom = 10, tracers = { 'Dye' }, rain = 0, time = { stop = 1 },\n"
    "  exact = function()\n"
    "    return { depth = 2, velocity = { 1.2, -0.5 }, moments = { { 0.1, 0.2 }, { 0.3, 0.4 } },\n"
    "             tracers = { Dye = { 3, 1, 0.5 } } }\n"
    "  end, output = { every = 0.5, gauges = { { 120, -45 }, { 120, -35 } }, envelope = true } }\n";

static void run_stream(void) {
  write_file(temp_path("stream.lua"), STREAM);
  swme_ok("run", "stream.lua", "-o", "out");
}

static void expect_distance(const char *table, const char *view, const char *name, double wanted) {
  write_file(temp_path("data.csv"), table);
  const outcome plotted = swme_ok("plot", "out", "--view", view, "--show", name, "--reference",
                                  "data.csv", "--size", "500x500", "-o", "out.gp");
  cr_expect_float_eq(printed_distance(plotted, name), wanted, 1e-9, "%s", plotted.out);
}

Test(plane_plots, each_view_has_the_streams_numbers) {
  run_stream();
  expect_distance("x,y,speed\n105,-40,1\n160,-30,1\n", "state", "speed", 0.3);
  expect_distance("x,y,beta_2\n105,-40,0\n160,-30,0\n", "state", "beta_2", 0.4);
  expect_distance("x,y,Dye_1\n105,-40,0\n160,-30,0\n", "state", "Dye_1", 1);
  expect_distance("time,momentum_y\n0,0\n1,0\n", "history", "momentum_y", 1200);
  const char *marks = "x,y,max_surface\n105,-40,11.75\n160,-30,11.75\n";
  expect_distance(marks, "envelope", "max_surface", 0.25);
  cr_assert_eq(remove(temp_path("out/envelope.csv")), 0);
  expect_distance(marks, "envelope", "max_surface", 0.25);

  write_file(temp_path("gauges.csv"), "t,A,B\n0,1,2\n1,1,2\n50,1,2\n");
  const outcome gauges = swme_ok("plot", "out", "--view", "gauges", "--reference", "gauges.csv",
                                 "--columns", "time,speed,speed", "-o", "out.gp");
  cr_expect_float_eq(printed_distance(gauges, "(1): speed"), 0.3, 1e-9);
  cr_expect_float_eq(printed_distance(gauges, "(2): speed"), 0.7, 1e-9);
  cr_expect_eq(span_of(read_file(temp_path("out.gp"), NULL), "x").high, 1);
  const char *one = script_of("out", "--view", "gauges", "--at", "120,-35");
  cr_expect(strstr(one, "x = 120, y = -35") && !strstr(one, "y = -45"));

  const outcome exact = swme_ok("plot", "out", "--exact", "stream.lua", "--line", "90,-50,150,-30",
                                "--show", "velocity_y,alpha_2,beta_1,Dye_2", "-o", "out.gp");
  for (const char *const *name = ARGV("velocity_y", "alpha_2", "beta_1", "Dye_2"); *name; name++)
    cr_expect_lt(printed_distance(exact, *name), 1e-12);
  /* v at the bed and at the surface. */
  const char *profiles = script_of("out", "--at", "130,-40", "--size", "900x400");
  assert_contains(profiles, "END\n0.1 0\n");
  assert_contains(profiles, "\n-0.3 2\nEND");
}

Test(plane_plots, a_plain_box_is_drawn_at_the_frame_asked_for) {
  write_file(
      temp_path("pond.lua"),
      "return { moments = 0, domain = { x = { -3, 9 }, y = { 2, 8 } }, elements = { 3, 2 },\n"
      "  boundary = 'wall', bottom = function(x, y) return 0.1 * x - 0.2 * y end,\n"
      "  initial = function() return { surface = 1 } end,\n"
      "  time = { stop = 0.2 }, rain = 0.5, output = { every = 0.1 } }\n");
  swme_ok("run", "pond.lua", "-o", "out");
  const char *script = script_of("out", "--time", "0.1", "--show", "depth", "--size", "500x300");
  const block map = block_of(script, "$image");
  for (size_t i = 0; i < map.rows * map.columns; i += 397) {
    const double x = centre_of((span){-3, 9}, i % map.columns, map.columns);
    const double y = centre_of((span){2, 8}, i / map.columns, map.rows);
    cr_assert_float_eq(map.values[i], 1.05 - 0.1 * x + 0.2 * y, 1e-4);
  }
  swme_ok("plot", "out", "--animate", "--size", "500x500");
  cr_expect_eq(frames_of("out/state.gif"), 3);
  run_example("smooth_wave", "wave", "--set", "elements=16", "--set", "time.stop=0.01");
  assert_contains(with_status(2, run_swme("plot", "out", "wave")).err,
                  "differ in their dimensions");
  assert_contains(with_status(2, run_swme("plot", "wave", "--line", "0,0,1,1")).err,
                  "--line is for");
}

Test(plane_plots, the_bend_flows_outwards_at_the_surface_and_inwards_at_the_bed) {
  run_example("bend", "out", "--set", "elements={16,2}", "--set", "time.stop=40");
  const block arrows =
      block_of(script_of("out", "--line", "0,3,0,4.3", "--show", "section"), "$arrows");
  size_t outwards = 0, inwards = 0;
  for (size_t i = 0; i < arrows.rows; i++) {
    const double height = row_of(arrows, i)[1], length = row_of(arrows, i)[2];
    cr_assert(height > 0.05 ? length > 0 : height > 0.015 || length < 0, "%g at %g", length,
              height);
    outwards += height > 0.05;
    inwards += height < 0.015;
  }
  cr_expect(outwards > 20 && inwards > 20);
}
