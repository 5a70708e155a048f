#include "run/cases.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* A compiler that makes empty files and counts its calls, so that the cache's tests are quick. */
static void use_a_mock_compiler(void) {
  const char *path = write_file(temp_path("mock cc"), "#!/bin/sh\n"
                                                      "echo call >> calls\n"
                                                      "while [ \"$1\" != -o ]; do shift; done\n"
                                                      "echo half > \"$2\"\n"
                                                      "while [ -e hold ]; do sleep 0.01; done\n"
                                                      "echo whole > \"$2\"\n");
  chmod(path, 0755);
  setenv("CC", path, 1);
  setenv("SWME_CACHE", temp_path("the cache"), 1);
}

static process start_kernel(void (*prepare)(void)) {
  return start_process(ARGV(SWME_EXECUTABLE, "kernel", "--moments", "0", "--degree", "1"), prepare);
}

static const char *finish_kernel(process started) {
  char *path = with_status(0, finish_process(started)).out;
  path[strcspn(path, "\n")] = '\0';
  cr_assert_str_eq(read_file(path, NULL), "whole\n");
  return path;
}

Test(cache, runs_that_start_at_once_compile_once) {
  use_a_mock_compiler();
  process runs[4];
  for (int i = 0; i < 4; i++)
    runs[i] = start_kernel(NULL);
  const char *path = finish_kernel(runs[0]);
  for (int i = 1; i < 4; i++)
    cr_assert_str_eq(finish_kernel(runs[i]), path);
  cr_assert_str_eq(read_file(temp_path("calls"), NULL), "call\ncall\n"); /* compile, then link */
}

static void lead_a_group(void) {
  setpgid(0, 0);
}

Test(cache, a_killed_compilation_leaves_no_entry) {
  use_a_mock_compiler();
  write_file(temp_path("hold"), "");
  const process killed = start_kernel(lead_a_group);
  wait_for_file("calls", 0);
  kill(-killed.id, SIGKILL);
  with_status(128 + SIGKILL, finish_process(killed));
  unlink(temp_path("hold"));
  finish_kernel(start_kernel(NULL));
}

Test(cache, a_damaged_kernel_is_compiled_again) {
  setenv("SWME_CACHE", temp_path("cache"), 1);
  char *library = with_status(0, finish_process(start_kernel(NULL))).out;
  library[strcspn(library, "\n")] = '\0';
  cr_assert_eq(truncate(library, 5000), 0);
  const char *path = uniform_case(), *still = "initial=function() return { depth = 2 } end";
  swme_ok("run", path, "-o", "out", "--set", "moments=0", "--set", "degree=1", "--set", still);
  cr_assert_float_eq(csv_column(temp_path("out/final.csv"), "depth").values[0], 2, 1e-13);

  library[strlen(library) - 2] = '\0';
  cr_assert_eq(truncate(text("%so", library), 5000), 0);
  swme_ok("build", "--moments", "0", "--degree", "1", "-o", "solver");
}

/* From an installed copy, since the checkout may be closed to others. */
Test(cache, a_second_user_adds_to_it_and_gets_past_entries_of_no_use) {
  if (run_program("setpriv", "--reuid", "65534", "true").status != 0)
    cr_skip_test("only root can be two users");
  use_a_mock_compiler();
  umask(022);
  with_status(0, run_program("cmake", "--install", SWME_BUILD_DIR, "--prefix", "usr"));
  mkdir(temp_path("the cache"), 0), chmod(temp_path("the cache"), 01777);
  chmod(temp_path("."), 0755), chmod(write_file(temp_path("calls"), ""), 0666);
#define KERNEL(degree) "usr/bin/swme", "kernel", "--moments", "0", "--degree", degree
#define SECOND_USER "setpriv", "--reuid", "65534", "--regid", "65534", "--clear-groups"
  const char *shared = finish_kernel(start_process(ARGV(KERNEL("1")), NULL));
  cr_assert_str_eq(finish_kernel(start_process(ARGV(SECOND_USER, KERNEL("1")), NULL)), shared);
  finish_kernel(start_process(ARGV(SECOND_USER, KERNEL("2")), NULL));
  write_file(shared, "who");
  finish_kernel(start_process(ARGV(SECOND_USER, KERNEL("1")), NULL));
  umask(077);
  finish_kernel(start_process(ARGV(KERNEL("3")), NULL));
  umask(022);
  finish_kernel(start_process(ARGV(SECOND_USER, KERNEL("3")), NULL));

  lua_ok("require('tool.toolchain.tuning').remember({ moments = 0, degree = 1 }, {})");
  with_status(0, run_program(SECOND_USER, "touch", "the cache/tuning/another.json"));
}

