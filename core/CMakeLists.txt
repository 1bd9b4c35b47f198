# kernels/ adds the sources of the CPU that it builds for, and standard/ is a target of its own.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(FILTER sources EXCLUDE REGEX "^(kernels|standard)/")
add_library(huff STATIC ${sources})
add_library(huff::huff ALIAS huff)

add_subdirectory(kernels)

target_compile_features(huff PUBLIC cxx_std_20)
target_include_directories(huff
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
# Decimals are part of the format, so each operation must round as IEEE 754 says, whatever flags a
# parent project passes down. A fused multiply-add rounds once, where other CPUs round twice.
target_compile_options(huff PRIVATE -fno-fast-math -ffp-contract=off)
set_source_files_properties(version.cpp PROPERTIES
  COMPILE_DEFINITIONS HUFF_VERSION="${PROJECT_VERSION}")

if(EMSCRIPTEN)
  # ISA-L has no port to WebAssembly. That build has the native format alone, and its own CRC.
  target_compile_definitions(huff PRIVATE HUFF_NATIVE_ONLY HUFF_NO_THREADS)
  target_precompile_headers(huff PRIVATE kernels/wasm/missing_from_std.hpp)
  get_target_property(sources huff SOURCES)
  list(FILTER sources EXCLUDE REGEX "^analysis|formats/(classic|gzip)/|support/crc32c")
  list(FILTER sources EXCLUDE REGEX "engine/threads|support/usable_cpus")
  set_target_properties(huff PROPERTIES SOURCES "${sources}")
else()
  find_package(ISAL REQUIRED)
  find_package(Threads REQUIRED)
  find_package(ZLIB REQUIRED)
  target_link_libraries(huff PRIVATE ISAL::isal Threads::Threads ZLIB::ZLIB)
  set_target_properties(huff PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(huff PRIVATE -fno-semantic-interposition)
endif()
target_precompile_headers(huff PRIVATE ${std_headers})
