#include "host/decimal.h"
#include "support/support.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void compare_with_printf(double value) {
  char ours[DECIMAL_SIZE], theirs[DECIMAL_SIZE];
  *decimal_write(ours, value) = '\0';
  (void)snprintf(theirs, sizeof theirs, "%.15g", value);
  if (strtod(theirs, NULL) != value)
    (void)snprintf(theirs, sizeof theirs, "%.17g", value);
  if (strcmp(ours, theirs) != 0)
    cr_assert_fail("%a is %s, not %s", value, theirs, ours);
}

Test(decimal, agrees_with_printf) {
  unsigned short seed[3] = {1, 2, 3};
  for (int i = 0; i < 100000; i++) {
    const double value = (erand48(seed) - 0.5) * pow(10, 26 * erand48(seed) - 8);
    compare_with_printf(value);
    compare_with_printf(round(value) / 1000);
    compare_with_printf(ldexp(round(1e6 * erand48(seed)), -(i % 40))); /* ties */
    compare_with_printf(ldexp(erand48(seed), i % 2098 - 1073));
  }
  for (int power = -320; power <= 308; power++) {
    const double value = strtod(text("1e%d", power), NULL);
    compare_with_printf(value);
    compare_with_printf(nextafter(value, 0));
    compare_with_printf(-nextafter(value, INFINITY));
  }
  for (int power = -1074; power <= 1023; power++) /* the gap below is half that above */
    compare_with_printf(ldexp(1, power));
  compare_with_printf(0.0);
  compare_with_printf(-0.0);
  compare_with_printf(INFINITY);
  compare_with_printf(NAN);
}

Test(json, python_reads_what_is_written) {
  const outcome written =
      lua_ok("io.write(require('host.json').encode({ text = 'a\"\\\\\\n\\1\\u{3b1}\\xff', third = "
             "1/3, list = { 1, { deep = true }, {} }, big = math.maxinteger, nan = 0/0 }))");
  write_file(temp_path("a.json"), written.out);
  with_status(0, run_program("/usr/bin/python3", "-c",
                             "import json\n"
                             "assert json.load(open('a.json', encoding='utf-8')) == {'text': "
                             "'a\"\\\\\\n\\x01\\u03b1\\ufffd', 'third': 1/3, 'list': [1, {'deep': "
                             "True}, []], 'big': 2**63 - 1, 'nan': None}"));
}

Test(json, reads_values_and_refuses_every_truncation) {
  lua_ok("local json = require('host.json')\n"
         "local text = [[{\"a\": [1, -2.5e-3, null, false], \"b\": \"\\ud83c\\udf0a\\u00e9\\n\", "
         "\"c\": {}}]]\n"
         "local value = json.decode(text)\n"
         "assert(value.a[2] == -0.0025 and value.a[4] == false and next(value.c) == nil)\n"
         "assert(value.b == '\\u{1f30a}\\u{e9}\\n')\n"
         "for length = 0, #text - 1 do assert(select(2, json.decode(text:sub(1, length)))) end\n"
         "assert(select(2, json.decode(text .. '}')))");
}
