# find_package(swme) gives the library swme::swme and the function swme_add_solver.

include(CMakeFindDependencyMacro)
find_dependency(OpenMP COMPONENTS C)
find_program(SWME_LUA NAMES lua5.4 lua54 lua REQUIRED DOC "Lua 5.4, which runs swme's generator")

get_filename_component(swme_RESOURCES "${CMAKE_CURRENT_LIST_DIR}/../../../share/swme" ABSOLUTE)
include("${CMAKE_CURRENT_LIST_DIR}/swme-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/add_solver.cmake")
