/* swme.places: finds points in a mesh whose nodes stand in rows, plain or bent, and interpolates
 * there. A cell is the quadrilateral between four neighbouring nodes. The points are sorted into
 * buckets and the cells stream past them, so the cost is the sum of their numbers. */
#include "host/host.h"

#include <math.h>

static const char PLACES_CLASS[] = "swme.places";
static const double SLACK = 1e-6; /* of a cell, so that no point falls between two */
enum { OUTSIDE = -1, CORNERS = 4, NEWTON_STEPS = 8 };

typedef struct {
  double x, y;
} point;

typedef struct {
  point at;
  lua_Integer next; /* in its bucket */
  lua_Integer node; /* the first corner of its cell, from 0 */
  double s, r;      /* within that cell, from 0 to 1 */
} place;

typedef struct {
  lua_Integer count, columns;
  place list[];
} places;

typedef struct {
  point low, high;
} bounds;

typedef struct {
  bounds all;
  point density; /* buckets in a unit of length */
  lua_Integer side, *first;
} buckets;

static double number_at(lua_State *L, int list, lua_Integer index) {
  lua_rawgeti(L, list, index + 1);
  const double number = lua_tonumber(L, -1);
  lua_pop(L, 1);
  return number;
}

static lua_Integer corner_node(const places *found, lua_Integer node, int corner) {
  return node + corner % 2 + corner / 2 * found->columns;
}

static void cover(bounds *box, point at) {
  box->low = (point){at.x < box->low.x ? at.x : box->low.x, at.y < box->low.y ? at.y : box->low.y};
  box->high =
      (point){at.x > box->high.x ? at.x : box->high.x, at.y > box->high.y ? at.y : box->high.y};
}

static bool overlap(bounds a, bounds b) {
  return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}

static lua_Integer bucket_of(double distance, double density, lua_Integer side) {
  const double at = distance * density;
  return !(at > 0) ? 0 : at >= (double)side ? side - 1 : (lua_Integer)at;
}

/* Leaves their memory on the stack. */
static buckets sort_into_buckets(lua_State *L, places *found) {
  buckets b = {.all = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}},
               .side = 1 + (lua_Integer)sqrt((double)found->count)};
  for (lua_Integer i = 0; i < found->count; i++)
    cover(&b.all, found->list[i].at);
  const point size = {b.all.high.x - b.all.low.x, b.all.high.y - b.all.low.y};
  b.density =
      (point){size.x > 0 ? (double)b.side / size.x : 0, size.y > 0 ? (double)b.side / size.y : 0};
  b.first = lua_newuserdatauv(L, (size_t)(b.side * b.side) * sizeof *b.first, 0);
  for (lua_Integer i = 0; i < b.side * b.side; i++)
    b.first[i] = OUTSIDE;
  for (lua_Integer i = 0; i < found->count; i++) {
    const point at = found->list[i].at;
    lua_Integer *first = &b.first[bucket_of(at.x - b.all.low.x, b.density.x, b.side) +
                                  bucket_of(at.y - b.all.low.y, b.density.y, b.side) * b.side];
    found->list[i].next = *first;
    *first = i;
  }
  return b;
}

static double cross(point a, point b) {
  return a.x * b.y - a.y * b.x;
}

static point minus(point a, point b) {
  return (point){a.x - b.x, a.y - b.y};
}

/* Inverts the cell's bilinear map, and gives the cell to the place if it lies inside. */
static void try_cell(place *p, const point corners[CORNERS], lua_Integer node) {
  const point along = minus(corners[1], corners[0]), up = minus(corners[2], corners[0]),
              twist = minus(minus(corners[3], corners[2]), along), goal = minus(p->at, corners[0]);
  double s = 0.5, r = 0.5, change = 1;
  for (int step = 0; step < NEWTON_STEPS && change > SLACK; step++) {
    const point by_s = {along.x + r * twist.x, along.y + r * twist.y},
                by_r = {up.x + s * twist.x, up.y + s * twist.y},
                miss = {goal.x - s * by_s.x - r * up.x, goal.y - s * by_s.y - r * up.y};
    const double area = cross(by_s, by_r), ds = cross(miss, by_r) / area,
                 dr = cross(by_s, miss) / area;
    s += ds;
    r += dr;
    change = fabs(ds) + fabs(dr);
  }
  if (change <= SLACK && fabs(s - 0.5) <= 0.5 + SLACK && fabs(r - 0.5) <= 0.5 + SLACK)
    *p = (place){p->at, p->next, node, fmin(fmax(s, 0), 1), fmin(fmax(r, 0), 1)};
}

