target_sources(huff PRIVATE
  block_cuts.cpp
  buffer.cpp
  byte_plane.cpp
  code_design.cpp
  code_table.cpp
  group_tree.cpp
  plane_decoder.cpp
  plane_encoder.cpp
  sample.cpp)
