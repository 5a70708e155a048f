/* Cases in two dimensions: their keys, their files and their restarts. */
#include "examples/examples.h"
#include "run/cases.h"

/* Every field is a polynomial of its own, which the elements hold exactly. */
static const char *fields(void) {
  return write_file(
      temp_path("fields.lua"),
      "local dye = parameter('dye', false)\n"
      "return { moments = 2, domain = { x = { 100, 140 }, y = { -3, 3 } }, elements = { 5, 2 },\n"
      "  boundary = 'wall', time = { stop = 0 }, tracers = dye and { 'dye' } or nil,\n"
      "  mapping = dye and function(s, r) return s - 2 * r, r + s / 4 - 30 end or nil,\n"
      "  bottom = function(x, y) return 1 + x / 8 + 2 * y end,\n"
      "  initial = function(x, y) return { depth = 20 + y,\n"
      "    velocity = { 2 + x / 8 + 3 * y, 3 + x / 8 + 4 * y },\n"
      "    moments = { { 4 + x / 8 + 5 * y, 5 + x / 8 + 6 * y }, { 6 + x / 8 + 7 * y, 7 + x / 8 + "
      "8 * y },"
      "      { 99, 99 } },\n"
      "    tracers = dye and { dye = { 8 + x / 8 + 9 * y, 9 + x / 8 + 10 * y, 10 + x / 8 + 11 * y "
      "} } or nil }\n"
      "  end, output = { gauges = { { 121, 1.5 } }, envelope = true } }");
}

static const char *const POLYNOMIALS[] = {"bottom", "velocity_x", "velocity_y", "alpha_1",
                                          "beta_1", "alpha_2",    "beta_2",     "dye",
                                          "dye_1",  "dye_2"};

static double lobatto_place(double low, double length, size_t node) {
  const double inner = 1 / sqrt(5), nodes[] = {-1, -inner, inner, 1};
  return low + length * ((double)(node / 4) + (1 + nodes[node % 4]) / 2);
}

static void assert_fields(size_t columns, bool is_mapped) {
  const char *frames = temp_path("out/solution.nc");
  const column x = result_column("out", "final", "x"), y = result_column("out", "final", "y");
  const column axis_x = netcdf_variable(frames, "x"), axis_y = netcdf_variable(frames, "y");
  cr_assert(axis_x.count == 4 * columns && axis_y.count == 8 && x.count == 32 * columns);
  for (size_t node = 0; node < x.count; node++) {
    const size_t i = node % axis_x.count, j = node / axis_x.count;
    const double s = lobatto_place(100, 8, i), r = lobatto_place(-3, 3, j);
    cr_assert(fabs(axis_x.values[i] - s) + fabs(axis_y.values[j] - r) < 1e-12);
    cr_assert(i == 0 || axis_x.values[i] > axis_x.values[i - 1]);
    cr_assert(j == 0 || axis_y.values[j] > axis_y.values[j - 1]);
    cr_assert_float_eq(x.values[node], is_mapped ? s - 2 * r : s, 1e-12);
    cr_assert_float_eq(y.values[node], is_mapped ? r + s / 4 - 30 : r, 1e-12);
  }
  for (size_t k = 0; k < (is_mapped ? 10 : 7); k++) {
    const column rows = result_column("out", "final", POLYNOMIALS[k]);
    const column frame = netcdf_variable(frames, POLYNOMIALS[k]);
    const double offset = (double)k + 1;
    cr_assert(frame.count == x.count && !memcmp(frame.values, rows.values, 8 * x.count));
    for (size_t node = 0; node < x.count; node++)
      cr_assert_float_eq(rows.values[node],
                         offset + x.values[node] / 8 + (offset + 1) * y.values[node], 1e-10,
                         "%s at node %zu", POLYNOMIALS[k], node);
    cr_assert_float_eq(result_column("out", "gauges", POLYNOMIALS[k]).values[0],
                       offset + 121.0 / 8 + (offset + 1) * 1.5, 1e-9, "%s", POLYNOMIALS[k]);
  }
  const column highest[] = {result_column("out", "envelope", "max_depth"),
                            netcdf_variable(frames, "max_depth")};
  for (size_t node = 0; node < 2 * x.count; node++)
    cr_assert_float_eq(highest[node % 2].values[node / 2], 20 + y.values[node / 2], 1e-10);
  if (is_mapped)
    cr_assert(!memcmp(netcdf_variable(frames, "mapped_y").values, y.values, 8 * y.count));
}

