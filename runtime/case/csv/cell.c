/* What one cell holds: a number, a time, a gap or a word. */
#include "case/csv/record.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

enum { MAX_CELL = 100 };

/* Steps over `word` if the text goes on with it. */
static bool take(const char **at, const char *word) {
  size_t size = 0;
  for (; word[size]; size++)
    if ((*at)[size] != word[size])
      return false;
  *at += size;
  return true;
}

static size_t copy_digits(const char **at, char **out) {
  size_t count = 0;
  for (; csv_is_digit(**at); count++)
    *(*out)++ = *(*at)++;
  return count;
}

static void copy_sign(const char **at, char **out) {
  if (take(at, "-") || take(at, "\u2212") || take(at, "\u2013"))
    *(*out)++ = '-';
  else
    (void)take(at, "+");
}

/* A plain space groups no digits: "1 250" may be two values that lack their delimiter. */
static bool take_group_mark(const char **at, char decimal) {
  return take(at, decimal == '.' ? "," : ".") || take(at, "'") || take(at, "\u2019") ||
         take(at, "\u00A0") || take(at, "\u202F") || take(at, "\u2009");
}

/* Rewrites the number in C's form, so that strtod rounds it and takes nothing else. */
static csv_kind read_number(const char *at, char decimal, double *value) {
  char plain[MAX_CELL + 2], *out = plain;
  copy_sign(&at, &out);
  const bool may_group = *at != '0';
  const size_t leading = copy_digits(&at, &out);
  const bool by_other_mark = *at == '.' || *at == ',';
  size_t groups = 0, fraction = 0;
  for (; may_group && leading >= 1 && leading <= 3 && take_group_mark(&at, decimal); groups++)
    if (copy_digits(&at, &out) != 3)
      return CSV_WORD;
  const bool has_mark = *at == decimal;
  if (has_mark) {
    at++;
    *out++ = '.';
    fraction = copy_digits(&at, &out);
  }
  /* Fortran drops the letter from an exponent of three digits. */
  const bool bare_exponent = fraction > 0 && (*at == '-' || *at == '+') && strlen(at) == 4;
  if (groups == 0 && *at && (bare_exponent || strchr("eEdD", *at))) {
    at += !bare_exponent;
    *out++ = 'e';
    copy_sign(&at, &out);
    if (copy_digits(&at, &out) == 0)
      return CSV_WORD;
  }
  if (*at || leading + fraction == 0)
    return CSV_WORD;
  *out = 0;
  *value = strtod(plain, NULL);
  if (!isfinite(*value))
    return CSV_WORD;
  return groups == 1 && by_other_mark && !has_mark ? CSV_GROUPED : CSV_NUMBER;
}

static bool take_field(const char **at, int least_digits, int most_digits, int max, int *field) {
  int digits = 0;
  for (*field = 0; digits < most_digits && csv_is_digit(**at); digits++)
    *field = 10 * *field + *(*at)++ - '0';
  return digits >= least_digits && *field <= max;
}

/* The year comes first: no other order can be told from its rival. */
static bool take_date(const char **at, double *seconds) {
  int year, month, day;
  if (!take_field(at, 4, 4, 9999, &year))
    return false;
  const char *mark = **at == '/' ? "/" : "-";
  if (!take(at, mark) || !take_field(at, 1, 2, 12, &month) || !take(at, mark) ||
      !take_field(at, 1, 2, 31, &day))
    return false;
  struct tm date = {.tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day};
  *seconds = (double)timegm(&date);
  return month > 0 && date.tm_mday == day;
}

static bool take_clock(const char **at, double *seconds) {
  int hour, minute, second = 0;
  if (!take_field(at, 1, 2, 24, &hour) || !take(at, ":") || !take_field(at, 2, 2, 59, &minute) ||
      (take(at, ":") && !take_field(at, 2, 2, 60, &second)))
    return false;
  double digits = 0, unit = 1;
  if (take(at, ".") || take(at, ","))
    for (; csv_is_digit(**at); unit *= 10)
      digits = 10 * digits + (*(*at)++ - '0');
  const bool afternoon = take(at, " PM") || take(at, " pm");
  if (afternoon || take(at, " AM") || take(at, " am")) {
    if (hour < 1 || hour > 12)
      return false;
    hour = hour % 12 + 12 * afternoon;
  }
  *seconds += 3600 * hour + 60 * minute + second + digits / unit;
  return hour < 24 || minute + second == 0;
}

static csv_kind read_time(const char *at, double *value) {
  if (!take_date(&at, value) || ((take(&at, "T") || take(&at, " ")) && !take_clock(&at, value)))
    return CSV_WORD;
  if (!*at)
    return CSV_LOCAL_TIME;
  (void)take(&at, " ");
  const bool is_utc = take(&at, "Z") || take(&at, "UTC") || take(&at, "GMT");
  const int sign = take(&at, "+") ? 1 : take(&at, "-") ? -1 : 0;
  int hours = 0, minutes = 0;
  if (sign ? !take_field(&at, 2, 2, 14, &hours) : !is_utc)
    return CSV_WORD;
  if (sign && (take(&at, ":") || *at) && !take_field(&at, 2, 2, 59, &minutes))
    return CSV_WORD;
  *value -= sign * (3600 * hours + 60 * minutes);
  return *at ? CSV_WORD : CSV_ZONED_TIME;
}

static bool is_gap(const char *text) {
  static const char *const GAPS[] = {"nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-", "--"};
  for (size_t i = 0; i < sizeof GAPS / sizeof *GAPS; i++)
    if (strcasecmp(text, GAPS[i]) == 0)
      return true;
  return false;
}

static bool terminate(csv_text cell, char *text) {
  if (cell.size >= MAX_CELL)
    return false;
  memcpy(text, cell.start, cell.size);
  text[cell.size] = 0;
  return true;
}

csv_kind csv_read_cell(csv_text cell, char decimal, double *value) {
  char text[MAX_CELL];
  if (cell.size == 0)
    return CSV_EMPTY;
  if (!terminate(cell, text))
    return CSV_WORD;
  csv_kind kind = read_number(text, decimal, value);
  if (kind == CSV_WORD)
    kind = read_time(text, value);
  return kind == CSV_WORD && is_gap(text) ? CSV_GAP : kind;
}

bool csv_is_date(csv_text cell) {
  char text[MAX_CELL];
  const char *at = text;
  double seconds;
  return cell.size >= 8 && terminate(cell, text) && take_date(&at, &seconds) && !*at;
}

bool csv_add_clock(csv_text cell, double *seconds) {
  char text[MAX_CELL];
  const char *at = text;
  double sum = *seconds;
  if (!terminate(cell, text) || !take_clock(&at, &sum) || *at)
    return false;
  *seconds = sum;
  return true;
}
