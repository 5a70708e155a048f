/* Numbers as text that reads back to the same double, many times faster than printf. */
#ifndef SWME_HOST_DECIMAL_H
#define SWME_HOST_DECIMAL_H

enum { DECIMAL_SIZE = 32 };

/* Writes what "%.15g" would if that is exact enough, and otherwise what "%.17g" would. `text` has
 * room for DECIMAL_SIZE characters. Returns the end of the number, which is not terminated.
 * It is for one thread only. */
char *decimal_write(char *text, double value);

#endif
