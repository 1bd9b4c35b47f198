# What `cmake --install` copies: the components "library" and "programs".
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/huff)
# Before 1.0, a minor version may change the interface.
write_basic_package_version_file(huffConfigVersion.cmake COMPATIBILITY SameMinorVersion)

install(TARGETS huff EXPORT huffTargets
  ARCHIVE COMPONENT library
  INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY core/include/huff TYPE INCLUDE COMPONENT library)
install(EXPORT huffTargets NAMESPACE huff:: DESTINATION ${config_dir} COMPONENT library)
install(FILES cmake/FindISAL.cmake cmake/huffConfig.cmake
    ${PROJECT_BINARY_DIR}/huffConfigVersion.cmake
  DESTINATION ${config_dir} COMPONENT library)

if(HUFF_BUILD_PROGRAMS)
  install(TARGETS huffd huff_cli RUNTIME COMPONENT programs)
  install(FILES cli/huff.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT programs)
  install(FILES cli/completion.bash RENAME huff
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions COMPONENT programs)
  # systemd reads lib/, whatever the folder for libraries is called.
  install(FILES deploy/systemd/huffd.service DESTINATION lib/systemd/system COMPONENT programs)
endif()
