/* `swme plot`. A .gp script holds the very numbers that are drawn. */
#include "drawn.h"

static void run_wave(const char *folder) {
  run_example("smooth_wave", folder, "--set", "elements=16", "--set", "time.stop=0.2", "--set",
              "output.gauges={0.5}");
}

static const char *picture(const char *name) {
  return read_file(temp_path(name), NULL);
}

Test(plot, writes_every_format_and_view) {
  run_wave("wave");
  swme_ok("plot", "wave");
  cr_expect_arr_eq(picture("wave/state.png"), "\x89PNG", 4);
  swme_ok("plot", "wave", "--view", "history", "-o", "history.svg");
  assert_contains(picture("history.svg"), "friction dissipation");
  swme_ok("plot", "wave", "--view", "gauges", "-o", "gauges.pdf");
  cr_expect_arr_eq(picture("gauges.pdf"), "%PDF", 4);
  swme_ok("plot", "wave", "--time", "0.1", "--at", "0.25", "-o", "frame.svg");
  assert_contains(picture("frame.svg"), "t = 0.1<");
  assert_contains(picture("frame.svg"), "x = 0.25<");
}

Test(plot, a_run_without_frames_is_drawn_from_final_csv) {
  run_example("smooth_wave", "wave", "--set", "elements=16", "--set", "time.stop=0.2", "--set",
              "output.netcdf=false");
  const outcome drawn = swme_ok("plot", "wave", "--show", "alpha_2", "-o", "last.gp");
  cr_assert_str_empty(drawn.err);
  assert_contains(picture("last.gp"), "SWME, N = 2, P = 3, K = 16");
  assert_contains(picture("last.gp"), "t = 0.2");
  const double first = csv_column(temp_path("wave/final.csv"), "alpha_2").values[0];
  cr_assert_float_eq(strtod(strstr(picture("last.gp"), "\n-1 ") + 4, NULL), first, 1e-9);
  assert_contains(with_status(2, run_swme("plot", "wave", "--time", "0.1")).err, "0.2 only");
  assert_contains(with_status(2, run_swme("plot", "wave", "--animate")).err, "two times");
}

Test(plot, an_animation_has_every_frame) {
  run_wave("wave");
  swme_ok("plot", "wave", "--animate", "--show", "surface");
  cr_expect_eq(frames_of("wave/state.gif"), 3);
}

Test(plot, the_profile_is_the_legendre_sum) {
  run_wave("wave");
  swme_ok("plot", "wave", "--frame", "0", "--at", "-0.5", "-o", "start.gp");
  /* u = 0.25 - 0.25 (6 zeta^2 - 6 zeta + 1) and h = 1 + 1 / e. */
  assert_contains(picture("start.gp"), "END\n0 0\n");
  assert_contains(picture("start.gp"), "\n0.375 0.68393972058");
  lua_ok("local index = { velocity = 1, alpha_1 = 2, alpha_2 = 3, alpha_3 = 4 }\n"
         "local u = require('tool.plot.profile')({ 1, 2, 0, 4 }, index, 3, { 0, 0.25, 1 })\n"
         "assert(u[1] == 7 and u[2] == 0.25 and u[3] == -5)");
}

Test(plot, distances_are_measured_at_the_references_points) {
  run_wave("wave");
  write_file(temp_path("data.csv"), "x,velocity\n0.3,0.26\n-0.7,0.22\n5,9\n");
  const outcome plotted =
      swme_ok("plot", "wave", "--frame", "0", "--reference", "data.csv", "-o", "a.gp");
  assert_contains(plotted.out,
                  "velocity differs by 2.000e-02 on average, 3.000e-02 at most (2 points)");
}

Test(plot, users_text_stays_text) {
  const char *title = "`touch made` \"q\"1 it's a_b^c @x \\n #1; 50% {/Symbol é}";
  run_wave("<touch made");
  run_wave("|touch made");
  swme_ok("plot", "<touch made", "|touch made", "--title", title, "--label",
          "'\nsystem 'touch made'", "-o", "|touch made.svg");
  const char *svg = picture("|touch made.svg");
  assert_contains(svg, title);
  assert_contains(svg, "' system 'touch made'");
  assert_contains(svg, "|touch made");
}

Test(plot, thinning_keeps_every_lone_spike) {
  lua_ok("math.randomseed(7)\n"
         "local add, finish = require('tool.plot.thin')()\n"
         "local spikes = {}\n"
         "for i = 1, 300000 do\n"
         "  local row = { i, math.random(), math.random() }\n"
         "  if i % 2999 == 0 then row[math.random(2, 3)], spikes[i] = math.random(0, 1) * 9 - 4, i "
         "end\n"
         "  add(row)\n"
         "end\n"
         "local rows = finish()\n"
         "for _, row in ipairs(rows) do spikes[row[1]] = nil end\n"
         "assert(not next(spikes) and #rows < 15000 and rows[1][1] == 1 and rows[#rows][1] == "
         "300000)");
}

Test(plot, bad_input_is_named) {
  run_wave("wave");
  write_file(temp_path("data.csv"), "0,1\n1,1\n");
  assert_contains(with_status(2, run_swme("plot", "nowhere")).err, "nowhere is not a folder");
  assert_contains(with_status(2, run_swme("plot", "wave", "-o", "a.jpg")).err, "must end in .png");
  assert_contains(with_status(2, run_swme("plot", "wave", "--show", "alpha_3")).err,
                  "cannot show alpha_3");
  assert_contains(with_status(2, run_swme("plot", "wave", "--time", "7")).err, "from t = 0 to 0.2");
  assert_contains(with_status(2, run_swme("plot", "wave", "--frame", "3")).err, "frames 0 to 2");
  assert_contains(with_status(2, run_swme("plot", "wave", "--at", "3")).err, "--at 3 lies outside");
  assert_contains(with_status(2, run_swme("plot", "wave", "--size", "200x200")).err, "too small");
  assert_contains(with_status(2, run_swme("plot", "wave", "--reference", "data.csv")).err,
                  "--columns x,depth");
  assert_contains(with_status(2, run_swme("plot", "wave", "--view", "gauges", "--at", "0")).err,
                  "only at 0.5");
  write_file(temp_path("wave/solution.nc"), "not NetCDF");
  assert_contains(with_status(2, run_swme("plot", "wave")).err, "solution.nc");
}

/* The first x at which the velocity is drawn, on a beach whose depth is x - 5 beside a deep sea. */
static double start_of_water(const char *folder, const char *setting) {
  write_file(temp_path("beach.lua"),
             "return { moments = 2, domain = { 0, 10 }, elements = 10, boundary = 'wall',\n"
             "  bottom = function(x) return x > 9 and -4e5 or 5 - x end,\n"
             "  initial = function() return { surface = 0 } end, time = { stop = 1e-6 } }\n");
  swme_ok("run", "beach.lua", "-o", folder, "--set", setting);
  return block_of(script_of(folder, "--frame", "0", "--show", "velocity"), "$curve1").values[0];
}

Test(plot, dry_land_follows_the_case) {
  const double first_inner_node = 0.5 - sqrt(0.05);
  const double plain = start_of_water("plain", "degree=3");
  const double given = start_of_water("given", "dry_depth=1.1");
  cr_expect_float_eq(plain, 5 + first_inner_node, 1e-9);
  cr_expect_float_eq(given, 6 + first_inner_node, 1e-9);
}
