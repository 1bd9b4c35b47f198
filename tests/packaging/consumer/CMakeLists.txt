# A project that uses the library: from git if HUFF_GIT_URL is set, else as installed.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

if(HUFF_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(huff GIT_REPOSITORY ${HUFF_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(huff)
  # -ffast-math changes only optimised code. Optimising just the arithmetic keeps the build quick.
  file(GLOB_RECURSE arithmetic ${huff_SOURCE_DIR}/core/kernels/numbers.cpp)
  set_property(SOURCE ${arithmetic} TARGET_DIRECTORY huff APPEND PROPERTY COMPILE_OPTIONS -O1)
  set_property(SOURCE ${arithmetic} TARGET_DIRECTORY huff PROPERTY SKIP_PRECOMPILE_HEADERS ON)
else()
  find_package(huff 0.1 REQUIRED)
endif()

add_executable(round_trip round_trip.cpp)
target_link_libraries(round_trip PRIVATE huff::huff)
