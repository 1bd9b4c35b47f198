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
  released_interface_0_2_test.cpp
  released_interface_test.cpp
  round_trip_test.cpp
  surroundings_test.cpp)
find_package(ZLIB REQUIRED)
target_link_libraries(format_tests PRIVATE core_test_support ZLIB::ZLIB)
target_link_options(format_tests PRIVATE LINKER:--wrap=isal_inflate)
# A user's sink may have no type information. UBSan needs it for every object.
set_source_files_properties(released_interface_test.cpp PROPERTIES
  COMPILE_DEFINITIONS HUFF_ANALYSIS_OF_0_1)
set_source_files_properties(released_interface_test.cpp released_interface_0_2_test.cpp PROPERTIES
  SKIP_PRECOMPILE_HEADERS ON
  COMPILE_OPTIONS "$<$<NOT:$<CONFIG:Sanitize>>:-fno-rtti>")
