/* Pictures in two dimensions, of results that are written here from formulas. */
#include "drawn.h"

typedef struct {
  double x, y, bottom, depth, u, v, alpha, beta;
} node;

enum { ELEMENTS_X = 12, ELEMENTS_Y = 4, EACH = 3 };
static const double PI = 3.14159265358979323846;

/* `at` takes the shares of the box's length and width. The envelope is that of this one state. */
static void write_run(const char *folder, node (*at)(double, double), const char *more_keys) {
  with_status(0, run_program("mkdir", folder));
  write_file(temp_path(text("%s/summary.json", folder)),
             text("{\"time\": 5, \"case\": {%s \"model\": \"swme\", \"moments\": 1, \"degree\": 2,"
                  "\"domain\": {\"x\": [0, 1], \"y\": [0, 1]}, \"elements\": [%d, %d],"
                  "\"output\": {\"netcdf\": false, \"envelope\": true}}}",
                  more_keys, ELEMENTS_X, ELEMENTS_Y));
  FILE *final = fopen(temp_path(text("%s/final.csv", folder)), "w");
  FILE *envelope = fopen(temp_path(text("%s/envelope.csv", folder)), "w");
  fputs("x,y,bottom,depth,velocity_x,velocity_y,alpha_1,beta_1\n", final);
  fputs("x,y,bottom,max_depth,max_speed,arrival_time\n", envelope);
  for (int j = 0; j < ELEMENTS_Y * EACH; j++)
    for (int i = 0; i < ELEMENTS_X * EACH; i++) {
      const node n = at((i - i / EACH) / (2.0 * ELEMENTS_X), (j - j / EACH) / (2.0 * ELEMENTS_Y));
      const char *shared = text("%.17g,%.17g,%.17g,%.17g", n.x, n.y, n.bottom, n.depth);
      fprintf(final, "%s,%.17g,%.17g,%.17g,%.17g\n", shared, n.u, n.v, n.alpha, n.beta);
      fprintf(envelope, "%s,%.17g,%s\n", shared, hypot(n.u, n.v), n.depth > 0 ? "0" : "nan");
    }
  fclose(final);
  fclose(envelope);
}

/* 240 by 80, with a level of 3 that meets the bed at x = 1155, between two nodes. Nothing is known
 * of the land from x = 1210 on. */
static node beach(double s, double r) {
  const double x = 1000 + 240 * s, y = 500 + 80 * r, bed = 3 + (x - 1155) / 50;
  const bool is_wet = bed < 3;
  return (node){x, y, x > 1205 ? 9999 : bed, fmax(3 - bed, 0), is_wet * 0.6, is_wet * -0.8, 0, 0};
}

/* Half a ring, anticlockwise at 0.5 and 0.2 deep. The surface goes outwards at 0.03. */
static node ring(double s, double r) {
  const double radius = 5 - 2 * r, c = cos(PI * s), n = sin(PI * s);
  return (node){radius * c,         radius * n,         0, 0.2, -0.5 * n, 0.5 * c,
                0.1 * n - 0.03 * c, -0.1 * c - 0.03 * n};
}

#define BENT "\"mapping\": \"function\","

Test(maps, water_ends_at_the_shore_and_land_at_the_end_of_the_data) {
  write_run("out", beach, "");
  const char *script = script_of("out", "--show", "depth");
  const block water = block_of(script, "$image"), land = block_of(script, "$ground");
  cr_expect_float_eq((double)water.columns / (double)water.rows, 3, 0.02, "not to scale");
  const span xs = span_of(script, "x");
  for (size_t i = 0; i < water.rows * water.columns; i++) {
    const double x = centre_of(xs, i % water.columns, water.columns);
    const bool is_right =
        x < 1155 ? fabs(water.values[i] - (1155 - x) / 50) < 1e-4 : isnan(water.values[i]);
    if (!is_right || isnan(land.values[i]) != (x < 1155 || x > 1205))
      cr_assert_fail("at x = %g: water %g, land %g", x, water.values[i], land.values[i]);
  }
  const span beds = span_of(script_of("out", "--show", "bottom"), "cb");
  cr_expect_float_eq(beds.low, -0.1, 1e-12);
  cr_expect_float_eq(beds.high, 3.9, 1e-12);
}

