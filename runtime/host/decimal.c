#include "host/decimal.h"
#include "host/host.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

__extension__ typedef unsigned __int128 wide;

enum { DIGITS = 17, FEWER_DIGITS = 15, LEAST_POWER = -300, MOST_POWER = 330 };

static const uint32_t TEN_TO_8 = 100000000;
static const uint64_t TEN_TO_16 = 10000000000000000;
static const uint64_t HALF = (uint64_t)1 << 63;
static const uint64_t DOUBT = 1 << 10; /* above the error of a scaled number, in 2^-64 */

/* A power of ten as mantissa * 2^(exponent - 127). Each is made from its neighbour, and loses a few
 * of its 128 bits; those up to 10^27 have 64 bits and are exact. */
typedef struct {
  uint64_t high, low;
  int exponent;
} power;

static power powers[MOST_POWER - LEAST_POWER + 1];

static void make_powers_up_to(int wanted) {
  power *const tens = powers - LEAST_POWER;
  const bool up = wanted > 0;
  tens[0].high = HALF;
  for (int n = 0; n != wanted; n += up ? 1 : -1) {
    const wide old = (wide)tens[n].high << 64 | tens[n].low;
    const wide product = up ? (old >> 3) * 5 : old / 5 * 4; /* by 10 / 16 or by 8 / 10 */
    const int spare = product >> 127 == 0;
    tens[up ? n + 1 : n - 1] =
        (power){(uint64_t)(product << spare >> 64), (uint64_t)product << spare,
                tens[n].exponent + (up ? 4 : -3) - spare};
  }
}

static const power *ten_to(int wanted) {
  const power *found = &powers[wanted - LEAST_POWER];
  if (!found->high)
    make_powers_up_to(wanted);
  return found;
}

/* A positive number times a power of ten, with 64 bits after the point. */
typedef struct {
  wide value, half_gap; /* to the next double */
  bool is_exact;
} scaled;

static inline scaled scale(uint64_t mantissa, int exponent, const power *ten) {
  /* For 17 or 18 digits the shift is 1 to 6, so the mantissa has room for it. */
  const int shift = exponent + ten->exponent - 51;
  const uint64_t shifted = mantissa << shift;
  const wide value = (wide)shifted * ten->high + ((wide)shifted * ten->low >> 64);
  const wide half_gap = (wide)ten->high * ((uint64_t)1 << (shift - 1));
  return (scaled){value, half_gap, !ten->low};
}

typedef struct {
  uint64_t digits; /* 17 of them */
  int exponent, precision;
} rounded;

/* False where the error of the scaling could decide, and for what is not a normal number. */
static bool round_to_digits(double value, rounded *out) {
  uint64_t bits;
  memcpy(&bits, &value, sizeof bits);
  const int binary = (int)(bits >> 52 & 0x7ff) - 1023;
  if (binary < -1021 || binary > 1023)
    return false;
  const uint64_t fraction = bits << 12 >> 12, mantissa = fraction | (uint64_t)1 << 52;
  int exponent = binary * 78913 >> 18; /* log10(2^binary), rounded down */
  scaled size = scale(mantissa, binary, ten_to(DIGITS - 1 - exponent));
  if (size.value >> 64 >= 10 * TEN_TO_16)
    size = scale(mantissa, binary, ten_to(DIGITS - 1 - ++exponent));

  const uint64_t whole = (uint64_t)(size.value >> 64), part = (uint64_t)size.value;
  const uint64_t fewer = (whole + 50) / 100 * 100;
  const wide miss =
      fewer > whole ? ((wide)fewer << 64) - size.value : size.value - ((wide)fewer << 64);
  const wide reach = size.half_gap >> (fraction == 0 && fewer <= whole);
  if (miss - reach + DOUBT < 2 * DOUBT || (!size.is_exact && part - HALF + DOUBT < 2 * DOUBT))
    return false;
  *out = miss < reach ? (rounded){fewer, exponent, FEWER_DIGITS}
                      : (rounded){whole + (part > HALF - (whole & 1)), exponent, DIGITS};
  if (out->digits == 10 * TEN_TO_16)
    out->digits = TEN_TO_16, out->exponent++;
  return true;
}

/* The eight digits as bytes, the first lowest: halves, quarters and eighths are split at once. */
static uint64_t spread(uint32_t number) {
  const uint64_t halves = number / 10000 | (uint64_t)(number % 10000) << 32;
  const uint64_t hundreds = halves * 10486 >> 20 & 0x0000007f0000007f;
  const uint64_t quarters = hundreds | (halves - 100 * hundreds) << 16;
  const uint64_t tens = quarters * 103 >> 10 & 0x000f000f000f000f;
  return tens | (quarters - 10 * tens) << 8;
}

/* Returns how many there are before the zeros at the end. */
static inline int write_digits(char *text, uint64_t digits) {
  const uint32_t upper = (uint32_t)(digits / TEN_TO_8);
  const uint64_t middle = spread(upper % TEN_TO_8), end = spread((uint32_t)(digits % TEN_TO_8));
  const uint64_t zeros = 0x3030303030303030;
  text[0] = (char)('0' + upper / TEN_TO_8);
  memcpy(text + 1, &(uint64_t){middle + zeros}, 8);
  memcpy(text + 9, &(uint64_t){end + zeros}, 8);
  return end ? 17 - __builtin_clzll(end) / 8 : middle ? 9 - __builtin_clzll(middle) / 8 : 1;
}

static char *write_exponent(char *text, int exponent) {
  const int size = abs(exponent);
  *text++ = 'e', *text++ = exponent < 0 ? '-' : '+';
  if (size >= 100)
    *text++ = (char)('0' + size / 100);
  *text++ = (char)('0' + size / 10 % 10), *text++ = (char)('0' + size % 10);
  return text;
}

/* What comes here once, such as the bed of solid land, tends to come again. */
static char *write_slowly(char *text, double value) {
  static _Thread_local struct {
    double value;
    int length;
    char text[DECIMAL_SIZE];
  } last;
  if (last.length == 0 || value != last.value) {
    last.value = value;
    last.length = snprintf(last.text, DECIMAL_SIZE, "%.15g", value);
    if (strtod(last.text, NULL) != value)
      last.length = snprintf(last.text, DECIMAL_SIZE, "%.17g", value);
  }
  memcpy(text, last.text, (size_t)last.length);
  return text + last.length;
}

char *decimal_write(char *text, double value) {
  if (value == 0 && !signbit(value)) {
    *text = '0';
    return text + 1;
  }
  rounded number;
  if (!round_to_digits(value, &number))
    return write_slowly(text, value);
  *text = '-';
  text += value < 0;
  const bool is_plain = number.exponent >= -4 && number.exponent < number.precision;
  if (is_plain && number.exponent < 0) {
    memcpy(text, (char[]){'0', '.', '0', '0', '0'}, 5);
    text += 1 - number.exponent;
    return text + write_digits(text, number.digits);
  }
  const int count = write_digits(text + 1, number.digits),
            point = is_plain ? number.exponent + 1 : 1;
  text[0] = text[1];
  if (point > 1)
    memmove(text + 1, text + 2, (size_t)point - 1);
  text[point] = '.';
  text += count > point ? count + 1 : point;
  return is_plain ? text : write_exponent(text, number.exponent);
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
