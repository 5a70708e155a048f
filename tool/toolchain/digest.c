/* swme.digest(path): a hash of a file, or of the names and files in a folder and below it, but for
 * hidden ones. Every run takes one of the generator and one of its kernel, so it must be quick. */
#include "host/host.h"

#define XXH_INLINE_ALL
#include <dirent.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <xxhash.h>

/* A plain file ends with its first short piece, which saves a call for each. */
static bool digest_file(int file, bool is_plain, uint64_t *hash) {
  static char piece[1 << 14];
  ssize_t size;
  while ((size = read(file, piece, sizeof piece)) > 0) {
    *hash = XXH3_64bits_withSeed(piece, (size_t)size, *hash);
    if (is_plain && (size_t)size < sizeof piece)
      break;
  }
  return size >= 0;
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as the folders. */
static bool digest_entry(int parent, const char *name, bool is_file, uint64_t *hash) {
  const int file = openat(parent, name, O_RDONLY | O_CLOEXEC);
  if (file < 0)
    return false;
  DIR *folder = is_file ? NULL : fdopendir(file);
  if (!folder) {
    const bool was_read = digest_file(file, is_file, hash);
    close(file);
    return was_read;
  }
  /* A sum does not depend on the order of the listing. What cannot be read counts by its name. */
  for (const struct dirent *entry; (entry = readdir(folder));) {
    if (entry->d_name[0] == '.')
      continue;
    uint64_t part = XXH3_64bits(entry->d_name, strlen(entry->d_name));
    digest_entry(file, entry->d_name, entry->d_type == DT_REG, &part);
    *hash += part;
  }
  *hash = XXH3_64bits(hash, sizeof *hash);
  closedir(folder);
  return true;
}

static int digest(lua_State *L) {
  const char *path = luaL_checkstring(L, 1);
  uint64_t hash = 0;
  if (!digest_entry(AT_FDCWD, path, false, &hash))
    return luaL_fileresult(L, 0, path);
  char text[17];
  (void)snprintf(text, sizeof text, "%016" PRIx64, hash);
  lua_pushstring(L, text);
  return 1;
}

int luaopen_swme_digest(lua_State *L) {
  lua_pushcfunction(L, digest);
  return 1;
}
