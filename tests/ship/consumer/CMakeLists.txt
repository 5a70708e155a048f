cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES C)

# A dependency's options come after a target's own.
add_library(hasty INTERFACE)
target_compile_options(hasty INTERFACE -ffinite-math-only)
link_libraries(hasty)

include(FetchContent)
FetchContent_Declare(swme GIT_REPOSITORY "${SWME_URL}" GIT_TAG main)
FetchContent_MakeAvailable(swme)

swme_add_solver(sheared MOMENTS 2 DEGREE 3)
swme_add_solver(plain MOMENTS 0 DEGREE 1 MODEL "${swme_SOURCE_DIR}/gen/models/swlme.lua"
                LAW ../../../examples/own/keulegan.lua CHANNEL)
swme_add_solver(box MOMENTS 0 DEGREE 1 DIMENSIONS 2)
add_executable(waves waves.c)
target_link_libraries(waves PRIVATE sheared plain box)
