/* Splits text into rows and cells. */
#include "case/csv/record.h"

#include <string.h>

enum { MAX_QUOTED = 1 << 14 }; /* bounds the search that a stray quote sets off */

static bool ends_line(char c) {
  return c == 0 || c == '\n' || c == '\r';
}

/* The size of the blank at `at`, or 0: spaces of any width, and a mark left by joining files. */
static size_t blank_size(const char *at, char delimiter) {
  if (*at == ' ' || *at == '\f' || (*at == '\t' && delimiter != '\t'))
    return 1;
  if ((unsigned char)*at < 0x80)
    return 0;
  static const char *const WIDE[] = {"\u00A0", "\u200B", "\u202F", "\u3000", "\uFEFF"};
  for (size_t i = 0; i < sizeof WIDE / sizeof *WIDE; i++)
    if (strncmp(at, WIDE[i], strlen(WIDE[i])) == 0)
      return strlen(WIDE[i]);
  return 0;
}

static const char *skip_blanks(const char *at, char delimiter) {
  while (blank_size(at, delimiter))
    at += blank_size(at, delimiter);
  return at;
}

static bool ends_cell(char c, char delimiter) {
  return ends_line(c) || c == delimiter || (delimiter == ' ' && c == '\t');
}

/* A spreadsheet's #N/A or ##### stands for a value, and must not hide its row. */
static bool starts_comment(const char *at) {
  if (*at != '#')
    return *at == '%' || *at == '!' || (at[0] == '/' && at[1] == '/');
  static const char *const ERRORS[] = {"#N/A", "#VALUE!", "#DIV/0!", "#REF!", "#NUM!", "#NAME?"};
  for (size_t i = 0; i < sizeof ERRORS / sizeof *ERRORS; i++)
    if (strncmp(at, ERRORS[i], strlen(ERRORS[i])) == 0)
      return false;
  const size_t run = strspn(at, "#");
  return run < 3 || (at[run] != ',' && at[run] != ';') || !csv_is_digit(at[run + 1]);
}

void csv_skip_line(csv_cursor *cursor) {
  cursor->at += strcspn(cursor->at, "\r\n");
  if (*cursor->at)
    cursor->at += cursor->at[0] == '\r' && cursor->at[1] == '\n' ? 2 : 1;
  cursor->line++;
}

static csv_text read_plain(csv_cursor *cursor) {
  const char *start = cursor->at, *end = start, *at = start;
  while (!ends_cell(*at, cursor->delimiter)) {
    const size_t blank = blank_size(at, cursor->delimiter);
    if (!blank && at > end && csv_is_digit(end[-1]) && *at == '#' && starts_comment(at)) {
      at += strcspn(at, "\r\n");
      break;
    }
    at += blank ? blank : 1;
    end = blank ? end : at;
  }
  cursor->at = at;
  return (csv_text){start, (size_t)(end - start)};
}

/* False, with the cursor unmoved, unless quotes enclose the whole cell. */
static bool read_quoted(csv_cursor *cursor, csv_text *cell, bool *unclosed) {
  const char quote = *cursor->at, *start = cursor->at + 1, *at = start;
  size_t lines = 0;
  for (; *at != quote || at[1] == quote; at += *at == quote ? 2 : 1) {
    if (!*at || at - start > MAX_QUOTED || (quote == '\'' && ends_line(*at))) {
      *unclosed |= quote == '"';
      return false;
    }
    lines += *at == '\n' || (*at == '\r' && at[1] != '\n');
  }
  const char *after = cursor->delimiter == ' ' ? at + 1 : skip_blanks(at + 1, cursor->delimiter);
  if (!ends_cell(*after, cursor->delimiter))
    return false;
  start = skip_blanks(start, ' ');
  while (at > start && at[-1] == ' ')
    at--;
  *cell = (csv_text){start, (size_t)(at - start)};
  cursor->at = after;
  cursor->line += lines;
  return true;
}

/* Where blanks delimit, a time of day stays with its date, and "(m)" with its name. */
static bool continues(csv_text before, csv_text cell) {
  const bool is_unit = (*cell.start == '(' || *cell.start == '[') && !csv_is_digit(*before.start);
  return is_unit || (memchr(cell.start, ':', cell.size) && csv_is_date(before));
}

/* Returns whether any cell holds something. */
static bool read_cells(csv_cursor *cursor, csv_record *record) {
  const bool by_blanks = cursor->delimiter == ' ';
  bool filled = false;
  for (bool more = true; more; cursor->at += more) {
    cursor->at = skip_blanks(cursor->at, cursor->delimiter);
    const bool is_remark = by_blanks && *cursor->at == '#' && starts_comment(cursor->at);
    if (is_remark || (by_blanks && ends_line(*cursor->at)))
      break;
    csv_text cell, *last = &record->cells[record->count ? record->count - 1 : 0];
    const bool quoted = !record->is_comment && (*cursor->at == '"' || *cursor->at == '\'') &&
                        read_quoted(cursor, &cell, &record->unclosed);
    if (!quoted)
      cell = read_plain(cursor);
    if (by_blanks && !quoted && record->count > 0 && continues(*last, cell))
      last->size = (size_t)(cell.start - last->start) + cell.size;
    else if (record->count < CSV_MAX_COLUMNS || (record->count == CSV_MAX_COLUMNS && cell.size))
      record->cells[record->count++] = cell;
    filled |= cell.size > 0;
    more = !ends_line(*cursor->at);
  }
  return filled;
}

bool csv_next_record(csv_cursor *cursor, csv_record *record) {
  while (*cursor->at) {
    record->start = *cursor;
    record->count = 0;
    record->unclosed = false;
    const char *first = skip_blanks(cursor->at, ' ');
    record->is_comment = starts_comment(first);
    if (record->is_comment)
      cursor->at = first + strspn(first, "#%!/");
    const bool only_marks = ends_line(first[strspn(first, ",;| \t")]);
    const bool filled = !only_marks && read_cells(cursor, record);
    csv_skip_line(cursor);
    if (filled)
      return true;
  }
  return false;
}

bool csv_next_row(csv_cursor *cursor, csv_record *record) {
  while (csv_next_record(cursor, record))
    if (!record->is_comment)
      return true;
  return false;
}
