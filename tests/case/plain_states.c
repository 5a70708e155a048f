/* Tables of plain numbers take a shortcut through C, which must not show. */
#include "support/support.h"

/* A metatable sends the same table the long way. */
Test(plain_states, give_the_bits_of_the_long_way) {
  load_kernel("swme", 2, 3);
  write_file(temp_path("case.lua"),
             "return { moments = 2, degree = 3, domain = { 0, 1 }, elements = 9,\n"
             "  boundary = 'wall', time = { stop = 0 }, bottom = function(x) return x * x end,\n"
             "  initial = function(x)\n"
             "    return x < 0.2 and { depth = 1 + x, velocity = -x, moments = { x, 1 / 3, 7 } }\n"
             "      or x < 0.4 and { depth = 2, moments = { [1] = -x } }\n"
             "      or { surface = 0.7, velocity = 3, moments = {} }\n"
             "  end }");
  lua_ok(
      "local inputs, setup = require('run.inputs'), require('run.setup')\n"
      "local case = inputs.load_case('case.lua')\n"
      "local direct, settled = case.initial_state, 0\n"
      "local call, settle = direct.call, direct.settle\n"
      "function direct.settle(...) settled = settled + 1; return settle(...) end\n"
      "local function state() return setup.start(case, inputs.kernel_for(case), {}):state() end\n"
      "local short = state()\n"
      "assert(settled == 0)\n"
      "function direct.call(x) return setmetatable(call(x), {}) end\n"
      "assert(state() == short and settled == 36)");
}

Test(plain_states, a_function_is_called_once_a_node_whichever_way_it_goes) {
  write_file(temp_path("case.lua"),
             "local calls = 0\n"
             "return { moments = 2, degree = 3, domain = { 0, 1 }, elements = 2,\n"
             "  boundary = 'wall', time = { stop = 0 }, output = { netcdf = false },\n"
             "  initial = function()\n"
             "    calls = calls + 1\n"
             "    return { depth = calls, profile = calls % 2 == 0 and math.sin or nil }\n"
             "  end }");
  swme_ok("run", "case.lua", "-o", "out");
  const column depth = csv_column(temp_path("out/final.csv"), "depth");
  for (size_t node = 0; node < 8; node++)
    cr_assert_eq(depth.values[node], (double)node + 1);
}
