/* The default scheme in space as docs/method.md and docs/subcells.md print it, without friction or
 * sources. Like the rest of this folder, it shares nothing with the kernels.
 *
 * A `line` points at the first of an element's nodes along one direction. Those of the elements on
 * both sides lie before and after them. */
#ifndef REFERENCE_BLENDED_H
#define REFERENCE_BLENDED_H

#include "cell.h"

typedef enum {
  REF_PARTLY_BLENDED,
  REF_FADED,
  REF_SHORE,
  REF_PARTLY_SHOCKED,
  REF_FALLBACK,
  REF_WATERFALL,
  REF_BRINK, /* of a step that stands above the lower surface */
  REF_PARTLY_LOSSLESS,
  REF_LOSSLESS,
  REF_SLOW_BORE,
  REF_BREAKING,
  REF_REGIMES
} ref_regime;

typedef struct {
  ref_cells mesh; /* only its box, of any degree, and its dry depth */
  ref_rule rule;
  real max_blend;
  bool cuts; /* with wetting and drying, or steps */
  /* It does not look for steps: within an element, they are all jumps of at least this much.
   * Each must be over 1 % of the depth. */
  real least_step, least_width_step;
  size_t *met; /* counts how often each regime came up */
} ref_blended;

typedef struct {
  ref_water water;
  real bed, jacobian;
  real deepest;          /* in its whole element */
  real width;            /* 1 with two directions */
  ref_vector direction;  /* times the width, it is the scaled normal */
  bool has_square_steps; /* if its element has any */
  bool is_ghost;
} ref_point;

enum { REF_LEFT, REF_RIGHT };

/* What passes between two nodes. */
typedef struct {
  real shares[2], rise; /* of the central scheme: of each depth, and the surface's jump */
  ref_column flux;      /* beyond the central scheme's */
  ref_vector pushes[2]; /* likewise, the pressure that each node loses */
} ref_passage;

typedef struct {
  real shore, central, dissipation; /* sigma, beta_c and beta_d */
} ref_weights;

/* ---- blended_lines.c ---- */

/* part / whole, held between 0 and 1. It is 0 if there is no whole. */
real ref_share(real part, real whole);
real ref_length(ref_vector vector);
/* Moment i of the velocity along the line, times the length of the point's direction. */
real ref_forward(const ref_blended *s, const ref_point *at, int i);
real ref_least_depth(const ref_point *points, int count);
real ref_greatest_depth(const ref_point *points, int count);
void ref_add_column(const ref_blended *s, ref_column *sum, real factor, const ref_column *term);
/* All the nodes in line with `node`, and an element more at each end. The caller frees them. */
ref_point *ref_gather(const ref_blended *s, const ref_column *state, size_t node, int direction);

/* ---- blended_indicator.c ---- */

/* At the face before the line. */
real ref_face_blend(const ref_blended *s, const ref_point *line);
ref_weights ref_weigh(const ref_blended *s, const ref_point *line);

/* ---- blended_faces.c: `pair` is the left node, and the right one follows it ---- */

bool ref_is_step_within(const ref_blended *s, const ref_point *pair);
/* One that is drowned, and square across its element. */
bool ref_takes_step(const ref_blended *s, const ref_point *pair);
ref_passage ref_pass_face(const ref_blended *s, const ref_point *pair);
ref_passage ref_pass_step(const ref_blended *s, const ref_point *pair, real strength);

/* ---- blended_slopes.c and blended_subfaces.c: subface j lies between nodes j - 1 and j ---- */

real ref_subface_position(const ref_blended *s, int j);
ref_water ref_at_subface(const ref_blended *s, const ref_point *line, int node, int j);
/* Fills passages 1 to P. */
void ref_pass_subfaces(const ref_blended *s, const ref_point *line, ref_weights weights,
                       ref_passage *passages);

/* ---- blended_bores.c: both add to J times the rates ---- */

void ref_diffuse_slow_bores(const ref_blended *s, const ref_point *line, ref_column *sums);
/* `stretch` is the scheme's derivative of the mean velocity along the line. */
void ref_break(const ref_blended *s, const ref_point *line, int node, real stretch,
               ref_column *sum);

/* ---- blended_rates.c ---- */

void ref_blended_rates(const ref_blended *s, const ref_column *state, ref_column *rates);

#endif
