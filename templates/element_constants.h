/* What the routines of elements read and write. */

enum { RELAX_GROUP = ${relax_group} }; /* nodes that `relax` takes at once */

/* By node, the three pairs of a Spacing of gen/scheme/reconstruction.lua. */
static const double SUBCELL_SPACING[NODES][6] = ${subcell_spacings};
/* By subface: its shares of the two nodes' rises, and how far it is on the way between them. */
static const double SUBFACE_PLACE[NODES][3] = ${subface_places};

/* More factors that the routines leave out. */
static const double NODE_SCALE[NODES] = ${node_scales};
static const double FACE_WEIGHT[NODES][VARIABLES] = ${face_weights};
static const double MASS_DISSIPATION_SCALE = ${mass_dissipation_scale};

/* A node's state, and what `prepare` makes of it. */
typedef struct {
  const vec *u, *p, *metric;
} point;

typedef struct {
  vec dissipation[VARIABLES];
  vec rise, left_share, right_share; /* of the depths, where they are cut */
  vec force[DIMENSIONS];             /* of a subface: what its right node gets beyond the left's */
} face;

/* What the dissipation acts on: a jump in the surface, and the velocities' jumps times this sum. */
typedef struct {
  vec jump, depth_sum;
} damping;

typedef struct {
  face face;
  vec made, spent;     /* energy: by the face as it is, and by first order */
  vec spill, swaps[2]; /* of first order */
} subface;

typedef struct {
  vec central;     /* the share of finite volumes in the derivatives */
  vec cells;       /* that of the cells' departures from them */
  vec strength;    /* that of first-order dissipation */
  vec shore;       /* 1 if the line is all finite volumes */
  vec least_share; /* of a depth; 1 unless depths may be cut */
} subcell_weights;
