#include "host/decimal.h"
#include "host/host.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

__extension__ typedef unsigned __int128 wide;

enum { DIGITS = 17 };

static const double TENS[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                              1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                              1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/* size * 10^power, exactly rounded to a whole number; 53 bits times 10^22 fit in 128. */
static uint64_t scale(double size, int power) {
  int exponent;
  const wide product = (uint64_t)(frexp(size, &exponent) * 0x1p53) * (wide)TENS[power];
  const int shift = 53 - exponent;
  const wide below_half = ((wide)1 << (shift - 1)) - 1;
  return (uint64_t)((product + below_half + (product >> shift & 1)) >> shift);
}

static char *write_slowly(char *text, double value) {
  int length = snprintf(text, DECIMAL_SIZE, "%.15g", value);
  if (strtod(text, NULL) != value)
    length = snprintf(text, DECIMAL_SIZE, "%.17g", value);
  return text + length;
}

char *decimal_write(char *text, double value) {
  const double size = fabs(value);
  if (value == 0 && !signbit(value)) {
    *text = '0';
    return text + 1;
  }
  if (!(size >= 1e-4 && size < 1e14))
    return write_slowly(text, value);

  int whole = -3; /* digits before the point; below 1, minus the zeros after it */
  while (size >= (whole < 0 ? 1 / TENS[-whole] : TENS[whole]))
    whole++;
  uint64_t digits = scale(size, DIGITS - whole);
  const uint64_t fewer = (digits + 50) / 100;
  if ((double)fewer / TENS[DIGITS - 2 - whole] == size)
    digits = 100 * fewer;

  char figures[DIGITS + 4];
  const int point = whole > 0 ? whole : 1;
  int count = point + DIGITS - whole;
  for (int i = count; i-- > 0; digits /= 10)
    figures[i] = (char)('0' + digits % 10);
  while (count > point && figures[count - 1] == '0')
    count--;
  if (value < 0)
    *text++ = '-';
  for (int i = 0; i < count; i++) {
    if (i == point)
      *text++ = '.';
    *text++ = figures[i];
  }
  return text;
}

/* format(number, ...): the numbers, with commas between them. */
static int format(lua_State *L) {
  const int count = lua_gettop(L);
  luaL_Buffer line;
  luaL_buffinit(L, &line);
  for (int i = 1; i <= count; i++) {
    if (i > 1)
      luaL_addchar(&line, ',');
    char *start = luaL_prepbuffsize(&line, DECIMAL_SIZE);
    const char *end = lua_isinteger(L, i)
                          ? start + snprintf(start, DECIMAL_SIZE, "%lld", lua_tointeger(L, i))
                          : decimal_write(start, luaL_checknumber(L, i));
    luaL_addsize(&line, (size_t)(end - start));
  }
  luaL_pushresult(&line);
  return 1;
}

int luaopen_swme_decimal(lua_State *L) {
  static const luaL_Reg FUNCTIONS[] = {{"format", format}, {NULL, NULL}};
  luaL_newlib(L, FUNCTIONS);
  return 1;
}
