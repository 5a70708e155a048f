/* A user's own model and friction law, through the commands. */
#include "models/own.h"

#include <glob.h>

Test(own_files, the_river_settles_at_keulegans_normal_depth) {
  run_example("own_law", "out");
  /* 1.2 * 2.5 ln(11 * 1.2 / 0.05) sqrt(9.81 * 1.2 * 0.001) = 1.81495 */
  cr_expect_lt(largest_distance(result_column("out", "final", "depth"), 1.2), 1e-4);
}

Test(own_files, the_one_way_model_keeps_stokers_plateau_under_shear) {
  run_example("own_model", "out");
  const column x = result_column("out", "final", "x"), h = result_column("out", "final", "depth");
  const column alpha = result_column("out", "final", "alpha_1");
  int seen = 0;
  for (size_t i = 0; i < x.count; i++)
    if (x.values[i] > 1.5 && x.values[i] < 3.5) {
      seen++;
      cr_assert_float_eq(h.values[i], 0.396175, 2e-3);
      /* alpha_1 / h goes with the water, and starts at -1. */
      cr_assert_float_eq(alpha.values[i], -0.396175, 1e-2);
    }
  cr_expect_gt(seen, 20);
}

/* From the first routine on, so without the header and its command. */
static const char *routines_of(outcome generated) {
  char *source = strstr(with_status(0, generated).out, "#include");
  for (char *at; (at = strstr(source, ".lua\""));)
    memmove(at, at + 4, strlen(at + 4) + 1);
  return source;
}

Test(own_files, a_copy_of_each_built_in_model_gives_the_same_kernel) {
  glob_t found;
  cr_assert_eq(glob(source_path("gen/models/*.lua"), 0, NULL, &found), 0);
  cr_assert_geq(found.gl_pathc, 4);
  for (size_t i = 0; i < found.gl_pathc; i++) {
    const char *path = found.gl_pathv[i], *file = strrchr(path, '/') + 1;
    const char *name = text("%.*s", (int)strlen(file) - 4, file);
#define SIZE "--moments", "3", "--degree", "1", "--tracers", "1", "--node-loop", "rolled"
    cr_expect(strcmp(routines_of(generate(SIZE, "--model", path)),
                     routines_of(generate(SIZE, "--model", name))) == 0,
              "%s", name);
  }
  globfree(&found);
}

Test(own_files, a_copy_of_each_built_in_law_gives_the_same_expressions) {
  lua_ok("local graph = require('graph.expression').new()\n"
         "local given = setmetatable({}, { __index = function(_, name) return graph:input(name) "
         "end })\n"
         "local count = 0\n"
         "for name, law in pairs(require('tool.toolchain.kernels').catalog().laws) do\n"
         "  local own = require('case.own_files').law('" SWME_SOURCE_DIR
         "/gen/friction/' .. name .. '.lua', 'case.lua')\n"
         "  local ours, theirs = law.drag(given, given.h, given.g), own.drag(given, given.h, "
         "given.g)\n"
         "  assert(ours.linear == theirs.linear and ours.quadratic == theirs.quadratic, name)\n"
         "  local json = require('host.json')\n"
         "  assert(json.encode(law.parameters) == json.encode(own.parameters), name)\n"
         "  assert(law.turbulent == own.turbulent, name)\n"
         "  count = count + 1\n"
         "end\n"
         "assert(count >= 3)");
}

/* One kernel serves all of this, since each takes seconds to compile. */
Test(own_files, odd_names_stay_text_and_built_in_files_can_be_required) {
  copy_own_examples();
  const char *model = "my \"model\" *\\ $(x) %s ?\?( \xc3\xa9.lua", *law = "it's ${a} %n*.lua";
  write_file(temp_path(model), "return require('models.swlme')");
  write_file(temp_path(law), "local chezy = require('friction.chezy')\n"
                             "chezy.parameters[1] = { name = 'coefficient', default = 40 }\n"
                             "return chezy");
  swme_ok("run", "own_law.lua", "-o", "out", "--set", "degree=1", "--set", text("model=%s", model),
          "--set", text("friction.law=%s", law));
  const double normal_depth = cbrt(1.815 * 1.815 / (40 * 40 * 0.001));
  cr_expect_lt(largest_distance(result_column("out", "final", "depth"), normal_depth), 1e-4);
  swme_ok("plot", "out", "-o", "out.svg");
}

Test(own_files, an_edit_reaches_the_cache_key_a_restart_and_a_built_binary) {
  copy_own_examples();
  swme_ok("build", "own_law.lua", "-o", "river");
  with_status(0, run_program("./river", "run", "own_law.lua", "-o", "built"));
  swme_ok("run", "own_law.lua", "-o", "out");
  cr_assert(same_files(temp_path("built/final.csv"), temp_path("out/final.csv")));
  with_status(0, run_program("./river", "check", "own_law.lua", "--set", "friction.law=manning",
                             "--set", "friction.roughness=0.03"));

  replace_in("own/keulegan.lua", "2.5 * math.log", "5 * math.log");
  const char *refusal = with_status(2, run_program("./river", "check", "own_law.lua")).err;
  assert_contains(refusal, "not built with keulegan.lua as it is now");
  assert_contains(refusal, "swme build own_law.lua -o");
  assert_contains(
      swme_ok("run", "own_law.lua", "-o", "out", "--restart", "--set", "time.stop=4e4").err,
      "changed own/keulegan.lua");
  /* 0.7955 * 5 ln(11 * 0.7955 / 0.05) sqrt(9.81 * 0.7955 * 0.001) = 1.8148 */
  cr_expect_lt(largest_distance(result_column("out", "final", "depth"), 0.7955), 1e-3);
}

Test(own_files, a_sweep_keeps_a_copy_and_refuses_an_edit) {
  copy_own_examples();
#define SWEEP "sweep", "own_model.lua", "--vary", "model=own/one_way.lua", "-o", "out"
  swme_ok(SWEEP);
  swme_ok("run", "own_model.lua", "-o", "alone");
  cr_expect(same_files(temp_path("out/runs/1/final.csv"), temp_path("alone/final.csv")));
  replace_in("own/one_way.lua", "return true", "return false");
  assert_contains(with_status(2, run_swme(SWEEP)).err, "another own/one_way.lua");
}