static void visit_cell(places *found, const buckets *b, const point corners[CORNERS],
                       lua_Integer node) {
  bounds box = {corners[0], corners[0]};
  for (int corner = 1; corner < CORNERS; corner++)
    cover(&box, corners[corner]);
  const double room = SLACK * (box.high.x - box.low.x + box.high.y - box.low.y);
  box = (bounds){{box.low.x - room, box.low.y - room}, {box.high.x + room, box.high.y + room}};
  if (!overlap(box, b->all))
    return;
  const point low = minus(box.low, b->all.low), high = minus(box.high, b->all.low);
  const lua_Integer west = bucket_of(low.x, b->density.x, b->side),
                    east = bucket_of(high.x, b->density.x, b->side),
                    north = bucket_of(high.y, b->density.y, b->side);
  for (lua_Integer row = bucket_of(low.y, b->density.y, b->side); row <= north; row++)
    for (lua_Integer column = west; column <= east; column++)
      for (lua_Integer i = b->first[column + row * b->side]; i != OUTSIDE;
           i = found->list[i].next) {
        place *p = &found->list[i];
        if (p->node == OUTSIDE && overlap(box, (bounds){p->at, p->at}))
          try_cell(p, corners, node);
      }
}

/* find(mesh_x, mesh_y, columns, degree, x, y): the places of the points (x[i], y[i]). */
static int find(lua_State *L) {
  enum { MESH_X = 1, MESH_Y, COLUMNS, DEGREE, X, Y };
  const lua_Integer nodes = luaL_len(L, MESH_X), count = luaL_len(L, X),
                    columns = luaL_checkinteger(L, COLUMNS),
                    each = luaL_checkinteger(L, DEGREE) + 1;
  luaL_checktype(L, MESH_Y, LUA_TTABLE);
  luaL_checktype(L, Y, LUA_TTABLE);
  luaL_argcheck(L, columns > 1 && each > 0, COLUMNS, "the mesh has no cells");
  places *found = lua_newuserdatauv(L, sizeof *found + (size_t)count * sizeof(place), 0);
  luaL_setmetatable(L, PLACES_CLASS);
  found->count = count;
  found->columns = columns;
  for (lua_Integer i = 0; i < count; i++)
    found->list[i] = (place){.at = {number_at(L, X, i), number_at(L, Y, i)}, .node = OUTSIDE};
  const buckets b = sort_into_buckets(L, found);
  for (lua_Integer node = 0; node + columns + 1 < nodes; node++) {
    if (node % columns == columns - 1)
      continue;
    if (each > 1 && (node % each == each - 1 || node / columns % each == each - 1))
      continue; /* between the two copies of a face */
    point corners[CORNERS];
    for (int corner = 0; corner < CORNERS; corner++) {
      const lua_Integer at = corner_node(found, node, corner);
      corners[corner] = (point){number_at(L, MESH_X, at), number_at(L, MESH_Y, at)};
    }
    visit_cell(found, &b, corners, node);
  }
  lua_pop(L, 1);
  return 1;
}

/* places:sample(values, depths, dry_depth): a list of the nodes' values at the places, and NaN
 * outside the mesh. With depths, only wet nodes count. Without, a node's NaN reaches half way to
 * the next. */
static int sample(lua_State *L) {
  enum { VALUES = 2, DEPTHS, DRY_DEPTH };
  const places *found = luaL_checkudata(L, 1, PLACES_CLASS);
  luaL_checktype(L, VALUES, LUA_TTABLE);
  const bool only_wet = lua_istable(L, DEPTHS);
  const double dry_depth = luaL_optnumber(L, DRY_DEPTH, 0);
  lua_createtable(L, (int)found->count, 0);
  for (lua_Integer i = 0; i < found->count; i++) {
    const place *p = &found->list[i];
    double sum = 0, weights = 0;
    for (int corner = 0; corner < CORNERS && p->node != OUTSIDE; corner++) {
      const lua_Integer node = corner_node(found, p->node, corner);
      if (only_wet && !(number_at(L, DEPTHS, node) > dry_depth))
        continue;
      const double value = number_at(L, VALUES, node),
                   weight = (corner % 2 ? p->s : 1 - p->s) * (corner / 2 ? p->r : 1 - p->r);
      if (!isnan(value)) {
        sum += weight * value;
        weights += weight;
      }
    }
    lua_pushnumber(L, weights > (only_wet ? 0 : 0.5) ? sum / weights : NAN);
    lua_rawseti(L, -2, i + 1);
  }
  return 1;
}

int luaopen_swme_places(lua_State *L) {
  static const luaL_Reg methods[] = {{"sample", sample}, {NULL, NULL}};
  static const luaL_Reg functions[] = {{"find", find}, {NULL, NULL}};
  luaL_newmetatable(L, PLACES_CLASS);
  luaL_newlib(L, methods);
  lua_setfield(L, -2, "__index");
  luaL_newlib(L, functions);
  return 1;
}
