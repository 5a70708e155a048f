/* What a channel's keys allow. */
#include "support/support.h"

static const char *canal(void) {
  return write_file(temp_path("canal.lua"),
                    "return { moments = 0, faces = { 0, 10, 30, 100 }, width = 5,\n"
                    "  boundary = { left = { discharge = 1 }, right = 'wall' },\n"
                    "  friction = { law = 'manning', roughness = 0.03 }, time = { stop = 10 },\n"
                    "  initial = function(x) return { depth = 1 } end }");
}

static void assert_refused(const char *const (*faults)[3], size_t count) {
  for (size_t i = 0; i < count; i++) {
    const outcome refused =
        run_swme("check", canal(), "--set", faults[i][0], "--set", faults[i][1]);
    assert_contains(with_status(2, refused).err, faults[i][2]);
    assert_contains(refused.err, "canal.lua");
  }
}

Test(channel_keys, faults_of_the_channel_are_refused_by_name) {
  write_file(temp_path("short.csv"), "time,rain\n0,0\n5,0\n");
  write_file(temp_path("gauge.csv"), "time,stage,discharge\n0,1,2\n10,1,2\n");
  const char *const same = "gravity=9.81", *const exact = "exact=function() return {depth=1} end";
  const char *const faults[][3] = {
      {same, "width=0", "width must be a number above 0"},
      {same, "width=function(x) return 50 - x end", "in width(x = 100): its result must be"},
      {same, "width=function(x) return x end",
       "in width(x = 0): its result must be a number above"},
      {same, "width=function(x) return math.abs(x - 30) end", "in width(x = 30)"},
      {same, "faces={0,2,1,3}", "faces must rise, but faces[3] = 1 comes after 2"},
      {same, "faces={0,1,1}", "faces[3] = 1 comes after 1"},
      {same, "faces={0}", "two positions or more"},
      {same, "faces={0,1/0}", "faces[2] must be a finite number"},
      {same, "slope=steep", "slope must be a finite number"},
      {same, "rain=-1e-6", "rain must be a number of 0 or more"},
      {same, "rain=csv('short.csv')", "short.csv covers 0 to 5"},
      {same, "infiltration=function(t) return 5 - t end", "in infiltration(t = 10)"},
      {same, "inflows={from=1,to=2,discharge=1}", "inflows must be a list such as"},
      {same, "inflows={{from=90,to=101,discharge=1}}", "inflows[1].to must be in the domain"},
      {same, "inflows={{from=-1,to=1,discharge=1}}", "inflows[1].from must be in the domain"},
      {same, "inflows={{from=2,to=1,discharge=1}}", "inflows[1].to must be at least its from"},
      {same, "inflows={{from=1,to=2}}", "inflows[1].discharge is missing"},
      {same, "inflows={{from=1,to=2,discharge=function() end}}", "inflows[1].discharge(t = 10)"},
      {same, "friction.roughness=function(x) return 0.03 - x end", "in friction.roughness(x = 10)"},
      {same, "inflows={{from=1,to=2,discharge=csv('gauge.csv')}}", "as the discharge"},
      {same, "friction.side_walls=1", "friction.side_walls must be true or false"},
      {same, "output.gauges={101}", "must be in the domain, 0 to 100"},
      {same, "output.arrival_depth=0.1", "needs output.envelope"},
      {exact, "output.envelope=1", "output.envelope must be true or false"}};
  assert_refused(faults, sizeof faults / sizeof *faults);
  assert_contains(with_status(2, run_swme("check", canal(), "--set", exact, "--set",
                                          "manufactured=true", "--set", "rain=0"))
                      .err,
                  "leave out rain");
  write_file(temp_path("both.lua"), "return { moments = 0, faces = { 0, 1 }, elements = 4 }");
  assert_contains(with_status(2, run_swme("check", "both.lua")).err, "leave out elements");
}

