target_sources(huff PRIVATE
  element_choice.cpp)
