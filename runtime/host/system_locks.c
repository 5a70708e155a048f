/* swme.system: locks. They are held on files that are open for writing, because NFS shares no
 * others between nodes. A lock ends with the last process that has it open. */
#include "host/system.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

static const char LOCK[] = "swme.lock";

/* open_lock(path, mode): a lock that is not taken yet. A new file gets `mode`, whatever the umask.
 */
static int open_lock(lua_State *L) {
  const char *path = luaL_checkstring(L, 1);
  const mode_t mode = (mode_t)luaL_checkinteger(L, 2);
  int *file = lua_newuserdatauv(L, sizeof *file, 0);
  *file = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode);
  if (*file >= 0) {
    (void)fchmod(*file, mode);
  } else if (errno == EEXIST) {
    *file = open(path, O_RDWR | O_CLOEXEC);
    if (*file < 0 && errno == EACCES) /* another user's; it still holds on a local disk */
      *file = open(path, O_RDONLY | O_CLOEXEC);
  }
  if (*file < 0)
    return luaL_fileresult(L, 0, path);
  luaL_setmetatable(L, LOCK);
  return 1;
}

/* lock:take(how): whether it was granted, and whether the disk has locks; one without grants all.
 * "try" and "wait" take it alone, and "share" waits to hold it with others. A caught signal ends
 * the waiting. */
static int take(lua_State *L) {
  static const char *const WAYS[] = {"try", "wait", "share", NULL};
  static const int OPERATIONS[] = {LOCK_EX | LOCK_NB, LOCK_EX, LOCK_SH};
  const int *file = luaL_checkudata(L, 1, LOCK);
  const bool taken = flock(*file, OPERATIONS[luaL_checkoption(L, 2, NULL, WAYS)]) == 0;
  const bool refused = !taken && (errno == EWOULDBLOCK || errno == EINTR);
  lua_pushboolean(L, !refused);
  lua_pushboolean(L, taken || refused);
  return 2;
}

static int release(lua_State *L) {
  int *file = luaL_checkudata(L, 1, LOCK);
  if (*file >= 0)
    close(*file);
  *file = -1;
  return 0;
}

void system_add_locks(lua_State *L) {
  static const luaL_Reg METHODS[] = {{"take", take}, {"close", release}, {NULL, NULL}};
  host_define_class(L, LOCK, METHODS, release);
  lua_pushcfunction(L, open_lock);
  lua_setfield(L, -2, "open_lock");
}
