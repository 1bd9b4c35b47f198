#pragma once

#include <cstddef>
#include <cstdint>

#include "arguments/arguments.hpp"
#include "files/input.hpp"

namespace huff::cli {

// The table that -l prints to standard output.
class Listing {
 public:
  explicit Listing(const Arguments& arguments) : arguments_(arguments) {}

  void print_row(const Input& input);
  // Prints nothing for fewer than two rows.
  void print_total() const;

 private:
  const Arguments& arguments_;
  std::size_t rows_ = 0;
  std::uint64_t compressed_bytes_ = 0;
  std::uint64_t original_bytes_ = 0;
};

}  // namespace huff::cli
