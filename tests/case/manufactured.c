/* Manufactured solutions, and `swme convergence`. */
#include "support/support.h"

/* The run is short: at N = 6 these states are not hyperbolic, and round-off grows with time. */
static const char *waves(void) {
  return write_file(
      temp_path("waves.lua"),
      "local sin, cos, k = math.sin, math.cos, math.pi\n"
      "return { moments = 1, gravity = 3, domain = { 0, 2 }, elements = 8, boundary = 'periodic',\n"
      "  bottom = function(x) return 0.2 * math.exp(sin(k * x)) / (2 + cos(k * x)) end,\n"
      "  exact = function(x, t)\n"
      "    local moments = {}\n"
      "    for i = 1, 6 do moments[i] = 0.2 / i * cos(k * x - (i + 1) * t + i) end\n"
      "    return { surface = 2 + 0.2 * sin(k * x - 2 * t), moments = moments,\n"
      "             velocity = 0.6 + 0.2 * math.sqrt(2 + sin(k * x + 3 * t)) }\n"
      "  end,\n"
      "  friction = { law = 'manning', roughness = 0.1, viscosity = 0.01 },\n"
      "  manufactured = true, time = { stop = 0.1, cfl = 0.1 } }\n");
}

/* The mean order over three doublings, of the variable that converges slowest. */
static double least_order(const char *model, int moments, int degree, int elements) {
  const outcome table = swme_ok("convergence", waves(), "--json", "--set", text("model=%s", model),
                                "--set", text("moments=%d", moments), "--set",
                                text("degree=%d", degree), "--set", text("elements=%d", elements));
  const char *path = write_file(temp_path("orders.json"), table.out);
  double least = 100;
  for (int v = 0; v < moments + 2; v++) {
    double mean = 0;
    for (int level = 1; level <= 3; level++)
      mean += json_number(path, text("levels.%d.orders.%d", level, v)) / 3;
    least = mean < least ? mean : least;
  }
  cr_log_info("%s, N = %d, P = %d: order %.2f or better", model, moments, degree, least);
  return least;
}

Test(manufactured, n1_p3_has_order_4) {
  cr_assert_gt(least_order("swme", 1, 3, 16), 3.8);
}

Test(manufactured, n3_p3_has_order_4) {
  cr_assert_gt(least_order("swme", 3, 3, 16), 3.8);
}

Test(manufactured, n6_p5_has_order_6) {
  cr_assert_gt(least_order("swme", 6, 5, 8), 5.8);
}

Test(manufactured, n3_p2_has_order_2_at_least) {
  cr_assert_gt(least_order("swme", 3, 2, 16), 2);
}

Test(manufactured, the_hyperbolic_model_and_the_quadrature_converge_too) {
  cr_assert_gt(least_order("hswme", 4, 3, 16), 3.5);
  cr_assert_gt(least_order("swme", 16, 3, 4), 3.5);
}

Test(manufactured, what_cannot_be_traced_is_named) {
  const char *const faults[][2] = {
      {"bottom=function(x) return x < 1 and 0 or 0.1 end", "of bottom, which cannot be traced"},
      {"exact=function(x, t) return {depth=2 + math.floor(t)} end",
       "of exact, which cannot be traced"},
      {"exact=function(x, t) return {depth=type(x) == 'number' and 2 or 3} end",
       "the trace gives 3 in place of 2"},
      {"exact=function(x, t) return {surface=0.1} end", "must be wet"},
  };
  for (size_t i = 0; i < sizeof faults / sizeof *faults; i++)
    assert_contains(with_status(2, run_swme("check", waves(), "--set", faults[i][0])).err,
                    faults[i][1]);
}

Test(convergence, without_an_exact_solution_levels_are_compared) {
  const outcome table =
      swme_ok("convergence", source_path("examples/smooth_wave.lua"), "--json", "--set",
              "elements=32", "--set", "time.stop=0.1", "--set", "shock_capturing=false");
  const char *path = write_file(temp_path("orders.json"), table.out);
  cr_assert_eq(json_number(path, "levels.2.elements"), 128);
  cr_assert_float_eq(json_number(path, "levels.2.orders.0"), 4, 0.3);
}