Test(cache, the_key_follows_all_that_shapes_a_binary) {
  use_a_mock_compiler();
  mkdir(temp_path("runtime"), 0777);
  with_status(0, run_program("cp", "-r", source_path("gen"), source_path("templates"), "."));
  with_status(0, run_program("cp", "-r", source_path("runtime/include"), "runtime"));
  lua_ok("require('tool.toolchain.resources').root = '.'\n"
         "local kernels, spec, seen = require('tool.toolchain.kernels'), { moments = 2, degree = 3 "
         "}, {}\n"
         "local function is_new(what)\n"
         "  local key = kernels.key(spec)\n"
         "  assert(not seen[key] and key == kernels.key(spec), what)\n"
         "  seen[key] = true\n"
         "end\n"
         "is_new('first')\n"
         "require('tool.toolchain.compiler').processor = function() return 'another' end\n"
         "is_new('processor')\n"
         "for key, value in pairs({ model = 'swlme', moments = 3, degree = 2, arch = 'x86-64',\n"
         "                          contraction = 'tensor', node_loop = 'rolled' }) do\n"
         "  spec[key] = value\n"
         "  is_new(key)\n"
         "end\n"
         "for _, path in ipairs({ 'gen/models/swme.lua', 'gen/friction/new.lua', 'mock cc',\n"
         "    'templates/kernel.c', 'templates/kernel.flags', 'runtime/include/swme.h' }) do\n"
         "  io.open(path, 'a'):write(' '):close()\n"
         "  is_new(path)\n"
         "end");
}

Test(cache, a_missing_compiler_or_cache_is_named) {
  setenv("SWME_CACHE", text("%s/cache", write_file(temp_path("file"), "")), 1);
  assert_contains(with_status(1, finish_process(start_kernel(NULL))).err, "SWME_CACHE");
  setenv("CC", "no-such-cc", 1);
  assert_contains(with_status(1, finish_process(start_kernel(NULL))).err, "no-such-cc");
}

static void hide_the_tools(void) {
  setenv("PATH", "/nowhere", 1);
  setenv("CC", "/nowhere/cc", 1);
  setenv("SWME_CACHE", "/nowhere/cache", 1);
}

Test(build, the_binary_runs_alone_and_refuses_other_cases) {
  swme_ok("build", river_case(), "-o", "my bin/river");
  swme_ok("run", "case.lua", "-o", "cached");
  const char *river = temp_path("my bin/river");
  with_status(0, finish_process(
                     start_process(ARGV(river, "run", "case.lua", "-o", "alone"), hide_the_tools)));
  assert_same_results("alone", "cached");
  with_status(0, finish_process(start_process(ARGV(river, "check", "case.lua"), hide_the_tools)));

  for (const char *const *change = ARGV("model=swlme", "moments=4", "degree=1"); *change; change++)
    assert_contains(with_status(2, run_program(river, "run", "case.lua", "--set", *change)).err,
                    text("built for %.5s", *change));
  assert_contains(with_status(2, run_swme("build", "case.lua", "-o", "case.lua")).err, "exists");
}

/* What the binary opens shows that it would not miss the checkout. */
Test(build, the_binary_touches_neither_the_checkout_nor_the_cache) {
  swme_ok("build", "--moments", "2", "--degree", "3", "-o", "solver");
  if (SWME_SANITIZED || run_program("strace", "-o", "trace", "true").status != 0)
    cr_skip_test("strace cannot be used here");
  river_case();
  with_status(0, run_program("strace", "-f", "-e", "trace=%file", "-o", "trace", "./solver", "run",
                             "case.lua"));
  const char *trace = read_file(temp_path("trace"), NULL);
  assert_contains(trace, "case.lua");
  for (const char *const *path = ARGV(SWME_SOURCE_DIR "/", SWME_BUILD_DIR "/", "kernel.so"); *path;
       path++)
    cr_assert_null(strstr(trace, *path), "it reached for %s", *path);
  cr_assert_null(strstr(strstr(trace, "execve") + 1, "execve"));
}
