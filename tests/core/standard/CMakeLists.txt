if(TARGET huff_standard)
  huff_add_unit_tests(standard_tests coders_test.cpp)
  target_link_libraries(standard_tests PRIVATE core_test_support huff_standard)
endif()
