# `cpack` makes a Debian package. swme compiles kernels and links binaries where it runs, so the
# package depends on a compiler and on development files.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The swme authors")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
string(JOIN ", " CPACK_DEBIAN_PACKAGE_DEPENDS gcc libc6-dev lua5.4 lua-luaossl lua-filesystem
       liblua5.4-dev libnetcdf-dev liblapacke-dev "gnuplot-nox | gnuplot" fonts-dejavu-core)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, netcdf-bin, python3-xarray")
include(CPack)
