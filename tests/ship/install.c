/* swme away from its checkout: installed, packaged, and inside other projects. */
#include "support/support.h"

#include <glob.h>
#include <math.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#define run_ok(...) with_status(0, run_program(__VA_ARGS__))

/* Example 1's mass is 2 + 2 I_0(3) / e^4. */
static const double MASS = 2.17878966898703;

static void skip_if_sanitized(void) {
  if (SWME_SANITIZED)
    cr_skip_test("a sanitized build is not shipped");
}

/* Root hides the checkout and the build under empty mounts, and becomes nobody. */
static void run_example_as_a_stranger(const char *prefix) {
  mkdir(temp_path("my work"), 0777), chmod(temp_path("my work"), 0777), chmod(temp_path("."), 0755);
  const char *script =
      "cd 'my work' && unset SWME_CACHE XDG_CACHE_HOME && export HOME=\"$PWD\" &&"
      "\"$0/bin/swme\" build \"$0/share/swme/examples/smooth_wave.lua\" -o wave &&"
      "./wave run \"$0/share/swme/examples/smooth_wave.lua\" -o built &&"
      "\"$0/bin/swme\" run \"$0/share/swme/examples/smooth_wave.lua\" -o out &&"
      "\"$0/bin/swme\" run \"$0/share/swme/examples/bowl.lua\" -o bowl --set degree=1";
  if (geteuid() == 0 && run_program("unshare", "--mount", "true").status == 0)
    run_ok("unshare", "--mount", "sh", "-c",
           "mount -t tmpfs none \"$1\" && mount -t tmpfs none \"$0\" && shift &&"
           "exec setpriv --reuid 65534 --regid 65534 --clear-groups \"$@\"",
           SWME_SOURCE_DIR, SWME_BUILD_DIR, "sh", "-c", script, prefix);
  else
    run_ok("sh", "-c", script, prefix);
  const column mass = csv_column(temp_path("my work/out/history.csv"), "mass");
  cr_assert_eq(json_number(temp_path("my work/out/summary.json"), "time"), 2);
  cr_assert_float_eq(mass.values[mass.count - 1], MASS, 1e-13);
  /* The disc holds half of its area times its depth. */
  const column disc = csv_column(temp_path("my work/bowl/history.csv"), "mass");
  cr_assert_float_eq(disc.values[disc.count - 1], acos(-1) / 2 * 0.1, 1e-3);
  cr_assert(same_files(temp_path("my work/out/final.csv"), temp_path("my work/built/final.csv")));
}

Test(install, a_moved_prefix_runs_the_example_and_serves_find_package) {
  skip_if_sanitized();
  run_ok("cmake", "--install", SWME_BUILD_DIR, "--prefix", temp_path("first"));
  const char *prefix = temp_path("a prefix");
  cr_assert_eq(rename(temp_path("first"), prefix), 0);
  run_example_as_a_stranger(prefix);

  const char *own = text("%s/share/swme/examples/own_law.lua", prefix);
  assert_contains(run_ok(text("%s/bin/swme", prefix), "check", own).out, "is valid");

  const char *example = text("%s/share/swme/examples/embed", prefix);
  run_ok("cmake", "-S", example, "-B", "fit", text("-DCMAKE_PREFIX_PATH=%s", prefix));
  run_ok("cmake", "--build", "fit");
  assert_contains(run_ok("fit/fit_roughness", text("%s/gauge.csv", example)).out,
                  "roughness 0.0340");
}

Test(install, the_unpacked_package_runs_the_example) {
  skip_if_sanitized();
  if (!has_program("dpkg-shlibdeps"))
    cr_skip_test("Debian's packaging tools are not installed");
  run_ok("cpack", "--config", SWME_BUILD_DIR "/CPackConfig.cmake", "-B", temp_path("."));
  glob_t found;
  cr_assert_eq(glob(temp_path("swme_*.deb"), 0, NULL, &found), 0);
  const char *depends = run_ok("dpkg-deb", "--field", found.gl_pathv[0], "Depends").out;
  for (const char *const *name = ARGV("gcc", "lua-luaossl", "libgomp1", "libnetcdf-dev"); *name;
       name++)
    assert_contains(depends, *name);
  assert_contains(depends, text("libnetcdf%s", strrchr(SWME_NETCDF_LIBRARY, '.') + 1));
  run_ok("dpkg-deb", "--extract", found.gl_pathv[0], "root");
  run_example_as_a_stranger(temp_path("root/usr"));
  globfree(&found);
}

Test(install, a_project_fetches_it_from_git_and_holds_two_solvers_free_of_its_fast_math) {
  skip_if_sanitized();
  run_ok("sh", "-c",
         "git init -q -b main origin && cd origin && for part in CMakeLists.txt cmake gen runtime "
         "templates;"
         "do cp -r \"$0/$part\" .; done && git add . &&"
         "git -c user.name=test -c user.email=test@example.invalid commit -qm swme",
         SWME_SOURCE_DIR);
  run_ok("cmake", "-S", source_path("tests/ship/consumer"), "-B", "consumer",
         text("-DSWME_URL=file://%s", temp_path("origin")), "-DCMAKE_C_FLAGS=-ffast-math");
  run_ok("cmake", "--build", "consumer", "--parallel", "2");
  const char *printed = run_ok("consumer/waves").out;
  assert_contains(printed, "a state with NaN: refused\n");
  assert_contains(printed, "swlme.lua with keulegan.lua in a channel\n");
  assert_contains(printed, "a box holds 26.400000\n"); /* 24 m2 at 1 m, and 0.1 m of rain */
  for (const char *const *size = ARGV("N = 2, t = 2, mass ", "N = 0, t = 2, mass "); *size;
       size++) {
    assert_contains(printed, *size);
    cr_assert_float_eq(strtod(strstr(printed, *size) + strlen(*size), NULL), MASS, 1e-13);
  }
}
