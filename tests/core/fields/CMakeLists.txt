huff_add_unit_tests(field_tests ../native/samples.cpp field_block_test.cpp fields_test.cpp)
target_link_libraries(field_tests PRIVATE core_test_support)
