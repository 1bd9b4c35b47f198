add_library(core_test_support STATIC
  support/coding.cpp
  support/guarded_buffer.cpp
  support/inputs.cpp)
target_link_libraries(core_test_support PUBLIC huff::huff)
# The library's tests may look inside it.
target_include_directories(core_test_support PUBLIC . ${PROJECT_SOURCE_DIR}/core)

# Each folder here lists its own tests.
file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list IN LISTS lists)
  cmake_path(GET list PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
