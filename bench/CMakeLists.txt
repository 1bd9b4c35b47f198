find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(ISAL REQUIRED)
find_package(ZLIB REQUIRED)

add_executable(huff_bench
  codecs.cpp
  inputs.cpp
  main.cpp
  measure.cpp
  peers/flac.cpp
  peers/general.cpp
  peers/gzip.cpp
  peers/huff0.cpp
  report.cpp)
target_include_directories(huff_bench PRIVATE .)
target_link_libraries(huff_bench PRIVATE huff::huff CLI11::CLI11 fmt::fmt ISAL::isal ZLIB::ZLIB)

# Of zstd, only the static library exports huff0.
foreach(peer IN ITEMS libzstd.a blosc bzip3 deflate FLAC lz4 lzma)
  find_library(PEER_${peer} ${peer} REQUIRED)
  target_link_libraries(huff_bench PRIVATE ${PEER_${peer}})
endforeach()
