/* The race against other solvers: what it measures and reports, but never how long that takes. */
#include "support/support.h"

#include <math.h>

Test(race, reaches_the_coarse_mark_and_draws_it) {
  const outcome raced = swme_ok("bench", "--race", "--mark", "coarse_dam", "--seconds", "0",
                                "--json", "--picture", "race.png");
  const char *report = write_file(temp_path("race.json"), raced.out);
  cr_assert_str_eq(json_text(report, "race.marks.0.peer.name"), "Clawpack");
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

Test(race, knows_the_plateau_of_the_dam_break_example) {
  lua_ok("assert(math.abs(require('bench.stoker')(1, 0.1, 1)(0.7) - 0.396175) < 1e-6)");
}

Test(race, refuses_settings_that_it_would_ignore) {
  assert_contains(with_status(2, run_swme("bench", "--race", "--degree", "2")).err, "no --degree");
  assert_contains(with_status(2, run_swme("bench", "--race", "--threads", "2")).err, "one thread");
  assert_contains(with_status(2, run_swme("bench", "--picture", "a.jpg")).err, "must end in .png");
}
