/* A subface's departures from the central scheme, and the energy that a line makes with them. */
#include "blended.h"

#include <math.h>

typedef struct {
  const ref_point *pair;
  ref_vector normal, unit;
  real length, rise;
  ref_water sides[2];
  real cut[2], celerity, layers; /* h*, a and Sigma */
  real depths[2], mass;          /* d and M of the central scheme */
  ref_crossing cells;
} subface;

static real mean(const subface *f, int p, int i) {
  return (f->pair[0].water.c[p][i] + f->pair[1].water.c[p][i]) / 2;
}

static real jump(const subface *f, int p, int i) {
  return f->pair[1].water.c[p][i] - f->pair[0].water.c[p][i];
}

static real normal_jump(const ref_blended *s, const subface *f, int i) {
  return ref_along(&s->mesh, &f->pair[1].water, f->unit, i) -
         ref_along(&s->mesh, &f->pair[0].water, f->unit, i);
}

static ref_vector normal_of(const ref_blended *s, const ref_point *line, int j) {
  if (s->mesh.box.directions == 1) {
    const real *x = s->rule.node, left = line[j - 1].width, right = line[j].width;
    const real share = (ref_subface_position(s, j) - x[j - 1]) / (x[j] - x[j - 1]);
    return (ref_vector){{fminl(left + share * (right - left), 2 * fminl(left, right))}};
  }
  ref_vector normal = line[0].direction;
  for (int k = 0; k < j; k++)
    for (int m = 0; m <= s->mesh.box.degree; m++)
      for (int d = 0; d < 2; d++)
        normal.x[d] += s->rule.weight[k] * s->rule.D[k][m] * line[m].direction.x[d];
  return normal;
}

static void spare_shoaling(const ref_blended *s, subface *f) {
  const ref_point *left = &f->pair[0], *right = &f->pair[1];
  const real sum = ref_along(&s->mesh, &left->water, f->unit, 0) +
                   ref_along(&s->mesh, &right->water, f->unit, 0);
  const real shoaling = ref_minmod(right->bed - left->bed, left->water.h - right->water.h) * sum /
                        fmaxl(left->water.h + right->water.h, REF_NO_DEPTH);
  const real theirs =
      ref_along(&s->mesh, &f->sides[1], f->unit, 0) - ref_along(&s->mesh, &f->sides[0], f->unit, 0);
  const real spared = ref_minmod(theirs, ref_minmod(normal_jump(s, f, 0), shoaling));
  for (int d = 0; d < s->mesh.box.directions; d++) {
    f->sides[0].c[d][0] += f->unit.x[d] * spared / 2;
    f->sides[1].c[d][0] -= f->unit.x[d] * spared / 2;
  }
}

/* What the cells' face works with, but ref_cross does not return. */
static void find_waves(const ref_blended *s, subface *f) {
  const ref_water *sides = f->sides;
  const real beds[2] = {sides[0].surface - sides[0].h, sides[1].surface - sides[1].h};
  const real left = fmaxl(0, sides[0].surface - fmaxl(beds[0], beds[1]));
  const real right = fmaxl(0, sides[1].surface - fmaxl(beds[0], beds[1]));
  const real drowned = fminl(fabsl(beds[1] - beds[0]) / 2, fminl(left, right));
  f->cut[REF_LEFT] = left + drowned;
  f->cut[REF_RIGHT] = right + drowned;
  real squares = 0;
  for (int i = 1; i <= s->mesh.box.moments; i++) {
    const real greater = fmaxl(fabsl(ref_along(&s->mesh, &sides[0], f->unit, i)),
                               fabsl(ref_along(&s->mesh, &sides[1], f->unit, i)));
    f->layers += greater;
    squares += 3 * greater * greater / (2 * i + 1);
  }
  f->celerity = sqrtl(s->mesh.box.gravity * fmaxl(f->cut[0], f->cut[1]) +
                      (s->mesh.box.linearized ? squares : f->layers * f->layers));
}

/* The central scheme has the shear's terms already. */
static void drop_shear(const ref_blended *s, subface *f) {
  ref_crossing *x = &f->cells;
  for (int side = REF_LEFT; side <= REF_RIGHT; side++) {
    const real share = ref_share(fabsl(x->speeds[!side]), x->speeds[1] - x->speeds[0]);
    for (int p = 0; p < ref_cell_profiles(&s->mesh); p++)
      for (int i = 1; i <= s->mesh.box.moments; i++)
        x->flux[p][0] -= share * x->q[side][i] * f->sides[side].c[p][i] / (2 * i + 1);
  }
}

static subface subface_at(const ref_blended *s, const ref_point *line, int j) {
  subface f = {.pair = &line[j - 1],
               .normal = normal_of(s, line, j),
               .rise = line[j].water.surface - line[j - 1].water.surface,
               .sides = {ref_at_subface(s, line, j - 1, j), ref_at_subface(s, line, j, j)}};
  f.length = ref_length(f.normal);
  f.unit = (ref_vector){{f.normal.x[0] / f.length, f.normal.x[1] / f.length}};
  spare_shoaling(s, &f);
  find_waves(s, &f);
  f.cells = ref_cross(&s->mesh, f.sides, f.normal);
  drop_shear(s, &f);
  for (int side = REF_LEFT; side <= REF_RIGHT; side++) {
    const ref_point *at = &f.pair[side];
    const real free = 2 * f.cut[side] + fmaxl(0, side == REF_LEFT ? -f.rise : f.rise);
    f.depths[side] = s->cuts ? fminl(at->water.h, free) : at->water.h;
    f.mass += f.depths[side] * at->width * ref_forward(s, at, 0) / 2;
  }
  return f;
}

