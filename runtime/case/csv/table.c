/* Fills a table from the rows of a file. A cell that cannot be read is noted against its column,
 * since only the caller knows which columns matter. */
#include "case/csv/record.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

bool csv_fail(csv_table *table, size_t line, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(table->error, sizeof table->error, format, arguments);
  va_end(arguments);
  table->error_line = line;
  return false;
}

__attribute__((format(printf, 3, 4))) static void note_fault(csv_column *column, size_t row,
                                                             const char *format, ...) {
  if (column->fault[0])
    return;
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(column->fault, sizeof column->fault, format, arguments);
  va_end(arguments);
  column->fault_row = row;
}

static const char *objection(csv_kind kind, csv_kind expected, csv_text cell) {
  if (kind == CSV_GROUPED)
    return "could hold a decimal or a thousands mark; say which is decimal with the option decimal";
  if (kind != CSV_WORD && kind != CSV_NUMBER && expected != CSV_NUMBER)
    return "cannot be mixed with the times above: give all a time zone, or none";
  size_t marks = 0;
  for (size_t i = 0; i < cell.size; i++)
    marks += cell.start[i] == '/' || cell.start[i] == '.' || cell.start[i] == ':' ||
             cell.start[i] == '-';
  return expected > CSV_NUMBER || (expected != CSV_NUMBER && marks > 1)
             ? "is not a time such as 2024-03-01T06:00:00"
             : "is not a number";
}

/* Values that are missing or left over would shift the others into the wrong columns. */
static bool is_ragged(const csv_record *record, const csv_layout *layout) {
  double value;
  for (size_t i = layout->columns; i < record->count; i++)
    if (csv_read_cell(record->cells[i], layout->decimal, &value) >= CSV_NUMBER)
      return true;
  return record->count < layout->least_cells;
}

static void read_row(const csv_record *record, const csv_layout *layout, bool decimal_is_known,
                     csv_table *table) {
  const size_t row = table->rows++;
  const bool ragged = is_ragged(record, layout);
  table->lines[row] = record->start.line;
  for (size_t i = 0; i < table->column_count; i++) {
    csv_column *column = &table->columns[i];
    const csv_text cell = i < record->count ? record->cells[i] : (csv_text){"", 0};
    double value = NAN, *out = &table->cells[row * table->column_count + i];
    csv_kind kind = csv_read_cell(cell, layout->decimal, &value);
    kind = kind == CSV_GROUPED && decimal_is_known ? CSV_NUMBER : kind;
    if (kind == CSV_LOCAL_TIME && i + 1 < record->count && csv_is_date(cell))
      (void)csv_add_clock(record->cells[i + 1], &value);
    const bool is_value = kind >= CSV_NUMBER && kind != CSV_GROUPED;
    *out = NAN;
    if (ragged && kind != CSV_WORD) {
      note_fault(column, row, "this row has %zu cell%s, but line %zu has %zu", record->count,
                 record->count == 1 ? "" : "s", layout->model_line, layout->least_cells);
    } else if (is_value && (column->numbers == 0 || kind == column->kind)) {
      *out = value;
      column->kind = kind;
      column->numbers++;
    } else if (kind > CSV_GAP && !column->fault[0]) {
      note_fault(column, row, "\"%.*s\" in column %zu %s", cell.size < 40 ? (int)cell.size : 40,
                 cell.start, i + 1, objection(kind, column->kind, cell));
    }
  }
}

static bool allocate(const csv_layout *layout, csv_table *table) {
  size_t rows = 0;
  for (csv_cursor cursor = layout->data; *cursor.at; csv_skip_line(&cursor))
    rows++;
  if (rows > CSV_MAX_CELLS / layout->columns)
    return csv_fail(table, 0, "%zu lines of %zu columns pass the limit of %d cells", rows,
                    layout->columns, CSV_MAX_CELLS);
  table->column_count = layout->columns;
  table->columns = calloc(layout->columns, sizeof *table->columns);
  table->cells = calloc(rows * layout->columns + 1, sizeof *table->cells);
  table->lines = calloc(rows + 1, sizeof *table->lines);
  return (table->columns && table->cells && table->lines) ||
         csv_fail(table, 0, "there is not enough memory to read it");
}

bool csv_parse(const char *bytes, size_t size, csv_format format, csv_table *table) {
  const char *problem;
  *table = (csv_table){.text = csv_decode(bytes, size, &problem)};
  if (!table->text)
    return csv_fail(table, 0, "%s", problem);
  csv_layout layout;
  if (!csv_find_layout(format, &layout, table) || !allocate(&layout, table))
    return false;

  csv_record record;
  table->header_count = layout.header_count;
  for (size_t h = 0; h < layout.header_count && csv_next_record(&layout.headers[h], &record); h++)
    for (size_t i = 0; i < record.count && i < table->column_count; i++)
      table->columns[i].names[h] = record.cells[i];
  for (csv_cursor cursor = layout.data; csv_next_row(&cursor, &record);) {
    if (record.unclosed)
      return csv_fail(table, record.start.line, "a quote is never closed");
    read_row(&record, &layout, format.decimal != 0, table);
  }
  return true;
}

void csv_release(csv_table *table) {
  free(table->columns);
  free(table->cells);
  free(table->lines);
  free(table->text);
  *table = (csv_table){0};
}
