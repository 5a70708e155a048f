/* The shapes of cells: a channel's widths and lengths, and a mapping's corners. */
#include "cells.h"

static const double LEAST_END_WIDTH = 1e-9; /* of the last cell, whose width may run out there */

/* ---- Where they lie ---- */

static void find_box_corners(const swme_solver *s, ptrdiff_t element, double (*xy)[2]) {
  const ptrdiff_t indices[2] = {element % s->box->count[0], element / s->box->count[0]};
  for (int axis = 0; axis < 2; axis++) {
    const double ends[2] = {swme_box_coordinate(s, axis, indices[axis], -1),
                            swme_box_coordinate(s, axis, indices[axis], 1)};
    for (int corner = 0; corner < 4; corner++)
      xy[corner][axis] = ends[corner >> axis & 1];
  }
}

static double *corners_at(const swme_solver *s, ptrdiff_t element) {
  return cell_in(s, corners_of(s), element % s->box->count[0], element / s->box->count[0]);
}

void swme_cell_outline(const swme_solver *s, ptrdiff_t element, double (*xy)[2]) {
  if (!s->kernel->info.mapped) {
    find_box_corners(s, element, xy);
    return;
  }
  const double *corners = corners_at(s, element);
  for (int k = 0; k < 8; k++)
    xy[k / 2][k % 2] = corners[k * s->lanes];
}

void swme_cell_centre(const swme_solver *s, ptrdiff_t element, ptrdiff_t node, double *xy) {
  (void)node;
  if (!s->box) {
    *xy = swme_position(s, element, 0);
  } else if (!s->kernel->info.mapped) {
    xy[0] = swme_box_coordinate(s, 0, element % s->box->count[0], 0);
    xy[1] = swme_box_coordinate(s, 1, element / s->box->count[0], 0);
  } else {
    double corners[4][2];
    swme_cell_outline(s, element, corners);
    for (int k = 0; k < 2; k++)
      xy[k] = ((corners[0][k] + corners[3][k]) + (corners[1][k] + corners[2][k])) / 4 + 0.0;
  }
}

double swme_cell_size(const swme_solver *s, ptrdiff_t column, ptrdiff_t row) {
  const int field = s->kernel->bed.inverse_size;
  const double unit = s->physics.area_unit * (s->box ? 4 : 2);
  return field ? unit / cell_in(s, beds_of(s), column, row)[field * s->lanes] : unit;
}

swme_status swme_get_corners(const swme_solver *s, size_t first, size_t count, double *corners,
                             swme_error *error) {
  const swme_status status = swme_check_range(s, first, count, corners, error);
  if (status != SWME_OK)
    return status;
  if (!has_cells(s))
    return swme_fail(error, SWME_BAD_INPUT, "only cells have corners");
  const size_t each = s->box ? 8 : 2;
  memset(corners, 0, count * each * sizeof *corners);
  for (size_t k = 0; k < count; k++) {
    const ptrdiff_t element = (ptrdiff_t)(first + k);
    if (s->box && is_own(s, element))
      swme_cell_outline(s, element, (double(*)[2])(corners + k * each));
    for (size_t face = 0; !s->box && face < 2; face++)
      corners[k * each + face] = swme_position(s, element, s->outline.nodes[face]);
  }
  combine(s, false, corners, count * each);
  return SWME_OK;
}

/* ---- Mappings ---- */

/* Times half of the face's length, and towards the box's larger x or y unless it is mirrored. */
static void find_normal(double (*xy)[2], int side, double normal[2]) {
  const int axis = side / 2, start = side % 2 << axis, end = start + (2 >> axis);
  const double way = axis == 0 ? 0.5 : -0.5;
  normal[0] = way * (xy[end][1] - xy[start][1]);
  normal[1] = way * (xy[start][0] - xy[end][0]);
}

/* Negative where the mapping is mirrored. */
static double find_jacobian(double (*xy)[2]) {
  return ((xy[3][0] - xy[0][0]) * (xy[2][1] - xy[1][1]) -
          (xy[3][1] - xy[0][1]) * (xy[2][0] - xy[1][0])) /
         8;
}

