/* swme.frame_writer: appends frames to solution.nc, behind the solver's back if asked to.
 * Calls return true, or nil and a message. */
#include "files/frame_file.h"

#include <netcdf.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

static const char WRITER[] = "swme.frame_writer";

typedef struct {
  bool open, busy;
  int file, status;                      /* the first error stays */
  int time_id, date_id, variable_ids[3]; /* date_id is negative if the file has none */
  size_t elements, nodes, variables, frames;
  pthread_t thread;
  double time;
  const swme_solver *source; /* of the frame in hand; NULL for the snapshot */
  double *snapshot;
  double piece[PIECE_VALUES], part[PIECE_VALUES];
} writer;

/* Of depth, velocity and alpha, in the elements from `first` on. */
static int put_piece(writer *self, size_t first, size_t elements) {
  const size_t nodes = elements * self->nodes, variables = self->variables;
  double *state = self->piece;
  if (self->source)
    swme_get_state(self->source, first, elements, state, NULL);
  else
    state = self->snapshot + first * self->nodes * variables;
  if (!state)
    return NC_ENOMEM;
  for (size_t node = 0; node < nodes; node++)
    to_primitive(state + node * variables, variables);

  int status = NC_NOERR;
  for (size_t v = 0; !status && v < 3 && v < variables; v++) {
    const size_t width = v < 2 ? 1 : variables - 2;
    for (size_t node = 0; node < nodes; node++)
      memcpy(self->part + node * width, state + node * variables + v, width * sizeof(double));
    const size_t start[] = {self->frames, first * self->nodes, 0}, count[] = {1, nodes, width};
    status = nc_put_vara_double(self->file, self->variable_ids[v], start, count, self->part);
  }
  return status;
}

static void *put_frame(void *context) {
  writer *self = context;
  const size_t most = PIECE_VALUES / (self->nodes * self->variables);
  int status = nc_put_var1_double(self->file, self->time_id, &self->frames, &self->time);
  if (self->date_id >= 0)
    ATTEMPT(nc_put_var1_double(self->file, self->date_id, &self->frames, &self->time));
  for (size_t first = 0; !status && first < self->elements; first += most)
    status = put_piece(self, first, self->elements - first < most ? self->elements - first : most);
  self->status = status ? status : nc_sync(self->file);
  self->frames += self->status == NC_NOERR;
  return NULL;
}

static int push_status(lua_State *L, int status) {
  if (status == NC_NOERR) {
    lua_pushboolean(L, true);
    return 1;
  }
  lua_pushnil(L);
  lua_pushstring(L, nc_strerror(status));
  return 2;
}

static writer *idle_writer(lua_State *L) {
  writer *self = luaL_checkudata(L, 1, WRITER);
  if (self->busy)
    pthread_join(self->thread, NULL);
  self->busy = false;
  return self;
}

/* writer:append(solver, [in_background]); a background's error comes with the next call. */
static int append(lua_State *L) {
  writer *self = idle_writer(L);
  if (self->status)
    return push_status(L, self->status);
  self->source = solver_at(L, 2)->solver;
  self->time = swme_get_progress(self->source).time;
  if (lua_toboolean(L, 3) && !self->snapshot)
    self->snapshot = malloc(self->elements * self->nodes * self->variables * sizeof(double));
  if (lua_toboolean(L, 3) && self->snapshot) {
    swme_get_state(self->source, 0, self->elements, self->snapshot, NULL);
    self->source = NULL;
    self->busy = pthread_create(&self->thread, NULL, put_frame, self) == 0;
  }
  if (!self->busy)
    put_frame(self);
  return push_status(L, self->busy ? NC_NOERR : self->status);
}

/* writer:wait() */
static int wait_for(lua_State *L) {
  return push_status(L, idle_writer(L)->status);
}

/* writer:count(): the whole frames in the file. */
static int count(lua_State *L) {
  lua_pushinteger(L, (lua_Integer)idle_writer(L)->frames);
  return 1;
}

static int release(lua_State *L) {
  writer *self = idle_writer(L);
  const int status = self->open ? nc_close(self->file) : NC_NOERR;
  free(self->snapshot);
  self->snapshot = NULL;
  self->open = false;
  return push_status(L, self->status ? self->status : status);
}

/* create(path, solver, time_units, is_time, { { name, value }, ... }): a file with no frames. */
static int create(lua_State *L) {
  const frame_calendar calendar = {luaL_checkstring(L, 3), lua_toboolean(L, 4)};
  luaL_checktype(L, 5, LUA_TTABLE);
  return push_status(L, frame_file_create(L, luaL_checkstring(L, 1), solver_at(L, 2), calendar, 5));
}

/* open(path, solver): a writer. */
static int open_writer(lua_State *L) {
  static const char *const NAMES[] = {"depth", "velocity", "alpha"};
  const char *path = luaL_checkstring(L, 1);
  const bound_solver *solver = solver_at(L, 2);
  writer *self = memset(lua_newuserdatauv(L, sizeof *self, 0), 0, offsetof(writer, piece));
  luaL_setmetatable(L, WRITER);
  self->elements = solver->elements, self->nodes = solver->nodes;
  self->variables = solver->variables;
  int status = nc__open(path, NC_WRITE, &(size_t){BLOCK_BYTES}, &self->file), time = 0;
  self->open = status == NC_NOERR;
  ATTEMPT(nc_set_fill(self->file, NC_NOFILL, NULL));
  ATTEMPT(nc_inq_dimid(self->file, "time", &time));
  ATTEMPT(nc_inq_dimlen(self->file, time, &self->frames));
  ATTEMPT(nc_inq_varid(self->file, "time", &self->time_id));
  if (status || nc_inq_varid(self->file, "date", &self->date_id))
    self->date_id = -1;
  for (size_t v = 0; v < 3 && v < self->variables; v++)
    ATTEMPT(nc_inq_varid(self->file, NAMES[v], &self->variable_ids[v]));
  return status ? push_status(L, status) : 1;
}

int luaopen_swme_frame_writer(lua_State *L) {
  static const luaL_Reg METHODS[] = {
      {"append", append}, {"wait", wait_for}, {"count", count}, {"close", release}, {NULL, NULL}};
  static const luaL_Reg FUNCTIONS[] = {{"create", create}, {"open", open_writer}, {NULL, NULL}};
  (void)nc_initialize(); /* once, before a sweep forks; a failure comes back with the first file */
  host_define_class(L, WRITER, METHODS, release);
  luaL_newlib(L, FUNCTIONS);
  return 1;
}