static ref_passage cells_less_central(const ref_blended *s, const subface *f) {
  const real g = s->mesh.box.gravity;
  ref_passage passage = {.flux.h = f->cells.mass - f->mass};
  for (int p = 0; p < ref_cell_profiles(&s->mesh); p++)
    for (int i = 0; i <= s->mesh.box.moments; i++)
      passage.flux.held[p][i] = f->cells.flux[p][i] - f->mass * mean(f, p, i);
  for (int side = REF_LEFT; side <= REF_RIGHT; side++) {
    const ref_point *at = &f->pair[side];
    const real rise = (side == REF_LEFT ? 1 : -1) * (f->sides[side].surface - at->water.surface);
    const real within = g * (at->water.h + f->sides[side].h) * rise / 2;
    const real central = g * f->depths[side] * at->width * f->rise / 2;
    for (int d = 0; d < s->mesh.box.directions; d++)
      passage.pushes[side].x[d] =
          f->normal.x[d] * within + f->cells.lost[side][d][0] - at->direction.x[d] * central;
  }
  return passage;
}

static real full_jump(const subface *f) {
  return ref_clip(f->rise, f->depths[f->rise < 0 ? REF_LEFT : REF_RIGHT]);
}

static real shock_jump(const subface *f) {
  return ref_minmod(f->rise, f->depths[1] - f->depths[0]);
}

static ref_passage first_order(const ref_blended *s, const subface *f, real surface_jump) {
  const real lambda = f->length * fmaxl(f->cells.speeds[1], -f->cells.speeds[0]) / 2;
  const real along = lambda * (f->depths[0] + f->depths[1]) / 2;
  const real layers = f->length * f->layers * fminl(f->depths[0], f->depths[1]);
  const real rest = (fabsl(f->mass) + lambda * fabsl(full_jump(f)) + layers) / 2;
  ref_passage passage = {.flux.h = -lambda * surface_jump};
  for (int i = 0; i <= s->mesh.box.moments; i++) {
    for (int p = 0; p < ref_cell_profiles(&s->mesh); p++)
      passage.flux.held[p][i] = passage.flux.h * mean(f, p, i) - rest * jump(f, p, i);
    for (int d = 0; d < s->mesh.box.directions; d++)
      passage.flux.held[d][i] -= (along - rest) * f->unit.x[d] * normal_jump(s, f, i);
  }
  return passage;
}

static real shock_share(const ref_blended *s, const subface *f, ref_weights weights) {
  const real height = ref_share(fabsl(ref_minmod(f->rise, f->pair[1].water.h - f->pair[0].water.h)),
                                ref_greatest_depth(f->pair, 2));
  const real celerity = fmaxl(f->celerity, sqrtl(s->mesh.box.gravity * s->mesh.dry_depth));
  const real shock = fminl(ref_share(-3 * normal_jump(s, f, 0), celerity), 6 * height);
  s->met[REF_PARTLY_SHOCKED] += shock > 0 && shock < 1;
  return s->mesh.box.degree < 6 ? shock : fmaxl(shock, fminl(200 * height, 1 - weights.shore));
}

static real energy_made(const ref_blended *s, const subface *f, const ref_passage *passage) {
  const ref_column *flux = &passage->flux;
  real made = s->mesh.box.gravity * f->rise * flux->h;
  for (int d = 0; d < s->mesh.box.directions; d++)
    for (int i = 0; i <= s->mesh.box.moments; i++)
      made += jump(f, d, i) * (flux->held[d][i] - flux->h * mean(f, d, i)) / (2 * i + 1);
  for (int side = REF_LEFT; side <= REF_RIGHT; side++)
    made -= ref_along(&s->mesh, &f->pair[side].water, passage->pushes[side], 0);
  return made;
}

static void add(const ref_blended *s, ref_passage *sum, real factor, ref_passage term) {
  ref_add_column(s, &sum->flux, factor, &term.flux);
  for (int side = REF_LEFT; side <= REF_RIGHT; side++)
    for (int d = 0; d < 2; d++)
      sum->pushes[side].x[d] += factor * term.pushes[side].x[d];
}

void ref_pass_subfaces(const ref_blended *s, const ref_point *line, ref_weights weights,
                       ref_passage *passages) {
  const int degree = s->mesh.box.degree;
  ref_passage fallbacks[REF_NODES];
  real made = 0, spent = 0;
  for (int j = 1; j <= degree; j++) {
    if (ref_takes_step(s, &line[j - 1])) {
      passages[j] = fallbacks[j] = ref_pass_step(s, &line[j - 1], weights.dissipation);
      continue;
    }
    const subface f = subface_at(s, line, j);
    passages[j] = fallbacks[j] =
        (ref_passage){.shares = {ref_share(f.depths[0], f.pair[0].water.h),
                                 ref_share(f.depths[1], f.pair[1].water.h)},
                      .rise = f.rise};
    if (!s->mesh.box.dissipates)
      continue;
    const real shock = shock_share(s, &f, weights);
    add(s, &passages[j], weights.central * (1 - shock), cells_less_central(s, &f));
    add(s, &passages[j], weights.dissipation * shock, first_order(s, &f, shock_jump(&f)));
    add(s, &fallbacks[j], weights.dissipation, first_order(s, &f, full_jump(&f)));
    made += energy_made(s, &f, &passages[j]);
    spent -= energy_made(s, &f, &fallbacks[j]);
  }
  const real share = ref_share(made, made + spent);
  s->met[REF_FALLBACK] += share > 1e-3L;
  for (int j = 1; j <= degree; j++) {
    add(s, &passages[j], -share, passages[j]);
    add(s, &passages[j], share, fallbacks[j]);
  }
}
