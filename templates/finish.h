/* What every stage begins with, and what follows the sweeps in some. */

static void set_up(const swme_physics *physics, const swme_stage *stage, constants *c) {
  const friction f = friction_at(physics, splat(1));
  const bool is_explicit = physics->law != SWME_NO_FRICTION && stage->implicit_duration == 0;
  c->gravity = physics->gravity;
  c->has_friction = DIMENSIONS == 1 && is_explicit && physics->constant_drag && !physics->cut;
  c->recalls_friction = is_explicit && !c->has_friction;
  c->recalls_sources = stage->supply || physics->slope != 0;
  c->recall = c->recalls_friction || c->recalls_sources ? 1 : stage->recall;
  c->remembers = stage->remember && stage->implicit_duration == 0;
  for (int node = 0; node < NODES; node++) {
    const double unit = physics->unit[0] * NODE_SCALE[node];
    c->friction_weight[node] = 1 / unit;
    c->viscosity[node] = c->friction_weight[node] * f.viscosity[0];
    c->drag[node] = c->friction_weight[node] * f.linear[0];
    for (int v = 0; v < VARIABLES; v++)
      c->duration[node][v] = -stage->duration * unit * EQUATION_SCALE[v];
  }
}

OUTLINE void add_source(const swme_stage *stage, const constants *c) {
  const element_row *source = (const element_row *)stage->source;
  const ground *bed = (const ground *)stage->bed;
  element_row *next = (element_row *)stage->next, *memory = (element_row *)stage->memory;
  for (size_t row = 0; row < stage->rows; row++) {
    for (int node = 0; node < POINTS; node++) {
      for (int v = 0; v < VARIABLES; v++) {
        next[row].at[node][v] += stage->duration * source[row].at[node][v];
        if (c->remembers)
          memory[row].at[node][v] += stage->duration / c->duration[node % NODES][v] *
                                     (size_at(bed + row, node) * source[row].at[node][v]);
      }
    }
  }
}

OUTLINE void return_towards_start(const swme_stage *stage) {
  const vec *start = (const vec *)stage->start, share = splat(stage->start_share);
  vec *next = (vec *)stage->next;
  for (size_t index = stage->rows * POINTS * VARIABLES; index-- > 0;)
    next[index] = between(next[index], start[index], share);
}

${limiter}

OUTLINE void hold_back_edges(const swme_physics *physics, element_row *row) {
  const vec thin = thin_depth(highest_depth(row)), lead = front_lead(thin, splat(physics->gravity));
  vec least[WATER] = {0}, most[WATER] = {0};
  POINT_LOOP for (int node = 0; node < POINTS; node++) {
    widen_velocity_range(row->at[node], thin, least, most);
  }
  POINT_LOOP for (int node = 0; node < POINTS; node++) hold_back(row->at[node], least, most, lead);
}

OUTLINE bool keep_positive(const swme_physics *physics, const swme_stage *stage) {
  const ground *bed = (const ground *)stage->bed;
  element_row *row = (element_row *)stage->next;
  for (const element_row *end = row + stage->rows; row < end; row++, bed++) {
    const vec lowest = where_flowing(bed, lowest_depth(row), INFINITY);
    if (RARELY(any_less(lowest, splat(0))) && !limit(physics, bed, row))
      return false;
    const bool holds_back = DIMENSIONS == 2 || physics->limited;
    if (holds_back && any_less(lowest, thin_depth(highest_depth(row))))
      hold_back_edges(physics, row);
    if (any_less(lowest, taming_depth(physics->dry_depth))) {
      const vec inverse = inverse_film_depth(highest_depth(row), physics->dry_depth);
      POINT_LOOP for (int node = 0; node < POINTS; node++) tame(row->at[node], inverse);
    }
  }
  return true;
}

INLINE bool finish_stage(const swme_physics *physics, const swme_stage *stage, const constants *c) {
  if (stage->source)
    add_source(stage, c);
  if (stage->start_share != 0)
    return_towards_start(stage);
  if (physics->wet_dry && !stage->raw && !keep_positive(physics, stage))
    return false;
#if TRACERS
  if (physics->bounds_tracers && !stage->raw)
    keep_tracers_in_range(physics, stage);
#endif
  if (stage->implicit_duration > 0)
    relax_rows(physics, stage, c);
  return true;
}
