/* What the routines of elements go by. */

enum { RELAX_GROUP = ${relax_group} }; /* nodes that `relax` takes at once */

/* From node j - 1 to node j, and to the subface between them. */
static const double SUBFACE_GAP[NODES] = ${subface_gaps};
static const double SUBFACE_OFFSET[NODES] = ${subface_offsets};

/* More factors that the routines leave out. */
static const double NODE_SCALE[NODES] = ${node_scales};
static const double FACE_WEIGHT[NODES][VARIABLES] = ${face_weights};
static const double MASS_DISSIPATION_SCALE = ${mass_dissipation_scale};
