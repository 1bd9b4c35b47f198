target_sources(huff PRIVATE
  few_matches.cpp
  finder.cpp
  match_decoder.cpp
  match_encoder.cpp
  priced_parse.cpp
  prices.cpp)
