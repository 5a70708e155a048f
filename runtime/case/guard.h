#ifndef SWME_CASE_GUARD_H
#define SWME_CASE_GUARD_H

#include "host/host.h"

/* Like lua_pcall, under a case's limits. Returns whether it went well. */
bool guard_call(lua_State *L, int arguments, int results);

#endif
