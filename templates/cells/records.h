/* What the routines of cells read and write. A block holds neighbours along x, one in each lane. */

enum {
  WATER_VALUES = VARIABLES + 1, /* the depth, the other variables over that, and the surface */
  FACE_VALUES = ${face_values},
  GROUP = ${group}, /* blocks that the routines of faces and friction take at once */
  /* A face's length. Then a mapped one's unit normal; or how much wider a channel is on its two
   * sides, as shares of it. */
  FACE_SHAPE = MAPPED || CHANNEL ? 3 : 1,
};

/* What holds for a whole step. */
typedef struct {
  vec one, gravity, step, dry_depth;
  vec pace[2];      /* the step, over a cell's length along each axis */
  vec closeness[2]; /* the physics' element_width, over that length */
  vec fall;         /* of the driving slope, over half a cell */
  vec infiltration, rain_tracers[TRACERS + 1], range[TRACERS + 1][2];
} constants;

/* swme_bed_layout says what the fields are. */
typedef struct {
  vec bed;
#if CHANNEL
  vec width, inverse_size, stretch, widening, spacing[2], face[1][FACE_SHAPE];
#elif MAPPED
  vec normal[2][2], inverse_size, face[2][FACE_SHAPE];
#endif
} cell_shape;

/* A cell half a step on. Its forces are what the whole step adds to the velocities beside the faces;
 * in the place of the depth's is the share of the friction that they hold. */
typedef struct {
  vec centre[WATER_VALUES], rise[DIMENSIONS][WATER_VALUES], force[VARIABLES];
} forecast;
