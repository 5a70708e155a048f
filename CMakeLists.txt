cmake_minimum_required(VERSION 3.21)
project(
  swme
  VERSION 1.1.0
  DESCRIPTION "A code-generating solver for the shallow water moment equations"
  LANGUAGES C)

option(SWME_PROGRAM "Build the swme program as well as the library" ${PROJECT_IS_TOP_LEVEL})
option(SWME_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(SWME_WERROR "Treat warnings as errors" OFF)
option(SWME_SANITIZE "Build everything, kernels too, with ASan and UBSan" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

set(SWME_SANITIZE_FLAGS "")
if(SWME_SANITIZE)
  set(SWME_SANITIZE_FLAGS -fsanitize=address,undefined -fno-sanitize-recover=all)
endif()

# Fast math would drop the checks for NaN, and contraction would tie results to the compiler.
set(SWME_MATH_FLAGS -ffp-contract=off -fno-fast-math)

function(swme_set_flags target)
  set_target_properties(${target} PROPERTIES C_STANDARD 11 C_EXTENSIONS OFF
                                             POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${target} PRIVATE ${SWME_MATH_FLAGS} -Wall -Wextra -Wconversion
                                           $<$<BOOL:${SWME_WERROR}>:-Werror> ${SWME_SANITIZE_FLAGS})
endfunction()

find_package(OpenMP REQUIRED COMPONENTS C)
find_program(SWME_LUA NAMES lua5.4 lua54 lua REQUIRED DOC "Lua 5.4, which runs the generator")

file(GLOB_RECURSE solver_sources CONFIGURE_DEPENDS runtime/solver/*.c)
add_library(swme STATIC ${solver_sources})
add_library(swme::swme ALIAS swme)
swme_set_flags(swme)
# A file's own options come last, after all that an enclosing project adds.
set_source_files_properties(${solver_sources} PROPERTIES COMPILE_OPTIONS "${SWME_MATH_FLAGS}")
target_include_directories(swme PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/runtime/include>")
target_link_libraries(swme PRIVATE OpenMP::OpenMP_C m)
target_link_options(swme INTERFACE ${SWME_SANITIZE_FLAGS})

if(SWME_PROGRAM)
  include(runtime/host/program.cmake)
endif()

include(cmake/add_solver.cmake)
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/install.cmake)
  include(cmake/package.cmake)
endif()

if(SWME_PROGRAM AND SWME_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(examples/embed)
endif()
