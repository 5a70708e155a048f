/* The sides of a box. Each line of nodes that meets one has an end, as in one dimension. */
#include "box.h"

enum { BISECTIONS = 25 };

static const double NOMINAL_SLOPE = 1e-3; /* for conveyance, of which only the ratios count */

static ptrdiff_t point_of(const swme_solver *s, int side, ptrdiff_t line) {
  return point_at_side(s, side, line % s->nodes);
}

static ptrdiff_t first_line_of(const swme_solver *s, int side, ptrdiff_t element) {
  return (side < SOUTH ? element / s->box->count[0] : element % s->box->count[0]) * s->nodes;
}

#define EACH_OWN_LINE(s, side, line)                                                               \
  for (ptrdiff_t line = 0; (line) < (s)->box->sides[side].count; (line)++)                         \
    if (is_own(s, element_on(s, side, line)))

typedef struct {
  end_element end;
  swme_physics physics;
  double normal[2]; /* a unit vector, towards the box's larger x or y */
  double pace;      /* what the ghost's speed counts for in the step */
} line_end;

/* Turns the two velocities to lie along and across `normal`, or back. */
static void turn(const swme_solver *s, const double normal[2], double way, double *u) {
  for (ptrdiff_t v = 1; v <= s->profile; v++) {
    /* NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): a state has both profiles. */
    const double x = u[v], y = u[v + s->profile];
    u[v] = normal[0] * x + way * normal[1] * y,
    u[v + s->profile] = normal[0] * y - way * normal[1] * x;
  }
}

static void gather_line(const swme_solver *s, int side, ptrdiff_t line, const double *state,
                        end_line *end) {
  const ptrdiff_t element = element_on(s, side, line);
  const double *beds = stored(s, 0, element);
  for (ptrdiff_t node = 0; node < s->nodes; node++) {
    const ptrdiff_t at = point_on(s, side / 2, line % s->nodes, node);
    for (ptrdiff_t v = 0; v < s->variables; v++)
      end->state[node * s->variables + v] = state[(at * s->variables + v) * s->lanes];
    end->bed[node] = beds[at * s->lanes];
  }
  swme_read_metric(s, element, point_of(s, side, line), side / 2, end->normal);
}

void swme_read_last_line(const swme_solver *s, int side, ptrdiff_t line, end_line *end) {
  gather_line(s, side, line, stored(s, STATE, element_on(s, side, line)), end);
}

/* All but the water. */
static void describe_line_end(const swme_solver *s, int side, ptrdiff_t line, line_end *found) {
  const side_lines *lines = &s->box->sides[side];
  const ptrdiff_t element = element_on(s, side, line), point = point_of(s, side, line);
  double n[2], across[2];
  const double jacobian = swme_read_metric(s, element, point, side / 2, n),
               size = sqrt(n[0] * n[0] + n[1] * n[1]);
  swme_read_metric(s, element, point, !(side / 2), across);
  found->pace = s->physics.element_width *
                (size + sqrt(across[0] * across[0] + across[1] * across[1])) / (2 * jacobian);
  found->physics = s->physics;
  swme_read_friction(s, element, point, &found->physics);

  end_element *end = &found->end;
  end->side = side;
  end->physics = &found->physics;
  end->memory = &lines->memory[line];
  end->length = 2 * jacobian / size;
  end->breadth = lines->breadth[line];
  end->tilt = side < SOUTH
                  ? outward_of(side) * s->physics.slope * 2 * s->physics.half_length / end->length
                  : 0;
  end->rated_depth = lines->depth[line];
  end->reach_slope =
      (s->box->sides[side ^ 1].bed[line] - lines->bed[line]) / lines->reach[line] + end->tilt;
}

static void read_line_end(const swme_solver *s, int side, ptrdiff_t line, end_line *water,
                          line_end *found) {
  describe_line_end(s, side, line, found);
  const double *n = water->normal, size = sqrt(n[0] * n[0] + n[1] * n[1]);
  found->normal[0] = n[0] / size, found->normal[1] = n[1] / size;
  for (ptrdiff_t node = 0; node < s->outline.count; node++)
    turn(s, found->normal, 1, water->state + node * s->variables);
  swme_read_end(s, water->state, water->bed, NULL, 1, &found->end);
}

