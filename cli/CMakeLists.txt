find_package(CLI11 2.1 REQUIRED)

add_executable(huff_cli
  access.cpp
  arguments.cpp
  attributes.cpp
  batch.cpp
  commands.cpp
  file.cpp
  flags.cpp
  input.cpp
  listing.cpp
  main.cpp
  messages.cpp
  output.cpp
  paths.cpp
  progress_bar.cpp
  signals.cpp
  sparse_writer.cpp
  staged_file.cpp
  transfer.cpp)
target_link_libraries(huff_cli PRIVATE huff::huff huff_report CLI11::CLI11)
target_precompile_headers(huff_cli PRIVATE ${std_headers} <filesystem>)
set_target_properties(huff_cli PROPERTIES OUTPUT_NAME huff)
# Parsing a few flags is not worth the time that optimising CLI11 takes.
set_source_files_properties(flags.cpp PROPERTIES COMPILE_OPTIONS -O1)
