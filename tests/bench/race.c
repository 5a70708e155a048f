/* The race against other solvers: what it measures and reports, but never how long that takes. */
#include "support/support.h"

#include <math.h>

Test(race, reaches_the_coarse_mark_and_draws_it) {
  const outcome raced = swme_ok("bench", "--race", "--mark", "coarse_dam", "--seconds", "0",
                                "--json", "--picture", "race.png");
  const char *report = write_file(temp_path("race.json"), raced.out);
  cr_assert_str_eq(json_text(report, "race.marks.0.peer.name"), "Clawpack");
  cr_assert_eq(json_number(report, "race.marks.0.degree"), 0);
  cr_assert_null(json_text(report, "race.marks.1.mark"));
  cr_assert_gt(json_number(report, "race.tasks.0.trials.0.error"), 1.37e-3);

  /* Far below the mark, the search would have wasted elements. */
  const double error = json_number(report, "race.marks.0.error");
  cr_assert(error <= 1.37e-3 && error > 1e-3, "%g", error);

  const double scale = json_number(report, "race.marks.0.textbook_ns_per_node_stage") / 40.5;
  const double speedup = 0.040 * scale / json_number(report, "race.marks.0.seconds");
  cr_assert_lt(fabs(json_number(report, "race.marks.0.speedup") / speedup - 1), 1e-12);
  cr_assert_arr_eq(read_file(temp_path("race.png"), NULL), "\x89PNG", 4);
}

Test(race, passes_over_a_lucky_mesh_and_gives_up_on_a_floor) {
  lua_ok("local coarsest = require('bench.coarsest_mesh')\n"
         "local function lucky(elements) return elements == 64 and 0 or 1 / elements end\n"
         "assert(coarsest(lucky, 1 / 99, 1) == 100)");
  const char *stuck = "require('bench.coarsest_mesh')(function() return 1 end, 0.5, 1)";
  assert_contains(with_status(1, run_lua(stuck)).err, "reaches an error of 0.5");
}

/* The depth is x^2 on [0, 1] and 1 on [1, 2]. The bore lies between two nodes. */
Test(race, measures_the_error_between_the_nodes) {
  write_file(temp_path("final.csv"), "x,bottom,depth,velocity\n0,0,0,0\n0.5,0,0.25,0\n1,0,1,0\n"
                                     "1,0,1,0\n1.5,0,1,0\n2,0,1,0\n");
  lua_ok("local depth = require('bench.final_depth').read('final.csv', 2)\n"
         "local function exact(x) return x < 1 and x * x or x < 1.75 and 1 or 0 end\n"
         "assert(math.abs(depth:mean_error(exact) - 0.25 / 2) < 1e-14)");
}

/* On 2 x 2 elements of degree 1 the depth is x y + x, and 1 more in the north-east. */
Test(race, measures_the_error_between_the_nodes_of_a_box) {
  lua_ok("local axis, file = { 0, 1, 1, 2 }, io.open('final.csv', 'w')\n"
         "file:write('x,y,bottom,depth,velocity_x,velocity_y\\n')\n"
         "for j, y in ipairs(axis) do for i, x in ipairs(axis) do\n"
         "  local depth = x * y + x + (i > 2 and j > 2 and 1 or 0)\n"
         "  file:write(('%g,%g,0,%g,0,0\\n'):format(x, y, depth))\n"
         "end end\n"
         "file:close()\n"
         "local function exact(x, y) return x * y + x + (x > 1.5 and y > 1 and 1 or 0) end\n"
         "assert(math.abs(require('bench.box_error')('final.csv', 2, exact) - 0.5 / 4) < 1e-12)");
}

/* Against x^2, the cells at 0.5 and 1.5 are off by 0 and 0.5. As steps they would be off by more.
 */
