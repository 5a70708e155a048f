std = "lua54"
max_line_length = 120

-- What a case has beside Lua's own.
files["examples"] = { read_globals = { "csv", "parameter", "raster", "polygons" } }
files["tests"] = { read_globals = { "csv", "parameter", "raster", "polygons" } }
files["bench/cases"] = { read_globals = { "parameter", "raster" } }
