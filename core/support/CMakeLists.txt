target_sources(huff PRIVATE
  crc32c.cpp
  ordered_jobs.cpp
  span_sink.cpp
  usable_cpus.cpp)
