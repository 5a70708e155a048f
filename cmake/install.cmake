# The layout is fixed, because the program finds its files from where it lies. So an installed tree
# can be moved.

install(TARGETS swme EXPORT swme-targets ARCHIVE DESTINATION lib/swme
        INCLUDES DESTINATION include/swme)
install(DIRECTORY runtime/include/ DESTINATION include/swme)
install(DIRECTORY gen templates bench examples DESTINATION share/swme
        PATTERN whole_runs EXCLUDE)
install(DIRECTORY runtime/include DESTINATION share/swme/runtime)
install(DIRECTORY docs DESTINATION share/doc/swme)
install(FILES README.md DESTINATION share/doc/swme)
install(FILES LICENSE DESTINATION share/doc/swme RENAME copyright)

include(CMakePackageConfigHelpers)
write_basic_package_version_file(swme-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT swme-targets NAMESPACE swme:: DESTINATION lib/cmake/swme)
install(FILES cmake/swme-config.cmake cmake/add_solver.cmake
              "${PROJECT_BINARY_DIR}/swme-config-version.cmake" DESTINATION lib/cmake/swme)

if(SWME_PROGRAM)
  install(TARGETS swme_program RUNTIME DESTINATION bin)
  install(TARGETS swme_host ARCHIVE DESTINATION lib/swme)
endif()
