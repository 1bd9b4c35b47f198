huff_add_pytest(sizes ${CMAKE_CURRENT_SOURCE_DIR})

# Sizes are the same in every build, so the sanitizers and emulators leave this program out.
find_package(ZLIB REQUIRED)
add_executable(cliff_tests cliffs_test.cpp ordinary.cpp)
target_link_libraries(cliff_tests PRIVATE core_test_support test_headers ZLIB::ZLIB ${zstd_LIBRARY})
target_precompile_headers(cliff_tests REUSE_FROM test_headers)
target_compile_definitions(cliff_tests PRIVATE
  HUFF_KNOWN_CLIFFS="${CMAKE_CURRENT_SOURCE_DIR}/known_cliffs.txt")
add_test(NAME cliffs COMMAND cliff_tests)
