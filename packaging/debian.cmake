# `cpack` in the build folder makes one .deb with all components.
set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "Sigdec maintainers <maintainers@users.noreply.sigdec.example>"
    CACHE STRING "The maintainer of the .deb")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "${PROJECT_DESCRIPTION}")
set(CPACK_PACKAGE_DESCRIPTION
    "sigdec decomposes a signal into a trend, seasons, jumps, outliers and other
components, and fills its gaps. This package holds the command, the library,
the bundled classes, and the SDK for writing more.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# libzip is loaded on first use, where dpkg-shlibdeps cannot see it. Its package bears its soname.
file(REAL_PATH ${SIGDEC_ZIP_LIBRARY} zip_file)
string(REGEX REPLACE ".*/libzip\\.so\\.([0-9]+).*" "libzip\\1" zip_package ${zip_file})
set(CPACK_DEBIAN_PACKAGE_DEPENDS "${zip_package} | ${zip_package}t64")
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, make, g++, nlohmann-json3-dev")
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/debian_layout.cmake)
include(CPack)
