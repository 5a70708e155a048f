/* swme.frame_writer: writes solution.nc behind the solver's back. Copies of the state wait in a
 * queue for a second thread, which also loads the library and makes the file. */
#include "binding/handle.h"
#include "files/frame_file.h"
#include "files/netcdf_library.h"
#include "host/mpi.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char WRITER[] = "swme.frame_writer";

enum { QUEUE_VALUES = 1 << 19 }; /* the queue holds these, or else one frame */

typedef struct {
  const char *path;
  frame_header header; /* without a draft, the file is there already */
  node_values mesh;
  double *queue;           /* a ring of places, each a time and a state */
  size_t places, stride;   /* of the ring */
  size_t queued, finished; /* since the start; under the mutex, like `closing` */
  bool has_thread, closing;
  atomic_int status; /* the first error stays */
  pthread_t thread;
  pthread_mutex_t mutex;
  pthread_cond_t changed;
  frame_file file; /* the thread's while there are frames in the queue */
} writer;

static bool open_file(writer *self) {
  if (!self->status && !self->file.is_open && self->header.draft)
    self->status = frame_file_create(&self->file, self->path, &self->header, self->mesh);
  if (!self->status && !self->file.is_open)
    self->status = frame_file_open(&self->file, self->path);
  return !self->status;
}

static void put_frame(writer *self, double time, node_values state) {
  if (open_file(self))
    self->status = frame_file_append(&self->file, time, state);
}

static double *place_of(const writer *self, size_t frame) {
  return self->queue + frame % self->places * self->stride;
}

static void *empty_queue(void *context) {
  writer *self = context;
  sigset_t all; /* they are for the thread that runs Lua */
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, NULL);
  pthread_mutex_lock(&self->mutex);
  while (!self->closing) {
    if (self->finished == self->queued) {
      pthread_cond_wait(&self->changed, &self->mutex);
      continue;
    }
    double *place = place_of(self, self->finished);
    pthread_mutex_unlock(&self->mutex);
    put_frame(self, place[0], (node_values){.copy = place + 1});
    pthread_mutex_lock(&self->mutex);
    self->finished++;
    pthread_cond_signal(&self->changed);
  }
  pthread_mutex_unlock(&self->mutex);
  return NULL;
}

static void wait_until_at_most(writer *self, size_t frames) {
  pthread_mutex_lock(&self->mutex);
  while (self->queued - self->finished > frames)
    pthread_cond_wait(&self->changed, &self->mutex);
  pthread_mutex_unlock(&self->mutex);
}

/* False if the system has no memory or no thread to spare. */
static bool start_thread(writer *self, const swme_solver *solver) {
  const size_t mesh = frame_mesh_values(&self->file, &self->header);
  const size_t ring = self->places * self->stride;
  const bool needs_mesh = !self->file.is_open;
  if (!self->queue)
    self->queue = malloc((ring + (needs_mesh ? mesh : 0)) * sizeof(double));
  if (self->queue && needs_mesh) {
    self->mesh.copy = self->queue + ring;
    frame_file_copy_mesh(&self->file, &self->header, solver, self->mesh.copy);
  }
  self->has_thread = self->queue && pthread_create(&self->thread, NULL, empty_queue, self) == 0;
  return self->has_thread;
}

static void enqueue(writer *self, const swme_solver *solver) {
  wait_until_at_most(self, self->places - 1);
  double *place = place_of(self, self->queued);
  place[0] = swme_get_progress(solver).time;
  swme_get_state(solver, 0, self->file.shape.elements, place + 1, NULL);
  pthread_mutex_lock(&self->mutex);
  self->queued++;
  pthread_cond_signal(&self->changed);
  pthread_mutex_unlock(&self->mutex);
}

static writer *idle_writer(lua_State *L) {
  writer *self = luaL_checkudata(L, 1, WRITER);
  wait_until_at_most(self, 0);
  return self;
}

/* writer:append(solver, [is_worth_a_copy]); a small frame always is. No rank of several holds a
 * whole frame. */
static int append(lua_State *L) {
  writer *self = luaL_checkudata(L, 1, WRITER);
  luaL_argcheck(L, !self->closing, 1, "the writer is closed");
  const swme_solver *solver = solver_at(L, 2)->solver;
  const bool copies = mpi_place.count < 2 && (self->stride <= QUEUE_VALUES || lua_toboolean(L, 3));
  if (copies && (self->has_thread || start_thread(self, solver))) {
    enqueue(self, solver);
  } else {
    wait_until_at_most(self, 0);
    self->mesh.solver = solver;
    put_frame(self, swme_get_progress(solver).time, (node_values){.solver = solver});
  }
  return 0;
}

/* writer:put_envelope(solver), into a file that has a frame. */
static int put_envelope(lua_State *L) {
  writer *self = idle_writer(L);
  luaL_argcheck(L, !self->closing, 1, "the writer is closed");
  const swme_solver *solver = solver_at(L, 2)->solver;
  if (open_file(self))
    self->status = frame_file_put_envelope(&self->file, solver);
  return 0;
}