void swme_face_normal(const swme_solver *s, ptrdiff_t element, int side, double normal[2]) {
  if (!s->kernel->info.mapped) {
    swme_read_metric(s, element, 0, side / 2, normal);
    return;
  }
  double xy[4][2];
  swme_cell_outline(s, element, xy);
  find_normal(xy, side, normal);
  if (find_jacobian(xy) < 0)
    normal[0] = -normal[0], normal[1] = -normal[1];
}

/* `shape` is that of the cell after the face. */
static void set_face(const swme_solver *s, double *shape, int axis, const double normal[2]) {
  double *face = shape + (s->kernel->bed.face + 3 * axis) * s->lanes;
  face[0] = hypot(normal[0], normal[1]);
  for (int k = 0; k < 2; k++)
    face[(1 + k) * s->lanes] = normal[k] / face[0];
}

static void map_cell(const swme_solver *s, ptrdiff_t element, double (*xy)[2]) {
  const swme_bed_layout *layout = &s->kernel->bed;
  double *corners = corners_at(s, element), *shape = stored(s, 0, element);
  for (int k = 0; k < 8; k++)
    corners[k * s->lanes] = xy[k / 2][k % 2];
  shape[layout->inverse_size * s->lanes] = 1 / fabs(find_jacobian(xy));
  for (int axis = 0; axis < 2; axis++) {
    double low[2], high[2];
    swme_face_normal(s, element, 2 * axis, low);
    swme_face_normal(s, element, 2 * axis + 1, high);
    set_face(s, shape, axis, low);
    for (int k = 0; k < 2; k++)
      shape[(layout->metric + 2 * axis + k) * s->lanes] = (low[k] + high[k]) / 2;
  }
}

swme_status swme_set_corners(swme_solver *s, size_t first, size_t count, const double *corners,
                             swme_error *error) {
  const swme_status status = swme_check_range(s, first, count, corners, error);
  if (status != SWME_OK)
    return status;
  if (!s->kernel->info.mapped || !has_cells(s))
    return swme_fail(error, SWME_BAD_INPUT,
                     "a kernel must be generated as mapped, at degree 0, to take corners");
  for (ptrdiff_t k = 0; k < 8 * (ptrdiff_t)count; k++)
    if (!isfinite(corners[k]))
      return swme_refuse_value(s, first, k / 8, "the mapping", corners[k], "", error);
  for (size_t k = 0; k < count; k++) {
    double xy[4][2];
    if (is_own(s, (ptrdiff_t)(first + k)))
      map_cell(s, (ptrdiff_t)(first + k), memcpy(xy, corners + 8 * k, sizeof xy));
  }
  s->surveyed = false;
  return SWME_OK;
}

/* A cell is sound if it turns the same way at all four corners. */
static bool folds(double (*xy)[2], double orientation) {
  for (int corner = 0; corner < 4; corner++) {
    double a[2], b[2];
    find_normal(xy, corner % 2, a);
    find_normal(xy, SOUTH + corner / 2, b);
    if (!(orientation * (a[0] * b[1] - a[1] * b[0]) >
          LEAST_SINE * hypot(a[0], a[1]) * hypot(b[0], b[1])))
      return true;
  }
  return false;
}

/* Of the face after a cell. Two periodic sides match if one is the other moved. */
static int fault_after(const swme_solver *s, ptrdiff_t element, int axis, double (*xy)[2]) {
  const ptrdiff_t other = element_beyond(s, element, 2 * axis + 1), across = s->box->count[0];
  if (other == NO_BLOCK)
    return FAULTS;
  const double *kept =
      cell_in(s, corners_of(s), element % across + (axis == 0), element / across + axis);
  double next[4][2], a[2], b[2];
  for (int k = 0; k < 8; k++)
    next[k / 2][k % 2] = kept[k * s->lanes];
  find_normal(xy, 2 * axis + 1, a);
  find_normal(next, 2 * axis, b);
  const double slack = MOST_MISMATCH * (fabs(a[0]) + fabs(a[1]));
  const double turn = fabs(a[0] - b[0]) + fabs(a[1] - b[1]), *start = xy[1 << axis];
  if (other <= element)
    return turn <= slack ? FAULTS : MISMATCH;
  return turn + fabs(start[0] - next[0][0]) + fabs(start[1] - next[0][1]) <= slack ? FAULTS : TEAR;
}

