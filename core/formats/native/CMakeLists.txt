target_sources(huff PRIVATE
  block_cuts.cpp
  block_decoder.cpp
  block_encoder.cpp
  code_design.cpp
  code_table.cpp
  code_tree.cpp
  decoder.cpp
  element_choice.cpp
  encoder.cpp
  framing.cpp
  plane_decoder.cpp
  plane_encoder.cpp
  sample.cpp)
