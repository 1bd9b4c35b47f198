add_library(huff_c_objects OBJECT buffers.cpp options.cpp status.cpp streams.cpp)
target_include_directories(huff_c_objects PRIVATE .. ${PROJECT_SOURCE_DIR}/core/include)
# libhuff.a has the C interface too, since a static link with -lhuff finds that file.
target_sources(huff PRIVATE $<TARGET_OBJECTS:huff_c_objects>)
if(EMSCRIPTEN)
  return()
endif()
set_target_properties(huff_c_objects PROPERTIES POSITION_INDEPENDENT_CODE ON)

add_library(huff_c SHARED $<TARGET_OBJECTS:huff_c_objects>)
add_library(huff::c ALIAS huff_c)
target_link_libraries(huff_c PRIVATE huff::huff)
target_include_directories(huff_c INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/core/include>)
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
# `nodelete`: threads keep scratch memory, whose destructors are in this library.
target_link_options(huff_c PRIVATE LINKER:--version-script=${exports},-z,nodelete)
set_target_properties(huff_c PROPERTIES
  OUTPUT_NAME huff
  EXPORT_NAME c
  VERSION ${PROJECT_VERSION}
  SOVERSION 0
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
  LINK_DEPENDS ${exports})

# With PKG_CONFIG_PATH=build, pkg-config finds the library where it was built.
set(pc_libdir ${PROJECT_BINARY_DIR})
set(pc_includedir ${PROJECT_SOURCE_DIR}/core/include)
configure_file(huff.pc.in ${PROJECT_BINARY_DIR}/huff-uninstalled.pc @ONLY)
