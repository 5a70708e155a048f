/* swme.mpi. The first rank leads: whenever it waits for the others it also listens for one that has
 * failed, so that it alone reports a failure, and ends them all. */
#include "host/mpi.h"
#include "host/host.h"

#include <dlfcn.h>
#include <limits.h>
#include <math.h>
#include <omp.h>
#include <sched.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A pointer in Open MPI. In MPICH it is an int, which is the low half of this. */
typedef uintptr_t handle;

enum { DATA_TAG, ALARM_TAG, POLLS_A_LOOK = 256, MOST_BYTES = 1 << 30 };

struct mpi_place mpi_place;

static struct {
  int (*Init_thread)(int *, char ***, int, int *);
  int (*Comm_rank)(handle, int *), (*Comm_size)(handle, int *), (*Comm_dup)(handle, handle *);
  int (*Comm_split_type)(handle, int, int, handle, handle *);
  int (*Isend)(const void *, int, handle, int, int, handle, handle *);
  int (*Irecv)(void *, int, handle, int, int, handle, handle *);
  int (*Iallreduce)(const void *, void *, int, handle, handle, handle, handle *);
  int (*Ibarrier)(handle, handle *), (*Test)(handle *, int *, void *);
  int (*Cancel)(handle *), (*Abort)(handle, int), (*Finalize)(void);
} mpi;

static struct constants {
  handle world, bytes, doubles, sum, greatest, no_info, in_place;
  int any_source, shared_memory;
} known;

static handle failures; /* a second communicator, whose order is apart from that of the work */

static struct {
  handle request;
  int status;
  char message[4096];
} alarm_call;

static bool is_done(handle *request) {
  int done = 0;
  long status[8]; /* more than either kind takes */
  mpi.Test(request, &done, status);
  return done;
}

static _Noreturn void end_all(int status, const char *message) {
  (void)fflush(stdout);
  (void)fprintf(stderr, "swme: %s\n", message);
  mpi.Abort(known.world, status);
  _exit(status);
}

/* False if the time has run out. */
static bool wait_for(handle request, double seconds) {
  const double end = isinf(seconds) ? seconds : omp_get_wtime() + seconds;
  for (unsigned polls = 1; !is_done(&request); polls++) {
    if (polls % POLLS_A_LOOK != 0)
      continue;
    if (mpi_place.rank == 0 && isinf(end) && is_done(&alarm_call.request))
      end_all(alarm_call.status, alarm_call.message);
    if (omp_get_wtime() > end)
      return false;
    sched_yield(); /* the rank that it waits for may need this core */
  }
  return true;
}

static int part_of(size_t bytes, size_t done) {
  return bytes - done < MOST_BYTES ? (int)(bytes - done) : MOST_BYTES;
}

void mpi_shift(int to, const void *out, size_t out_bytes, int from, void *in, size_t in_bytes) {
  for (size_t done = 0; done < out_bytes || done < in_bytes; done += MOST_BYTES) {
    handle receiving = 0, sending = 0;
    const bool receives = from >= 0 && done < in_bytes, sends = to >= 0 && done < out_bytes;
    if (receives)
      mpi.Irecv((char *)in + done, part_of(in_bytes, done), known.bytes, from, DATA_TAG,
                known.world, &receiving);
    if (sends)
      mpi.Isend((const char *)out + done, part_of(out_bytes, done), known.bytes, to, DATA_TAG,
                known.world, &sending);
    if (receives)
      wait_for(receiving, INFINITY);
    if (sends)
      wait_for(sending, INFINITY);
  }
}

void mpi_combine(bool greatest, double *values, size_t count) {
  for (size_t done = 0; mpi_place.count > 1 && done < count; done += MOST_BYTES) {
    handle request = 0;
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): MPI_IN_PLACE is such a pointer. */
    mpi.Iallreduce((void *)known.in_place, values + done, part_of(count, done), known.doubles,
                   greatest ? known.greatest : known.sum, known.world, &request);
    wait_for(request, INFINITY);
  }
}

