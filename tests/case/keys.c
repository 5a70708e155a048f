/* What a case may say, and what it is told when it says something else. */
#include "support/support.h"

#include <math.h>

static const char *river(void) {
  return write_file(temp_path("river.lua"),
                    "local level = parameter('level', 2)\n"
                    "return { moments = 2, domain = { 1, 4 }, elements = 3, boundary = 'wall',\n"
                    "  bottom = function(x) return x / 10 end, time = { stop = 0, cfl = 0.5 },\n"
                    "  friction = { law = 'slip', viscosity = 0.01, slip_length = 0.1 },\n"
                    "  initial = function(x) return { surface = level, moments = { 0.3 } } end }");
}

Test(keys, faults_name_the_file_the_key_and_what_is_allowed) {
  const char *const faults[][2] = {
      {"elemnts=3", "unknown key elemnts; did you mean elements?"},
      {"levl=3", "did you mean level?"},
      {"level=deep", "the parameter level must be a number"},
      {"time.stpo=1", "unknown key time.stpo; did you mean stop?"},
      {"time=nil", "time is missing"},
      {"time.stop=0/0", "time.stop must be a number of 0 or more"},
      {"time={stop=1,cfl=1,step=1}", "cfl or step, not both"},
      {"moments=33", "moments must be a whole number from 0 to 32, not 33"},
      {"degree=2.5", "degree must be a whole number from 0 to 12"},
      {"elements=1e9", "elements must be a whole number from 1 to 268435456"},
      {"elements='8'", "not \"8\""},
      {"gravity=0", "gravity must be a number above 0"},
      {"domain={2,1}", "with left < right"},
      {"model=hswm", "did you mean hswme?"},
      {"boundary.left=periodic", "boundary.left must be one of \"wall\", \"open\""},
      {"boundary.left={}", "must give a discharge"},
      {"boundary.right.depth=function(t) return -1 end", "boundary.right.depth(t = 0)"},
      {"boundary.left={depth=1,moments={function() end}}", "boundary.left.moments.1(t = 0)"},
      {"friction.law=manning", "friction.roughness is missing"},
      {"friction.slip_length=0", "friction.slip_length must be a number above 0"},
      {"output.gauges={2,5}", "output.gauges[2] must be in the domain"},
      {"manufactured=true", "needs exact"},
      {"bottom=function(x) return 1/0 end", "in bottom(x = 1): its result must be a finite"},
      {"initial=function(x) return 1 end", "a table such as { depth = 1 }"},
      {"initial=function(x) return {depth=2-x} end", "depth must be a number of 0 or more"},
      {"initial=function(x) return {depth=1,velocty=1} end", "did you mean velocity?"},
      {"initial=function(x) return {depth=1,surface=1} end", "only one of them"},
      {"initial=function(x) return {depth=1,moments={[2]=1}} end", "moments[1] is missing"},
      {"initial=function(x) return {depth=1,velocity=u} end", "u is not defined"},
      {"bottom=function(x) return sin(x) end", "did you mean math.sin?"},
      {"bottom=os.time()", "cannot reach outside"},
      {"bottom=io.open('x')", "cannot reach outside"},
      {"bottom=require('os')", "cannot reach outside"},
      {"bottom=#('x'):rep(1<<30):rep(1,'')..('y'):rep(1<<30)", "limit for a case's memory"},
  };
  for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) {
    const char *said = with_status(2, run_swme("run", river(), "--set", faults[i][0])).err;
    assert_contains(said, "river.lua");
    assert_contains(said, faults[i][1]);
  }
  cr_assert_not(file_exists(temp_path("results")));
}

Test(keys, a_file_that_is_no_case_is_refused) {
  const char *const files[][2] = {{"return {\n x = }", "bad.lua:2:"},
                                  {"local a = 1", "must end with return"},
                                  {"\x1bLua", "binary chunk"},
                                  {"while true do end", "over 10 s"}};
  for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
    write_file(temp_path("bad.lua"), files[i][0]);
    assert_contains(with_status(2, run_swme("check", "bad.lua")).err, files[i][1]);
  }
}

Test(keys, set_reaches_parameters_and_replaces_rivals) {
  swme_ok("run", river(), "-o", "out", "--set", "level=0.3", "--set", "time.step=1e-3", "--set",
          "friction.law=chezy", "--set", "friction.coefficient=30", "--set", "boundary.left=open");
  const char *summary = temp_path("out/summary.json");
  cr_assert_null(json_text(summary, "case.time.cfl"));
  cr_assert_eq(json_number(summary, "case.friction.viscosity"), 0.01);
  cr_assert_str_eq(json_text(summary, "case.boundary.right"), "wall");
  const column x = csv_column(temp_path("out/final.csv"), "x");
  const column depth = csv_column(temp_path("out/final.csv"), "depth");
  for (size_t i = 0; i < x.count; i++)
    cr_assert_float_eq(depth.values[i], fmax(0.3 - x.values[i] / 10, 0), 1e-15);
}

static double first_value(const char *name) {
  return csv_column(temp_path("out/final.csv"), name).values[0];
}

Test(profile, a_parabola_and_a_root_are_projected) {
  swme_ok("run", river(), "-o", "out", "--set",
          "initial=function() return {depth=3, profile=function(z) return 6*z*(2-z) end} end");
  cr_assert_float_eq(first_value("velocity"), 4, 1e-14);
  cr_assert_float_eq(first_value("alpha_1"), -3, 1e-14);
  cr_assert_float_eq(first_value("alpha_2"), -1, 1e-14);
  swme_ok("run", river(), "-o", "out", "--overwrite", "--set",
          "initial=function() return {depth=3, profile=math.sqrt} end");
  cr_assert_float_eq(first_value("velocity"), 2.0 / 3, 1e-6);
  cr_assert_float_eq(first_value("alpha_1"), -0.4, 1e-6);
}

/* The data are those of Valero, Moreno and Belay. The mean is their trapezoidal integral. */
Test(profile, a_measured_one_starts_a_run) {
  const char *heights = reference_path("flume_profile/Downstream-fine_V3_Z.txt");
  const char *speeds = reference_path("flume_profile/Downstream-fine_V3_Vxm.txt");
  double area = 0, below = 0, slower = NAN;
  for (char *z = read_file(heights, NULL), *u = read_file(speeds, NULL);
       strpbrk(z, "0123456789");) {
    const double height = strtod(z, &z), speed = strtod(u, &u);
    if (!isnan(speed))
      area += (height - below) * (isnan(slower) ? speed : (speed + slower) / 2), below = height,
                                                                                 slower = speed;
  }
  const char *initial = text("initial=(function() local u = csv([[%s]], { x_file = [[%s]], "
                             "skip_invalid = true, extend = 'hold' }) return function() return "
                             "{ depth = 0.278, profile = function(z) return u(0.278 * z) end } "
                             "end end)()",
                             speeds, heights);
  swme_ok("run", river(), "-o", "out", "--set", initial);
  cr_assert_float_eq(first_value("velocity"), (area + (0.278 - below) * slower) / 0.278, 1e-5);
  swme_ok("run", river(), "-o", "out", "--restart", "--set", initial, "--set", "time.stop=0.1");
}
