cmake_minimum_required(VERSION 3.21)
project(huff VERSION 0.4.0 LANGUAGES CXX
  DESCRIPTION "Huffman compression library, service and command-line tool")

option(HUFF_BUILD_PROGRAMS "Build huffd and huff beside the library" ${PROJECT_IS_TOP_LEVEL})
option(HUFF_BUILD_C "Build libhuff.so, the C interface" ${PROJECT_IS_TOP_LEVEL})
option(HUFF_BUILD_PYTHON "Build the Python package's extension" OFF)
option(HUFF_BUILD_TESTS "Build the tests" ${HUFF_BUILD_PROGRAMS})
option(HUFF_BUILD_BENCH "Build the codec benchmark" OFF)
option(HUFF_INSTALL "Add the install rules" ${PROJECT_IS_TOP_LEVEL})
option(HUFF_STATIC_CLI "Link huff statically" OFF)
option(HUFF_WARNINGS_AS_ERRORS "Fail the build on a warning of a compiler that CI uses" OFF)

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
add_compile_options(-Wall -Wextra -Wshadow)
# Each release of a compiler brings new warnings, which must not stop a user's build. CI has
# Debian 12's GCC and Emscripten.
if(HUFF_WARNINGS_AS_ERRORS AND
    "${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}" MATCHES "^(GNU 12|Clang 14)\\.")
  add_compile_options(-Werror)
endif()
list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
# Parsing these takes half the time of a small source, so targets precompile them. The lint preset
# does not, and so finds a missing include.
set(std_headers <algorithm> <array> <bit> <cstring> <functional> <memory> <optional> <span>
  <stdexcept> <string> <vector>)

# A target sees only the headers of the targets it links, so includes point one way.
add_subdirectory(core)

if(HUFF_BUILD_C OR EMSCRIPTEN)
  add_subdirectory(bindings/c)
endif()
if(HUFF_BUILD_PYTHON)
  add_subdirectory(bindings/python)
endif()
if(EMSCRIPTEN)
  add_subdirectory(bindings/js)
endif()

if(HUFF_BUILD_PROGRAMS)
  add_subdirectory(core/standard)
  add_subdirectory(report)
  add_subdirectory(grep)
  add_subdirectory(archive)
  add_subdirectory(api)
  add_subdirectory(service)
  add_subdirectory(cli)
  target_link_options(huff_cli PRIVATE $<$<BOOL:${HUFF_STATIC_CLI}>:-static>)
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

if(CMAKE_UNITY_BUILD)
  include(cmake/Unity.cmake)
endif()
