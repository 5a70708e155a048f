#include "support/pond.h"

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

void copy_fixture(const char *name, const char *to) {
  with_status(0, run_program("cp", "-r", source_path(text("tests/run/fixtures/%s", name)), to));
}

void edit(const char *name, const char *before, const char *after) {
  const char *old = read_file(temp_path(name), NULL), *at = strstr(old, before);
  cr_assert(at, "%s is not in %s", before, name);
  write_file(temp_path(name), text("%.*s%s%s", (int)(at - old), old, after, at + strlen(before)));
}

void edit_inflow(void) {
  write_file(temp_path("pond/inflow.csv"), "time,discharge\n0,0.02\n1e9,0.02\n");
}

void assert_masses(size_t count, double inflow) {
  const column mass = csv_column(temp_path("out/sweep.csv"), "mass");
  cr_assert_eq(mass.count, count);
  for (size_t i = 0; i < count; i++)
    cr_assert_float_eq(mass.values[i], 10 + (double)(i + 1) * inflow, 1e-12, "run %zu", i + 1);
}

pid_t wait_for_runs(process sweep, int count) {
  const char *history = temp_path(text("out/runs/%d/history.csv", count));
  for (int waits = 0; !file_exists(history); waits++) {
    if (waits == 60000) {
      kill(sweep.id, SIGTERM);
      cr_assert_fail("run %d never began:\n%s", count, finish_process(sweep).err);
    }
    usleep(1000);
  }
  const char *children = text("/proc/%d/task/%d/children", sweep.id, sweep.id);
  const long first = strtol(run_program("cat", children).out, NULL, 10);
  if (first <= 0) {
    kill(sweep.id, SIGTERM);
    finish_process(sweep);
    cr_skip_test("this system does not list a process's children");
  }
  return (pid_t)first;
}
