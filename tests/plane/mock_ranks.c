/* Ranks made of threads. A send waits for its receiver, as it may under MPI. */
#define _POSIX_C_SOURCE 200809L
#include "plane.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_RANKS = 8 };

typedef struct world world;

typedef struct {
  world *world;
  int rank, to;
  const void *out; /* until it has been received */
  size_t out_bytes, count;
  const double *values;
  bool greatest;
} member;

struct world {
  int count;
  member members[MOST_RANKS];
  pthread_mutex_t lock;
  pthread_cond_t news;
  pthread_barrier_t barrier;
  void (*work)(swme_ranks ranks, void *context);
  void *context;
};

/* Criterion's assertions are for the test's own thread. */
static void insist(bool condition, const char *fault) {
  if (!condition)
    fprintf(stderr, "ranks %s\n", fault), abort();
}

static void shift(void *context, int to, const void *out, size_t out_bytes, int from, void *in,
                  size_t in_bytes) {
  member *me = context;
  world *w = me->world;
  pthread_mutex_lock(&w->lock);
  me->to = to, me->out = to < 0 ? NULL : out, me->out_bytes = out_bytes;
  pthread_cond_broadcast(&w->news);
  while (from >= 0 || me->out) {
    member *sender = from >= 0 ? &w->members[from] : NULL;
    if (sender && sender->out && sender->to == me->rank) {
      insist(sender->out_bytes == in_bytes, "disagree on a message's size");
      memcpy(in, sender->out, in_bytes);
      sender->out = NULL, from = -1;
      pthread_cond_broadcast(&w->news);
    } else {
      pthread_cond_wait(&w->news, &w->lock);
    }
  }
  pthread_mutex_unlock(&w->lock);
}

static void combine(void *context, bool greatest, double *values, size_t count) {
  member *me = context;
  world *w = me->world;
  double *all = malloc(count * sizeof *all + 1);
  me->values = values, me->count = count, me->greatest = greatest;
  pthread_barrier_wait(&w->barrier);
  for (const member *m = w->members; m < w->members + w->count; m++) {
    insist(m->count == count && m->greatest == greatest, "combine different things");
    for (size_t k = 0; k < count; k++)
      all[k] = m == w->members ? m->values[k]
               : greatest      ? fmax(all[k], m->values[k])
                               : all[k] + m->values[k];
  }
  pthread_barrier_wait(&w->barrier);
  memcpy(values, all, count * sizeof *all);
  free(all);
}

static void *begin(void *context) {
  member *me = context;
  me->world->work((swme_ranks){me->rank, me->world->count, me, shift, combine}, me->world->context);
  return NULL;
}

void run_on_ranks(int count, void (*work)(swme_ranks ranks, void *context), void *context) {
  world w = {.count = count,
             .lock = PTHREAD_MUTEX_INITIALIZER,
             .news = PTHREAD_COND_INITIALIZER,
             .work = work,
             .context = context};
  pthread_t threads[MOST_RANKS];
  cr_assert(count <= MOST_RANKS && pthread_barrier_init(&w.barrier, NULL, (unsigned)count) == 0);
  for (int rank = 0; rank < count; rank++)
    w.members[rank] = (member){.world = &w, .rank = rank};
  for (int rank = 0; rank < count; rank++)
    cr_assert_eq(pthread_create(&threads[rank], NULL, begin, &w.members[rank]), 0);
  for (int rank = 0; rank < count; rank++)
    pthread_join(threads[rank], NULL);
  pthread_barrier_destroy(&w.barrier);
}
