target_sources(huff PRIVATE
  bit_order.cpp
  bit_writer.cpp
  code_book.cpp
  code_builder.cpp
  code_lengths.cpp
  code_tree.cpp
  decode_table.cpp
  histogram.cpp
  table_decoder.cpp)
