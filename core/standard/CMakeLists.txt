# What only huffd and huff have, so that the library needs neither libzstd nor libbrotli.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(huff_standard STATIC ${sources})
target_include_directories(huff_standard PUBLIC include PRIVATE ..)
# For the calls that take an allocator or refer to a dictionary in place, and the trainer's own.
target_compile_definitions(huff_standard PRIVATE ZSTD_STATIC_LINKING_ONLY ZDICT_STATIC_LINKING_ONLY)

find_package(ZLIB REQUIRED)
target_link_libraries(huff_standard PUBLIC huff::huff PRIVATE ZLIB::ZLIB)

find_path(ZSTD_INCLUDE_DIR zdict.h REQUIRED)
find_path(BROTLI_INCLUDE_DIR brotli/encode.h REQUIRED)
target_include_directories(huff_standard SYSTEM PRIVATE ${ZSTD_INCLUDE_DIR} ${BROTLI_INCLUDE_DIR})
foreach(name IN ITEMS zstd brotlienc brotlidec brotlicommon)
  find_library(${name}_LIBRARY ${name} REQUIRED)
  target_link_libraries(huff_standard PRIVATE ${${name}_LIBRARY})
endforeach()