Test(plane, every_value_is_at_its_node_in_every_file) {
  swme_ok("run", fields(), "-o", "out");
  cr_assert_str_eq(strtok(read_file(temp_path("out/final.csv"), NULL), "\n"),
                   "x,y,bottom,depth,velocity_x,velocity_y,alpha_1,beta_1,alpha_2,beta_2");
  assert_fields(5, false);
  /* A row that is longer than a piece of a frame. */
  swme_ok("run", fields(), "-o", "out", "--overwrite", "--set", "elements.1=320", "--set",
          "domain.x.2=2660");
  assert_fields(320, false);
  swme_ok("run", fields(), "-o", "out", "--overwrite", "--set", "dye=true");
  assert_fields(5, true);
}

Test(plane, a_jump_on_a_face_is_sharp_however_it_is_written) {
  for (const char *const *less = ARGV("<", "<="); *less; less++) {
    for (const char *const *mapping =
             ARGV("mapping=nil", "mapping=function(s, r) return s / 3 * 3, r end");
         *mapping; mapping++) {
      swme_ok("run", fields(), "-o", "out", "--overwrite", "--set", *mapping, "--set",
              text("initial=function(x, y) return { depth = (x %s 108 and 2 or 1) + (y %s 0 and 4 "
                   "or 0) } end",
                   *less, *less));
      cr_expect_float_eq(result_column("out", "history", "mass").values[0], 240 + 8 * 6 + 4 * 120,
                         1e-10);
    }
  }
}

Test(plane, a_profile_is_projected_along_both_directions) {
  swme_ok("run", fields(), "-o", "out", "--set",
          "initial=function() return { depth = 2, profile = function(z) return { 2 * z, 3 * z * z "
          "} end } end");
  const double expected[] = {1, 1, -1, -1.5, 0, 0.5};
  for (size_t k = 0; k < 6; k++)
    cr_expect_lt(largest_distance(result_column("out", "final", POLYNOMIALS[k + 1]), expected[k]),
                 1e-13);
}

Test(plane, bad_input_is_refused_by_name_and_leaves_no_folder) {
  const char *refusals[][2] = {
      {"width=2", "width is for one dimension"},
      {"faces={0,1}", "faces is for one dimension"},
      {"friction={law='manning',roughness=0.03,side_walls=true}", "friction.side_walls is for one"},
      {"moments=13", "moments must be at most 12 in two dimensions"},
      {"degree=8", "degree must be at most 7 in two dimensions"},
      {"elements=8", "elements must be { Kx, Ky } in two dimensions"},
      {"elements={100000,100000}", "100000 x 100000 are more than 2^28"},
      {"domain={0,1}", "domain must be { x = { west, east }"},
      {"domain.y={1,0}", "domain.y must be { south, north }"},
      {"boundary.left=wall", "unknown key boundary.left"},
      {"boundary.north=periodic", "boundary.south and boundary.north must both be periodic"},
      {"output.gauges={5}", "output.gauges[1] must be a pair { x, y }"},
      {"output.gauges={{120,0},{99,0}}", "output.gauges[2], at x = 99, y = 0, is outside"},
      {"mapping=function(s, r) return s, r + 9 end", "is outside the domain as the mapping bends"},
      {"mapping=function(s, r) return s end",
       "in mapping(100, -3): its second result, y, is missing"},
      {"mapping=function(s, r) return s, r * (130 - s) / 30 end", "the mapping folds"},
      {"inflows={{from={0,5},to={1,4},discharge=1}}", "inflows[1].to[2] must be at least its from"},
      {"inflows={{from={0,0},to={1,1},discharge=1}}", "inflow number 1"},
      {"tracers={'velocity_x'}", "the results use that name"},
      {"bottom=function(x, y) return y > 2.5 and 0/0 or 0 end", "in bottom(x = 100, y = 3)"},
      {"friction={law='manning',roughness=function(x, y) return y end}",
       "in friction.roughness(x = 100, y = -3)"},
      {"initial=function() return { depth = 1, velocity = 1 } end", "velocity must be a pair"},
      {"initial=function() return { depth = 1, velocity = { 1, 2, 3 } } end",
       "velocity must be a pair"},
      {"initial=function() return { depth = 1, moments = { 1, 2 } } end",
       "moments[1] must be a pair"},
      {"exact=function() error('no') end", "t = 0): "},
  };
  for (size_t i = 0; i < sizeof refusals / sizeof *refusals; i++) {
    const outcome refused = run_swme("run", fields(), "-o", "out", "--set", refusals[i][0]);
    assert_contains(with_status(2, refused).err, refusals[i][1]);
    cr_assert_not(file_exists(temp_path("out")), "%s", refusals[i][0]);
  }
  const outcome mismatched = run_swme("check", fields(), "--set", "boundary=periodic", "--set",
                                      "mapping=function(s, r) return s, r * s / 100 end");
  assert_contains(with_status(2, mismatched).err, "periodic sides do not match");
}

