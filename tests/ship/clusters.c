/* Sweeps under schedulers, whose variables are set as their manuals say, and on shared disks. */
#include "support/pond.h"

#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#define SIX_SHARES POND_SWEEP, "--vary", "share=1..6:6"
#define ENDLESS "--set", "share=0", "--set", "output={}", "--vary"
#define WITHOUT_LOCKS                                                                              \
  "strace", "-f", "-o", "/dev/null", "-e", "trace=flock", "-e", "inject=flock:error=ENOLCK"

static void copy_pond(void) {
  copy_fixture("pond", "pond");
}

TestSuite(clusters, .init = copy_pond);

static void assert_ran(outcome sweep, int runs, const char *announced) {
  assert_contains(with_status(0, sweep).out, text("ran %d;", runs));
  if (announced)
    assert_contains(sweep.err, announced);
  else
    cr_assert_null(strstr(sweep.err, "share"), "%s", sweep.err);
}

static void need_strace(void) {
  if (SWME_SANITIZED || run_program(WITHOUT_LOCKS, "true").status != 0)
    cr_skip_test("strace cannot be used here");
}

Test(clusters, a_command_in_the_shell_of_srun_pty_does_all_runs) {
  setenv("SLURM_PROCID", "0", 1), setenv("SLURM_STEP_NUM_TASKS", "4", 1);
  setenv("SLURM_PTY_PORT", "44545", 1), setenv("SLURM_TASK_PID", "1", 1);
  assert_ran(run_program(SIX_SHARES), 6, NULL);
  assert_masses(6, 0.01);
  assert_ran(run_program("env", "PMI_RANK=0", "PMI_SIZE=4", SIX_SHARES, "--overwrite"), 6, NULL);
  /* An srun that is typed there starts true ranks. */
  assert_ran(
      run_program("sh", "-c", "rm -r out && SLURM_TASK_PID=$$ exec \"$@\"", "sh", SIX_SHARES), 2,
      "share 1 of 4");
}

Test(clusters, a_job_submitted_from_a_step_and_a_single_rank_do_all_runs) {
  setenv("SLURM_PROCID", "0", 1), setenv("SLURM_STEP_NUM_TASKS", "4", 1);
  const char *daemon = "sh -c 'SLURM_TASK_PID=$$ exec \"$@\"' sh \"$@\"; exit";
  assert_ran(run_program("sh", "-c", daemon, "slurmstepd: [42.batch]", SIX_SHARES), 6, NULL);
  setenv("OMPI_COMM_WORLD_RANK", "0", 1), setenv("OMPI_COMM_WORLD_SIZE", "1", 1);
  assert_ran(run_program(SIX_SHARES, "--overwrite"), 6, NULL);
}

Test(clusters, a_share_is_announced_and_can_be_chosen_or_turned_off) {
  setenv("SLURM_PROCID", "1", 1), setenv("SLURM_STEP_NUM_TASKS", "4", 1);
  assert_contains(with_status(0, run_program(SIX_SHARES, "--quiet")).err, "share 2 of 4");
  assert_ran(run_program(SIX_SHARES, "--share", "3/5"), 1, "share 3 of 5");
  cr_assert(file_exists(temp_path("out/runs/3/final.csv")));
  assert_ran(run_program(SIX_SHARES, "--share", "off"), 3, NULL);
  assert_masses(6, 0.01);
  for (const char *const *wrong = ARGV("0/4", "5/4", "2", "1/99999999999999999999"); *wrong;
       wrong++)
    assert_contains(with_status(2, run_program(SIX_SHARES, "--share", *wrong)).err,
                    "--share takes");
  setenv("SLURM_PROCID", "4", 1);
  assert_contains(with_status(2, run_program(SIX_SHARES)).err, "SLURM_PROCID = 4");
}

Test(clusters, the_tasks_of_an_sge_array_share_the_runs) {
  setenv("SGE_TASK_FIRST", "2", 1), setenv("SGE_TASK_LAST", "11", 1);
  setenv("SGE_TASK_STEPSIZE", "4", 1);
  for (int task = 0; task < 3; task++) {
    setenv("SGE_TASK_ID", text("%d", 2 + 4 * task), 1);
    assert_ran(run_program(SIX_SHARES), 2, text("share %d of 3", task + 1));
  }
  assert_masses(6, 0.01);
  setenv("SGE_TASK_ID", "undefined", 1);
  assert_ran(run_program(SIX_SHARES, "--overwrite"), 6, NULL);
}

Test(clusters, the_tasks_of_a_pbs_array_do_each_run_once) {
  for (const char *const *name = ARGV("PBS_ARRAY_INDEX", "PBS_ARRAYID"); *name; name++) {
    run_program("rm", "-r", "out");
    process tasks[3];
    for (int i = 0; i < 3; i++)
      tasks[i] = start_process(ARGV("env", text("%s=%d", *name, 5 + i), SIX_SHARES), NULL);
    long runs = 0;
    for (int i = 0; i < 3; i++) {
      const outcome task = with_status(0, finish_process(tasks[i]));
      assert_contains(task.err, *name);
      runs += strtol(strstr(task.out, "ran ") + 4, NULL, 10);
    }
    cr_assert_eq(runs, 6);
    assert_masses(6, 0.01);
  }
}

