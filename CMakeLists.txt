cmake_minimum_required(VERSION 3.21)
project(huff VERSION 0.1.0 LANGUAGES CXX
  DESCRIPTION "Huffman compression library, service and command-line tool")

option(HUFF_BUILD_PROGRAMS "Build huffd and huff beside the library" ${PROJECT_IS_TOP_LEVEL})
option(HUFF_BUILD_TESTS "Build the tests" ${HUFF_BUILD_PROGRAMS})
option(HUFF_BUILD_BENCH "Build the codec benchmark" OFF)
option(HUFF_INSTALL "Add the install rules" ${PROJECT_IS_TOP_LEVEL})
option(HUFF_WARNINGS_AS_ERRORS "Fail the build on a compiler warning" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
add_compile_options(-Wall -Wextra -Wshadow $<$<BOOL:${HUFF_WARNINGS_AS_ERRORS}>:-Werror>)
list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)

# A target sees only the headers of the targets it links, so includes point one way.
add_subdirectory(core)

if(HUFF_BUILD_PROGRAMS)
  add_subdirectory(report)
  add_subdirectory(api)
  add_subdirectory(service)
  add_subdirectory(cli)
endif()

if(HUFF_INSTALL)
  include(cmake/Install.cmake)
  if(HUFF_BUILD_PROGRAMS AND PROJECT_IS_TOP_LEVEL)
    include(cmake/Package.cmake)
  endif()
endif()

if(HUFF_BUILD_BENCH)
  add_subdirectory(bench)
endif()

if(HUFF_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
