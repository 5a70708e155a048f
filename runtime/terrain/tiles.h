/* A rectangle of a grid's values, as Lua holds it. */
#ifndef SWME_TERRAIN_TILES_H
#define SWME_TERRAIN_TILES_H

#include "host/host.h"

typedef struct {
  size_t columns, rows;
  double values[]; /* row after row; NaN for no data */
} tile;

tile *tile_push(lua_State *L, size_t columns, size_t rows);
tile *tile_at(lua_State *L, int index);

#endif
