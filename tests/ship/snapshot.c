/* Sweeps whose case or inputs are edited, and sweeps that earlier releases began. */
#include "support/pond.h"

#include <signal.h>
#include <stdlib.h>

#define THREE_SHARES POND_SWEEP, "--vary", "share=1,2,3"

static outcome sweep_from_the_pond(void) {
  return run_program("sh", "-c", "cd pond && \"$0\" sweep case.lua -o ../out --vary share=1,2,3",
                     SWME_EXECUTABLE);
}

/* The first run goes on until it is stopped, and only the last reads late.csv. */
Test(snapshot, edits_during_a_sweep_reach_none_of_its_runs) {
  copy_fixture("pond", "pond");
  write_file(temp_path("pond/late.csv"), "0,0.03\n1,0.03\n");
  edit(POND, "return {", "if share == 3 then inflow = csv('late.csv') end\nreturn {");
  edit(POND, "stop = 1 }", "stop = share == 0 and 1e8 or 1 }");
  edit(POND, "every = 1", "every = 1e7");
  const process sweep = start_process(ARGV(POND_SWEEP, "--vary", "share=0,2,3", "-j", "1"), NULL);
  const pid_t first = wait_for_runs(sweep, 1);
  edit_inflow();
  edit("pond/late.csv", "0.03", "0.5");
  edit(POND, "depth = 1", "depth = 2");
  kill(first, SIGTERM);
  with_status(3, finish_process(sweep));
  const double masses[] = {10 + 2 * 0.01, 10 + 3 * 0.03};
  for (int i = 0; i < 2; i++) {
    const column mass = csv_column(temp_path(text("out/runs/%d/history.csv", i + 2)), "mass");
    cr_assert_float_eq(mass.values[mass.count - 1], masses[i], 1e-12);
  }
  assert_contains(read_file(temp_path("out/sweep.csv"), NULL), "stopped by SIGTERM");
}

Test(snapshot, a_later_share_refuses_an_edit_until_the_file_is_put_back) {
  copy_fixture("pond", "pond");
  setenv("PMI_SIZE", "2", 1), setenv("PMI_RANK", "0", 1);
  with_status(0, run_program(THREE_SHARES));
  setenv("PMI_RANK", "1", 1);
  edit_inflow();
  char *copy = strstr(with_status(2, run_program(THREE_SHARES)).err, "out/snapshot/");
  cr_assert(copy);
  copy[strcspn(copy, ",")] = '\0';
  with_status(0, run_program("cp", copy, "pond/inflow.csv"));
  edit(POND, "depth = 1", "depth = 2");
  assert_contains(with_status(2, run_program(THREE_SHARES)).err, "out/snapshot/case.lua");
  with_status(0, run_program("cp", "out/snapshot/case.lua", POND));
  with_status(0, run_program(THREE_SHARES));
  assert_masses(3, 0.01);
}

Test(snapshot, a_table_that_no_run_could_read_may_be_mended) {
  copy_fixture("pond", "pond");
  write_file(temp_path("pond/late.csv"), "0,0.01\n");
  edit(POND, "return {", "if share == 3 then inflow = csv('late.csv') end\nreturn {");
  with_status(1, run_program(THREE_SHARES));
  write_file(temp_path("pond/late.csv"), "0,0.01\n1,0.01\n");
  assert_contains(with_status(0, run_program(THREE_SHARES, "--retry")).out, "ran 1;");
  assert_masses(3, 0.01);
}

Test(snapshot, overwriting_takes_a_new_one) {
  copy_fixture("pond", "pond");
  with_status(0, run_program(THREE_SHARES));
  assert_contains(with_status(0, sweep_from_the_pond()).out, "ran 0;");
  edit_inflow();
  with_status(2, sweep_from_the_pond());
  with_status(0, run_program(THREE_SHARES, "--overwrite"));
  assert_masses(3, 0.02);
}

/* In each fixture, one run is done, one is stopped and one has not begun. */
Test(snapshot, a_sweep_of_each_format_version_goes_on_from_another_folder) {
  for (const char *const *fixture = ARGV("sweep_1", "sweep_2"); *fixture; fixture++) {
    run_program("rm", "-r", "pond", "out");
    copy_fixture("pond", "pond");
    copy_fixture(*fixture, "out");
    edit("pond/inflow.csv", "0.01", "0.02");
    assert_contains(with_status(2, sweep_from_the_pond()).err, "another inflow.csv");
    edit("pond/inflow.csv", "0.02", "0.01");
    assert_contains(with_status(0, sweep_from_the_pond()).out, "ran 2;");
    assert_masses(3, 0.01);
  }
  edit("out/sweep.json", "\"format_version\": 2", "\"format_version\": 99");
  assert_contains(with_status(2, run_program(THREE_SHARES)).err, "format version 99");
}
