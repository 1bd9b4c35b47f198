#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

// Seeded text as programs write it.
namespace huff::test {

struct TextStyle {
  std::uint32_t seed = 1;
  // One value in so many is spelt oddly, or holds bytes that mark ends and digits. 0 for none.
  unsigned odd_share = 0;
  // For tables.
  char separator = ',';
  bool quotes_every_cell = false;
  std::string_view line_end = "\n";
};

// Each has at least `size_bytes`, and ends with its last record.
std::string table_text(std::size_t size_bytes, const TextStyle& style = {});
std::string json_lines(std::size_t size_bytes, const TextStyle& style = {});
std::string indented_json(std::size_t size_bytes, const TextStyle& style = {});
std::string log_lines(std::size_t size_bytes, const TextStyle& style = {});

}  // namespace huff::test
