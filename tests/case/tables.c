/* csv(). The forms of file are in tables.lua. */
#include "support/support.h"

#define IN_LUA(name)                                                                               \
  Test(tables, name) {                                                                             \
    with_status(0, run_program(SWME_LUA_HOST, source_path("tests/case/tables.lua"), #name));       \
  }

IN_LUA(spellings)
IN_LUA(steps_and_ends)
IN_LUA(refusals)
IN_LUA(random_tables)

Test(tables, must_cover_the_domain_and_the_run) {
  const char *river = source_path("examples/river.lua");
  assert_contains(with_status(2, run_swme("run", river, "--set", "domain={0,2001}")).err,
                  "river_bed.csv covers 0 to 2000");
  assert_contains(with_status(2, run_swme("run", river, "--set", "time.stop=1e6")).err,
                  "river_inflow.csv covers 0 to");
  cr_assert_not(file_exists(temp_path("results")));
}

Test(tables, an_endless_file_is_refused) {
  const outcome refused =
      run_swme("check", source_path("examples/river.lua"), "--set", "bottom=csv('/dev/zero')");
  assert_contains(with_status(2, refused).err, "is over 64 MB");
}