Test(maps, arrows_follow_the_flow_and_only_on_water) {
  write_run("out", beach, "");
  const block arrows = block_of(script_of("out", "--range", "1100,1200,500,580"), "$arrows");
  cr_assert_gt(arrows.rows, 100);
  for (size_t i = 0; i < arrows.rows; i++) {
    const double *arrow = row_of(arrows, i), middle = arrow[0] + arrow[2] / 2;
    cr_assert(middle > 1100 && middle < 1155 && arrow[2] > 0);
    cr_assert_float_eq(arrow[3] / arrow[2], -0.8 / 0.6, 1e-4);
  }
  cr_expect_null(strstr(script_of("out", "--no-arrows", "--size", "600x400"), "$arrows"));
}

Test(maps, a_bent_mesh_covers_its_own_ground) {
  write_run("out", ring, BENT);
  const char *script = script_of("out", "--show", "secondary", "--size", "700x400");
  const block map = block_of(script, "$image");
  const span xs = span_of(script, "x"), ys = span_of(script, "y");
  for (size_t i = 0; i < map.rows * map.columns; i++) {
    const double y = centre_of(ys, i / map.columns, map.rows);
    const double inside =
        fmin(y, 1 - fabs(hypot(centre_of(xs, i % map.columns, map.columns), y) - 4));
    if (inside > 0.02 ? !(fabs(map.values[i] + 0.06) < 1e-5)
                      : inside < -0.02 && !isnan(map.values[i]))
      cr_assert_fail("%g inside the ring, the map has %g", inside, map.values[i]);
  }
}

Test(maps, a_section_has_the_flow_through_it_and_along_it) {
  write_run("out", ring, BENT);
  const char *script = script_of("out", "--line", "0,0,4,4", "--show", "section");
  assert_contains(script, "looking downstream");
  cr_expect_float_eq(strtod(after(script, "\"discharge "), NULL), 0.2, 1e-3);
  cr_expect_float_eq(span_of(script, "x").low, 3, 0.01);
  cr_expect_float_eq(span_of(script, "x").high, 5, 0.01);
  const block colours = block_of(script, "$image"), arrows = block_of(script, "$arrows");
  const span heights = span_of(script, "y");
  for (size_t row = 0; row < colours.rows; row++) {
    const double zeta = centre_of(heights, row, colours.rows) / 0.2;
    cr_assert_float_eq(row_of(colours, row)[99], 0.4 + 0.2 * fmin(fmax(zeta, 0), 1), 1e-4);
  }
  cr_assert_gt(arrows.rows, 100);
  const double *first = row_of(arrows, 0), scale = first[2] / (first[1] - 0.1);
  cr_expect_gt(scale, 0, "outwards at the surface");
  for (size_t i = 0; i < arrows.rows; i++)
    cr_assert_float_eq(row_of(arrows, i)[2], scale * (row_of(arrows, i)[1] - 0.1), 1e-4);
  assert_contains(script_of("out", "--line", "4,4,0,0", "--show", "section"), "looking upstream");
}

Test(maps, a_line_is_compared_with_references) {
  write_run("out", beach, "");
  write_file(temp_path("along.csv"), "x,depth\n1005,3.25\n1152,0.31\n1170,0.25\n1230,7\n");
  assert_contains(swme_ok("plot", "out", "--line", "1240,533,1000,533", "--reference", "along.csv",
                          "-o", "a.gp")
                      .out,
                  "depth differs by 2.500e-01 on average, 2.500e-01 at most (3 points)");
  /* The second leg runs with the flow. */
  write_file(temp_path("path.csv"), "distance,velocity_along,depth\n10,0.6,2.9\n70,1,2.1\n");
  const outcome bent = swme_ok("plot", "out", "--line", "1000,570,1020,570,1062,514", "--reference",
                               "path.csv", "-o", "a.gp");
  cr_expect_lt(printed_distance(bent, "velocity_along"), 1e-9);
  cr_expect_lt(printed_distance(bent, "depth"), 1e-9);
}

