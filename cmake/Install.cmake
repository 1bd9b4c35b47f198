# What `cmake --install` copies: the components "library" and "programs".
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/huff)
# A program that was written for one release works with every later one.
write_basic_package_version_file(huffConfigVersion.cmake COMPATIBILITY AnyNewerVersion)

install(TARGETS huff EXPORT huffTargets
  ARCHIVE COMPONENT library
  INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY core/include/huff TYPE INCLUDE COMPONENT library)
install(EXPORT huffTargets NAMESPACE huff:: DESTINATION ${config_dir} COMPONENT library)
install(FILES cmake/FindISAL.cmake cmake/huffConfig.cmake
    ${PROJECT_BINARY_DIR}/huffConfigVersion.cmake
  DESTINATION ${config_dir} COMPONENT library)

if(HUFF_BUILD_C)
  install(TARGETS huff_c EXPORT huffTargets
    LIBRARY COMPONENT library
    INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  # Its paths are relative to itself, so that the installation can be moved.
  file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  set(pc_libdir "\${pcfiledir}/..")
  set(pc_includedir "\${libdir}/${to_headers}")
  configure_file(bindings/c/huff.pc.in huff.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/huff.pc
    DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig COMPONENT library)
endif()

if(HUFF_BUILD_PROGRAMS)
  install(TARGETS huffd huff_cli RUNTIME COMPONENT programs)
  install(FILES ${PROJECT_BINARY_DIR}/cli/huff.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1
    COMPONENT programs OPTIONAL)
  install(FILES cli/completion.bash RENAME huff
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions COMPONENT programs)
  # systemd reads lib/, whatever the folder for libraries is called.
  install(FILES deploy/systemd/huffd.service DESTINATION lib/systemd/system COMPONENT programs)
endif()
