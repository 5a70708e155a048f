/* Neighbours, areas and normals. */
#include "cell.h"

#include <math.h>

size_t ref_cell_count(const ref_cells *mesh) {
  return mesh->box.elements[0] * (mesh->box.directions == 2 ? mesh->box.elements[1] : 1);
}

int ref_cell_profiles(const ref_cells *mesh) {
  return mesh->box.directions + mesh->box.tracers;
}

static size_t place_of(const ref_cells *mesh, size_t cell, int axis) {
  return axis ? cell / mesh->box.elements[0] : cell % mesh->box.elements[0];
}

bool ref_cell_has_wall(const ref_cells *mesh, size_t cell, int axis, int side) {
  const size_t end = side == REF_NEXT ? mesh->box.elements[axis] - 1 : 0;
  return mesh->box.walls[axis] && place_of(mesh, cell, axis) == end;
}

size_t ref_cell_beside(const ref_cells *mesh, size_t cell, int axis, int side) {
  if (ref_cell_has_wall(mesh, cell, axis, side))
    return cell;
  const size_t count = mesh->box.elements[axis], stride = axis ? mesh->box.elements[0] : 1;
  const size_t place = place_of(mesh, cell, axis);
  const size_t other = (side == REF_NEXT ? place + 1 : place + count - 1) % count;
  return cell - place * stride + other * stride;
}

static ref_vector corner(const ref_cells *mesh, size_t cell, int east, int north) {
  const size_t i = place_of(mesh, cell, 0) + (size_t)east;
  const size_t j = place_of(mesh, cell, 1) + (size_t)north;
  return mesh->corners[j * (mesh->box.elements[0] + 1) + i];
}

static ref_vector between(ref_vector from, ref_vector to) {
  return (ref_vector){{to.x[0] - from.x[0], to.x[1] - from.x[1]}};
}

real ref_cell_length(const ref_cells *mesh, size_t cell) {
  if (mesh->box.directions == 2)
    return mesh->box_length / (real)mesh->box.elements[0];
  return mesh->corners[cell + 1].x[0] - mesh->corners[cell].x[0];
}

real ref_cell_area(const ref_cells *mesh, size_t cell) {
  if (mesh->box.directions == 1)
    return mesh->box.sites[cell].width * ref_cell_length(mesh, cell);
  const ref_vector a = between(corner(mesh, cell, 0, 0), corner(mesh, cell, 1, 1));
  const ref_vector b = between(corner(mesh, cell, 1, 0), corner(mesh, cell, 0, 1));
  return (a.x[0] * b.x[1] - a.x[1] * b.x[0]) / 2;
}

/* The cell at a wall takes that of the next one, up to half of its lesser jump. */
static real width_rise(const ref_cells *mesh, size_t cell) {
  size_t middle = cell;
  for (int side = REF_LAST; side <= REF_NEXT; side++)
    if (ref_cell_has_wall(mesh, cell, 0, side))
      middle = ref_cell_beside(mesh, cell, 0, !side);
  const ref_site *sites = mesh->box.sites;
  const real a = sites[middle].width - sites[ref_cell_beside(mesh, middle, 0, REF_LAST)].width;
  const real b = sites[ref_cell_beside(mesh, middle, 0, REF_NEXT)].width - sites[middle].width;
  const real rise = ref_limited_rise(mesh, middle, 0, a, b);
  return middle == cell ? rise : ref_clip(rise, ref_minmod(a, b) / 2);
}

real ref_width_at(const ref_cells *mesh, size_t cell, int side) {
  return mesh->box.sites[cell].width + (side == REF_NEXT ? 1 : -1) * width_rise(mesh, cell);
}

ref_vector ref_face_normal(const ref_cells *mesh, size_t cell, int axis, int side) {
  if (mesh->box.directions == 1) {
    if (ref_cell_has_wall(mesh, cell, 0, side))
      return (ref_vector){{ref_width_at(mesh, cell, side), 0}};
    const size_t other = ref_cell_beside(mesh, cell, 0, side);
    return (ref_vector){
        {fminl(ref_width_at(mesh, cell, side), ref_width_at(mesh, other, !side)), 0}};
  }
  const ref_vector edge = axis ? between(corner(mesh, cell, 1, side), corner(mesh, cell, 0, side))
                               : between(corner(mesh, cell, side, 0), corner(mesh, cell, side, 1));
  return (ref_vector){{edge.x[1], -edge.x[0]}};
}

ref_vector ref_cell_normal(const ref_cells *mesh, size_t cell, int axis) {
  if (mesh->box.directions == 1)
    return (ref_vector){{mesh->box.sites[cell].width, 0}};
  const ref_vector last = ref_face_normal(mesh, cell, axis, REF_LAST);
  const ref_vector next = ref_face_normal(mesh, cell, axis, REF_NEXT);
  return (ref_vector){{(last.x[0] + next.x[0]) / 2, (last.x[1] + next.x[1]) / 2}};
}

ref_vector ref_cell_widening(const ref_cells *mesh, size_t cell) {
  if (mesh->box.directions == 2)
    return (ref_vector){{0, 0}};
  return (ref_vector){{2 * width_rise(mesh, cell), 0}};
}

real ref_along(const ref_cells *mesh, const ref_water *water, ref_vector normal, int i) {
  real sum = 0;
  for (int d = 0; d < mesh->box.directions; d++)
    sum += normal.x[d] * water->c[d][i];
  return sum;
}

ref_water ref_mirrored(const ref_cells *mesh, ref_water water, ref_vector normal) {
  const real square = normal.x[0] * normal.x[0] + normal.x[1] * normal.x[1];
  for (int i = 0; i <= mesh->box.moments; i++) {
    const real along = ref_along(mesh, &water, normal, i);
    for (int d = 0; d < mesh->box.directions; d++)
      water.c[d][i] -= 2 * along * normal.x[d] / square;
  }
  return water;
}
