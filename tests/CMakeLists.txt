pkg_check_modules(CRITERION REQUIRED IMPORTED_TARGET criterion)
pkg_check_modules(ORACLES REQUIRED IMPORTED_TARGET gmp lapack netcdf)
set(SWME_TEST_AREAS "*" CACHE STRING "The folders of tests/ to build, such as \"run;case\"")

# The program's modules under a main function that runs a script.
add_executable(swme_lua support/lua/main.c)
swme_set_flags(swme_lua)
target_link_libraries(swme_lua PRIVATE swme_tools)

set(areas support ${SWME_TEST_AREAS})
list(TRANSFORM areas APPEND "/*.c")
file(GLOB test_sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" ${areas})
list(FILTER test_sources EXCLUDE REGEX "^fuzz/")
add_executable(swme_tests ${test_sources})
swme_set_flags(swme_tests)
target_include_directories(swme_tests PRIVATE .)
target_link_libraries(swme_tests PRIVATE swme_host PkgConfig::CRITERION PkgConfig::ORACLES)
target_compile_definitions(
  swme_tests
  PRIVATE "SWME_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\""
          "SWME_BUILD_DIR=\"${PROJECT_BINARY_DIR}\""
          "SWME_EXECUTABLE=\"$<TARGET_FILE:swme_program>\""
          "SWME_LUA_HOST=\"$<TARGET_FILE:swme_lua>\""
          "SWME_LUA=\"${SWME_LUA}\"")
add_dependencies(swme_tests swme_program swme_lua)

add_test(NAME criterion COMMAND swme_tests)
set_tests_properties(criterion PROPERTIES TIMEOUT 3600)

# ctest hides the output of what passes, and Criterion's closing line with it.
add_custom_target(check COMMAND "${CMAKE_CTEST_COMMAND}" --verbose DEPENDS swme_tests USES_TERMINAL)
