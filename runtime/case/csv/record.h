/* What the parts of the reader share. */
#ifndef SWME_CASE_CSV_RECORD_H
#define SWME_CASE_CSV_RECORD_H

#include "case/csv/csv.h"

typedef struct {
  const char *at;
  size_t line;
  char delimiter;
} csv_cursor;

/* A line, or several if a quoted cell spans them. */
typedef struct {
  csv_cursor start;
  bool is_comment;
  bool unclosed; /* a quote opens a cell and nothing ends it */
  size_t count;  /* CSV_MAX_COLUMNS + 1 if there are too many */
  csv_text cells[CSV_MAX_COLUMNS + 1];
} csv_record;

/* These pass over blank rows, and return false at the end of the text. */
bool csv_next_record(csv_cursor *cursor, csv_record *record);
bool csv_next_row(csv_cursor *cursor, csv_record *record); /* over comments too */
void csv_skip_line(csv_cursor *cursor);

/* Where the data are in a file, and how they are written. */
typedef struct {
  csv_cursor data;
  size_t model_line;  /* of a sound row, which the others are held to */
  size_t least_cells; /* up to that row's last value */
  size_t columns;
  char decimal;
  size_t header_count;
  csv_cursor headers[CSV_MAX_HEADERS];
} csv_layout;

/* Sets the table's error if it fails. */
bool csv_find_layout(csv_format format, csv_layout *layout, csv_table *table);

__attribute__((format(printf, 3, 4))) bool csv_fail(csv_table *table, size_t line,
                                                    const char *format, ...);

bool csv_is_date(csv_text cell);
bool csv_add_clock(csv_text cell, double *seconds); /* if the cell is a time of day */

static inline bool csv_is_digit(char c) {
  return c >= '0' && c <= '9';
}

#endif
