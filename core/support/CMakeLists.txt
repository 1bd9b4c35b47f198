target_sources(huff PRIVATE
  crc32c.cpp
  span_sink.cpp)