Test(clusters, a_run_in_other_hands_is_left_by_a_pbs_task_and_awaited_by_a_lone_command) {
  const char *const *command = ARGV(POND_SWEEP, ENDLESS, "time.stop=1e8,1", "-j", "1");
  const process holder = start_process(command, NULL);
  wait_for_runs(holder, 1);
  const outcome task = run_program("env", "PBS_ARRAYID=1", POND_SWEEP, ENDLESS, "time.stop=1e8,1");
  const outcome replacing = run_program(POND_SWEEP, "--vary", "share=1,2", "--overwrite");
  const process lone = start_process(command, NULL);
  run_program("timeout", "60", "sh", "-c", "until grep -q waiting \"$0\"; do sleep 0.01; done",
              lone.out_path);
  kill(lone.id, SIGTERM), kill(holder.id, SIGTERM);
  with_status(3, finish_process(holder));
  assert_contains(with_status(3, finish_process(lone)).out, "waiting for run 1");
  assert_ran(task, 1, "PBS_ARRAYID");
  assert_contains(with_status(2, replacing).err, "another sweep is at work");
}

Test(clusters, a_killed_run_is_on_record_and_goes_on_at_the_next_start) {
  const char *const *command = ARGV(POND_SWEEP, ENDLESS, "time.stop=1e8,1", "-j", "1");
  const process sweep = start_process(command, NULL);
  kill(wait_for_runs(sweep, 1), SIGKILL);
  assert_contains(with_status(3, finish_process(sweep)).err, "run 1 was killed by signal 9");
  const char *table = read_file(temp_path("out/sweep.csv"), NULL);
  for (const char *const *part = ARGV("\n1,1e8,killed,", "(SIGKILL)\n2,1,done,"); *part; part++)
    assert_contains(table, *part);
  assert_contains(json_text(temp_path("out/runs/1/summary.json"), "message"), "SIGKILL");

  cr_assert_eq(remove(temp_path("out/runs/1/history.csv")), 0);
  const process again = start_process(command, NULL);
  wait_for_runs(again, 1);
  kill(again.id, SIGTERM);
  assert_contains(with_status(3, finish_process(again)).out, "0 failed and 1 pending");
}

Test(clusters, openmp_binding_leaves_a_sweep_all_its_cores) {
  cpu_set_t ours, theirs;
  cr_assert_eq(sched_getaffinity(0, sizeof ours, &ours), 0);
  if (CPU_COUNT(&ours) < 2)
    cr_skip_test("it needs two cores");
  for (const char *const *binding = ARGV("OMP_PROC_BIND=true", "OMP_PLACES=threads"); *binding;
       binding++) {
    run_program("rm", "-r", "out");
    const process sweep =
        start_process(ARGV("env", *binding, POND_SWEEP, ENDLESS, "time.stop=1e8,2e8"), NULL);
    const int known = sched_getaffinity(wait_for_runs(sweep, 2), sizeof theirs, &theirs);
    kill(sweep.id, SIGTERM);
    with_status(3, finish_process(sweep));
    cr_assert(known == 0 && CPU_EQUAL(&ours, &theirs), "%s", *binding);
  }
}

/* NFS passes a lock to its server only if it is on a regular file. */
Test(clusters, every_lock_is_on_a_file) {
  need_strace();
  setenv("SWME_CACHE", temp_path("cache"), 1);
  with_status(0, run_program("strace", "-f", "-y", "-o", "trace", "-e", "trace=flock", POND_SWEEP,
                             "--vary", "moments=0", "--set", "degree=1"));
  char *trace = read_file(temp_path("trace"), NULL);
  assert_contains(trace, "/cache/");
  assert_contains(trace, "/out/runs/1");
  for (const char *call = trace; (call = strstr(call, "flock(")); call++) {
    const char *start = strchr(call, '<') + 1;
    const char *path = text("%.*s", (int)strcspn(start, ">"), start);
    struct stat found;
    cr_assert(stat(path, &found) == 0 && S_ISREG(found.st_mode), "%s", path);
  }
}

Test(clusters, ranks_need_no_locks_and_share_no_draft) {
  need_strace();
  mkdir(temp_path("out"), 0777);
  for (const char *const *draft = ARGV("out/.sweep.json.part", "out/.sweep.csv.part"); *draft;
       draft++)
    write_file(temp_path(*draft), "another's");
  process ranks[6];
  for (int i = 0; i < 6; i++)
    ranks[i] = start_process(
        ARGV("env", "PMI_SIZE=6", text("PMI_RANK=%d", i), WITHOUT_LOCKS, SIX_SHARES), NULL);
  for (int i = 0; i < 6; i++)
    with_status(0, finish_process(ranks[i]));
  assert_masses(6, 0.01);
  cr_assert(file_exists(temp_path("out/.sweep.json.part")) &&
            file_exists(temp_path("out/.sweep.csv.part")));
}

Test(clusters, a_pbs_array_on_a_disk_without_locks_must_name_its_shares) {
  need_strace();
  setenv("PBS_ARRAY_INDEX", "1", 1);
  assert_contains(with_status(2, run_program(WITHOUT_LOCKS, SIX_SHARES)).err, "--share K/N");
  assert_ran(run_program(WITHOUT_LOCKS, SIX_SHARES, "--share", "1/2"), 3, "share 1 of 2");
}
