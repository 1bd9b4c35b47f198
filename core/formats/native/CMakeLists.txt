target_sources(huff PRIVATE
  block_decoder.cpp
  block_encoder.cpp
  decoder.cpp
  encoder.cpp
  framing.cpp
  held_bytes.cpp
  model_tally.cpp
  range.cpp
  room.cpp
  row_writer.cpp
  segment_decoder.cpp
  segment_encoder.cpp
  stream_writer.cpp
  threaded_decoder.cpp
  threaded_encoder.cpp
  unit.cpp
  unit_decoder.cpp
  unit_reader.cpp
  unit_walker.cpp)

add_subdirectory(entropy)
add_subdirectory(matches)
add_subdirectory(numbers)
