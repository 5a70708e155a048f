/* The parts of the module swme.system. As in Lua's io library, a call that the system refuses
 * returns nil, a message and the error's number. */
#ifndef SWME_HOST_SYSTEM_H
#define SWME_HOST_SYSTEM_H

#include "host/host.h"

/* These add their functions to the table on top of the stack. */
void system_add_files(lua_State *L);
void system_add_locks(lua_State *L);
void system_add_processes(lua_State *L);

#endif
