target_sources(huff PRIVATE
  page_pool.cpp
  spool.cpp
  store.cpp
  unlinked_file.cpp)
