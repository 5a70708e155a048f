/* The default scheme against its reference, in either dimension. */
#ifndef BLENDED_TWIN_H
#define BLENDED_TWIN_H

#include "channels.h"
#include "reference/blended.h"

/* A scene is a set of these. */
enum { HALF_DRY = 1, STEPPED = 2, WALLED = 4, UNDAMPED = 8, SCENES = 16 };

/* ---- rough_water.c ---- */

/* The ground has no other jumps between nodes that are as large. */
static const double LEAST_STEP = 0.15, LEAST_WIDTH_STEP = 0.6;

/* Elements along a direction that leave room for two steps. */
enum { ROUGH_ELEMENTS = 8 };

/* A solver's arrays, with the nodes in rows. `width` is NULL unless it is a channel's. */
typedef struct {
  double *bed, *width, *state;
} rough_arrays;

void configure_scene(swme_config *config, int scene, uint64_t *seed);
void draw_rough_water(const swme_kernel_info *info, const swme_config *config, int scene,
                      rough_arrays to, uint64_t *seed);

/* ---- blended_twin.c ---- */

typedef struct {
  size_t met[REF_REGIMES];
  double worst_error, most_energy;
} findings;

/* Expects the kernel's rates to be the reference's, to keep the mass and to make no energy. Ends
 * the twin. */
void check_blended(box_twin t, const swme_config *config, int scene, findings *found);
void expect_every_regime(const findings *found);

#endif
