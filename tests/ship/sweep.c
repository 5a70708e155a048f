/* swme sweep, alone and under launchers. */
#include "support/support.h"

#include <signal.h>
#include <unistd.h>

#define SWEEP(folder)                                                                              \
  SWME_EXECUTABLE, "sweep", source_path("examples/smooth_wave.lua"), "--set", "elements=16",       \
      "--set", "time.stop=0.1", "-o", folder
#define TWO_HUNDRED "--vary", "friction.viscosity=0.01..0.2:20", "--vary", "gravity=1..10:10"
#define MPIRUN "mpirun", "--allow-run-as-root", "--oversubscribe", "-n", "2"

static void own_group(void) {
  setpgid(0, 0);
}

static void assert_same_table(const char *folder) {
  cr_assert(same_files(temp_path("local/sweep.csv"), temp_path(text("%s/sweep.csv", folder))), "%s",
            folder);
}

Test(sweep, one_table_locally_under_mpirun_and_after_a_kill) {
  if (!has_program("mpirun"))
    cr_skip_test("mpirun is not installed");
  with_status(0, run_program(SWEEP("local"), TWO_HUNDRED));
  const char *table = temp_path("local/sweep.csv");
  cr_assert_eq(csv_column(table, "gravity").count, 200);
  swme_ok("run", source_path("examples/smooth_wave.lua"), "-o", "one", "--set", "elements=16",
          "--set", "time.stop=0.1", "--set", "friction.viscosity=0.03", "--set", "gravity=7");
  const column energy = csv_column(temp_path("one/history.csv"), "energy");
  cr_assert_eq(csv_column(table, "energy").values[26], energy.values[energy.count - 1]);

  const process killed = start_process(ARGV(SWEEP("spread"), TWO_HUNDRED), own_group);
  for (int waits = 0; waits < 600000 && !file_exists(temp_path("spread/runs/020/record.json"));
       waits++)
    usleep(500);
  kill(-killed.id, SIGKILL);
  with_status(128 + SIGKILL, finish_process(killed));
  const outcome resumed = with_status(0, run_program(MPIRUN, SWEEP("spread"), TWO_HUNDRED));
  cr_assert(!strstr(resumed.out, "ran 100;") && strstr(strstr(resumed.out, "ran ") + 1, "ran "),
            "%s", resumed.out);
  assert_same_table("spread");
  assert_contains(with_status(0, run_program(SWEEP("spread"), TWO_HUNDRED)).out, "ran 0;");
}

Test(sweep, slurm_tasks_share_the_runs) {
  with_status(0, run_program(SWEEP("local"), "--vary", "gravity=1..7:7"));
  setenv("SLURM_ARRAY_TASK_MIN", "4", 1), setenv("SLURM_ARRAY_TASK_STEP", "2", 1);
  setenv("SLURM_ARRAY_TASK_COUNT", "2", 1), setenv("SLURM_STEP_NUM_TASKS", "2", 1);
  for (int task = 0; task < 4; task++) {
    setenv("SLURM_ARRAY_TASK_ID", task < 2 ? "4" : "6", 1),
        setenv("SLURM_PROCID", task % 2 ? "1" : "0", 1);
    assert_contains(with_status(0, run_program(SWEEP("array"), "--vary", "gravity=1..7:7")).out,
                    task < 3 ? "ran 2;" : "ran 1;");
  }
  assert_same_table("array");
}

Test(sweep, a_failed_run_is_recorded_and_the_rest_go_on) {
  with_status(1, run_program(SWEEP("out"), "--vary", "time.step=1e-3,1,-x,'a,\"b'"));
  const char *table = read_file(temp_path("out/sweep.csv"), NULL);
  for (const char *const *part = ARGV("\n1,1e-3,done,0.1,100,", "\n2,1,failed,", "is unstable",
                                      "\n3,'-x,failed,", "\n4,\"'a,\"\"b'\",failed,");
       *part; part++)
    assert_contains(table, *part);
}

Test(sweep, refuses_a_fault_in_every_run_and_a_folder_of_another_sweep) {
  assert_contains(with_status(2, run_program(SWEEP("out"), "--vary", "gravty=1,2")).err,
                  "did you mean gravity?");
  assert_contains(with_status(2, run_program(SWEEP("out"), "--vary", "gravity=1,,2")).err,
                  "--vary takes");
  with_status(0, run_program(SWEEP("out"), "--vary", "gravity=1,2"));
  assert_contains(with_status(2, run_program(SWEEP("out"), "--vary", "gravity=3,4")).err,
                  "other --vary");
  with_status(0, run_program(SWEEP("out"), "--vary", "gravity=3,4", "--overwrite"));
  cr_assert_eq(json_number(temp_path("out/runs/1/summary.json"), "case.gravity"), 3);
}

Test(sweep, refuses_to_keep_runs_whose_input_has_changed) {
  write_file(temp_path("a.csv"), "-1,0\n1,0\n"), write_file(temp_path("b.csv"), "-1,1\n1,1\n");
  const char *beds = text("bottom=csv[[%s]],csv[[%s]]", temp_path("a.csv"), temp_path("b.csv"));
  with_status(0, run_program(SWEEP("out"), "--vary", beds));
  write_file(temp_path("b.csv"), "-1,2\n1,2\n");
  assert_contains(with_status(2, run_program(SWEEP("out"), "--vary", beds)).err, "b.csv");
}
