target_sources(huff PRIVATE
  classic/counts.cpp
  classic/encoder.cpp
  classic/postorder.cpp
  classic/preorder.cpp
  detecting_decoder.cpp
  errors.cpp
  foreign.cpp
  gzip/block_code.cpp
  gzip/decoder.cpp
  gzip/dynamic_header.cpp
  gzip/encoder.cpp
  gzip/header_reader.cpp
  gzip/literal_block.cpp
  gzip/match_blocks.cpp
  gzip/tokens.cpp
  table.cpp)

add_subdirectory(native)
