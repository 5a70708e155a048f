#include "run/cases.h"

#include <fcntl.h>
#include <pty.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

Test(commands, each_has_help_with_an_example) {
  char *list = strstr(swme_ok("--help").out, "commands:\n");
  int count = 0;
  for (char *line = strchr(list, '\n') + 1; *line == ' '; line = strchr(line, '\n') + 1, count++) {
    const char *name = text("%.*s", (int)strcspn(line + 2, " "), line + 2);
    const char *example = strstr(swme_ok(name, "--help").out, "example:\n");
    cr_assert(example, "%s", name);
    assert_contains(example, text("swme %s", name));
  }
  cr_assert_geq(count, 5);
  assert_contains(swme_ok("--version").out, "swme 1.");
}

Test(commands, a_wrong_command_line_is_named_with_status_2) {
  const struct {
    const char *const *argv;
    const char *says;
  } wrong[] = {
      {ARGV(SWME_EXECUTABLE, "rnu"), "did you mean run?"},
      {ARGV(SWME_EXECUTABLE, "run"), "CASE is missing"},
      {ARGV(SWME_EXECUTABLE, "run", "a.lua", "b.lua"), "b.lua"},
      {ARGV(SWME_EXECUTABLE, "run", "nowhere.lua"), "nowhere.lua"},
      {ARGV(SWME_EXECUTABLE, "run", "a.lua", "--ouput", "x"), "did you mean --output?"},
      {ARGV(SWME_EXECUTABLE, "run", "a.lua", "--output", "--overwrite"), "--output needs a value"},
      {ARGV(SWME_EXECUTABLE, "run", "a.lua", "--output="), "--output needs a value"},
      {ARGV(SWME_EXECUTABLE, "run", "a.lua", "--overwrite=no"), "takes no value"},
      {ARGV(SWME_EXECUTABLE, "run", "a.lua", "--threads", "1.5"), "whole number from 1"},
      {ARGV(SWME_EXECUTABLE, "run", "a.lua", "--wall-time", "10:00"), "--wall-time"},
      {ARGV(SWME_EXECUTABLE, "run", "a.lua", "--restart", "--overwrite"), "give one"},
      {ARGV(SWME_EXECUTABLE, "tensors", "--moments", "33"), "up to 32"},
      {ARGV(SWME_EXECUTABLE, "build", "--moments", "2", "-o", "x"), "--degree"},
      {ARGV(SWME_EXECUTABLE, "kernel", "--moments=0", "--degree=1", "--model=../x"), "swlme"},
      {ARGV(SWME_EXECUTABLE, "kernel", "--moments=0", "--degree=1", "--arch=z80"), "--arch z80"},
  };
  for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++)
    assert_contains(with_status(2, finish_process(start_process(wrong[i].argv, NULL))).err,
                    wrong[i].says);
}

Test(commands, wall_times_read_as_schedulers_write_them) {
  lua_ok("local parse = require('run.units').parse_duration\n"
         "assert(parse('90') == 90 and parse('1.5h') == 5400 and parse('45m') == 2700)\n"
         "assert(parse('11:55:07') == 42907 and parse('2-01:00:00') == 176400)\n"
         "assert(not parse('1:99:00') and not parse('h') and not parse('5 min'))");
}

static void write_to_a_full_disk(void) {
  dup2(open("/dev/full", O_WRONLY | O_CLOEXEC), STDOUT_FILENO);
}

Test(commands, tensors_are_printed_as_fractions) {
  const char *listing = swme_ok("tensors", "--moments", "2").out;
  assert_contains(listing, "A 1 1 2 2/5\n");
  assert_contains(listing, "C 1 1 12\n");
  with_status(1, finish_process(start_process(ARGV(SWME_EXECUTABLE, "tensors", "--moments", "2"),
                                              write_to_a_full_disk)));
}

Test(commands, check_foretells_the_steps_and_writes_nothing) {
  const char *report = swme_ok("check", uniform_case(), "--set", "time.step=1/64").out;
  assert_contains(report, "about 32\n");
  assert_contains(report, "{ 1, 4 }");
  assert_contains(report, "memory");
  cr_assert_not(file_exists(temp_path("results")));
  with_status(
      2, run_swme("check", uniform_case(), "--set", "initial=function(x) return {depth=2-x} end"));
}

Test(commands, a_cfl_number_beyond_the_limit_is_lowered_with_a_note) {
  assert_contains(swme_ok("run", uniform_case(), "-o", "out", "--set", "time.cfl=9").err, "cfl");
  cr_assert_lt(json_number(temp_path("out/summary.json"), "cfl"), 9);
}

static int terminal;

static void write_to_the_terminal(void) {
  dup2(terminal, STDOUT_FILENO);
}

Test(commands, progress_is_a_bar_on_a_terminal_and_lines_in_a_log) {
  load_kernel("swme", 2, 3);
  int screen;
  cr_assert_eq(openpty(&screen, &terminal, NULL, NULL, NULL), 0);
  const char *path = uniform_case();
  const process shown = start_process(
      ARGV(SWME_EXECUTABLE, "run", path, "-o", "a", "--set", "time.stop=1e9", "--wall-time", "60"),
      write_to_the_terminal);
  char seen[4096] = "";
  close(terminal);
  for (size_t used = 0; !strstr(seen, " left");) {
    const ssize_t count = read(screen, seen + used, sizeof seen - 1 - used);
    cr_assert_gt(count, 0, "%s", seen);
    used += (size_t)count;
  }
  kill(shown.id, SIGTERM);
  with_status(3, finish_process(shown));
  assert_contains(seen, "\r[....");

  const char *log = lua_ok("local display = require('run.display').new(0, 8)\n"
                           "for second = 1, 6 do\n"
                           "  local progress = { time = second, steps = 10 * second }\n"
                           "  display:update(progress, display.began.clock + 1.3 * second)\n"
                           "end")
                        .out;
  assert_contains(log, " 12%  t = 1         step 10  9.1 s left\n");
  cr_assert_null(strpbrk(log, "\r\033"));
  const outcome quiet = swme_ok("run", path, "-o", "b", "--quiet");
  cr_assert_str_empty(text("%s%s", quiet.out, quiet.err));
}