/* writer:problem(): what has gone wrong so far, if anything. */
static int get_problem(lua_State *L) {
  const int status = ((writer *)luaL_checkudata(L, 1, WRITER))->status;
  lua_pushstring(L, status ? netcdf_explain(status) : NULL);
  return 1;
}

/* writer:count(): the whole frames in the file, once the queue is empty. */
static int count(lua_State *L) {
  lua_pushinteger(L, (lua_Integer)idle_writer(L)->file.frames);
  return 1;
}

/* writer:close(): whether the file may count a frame that was cut short. */
static int release(lua_State *L) {
  writer *self = idle_writer(L);
  pthread_mutex_lock(&self->mutex);
  self->closing = true;
  pthread_cond_signal(&self->changed);
  pthread_mutex_unlock(&self->mutex);
  if (self->has_thread)
    pthread_join(self->thread, NULL);
  free(self->queue);
  self->queue = NULL, self->has_thread = false;
  const bool was_written = self->file.is_open;
  lua_pushboolean(L, frame_file_close(&self->file) || (was_written && self->status));
  return 1;
}

/* The table keeps the text alive. */
static const char *text_at(lua_State *L, int table, const char *key) {
  lua_getfield(L, table, key);
  const char *text = luaL_checkstring(L, -1);
  lua_pop(L, 1);
  return text;
}

static bool flag_at(lua_State *L, int table, const char *key) {
  lua_getfield(L, table, key);
  const bool flag = lua_toboolean(L, -1);
  lua_pop(L, 1);
  return flag;
}

static void read_header(lua_State *L, int table, frame_header *header) {
  const int top = lua_gettop(L);
  header->draft = text_at(L, table, "draft");
  header->time_units = text_at(L, table, "time_units");
  header->crs = flag_at(L, table, "crs") ? text_at(L, table, "crs") : NULL;
  header->is_dated = flag_at(L, table, "is_dated");
  header->has_width = flag_at(L, table, "has_width");
  header->has_envelope = flag_at(L, table, "has_envelope");
  for (int i = 0; lua_geti(L, table, i + 1) == LUA_TTABLE; i++) {
    luaL_argcheck(L, i < MAX_ATTRIBUTES, table, "too many attributes");
    lua_geti(L, -1, 1);
    const bool is_text = lua_geti(L, -2, 2) == LUA_TSTRING;
    header->attributes[i] = (frame_attribute){.name = lua_tostring(L, -2),
                                              .text = is_text ? lua_tostring(L, -1) : NULL,
                                              .number = lua_tonumber(L, -1),
                                              .is_integer = lua_isinteger(L, -1)};
    lua_settop(L, top);
  }
  lua_settop(L, top);
}

/* new(path, solver, tracers, [header]): a writer. A header has the fields of frame_header, and the
 * attributes as a list of { name, value }. The first frame makes the file if there is a header,
 * and otherwise opens it. */
static int new_writer(lua_State *L) {
  const bound_solver *solver = solver_at(L, 2);
  lua_settop(L, 4);
  writer *self = memset(lua_newuserdatauv(L, sizeof *self, 3), 0, offsetof(writer, file.piece));
  pthread_mutex_init(&self->mutex, NULL);
  pthread_cond_init(&self->changed, NULL);
  luaL_setmetatable(L, WRITER);
  self->file.shape = *solver, self->file.only_gives = mpi_place.rank > 0;
  for (size_t i = 0; i < (size_t)solver->info->tracers; i++, lua_pop(L, 1)) {
    lua_geti(L, 3, (lua_Integer)i + 1);
    (void)snprintf(self->file.tracer_names[i], NAME_SIZE, "%s", luaL_checkstring(L, -1));
  }
  self->stride = 1 + solver->elements * solver->nodes * solver->variables;
  self->places = self->stride < QUEUE_VALUES ? QUEUE_VALUES / self->stride : 1;
  self->path = luaL_checkstring(L, 1);
  if (lua_istable(L, 4))
    read_header(L, 4, &self->header);
  lua_pushvalue(L, 1), lua_setiuservalue(L, 5, 1);
  lua_pushvalue(L, 4), lua_setiuservalue(L, 5, 2);
  lua_pushvalue(L, 2), lua_setiuservalue(L, 5, 3);
  return 1;
}

/* load_library(): now, so that processes forked later need not. A failure is theirs to report. */
static int load_library(lua_State *L) {
  (void)L, (void)netcdf_load();
  return 0;
}

int luaopen_swme_frame_writer(lua_State *L) {
  static const luaL_Reg METHODS[] = {{"append", append},       {"put_envelope", put_envelope},
                                     {"problem", get_problem}, {"count", count},
                                     {"close", release},       {NULL, NULL}};
  static const luaL_Reg FUNCTIONS[] = {
      {"new", new_writer}, {"load_library", load_library}, {NULL, NULL}};
  host_define_class(L, WRITER, METHODS, release);
  luaL_newlib(L, FUNCTIONS);
  return 1;
}
