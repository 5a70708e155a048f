/* The floods of the race: how they are scored and reported, but never how long they take. */
#include "support/support.h"

#include <math.h>
#include <stdlib.h>

static void write_grid(const char *name, const char *rows) {
  const char *header = "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 10\nNODATA_value -99";
  write_file(temp_path(name), text("%s\n%s\n", header, rows));
}

static void assert_refused(outcome result, const char *reason) {
  assert_contains(with_status(2, result).err, reason);
}

/* The northern row counts, and is off by 0.25, 0.5 and 1.5. In the southern one the first cell has
 * no terrain, the second is under 10 cm deep in both, and the third is not scored. */
Test(floods, score_a_map_where_either_is_flooded) {
  write_grid("terrain.asc", "1 1 1\n-99 1 7");
  write_grid("reference.asc", "1 -99 1.5\n9 0.0625 9");
  write_grid("map.asc", "1.25 0.5 -99\n1 0 1");
  lua_ok("local function is_low(_, _, bed) return bed ~= 7 end\n"
         "local error_of = require('bench.flood_error')('terrain.asc', 'reference.asc', is_low)\n"
         "assert(error_of('map.asc') == 0.75)");
}

Test(floods, pass_over_lucky_cells_and_give_up_on_a_floor) {
  lua_ok("local function lucky(cell) return cell >= 33 and cell <= 35 and 0 or cell end\n"
         "assert(require('bench.coarsest_cell')(lucky, 30) == 30)");
  const char *stuck = "require('bench.coarsest_cell')(function() return 1 end, 0.5)";
  assert_contains(with_status(1, run_lua(stuck)).err, "reach an error of 0.5");
}

Test(floods, are_left_out_or_refused_without_their_data) {
  unsetenv("SWME_REFERENCE_DATA");
  const outcome chosen = lua_ok("print(table.concat(require('bench.race').choose_marks({}), ' '))");
  cr_assert_str_eq(chosen.out, "coarse_dam fine_dam layers round_dam hump\n");
  assert_contains(chosen.err, "river is left out");
  assert_contains(chosen.err, "malpasset is left out");
  assert_refused(run_swme("bench", "--mark", "river"), "needs SWME_REFERENCE_DATA");

  setenv("SWME_REFERENCE_DATA", temp_path(""), true);
  assert_refused(run_swme("bench", "--mark", "malpasset"), "needs malpasset/bed.asc");
}

Test(floods, alone_take_their_mesh_as_a_cell) {
  assert_refused(run_swme("bench", "--mark", "river", "--elements", "8"), "--set cell=METRES");
  assert_refused(run_swme("bench", "--mark", "river", "--set", "cell=0"), "more than 0 metres");
  assert_refused(run_swme("bench", "--mark", "hump", "--set", "cell=1"), "must be a flood");
  assert_refused(run_swme("bench", "--race", "--set", "cell=30"), "one --mark");
}

/* A separate scorer, in NumPy, gave the errors of this test and the next. The tolerances leave room
 * for small changes to the scheme. */
Test(floods, set_the_river_beside_each_peer) {
  reference_path("race/river_reference.tif");
  swme_ok("bench", "--mark", "river", "--set", "cell=34", "--seconds", "0", "-o", "race.json",
          "--picture", "race.png");
  const char *report = temp_path("race.json");
  cr_assert_lt(fabs(json_number(report, "race.marks.0.error") - 0.0184), 5e-4);
  cr_assert_str_eq(json_text(report, "race.marks.0.peer.name"), "LISFLOOD-FP");
  cr_assert_str_eq(json_text(report, "race.marks.0.peers.1.peer.name"), "SFINCS");

  const double scale = json_number(report, "race.marks.0.textbook_ns_per_node_stage") / 40.5;
  const double speedup = 3.6 * 0.59 / 1.1 * scale / json_number(report, "race.marks.0.seconds");
  cr_assert_lt(fabs(json_number(report, "race.marks.0.peers.1.speedup") / speedup - 1), 1e-12);
  cr_assert_arr_eq(read_file(temp_path("race.png"), NULL), "\x89PNG", 4);
}

Test(floods, name_the_peers_that_fall_short_on_malpasset) {
  reference_path("race/malpasset_reference.tif");
  const outcome raced = swme_ok("bench", "--mark", "malpasset", "--set", "cell=60", "--seconds",
                                "0", "-o", "race.json");
  cr_assert_lt(fabs(json_number(temp_path("race.json"), "race.marks.0.error") - 0.52), 0.03);
  assert_contains(raced.out, "missed");
  assert_contains(raced.out, "not reached");
  assert_contains(raced.out, "fails");
}
