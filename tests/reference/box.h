/* Channels and mapped meshes as one operator, a profile carried by a flux profile, in plain loops.
 *
 * A box has one or two directions, and no shock capturing. Its nodes go in rows along the first
 * direction, faces twice. Like the rest of this folder, it shares nothing with the kernels. */
#ifndef REFERENCE_BOX_H
#define REFERENCE_BOX_H

#include "reference.h"

enum { REF_TRACERS = 3, REF_PROFILES = 2 + REF_TRACERS };

/* What does not change at a node. */
typedef struct {
  real x[2], bed;
  real width; /* with one direction */
  ref_drag drag;
} ref_site;

/* A state, or its rate. The profiles are a velocity for each direction, and then the tracers. */
typedef struct {
  real h, held[REF_PROFILES][REF_MOMENTS + 1]; /* h times each moment, from the mean on */
} ref_column;

typedef struct {
  int directions, moments, degree, tracers;
  bool linearized; /* the SWLME: A = B = 0 */
  size_t elements[2];
  bool walls[2]; /* or periodic */
  bool dissipates;
  real gravity;
  real slope; /* drives the flow towards larger x */
  bool side_walls;
  ref_site *sites;
} ref_box;

/* ---- box_mesh.c ---- */

typedef struct {
  real normal[2][2]; /* scaled, for each direction */
  real jacobian;
} ref_metric;

size_t ref_box_nodes(const ref_box *box);
/* The nodes of a whole line in that direction, and the node's place among them. */
size_t ref_box_line(const ref_box *box, int direction);
size_t ref_box_place(const ref_box *box, size_t node, int direction);
/* The node at another place of the same line. */
size_t ref_box_move(const ref_box *box, size_t node, int direction, size_t place);
ref_metric ref_box_metric(const ref_box *box, const ref_rule *rule, size_t node);

/* ---- box_rates.c and friction.c ---- */

void ref_box_rates(const ref_box *box, const ref_column *state, ref_column *rates);
ref_column ref_box_friction(const ref_box *box, const ref_site *site, const ref_column *water);

/* ---- box_budget.c ---- */

/* How fast each integral changes, as a share of the magnitudes of its terms. */
typedef struct {
  double mass, energy, tracer_mass[REF_TRACERS], tracer_square[REF_TRACERS];
} ref_budget;

ref_budget ref_box_budget(const ref_box *box, const ref_column *state, const ref_column *rates);

#endif
