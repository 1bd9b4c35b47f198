target_sources(huff PRIVATE
  block_decoder.cpp
  block_encoder.cpp
  decoder.cpp
  encoder.cpp
  framing.cpp)

add_subdirectory(entropy)
add_subdirectory(numbers)
