#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <numeric>

#include "kernels/per_cpu.hpp"
#include "models/fields/field_block.hpp"
#include "models/fields/lists.hpp"
#include "models/fields/number_printer.hpp"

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
  kernels::on_active_cpu([&most, numbers, count] {
    most = std::accumulate(numbers, numbers + count, Number{0},
                           [](Number a, Number b) { return std::max(a, b); });
  });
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
  [[nodiscard]] std::size_t taken_bytes() const { return next_; }
  [[nodiscard]] Bytes printed() const { return {data() + size_bytes_, data() + printed_end_}; }
  // Goes back to where `taken_bytes` were taken and nothing was printed.
  void rewind(std::size_t taken_bytes) {
    next_ = taken_bytes;
    printed_end_ = static_cast<std::uint32_t>(size_bytes_);
  }
  [[nodiscard]] bool is_used_up() const { return next_ == size_bytes_; }

  Extent take(std::size_t size_bytes);
  // Each up to the next kValueEnd, which it takes too.
  void take_lines(Workspace& workspace, std::span<Extent> lines);

  // Fills in `values`. `print(first, batch, text, start)` prints the batch from index `first` on
  // to `start` of the text, and fills it in.
  template <typename Print>
  void print(std::span<Extent> values, Print print) {
    for (std::size_t first = 0; first < values.size(); first += kPrintBatch) {
      const std::span batch = values.subspan(first, std::min(kPrintBatch, values.size() - first));
      print(first, batch, buffer_.data(), printed_end_);
      printed_end_ = batch.back().start + batch.back().size_bytes;
      if (printed_end_ > limit_) {
        throw Damage("its values add up to more than its size");
      }
    }
  }

 private:
  const Buffer buffer_;
  const std::size_t size_bytes_;
  std::size_t next_ = 0;
  std::uint32_t printed_end_;
  const std::size_t limit_;
};

// A field's *code* is its context, or kGuessed.
struct ColumnState {
  const std::uint32_t* codes;  // From that of its next field on.
  std::uint32_t* guesses;      // Contexts, by entry.
  std::uint32_t context_mask;
  std::uint32_t second_factor;
  Byte guess_distance;
  Byte second_distance;
  Byte copy_distance;
  std::uint32_t field_count;
  std::uint32_t value_count;
  Extent* values;  // By number.
};

// Of the next column, which has at most `field_count` fields.
std::uint32_t take_value_count(ListReader& lists, std::size_t field_count);

// Fills in the column's values, of which it knows the count.
void read_values(ListReader& lists, BlockText& text, ColumnState& column);

// Says whether to print the values of a shape. A stencil has no integers.
using ShapeTest = std::function<bool(Bytes shape, std::span<const std::int64_t> integers)>;
// Passes over a column's `count` values, and prints only some.
void skim_values(ListReader& lists, BlockText& text, std::size_t count, const ShapeTest& is_wanted);

// Reads the column's guess, and a code for each of its fields into `codes`, which is a Buffer.
// `offset` is the context of its value 0.
void read_codes(ListReader& lists, ColumnState& column, std::uint32_t offset, std::uint32_t* codes);

}  // namespace huff::native::fields