Test(race, measures_cells_at_their_centres) {
  write_file(temp_path("line.csv"), "x,bottom,depth,velocity\n0.5,0,0.25,0\n1.5,0,2.75,0\n");
  lua_ok("local depth = require('bench.final_depth').read('line.csv', 2)\n"
         "assert(depth:mean_error(function(x) return x * x end) == 0.25)");

  /* Against x + 2 y, only the south-east cell is off, by 1. */
  write_file(temp_path("box.csv"), "x,y,bottom,depth,velocity_x,velocity_y\n"
                                   "0.5,0.5,0,1.5,0,0\n1.5,0.5,0,1.5,0,0\n"
                                   "0.5,1.5,0,3.5,0,0\n1.5,1.5,0,4.5,0,0\n");
  lua_ok("local function exact(x, y) return x + 2 * y end\n"
         "assert(require('bench.box_error')('box.csv', 2, exact) == 0.25)");
}

Test(race, takes_another_degree_than_the_best) {
  swme_ok("bench", "--mark", "coarse_dam", "--elements", "528", "--set", "degree=3", "--seconds",
          "0", "-o", "race.json");
  const char *report = temp_path("race.json");
  cr_assert_eq(json_number(report, "race.marks.0.degree"), 3);

  /* These elements are about what degree 3 needs for this mark. */
  const double error = json_number(report, "race.marks.0.error");
  cr_assert(fabs(error / 1.37e-3 - 1) < 0.03, "%g", error);
}

Test(race, tries_few_meshes_of_a_box) {
  lua_ok("local tried, count = {}, 0\n"
         "local function error_at(elements)\n"
         "  count, tried[elements] = count + (tried[elements] and 0 or 1), true\n"
         "  return 0.29 / elements\n"
         "end\n"
         "assert(require('bench.coarsest_mesh')(error_at, 1e-3, 1, 40) == 292 and count == 4)");
}

/* The depths are those of second-order finite volumes on 40,000 rings. */
Test(race, knows_the_hump_to_a_tenth_of_its_mark) {
  lua_ok(
      "local case = dofile(require('tool.toolchain.resources').root .. '/bench/cases/hump.lua')\n"
      "local exact = require('bench.radial')(case, 2000)\n"
      "for r, depth in pairs({ "
      "[0.50025] = 0.996183506, [0.80025] = 0.993370074, [1.10025] = 1.013572968"
      " }) do\n"
      "  assert(math.abs(exact(0.6 * r, -0.8 * r) - depth) < 6.4e-8, r)\n"
      "end");
}

Test(race, gives_no_speed_up_to_a_given_mesh_that_misses_the_mark) {
  swme_ok("bench", "--mark", "hump", "--elements", "24", "--set", "degree=3", "--seconds", "0",
          "-o", "race.json");
  const char *report = temp_path("race.json");
  cr_assert_eq(json_number(report, "race.marks.0.elements"), 24);
  cr_assert_null(json_text(report, "race.tasks.0.trials.1.elements"));
  cr_assert_str_eq(json_text(report, "race.set.0"), "degree=3");
  cr_assert_null(json_text(report, "race.marks.0.speedup"));

  /* The hump is 5e-4 high on average over the box. */
  const double error = json_number(report, "race.marks.0.error");
  cr_assert(error > 6.4e-7 && error < 1e-4, "%g", error);
}

Test(race, knows_the_plateau_of_the_dam_break_example) {
  lua_ok("assert(math.abs(require('bench.stoker')(1, 0.1, 1)(0.7) - 0.396175) < 1e-6)");
}

Test(race, refuses_settings_that_it_would_ignore) {
  assert_contains(with_status(2, run_swme("bench", "--race", "--degree", "2")).err, "no --degree");
  assert_contains(with_status(2, run_swme("bench", "--race", "--threads", "2")).err, "one thread");
  assert_contains(with_status(2, run_swme("bench", "--picture", "a.jpg")).err, "must end in .png");
  assert_contains(with_status(2, run_swme("bench", "--race", "--mapped")).err, "no --mapped");
  assert_contains(with_status(2, run_swme("bench", "--race", "--elements", "8")).err, "one --mark");
  assert_contains(with_status(2, run_swme("bench", "--set", "degree=2")).err, "needs --race");
  assert_contains(with_status(2, run_swme("bench", "--race", "--set", "elements=8")).err,
                  "with --elements");
}
