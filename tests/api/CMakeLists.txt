find_package(nlohmann_json REQUIRED)

huff_add_unit_tests(api_tests multipart_test.cpp request_text_test.cpp routes_test.cpp)
target_include_directories(api_tests PRIVATE ${PROJECT_SOURCE_DIR}/api)
target_link_libraries(api_tests PRIVATE huff_api nlohmann_json::nlohmann_json)
