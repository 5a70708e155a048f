/* Kernels and the machine: processors that lack instructions, the benchmark and the tuner. */
#include "support/support.h"

#include <stdlib.h>

#ifdef __x86_64__
Test(generated, a_binary_says_what_its_processor_lacks) {
  if (SWME_SANITIZED || !has_program("qemu-x86_64"))
    cr_skip_test("it needs qemu-user, and no sanitizer");
  const char *wave = source_path("examples/smooth_wave.lua");
  swme_ok("build", wave, "--arch", "x86-64-v3", "-o", "wave");
  const outcome refused = run_program("qemu-x86_64", "-cpu", "Nehalem", "./wave", "run", wave);
  cr_assert_neq(refused.status, 0);
  assert_contains(refused.err, "this processor lacks avx2");
}

Test(generated, an_sve_kernel_says_what_its_processor_lacks) {
  if (!has_program("aarch64-linux-gnu-gcc") || !has_program("qemu-aarch64"))
    cr_skip_test("it needs what ./bootstrap neon installs");
  const char *script =
      "\"$0\" \"$1/gen/main.lua\" kernel --moments 0 --degree 1 --output kernel.c &&"
      "cc() { aarch64-linux-gnu-gcc -I \"$root/runtime/include\" \"$@\"; } && root=$1 &&"
      "cc \"@$1/templates/kernel.flags\" -march=armv8-a+sve2 -c kernel.c &&"
      "cc -fopenmp kernel.o \"$1\"/runtime/solver/*.c \"$1\"/runtime/solver/*/*.c "
      "\"$1/tests/neon/src/main.c\" -lm -o wave";
  with_status(0, run_program("sh", "-c", script, SWME_LUA, SWME_SOURCE_DIR));
  setenv("QEMU_LD_PREFIX", "/usr/aarch64-linux-gnu", 1);
  const char *lacking[][2] = {{"cortex-a72", "lacks sve;"}, {"a64fx", "lacks sve2;"}};
  for (int i = 0; i < 2; i++)
    assert_contains(
        with_status(1, run_program("qemu-aarch64", "-cpu", lacking[i][0], "./wave")).err,
        lacking[i][1]);
  assert_contains(with_status(0, run_program("qemu-aarch64", "-cpu", "max", "./wave")).out,
                  "t = 2,");
}
#endif

Test(bench, reports_a_kernel_that_agrees_with_the_textbook) {
  swme_ok("bench", "--moments", "2", "--degree", "1", "--elements", "64", "--seconds", "0", "-o",
          "bench.json");
  const char *report = temp_path("bench.json");
  for (const char *const *key = ARGV("ns_per_node_stage", "textbook_ns_per_node_stage", "speedup",
                                     "share_of_peak", "bytes_per_node", "compile_seconds");
       *key; key++)
    cr_assert_gt(json_number(report, text("sizes.0.%s", *key)), 0, "%s", *key);
}

Test(tune, its_winner_is_used_until_the_configuration_changes) {
  setenv("SWME_CACHE", temp_path("cache"), 1);
  const char *dam = source_path("examples/ritter.lua");
  char *record =
      strstr(swme_ok("tune", dam, "--set", "degree=1", "--seconds", "0").out, "remembered in ");
  record += strlen("remembered in ");
  record[strcspn(record, "\n")] = 0;
  cr_assert(json_text(record, "node_loop"));

  write_file(record, "{\"contraction\": \"tensor\", \"node_loop\": \"rolled\", \"tile_rows\": 5}");
  swme_ok("run", dam, "--set", "degree=1", "-o", "tuned");
  cr_assert_str_eq(json_text(temp_path("tuned/summary.json"), "kernel.node_loop"), "rolled");
  cr_assert_eq(json_number(temp_path("tuned/summary.json"), "kernel.tile_rows"), 5);
  lua_ok("local spec = { model = 'swme', moments = 0, degree = 1, arch = 'native' }\n"
         "assert(require('tool.toolchain.tuning').lookup(spec))\n"
         "spec.arch = 'x86-64'\n"
         "assert(not require('tool.toolchain.tuning').lookup(spec))");
}
