/* Rough ground on coarse meshes. Each case says where its right value comes from. */
#include "examples/examples.h"

static const int DEGREES[] = {0, 2, 3, 4, 5};
#define EACH_DEGREE(degree)                                                                        \
  for (const int *next = DEGREES; next < DEGREES + sizeof DEGREES / sizeof *DEGREES; next++)       \
    for (int degree = *next; degree >= 0; degree = -1)

static const char *box_of(int degree, double nodes_x, double nodes_y) {
  return text("elements={%.0f,%.0f}", nodes_x / (degree + 1), nodes_y / (degree + 1));
}

#define run_case(name, degree, ...)                                                                \
  swme_ok("run", source_path("tests/rough/cases/" name ".lua"), "--output", "out", "--overwrite",  \
          "--threads", "1", "--set", text("degree=%d", degree), "--set", __VA_ARGS__)

static double askew_share(int degree, int nodes_x) {
  const double manning = 19.50, length = 80;
  run_case("askew_river", degree, box_of(degree, nodes_x, nodes_x / 2));
  return last_of(result_column("out", "history", "momentum_x")) / length / manning;
}

Test(rough, a_river_askew_to_the_mesh_carries_its_discharge) {
  EACH_DEGREE(degree) {
    const double share = askew_share(degree, 64);
    cr_expect_float_eq(share, 1, degree == 0 ? 0.07 : 0.1, "12 nodes at degree %d: %g", degree,
                       share);
  }
  cr_expect_float_eq(askew_share(0, 32), 1, 0.15, "6 cells across");
}

Test(rough, wet_levees_do_not_siphon) {
  EACH_DEGREE(degree) {
    run_case("levees", degree, box_of(degree, 48, 24));
    const column x = result_column("out", "final", "x"), y = result_column("out", "final", "y");
    const column depth = result_column("out", "final", "depth");
    double behind = 0;
    for (size_t i = 0; i < depth.count; i++) {
      const double from_axis = fabs(remainder(y.values[i] - x.values[i] / 2, 120)) * 2 / sqrt(5);
      behind += from_axis > 28 ? depth.values[i] * 240 * 120 / (double)depth.count : 0;
    }
    cr_expect(behind > 5 && behind < 20, "%g m^3 at degree %d", behind, degree);
  }
}

Test(rough, an_embankment_has_its_head_wherever_it_falls) {
  const double crest = 2, head = 0.172;
  EACH_DEGREE(degree) {
    for (double middle = 100; middle < 105; middle += 0.7) {
      run_case("embankment", degree, text("elements=%d", 160 / (degree + 1)), "--set",
               text("middle=%g", middle));
      const double level = last_of(result_column("out", "gauges", "depth")) +
                           last_of(result_column("out", "gauges", "bottom"));
      cr_expect_float_eq((level - crest) / head, 1, 0.25, "a level of %g at degree %d, x = %g",
                         level, degree, middle);
    }
  }
}

Test(rough, a_sudden_throat_keeps_the_discharge_and_the_head_of_cells) {
  run_case("narrows", 0, "elements=40");
  const column width = result_column("out", "final", "width");
  const column depth = result_column("out", "final", "depth");
  const column velocity = result_column("out", "final", "velocity");
  cr_expect_float_eq(depth.values[0], 3.252, 0.02);
  for (size_t i = 0; i < depth.count; i++)
    cr_expect_float_eq(width.values[i] * depth.values[i] * velocity.values[i], 20, 0.4, "%zu", i);
}

Test(rough, drizzle_does_not_stir_a_lake) {
  const double banks[] = {2, 0.5, 0.1};
  EACH_DEGREE(degree) {
    for (int n = 0; n < 3; n++) {
      run_case("drizzle", degree, box_of(degree, 40, 40), "--set", text("bank=%g", banks[n]));
      const column depth = result_column("out", "envelope", "max_depth");
      const column speed = result_column("out", "envelope", "max_speed");
      double fastest = 0;
      for (size_t i = 0; i < depth.count; i++)
        fastest = depth.values[i] > 0.1 ? fmax(fastest, speed.values[i]) : fastest;
      cr_expect(fastest > 0 && fastest < 0.02, "%g m/s at degree %d", fastest, degree);
    }
  }
}

Test(rough, a_pool_between_a_side_and_a_bank_stays_at_rest) {
  EACH_DEGREE(degree) {
    for (const char *const *side = ARGV("wall", "{ surface = 0.1 }"); *side; side++) {
      run_case("embankment", degree, "elements=10", "--set", "time.stop=100", "--set",
               text("bottom=function(x) return (x - %d) / 5 end", degree == 0 ? 10 : 0), "--set",
               "initial=function() return { surface = 0.1 } end", "--set",
               text("boundary.left=%s", *side));
      cr_expect_lt(largest_distance(result_column("out", "history", "momentum"), 0), 1e-12,
                   "degree %d, %s", degree, *side);
    }
  }
}

Test(rough, a_gauge_beside_a_house_reads_the_street) {
  const double ground[] = {-0.415, -0.415, 2.57}, depths[] = {0.615, 0.615, 0};
  EACH_DEGREE(degree) {
    for (int nodes = 10; nodes <= 40; nodes *= 2) {
      run_case("street", degree, box_of(degree, nodes, nodes));
      const column bottom = result_column("out", "gauges", "bottom");
      const column depth = result_column("out", "gauges", "depth");
      for (size_t n = 0; n < 3; n++) {
        cr_expect_float_eq(bottom.values[n], ground[n], 0.005, "gauge %zu, %d nodes", n, nodes);
        cr_expect_float_eq(depth.values[n], depths[n], 0.005, "gauge %zu, %d nodes", n, nodes);
      }
    }
  }
}

/* Finite volumes drain a spur too fast. Only at degree 3 is each of these gauges free of them. */
Test(rough, a_gauge_in_a_sheet_reads_its_depth) {
  EACH_DEGREE(degree) {
    run_case("cone", degree, box_of(degree, 36, 36));
    const column depth = result_column("out", "gauges", "depth");
    for (size_t n = depth.count - 12; n < depth.count; n++)
      cr_expect_float_eq(depth.values[n] / 1.66e-3, 1, degree == 3 ? 0.1 : 0.75, "%g at degree %d",
                         depth.values[n], degree);
  }
}

Test(rough, a_run_in_subcells_names_the_cells_that_would_be_faster) {
  const char *advice = "--set degree=0 --set 'elements={48,24}'";
  assert_contains(run_case("levees", 3, "time.stop=900").err, advice);
  cr_assert_null(strstr(run_case("levees", 0, "time.stop=900").err, "degree=0"));
  cr_assert_null(strstr(swme_ok("run", example_path("manufactured")).err, "degree=0"));
}
