/* Restarts after the case or its inputs have been edited. */
#include "support/pond.h"

static void run_pond(void) {
  copy_fixture("pond", "pond");
  swme_ok("run", POND, "-o", "out");
}

/* `key` is NULL for an edit that changes nothing. */
static void assert_noted(const char *key) {
  const char *summary = temp_path("out/summary.json");
  const outcome again = with_status(key ? 2 : 0, run_swme("run", POND, "-o", "out", "--restart"));
  const outcome later = swme_ok("run", POND, "-o", "out", "--restart", "--set", "time.stop=2");
  if (key) {
    assert_contains(again.err, text("made with another %s.", key));
    assert_contains(later.err, text("with a changed %s\n", key));
    cr_assert_eq(json_number(summary, "changes.0.time"), 1);
    cr_assert_str_eq(json_text(summary, "changes.0.keys.0"), key);
  }
  swme_ok("run", POND, "-o", "out", "--restart", "--set", "time.stop=3");
  cr_assert_null(json_text(summary, key ? "changes.1.time" : "changes.0.time"), "%s", later.err);
}

Test(edits, a_changed_table_is_noted_once_and_used) {
  run_pond();
  edit_inflow();
  assert_noted("inflow.csv");
  const column mass = csv_column(temp_path("out/history.csv"), "mass");
  cr_assert_float_eq(mass.values[mass.count - 1], 10 + 0.01 * 1 + 0.02 * 2, 1e-12);
}

Test(edits, a_function_is_changed_by_all_that_it_reaches) {
  const char *inflow = "boundary.left.discharge";
  const char *prelude =
      "local factor, bend, list = 1, math.sin, { 1, a = { 2 } }\n"
      "list.again, offset = list, 0\n"
      "local function helper(t) return factor * bend(0) * list.a[1] + offset end\n"
      "local share";
  const char *edits[][3] = {{"return share", "return 2 * share", inflow},
                            {"= 1, math", "= 3, math", inflow},
                            {"math.sin", "math.tan", inflow},
                            {"{ 2 }", "{ 4 }", inflow},
                            {"list, 0", "list, 1e-9", inflow},
                            {"bend(0)", "bend(1e-9)", inflow},
                            {"inflow.csv\"", "inflow.csv\", { extend = 'hold' }", inflow},
                            {"depth = 1", "depth = 2", "initial"}};
  for (size_t i = 0; i < sizeof edits / sizeof *edits; i++) {
    run_program("rm", "-r", "pond", "out");
    copy_fixture("pond", "pond");
    edit(POND, "local share", prelude);
    edit(POND, "inflow(t)", "inflow(t) + helper(t)");
    swme_ok("run", POND, "-o", "out");
    edit(POND, edits[i][0], edits[i][1]);
    assert_noted(edits[i][2]);
  }
}

Test(edits, a_function_from_the_command_line_counts_too) {
  copy_fixture("pond", "pond");
  swme_ok("run", POND, "-o", "out", "--set", "boundary.left.discharge=function() return 0.1 end");
  assert_noted("boundary.left.discharge");
}

Test(edits, a_table_that_only_the_initial_state_reads_counts_too) {
  copy_fixture("pond", "pond");
  write_file(temp_path("pond/level.csv"), "0,1\n10,1\n");
  edit(POND, "function()\n    return { depth = 1",
       "function(x) return { depth = csv('level.csv')(x)");
  swme_ok("run", POND, "-o", "out");
  edit("pond/level.csv", "10,1", "10,2");
  assert_noted("level.csv");
}

Test(edits, comments_layout_line_ends_and_the_stop_are_no_change) {
  run_pond();
  edit(POND, "local inflow", "\n-- A new line.\nlocal unused = 7\nlocal inflow");
  edit(POND, "function(t)\n        return share * inflow(t)", "function(s) return share*inflow(s)");
  edit(POND, "stop = 1", "stop = 1.5");
  edit("pond/inflow.csv", "\n", "\r\n");
  assert_noted(NULL);
}

Test(edits, another_working_folder_or_a_moved_project_is_no_change) {
  run_pond();
  with_status(0, run_program("sh", "-c", "cd pond && \"$0\" run case.lua -o ../out --restart",
                             SWME_EXECUTABLE));
  with_status(0, run_program("mv", "pond", "moved"));
  swme_ok("run", temp_path("moved/case.lua"), "-o", "out", "--restart");
  edit("moved/inflow.csv", "0.01", "0.02");
  assert_contains(with_status(2, run_swme("run", "moved/case.lua", "-o", "out", "--restart")).err,
                  "another inflow.csv");
}

Test(edits, are_seen_against_a_fingerprint_of_version_1) {
  copy_fixture("pond", "pond");
  copy_fixture("fingerprint_1", "out");
  swme_ok("run", POND, "-o", "out", "--restart");
  edit_inflow();
  assert_noted("inflow.csv");
}

Test(edits, a_checkpoint_without_a_fingerprint_says_so_and_gains_one) {
  copy_fixture("pond", "pond");
  copy_fixture("sweep_1/runs/2", "out");
  edit(POND, "\"share\", 1", "\"share\", 2");
  assert_contains(swme_ok("run", POND, "-o", "out", "--restart").err, "no fingerprint");
  edit_inflow();
  assert_noted("inflow.csv");
}
