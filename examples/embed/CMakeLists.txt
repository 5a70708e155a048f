cmake_minimum_required(VERSION 3.21)
project(fit_roughness LANGUAGES C)

if(NOT COMMAND swme_add_solver)
  find_package(swme REQUIRED)
endif()

swme_add_solver(channel MOMENTS 0 DEGREE 3)
add_executable(fit_roughness fit_roughness.c)
target_link_libraries(fit_roughness PRIVATE channel)
