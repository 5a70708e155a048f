/* A row of nodes from envelope.csv, as Lua holds it. Most are dry and far from water, so a node's
 * text is read only when its numbers are asked for. */
#ifndef SWME_TERRAIN_ENVELOPE_ROWS_H
#define SWME_TERRAIN_ENVELOPE_ROWS_H

#include "host/host.h"

typedef struct {
  double x, y, bottom, depth, speed, arrival;
} envelope_node;

typedef struct envelope_row envelope_row;

envelope_row *envelope_row_at(lua_State *L, int index);
size_t envelope_row_length(const envelope_row *row);
bool envelope_row_was_wet(const envelope_row *row, size_t index);
/* Raises if its text is damaged. */
envelope_node envelope_row_node(lua_State *L, envelope_row *row, size_t index);

#endif