Test(plane, the_ledger_has_each_side_and_source_under_its_name) {
  swme_ok(
      "run", fields(), "-o", "out", "--set", "moments=0", "--set", "bottom=0", "--set",
      "initial=function() return { depth = 2 } end", "--set", "time.stop=2", "--set",
      "boundary={west={discharge=1},east={discharge=-2},south={discharge=3},north={discharge="
      "function(t) return 4 * t end}}",
      "--set", "rain=0.01", "--set", "infiltration=0.02", "--set",
      "inflows={{from={110,-1},to={115,2},discharge=5},{from={130,0},to={130,0},discharge=-0.5}}");
  const char *names[] = {"west", "east",         "south",   "north",
                         "rain", "infiltration", "inflows", "withdrawals"};
  const double volumes[] = {2, 4, 6, -8, 4.8, -9.6, 10, -1};
  for (size_t k = 0; k < 8; k++) {
    cr_expect_float_eq(summary_number("out", text("ledger.%s", names[k])), volumes[k], 1e-9, "%s",
                       names[k]);
    cr_expect_float_eq(last_of(result_column("out", "history", text("ledger_%s", names[k]))),
                       volumes[k], 1e-9);
  }
  cr_expect_float_eq(last_of(result_column("out", "history", "mass")), 480 + 8.2, 1e-9);
}

Test(plane, a_restart_has_the_bits_of_an_unbroken_run) {
  swme_ok("run", plane_case(), "-o", "whole");
  swme_ok("run", plane_case(), "-o", "out", "--set", "time.stop=2");
  const char *refusals[][2] = {
      {"elements.2=4", "elements was [3, 3] and is now [3, 4]"},
      {"mapping=function(s, r) return s, r + s * s / 256 end", "the mapping has changed: x at"},
      {"bottom=0", "the bed has changed: bottom at x = 2.76393202, y = "}};
  for (size_t i = 0; i < sizeof refusals / sizeof *refusals; i++) {
    const outcome refused =
        run_swme("run", plane_case(), "-o", "out", "--restart", "--set", refusals[i][0]);
    assert_contains(with_status(2, refused).err, refusals[i][1]);
  }
  with_status(0, run_program("cp", "-r", "out", "other"));
  swme_ok("run", plane_case(), "-o", "out", "--restart", "--threads", "2");
  assert_same_plane_results("whole", "out");

  const outcome changed = swme_ok("run", plane_case(), "-o", "other", "--restart", "--set",
                                  "boundary.south=wall", "--set", "boundary.north=open");
  assert_contains(changed.err, "with a changed boundary.north, boundary.south");
  cr_expect_float_eq(summary_number("other", "ledger.south"), 1, 1e-9);
  cr_expect_float_eq(summary_number("other", "ledger.west"), 8, 1e-9);
}

/* The fixture is the case beside it up to t = 2, with a checkpoint of version 3. */
Test(plane, a_run_goes_on_from_a_released_checkpoint) {
  with_status(0, run_program("cp", "-r", source_path("tests/run/fixtures/plane/begun"), "out"));
  swme_ok("run", plane_case(), "-o", "out", "--restart", "--set", "output.netcdf=false");
  cr_expect_null(json_text(temp_path("out/summary.json"), "changes"));
  const column mass = result_column("out", "history", "mass");
  const double gain = last_of(mass) - mass.values[0] - summary_number("out", "ledger.east");
  /* The reach has an area of 360 (1 - 15 / 1024). */
  cr_expect_float_eq(gain, 4 * (2 + 0.5 + 0.25 + 1e-4 * 360 * (1 - 15.0 / 1024)), 1e-9);
  cr_expect_eq(mass.count, 5);
}

