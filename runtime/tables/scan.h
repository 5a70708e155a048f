/* What the readers of cells and of numbers share. */
#ifndef SWME_TABLES_SCAN_H
#define SWME_TABLES_SCAN_H

#include <string.h>

typedef struct {
  const char *start;
  size_t size;
} span;

/* The number that `cell` is if `mark` is the decimal mark, or NaN. */
double scan_number(span cell, char mark);

/* The bytes of the space at `at`, which may be a no-break or a thin one; 0 for anything else. */
static inline int space_at(const char *at) {
  if (*at == ' ' || *at == '\t' || *at == '\xa0')
    return 1;
  if ((unsigned char)*at < 0x80)
    return 0;
  if (strncmp(at, "\xc2\xa0", 2) == 0)
    return 2;
  return strncmp(at, "\xe2\x80\xaf", 3) == 0 || strncmp(at, "\xe2\x80\x89", 3) == 0 ? 3 : 0;
}

static inline const char *skip_spaces(const char *at, char delimiter) {
  while (space_at(at) && (*at != delimiter || delimiter == ' '))
    at += space_at(at);
  return at;
}

#endif
