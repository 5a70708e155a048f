/* The two ends of a line, whether it has elements or cells. */
#include "line.h"

void swme_describe_end(const swme_solver *s, int side, end_element *end) {
  end->side = side;
  end->physics = &s->end_physics[side];
  end->memory = &s->progress.ends[side];
  end->length = length_of(s, element_at_end(s, side));
  end->breadth = end->physics->width;
  end->tilt = outward_of(side) * s->physics.slope;
  end->rated_depth = s->ratings[side].depth;
}

/* Returns its pace. */
static double read_present_end(const swme_solver *s, int side, end_element *end) {
  end_line line;
  s->mesh->read_end(s, side, 0, &line);
  swme_describe_end(s, side, end);
  swme_read_end(s, line.state, line.bed, is_channel(s) ? line.width : NULL, 1, end);
  return line.pace;
}

static void read_end_of_reach(const swme_solver *s, int side, end_element *end) {
  read_present_end(s, side, end);
  end_line other;
  s->mesh->read_end(s, !side, 0, &other);
  const double fall = other.bed[outline_point_at(s, !side)] - end->bed;
  end->reach_slope = fall / (s->config.domain[1] - s->config.domain[0]) + end->tilt;
}

swme_status swme_survey_ends(swme_solver *s, swme_error *error) {
  for (int side = LEFT; side <= RIGHT; side++) {
    end_line line;
    s->mesh->read_end(s, side, 0, &line);
    s->end_physics[side].width = line.width[outline_point_at(s, side)];
    swme_read_friction(s, element_at_end(s, side), side == LEFT ? 0 : s->nodes - 1,
                       &s->end_physics[side]);
    const char *fault =
        swme_outlet_fault(s->kernel, &s->end_physics[side], boundary_of(&s->config, side));
    if (fault)
      return swme_refuse_side(error, SWME_BAD_INPUT, s->kernel, side, NAN, fault);
  }
  return SWME_OK;
}

void swme_meet_ends(swme_solver *s) {
  for (int side = LEFT; side <= RIGHT; side++) {
    if (swme_is_known_end(s, side, &s->progress.ends[side]))
      continue;
    end_element end;
    read_end_of_reach(s, side, &end);
    const bool is_open = boundary_of(&s->config, side)->kind == SWME_OPEN;
    swme_meet_end(s, &end, is_open ? swme_get_totals(s).mass : 0, &s->progress.ends[side]);
  }
}

void swme_follow_ends(swme_solver *s, double step) {
  for (int side = LEFT; side <= RIGHT; side++) {
    if (boundary_of(&s->config, side)->kind != SWME_OPEN ||
        !s->mesh->is_stepped(s, element_at_end(s, side)))
      continue;
    end_element end;
    read_end_of_reach(s, side, &end);
    swme_follow_open_end(s, &end, step, &s->progress.ends[side]);
  }
}

double swme_surface_at_end(const swme_solver *s, int side, double *depth) {
  end_element end;
  read_present_end(s, side, &end);
  *depth = end.trace[0];
  return end.bed + end.trace[0];
}

void swme_survey_end(const swme_solver *s, int side, inflow *found) {
  end_element end;
  const double pace = read_present_end(s, side, &end);
  double ghost[MAX_VARIABLES];
  swme_find_ghost(s, &end, &found->values[side], ghost);
  found->depth[side] = ghost[0], found->discharge[side] = ghost[1];
  found->speed = fmax(found->speed, pace * s->kernel->speed(&s->physics, ghost));
}
