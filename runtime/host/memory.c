#include "host/memory.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { GRAIN = 16, LARGEST_SMALL = 256, SLAB_BYTES = 1 << 17 };

typedef struct spare {
  struct spare *next;
} spare;

size_t memory_limit;

static size_t total;
static spare *spares[LARGEST_SMALL / GRAIN + 1];
static char *slab;
static size_t slab_left;

static size_t grains(size_t size) {
  return (size + GRAIN - 1) / GRAIN;
}

/* A sanitizer can only watch what comes from malloc. */
static bool is_small(size_t size) {
  return !SWME_SANITIZED && size <= LARGEST_SMALL;
}

static void *take_small(size_t size) {
  spare *block = spares[grains(size)];
  if (block) {
    spares[grains(size)] = block->next;
    return block;
  }
  const size_t bytes = GRAIN * grains(size);
  if (slab_left < bytes) {
    /* The system fills many pages at once much faster than one for each fault. */
    slab = mmap(NULL, SLAB_BYTES, PROT_READ | PROT_WRITE,
                MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);
    slab_left = slab != MAP_FAILED ? SLAB_BYTES : 0;
  }
  if (slab_left == 0)
    return NULL;
  slab_left -= bytes;
  return slab + slab_left;
}

static void give_back(void *block, size_t size) {
  if (is_small(size)) {
    ((spare *)block)->next = spares[grains(size)];
    spares[grains(size)] = block;
  } else {
    free(block);
  }
}

static void *take(size_t size) {
  return is_small(size) ? take_small(size) : malloc(size);
}

__attribute__((noinline)) static void *resize(void *block, size_t old_size, size_t size) {
  if (!is_small(old_size) && !is_small(size))
    return realloc(block, size);
  void *moved = take(size);
  if (moved) {
    memcpy(moved, block, old_size < size ? old_size : size);
    give_back(block, old_size);
  }
  return moved;
}

void *memory_reallocate(void *context, void *block, size_t old_size, size_t size) {
  (void)context;
  const size_t others = total - (block ? old_size : 0); /* without a block, it is no size */
  if (size == 0) {
    if (block)
      give_back(block, old_size);
    total = others;
    return NULL;
  }
  if (memory_limit && others + size > memory_limit && others + size > total)
    return NULL;
  void *moved = block ? resize(block, old_size, size) : take(size);
  total = moved ? others + size : total;
  return moved;
}
