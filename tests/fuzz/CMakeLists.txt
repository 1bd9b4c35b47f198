find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)

add_library(fuzz_targets STATIC
  archives.cpp
  checksum_repair.cpp
  decoders.cpp
  dictionaries.cpp
  differential.cpp
  request_text.cpp
  requests.cpp
  search.cpp
  targets.cpp
  wrappings.cpp)
target_link_libraries(fuzz_targets PUBLIC core_test_support
  PRIVATE grep_test_support huff_service huff_standard nlohmann_json::nlohmann_json
    ZLIB::ZLIB ${zstd_LIBRARY} ${brotlidec_LIBRARY})
target_include_directories(fuzz_targets PRIVATE ${PROJECT_SOURCE_DIR}/api)
target_compile_options(fuzz_targets PRIVATE -O1)

huff_add_unit_tests(fuzz_replay_tests replay_test.cpp)
target_link_libraries(fuzz_replay_tests PRIVATE fuzz_targets)

# Needs Clang: see the preset "fuzz".
add_executable(huff_fuzz EXCLUDE_FROM_ALL libfuzzer_main.cpp)
target_link_libraries(huff_fuzz PRIVATE fuzz_targets)
target_link_options(huff_fuzz PRIVATE -fsanitize=fuzzer)
