/* The order of a box's nodes, and its mapping as each element's own polynomial has it. */
#include "box.h"

size_t ref_box_line(const ref_box *box, int direction) {
  return direction < box->directions ? box->elements[direction] * (size_t)(box->degree + 1) : 1;
}

size_t ref_box_nodes(const ref_box *box) {
  return ref_box_line(box, 0) * ref_box_line(box, 1);
}

size_t ref_box_place(const ref_box *box, size_t node, int direction) {
  return direction == 0 ? node % ref_box_line(box, 0) : node / ref_box_line(box, 0);
}

size_t ref_box_move(const ref_box *box, size_t node, int direction, size_t place) {
  const size_t stride = direction == 0 ? 1 : ref_box_line(box, 0);
  return node - stride * ref_box_place(box, node, direction) + stride * place;
}

ref_metric ref_box_metric(const ref_box *box, const ref_rule *rule, size_t node) {
  real tangent[2][2] = {{0}};
  for (int d = 0; d < box->directions; d++) {
    const size_t place = ref_box_place(box, node, d), i = place % (size_t)(box->degree + 1);
    for (size_t m = 0; m <= (size_t)box->degree; m++)
      for (int axis = 0; axis < 2; axis++)
        tangent[d][axis] +=
            rule->D[i][m] * box->sites[ref_box_move(box, node, d, place - i + m)].x[axis];
  }
  /* A channel is one strip across, of its own width. */
  if (box->directions == 1)
    tangent[1][1] = box->sites[node].width;
  const real *s = tangent[0], *r = tangent[1];
  return (ref_metric){.normal = {{r[1], -r[0]}, {-s[1], s[0]}},
                      .jacobian = s[0] * r[1] - r[0] * s[1]};
}
