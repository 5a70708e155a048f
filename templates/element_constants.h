/* What the routines of elements go by. */

enum { RELAX_GROUP = ${relax_group} }; /* nodes that `relax` takes at once */

static const double SUBCELL_SPACING[NODES][6] = ${subcell_spacings};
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
} face;


#include <stdlib.h>
static double X[10];
__attribute__((constructor)) static void read_x(void){ for(int i=0;i<10;i++){char n[3]={'X','0'+i,0}; X[i]=getenv(n)?atof(getenv(n)):0;} }
