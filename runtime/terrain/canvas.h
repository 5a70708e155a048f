/* The cells of a flood map. Most stay dry, so they are kept in tiles that are made when painted. */
#ifndef SWME_TERRAIN_CANVAS_H
#define SWME_TERRAIN_CANVAS_H

#include <stdbool.h>

enum { MAP_DEPTH, MAP_SURFACE, MAP_SPEED, MAP_ARRIVAL, MAP_BANDS };
enum { MAP_TILE = 64, MAP_NO_DATA = -9999 };

typedef struct {
  float at[MAP_BANDS][MAP_TILE][MAP_TILE];
} map_tile;

typedef struct {
  int columns, rows, tile_columns, tile_rows;
  double transform[6]; /* GDAL's */
  map_tile empty;
  map_tile *tiles[]; /* in rows from the north; each is `empty` until it is painted */
} canvas;

/* GDAL takes longer to load than many a run does. So once libtiff has loaded, GDAL writes only the
 * maps that have a coordinate system. */
bool geotiff_load_libtiff(void);

/* NULL, or what went wrong. */
const char *geotiff_write(const canvas *map, const char *path, const char *wkt);

#endif
