/* From the encodings that editors and spreadsheets write to UTF-8. */
#include "case/csv/csv.h"

#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  const char *mark;
  size_t size;
  const char *encoding;
} byte_order_mark;

static const byte_order_mark MARKS[] = {
    {"\xFF\xFE\0\0", 4, "UTF-32LE"},
    {"\0\0\xFE\xFF", 4, "UTF-32BE"},
    {"\xFF\xFE", 2, "UTF-16LE"},
    {"\xFE\xFF", 2, "UTF-16BE"},
};

/* Without a mark, UTF-16 shows in the zero bytes of its digits and line ends. */
static const char *wide_encoding(const char *bytes, size_t size) {
  for (size_t i = 0; i < sizeof MARKS / sizeof *MARKS; i++)
    if (size >= MARKS[i].size && memcmp(bytes, MARKS[i].mark, MARKS[i].size) == 0)
      return MARKS[i].encoding;
  size_t zeros[2] = {0, 0};
  for (size_t i = 0; i < size; i++)
    zeros[i % 2] += bytes[i] == 0;
  return zeros[1] > size / 4 ? "UTF-16LE" : zeros[0] > size / 4 ? "UTF-16BE" : NULL;
}

/* Returns the size written, or SIZE_MAX if the bytes are not in that encoding. */
static size_t convert(const char *encoding, const char *bytes, size_t size, char *out) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)converter == -1)
    return SIZE_MAX;
  char *from = (char *)bytes, *to = out;
  size_t room = 3 * size;
  const size_t result = iconv(converter, &from, &size, &to, &room);
  iconv_close(converter);
  return result == SIZE_MAX ? SIZE_MAX : (size_t)(to - out);
}

char *csv_decode(const char *bytes, size_t size, const char **problem) {
  char *text = malloc(3 * size + 1);
  *problem = "there is not enough memory to read it";
  if (!text)
    return NULL;
  const char *wide = wide_encoding(bytes, size);
  size_t length = convert(wide ? wide : "UTF-8", bytes, size, text);
  /* A code page can only be guessed, but no digit depends on the guess. */
  if (length == SIZE_MAX && !wide)
    length = convert("WINDOWS-1252", bytes, size, text);
  if (length == SIZE_MAX && !wide)
    length = convert("ISO-8859-1", bytes, size, text);
  if (length == SIZE_MAX || memchr(text, 0, length)) {
    *problem = size > 2 && (memcmp(bytes, "PK", 2) == 0 || memcmp(bytes, "\xD0\xCF", 2) == 0)
                   ? "this is a workbook or an archive, not text; save the sheet as CSV"
                   : "this is not text, or it is damaged";
    free(text);
    return NULL;
  }
  text[length > 0 && text[length - 1] == '\x1A' ? length - 1 : length] = 0; /* DOS's end mark */
  size_t marks = 0;
  while (strncmp(text + marks, "\xEF\xBB\xBF", 3) == 0)
    marks += 3;
  return memmove(text, text + marks, length + 1 - marks);
}