Test(maps, measured_levels_stand_beside_the_envelope) {
  write_run("out", beach, "");
  write_file(temp_path("levels.csv"),
             "id,x,y,max_surface\n1,1153,510,3.5\n2,1180,520,4\n3,1010,579,2.5\n4,0,0,1\n");
  const outcome plotted =
      swme_ok("plot", "out", "--view", "envelope", "--reference", "levels.csv", "-o", "a.gp");
  assert_contains(plotted.out, "max_surface differs by 5.000e-01 on average, 5.000e-01 at most (3");
  assert_contains(plotted.err, "dry in out, where the surface is the bed: 2\n");
  assert_contains(plotted.err, "outside out, and left out: 4\n");
  const char *script = read_file(temp_path("a.gp"), NULL);
  assert_contains(script, "$spots << END\n1153 510 3.5\n1180 520 4\n");
  assert_contains(script, "<< END\n1 3\n2 3.5\n3 3\n");
}

Test(maps, dry_land_follows_the_case) {
  write_run("out", beach, "\"dry_depth\": 1,");
  const char *own =
      after(script_of("out", "--show", "depth", "--size", "600x300"), "$ground matrix");
  cr_expect_float_eq(span_of(own, "cb").low, 1.1, 1e-9);
  const char *asked = script_of("out", "--show", "depth", "--size", "600x300", "--dry-depth", "2");
  cr_expect_float_eq(span_of(after(asked, "$ground matrix"), "cb").low, 2.1, 1e-9);
}

Test(maps, any_point_of_a_warped_mesh_is_found) {
  lua_ok("math.randomseed(3)\n"
         "local function warp(s, r)\n"
         "  return 6e5 + 40 * s + 3 * math.sin(r), 5e6 - 25 * r + 9 * math.sin(0.7 * s)\n"
         "end\n"
         "for _ = 1, 20 do\n"
         "  local columns, rows = 2 * math.random(9), 2 * math.random(9)\n"
         "  local x, y, plane, px, py = {}, {}, {}, {}, {}\n"
         "  for i = 1, columns * rows do\n"
         "    x[i], y[i] = warp(((i - 1) % columns + 1) // 2, ((i - 1) // columns + 1) // 2)\n"
         "    plane[i] = 2 * x[i] - y[i]\n"
         "  end\n"
         "  for i = 1, math.random(300) do\n"
         "    local cell = 2 * math.random(columns // 2) - 1\n"
         "      + 2 * columns * math.random(0, rows // 2 - 1)\n"
         "    local a, b = cell + math.random(0, 1), cell + columns + math.random(0, 1)\n"
         "    local share = math.random(0, 8) / 8\n"
         "    px[i], py[i] = x[a] + share * (x[b] - x[a]), y[a] + share * (y[b] - y[a])\n"
         "  end\n"
         "  local found = require('swme.places').find(x, y, columns, 1, px, py):sample(plane)\n"
         "  for i = 1, #px do assert(math.abs(found[i] - 2 * px[i] + py[i]) < 1e-6) end\n"
         "end");
}

static const char *refusal(const char *option, const char *value) {
  return with_status(2, run_swme("plot", "out", option, value, "-o", "a.gp")).err;
}

Test(maps, bad_input_is_named) {
  write_run("out", beach, "");
  assert_contains(refusal("--line", "1,2,3"), "takes points");
  assert_contains(refusal("--line", "1,2,1,2"), "two different points");
  assert_contains(refusal("--line", "1,2,3,4"), "within x = 1000 to 1240");
  assert_contains(refusal("--range", "1000,1100"), "WEST,EAST,SOUTH,NORTH");
  assert_contains(refusal("--range", "0,1,0,1"), "lies outside");
  assert_contains(refusal("--at", "0,0"), "--at 0,0 lies outside");
  assert_contains(refusal("--show", "velocity"), "velocity_x");
  write_file(temp_path("line.csv"), "x,depth\n1000,1\n1100,1\n");
  assert_contains(refusal("--reference", "line.csv"), "no column called y");
  write_file(temp_path("out/final.csv"), "x,y\n1,2\n");
  assert_contains(refusal("--show", "depth"), "has 1 rows, but the run has 432 nodes");
  write_file(temp_path("out/final.csv"), "x,y\n1,2\nseven,\n");
  assert_contains(refusal("--show", "depth"), "final.csv:3: expected a number for x");
}
