/* A block of cells as the friction laws and the measures see it. */

typedef struct {
  vec at[POINTS][VARIABLES];
} element_row;

typedef struct {
  cell_shape shape;
  vec law[LAW_PARAMETERS], role;
} ground;

#define PLACE(name) (offsetof(ground, name) / sizeof(vec))
#if CHANNEL
#define SHAPE_LAYOUT                                                                               \
  .metric = PLACE(shape.width), .inverse_size = PLACE(shape.inverse_size),                         \
  .stretch = PLACE(shape.stretch), .widening = PLACE(shape.widening),                              \
  .spacing = PLACE(shape.spacing), .face = PLACE(shape.face)
#elif MAPPED
#define SHAPE_LAYOUT                                                                               \
  .metric = PLACE(shape.normal), .inverse_size = PLACE(shape.inverse_size),                        \
  .face = PLACE(shape.face)
#else
#define SHAPE_LAYOUT
#endif
#define BED_LAYOUT                                                                                 \
  { .law = PLACE(law), .role = PLACE(role), SHAPE_LAYOUT }

INLINE vec bed_at(const ground *bed, int node) {
  return bed->shape.bed;
}

INLINE vec width_at(const ground *bed, int node) {
  return OF_CHANNEL(bed->shape.width, splat(1));
}

INLINE vec inverse_width(const ground *bed, int node) {
  return OF_CHANNEL(bed->shape.stretch * bed->shape.inverse_size, splat(1));
}

/* Over the physics' area_unit and the point's weight. */
INLINE vec size_of(const cell_shape *cell) {
  return OF_CHANNEL(cell->stretch * cell->width, OF_MAPPED(1 / cell->inverse_size, splat(1)));
}

INLINE vec size_at(const ground *bed, int node) {
  return size_of(&bed->shape);
}

INLINE double point_weight(int node) {
  return DIMENSIONS == 1 ? WEIGHT[0] : WEIGHT[0] * WEIGHT[0];
}

INLINE vec law_parameter(const swme_physics *physics, const ground *bed, int k, int node) {
  return bed->law[k];
}

/* The driving slope: that of a bed which falls evenly along the box's x. */
INLINE vec fall_at(const swme_physics *physics, const ground *bed, int node, int axis) {
  return physics->slope *
         OF_MAPPED(physics->half_length * bed->shape.normal[0][axis] * bed->shape.inverse_size,
                   splat(axis == 0));
}
