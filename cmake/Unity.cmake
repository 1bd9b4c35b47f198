# With CMAKE_UNITY_BUILD, a target's sources in one folder are compiled as one, so that the headers
# and templates that they share are compiled once. Their private names must therefore differ.
# CMake leaves out each source that has options of its own, such as the kernels.

function(huff_unite_by_folder directory)
  get_directory_property(targets DIRECTORY ${directory} BUILDSYSTEM_TARGETS)
  foreach(target IN LISTS targets)
    set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
    # A larger unit changes what is inlined, and the hot loops are tuned file by file.
    if(CMAKE_BUILD_TYPE STREQUAL "Release" AND target MATCHES "^huff(_grep)?$")
      continue()
    endif()
    # GCC takes the included sources for headers, where a private type would be a fault.
    set_property(TARGET ${target} APPEND PROPERTY COMPILE_OPTIONS
      $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
    get_target_property(sources ${target} SOURCES)
    list(FILTER sources INCLUDE REGEX "\\.cpp$")
    # Each model of numbers has the same three private functions.
    list(FILTER sources EXCLUDE REGEX "numbers/models/")
    foreach(source IN LISTS sources)
      cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY ${directory})
      cmake_path(GET source PARENT_PATH folder)
      cmake_path(GET folder FILENAME name)
      set_source_files_properties(${source} TARGET_DIRECTORY ${target} PROPERTIES UNITY_GROUP ${name})
    endforeach()
  endforeach()
  get_directory_property(children DIRECTORY ${directory} SUBDIRECTORIES)
  foreach(child IN LISTS children)
    huff_unite_by_folder(${child})
  endforeach()
endfunction()

huff_unite_by_folder(${PROJECT_SOURCE_DIR})