static swme_status survey_mapping(swme_solver *s, swme_error *error) {
  swme_wrap_cells(s, corners_of(s));
  double xy[4][2], orientation = 0, first[FAULTS + 1] = {-INFINITY, -INFINITY, -INFINITY, 0};
  for (ptrdiff_t element = s->own[0]; element < s->own[1]; element++) {
    swme_cell_outline(s, element, xy);
    orientation += find_jacobian(xy) < 0 ? -1 : 1;
  }
  combine(s, false, &orientation, 1);
  s->cells->slenderness = 0;
  for (ptrdiff_t element = s->own[1] - 1; element >= s->own[0]; element--) {
    swme_cell_outline(s, element, xy);
    if (folds(xy, orientation < 0 ? -1 : 1))
      first[FOLD] = -(double)element;
    double closeness[2], normal[2];
    for (int axis = 0; axis < 2; axis++) {
      const int fault = fault_after(s, element, axis, xy);
      if (fault != FAULTS)
        first[fault] = -(double)element;
      const double jacobian = swme_read_metric(s, element, 0, axis, normal);
      closeness[axis] = hypot(normal[0], normal[1]) / (2 * jacobian);
    }
    const double sum = closeness[0] + closeness[1];
    first[FAULTS] = fmax(first[FAULTS], sum);
    s->cells->slenderness = fmax(s->cells->slenderness, fmax(closeness[0], closeness[1]) / sum);
  }
  combine(s, true, &s->cells->slenderness, 1);
  return swme_judge_mapping(s, first, error);
}

/* The faces on the east and north sides have no cell after them, but a ghost. */
static void set_last_faces(const swme_solver *s) {
  const ptrdiff_t *count = s->box->count;
  for (int side = RIGHT; side <= NORTH; side += 2) {
    for (ptrdiff_t line = 0; line < count[side == RIGHT]; line++) {
      const ptrdiff_t element = element_on(s, side, line);
      double normal[2];
      if (!is_own(s, element))
        continue;
      swme_face_normal(s, element, side, normal);
      set_face(s,
               side == RIGHT ? cell_in(s, beds_of(s), count[0], line)
                             : cell_in(s, beds_of(s), line, count[1]),
               side / 2, normal);
    }
  }
}

/* ---- Channels ---- */

static double *field_at(const swme_solver *s, ptrdiff_t field, ptrdiff_t cell) {
  return cell_in(s, swme_cell_array(s, field), cell, 0);
}

/* Beyond a wall or an open end, the cell itself. */
static ptrdiff_t cell_beside(const swme_solver *s, ptrdiff_t cell, ptrdiff_t way) {
  return is_periodic(s, LEFT) ? (cell + way + s->elements) % s->elements
                              : clamp(cell + way, 0, s->elements - 1);
}

/* From a cell's centre to its next face, limited as the water's is. At an end it is that of the
 * next cell, as far as the two agree. */
static double width_rise(const swme_solver *s, ptrdiff_t cell) {
  const swme_bed_layout *layout = &s->kernel->bed;
  const bool is_inner = is_periodic(s, LEFT) || s->elements < 3;
  const ptrdiff_t middle = is_inner ? cell : clamp(cell, 1, s->elements - 2);
  const double own = *field_at(s, layout->metric, middle);
  const double before = own - *field_at(s, layout->metric, cell_beside(s, middle, -1));
  const double after = *field_at(s, layout->metric, cell_beside(s, middle, 1)) - own;
  const double central = *field_at(s, layout->spacing, middle) * before +
                         *field_at(s, layout->spacing + 1, middle) * after;
  const double most = (middle == cell ? 1 : 0.5) * fmin(fabs(before), fabs(after));
  const double size = fmin(fmin(fabs(central), most), *field_at(s, layout->metric, cell));
  return before * after > 0 ? copysign(size, central) : 0;
}

