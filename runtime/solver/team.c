/* How many threads take the next step, where the choice is the solver's.
 *
 * If another program has one of the cores, every barrier waits out a time slice, and a team is a
 * hundred times slower than one thread. Results do not depend on the team, so it is simply timed
 * against a few steps that one thread takes now and then. Once it has lost more than it has gained,
 * one thread goes on alone for a while. */
#include "solver.h"

#include <math.h>
#include <omp.h>

enum {
  SOLO_STEPS = 3,   /* in a row; the first two also pay for fetching `state` and `next` */
  TEAM_SPELL = 400, /* between them, in the times of a solo step */
};

static const double FIRST_CREDIT = 1e-3, LONGEST_STALL = 0.02; /* seconds */
static const double REST_PER_LOSS = 100, LONGEST_REST = 30;

int swme_choose_team(swme_solver *s) {
  team_record *team = &s->team;
  if (s->config.threads > 0 || s->threads == 1)
    return s->threads;
  team->started = omp_get_wtime();
  const bool is_solo = team->solo_steps < SOLO_STEPS || team->started < team->rest_until;
  return team->size = is_solo ? 1 : s->threads;
}

void swme_judge_team(swme_solver *s) {
  team_record *team = &s->team;
  if (s->config.threads > 0 || s->threads == 1)
    return;
  const double now = omp_get_wtime(), seconds = now - team->started;
  if (team->size == 1) {
    /* A step that was interrupted must not make the team look good. */
    team->solo_seconds =
        team->solo_steps++ == 0 ? seconds : fmin(seconds, 1.1 * team->solo_seconds);
    team->credit = fmax(team->credit, FIRST_CREDIT);
    team->spell = 0;
    return;
  }
  const double most = LONGEST_STALL + 4 * team->solo_seconds;
  team->credit = fmin(team->credit + team->solo_seconds - seconds, most);
  team->spell += seconds;
  if (team->credit < 0)
    team->rest_until = now + fmin(REST_PER_LOSS * (FIRST_CREDIT - team->credit), LONGEST_REST);
  if (team->credit < 0 || team->spell > TEAM_SPELL * team->solo_seconds)
    team->solo_steps = 0;
}
