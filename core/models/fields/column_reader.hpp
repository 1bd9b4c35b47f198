#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "models/fields/field_block.hpp"
#include "models/fields/lists.hpp"
#include "models/fields/shapes.hpp"

// A column on its way out of a field block.
namespace huff::native::fields {

// The code of a field whose value its column's context guesses.
inline constexpr std::uint32_t kGuessed = UINT32_MAX;
// The size of a value that is a copy, until its first field comes.
inline constexpr std::uint32_t kCopied = UINT32_MAX;

template <typename Number>
void check_below(const Number* numbers, std::size_t count, std::size_t limit,
                 const char* complaint) {
  Number most = 0;
  for (std::size_t i = 0; i < count; ++i) {
    most = std::max(most, numbers[i]);
  }
  if (count != 0 && most >= limit) {
    throw Damage(complaint);
  }
}

// The block's text, and after it the values that are printed from shapes.
class BlockText {
 public:
  BlockText(PayloadReader& in, std::size_t size_bytes, std::size_t content_bytes);

  [[nodiscard]] const Byte* data() const { return buffer_.data(); }
  [[nodiscard]] Bytes bytes_of(Extent extent) const {
    return {data() + extent.start, extent.size_bytes};
  }
  [[nodiscard]] bool is_used_up() const { return next_ == size_bytes_; }

  Extent take(std::size_t size_bytes);
  // Up to the next kValueEnd, which it takes too.
  Extent take_line();

  // Fills in `values`. `print(index, out)` writes one, up to kMaxPrintedBytes, and returns its
  // size.
  template <typename Print>
  void print(std::span<Extent> values, Print print) {
    Byte* const text = buffer_.data();
    const std::size_t limit = limit_;
    auto end = static_cast<std::uint32_t>(printed_end_);
    for (std::size_t i = 0; i < values.size(); ++i) {
      const auto size_bytes = static_cast<std::uint32_t>(print(i, text + end));
      values[i] = {end, size_bytes};
      end += size_bytes;
      if (end > limit) {
        throw Damage("its values add up to more than its size");
      }
    }
    printed_end_ = end;
  }

 private:
  const Buffer buffer_;
  const std::size_t size_bytes_;
  std::size_t next_ = 0;
  std::size_t printed_end_;
  const std::size_t limit_;
};

struct ColumnState {
  const std::uint32_t* codes;  // From that of its next field on.
  std::uint32_t* guesses;      // By context.
  std::uint32_t context_mask;
  std::uint32_t context_offset;
  Extent* values;  // By number.
  std::uint32_t second_factor;
  Byte guess_distance;
  Byte second_distance;
  Byte copy_distance;
  std::uint32_t field_count;
  std::uint32_t value_count;
};

// Fills in the column's values, of which it knows the count.
void read_values(ListReader& lists, BlockText& text, ColumnState& column);

// Reads the column's guess, and a code for each of its fields into `codes`, which is a Buffer.
void read_codes(ListReader& lists, ColumnState& column, std::uint32_t* codes);

}  // namespace huff::native::fields
