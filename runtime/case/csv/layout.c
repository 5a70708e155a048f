/* Works out a file's delimiter, its decimal mark, and where the header ends and the data begin. */
#include "case/csv/record.h"

#include <string.h>

enum { SAMPLE_ROWS = 2000 };

/* A row in outline, whichever the decimal mark may be. */
typedef struct {
  csv_cursor start;
  size_t cells, values, gaps, words;
  size_t reach; /* cells up to the last value */
} shape;

static shape shape_of(const csv_record *record) {
  shape result = {.start = record->start, .cells = record->count};
  for (size_t i = 0; i < record->count; i++) {
    double value;
    csv_kind kind = csv_read_cell(record->cells[i], '.', &value);
    if (kind == CSV_WORD)
      kind = csv_read_cell(record->cells[i], ',', &value);
    result.gaps += kind == CSV_GAP;
    result.words += kind == CSV_WORD;
    result.values += kind >= CSV_NUMBER;
    result.reach = kind >= CSV_NUMBER ? i + 1 : result.reach;
  }
  return result;
}

static shape next_shape(csv_cursor *cursor) {
  csv_record record;
  return csv_next_row(cursor, &record) ? shape_of(&record) : (shape){0};
}

/* How well a delimiter cuts rows of `needed` values or more, evenly and without leaving words. */
static size_t merit(csv_cursor cursor, size_t needed) {
  size_t sum = 0;
  shape before = {0}, row;
  for (int rows = 0; rows < SAMPLE_ROWS && (row = next_shape(&cursor)).cells; rows++) {
    if (row.values >= needed && row.cells >= 2)
      sum += 2U + (row.words == 0) + (row.cells == before.cells);
    before = row;
  }
  return sum;
}

/* Ties go to the mark that is least likely to be there by chance. Blanks come in only for rows of
 * several values, since a title has them too. */
static char find_delimiter(csv_cursor cursor) {
  static const char *const CANDIDATES[] = {";\t|", ";\t|, "};
  char best = ' ';
  size_t most = 0;
  for (size_t needed = 2; needed > 0 && most == 0; needed--) {
    for (const char *mark = CANDIDATES[needed - 1]; *mark; mark++) {
      cursor.delimiter = *mark;
      const size_t score = merit(cursor, needed);
      if (score > most) {
        most = score;
        best = *mark;
      }
    }
  }
  return best;
}

/* The first row that is surely data: all values, or just like the next. */
static shape find_model(csv_cursor cursor, size_t needed) {
  for (shape row = next_shape(&cursor); row.cells;) {
    const shape next = next_shape(&cursor);
    const bool like_next = row.cells == next.cells && row.values == next.values;
    if (row.values >= needed && (row.words == 0 || like_next))
      return row;
    row = next;
  }
  return (shape){0};
}

/* A flawed row above the model is data too, so that it is reported and not passed over. */
static bool is_data(shape row, shape model) {
  return row.words <= model.words ? row.values + row.gaps > 0
                                  : row.values > 0 && row.cells == model.cells;
}

static void add_header(csv_layout *layout, csv_cursor start) {
  memmove(layout->headers + 1, layout->headers, (CSV_MAX_HEADERS - 1) * sizeof start);
  layout->headers[0] = start;
  layout->header_count += layout->header_count < CSV_MAX_HEADERS;
}

/* Sets the start of the data and the headers, and returns the last row above the data. */
static shape read_preamble(csv_cursor cursor, shape model, csv_layout *layout) {
  shape above = {0}, remark = {0};
  csv_record record;
  while (csv_next_record(&cursor, &record) && record.start.at < model.start.at) {
    const shape row = shape_of(&record);
    const bool fits = cursor.delimiter == ' ' ? row.cells == model.cells : row.cells >= model.reach;
    if (record.is_comment) {
      remark = fits && row.cells == model.cells && row.values == 0 ? row : remark;
    } else if (is_data(row, model)) {
      layout->data = layout->data.at == model.start.at ? row.start : layout->data;
    } else {
      layout->data = model.start;
      above = row;
      if (fits && (row.words > 1 || row.words + 1 >= model.values))
        add_header(layout, row.start);
      else
        layout->header_count = 0;
    }
  }
  if (layout->header_count == 0 && remark.cells) /* as NumPy and gnuplot write it */
    add_header(layout, remark.start);
  return above;
}

/* The first number that can be read only one way decides. */
static char find_decimal(csv_cursor cursor) {
  char fallback = '.';
  csv_record record;
  while (csv_next_row(&cursor, &record)) {
    for (size_t i = 0; i < record.count; i++) {
      double value;
      const csv_kind by_point = csv_read_cell(record.cells[i], '.', &value);
      const csv_kind by_comma = csv_read_cell(record.cells[i], ',', &value);
      if ((by_point == CSV_WORD) != (by_comma == CSV_WORD))
        return by_point == CSV_WORD ? ',' : '.';
      if (by_point == CSV_GROUPED && cursor.delimiter == ';')
        fallback = ',';
    }
  }
  return fallback;
}

/* Nothing has two values in a row, so show what is in the way. */
static bool refuse_unread(csv_cursor cursor, csv_table *table) {
  csv_record record;
  while (csv_next_row(&cursor, &record)) {
    const char *line = record.start.at;
    const size_t size = strcspn(line, "\r\n");
    if (csv_is_digit(line[strspn(line, " \t\"+-")]))
      return csv_fail(table, record.start.line,
                      "\"%.*s\" is not a row of plain numbers, or of times such as "
                      "2024-03-01T06:00 and numbers",
                      size < 60 ? (int)size : 60, line);
  }
  return csv_fail(table, 0, "it has no rows of numbers");
}

bool csv_find_layout(csv_format format, csv_layout *layout, csv_table *table) {
  csv_cursor top = {.at = table->text, .line = 1};
  while (top.line <= format.skip_lines && *top.at)
    csv_skip_line(&top);
  top.delimiter = format.delimiter ? format.delimiter : find_delimiter(top);
  shape model = find_model(top, 2);
  if (!model.cells)
    model = find_model(top, 1);
  if (!model.cells)
    return refuse_unread(top, table);
  if (model.cells > CSV_MAX_COLUMNS)
    return csv_fail(table, model.start.line, "the limit is %d columns", CSV_MAX_COLUMNS);

  *layout = (csv_layout){.data = model.start,
                         .model_line = model.start.line,
                         .least_cells = model.reach,
                         .columns = model.cells};
  const shape above = read_preamble(top, model, layout);
  if (top.delimiter != ' ' && above.words >= 2 && above.cells < model.reach)
    return csv_fail(table, model.start.line,
                    "this row has %zu cells, but line %zu names %zu. Does a number hold the "
                    "delimiter? If that line is no header, pass it with skip_lines = %zu",
                    model.reach, above.start.line, above.cells, above.start.line);
  if (layout->header_count > 0 && above.cells > model.cells && above.cells <= CSV_MAX_COLUMNS)
    layout->columns = above.cells;
  layout->decimal = format.decimal ? format.decimal : find_decimal(layout->data);
  return true;
}
