/* The time loop: steps are planned, tried, and taken again shorter if they fail. */
#include "solver.h"

#include <math.h>

enum { MAX_CAUTION = 14 * CAUTION_PER_HALVING };

/* A step that has fallen to this share of the longest means that speeds are blowing up. */
static const double COLLAPSE = 1e-7;

static void accept(swme_solver *s, const step_plan *plan, const swme_survey *survey) {
  s->survey = *survey;
  swme_progress *progress = &s->progress;
  const double elapsed = progress->time_remainder + plan->duration;
  const double time = plan->lands ? plan->target : progress->time + elapsed;
  progress->time_remainder = plan->lands ? 0 : elapsed - (time - progress->time);
  progress->time = time;
  progress->last_step = plan->duration;
  progress->longest_step = fmax(progress->longest_step, plan->duration);
  progress->caution -= progress->caution > 0;
  progress->implicit_steps += plan->implicit;
  progress->steps++;
  s->mesh->accept(s, plan);
}

static double cautious(const swme_solver *s, double step) {
  static const double QUARTER_POWERS[CAUTION_PER_HALVING] = {1, 0.84, 0.71, 0.59};
  const int caution = (int)s->progress.caution;
  return ldexp(step * QUARTER_POWERS[caution % CAUTION_PER_HALVING],
               -caution / CAUTION_PER_HALVING);
}

static swme_status take_step(swme_solver *s, double until, swme_error *error) {
  swme_progress *progress = &s->progress;
  step_plan plan;
  swme_status status = swme_plan_step(s, until, &plan, error);
  if (status != SWME_OK)
    return status;
  progress->wet_dry = s->physics.wet_dry ? SWME_ON : SWME_OFF;
  const double full = plan.duration;
  const bool is_last = full >= plan.target - progress->time;
  if (!is_last &&
      !(full > COLLAPSE * progress->longest_step && progress->time + full > progress->time))
    return swme_break_down(s, "the time step collapsed", error);

  while (progress->caution <= MAX_CAUTION) {
    plan.duration = cautious(s, full);
    status = swme_plan_stages(s, &plan, error);
    if (status != SWME_OK)
      return status;
    swme_survey survey;
    progress->stages += plan.scheme->stages;
    if (s->mesh->try_step(s, &plan, &survey) && !swme_is_outrun(s, &plan, &survey)) {
      accept(s, &plan, &survey);
      swme_judge_team(s);
      return SWME_OK;
    }
    progress->rejected_steps++;
    progress->caution += CAUTION_PER_HALVING;
  }
  progress->caution = MAX_CAUTION;
  return swme_break_down(s, "no step, however short, keeps the depth positive and the state finite",
                         error);
}

swme_status swme_advance_steps(swme_solver *solver, double until, int64_t max_steps,
                               swme_error *error) {
  if (!solver)
    return swme_fail(error, SWME_BAD_INPUT, "the solver must not be NULL");
  if (!isfinite(until) || until < solver->progress.time || max_steps < 0)
    return swme_fail(error, SWME_BAD_INPUT, "cannot go from t = %.17g to t = %.17g in %lld steps",
                     solver->progress.time, until, (long long)max_steps);
  const uint64_t mode = swme_flush_denormals();
  swme_status status = SWME_OK;
  for (; status == SWME_OK && max_steps > 0 && solver->progress.time < until; max_steps--)
    status = take_step(solver, until, error);
  swme_restore_denormals(mode);
  return status;
}

swme_status swme_advance(swme_solver *solver, double until, swme_error *error) {
  return swme_advance_steps(solver, until, INT64_MAX, error);
}

static double subcell_share(const swme_solver *s) {
  double work[2] = {0};
  for (int thread = 0; thread < s->threads && !has_cells(s); thread++)
    for (int k = 0; k < 2; k++)
      work[k] += (double)s->scratch[thread].work[k];
  combine(s, false, work, 2);
  return work[1] / fmax(work[0] + work[1], 1);
}

swme_status swme_get_plan(swme_solver *solver, swme_plan *plan, swme_error *error) {
  if (!solver || !plan)
    return swme_fail(error, SWME_BAD_INPUT, "the solver and the plan must not be NULL");
  const uint64_t mode = swme_flush_denormals();
  step_plan next;
  const swme_status status = swme_plan_step(solver, solver->progress.time, &next, error);
  if (status == SWME_OK)
    *plan = (swme_plan){.step = cautious(solver, next.duration),
                        .cfl = next.cfl,
                        .implicit_friction = next.implicit,
                        .wet_dry = solver->physics.wet_dry,
                        .threads = solver->threads,
                        .tile_rows = (int)solver->tile_rows,
                        .stepped_share = (double)solver->stepped / (double)solver->elements,
                        .subcell_share = subcell_share(solver)};
  swme_restore_denormals(mode);
  return status;
}

swme_status swme_get_rates(swme_solver *s, double *rates, swme_error *error) {
  if (!s || !rates)
    return swme_fail(error, SWME_BAD_INPUT, "the solver and the array must not be NULL");
  /* One Euler step so long that the state is lost in its rounding, and the rate alone remains. */
  static const time_scheme EULER = {.stages = 1, .stage = {{.duration = 0x1p200}}};
  const uint64_t mode = swme_flush_denormals();
  step_plan plan;
  swme_status status = swme_begin_plan(s, error);
  plan.scheme = &EULER, plan.implicit = false, plan.duration = 1;
  if (status == SWME_OK)
    status = swme_look_ahead(s, s->progress.time, &plan, error);
  if (status == SWME_OK)
    status = swme_plan_stages(s, &plan, error);
  if (status == SWME_OK) {
    plan.duration = 1;
    s->mesh->find_change(s, &plan, 0x1p-200, rates);
  }
  swme_restore_denormals(mode);
  return status;
}

swme_progress swme_get_progress(const swme_solver *solver) {
  return solver->progress;
}

swme_status swme_set_progress(swme_solver *solver, const swme_progress *progress,
                              swme_error *error) {
  if (!solver || !progress)
    return swme_fail(error, SWME_BAD_INPUT, "the solver and the progress must not be NULL");
  double sum = progress->time + progress->time_remainder + progress->longest_step;
  for (int k = 0; k < SWME_LEDGER_ENTRIES; k++)
    sum += progress->ledger[k] + progress->ledger_remainder[k];
  for (int t = 0; t < solver->kernel->info.tracers; t++)
    sum += sqrt(progress->tracer_range[t][1] - progress->tracer_range[t][0]);
  if (!isfinite(sum) || progress->caution < 0 || progress->caution > MAX_CAUTION ||
      progress->steps < 0 || (unsigned)progress->wet_dry > SWME_ON)
    return swme_fail(error, SWME_BAD_INPUT, "no solver can have made this progress");
  solver->progress = *progress;
  solver->surveyed = solver->state_is_new = false;
  return SWME_OK;
}
