/* A built binary and the cases that need a channel or tracers. */
#include "support/support.h"

static void write_pond(void) {
  write_file(temp_path("my pond.lua"),
             "return { moments = 2, domain = { 0, 30 }, elements = 4, boundary = 'wall',\n"
             "  initial = function() return { depth = 0.7 } end, time = { stop = 1 } }");
}

#define check_with(binary, ...) run_program(binary, "check", "my pond.lua", __VA_ARGS__)

Test(binaries, a_refusal_gives_the_command_that_builds_the_right_one) {
  write_pond();
  swme_ok("build", "my pond.lua", "-o", "plain");
  assert_contains(with_status(2, check_with("./plain", "--set", "width=3")).err, "--channel");

  char *refusal = with_status(2, check_with("./plain", "--set", "tracers={'dye'}")).err;
  assert_contains(refusal, "tracers is 1");
  const char *command = strstr(refusal, "\n  swme build") + strlen("\n  swme");
  with_status(0, run_program("sh", "-c", text("\"$0\" %s", command), SWME_EXECUTABLE));
  with_status(0, check_with("./FILE", "--set", "tracers={'salt'}"));
  assert_contains(run_program("./FILE", "--version").out, "a channel with 1 tracer");
  assert_contains(with_status(2, check_with("./FILE", "--set", "width=3")).err, "tracers is 0");
}

Test(binaries, one_for_channels_runs_plain_cases_too) {
  write_pond();
  swme_ok("build", "my pond.lua", "--channel", "-o", "channel");
  with_status(0, check_with("./channel", "--set", "width=3"));
  with_status(0, check_with("./channel", "--set", "width=nil"));
}

Test(binaries, the_cache_key_follows_the_channel_the_tracers_and_the_users_text) {
  lua_ok("local kernels, seen = require('tool.toolchain.kernels'), {}\n"
         "local a, b = { name = 'm.lua', text = 'a' }, { name = 'm.lua', text = 'b' }\n"
         "for index, spec in ipairs({ {}, { channel = true }, { tracers = 1 }, { tracers = 2 },\n"
         "    { own = { model = a } }, { own = { model = b } }, { own = { law = a } },\n"
         "    { own = { law = b } }, { own = { model = a, law = b } } }) do\n"
         "  spec.moments, spec.degree = 2, 3\n"
         "  assert(not seen[kernels.key(spec)], index)\n"
         "  seen[kernels.key(spec)] = true\n"
         "end");
}