static void read_present_end(const swme_solver *s, int side, ptrdiff_t line, line_end *found) {
  end_line water;
  s->mesh->read_end(s, side, line, &water);
  read_line_end(s, side, line, &water, found);
}

static void find_line_ghost(const swme_solver *s, const end_element *end,
                            const swme_boundary_values *values, double *ghost) {
  const swme_boundary *boundary = boundary_of(&s->config, end->side);
  if (end->bed == SWME_SOLID_BED) {
    memcpy(ghost, end->trace, (size_t)s->variables * sizeof *ghost);
    return;
  }
  swme_find_ghost(s, end, values, ghost);
  const double inflow = -end->outward * ghost[1];
  /* Where the mass flux is set, a ghost that is deeper than the water brings none of its own, so it
   * must not bring more momentum along the side either. */
  if (is_metered(boundary, values) && ghost[0] > end->trace[0] && inflow <= 0)
    for (ptrdiff_t v = 1 + s->profile; v < s->water; v++)
      ghost[v] = end->trace[v];
  /* Nothing holds back a film that shoots in at a shore, and a bent line would speed it up. */
  if (boundary->kind == SWME_OPEN && end->min_depth < end->mean[0] / 2) {
    const double critical = ghost[0] * sqrt(end->gravity * ghost[0]);
    ghost[1] = inflow > critical ? -end->outward * critical : ghost[1];
  }
}

void swme_find_side_ghost(const swme_solver *s, int side, ptrdiff_t line, const end_line *water,
                          const swme_boundary_values *values, double *ghost) {
  line_end found;
  describe_line_end(s, side, line, &found);
  swme_read_end(s, water->state, water->bed, NULL, 1, &found.end);
  found.end.rated_depth += s->box->sides[side].bed[line] - found.end.bed;
  find_line_ghost(s, &found.end, values, ghost);
}

static void clear(const side_lines *lines, double *values) {
  memset(values, 0, (size_t)lines->count * sizeof *values);
}

static void measure_side(const swme_solver *s, int side) {
  const side_lines *lines = &s->box->sides[side];
  double *const arrays[] = {lines->bed, lines->span, lines->depth, lines->breadth};
  for (size_t k = 0; k < 4; k++)
    clear(lines, arrays[k]);
  EACH_OWN_LINE(s, side, line) {
    const ptrdiff_t element = element_on(s, side, line), point = point_of(s, side, line);
    double n[2];
    const double jacobian = swme_read_metric(s, element, point, side / 2, n),
                 size = hypot(n[0], n[1]);
    end_line end;
    s->mesh->read_end(s, side, line, &end);
    lines->bed[line] = end.bed[outline_point_at(s, side)];
    lines->span[line] =
        s->kernel->info.weights[line % s->nodes] * hypot(end.normal[0], end.normal[1]);
    lines->depth[line] = 2 * jacobian / size;
  }
  for (size_t k = 0; k < 3; k++)
    combine(s, false, arrays[k], (size_t)lines->count);
}

swme_status swme_survey_sides(swme_solver *s, swme_error *error) {
  for (int side = 0; side < SIDES; side++)
    measure_side(s, side);
  for (int side = 0; side < SIDES; side++) {
    const side_lines *lines = &s->box->sides[side];
    const swme_boundary *boundary = boundary_of(&s->config, side);
    s->physics.metered |= boundary->kind == SWME_PRESCRIBED || boundary->kind == SWME_RATING;
    const ptrdiff_t elements = s->box->count[side / 2];
    bool is_solid = true;
    /* `depth` still holds the lengths of the elements at the two ends. */
    for (ptrdiff_t line = 0; line < lines->count; line++) {
      is_solid &= lines->bed[line] == SWME_SOLID_BED;
      lines->reach[line] =
          (double)elements * (lines->depth[line] + s->box->sides[side ^ 1].depth[line]) / 2;
    }
    if (is_solid && is_metered(boundary, &boundary->values))
      return swme_refuse_side(error, SWME_BAD_INPUT, s->kernel, side, NAN,
                              "is solid land all along, so no discharge can pass it");
    double is_unheld = 0;
    EACH_OWN_LINE(s, side, line) {
      swme_physics place = s->physics;
      swme_read_friction(s, element_on(s, side, line), point_of(s, side, line), &place);
      is_unheld = swme_outlet_fault(s->kernel, &place, boundary) ? 1 : is_unheld;
    }
    combine(s, true, &is_unheld, 1);
    const swme_physics frictionless = {.law = SWME_NO_FRICTION, .gravity = 1, .element_width = 1};
    if (is_unheld > 0)
      return swme_refuse_side(error, SWME_BAD_INPUT, s->kernel, side, NAN,
                              swme_outlet_fault(s->kernel, &frictionless, boundary));
  }
  return SWME_OK;
}