Test(channel_keys, faults_of_tracers_are_refused_by_name) {
  const char *const same = "moments=2", *const dye = "tracers={'dye'}";
  const char *const faults[][3] = {
      {same, "tracers=dye", "tracers must be a list of names"},
      {same, "tracers={'a,b'}", "tracers[1] must be a name of up to 32 letters"},
      {same, "tracers={'dye','Dye'}", "names \"Dye\" twice"},
      {same, "tracers={'dye','depth'}", "tracers[2] cannot be \"depth\""},
      {same, "tracers={'alpha_7'}", "cannot be \"alpha_7\""},
      {same, "tracers={'dye_1','dye'}", "a part of the tracer \"dye\""},
      {same, "tracers={'dye','dye_moments'}", "a part of the tracer \"dye\""},
      {same, "tracers={'a','b','c','d','e','f','g','h','i'}", "the limit is 8"},
      {same, "boundary.left.tracers.dye=1", "needs the case to list its tracers"},
      {dye, "boundary.left.tracers.die=1", "boundary.left.tracers.die; did you mean dye?"},
      {dye, "boundary.left.tracers.dye={1,2}", "must be a finite number or a function"},
      {dye, "boundary.left.tracers.dye=function() end", "boundary.left.tracers.dye(t = 10)"},
      {dye, "boundary.right={slope=0.1,tracers={dye=1}}", "is an outlet, and takes no tracers"},
      {dye, "inflows={{from=1,to=2,discharge=1,tracers={salt=1}}}", "inflows[1].tracers.salt"}};
  assert_refused(faults, sizeof faults / sizeof *faults);

  const char *const states[][2] = {{"{salt=1}", "unknown key tracers.salt"},
                                   {"{dye={1,0/0}}", "tracers.dye[2] must be a finite number"},
                                   {"1", "tracers must be a table with the keys dye"}};
  for (size_t i = 0; i < sizeof states / sizeof *states; i++) {
    const char *initial = text("initial=function() return {depth=1,tracers=%s} end", states[i][0]);
    const outcome refused =
        run_swme("check", canal(), "--set", same, "--set", dye, "--set", initial);
    assert_contains(with_status(2, refused).err, states[i][1]);
  }
}

Test(channel_keys, only_a_case_that_uses_them_is_a_channel) {
  write_file(temp_path("plain.lua"),
             "return { moments = 0, domain = { 0, 1 }, elements = 2, boundary = 'wall',\n"
             "  friction = { law = 'chezy', coefficient = 40 }, time = { stop = 1 },\n"
             "  initial = function(x) return { depth = 1 } end }");
  lua_ok("local load = require('run.inputs').load_case\n"
         "assert(not load('plain.lua').channel and not package.loaded['case.channel'])\n"
         "for set in ('slope=0 tracers={} inflows={} friction.side_walls=false '\n"
         "    .. 'output.envelope=true'):gmatch('%S+') do\n"
         "  assert(load('plain.lua', { set }).channel == false, set)\n"
         "end\n"
         "for set in ('slope=-1 width=1 rain=0 infiltration=0 tracers={\"c\"} '\n"
         "    .. 'friction.side_walls=true friction.coefficient=math.exp '\n"
         "    .. 'inflows={{from=0,to=0,discharge=0}}'):gmatch('%S+') do\n"
         "  assert(load('plain.lua', { set }).channel == true, set)\n"
         "end");
}

Test(channel_keys, set_removes_the_keys_that_a_new_one_cannot_go_with) {
  canal();
  lua_ok("local load = require('run.inputs').load_case\n"
         "local even = load('canal.lua', { 'width=nil', 'domain={0,5}', 'elements=7' })\n"
         "assert(even.elements == 7 and not even.faces and not even.channel)\n"
         "local graded = load('canal.lua', { 'width=nil', 'elements=7', 'faces={1,2,4}' })\n"
         "assert(graded.channel and graded.elements == 2 and graded.domain[2] == 4)\n"
         "local set = { 'tracers={\"level\",\"slope\"}', 'boundary.left.tracers.level=3',\n"
         "  'boundary.left.tracers.slope=4' }\n"
         "assert(load('canal.lua', set).boundary.left.tracers.level == 3)\n"
         "table.insert(set, 'boundary.left.slope=0.1')\n"
         "assert(not load('canal.lua', set).boundary.left.tracers)");
}
