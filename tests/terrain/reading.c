/* raster() and polygons(), whose tests are in reading.lua. */
#include "support/support.h"

#define IN_LUA(name)                                                                               \
  Test(terrain, name) {                                                                            \
    with_status(0, run_program("timeout", "300", SWME_LUA_HOST,                                    \
                               source_path("tests/terrain/reading.lua"), #name));                  \
  }

IN_LUA(text_grids)
IN_LUA(damaged_text)
IN_LUA(options)
IN_LUA(side_files)
IN_LUA(netcdf)
IN_LUA(other_units)
IN_LUA(only_local_files)
IN_LUA(a_huge_file_costs_its_window)
IN_LUA(polygons)
