target_sources(huff PRIVATE dispatch.cpp)
