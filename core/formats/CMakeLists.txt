target_sources(huff PRIVATE
  classic/counts.cpp
  classic/encoder.cpp
  classic/postorder.cpp
  classic/preorder.cpp
  detecting_decoder.cpp
  errors.cpp
  foreign.cpp
  gzip/decoder.cpp
  gzip/deflate_block.cpp
  gzip/encoder.cpp
  gzip/header_reader.cpp
  table.cpp)

add_subdirectory(native)
