/* Readers of CSV and JSON that share nothing with the program's writers. */
#include "support/support.h"

#include <math.h>
#include <netcdf.h>
#include <stdlib.h>

static const char *next_field(const char *field) {
  field += strcspn(field, ",\n");
  return *field == ',' ? field + 1 : NULL;
}

column csv_column(const char *path, const char *name) {
  const char *content = read_file(path, NULL), *field = content;
  int index = 0;
  for (; field; field = next_field(field), index++)
    if (strcspn(field, ",\n") == strlen(name) && strncmp(field, name, strlen(name)) == 0)
      break;
  cr_assert(field, "%s has no column %s", path, name);

  size_t lines = 0;
  for (const char *c = content; *c; c++)
    lines += *c == '\n';
  column found = {.values = allocate(lines * sizeof(double))};
  for (const char *line = strchr(content, '\n'); line && line[1]; line = strchr(line + 1, '\n')) {
    field = line + 1;
    for (int i = 0; field && i < index; i++)
      field = next_field(field);
    char *end = NULL;
    if (field)
      found.values[found.count++] = strtod(field, &end);
    if (end == field || (*end != ',' && *end != '\n'))
      cr_assert_fail("row %zu of %s has no number for %s", found.count, path, name);
  }
  return found;
}

static const char *skip_space(const char *at) {
  return at + strspn(at, " \t\r\n,:");
}

static const char *skip_value(const char *at) {
  int depth = 0;
  do {
    if (*at == '"') {
      for (at++; *at && *at != '"'; at++)
        at += *at == '\\';
      at += *at != '\0';
    } else if (depth == 0 && *at != '[' && *at != '{') {
      at += strcspn(at, ",]} \r\n");
    } else {
      depth += (*at == '[' || *at == '{') - (*at == ']' || *at == '}');
      at++;
    }
  } while (depth > 0 && *at);
  return at;
}

static const char *find_member(const char *at, const char *name) {
  const bool is_list = *at == '[';
  if (!is_list && *at != '{')
    return NULL;
  const char *quoted = text("\"%s\"", name);
  at = skip_space(at + 1);
  for (long index = 0; *at && *at != ']' && *at != '}'; index++) {
    const bool found =
        is_list ? index == strtol(name, NULL, 10) : strncmp(at, quoted, strlen(quoted)) == 0;
    at = is_list ? at : skip_space(skip_value(at));
    if (found)
      return at;
    at = skip_space(skip_value(at));
  }
  return NULL;
}

const char *json_text(const char *path, const char *key) {
  const char *at = skip_space(read_file(path, NULL));
  char *rest = text("%s", key);
  while (at && rest)
    at = find_member(at, strsep(&rest, "."));
  if (!at)
    return NULL;
  const int quotes = *at == '"';
  return text("%.*s", (int)(skip_value(at) - at) - 2 * quotes, at + quotes);
}

double json_number(const char *path, const char *key) {
  const char *value = json_text(path, key);
  char *end = NULL;
  const double number = value ? strtod(value, &end) : NAN;
  cr_assert(end != value && *end == '\0', "%s has no number %s", path, key);
  return number;
}

column netcdf_variable(const char *path, const char *name) {
  int file, variable, rank, dimensions[NC_MAX_VAR_DIMS];
  cr_assert_eq(nc_open(path, NC_NOWRITE, &file), NC_NOERR, "cannot open %s", path);
  cr_assert_eq(nc_inq_varid(file, name, &variable), NC_NOERR, "%s has no %s", path, name);
  nc_inq_var(file, variable, NULL, NULL, &rank, dimensions, NULL);
  column found = {.count = 1};
  for (int i = 0; i < rank; i++) {
    size_t length;
    nc_inq_dimlen(file, dimensions[i], &length);
    found.count *= length;
  }
  found.values = allocate(found.count * sizeof(double));
  cr_assert_eq(nc_get_var_double(file, variable, found.values), NC_NOERR);
  nc_close(file);
  return found;
}
