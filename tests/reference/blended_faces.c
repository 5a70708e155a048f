/* Faces between elements, and steps wherever they lie. */
#include "blended.h"

#include <math.h>

/* Below this share of the width, a jump at a face is round-off. */
static const real LEAST_WIDTH_JUMP = 1e-6L;

/* The parts of a face that differ from one kind to another. */
typedef struct {
  real shares[2], rise;
  real jump, depth; /* in the dissipation */
} parts;

static real cut_depth(const ref_point *pair, int side) {
  return fmaxl(0, pair[side].water.h - fmaxl(0, pair[!side].bed - pair[side].bed));
}

static parts uncut(const ref_point *pair) {
  const real rise = pair[1].water.surface - pair[0].water.surface;
  return (parts){{1, 1}, rise, rise, (pair[0].water.h + pair[1].water.h) / 2};
}

static parts waterfall(const ref_point *pair) {
  const real left = cut_depth(pair, REF_LEFT), right = cut_depth(pair, REF_RIGHT);
  parts fall = {.rise = right - left, .jump = right - left, .depth = (left + right) / 2};
  for (int side = REF_LEFT; side <= REF_RIGHT; side++)
    fall.shares[side] = ref_share(cut_depth(pair, side), pair[side].water.h) *
                        fminl(pair[0].width, pair[1].width) / pair[side].width;
  return fall;
}

/* In the units of ref_forward. */
static real gravity_along(const ref_blended *s, const ref_point *at) {
  return s->mesh.box.gravity * powl(ref_length(at->direction), 2);
}

static real gravity_between(const ref_blended *s, const ref_point *pair) {
  return (gravity_along(s, &pair[0]) + gravity_along(s, &pair[1])) / 2;
}

static real lossless_share(const ref_blended *s, const ref_point *pair) {
  const real left = pair[0].water.h, right = pair[1].water.h, height = pair[1].bed - pair[0].bed;
  const real narrowing =
      (left + right) * (pair[0].width - pair[1].width) / (pair[0].width + pair[1].width);
  const int upper = height + narrowing < 0 ? REF_LEFT : REF_RIGHT;
  real froude_squared = 0;
  for (int side = REF_LEFT; side <= REF_RIGHT; side++) {
    const real critical = gravity_between(s, pair) * fmaxl(pair[side].water.h, REF_NO_DEPTH);
    froude_squared = fmaxl(froude_squared, powl(ref_forward(s, &pair[side], 0), 2) / critical);
  }
  return ref_share(3 * cut_depth(pair, !upper) - pair[upper].water.h, pair[upper].water.h) *
         ref_share(1.27L - froude_squared, 0.25L) *
         ref_share(4 * (fabsl(height) + fabsl(narrowing)), fabsl(right - left));
}

static parts lossless(const ref_blended *s, const ref_point *pair) {
  const real areas[2] = {pair[0].width * pair[0].water.h, pair[1].width * pair[1].water.h};
  const real area = fmaxl((areas[0] + areas[1]) / 2, REF_NO_DEPTH);
  const real left = ref_forward(s, &pair[0], 0), right = ref_forward(s, &pair[1], 0);
  const real unbalanced = ref_minmod(right - left, (areas[1] * right - areas[0] * left) / area);
  const real kinetic = (right * right - left * left) / (2 * gravity_between(s, pair));
  const parts fall = waterfall(pair);
  return (parts){.shares = {areas[1] / area, areas[0] / area},
                 .rise = fall.rise,
                 .jump = ref_minmod(fall.jump, fall.jump + kinetic),
                 .depth = fall.depth * ref_share(fabsl(unbalanced), fabsl(right - left))};
}

static real wave_speed(const ref_blended *s, const ref_point *at) {
  real squares = gravity_along(s, at) * at->water.h;
  for (int i = 1; i <= s->mesh.box.moments; i++)
    squares += 3 * powl(ref_forward(s, at, i), 2) / (2 * i + 1);
  return fabsl(ref_forward(s, at, 0)) + sqrtl(squares);
}

static real fastest_layer(const ref_blended *s, const ref_point *at) {
  real sum = 0;
  for (int i = 0; i <= s->mesh.box.moments; i++)
    sum += fabsl(ref_forward(s, at, i));
  return sum;
}

static ref_passage pass(const ref_blended *s, const ref_point *pair, parts face, real strength) {
  ref_passage passage = {.shares = {face.shares[0], face.shares[1]}, .rise = face.rise};
  if (!s->mesh.box.dissipates)
    return passage;
  const real width = fminl(pair[0].width, pair[1].width);
  const real speed = width * fmaxl(wave_speed(s, &pair[0]), wave_speed(s, &pair[1]));
  const real mass = -speed * face.jump / 2;
  real whole = mass;
  for (int side = REF_LEFT; side <= REF_RIGHT; side++) {
    const ref_point *at = &pair[side];
    whole += face.shares[side] * at->width * at->water.h * ref_forward(s, at, 0) / 2;
  }
  const real drift = width * fmaxl(fastest_layer(s, &pair[0]), fastest_layer(s, &pair[1]));
  const real tracers = fmaxl(drift * fminl(face.depth, 2 * ref_least_depth(pair, 2)), fabsl(whole));
  passage.flux.h = strength * mass;
  for (int p = 0; p < ref_cell_profiles(&s->mesh); p++) {
    const real exchange = p < s->mesh.box.directions ? speed * face.depth : tracers;
    for (int i = 0; i <= s->mesh.box.moments; i++) {
      const real left = pair[0].water.c[p][i], right = pair[1].water.c[p][i];
      passage.flux.held[p][i] = strength * (mass * (left + right) - exchange * (right - left)) / 2;
    }
  }
  return passage;
}

bool ref_is_step_within(const ref_blended *s, const ref_point *pair) {
  return fabsl(pair[1].bed - pair[0].bed) >= s->least_step ||
         fabsl(pair[1].width - pair[0].width) >= s->least_width_step;
}

bool ref_takes_step(const ref_blended *s, const ref_point *pair) {
  return ref_is_step_within(s, pair) && pair->has_square_steps && cut_depth(pair, REF_LEFT) > 0 &&
         cut_depth(pair, REF_RIGHT) > 0;
}

ref_passage ref_pass_step(const ref_blended *s, const ref_point *pair, real strength) {
  const real share = lossless_share(s, pair);
  s->met[share == 0 ? REF_WATERFALL : share < 1 ? REF_PARTLY_LOSSLESS : REF_LOSSLESS]++;
  s->met[REF_BRINK] += pair[0].water.surface < pair[1].bed || pair[1].water.surface < pair[0].bed;
  const parts kept = lossless(s, pair);
  parts step = waterfall(pair);
  for (int side = REF_LEFT; side <= REF_RIGHT; side++)
    step.shares[side] += share * (kept.shares[side] - step.shares[side]);
  step.jump += share * (kept.jump - step.jump);
  step.depth += share * (kept.depth - step.depth);
  return pass(s, pair, step, strength);
}

ref_passage ref_pass_face(const ref_blended *s, const ref_point *pair) {
  if (!s->cuts)
    return pass(s, pair, uncut(pair), 1);
  const bool is_step = fabsl(pair[1].bed - pair[0].bed) > s->mesh.dry_depth ||
                       fabsl(pair[1].width - pair[0].width) > LEAST_WIDTH_JUMP * pair[0].width;
  return is_step ? ref_pass_step(s, pair, 1) : pass(s, pair, waterfall(pair), 1);
}
