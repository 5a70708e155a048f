/* Faulty models and laws are refused by name, before anything is compiled. */
#include "models/own.h"

typedef struct {
  const char *before, *after, *message;
} fault;

static void expect_refusals(const char *example, const char *file, const fault *faults) {
  for (; faults->before; faults++) {
    copy_own_examples();
    replace_in(text("own/%s", file), faults->before, faults->after);
    const outcome checked = run_swme("check", example, "--set", "degree=1");
    cr_expect(checked.status == 2 && strstr(checked.err, text("%s:", file)) &&
                  strstr(checked.err, faults->message),
              "%s gave status %d and: %s", faults->after, checked.status, checked.err);
  }
}

Test(own_faults, of_a_law) {
  expect_refusals("own_law.lua", "keulegan.lua",
                  (fault[]){{"return {", "return {{", "keulegan.lua:14:"},
                            {"return {", "local law = {", "must end by returning a table"},
                            {"drag =", "draag =", "has no key draag"},
                            {"turbulent = true,", "turbulent = os.time(),", "cannot reach outside"},
                            {"return {", "require('io') return {", "cannot require io"},
                            {"\"grain\"", "\"grain size\"", "a parameter's name must be"},
                            {"\"grain\"", "\"mixing\"", "cannot be named mixing"},
                            {"\"grain\"", "\"viscosity\"", "cannot be named viscosity"},
                            {"default = 0,", "default = -1,", "the default of viscosity"},
                            {"given.grain", "given.grian", "grian is none of its parameters"},
                            {"local submergence", "if depth < 1 then end local submergence",
                             "cannot be compared"},
                            {"math.log", "math.sin", "no sin"},
                            {"{ quadratic", "{ quadratc", "drag must return { linear"},
                            {"{ quadratic", "{ linear", "no linear part"},
                            {"= 1 / (2.5", "= '1', x = (2.5", "a string stands where a number"},
                            {"= 1 / (2.5", "= -1 / (2.5", "not negative, but is -"},
                            {"= 1 / (2.5", "= depth / (2.5", "must not grow with depth"},
                            {"= 1 / (2.5", "= (given.grain - 0.06) / (2.5", "not negative"},
                            {NULL, NULL, NULL}});
}

Test(own_faults, of_a_model) {
  expect_refusals(
      "own_model.lua", "one_way.lua",
      (fault[]){{"return rates", "return rates end", "one_way.lua:15:"},
                {"  speed_bound = speed,\n", "", "needs a function speed_bound"},
                {"models.swlme", "graph.expression", "cannot require graph.expression"},
                {"return rates", "return io.open('x')", "cannot reach outside"},
                {"return rates", "return { rates[1] }", "has none for 0"},
                {"return rates", "return c.graph.nodes", "one_way.lua:14:"},
                {"hD(c)", "hD(c * c)", "hD takes only"},
                {"D(q * c)", "D(D(q))", "D takes"},
                {"D(q * c)", "D(1)", "D takes"},
                {"return true", "return 1", "true or false"},
                {"return rates", "local s = 'x' while true do s = s .. s end", "1024 MB"},
                {NULL, NULL, NULL}});
}

Test(own_faults, a_missing_file_is_named) {
  const outcome checked = run_swme("check", example_path("own_law"), "--set", "model=lost.lua");
  assert_contains(with_status(2, checked).err, "examples/lost.lua");
}

Test(own_faults, a_drag_is_tried_along_the_channel) {
  copy_own_examples();
  replace_in("own/keulegan.lua", "= 1 / (2.5", "= (given.grain - 0.04) / (2.5");
  const char *finer = "friction.grain=function(x) return x < 1500 and 0.05 or 0.03 end";
  assert_contains(with_status(2, run_swme("check", "own_law.lua", "--set", finer)).err, "x = 15");
}

/* On a fast clock, so as not to wait for the ten seconds. */
Test(own_faults, the_generator_ends_an_endless_loop) {
  copy_own_examples();
  replace_in("own/one_way.lua", "return rates", "while true do rates[0] = v * c end");
  const outcome generated = run_program(
      SWME_LUA, "-e", "local clock = os.clock function os.clock() return 50 * clock() end",
      source_path("gen/main.lua"), "kernel", "--moments", "1", "--degree", "1", "--model",
      "own/one_way.lua");
  assert_contains(with_status(2, generated).err, "one_way.lua:");
  assert_contains(generated.err, "ran for over 10 s");
}
