/* Seeded rivers between levees, askew to the mesh and under a shower, against Manning's law and a
 * dry hinterland. SWME_ROUGH_RIVERS=40 runs forty of them, and SWME_ROUGH_RIVER=7 only that one. */
#include "examples/examples.h"

enum { QUICK_RIVERS = 5, SCHEMES = 5 };
static const double G = 9.81, DEGREE = M_PI / 180, MM_PER_HOUR = 1e-3 / 3600;

typedef struct {
  int degree;
  double greatest_gap; /* between nodes, on an element of length 2 */
  double weights[6];   /* of Lobatto's rule on it */
} scheme;

static const scheme ALL_SCHEMES[SCHEMES] = {
    {0, 2, {2}},
    {2, 1, {1 / 3., 4 / 3., 1 / 3.}},
    {3, 0.894427, {1 / 6., 5 / 6., 5 / 6., 1 / 6.}},
    {4, 0.654654, {0.1, 49 / 90., 32 / 45., 49 / 90., 0.1}},
    {5, 0.570463, {1 / 15., 0.378475, 0.554858, 0.554858, 0.378475, 1 / 15.}},
};

/* The parameters of cases/random_river.lua, which says what they are. */
typedef struct {
  const scheme *scheme;
  double spacing, angle, offset, period;
  double bed, crest, bank, level, top;
  double fall, roughness, shower, shower_ends, stop;
} river;

/* POSIX fixes this generator, so the draws are the same on every machine. */
static double between(double low, double high) {
  return low + (high - low) * drand48();
}

static double log_between(double low, double high) {
  return exp(between(log(low), log(high)));
}

static double water_width(const river *r) {
  return r->bed + 2 * r->bank * r->level;
}

static double crest_axis(const river *r) {
  return r->bed / 2 + r->bank * r->top + r->crest / 2;
}

static double manning_speed(const river *r, double depth) {
  return pow(depth, 2. / 3) * sqrt(r->fall) / r->roughness;
}

static river draw(const scheme *scheme) {
  river r = {.scheme = scheme};
  /* The mesh's symmetries give the other angles. The box grows without bound towards 0. */
  r.angle = between(3, 45) * DEGREE;
  r.level = log_between(0.5, 3);
  r.bed = r.level * between(2, 20);
  r.bank = log_between(1, 4);
  r.top = r.level + between(0.2, 1);
  r.fall = log_between(3e-4, 5e-3);
  r.roughness = between(0.02, 0.06);
  r.shower = log_between(2, 50) * MM_PER_HOUR;
  r.shower_ends = 100 * floor(between(2, 7));
  r.spacing = water_width(&r) / between(12, 18);

  const double element = r.spacing * (scheme->degree + 1);
  r.crest = between(1, 2.5) * scheme->greatest_gap * element / 2;
  const double hinterland = between(3, 6) * r.spacing;
  r.period = 2 * (crest_axis(&r) + r.crest / 2 + r.bank * r.top) + hinterland;
  r.offset = between(0, r.period);

  /* From rest the speed grows as tanh(t / spin_up). */
  const double spin_up = manning_speed(&r, r.level) / (G * r.fall);
  r.stop = fmax(4 * spin_up, r.shower_ends + 200);
  return r;
}

static const char *settings_of(const river *r) {
  return text("order=%d spacing=%g angle=%g offset=%g period=%g bed=%g crest=%g bank=%g level=%g "
              "top=%g fall=%g roughness=%g shower=%g shower_ends=%g stop=%g",
              r->scheme->degree, r->spacing, r->angle, r->offset, r->period, r->bed, r->crest,
              r->bank, r->level, r->top, r->fall, r->roughness, r->shower, r->shower_ends, r->stop);
}

static void run_river(const river *r) {
  const char *argv[64] = {
      SWME_EXECUTABLE, "run",         source_path("tests/rough/cases/random_river.lua"),
      "--output=out",  "--overwrite", "--threads=1"};
  size_t count = 0;
  while (argv[count])
    count++;
  for (char *rest = text("%s", settings_of(r)); rest;) {
    argv[count++] = "--set";
    argv[count++] = strsep(&rest, " ");
  }
  with_status(0, finish_process(start_process(argv, NULL)));
}

/* Manning's law, summed over the trapezoid once the rain between the crests has run into it. */
static double manning_discharge(const river *r) {
  const double rise = r->shower * r->shower_ends * 2 * crest_axis(r) / water_width(r);
  const double depth = r->level + rise;
  return depth * manning_speed(r, depth) * (r->bed + 0.75 * r->bank * depth);
}

static double river_length(const river *r) {
  return r->period / (sin(r->angle) * cos(r->angle));
}

static double measured_discharge(const river *r) {
  const double along_x = last_of(result_column("out", "history", "momentum_x"));
  const double along_y = last_of(result_column("out", "history", "momentum_y"));
  return (along_x * cos(r->angle) + along_y * sin(r->angle)) / river_length(r);
}

/* The volume beyond the middle of the crests, over that of the rain on all that the river leaves
 * dry. */
static double share_behind_levees(const river *r) {
  const column x = result_column("out", "final", "x"), y = result_column("out", "final", "y");
  const column depth = result_column("out", "final", "depth");
  size_t row = 1;
  while (y.values[row] == y.values[0] && x.values[row] >= x.values[row - 1])
    row++;

  const size_t nodes = (size_t)r->scheme->degree + 1;
  double behind = 0, area = 0;
  for (size_t i = 0; i < depth.count; i++) {
    const double weight = r->scheme->weights[i % nodes] * r->scheme->weights[i / row % nodes];
    const double across = y.values[i] * cos(r->angle) - x.values[i] * sin(r->angle) - r->offset;
    if (fabs(remainder(across, r->period)) > crest_axis(r))
      behind += weight * depth.values[i];
    area += weight;
  }
  const double dry_share = 1 - water_width(r) / r->period;
  return behind / (r->shower * r->shower_ends * dry_share * area);
}

static void check_river(long index, const river *r) {
  run_river(r);
  const double carried = measured_discharge(r) / manning_discharge(r);
  const double behind = share_behind_levees(r);
  cr_log_info("river %ld: %.3f of the discharge, %.2f of the rain behind the levees; %s", index,
              carried, behind, settings_of(r));
  cr_expect_float_eq(carried, 1, r->scheme->degree == 0 ? 0.07 : 0.1,
                     "river %ld carries %.3f of Manning's discharge: %s", index, carried,
                     settings_of(r));
  cr_expect(behind > 0 && behind <= 1.6, "river %ld has %.2f times the rain behind its levees: %s",
            index, behind, settings_of(r));
}

static long number_from(const char *variable, long otherwise) {
  const char *value = getenv(variable);
  return value ? strtol(value, NULL, 10) : otherwise;
}

Test(rough_rivers, carry_their_discharge_and_stay_between_their_levees) {
  const long only = number_from("SWME_ROUGH_RIVER", -1);
  const long count = only >= 0 ? only + 1 : number_from("SWME_ROUGH_RIVERS", QUICK_RIVERS);
  srand48(21);
  for (long index = 0; index < count; index++) {
    /* The degrees take turns, so that the quick rivers have them all. */
    const river r = draw(&ALL_SCHEMES[index % SCHEMES]);
    if (only < 0 || index == only)
      check_river(index, &r);
  }
}
