find_package(ZLIB REQUIRED)

huff_add_unit_tests(native_tests
  damage_test.cpp
  dictionary_test.cpp
  golden_test.cpp
  large_segment_test.cpp
  match_block_test.cpp
  matches_test.cpp
  numbers_test.cpp
  range_test.cpp
  records_block_test.cpp
  recover_test.cpp
  round_trip_test.cpp
  size_test.cpp
  version2_damage_test.cpp
  version2_streams.cpp
  version2_test.cpp)
target_link_libraries(native_tests PRIVATE core_test_support ZLIB::ZLIB)

# A program of its own, for ThreadSanitizer.
huff_add_unit_tests(thread_tests executor_test.cpp threads_test.cpp)
target_link_libraries(thread_tests PRIVATE core_test_support)
