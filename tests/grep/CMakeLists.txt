add_library(grep_test_support STATIC searching.cpp)
target_include_directories(grep_test_support PUBLIC . ${PROJECT_SOURCE_DIR}/grep)
target_include_directories(grep_test_support SYSTEM PUBLIC ${RE2_INCLUDE_DIR})
target_link_libraries(grep_test_support PUBLIC core_test_support huff_grep)
target_compile_options(grep_test_support PRIVATE -O1)

huff_add_unit_tests(grep_tests search_test.cpp)
target_link_libraries(grep_tests PRIVATE grep_test_support)
