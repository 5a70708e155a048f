#include "support/support.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static bool redirect(int stream, const char *path, int flags) {
  const int file = open(path, flags | O_CLOEXEC, 0666);
  return file >= 0 && dup2(file, stream) == stream;
}

process start_process(const char *const *argv, void (*prepare)(void)) {
  static int count;
  count++;
  setenv("SWME_CACHE", SWME_BUILD_DIR "/kernel-cache", 0);
  unsetenv("BXFI_MAP"); /* or a Criterion program among the children takes itself for a test */
  process started = {.out_path = temp_path(text(".out-%d", count)),
                     .err_path = temp_path(text(".err-%d", count))};
  write_file(started.out_path, "");
  write_file(started.err_path, "");
  const char *folder = temp_path("");
  started.id = fork();
  if (started.id == 0) {
    if (chdir(folder) == 0 && redirect(STDIN_FILENO, "/dev/null", O_RDONLY) &&
        redirect(STDOUT_FILENO, started.out_path, O_WRONLY) &&
        redirect(STDERR_FILENO, started.err_path, O_WRONLY)) {
      if (prepare)
        prepare();
      execvp(argv[0], (char *const *)argv);
    }
    perror(argv[0]);
    _exit(127);
  }
  cr_assert_gt(started.id, 0);
  return started;
}

outcome finish_process(process started) {
  int status;
  struct rusage usage;
  cr_assert_eq(wait4(started.id, &status, 0, &usage), started.id);
  return (outcome){.status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                   .out = read_file(started.out_path, NULL),
                   .err = read_file(started.err_path, NULL),
                   .peak_kilobytes = usage.ru_maxrss};
}

outcome with_status(int status, outcome result) {
  cr_assert_eq(result.status, status, "exit status %d, not %d:\n%.2000s%.4000s", result.status,
               status, result.out, result.err);
  return result;
}

outcome run_lua(const char *script) {
  return run_program(SWME_LUA_HOST, write_file(temp_path(".script.lua"), script));
}

const swme_kernel *load_kernel_with(const char *const *options) {
  const char *argv[32] = {SWME_EXECUTABLE, "kernel"};
  for (int i = 0; options[i] && i < 29; i++)
    argv[i + 2] = options[i];
  char *path = with_status(0, finish_process(start_process(argv, NULL))).out;
  path[strcspn(path, "\n")] = '\0';
  void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  cr_assert(library, "%s", dlerror());
  const swme_kernel *kernel = dlsym(library, "swme_generated_kernel");
  cr_assert(kernel, "%s holds no kernel", path);
  return kernel;
}

const swme_kernel *load_kernel(const char *model, int moments, int degree) {
  return load_kernel_with(
      ARGV("--model", model, "--moments", text("%d", moments), "--degree", text("%d", degree)));
}

bool has_program(const char *name) {
  return run_program("sh", "-c", "command -v \"$0\"", name).status == 0;
}