void swme_meet_sides(swme_solver *s) {
  for (int side = 0; side < SIDES; side++) {
    const side_lines *lines = &s->box->sides[side];
    EACH_OWN_LINE(s, side, line) {
      if (swme_is_known_end(s, side, &lines->memory[line]))
        continue;
      line_end found;
      read_present_end(s, side, line, &found);
      swme_meet_end(s, &found.end, found.end.mean[0] * lines->reach[line], &lines->memory[line]);
    }
  }
}

void swme_follow_sides(swme_solver *s, double step) {
  for (int side = 0; side < SIDES; side++) {
    if (boundary_of(&s->config, side)->kind != SWME_OPEN || s->physics.law == SWME_NO_FRICTION)
      continue;
    EACH_OWN_LINE(s, side, line) {
      if (!s->mesh->is_stepped(s, element_on(s, side, line)))
        continue;
      line_end found;
      read_present_end(s, side, line, &found);
      swme_follow_open_end(s, &found.end, step, &s->box->sides[side].memory[line]);
    }
  }
}

static double depth_of(const swme_solver *s, int side, ptrdiff_t line) {
  end_line end;
  s->mesh->read_end(s, side, line, &end);
  return end.state[outline_point_at(s, side) * s->variables];
}

/* The lanes of a block that lie at a side. */
#define EACH_LANE_AT(s, index, side, lane)                                                         \
  for (ptrdiff_t lane = (side) == RIGHT ? lanes_in(s, index) - 1 : 0;                              \
       (lane) < ((side) == LEFT ? 1 : lanes_in(s, index)); (lane)++)

unsigned swme_stirred_lanes(const swme_solver *s, ptrdiff_t index, int side) {
  const swme_boundary *boundary = boundary_of(&s->config, side);
  unsigned lanes = 0;
  if (!is_passable(boundary))
    return 0;
  EACH_LANE_AT(s, index, side, lane) {
    const ptrdiff_t first = first_line_of(s, side, first_element(s, index) + lane);
    for (ptrdiff_t line = first; line < first + s->nodes; line++)
      lanes |= (unsigned)swme_may_stir(boundary, &s->box->sides[side].memory[line],
                                       depth_of(s, side, line))
               << lane;
  }
  return lanes;
}

void swme_set_block_ghost(const swme_solver *s, int side, ptrdiff_t index, const double *state,
                          const swme_boundary_values *values, double *ghosts) {
  EACH_LANE_AT(s, index, side, lane) {
    const ptrdiff_t first = first_line_of(s, side, first_element(s, index) + lane);
    for (ptrdiff_t line = 0; line < s->nodes; line++) {
      line_end found;
      double ghost[MAX_VARIABLES];
      end_line water;
      gather_line(s, side, first + line, state + lane, &water);
      read_line_end(s, side, first + line, &water, &found);
      find_line_ghost(s, &found.end, values, ghost);
      turn(s, found.normal, -1, ghost);
      for (ptrdiff_t v = 0; v < s->variables; v++)
        ghosts[(line * s->variables + v) * s->lanes + lane] = ghost[v];
    }
  }
}

/* ---- Sharing a discharge ----
 *
 * It goes by the conveyance under one level surface. By each line's own depth, a line that got more
 * would deepen, and get more yet. */

/* The mean over the water, or the lowest bed if there is none. */
static double read_surface(const swme_solver *s, int side, double *deepest) {
  const side_lines *lines = &s->box->sides[side];
  clear(lines, lines->depth);
  EACH_OWN_LINE(s, side, line) lines->depth[line] = depth_of(s, side, line);
  combine(s, false, lines->depth, (size_t)lines->count);
  double lowest = INFINITY, area = 0, moment = 0;
  *deepest = 0;
  for (ptrdiff_t line = 0; line < lines->count; line++)
    lowest = fmin(lowest, lines->bed[line]), *deepest = fmax(*deepest, lines->depth[line]);
  for (ptrdiff_t line = 0; line < lines->count; line++) {
    const double part = lines->span[line] * lines->depth[line];
    area += part, moment += part * (lines->depth[line] + (lines->bed[line] - lowest));
  }
  return lowest + (area > 0 ? moment / area : 0);
}

