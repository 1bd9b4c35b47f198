find_package(nlohmann_json 3.11 REQUIRED)

add_library(huff_report STATIC analysis_json.cpp quantities.cpp saving_text.cpp)
target_include_directories(huff_report PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(huff_report PUBLIC huff_standard nlohmann_json::nlohmann_json)
