/* Lua's memory. A case makes and drops a few small tables at every node, which would cost more in
 * malloc than in Lua; so small blocks are cut from slabs, and kept by size for the next use. */
#ifndef SWME_HOST_MEMORY_H
#define SWME_HOST_MEMORY_H

#include <stddef.h>

/* While this is not 0, a request fails that would take the total above it. */
extern size_t memory_limit;

/* A lua_Alloc, for one thread. */
void *memory_reallocate(void *context, void *block, size_t old_size, size_t size);

#endif
