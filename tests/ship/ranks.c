/* One run shared between ranks, under a real mpirun. */
#include "examples/examples.h"

#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#define MPIRUN(count)                                                                              \
  "mpirun", "--allow-run-as-root", "--oversubscribe", "--timeout", "120", "-n", count
#define RUN(folder) "run", plane_case(), "-o", folder, "--set", "elements={9,7}"

static void needs_mpirun(void) {
  if (!has_program("mpirun") || SWME_SANITIZED)
    cr_skip_test("it needs mpirun, and a build without sanitizers");
  swme_ok("check", plane_case()); /* so that no message about compiling is counted */
}

TestSuite(ranks, .init = needs_mpirun);

static void assert_one_message(outcome ended, int status, const char *phrase) {
  with_status(status, ended);
  assert_contains(ended.err, phrase);
  cr_assert_null(strstr(strstr(ended.err, "swme: ") + 1, "\nswme: "), "%s", ended.err);
}

Test(ranks, one_two_and_three_give_the_same_files) {
  swme_ok(RUN("alone"));
  swme_ok("build", plane_case(), "-o", "built");
  for (const char *const *count = ARGV("1", "2", "3"); *count; count++) {
    const char *program = **count == '3' ? "./built" : SWME_EXECUTABLE;
    const char *said = with_status(0, run_program(MPIRUN(*count), program, RUN(*count))).out;
    cr_assert_null(strstr(strstr(said, "done: ") + 1, "done: "));
    assert_same_plane_results("alone", *count);
    cr_assert(
        same_files(temp_path("alone/solution.nc"), temp_path(text("%s/solution.nc", *count))));
  }
  cr_assert_eq(summary_number("3", "ranks"), 3);
}

/* Each rank leaves its id in a file. */
static process start_and_reach_a_checkpoint(const char *count) {
  const process started = start_process(
      ARGV(MPIRUN(count), "sh", "-c", "echo $$ > rank$OMPI_COMM_WORLD_RANK; exec \"$@\"", "sh",
           SWME_EXECUTABLE, RUN("out"), "--set", "time.stop=10000", "--set",
           "output.checkpoint_every=1"),
      NULL);
  for (int waits = 0; !file_exists(temp_path("out/checkpoint.swme")); waits++, usleep(500))
    cr_assert_lt(waits, 240000, "no checkpoint came");
  return started;
}

static void signal_rank(int rank, int number) {
  cr_assert_eq(kill(atoi(read_file(temp_path(text("rank%d", rank)), NULL)), number), 0);
}

/* To a whole time after wherever the run has come to. */
static void assert_goes_on_unbroken(const char *count) {
  const char *stop = text("time.stop=%.0f", last_of(result_column("out", "history", "time")) + 3);
  with_status(0, run_program(MPIRUN(count), SWME_EXECUTABLE, RUN("out"), "--restart", "--set", stop,
                             "--set", "output.checkpoint_every=1"));
  swme_ok(RUN("alone"), "--set", stop);
  assert_same_plane_results("alone", "out");
}

Test(ranks, a_killed_run_goes_on_with_another_count) {
  const process started = start_and_reach_a_checkpoint("3");
  signal_rank(1, SIGKILL);
  cr_assert_neq(finish_process(started).status, 0);
  assert_goes_on_unbroken("2");
}

Test(ranks, a_signal_to_one_stops_all_with_a_checkpoint) {
  const process started = start_and_reach_a_checkpoint("2");
  signal_rank(1, SIGTERM);
  assert_one_message(finish_process(started), 3, "stopped by SIGTERM");
  assert_goes_on_unbroken("3");
}

Test(ranks, a_fault_in_the_last_share_ends_all_before_anything_is_written) {
  const char *bed = "bottom=function(x, y) assert(y < 15, 'too far north') return 0 end";
  assert_one_message(run_program(MPIRUN("3"), SWME_EXECUTABLE, RUN("out"), "--set", bed), 2,
                     "too far north");
  cr_assert_not(file_exists(temp_path("out")));
}

Test(ranks, a_breakdown_leaves_the_last_good_state_as_a_lone_process_does) {
  with_status(1, run_swme(RUN("alone"), "--set", "time.step=1"));
  assert_one_message(run_program(MPIRUN("2"), SWME_EXECUTABLE, RUN("out"), "--set", "time.step=1"),
                     1, "The last good state");
  assert_same_plane_results("alone", "out");
}

Test(ranks, a_file_that_cannot_be_written_ends_all) {
  mkdir(temp_path("out"), 0777), mkdir(temp_path("out/.checkpoint.swme.part"), 0777);
  write_file(temp_path("out/.checkpoint.swme.part/in the way"), "");
  assert_one_message(run_program(MPIRUN("2"), SWME_EXECUTABLE, RUN("out")), 1,
                     "cannot write out/checkpoint.swme");
  cr_assert_str_eq(json_text(temp_path("out/summary.json"), "status"), "failed");
}

Test(ranks, what_cannot_be_shared_is_refused_once) {
  assert_one_message(
      run_program(MPIRUN("2"), SWME_EXECUTABLE, "run", example_path("dam_break"), "-o", "out"), 2,
      "has one dimension");
  assert_one_message(
      run_program(MPIRUN("2"), "env", "SWME_MPI=libnone.so", SWME_EXECUTABLE, RUN("out")), 2,
      "MPI does not load");
  assert_one_message(run_program(MPIRUN("2"), SWME_EXECUTABLE, RUN("out"), "--set", "elements.2=1"),
                     2, "2 ranks cannot share 1 rows");
  cr_assert_not(file_exists(temp_path("out")));
}

Test(ranks, a_script_can_give_each_a_run_of_its_own) {
  const char *script = "exec \"$@\" -o out$OMPI_COMM_WORLD_RANK";
  assert_one_message(
      run_program(MPIRUN("2"), "sh", "-c", script, "sh", SWME_EXECUTABLE, "run", plane_case()), 2,
      "Add --alone");
  with_status(0, run_program(MPIRUN("2"), "sh", "-c", script, "sh", SWME_EXECUTABLE, "run",
                             plane_case(), "--alone"));
  assert_same_plane_results("out0", "out1");
  with_status(0, run_program(MPIRUN("2"), "sh", "-c", script, "sh", SWME_EXECUTABLE, "run",
                             example_path("smooth_wave"), "--overwrite"));
  cr_assert(same_files(temp_path("out0/final.csv"), temp_path("out1/final.csv")));
}

Test(ranks, a_sweep_gives_each_rank_whole_runs) {
  with_status(0, run_program(MPIRUN("2"), SWME_EXECUTABLE, "sweep", plane_case(), "--vary",
                             "rain=0,0.5", "-o", "out"));
  cr_assert_null(json_text(temp_path("out/runs/2/summary.json"), "ranks"));
  cr_assert_gt(last_of(csv_column(temp_path("out/sweep.csv"), "ledger_rain")), 700);
}
