# The program. swme_host is all that a binary from `swme build` holds beside its kernel, and
# swme_tools is what only `swme` itself has.

include(cmake/libraries.cmake)

# Adds `sources`, Lua and C, to `target`, with a table `symbol` of the modules among them.
function(swme_add_modules target symbol)
  set(table "${PROJECT_BINARY_DIR}/${symbol}.c")
  set(script "${PROJECT_SOURCE_DIR}/runtime/host/embed.lua")
  add_custom_command(
    OUTPUT "${table}"
    COMMAND "${SWME_LUA}" "${script}" "${table}" ${symbol} ${ARGN}
    DEPENDS "${script}" ${ARGN}
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    COMMENT "Embedding ${symbol}"
    VERBATIM)
  target_sources(${target} PRIVATE ${ARGN} "${table}")
  swme_set_flags(${target})
endfunction()

function(swme_lua_list variable)
  list(TRANSFORM ARGN REPLACE "^.+$" "[==[\\0]==]")
  list(JOIN ARGN ", " joined)
  set(${variable} "{ ${joined} }" PARENT_SCOPE)
endfunction()

file(GLOB models CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}/gen/models" gen/models/*.lua)
list(TRANSFORM models REPLACE "\\.lua$" "")
swme_lua_list(models ${models})
swme_lua_list(sanitize_flags ${SWME_SANITIZE_FLAGS})
swme_lua_list(libraries ${SWME_LUA_LIBRARIES} ${OpenMP_C_LIBRARIES} -pthread -ldl -lm)
configure_file(runtime/host/build.lua.in host/build.lua @ONLY)

set(root RELATIVE "${PROJECT_SOURCE_DIR}")
file(GLOB_RECURSE host_sources CONFIGURE_DEPENDS ${root} runtime/*.c runtime/*.lua)
list(FILTER host_sources EXCLUDE REGEX "^runtime/(solver/|host/embed.lua|binding/types.lua)")
file(GLOB laws CONFIGURE_DEPENDS ${root} gen/friction/*.lua)
list(APPEND host_sources ${laws} gen/graph/expression.lua gen/graph/differentiate.lua
     gen/sandbox/border.lua gen/sandbox/globals.lua gen/sandbox/own_law.lua
     gen/sandbox/running_file.lua
     tool/main.lua tool/run.lua tool/check.lua)
file(GLOB_RECURSE tool_sources CONFIGURE_DEPENDS ${root} tool/*.c tool/*.lua)
list(REMOVE_ITEM tool_sources tool/main.c ${host_sources})
file(GLOB bench_sources CONFIGURE_DEPENDS ${root} bench/*.lua)

# Its loops are too short for vectors.
set_source_files_properties(runtime/run/eigenvalues.c PROPERTIES COMPILE_OPTIONS -O2)

add_library(swme_host STATIC)
swme_add_modules(swme_host host_runtime_modules ${host_sources}
                 "${PROJECT_BINARY_DIR}/host/build.lua")
target_include_directories(swme_host PUBLIC runtime)
target_include_directories(swme_host SYSTEM PUBLIC ${LUA_INCLUDE_DIRS} ${NETCDF_INCLUDE_DIRS})
target_compile_definitions(swme_host PUBLIC _GNU_SOURCE
                                            "SWME_SANITIZED=$<BOOL:${SWME_SANITIZE}>"
                                            "SWME_NETCDF_LIBRARY=\"${SWME_NETCDF_LIBRARY}\"")
target_link_libraries(swme_host PUBLIC swme ${SWME_LUA_LIBRARIES} Threads::Threads ${CMAKE_DL_LIBS}
                                       m)

add_library(swme_tools STATIC)
swme_add_modules(swme_tools host_tool_modules ${tool_sources} ${bench_sources})
target_include_directories(swme_tools SYSTEM PRIVATE "${SWME_XXHASH_FOLDER}")
target_link_libraries(swme_tools PUBLIC swme_host)

add_executable(swme_program tool/main.c)
swme_set_flags(swme_program)
set_target_properties(swme_program PROPERTIES OUTPUT_NAME swme)
target_link_libraries(swme_program PRIVATE swme_tools)
