/* What the tests of users' own files share. */
#ifndef SWME_TESTS_MODELS_OWN_H
#define SWME_TESTS_MODELS_OWN_H

#include "examples/examples.h"

/* Copies own_law.lua, own_model.lua and own/ into the test's folder. */
static inline void copy_own_examples(void) {
  with_status(0, run_program("cp", "-r", example_path("own_law"), example_path("own_model"),
                             source_path("examples/own"), "."));
}

static inline void replace_in(const char *name, const char *before, const char *after) {
  const char *whole = read_file(temp_path(name), NULL), *at = strstr(whole, before);
  cr_assert(at, "%s has no %s", name, before);
  write_file(temp_path(name),
             text("%.*s%s%s", (int)(at - whole), whole, after, at + strlen(before)));
}

#define generate(...) run_program(SWME_LUA, source_path("gen/main.lua"), "kernel", __VA_ARGS__)

#endif