static double critical_discharge(const swme_solver *s, const side_lines *lines, double surface) {
  double sum = 0;
  for (ptrdiff_t line = 0; line < lines->count; line++) {
    const double depth = surface - lines->bed[line];
    sum += depth > 0 ? lines->span[line] * depth * sqrt(s->physics.gravity * depth) : 0;
  }
  return sum;
}

/* Water that comes onto dry ground needs a surface at which it is critical, at least. */
static double raise_surface(const swme_solver *s, const side_lines *lines, double surface,
                            double inflow) {
  if (critical_discharge(s, lines, surface) > inflow)
    return surface;
  double rise = 1e-9 * (s->physics.element_width + fabs(surface));
  while (critical_discharge(s, lines, surface + rise) <= inflow)
    rise *= 2;
  double high = surface + rise;
  for (int round = 0; round < BISECTIONS && inflow > 0; round++) {
    const double middle = (surface + high) / 2;
    *(critical_discharge(s, lines, middle) > inflow ? &high : &surface) = middle;
  }
  return high;
}

/* A depth that is given holds all along the side. */
static double depth_under(const side_lines *lines, ptrdiff_t line, double surface, double given) {
  if (lines->bed[line] == SWME_SOLID_BED)
    return 0;
  return given > 0 ? given : fmax(surface - lines->bed[line], 0);
}

static void share_discharge(const swme_solver *s, int side, double surface, double given_depth,
                            double inflow) {
  const side_lines *lines = &s->box->sides[side];
  surface = raise_surface(s, lines, surface, fmax(inflow, 0));
  double *conveyance = lines->breadth, whole = 0;
  clear(lines, conveyance);
  EACH_OWN_LINE(s, side, line) {
    const double depth = depth_under(lines, line, surface, given_depth);
    swme_physics place = s->physics;
    swme_read_friction(s, element_on(s, side, line), point_of(s, side, line), &place);
    conveyance[line] =
        depth > 0 ? depth * s->kernel->normal_velocity(&place, depth, NOMINAL_SLOPE) : 0;
  }
  combine(s, false, conveyance, (size_t)lines->count);
  for (ptrdiff_t line = 0; line < lines->count; line++)
    whole += lines->span[line] * conveyance[line];
  if (!(whole > 0 && isfinite(whole))) {
    /* No friction holds a flow there. Any even one would give these. */
    whole = 0;
    for (ptrdiff_t line = 0; line < lines->count; line++) {
      conveyance[line] = pow(depth_under(lines, line, surface, given_depth), 1.5);
      whole += lines->span[line] * conveyance[line];
    }
  }
  for (ptrdiff_t line = 0; line < lines->count; line++)
    lines->breadth[line] = whole / conveyance[line];
}

double swme_surface_at_side(const swme_solver *s, int side, double *depth) {
  const double surface = read_surface(s, side, depth);
  share_discharge(s, side, surface, NAN, 0);
  return surface;
}

void swme_survey_side(const swme_solver *s, int side, inflow *found) {
  const swme_boundary_values *values = &found->values[side];
  double most[3] = {0}; /* depth, discharge and speed */
  if (is_metered(boundary_of(&s->config, side), values)) {
    const double surface = read_surface(s, side, &most[0]);
    share_discharge(s, side, isnan(values->surface) ? surface : values->surface, values->depth,
                    -outward_of(side) * values->discharge);
    most[0] = 0;
  }
  EACH_OWN_LINE(s, side, line) {
    line_end at;
    double ghost[MAX_VARIABLES];
    read_present_end(s, side, line, &at);
    find_line_ghost(s, &at.end, values, ghost);
    most[0] = fmax(most[0], ghost[0]), most[1] = fmax(most[1], fabs(ghost[1]));
    most[2] = fmax(most[2], at.pace * s->kernel->speed(&s->physics, ghost));
  }
  combine(s, true, most, 3);
  found->depth[side] = most[0], found->discharge[side] = most[1];
  found->speed = fmax(found->speed, most[2]);
}
