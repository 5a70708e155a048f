/* swme.system: other programs, and signals. */
#include "host/system.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static atomic_int caught;

/* The field stays on the stack, which keeps its text alive. */
static const char *text_field(lua_State *L, int table, const char *key) {
  return lua_istable(L, table) && lua_getfield(L, table, key) ? lua_tostring(L, -1) : NULL;
}

/* spawn(argv, [{ stdin, stdout, stderr, directory }]): the process's id. The settings are paths;
 * streams that are left out are shared with this process. No shell is involved. */
static int spawn(lua_State *L) {
  lua_settop(L, 2);
  const int count = (int)luaL_len(L, 1);
  luaL_argcheck(L, count > 0, 1, "names no program");
  luaL_checkstack(L, count + 8, "arguments");
  const char **argv = lua_newuserdatauv(L, (size_t)(count + 1) * sizeof(const char *), 0);
  for (int i = 0; i < count; i++) {
    lua_geti(L, 1, i + 1);
    argv[i] = luaL_checkstring(L, -1);
  }
  argv[count] = NULL;
  const char *input = text_field(L, 2, "stdin"), *output = text_field(L, 2, "stdout");
  const char *errors = text_field(L, 2, "stderr"), *directory = text_field(L, 2, "directory");

  const int writing = O_WRONLY | O_CREAT | O_TRUNC;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (input)
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, input, O_RDONLY, 0);
  if (output)
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output, writing, 0666);
  if (errors && output && strcmp(errors, output) == 0)
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  else if (errors)
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, errors, writing, 0666);
  if (directory)
    posix_spawn_file_actions_addchdir_np(&actions, directory);
  (void)fflush(stdout);
  pid_t child;
  const int error = posix_spawnp(&child, argv[0], &actions, NULL, (char *const *)argv, environ);
  posix_spawn_file_actions_destroy(&actions);
  errno = error;
  if (error)
    return luaL_fileresult(L, 0, argv[0]);
  lua_pushinteger(L, child);
  return 1;
}

/* fork(log): the id of a copy of this process, and 0 in the copy, whose two streams go to `log`.
 * The caller must have started no threads. The copy shares its locks until it closes them. */
static int fork_process(lua_State *L) {
  const int log = open(luaL_checkstring(L, 1), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (log < 0)
    return luaL_fileresult(L, 0, NULL);
  (void)fflush(NULL);
  const pid_t child = fork();
  if (child == 0 && (dup2(log, STDOUT_FILENO) < 0 || dup2(log, STDERR_FILENO) < 0))
    _exit(1);
  lua_pushinteger(L, child);
  const int results = child >= 0 ? 1 : luaL_fileresult(L, 0, NULL);
  close(log);
  return results;
}

/* wait([id]): the id and exit status of that child, or of the next to end; 128 + n for signal n.
 * Waiting for any child is cut short by a caught signal. */
static int wait_for(lua_State *L) {
  const pid_t wanted = (pid_t)luaL_optinteger(L, 1, -1);
  int status;
  pid_t child;
  do
    child = waitpid(wanted, &status, 0);
  while (child < 0 && errno == EINTR && wanted > 0);
  if (child < 0)
    return luaL_fileresult(L, 0, NULL);
  lua_pushinteger(L, child);
  lua_pushinteger(L, WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status));
  return 2;
}

/* terminate(id): sends SIGTERM. */
static int terminate(lua_State *L) {
  const lua_Integer child = luaL_checkinteger(L, 1);
  luaL_argcheck(L, child > 0, 1, "is not one process");
  return luaL_fileresult(L, kill((pid_t)child, SIGTERM) == 0, NULL);
}

/* exit(status) */
static int leave(lua_State *L) {
  host_exit((int)luaL_checkinteger(L, 1));
}

static int process_id(lua_State *L) {
  lua_pushinteger(L, getpid());
  return 1;
}

static int user_id(lua_State *L) {
  lua_pushinteger(L, geteuid());
  return 1;
}

static void note_signal(int number) {
  caught = number;
}

/* catch_signals(): from now on SIGTERM and SIGINT are only noted, and a closed pipe ends nothing.
 */
static int catch_signals(lua_State *L) {
  (void)L;
  const struct sigaction action = {.sa_handler = note_signal};
  sigaction(SIGTERM, &action, NULL);
  sigaction(SIGINT, &action, NULL);
  (void)signal(SIGPIPE, SIG_IGN);
  return 0;
}

/* caught_signal(): "SIGTERM", "SIGINT" or nil. */
static int caught_signal(lua_State *L) {
  const char *name = caught == SIGINT ? "SIGINT" : "SIGTERM";
  lua_pushstring(L, caught ? name : NULL);
  return 1;
}

void system_add_processes(lua_State *L) {
  static const luaL_Reg FUNCTIONS[] = {{"spawn", spawn},
                                       {"fork", fork_process},
                                       {"wait", wait_for},
                                       {"terminate", terminate},
                                       {"exit", leave},
                                       {"process_id", process_id},
                                       {"user_id", user_id},
                                       {"catch_signals", catch_signals},
                                       {"caught_signal", caught_signal},
                                       {NULL, NULL}};
  luaL_setfuncs(L, FUNCTIONS, 0);
}
