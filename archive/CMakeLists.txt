# Archives on disk. Only huffd and huff link it.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(huff_archive STATIC ${sources})
target_include_directories(huff_archive PUBLIC include PRIVATE ${PROJECT_SOURCE_DIR}/core)
target_include_directories(huff_archive SYSTEM PRIVATE ${RE2_INCLUDE_DIR})
target_link_libraries(huff_archive PUBLIC huff_grep)
