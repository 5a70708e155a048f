/* Reads tables of numbers as people save them; docs/input-files.md lists the forms. */
#ifndef SWME_CASE_CSV_H
#define SWME_CASE_CSV_H

#include <stdbool.h>
#include <stddef.h>

enum {
  CSV_MAX_COLUMNS = 1024,
  CSV_MAX_CELLS = 50 * 1000 * 1000,
  CSV_MAX_HEADERS = 3,
  CSV_MESSAGE_SIZE = 256,
};

typedef struct {
  char delimiter; /* ' ' for any run of blanks; 0 to detect it */
  char decimal;   /* 0 to detect it */
  size_t skip_lines;
} csv_format;

/* A piece of the decoded text. */
typedef struct {
  const char *start;
  size_t size;
} csv_text;

typedef enum {
  CSV_EMPTY,
  CSV_GAP, /* nan, NA and the like */
  CSV_WORD,
  CSV_NUMBER,
  CSV_GROUPED, /* 1,234: a number only if the other mark is known to be the decimal one */
  CSV_LOCAL_TIME,
  CSV_ZONED_TIME,
} csv_kind;

typedef struct {
  csv_kind kind; /* of its first value */
  size_t numbers;
  size_t fault_row;
  char fault[CSV_MESSAGE_SIZE];    /* about the first cell that is neither a value nor a gap */
  csv_text names[CSV_MAX_HEADERS]; /* from the data upwards */
} csv_column;

typedef struct {
  size_t rows, column_count, header_count;
  csv_column *columns;
  double *cells; /* row after row; NaN where there is no value, and times as seconds since 1970 */
  size_t *lines; /* of each row, from 1 */
  char *text;
  char error[CSV_MESSAGE_SIZE];
  size_t error_line; /* 0 if it is about the whole file */
} csv_table;

/* Release the table whether or not this succeeds. */
bool csv_parse(const char *bytes, size_t size, csv_format format, csv_table *table);
void csv_release(csv_table *table);

/* UTF-8 with no byte-order mark, terminated, for the caller to free; or NULL and a problem. */
char *csv_decode(const char *bytes, size_t size, const char **problem);

/* Sets `value` if the cell is a number or a time. */
csv_kind csv_read_cell(csv_text cell, char decimal, double *value);

#endif
