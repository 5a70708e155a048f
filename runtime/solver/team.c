/* How many threads take the next step, where the choice is the solver's.
 *
 * If another program has one of the cores, every barrier waits out a time slice, and a team is a
 * hundred times slower than one thread. Results do not depend on the team, so it is simply timed:
 * once it has lost more than it has gained, one thread goes on alone for a while. */
#include "solver.h"

#include <math.h>
#include <omp.h>

enum { SOLO_STEPS = 2 }; /* at the start; the first one also pays for touching the memory */

static const double FIRST_CREDIT = 1e-3, MOST_CREDIT = 0.02; /* seconds */
static const double REST_PER_LOSS = 50, LONGEST_REST = 30;

int swme_choose_team(swme_solver *s) {
  team_record *team = &s->team;
  if (s->config.threads > 0 || s->threads == 1)
    return s->threads;
  team->started = omp_get_wtime();
  return team->solo_steps < SOLO_STEPS || team->started < team->rest_until ? 1 : s->threads;
}

void swme_judge_team(swme_solver *s, int threads) {
  team_record *team = &s->team;
  if (s->config.threads > 0 || s->threads == 1)
    return;
  const double now = omp_get_wtime(), seconds = now - team->started;
  if (threads == 1) {
    /* A step that was interrupted must not make the team look good. */
    team->solo_seconds =
        team->solo_steps++ == 0 ? seconds : fmin(seconds, 1.1 * team->solo_seconds);
    team->credit = FIRST_CREDIT;
    return;
  }
  const double most = MOST_CREDIT + 4 * team->solo_seconds;
  team->credit = fmin(team->credit + team->solo_seconds - seconds, most);
  if (team->credit < 0)
    team->rest_until = now + fmin(REST_PER_LOSS * (FIRST_CREDIT - team->credit), LONGEST_REST);
}
