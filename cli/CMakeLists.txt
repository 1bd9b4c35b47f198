find_package(CLI11 2.1 REQUIRED)

add_executable(huff_cli
  arguments.cpp
  commands.cpp
  file.cpp
  main.cpp
  output.cpp
  progress_bar.cpp
  signals.cpp
  staged_file.cpp)
target_link_libraries(huff_cli PRIVATE huff::huff huff_report CLI11::CLI11)
set_target_properties(huff_cli PROPERTIES OUTPUT_NAME huff)
# Parsing a few flags is not worth the time that optimising CLI11 takes.
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_OPTIONS -O1)
