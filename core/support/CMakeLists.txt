target_sources(huff PRIVATE
  span_sink.cpp)
