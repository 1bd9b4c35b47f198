find_package(CLI11 2.1 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(huff_cli ${sources})
target_include_directories(huff_cli PRIVATE .)
target_link_libraries(huff_cli PRIVATE huff::huff huff_report CLI11::CLI11)
target_precompile_headers(huff_cli PRIVATE ${std_headers} <filesystem>)
set_target_properties(huff_cli PROPERTIES OUTPUT_NAME huff)
# Parsing a few flags is not worth the time that optimising CLI11 takes. Headers that were
# precompiled at another level of optimisation do not serve.
set_source_files_properties(arguments/flags.cpp PROPERTIES
  COMPILE_OPTIONS -O1 SKIP_PRECOMPILE_HEADERS ON)

# Loading the shared C++ runtime takes a quarter of a run on a small file. No library that huff
# loads needs it.
include(CheckLinkerFlag)
set(static_runtime -static-libstdc++ -static-libgcc LINKER:--gc-sections)
check_linker_flag(CXX "${static_runtime}" HUFF_HAS_STATIC_RUNTIME)
if(HUFF_HAS_STATIC_RUNTIME)
  target_link_options(huff_cli PRIVATE "$<$<CONFIG:Release>:${static_runtime}>")
endif()
