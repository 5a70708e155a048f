# The program's libraries. Each shared one that is loaded at the start delays every run.

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_search_module(LUA REQUIRED lua5.4 lua-5.4 lua54 lua>=5.4)
pkg_check_modules(NETCDF REQUIRED netcdf)
find_path(SWME_XXHASH_FOLDER xxhash.h REQUIRED DOC "The folder of xxhash.h, which is all of xxHash")

# Lua is linked in, where the system has its archive.
list(GET LUA_LIBRARIES 0 lua_name)
find_library(SWME_LUA_ARCHIVE "lib${lua_name}.a" HINTS ${LUA_LIBRARY_DIRS})
set(SWME_LUA_LIBRARIES ${LUA_LINK_LIBRARIES})
if(SWME_LUA_ARCHIVE)
  set(SWME_LUA_LIBRARIES "${SWME_LUA_ARCHIVE}")
endif()

# NetCDF is opened at run time: by the name that a linker would record, and with its folder if that
# is not one of the system's.
list(GET NETCDF_LINK_LIBRARIES 0 netcdf_file)
execute_process(COMMAND "${CMAKE_OBJDUMP}" -p "${netcdf_file}" OUTPUT_VARIABLE netcdf_headers)
if(NOT netcdf_headers MATCHES "SONAME +([^\n]+)")
  message(FATAL_ERROR "swme needs NetCDF as a shared library, and ${netcdf_file} is not one")
endif()
set(SWME_NETCDF_LIBRARY "${CMAKE_MATCH_1}")
get_filename_component(netcdf_folder "${netcdf_file}" DIRECTORY)
if(NOT netcdf_folder IN_LIST CMAKE_C_IMPLICIT_LINK_DIRECTORIES)
  string(PREPEND SWME_NETCDF_LIBRARY "${netcdf_folder}/")
endif()
