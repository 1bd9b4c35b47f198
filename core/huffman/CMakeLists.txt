target_sources(huff PRIVATE
  code_lengths.cpp
  histogram.cpp)