/* A face is as wide as the narrower of the two cells makes it. */
static void survey_channel(swme_solver *s) {
  const swme_bed_layout *layout = &s->kernel->bed;
  s->stiffest.width = INFINITY;
  s->cells->narrowing = 0;
  for (ptrdiff_t face = 0; face <= s->elements; face++) {
    const ptrdiff_t before = cell_beside(s, face, -1), after = cell_beside(s, face - 1, 1);
    const double left = *field_at(s, layout->metric, before);
    const double right = *field_at(s, layout->metric, after);
    const bool is_end = !is_periodic(s, LEFT) && (face == 0 || face == s->elements);
    const double widths[2] = {left + width_rise(s, before), right - width_rise(s, after)};
    *field_at(s, layout->face, face) =
        is_end ? fmax(widths[face == 0], LEAST_END_WIDTH * left) : fmin(widths[0], widths[1]);
    for (int side = LEFT; side <= RIGHT; side++)
      *field_at(s, layout->face + 1 + side, face) =
          is_end ? 0 : widths[side] / *field_at(s, layout->face, face) - 1;
    s->stiffest.width = fmin(s->stiffest.width, right);
    s->cells->narrowing = fmax(s->cells->narrowing, fabs(right - left) / fmin(left, right));
  }
  for (ptrdiff_t cell = 0; cell < s->elements; cell++)
    *field_at(s, layout->widening, cell) = 2 * width_rise(s, cell);
}

static void fill_channel(const swme_solver *s) {
  const swme_bed_layout *layout = &s->kernel->bed;
  for (ptrdiff_t cell = 0; cell < s->elements; cell++) {
    const double length = length_of(s, cell), stretch = length / s->physics.element_width;
    *field_at(s, layout->metric, cell) = 1;
    *field_at(s, layout->stretch, cell) = stretch;
    *field_at(s, layout->inverse_size, cell) = 1 / stretch;
    for (int side = LEFT; side <= RIGHT; side++) {
      const double other = length_of(s, cell_beside(s, cell, side == LEFT ? -1 : 1));
      *field_at(s, layout->spacing + side, cell) = length / (2 * (length + other));
    }
  }
}

/* ---- Both ---- */

/* The lanes that hold no cell are stepped with the others, and must not divide by 0. */
static void pad_channel(const swme_solver *s) {
  for (ptrdiff_t cell = -MARGIN * s->lanes; cell < (s->cells->grid.pitch - MARGIN) * s->lanes;
       cell++)
    *field_at(s, s->kernel->bed.metric, cell) = 1;
}

void swme_fill_shapes(swme_solver *s) {
  if (is_channel(s)) {
    pad_channel(s);
    fill_channel(s);
  }
  for (ptrdiff_t element = s->own[0]; s->kernel->info.mapped && element < s->own[1]; element++) {
    double xy[4][2];
    find_box_corners(s, element, xy);
    map_cell(s, element, xy);
  }
}

swme_status swme_survey_shapes(swme_solver *s, swme_error *error) {
  const double *unit = s->physics.unit;
  s->cells->slenderness = fmax(unit[0], unit[1]) / (unit[0] + unit[1]);
  if (is_channel(s))
    survey_channel(s);
  if (!s->kernel->info.mapped)
    return SWME_OK;
  set_last_faces(s);
  return survey_mapping(s, error);
}

void swme_survey_ruggedness(swme_solver *s) {
  double most = 0;
  for (ptrdiff_t row = first_row(s); row < end_row(s); row++) {
    for (ptrdiff_t column = 0; column < s->cells->grid.count[0]; column++) {
      const double bed = *cell_in(s, beds_of(s), column, row);
      const double west = fabs(bed - *cell_in(s, beds_of(s), column - 1, row));
      const double south = s->box ? fabs(bed - *cell_in(s, beds_of(s), column, row - 1)) : 0;
      most = west > most ? west : most;
      most = south > most ? south : most;
    }
  }
  combine(s, true, &most, 1);
  s->cells->ruggedness = most;
}
