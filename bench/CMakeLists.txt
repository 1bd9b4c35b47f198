find_package(benchmark REQUIRED)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(ZLIB REQUIRED)
# Only the static library exports huff0.
find_library(ZSTD_STATIC_LIBRARY libzstd.a REQUIRED)

add_executable(huff_bench codecs.cpp main.cpp measure.cpp report.cpp)
target_link_libraries(huff_bench PRIVATE
  huff::huff benchmark::benchmark CLI11::CLI11 fmt::fmt ZLIB::ZLIB ${ZSTD_STATIC_LIBRARY})
