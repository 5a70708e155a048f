/* swme.system: what Lua's io and os libraries lack for files and folders. */
#include "host/system.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

/* stat(path): { kind = "file", "directory" or "other", size, modified, mode, executable }. */
static int describe(lua_State *L) {
  const char *path = luaL_checkstring(L, 1);
  struct stat found;
  if (stat(path, &found) != 0)
    return luaL_fileresult(L, 0, path);
  lua_newtable(L);
  const char *unless_file = S_ISDIR(found.st_mode) ? "directory" : "other";
  host_set_string(L, "kind", S_ISREG(found.st_mode) ? "file" : unless_file);
  host_set_integer(L, "size", found.st_size);
  host_set_number(L, "modified", (double)found.st_mtime + 1e-9 * (double)found.st_mtim.tv_nsec);
  host_set_integer(L, "mode", found.st_mode & ALLPERMS);
  host_set_boolean(L, "executable", found.st_mode & (S_IXUSR | S_IXGRP | S_IXOTH));
  return 1;
}

/* list(folder): the names in it, sorted. */
static int list(lua_State *L) {
  const char *path = luaL_checkstring(L, 1);
  struct dirent **entries;
  const int count = scandir(path, &entries, NULL, alphasort);
  if (count < 0)
    return luaL_fileresult(L, 0, path);
  lua_newtable(L);
  for (int i = 0, kept = 0; i < count; i++) {
    if (strcmp(entries[i]->d_name, ".") != 0 && strcmp(entries[i]->d_name, "..") != 0) {
      lua_pushstring(L, entries[i]->d_name);
      lua_rawseti(L, -2, ++kept);
    }
    free(entries[i]);
  }
  free(entries);
  return 1;
}

/* make_directory(path) */
static int make_directory(lua_State *L) {
  return luaL_fileresult(L, mkdir(luaL_checkstring(L, 1), 0777) == 0, NULL);
}

/* make_unique_directory(prefix): the path of a new, private folder. */
static int make_unique_directory(lua_State *L) {
  char path[PATH_MAX];
  (void)snprintf(path, sizeof path, "%sXXXXXX", luaL_checkstring(L, 1));
  if (!mkdtemp(path))
    return luaL_fileresult(L, 0, NULL);
  lua_pushstring(L, path);
  return 1;
}

/* real_path(path): absolute, with links followed. */
static int real_path(lua_State *L) {
  char resolved[PATH_MAX];
  const char *path = luaL_checkstring(L, 1);
  if (!realpath(path, resolved))
    return luaL_fileresult(L, 0, path);
  lua_pushstring(L, resolved);
  return 1;
}

/* free_space(path): bytes left on its disk. */
static int free_space(lua_State *L) {
  struct statvfs disk;
  if (statvfs(luaL_checkstring(L, 1), &disk) != 0)
    return luaL_fileresult(L, 0, NULL);
  lua_pushnumber(L, (double)disk.f_bavail * (double)disk.f_frsize);
  return 1;
}

/* truncate(path, size) */
static int shorten(lua_State *L) {
  return luaL_fileresult(L, truncate(luaL_checkstring(L, 1), luaL_checkinteger(L, 2)) == 0, NULL);
}

/* sync(path): returns once the file or folder is on the disk. */
static int sync_path(lua_State *L) {
  const int file = open(luaL_checkstring(L, 1), O_RDONLY | O_CLOEXEC);
  const int results = luaL_fileresult(L, file >= 0 && (fsync(file) == 0 || errno == EINVAL), NULL);
  if (file >= 0)
    close(file);
  return results;
}

/* replace(draft, path): renames. When a rename replaces a file, ext4 first starts to write the new
 * one to the disk, which takes as long as a short run; when the two trade names, it does not. */
static int replace(lua_State *L) {
  const char *draft = luaL_checkstring(L, 1), *path = luaL_checkstring(L, 2);
  struct stat old;
  const bool traded = lstat(path, &old) == 0 && S_ISREG(old.st_mode) &&
                      renameat2(AT_FDCWD, draft, AT_FDCWD, path, RENAME_EXCHANGE) == 0;
  return luaL_fileresult(L, (traded ? unlink(draft) : rename(draft, path)) == 0, NULL);
}

/* link_target(path): what the link says, which is not followed further. */
static int link_target(lua_State *L) {
  char target[PATH_MAX];
  const ssize_t length = readlink(luaL_checkstring(L, 1), target, sizeof target);
  if (length < 0)
    return luaL_fileresult(L, 0, NULL);
  lua_pushlstring(L, target, (size_t)length);
  return 1;
}

/* set_mode(path, mode) */
static int set_mode(lua_State *L) {
  const mode_t mode = (mode_t)luaL_checkinteger(L, 2);
  return luaL_fileresult(L, chmod(luaL_checkstring(L, 1), mode) == 0, NULL);
}

void system_add_files(lua_State *L) {
  static const luaL_Reg FUNCTIONS[] = {{"stat", describe},
                                       {"list", list},
                                       {"make_directory", make_directory},
                                       {"make_unique_directory", make_unique_directory},
                                       {"real_path", real_path},
                                       {"free_space", free_space},
                                       {"truncate", shorten},
                                       {"sync", sync_path},
                                       {"replace", replace},
                                       {"link_target", link_target},
                                       {"set_mode", set_mode},
                                       {NULL, NULL}};
  luaL_setfuncs(L, FUNCTIONS, 0);
}
