/* What the routines of elements read and write. */

enum { RELAX_GROUP = ${relax_group} }; /* nodes that `relax` takes at once */

/* By node, the three pairs of a Spacing of gen/scheme/reconstruction.lua. */
static const double SUBCELL_SPACING[NODES][6] = ${subcell_spacings};
/* By subface: its shares of the two nodes' rises, and how far it is on the way between them. */
static const double SUBFACE_PLACE[NODES][3] = ${subface_places};

/* More factors that the routines leave out. */
static const double NODE_SCALE[NODES] = ${node_scales};
static const double FACE_WEIGHT[NODES][VARIABLES] = ${face_weights};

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

/* What the indicator asks for in a row, and at its two faces. */
typedef struct {
  vec element, left, right;
} blends;

/* The far ends of two neighbouring elements, and gravity along their line. */
typedef struct {
  vec depth[2], discharge[2], bed[2], gravity;
} bore_ends;

/* An element's depth, and its surface and velocities as means over its water. */
typedef struct {
  vec depth, inverse_depth, level[LEVELS], speed, area;
} element_means;

/* Sums over an element: the water at its wet nodes, and the state at those that have run short. */
typedef struct {
  vec water, lacking[VARIABLES];
} shortfall;

/* Sums over an element in which a tracer is out of range, and how its excess is shared out. */
typedef struct {
  vec excess, water, room;
  vec share, rest;
} overflow;

/* What the inflows bring to an element and take from it, in depths a second at a width of 1. */
typedef struct {
  vec gain, loss, tracers[SWME_MAX_TRACERS];
} side_flow;

/* What comes and goes at a node, in depths a second. */
typedef struct {
  vec per_width;             /* turns a side_flow into these */
  vec rainfall, gain, loss;  /* the last two by the inflows */
  vec asked, drawn, passing; /* to be taken; what the column gives of it, and what arrives */
  vec withdrawn;             /* the inflows' part of those two */
  vec staying;               /* the share of what arrives that does not pass */
} flows;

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
  vec least_celerity;
} subcell_weights;
