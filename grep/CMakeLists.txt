# The search. Only huffd and huff link it, so that the library needs no RE2.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(huff_grep STATIC ${sources})
target_include_directories(huff_grep PUBLIC include PRIVATE ${PROJECT_SOURCE_DIR}/core)
target_precompile_headers(huff_grep PRIVATE ${std_headers})

# A shared RE2 loads the shared C++ runtime, which would slow every start of huff. From 2023 on, RE2
# needs Abseil too, which only the shared one brings along.
find_path(RE2_INCLUDE_DIR re2/re2.h REQUIRED)
file(STRINGS ${RE2_INCLUDE_DIR}/re2/re2.h abseil REGEX "#include.*absl/")
if(NOT abseil)
  find_library(RE2_LIBRARY libre2.a)
endif()
find_library(RE2_LIBRARY re2 REQUIRED)
target_include_directories(huff_grep SYSTEM PRIVATE ${RE2_INCLUDE_DIR})
target_link_libraries(huff_grep PUBLIC huff_standard PRIVATE ${RE2_LIBRARY})
