/* csv(). The forms of file are in tables.lua and published.lua. */
#include "support/support.h"

#include <stdio.h>

#define IN_LUA(file, name)                                                                         \
  Test(tables, name) {                                                                             \
    with_status(0, run_program(SWME_LUA_HOST, source_path("tests/case/reading.lua"),               \
                               source_path("tests/case/" #file ".lua"), #name));                   \
  }

IN_LUA(tables, spellings)
IN_LUA(tables, steps_and_ends)
IN_LUA(tables, refusals)
IN_LUA(tables, random_tables)
IN_LUA(published, zones)
IN_LUA(published, dates)
IN_LUA(published, columns)
IN_LUA(published, units)
IN_LUA(published, line_ranges)
IN_LUA(published, random_clocks)

Test(tables, must_cover_the_domain_and_the_run) {
  const char *river = source_path("examples/river.lua");
  assert_contains(with_status(2, run_swme("run", river, "--set", "domain={0,2001}")).err,
                  "river_bed.csv covers 0 to 2000");
  assert_contains(with_status(2, run_swme("run", river, "--set", "time.stop=1e6")).err,
                  "river_inflow.csv covers 0 to");
  cr_assert_not(file_exists(temp_path("results")));
}

Test(tables, five_million_rows_are_read) {
  if (SWME_SANITIZED)
    cr_skip_test("the sanitizers would take minutes");
  FILE *file = fopen(temp_path("long.csv"), "w");
  for (int row = 0; row < 5000000; row++)
    fprintf(file, "%d,%d\n", row, row % 1000);
  fclose(file);
  const char *path =
      write_file(temp_path("long.lua"), "return { moments = 2, domain = { 0, 1 }, elements = 1, "
                                        "boundary = 'wall', time = { stop = 1 },\n"
                                        "  initial = (function(f) return function() return { depth "
                                        "= f(4999876.5) } end end)(csv('long.csv')) }");
  assert_contains(swme_ok("check", path).out, "876.5 to 876.5");
}

Test(tables, an_endless_file_is_refused) {
  const outcome refused =
      run_swme("check", source_path("examples/river.lua"), "--set", "bottom=csv('/dev/zero')");
  assert_contains(with_status(2, refused).err, "is over 64 MB");
}
