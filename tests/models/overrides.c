/* The keys that --set removes to make room, and those that it must leave. */
#include "support/support.h"

Test(overrides, rivals_go_only_in_the_tables_that_have_them) {
  lua_ok("local function changed(case, setting)\n"
         "  local overrides = require('case.overrides').new({ setting })\n"
         "  overrides.environment = {}\n"
         "  overrides:apply(case)\n"
         "  return case\n"
         "end\n"
         "local mesh = changed({ domain = { 0, 1 }, elements = 3 }, 'faces={0,2}')\n"
         "assert(mesh.faces and not mesh.domain and not mesh.elements)\n"
         "assert(not changed(mesh, 'elements=4').faces)\n"
         "local side = { boundary = { left = { discharge = 1, tracers = { level = 2 } } } }\n"
         "assert(changed(side, 'boundary.left.tracers.depth=1').boundary.left.tracers.level == 2)\n"
         "assert(not changed(side, 'boundary.left.slope=0.1').boundary.left.tracers)\n"
         "assert(changed({ friction = { depth = 2 } }, 'friction.slope=1').friction.depth == 2)");
}
