# `cpack -G DEB`: a Debian package of each component, huffd and libhuff-dev.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME huffd)
set(CPACK_PACKAGE_CONTACT "huffd maintainers <maintainers@huffd.invalid>"
  CACHE STRING "The package's Maintainer field")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Fast compression of text and numbers")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)

set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_COMPONENTS_ALL programs library)
set(CPACK_COMPONENTS_GROUPING IGNORE)
# Without this, the folders get the modes of the packager's umask.
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
  OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_COMPRESSION_TYPE xz)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

set(CPACK_DEBIAN_PROGRAMS_PACKAGE_NAME huffd)
set(CPACK_DEBIAN_PROGRAMS_PACKAGE_SECTION net)
# The symbols alone would allow an older one.
set(CPACK_DEBIAN_PROGRAMS_PACKAGE_DEPENDS "libzstd1 (>= 1.5.4)")
set(CPACK_DEBIAN_PROGRAMS_DESCRIPTION
  "huffd compresses and decompresses over HTTP, and runs as a systemd service.
huff does the same for files and pipes.")
set(CPACK_DEBIAN_PROGRAMS_PACKAGE_CONTROL_EXTRA postinst postrm prerm)
list(TRANSFORM CPACK_DEBIAN_PROGRAMS_PACKAGE_CONTROL_EXTRA
  PREPEND ${CMAKE_CURRENT_LIST_DIR}/debian/)

set(CPACK_DEBIAN_LIBRARY_PACKAGE_NAME libhuff-dev)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_LIBRARY_DESCRIPTION
  "The shared C library and the static C++ library, with their headers.")
# Only users of the static library link these themselves.
set(CPACK_DEBIAN_LIBRARY_PACKAGE_RECOMMENDS "libisal-dev, zlib1g-dev")
# CPack then also has the package run ldconfig.
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")

include(CPack)
