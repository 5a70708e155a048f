#include "support/support.h"

#include <ftw.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* Blocks are chained so that the leak checker finds them in use. */
typedef union block {
  union block *previous;
  max_align_t alignment;
} block;

static block *volatile blocks;
static char *folder;

/* Tests run side by side with more threads than cores, where spinning at barriers wastes minutes.
 * Each test is a new process, so it starts with this. */
__attribute__((constructor)) static void let_threads_sleep(void) {
  setenv("OMP_WAIT_POLICY", "passive", 0);
}

/* NetCDF loads GnuTLS, whose tables are still held when Criterion ends a test. */
const char *__lsan_default_suppressions(void) {
  return "leak:libgnutls.so\n";
}

const char *__lsan_default_options(void) {
  return "print_suppressions=0";
}

void *allocate(size_t bytes) {
  block *new = calloc(1, sizeof *new + bytes);
  if (!new)
    abort();
  new->previous = blocks;
  blocks = new;
  return new + 1;
}

char *text(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *made;
  const int length = vasprintf(&made, format, arguments);
  va_end(arguments);
  if (length < 0)
    abort();
  char *kept = memcpy(allocate((size_t)length + 1), made, (size_t)length);
  free(made);
  return kept;
}

static int remove_entry(const char *path, const struct stat *found, int kind, struct FTW *walk) {
  (void)found, (void)kind, (void)walk;
  (void)remove(path);
  return 0;
}

static void remove_folder(void) {
  nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

const char *temp_path(const char *name) {
  if (!folder) {
    const char *parent = getenv("TMPDIR");
    folder = text("%s/swme-test-XXXXXX", parent ? parent : "/tmp");
    cr_assert(mkdtemp(folder));
    cr_assert_eq(atexit(remove_folder), 0);
  }
  return text("%s/%s", folder, name);
}

const char *source_path(const char *relative) {
  return text("%s/%s", SWME_SOURCE_DIR, relative);
}

const char *reference_path(const char *relative) {
  const char *data = getenv("SWME_REFERENCE_DATA");
  if (!data || !*data)
    cr_skip_test("SWME_REFERENCE_DATA is not set");
  const char *path = text("%s/%s", data, relative);
  if (!file_exists(path))
    cr_skip_test("there is no %s", path);
  return path;
}

bool file_exists(const char *path) {
  return access(path, F_OK) == 0;
}

char *read_file(const char *path, size_t *size) {
  FILE *file = fopen(path, "rb");
  cr_assert(file, "cannot read %s", path);
  (void)fseek(file, 0, SEEK_END);
  const size_t length = (size_t)ftell(file);
  (void)fseek(file, 0, SEEK_SET);
  char *content = allocate(length + 1);
  const size_t count = fread(content, 1, length, file);
  (void)fclose(file);
  if (size)
    *size = count;
  return content;
}

const char *write_file(const char *path, const char *content) {
  FILE *file = fopen(path, "wb");
  cr_assert(file && fputs(content, file) >= 0 && fclose(file) == 0, "cannot write %s", path);
  return path;
}

bool same_files(const char *a, const char *b) {
  size_t size, other_size;
  const char *content = read_file(a, &size), *other = read_file(b, &other_size);
  return size == other_size && memcmp(content, other, size) == 0;
}
