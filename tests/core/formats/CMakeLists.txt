huff_add_unit_tests(format_tests
  analysis_test.cpp
  classic_test.cpp
  detection_test.cpp
  flush_test.cpp
  gzip_level_test.cpp
  gzip_member_end_test.cpp
  gzip_peers.cpp
  gzip_test.cpp
  outcome.cpp
  round_trip_test.cpp
  surroundings_test.cpp)
find_package(ZLIB REQUIRED)
target_link_libraries(format_tests PRIVATE core_test_support ZLIB::ZLIB)
target_link_options(format_tests PRIVATE LINKER:--wrap=isal_inflate)
