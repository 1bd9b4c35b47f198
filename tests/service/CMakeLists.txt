huff_add_unit_tests(service_tests
  pool_test.cpp provenance_test.cpp request_parser_test.cpp resources_test.cpp)
target_link_libraries(service_tests PRIVATE huff_service huff_report)
