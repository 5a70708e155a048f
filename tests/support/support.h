/* What the tests share. Each test is a process of its own, so nothing returned here needs freeing,
 * and whatever goes wrong fails the test.
 *
 * The build defines SWME_SOURCE_DIR, SWME_BUILD_DIR, SWME_EXECUTABLE, SWME_LUA (the interpreter)
 * and SWME_SANITIZED. $SWME_CACHE defaults to a folder in the build. */
#ifndef SWME_TESTS_SUPPORT_H
#define SWME_TESTS_SUPPORT_H

#include "swme.h"

#include <criterion/criterion.h>
#include <string.h>
#include <sys/types.h>

/* ---- Memory, text and files ---- */

void *allocate(size_t bytes); /* zeroed */
__attribute__((format(printf, 1, 2))) char *text(const char *format, ...);

/* A path in this test's own folder, which is removed when the test ends. */
const char *temp_path(const char *name);
const char *source_path(const char *relative);
/* A file under $SWME_REFERENCE_DATA; skips the test if there is none. */
const char *reference_path(const char *relative);

bool file_exists(const char *path);
char *read_file(const char *path, size_t *size);               /* `size` may be NULL */
const char *write_file(const char *path, const char *content); /* returns `path` */
bool same_files(const char *a, const char *b);

#define assert_contains(haystack, needle)                                                          \
  do {                                                                                             \
    const char *whole_ = (haystack), *part_ = (needle);                                            \
    cr_assert(strstr(whole_, part_), "\"%s\" is not in:\n%s", part_, whole_);                      \
  } while (0)

/* ---- Programs; they start in the test's own folder ---- */

typedef struct {
  int status; /* 128 + n after signal n */
  char *out, *err;
  long peak_kilobytes;
} outcome;

typedef struct {
  pid_t id;
  const char *out_path, *err_path;
} process;

/* `argv` ends with NULL. `prepare`, if not NULL, runs in the child just before the program. */
process start_process(const char *const *argv, void (*prepare)(void));
outcome finish_process(process started);

#define ARGV(...) ((const char *const[]){__VA_ARGS__, NULL})
#define run_program(...) finish_process(start_process(ARGV(__VA_ARGS__), NULL))
#define run_swme(...) run_program(SWME_EXECUTABLE, __VA_ARGS__)

/* Returns the outcome if it has that status, and otherwise fails with what the program said. */
outcome with_status(int status, outcome result);
#define swme_ok(...) with_status(0, run_swme(__VA_ARGS__))

bool has_program(const char *name);

/* Runs Lua text that can require the program's modules. */
outcome run_lua(const char *script);
#define lua_ok(script) with_status(0, run_lua(script))

/* Through `swme kernel`, so from the cache. */
const swme_kernel *load_kernel(const char *model, int moments, int degree);
/* load_kernel_with(ARGV("--moments", "2", "--degree", "3", "--arch", "x86-64")) */
const swme_kernel *load_kernel_with(const char *const *options);

/* ---- Results ---- */

typedef struct {
  size_t count;
  double *values;
} column;

column csv_column(const char *path, const char *name);
/* A whole variable of a NetCDF file. */
column netcdf_variable(const char *path, const char *name);

/* `key` is dotted, and lists count from 0: "errors.l2.0". NULL if there is no such value. */
const char *json_text(const char *path, const char *key);
double json_number(const char *path, const char *key);

/* A small case in two dimensions, with a mapping, a tracer and all kinds of result. */
const char *plane_case(void);
void assert_same_plane_results(const char *folder, const char *other);

#endif
