target_sources(huff PRIVATE
  code_builder.cpp
  code_lengths.cpp
  histogram.cpp)
