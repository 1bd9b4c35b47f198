find_package(Boost 1.81 CONFIG REQUIRED)
find_package(CLI11 REQUIRED)
find_package(spdlog REQUIRED)
find_package(Threads REQUIRED)

# The parts that need no event loop, which unit tests and fuzzers link too.
add_library(huff_service STATIC
  capacity.cpp
  input_buffer.cpp
  outgoing.cpp
  quantities.cpp
  request_parser.cpp
  resources.cpp)
target_include_directories(huff_service PUBLIC .)
target_link_libraries(huff_service PUBLIC huff_api PRIVATE Boost::headers)

add_executable(huffd
  channel.cpp
  command_line.cpp
  connection.cpp
  file_closer.cpp
  health_check.cpp
  listener.cpp
  log.cpp
  main.cpp
  server.cpp
  worker.cpp)
target_link_libraries(huffd PRIVATE
  huff_service Boost::headers CLI11::CLI11 spdlog::spdlog Threads::Threads)
# It runs once, and CLI11 compiles slowly with full optimisation.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O1)