Test(plane, leaving_out_final_csv_changes_no_other_file) {
  swme_ok("run", plane_case(), "-o", "whole");
  swme_ok("run", plane_case(), "-o", "out", "--set", "output.final=false");
  cr_expect_not(file_exists(temp_path("out/final.csv")));
  cr_expect(same_files(temp_path("whole/envelope.csv"), temp_path("out/envelope.csv")));
}

static const char *made(void) {
  return write_file(
      temp_path("made.lua"),
      "local sin, cos, k = math.sin, math.cos, 2 * math.pi / 50\n"
      "return { moments = 2, domain = { x = { 0, 50 }, y = { 0, 25 } }, elements = { 6, 6 },\n"
      "  mapping = function(s, r) return s + sin(2 * k * r), r + sin(k * s) end,\n"
      "  boundary = 'periodic', tracers = { 'dye' }, manufactured = true, time = { stop = 0.5 },\n"
      "  bottom = function(x, y) return 0.2 * cos(k * x) * sin(2 * k * y) end,\n"
      "  friction = { law = 'manning', roughness = function(x) return 0.03 + 0.01 * sin(k * x) end "
      "},\n"
      "  exact = function(x, y, t) local a, b = sin(k * x - t), cos(2 * k * y + t)\n"
      "    return { depth = 3 + 0.2 * a * b, velocity = { 1 + 0.1 * b, 0.5 + 0.2 * a },\n"
      "      moments = { { 0.1 * a, 0.05 * b }, { 0.02 * b, 0.03 * a } }, tracers = { dye = { 2 + "
      "a * b, 0.1 * a } } }\n"
      "  end }");
}

static const char *study(outcome printed) {
  return write_file(temp_path("study.json"), printed.out);
}

Test(plane, a_manufactured_solution_converges_on_a_warped_mesh) {
  const char *path = study(swme_ok("convergence", made(), "--levels", "3", "--json"));
  cr_expect_eq(json_number(path, "levels.2.elements.1"), 24);
  for (int k = 0; k < 8; k++)
    cr_expect_gt(json_number(path, text("levels.2.orders.%d", k)), k % 3 == 1 || k == 0 ? 3.3 : 2.8,
                 "value %d", k);
}

/* Linear shear along y in a uniform stream, which N = 0 misses: h^2 beta_1^2 / 3 of the profile. */
Test(plane, convergence_without_exact_compares_both_directions) {
  const char *stream =
      "initial=function() return { depth = 2, velocity = { 3, 4 }, moments = { { 0, 3 } } } end";
  const char *path = study(swme_ok("convergence", fields(), "--moments", "0,2", "--json", "--set",
                                   stream, "--set", "bottom=0"));
  cr_expect_float_eq(json_number(path, "levels.0.profile"), sqrt(3.0 / 28), 1e-12);
  cr_expect_lt(json_number(path, "levels.0.discharge"), 1e-12);
  path = study(
      swme_ok("convergence", fields(), "--levels", "3", "--json", "--set", "dye=true", "--set",
              "initial=function(x, y) return { depth = 2 + math.sin(x / 9 + y / 3) } end"));
  cr_expect_float_eq(json_number(path, "levels.1.orders.0"), 4, 0.2);
}

Test(plane, a_sweep_has_both_velocities_of_each_gauge) {
  swme_ok("sweep", fields(), "--vary", "elements.2=1,2", "-o", "out");
  cr_expect_lt(largest_distance(csv_column(temp_path("out/sweep.csv"), "gauge_1_velocity_y"),
                                3 + 121.0 / 8 + 6),
               1e-9);
}

Test(plane, a_binary_says_which_kernel_a_case_needs) {
  swme_ok("build", fields(), "-o", "box");
  with_status(0, run_program("./box", "run", fields(), "-o", "out"));
  assert_fields(5, false);
  assert_contains(with_status(2, run_program("./box", "run", fields(), "--set", "dye=true")).err,
                  "swme build");
  assert_contains(with_status(2, run_program("./box", "run", fields(), "--set",
                                             "mapping=function(s, r) return s, r end"))
                      .err,
                  "built without --mapped");
  assert_contains(with_status(2, run_program("./box", "run", uniform_case())).err,
                  "dimensions is 1, but");
}
