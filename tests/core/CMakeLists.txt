add_library(core_test_support STATIC
  native/samples.cpp
  support/arrays.cpp
  support/coding.cpp
  support/guarded_buffer.cpp
  support/inputs.cpp
  support/messages.cpp
  support/texts.cpp)
target_link_libraries(core_test_support PUBLIC huff::huff)
target_compile_definitions(core_test_support PUBLIC HUFF_GOLDEN_DIR="${PROJECT_SOURCE_DIR}/tests/golden")
# The library's tests may look inside it.
target_include_directories(core_test_support PUBLIC . ${PROJECT_SOURCE_DIR}/core)

set_directory_properties(PROPERTIES LABELS library)

# Each folder here lists its own tests.
file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list IN LISTS lists)
  cmake_path(GET list PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()

# `./run arm` builds this target, and runs the tests labelled "library".
add_custom_target(library_tests)
get_directory_property(folders SUBDIRECTORIES)
foreach(folder IN LISTS folders)
  get_directory_property(targets DIRECTORY ${folder} BUILDSYSTEM_TARGETS)
  add_dependencies(library_tests ${targets})
endforeach()
