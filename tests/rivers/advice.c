/* What a failed run says to try, works. */
#include "rivers/rivers.h"

/* Takes each "KEY = VALUE" after "Try" as a setting, on top of those that failed. */
static void follow_advice(const char *const *failing) {
  const char *words[16] = {0};
  size_t count = 0;
  for (; failing[count]; count++)
    words[count] = failing[count];
  const outcome failed = with_status(1, try_settings(words));
  assert_contains(failed.err, "Try ");
  char *advice = strtok(strstr(failed.err, "Try ") + strlen("Try "), "\n");
  cr_log_info("%s: %s", *failing, advice);
  for (char *setting = strtok(advice, ","); setting; setting = strtok(NULL, ","))
    words[count++] = setting;
  with_status(0, try_settings(words));
}

#define PARTING "initial=function(x) return { depth = 0.7, velocity = x < 30 and -12 or 12 } end"

Test(advice, mends_a_run_that_lacks_safeguards) {
  follow_advice(ARGV("ripples", "elements=50", PARTING, "wet_dry=false", "shock_capturing=false"));
  follow_advice(ARGV("ripples", "elements=50", PARTING, "wet_dry=false", "shock_capturing=false",
                     "flux=entropy_conservative"));
  follow_advice(ARGV("strong_bore", "elements=50", "hr=1e-4", "shock_capturing=false"));
  follow_advice(ARGV("ripples", "elements=50", PARTING, "wet_dry=false"));
}

Test(advice, mends_a_step_that_is_too_long) {
  follow_advice(ARGV("ripples", "elements=50", "time.step=1"));
  follow_advice(ARGV("thin_sheet", "time.step=0.5", "friction.integration=explicit"));
  follow_advice(ARGV("open_end_stream", "friction.integration=explicit"));
}

Test(advice, mends_a_bore_that_the_hswme_cannot_hold) {
  follow_advice(
      ARGV("strong_bore", "model=hswme", "moments=4", "elements=60", "time.stop=20",
           "initial=function(x) return { depth = x < 0 and 1 or 0.02, moments = { 3, -2 } } end"));
}
