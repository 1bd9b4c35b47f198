find_package(Boost 1.81 CONFIG REQUIRED)
find_package(CLI11 REQUIRED)
find_package(spdlog REQUIRED)
find_package(Threads REQUIRED)

# The parts that need no event loop, which unit tests and fuzzers link too.
add_library(huff_service STATIC
  http/provenance.cpp
  http/reply_head.cpp
  http/request_parser.cpp
  net/capacity.cpp
  net/input_buffer.cpp
  net/network.cpp
  net/outgoing.cpp
  net/pool.cpp)
target_include_directories(huff_service PUBLIC .)
target_link_libraries(huff_service PUBLIC huff_api Threads::Threads PRIVATE Boost::headers)

add_executable(huffd
  command_line.cpp
  health_check.cpp
  http/connection.cpp
  listener.cpp
  log.cpp
  log_writer.cpp
  main.cpp
  net/channel.cpp
  net/tenant.cpp
  reload.cpp
  server.cpp
  worker.cpp)
target_link_libraries(huffd PRIVATE
  huff_service huff_report Boost::headers CLI11::CLI11 spdlog::spdlog Threads::Threads)
# It runs once, and CLI11 compiles slowly with optimisation.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)