static bool find_functions(void *library) {
#define ENTRY(name)                                                                                \
  { "MPI_" #name, &mpi.name }
  static const struct {
    const char *name;
    void *pointer;
  } FUNCTIONS[] = {ENTRY(Init_thread), ENTRY(Comm_rank),       ENTRY(Comm_size), ENTRY(Comm_dup),
                   ENTRY(Isend),       ENTRY(Comm_split_type), ENTRY(Irecv),     ENTRY(Iallreduce),
                   ENTRY(Ibarrier),    ENTRY(Finalize),        ENTRY(Test),      ENTRY(Cancel),
                   ENTRY(Abort)};
  void *found = library;
  for (size_t i = 0; found && i < sizeof FUNCTIONS / sizeof *FUNCTIONS; i++) {
    found = dlsym(library, FUNCTIONS[i].name);
    memcpy(FUNCTIONS[i].pointer, &found, sizeof found);
  }
  return found;
}

static struct constants constants_of(void *library) {
#define OBJECT(name) ((handle)dlsym(library, "ompi_mpi_" name))
  if (OBJECT("comm_world"))
    return (struct constants){OBJECT("comm_world"), OBJECT("byte"),   OBJECT("double"),
                              OBJECT("op_sum"),     OBJECT("op_max"), OBJECT("info_null"),
                              .in_place = 1,        .any_source = -1, .shared_memory = 0};
  return (struct constants){0x44000000,
                            0x4c00010d,
                            0x4c00080b,
                            0x58000003,
                            0x58000001,
                            0x1c000000,
                            .in_place = UINTPTR_MAX,
                            .any_source = -2,
                            .shared_memory = 1};
}

/* Ranks that the launcher has not bound would each take all the cores of their machine. */
static void share_cores(void) {
  handle machine = 0;
  int neighbours = 1;
  mpi.Comm_split_type(known.world, known.shared_memory, 0, known.no_info, &machine);
  mpi.Comm_size(machine, &neighbours);
  const int share = (int)sysconf(_SC_NPROCESSORS_ONLN) / neighbours;
  if (!getenv("OMP_NUM_THREADS") && share < omp_get_max_threads())
    omp_set_num_threads(share > 1 ? share : 1);
}

/* join(library): this process's rank and the count; or nil, and why the library does not load. */
static int join(lua_State *L) {
  void *library = dlopen(luaL_checkstring(L, 1), RTLD_NOW | RTLD_GLOBAL);
  if (!find_functions(library)) {
    lua_pushnil(L);
    lua_pushstring(L, dlerror());
    return 2;
  }
  known = constants_of(library);
  setenv("OMPI_MCA_orte_execute_quiet", "1", false); /* no second message beside a failure's own */
  const int only_this_thread_calls = 1;
  mpi.Init_thread(NULL, NULL, only_this_thread_calls, &(int){0});
  mpi.Comm_rank(known.world, &mpi_place.rank);
  mpi.Comm_size(known.world, &mpi_place.count);
  mpi.Comm_dup(known.world, &failures);
  share_cores();
  if (mpi_place.rank == 0)
    mpi.Irecv(&alarm_call.status, sizeof alarm_call.status + sizeof alarm_call.message, known.bytes,
              known.any_source, ALARM_TAG, failures, &alarm_call.request);
  lua_pushinteger(L, mpi_place.rank);
  lua_pushinteger(L, mpi_place.count);
  return 2;
}

/* greatest(...): of each number, over the ranks. */
static int greatest(lua_State *L) {
  const int count = lua_gettop(L);
  double *values = lua_newuserdatauv(L, (size_t)count * sizeof *values, 0);
  for (int i = 0; i < count; i++)
    values[i] = luaL_checknumber(L, i + 1);
  mpi_combine(true, values, (size_t)count);
  for (int i = 0; i < count; i++)
    lua_pushnumber(L, values[i]);
  return count;
}

/* tell(text): the first rank's. It goes as a sum to which the others add nothing. */
static int tell(lua_State *L) {
  size_t length;
  const unsigned char *own = (const unsigned char *)luaL_checklstring(L, 1, &length);
  double told = mpi_place.rank == 0 ? (double)length : 0;
  mpi_combine(false, &told, 1);
  length = (size_t)told;
  double *codes = lua_newuserdatauv(L, length * sizeof *codes, 0);
  unsigned char *text = lua_newuserdatauv(L, length, 0);
  for (size_t i = 0; i < length; i++)
    codes[i] = mpi_place.rank == 0 ? own[i] : 0;
  mpi_combine(false, codes, length);
  for (size_t i = 0; i < length; i++)
    text[i] = (unsigned char)codes[i];
  lua_pushlstring(L, (const char *)text, length);
  return 1;
}

/* have_all_failed(seconds): whether every rank asks the same within that time. */
static int have_all_failed(lua_State *L) {
  handle request = 0;
  mpi.Ibarrier(failures, &request);
  lua_pushboolean(L, wait_for(request, luaL_checknumber(L, 1)));
  return 1;
}

/* fail(status, message): ends every rank. */
static int fail(lua_State *L) {
  const int status = (int)luaL_checkinteger(L, 1);
  if (mpi_place.rank == 0)
    end_all(status, luaL_checkstring(L, 2));
  alarm_call.status = status;
  (void)snprintf(alarm_call.message, sizeof alarm_call.message, "%s", luaL_checkstring(L, 2));
  mpi.Isend(&alarm_call.status, sizeof alarm_call.status + sizeof alarm_call.message, known.bytes,
            0, ALARM_TAG, failures, &alarm_call.request);
  wait_for(alarm_call.request, INFINITY);
  for (;;)
    pause();
}

/* leave(): once every rank has come this far. */
static int leave(lua_State *L) {
  (void)L;
  mpi_combine(true, &(double){0}, 1);
  if (mpi_place.rank == 0) {
    mpi.Cancel(&alarm_call.request);
    wait_for(alarm_call.request, 1);
  }
  mpi.Finalize();
  mpi_place.count = 0;
  return 0;
}

int luaopen_swme_mpi(lua_State *L) {
  static const luaL_Reg FUNCTIONS[] = {
      {"join", join}, {"greatest", greatest}, {"tell", tell}, {"have_all_failed", have_all_failed},
      {"fail", fail}, {"leave", leave},       {NULL, NULL}};
  luaL_newlib(L, FUNCTIONS);
  return 1;
}
