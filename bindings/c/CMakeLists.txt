# The JavaScript package is built on the streams too.
add_library(huff_c_streams OBJECT options.cpp status.cpp streams.cpp)
target_include_directories(huff_c_streams PRIVATE ..)
target_link_libraries(huff_c_streams PUBLIC huff::huff)
if(EMSCRIPTEN)
  return()
endif()
set_target_properties(huff_c_streams PROPERTIES POSITION_INDEPENDENT_CODE ON)

add_library(huff_c SHARED buffers.cpp)
add_library(huff::c ALIAS huff_c)
target_link_libraries(huff_c PRIVATE huff_c_streams)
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
