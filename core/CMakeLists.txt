find_package(ISAL REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)

add_library(huff STATIC
  analysis.cpp
  coding.cpp
  error.cpp
  options.cpp
  stream.cpp
  version.cpp)
add_library(huff::huff ALIAS huff)

add_subdirectory(formats)
add_subdirectory(huffman)
add_subdirectory(kernels)
add_subdirectory(spool)
add_subdirectory(support)

target_compile_features(huff PUBLIC cxx_std_20)
target_include_directories(huff
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(huff PRIVATE ISAL::isal Threads::Threads ZLIB::ZLIB)
set_target_properties(huff PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_options(huff PRIVATE -fno-semantic-interposition)
set_source_files_properties(version.cpp PROPERTIES
  COMPILE_DEFINITIONS HUFF_VERSION="${PROJECT_VERSION}")
