target_sources(huff PRIVATE
  column.cpp
  element_choice.cpp
  lags.cpp
  model.cpp
  models/decimals.cpp
  models/differences.cpp
  models/lengths.cpp
  models/multiples.cpp
  models/planes.cpp
  models/repeats.cpp
  models/table.cpp
  number_coder.cpp
  records.cpp
  shape_search.cpp
  sparse_search.cpp)
