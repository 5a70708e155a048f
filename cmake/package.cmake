# `cpack` makes a Debian package. swme compiles kernels and links binaries where it runs, so the
# package depends on a compiler and on development files.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The swme authors")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
string(JOIN ", " CPACK_DEBIAN_PACKAGE_DEPENDS gcc libc6-dev lua5.4 lua-luaossl lua-filesystem
       liblua5.4-dev libnetcdf-dev "gnuplot-nox | gnuplot" fonts-dejavu-core)
# gdal-bin and openmpi-bin bring the libraries that rasters and ranks open at run time.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gdal-bin, openmpi-bin, cmake, netcdf-bin, python3-xarray")
# dpkg-shlibdeps cannot see a library that is opened at run time. Its package is named after it.
if(SWME_NETCDF_LIBRARY MATCHES "^libnetcdf\\.so\\.([0-9]+)$")
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", libnetcdf${CMAKE_MATCH_1}")
endif()
include(CPack)
