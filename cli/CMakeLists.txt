file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(huff_cli ${sources})
target_include_directories(huff_cli PRIVATE .)
target_link_libraries(huff_cli PRIVATE huff::huff huff_archive huff_grep huff_report)
target_precompile_headers(huff_cli PRIVATE ${std_headers} <filesystem>)
set_target_properties(huff_cli PROPERTIES OUTPUT_NAME huff)

if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(OUTPUT huff.1 DEPENDS huff_cli manual.roff
    COMMAND huff_cli --man-page | cat - ${CMAKE_CURRENT_SOURCE_DIR}/manual.roff > huff.1)
  add_custom_target(man_page ALL DEPENDS huff.1)
endif()

# Loading the shared C++ runtime takes a quarter of a run on a small file. No library that huff
# loads needs it.
include(CheckLinkerFlag)
set(static_runtime -static-libstdc++ -static-libgcc LINKER:--gc-sections)
check_linker_flag(CXX "${static_runtime}" HUFF_HAS_STATIC_RUNTIME)
if(HUFF_HAS_STATIC_RUNTIME)
  target_link_options(huff_cli PRIVATE "$<$<CONFIG:Release>:${static_runtime}>")
endif()
