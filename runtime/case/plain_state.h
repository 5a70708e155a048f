/* What `initial` and `exact` mostly return, read without calling Lua. state.lua takes all else,
 * such as profiles, tracers and faults, and gives the same bits for these. */
#ifndef SWME_CASE_PLAIN_STATE_H
#define SWME_CASE_PLAIN_STATE_H

#include "host/host.h"

/* If the value on top of the stack is a valid table of numbers, fills in the water's conserved
 * values, which start at 0, and returns true. It may leave more on the stack. */
bool plain_state_read(lua_State *L, double bottom, size_t dimensions, size_t variables,
                      double *values);

/* Whether the value on top of the stack is a finite number. */
bool plain_number_read(lua_State *L, double *value);

#endif
