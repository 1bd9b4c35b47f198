#pragma once

#include <cstddef>
#include <cstdint>

#include "models/fields/tuning.hpp"
#include "models/inner_blocks.hpp"
#include "models/numbers/column.hpp"

// All that a field block holds is lists of numbers, and text. A list is coded by the number models,
// or as blocks of matches, or lies in the *pool*: small lists side by side, which so share their
// code tables and match each other. The pool and the text are coded as blocks too.
namespace huff::native::fields {

// Bytes that are collected from front to back. What does not fit is dropped.
struct Collector : private Buffer, PayloadWriter {
  Collector(Workspace& memory, std::size_t capacity_bytes)
      : Buffer(memory, capacity_bytes), PayloadWriter(memory, {Buffer::data(), capacity_bytes}) {}

  [[nodiscard]] bool has_overflowed() const { return size_bytes() == SIZE_MAX; }
  [[nodiscard]] Bytes bytes() const { return {Buffer::data(), size_bytes()}; }
};

// Inner blocks of a field block. Element::one spares them the search for arrays.
inline void write_blocks(Bytes content, int level, PayloadWriter& out,
                         std::span<const std::size_t> cuts = {}) {
  write_inner_blocks(
      {out.workspace(), content, level, Element::one, Nesting::in_fields, nullptr, 0, cuts}, out);
}
inline void read_blocks(PayloadReader& in, std::span<Byte> content) {
  read_inner_blocks(in, content, Nesting::in_fields);
}

class ListWriter {
 public:
  ListWriter(Workspace& workspace, std::size_t capacity_bytes, const Effort& effort, int level)
      : pool(workspace, capacity_bytes),
        lists(workspace, capacity_bytes),
        effort_(effort),
        level_(level) {}

  // A list may be empty, and lies in a Buffer.
  void write(const Byte* numbers, std::size_t count, std::size_t width_bytes);
  // A list of numbers that fit `width_bytes`, from wider ones.
  template <typename Number>
  void write_narrowed(const Number* numbers, std::size_t count, std::size_t width_bytes);
  // Clears the padding of the bitmap's last byte.
  void write_bitmap(Byte* bitmap, std::size_t count);

  Collector pool;
  Collector lists;

 private:
  // A model reserves enough to store its planes, however small they turn out.
  static constexpr std::size_t kModelSlackBytes = 4 * kChunkBytes;

  [[nodiscard]] bool may_gain_by_matches(Bytes list, std::size_t size_bytes) const;

  const Effort& effort_;
  int level_;
};

class ListReader {
 public:
  ListReader(PayloadReader& in, Bytes pool) : in_(in), pool_(pool) {}

  [[nodiscard]] Workspace& workspace() const { return in_.workspace(); }
  [[nodiscard]] Bytes pool() const { return pool_; }  // What is left of it.

  // A number of up to 4 bytes from the pool.
  std::uint32_t take(std::size_t size_bytes = 1) {
    return read_little_endian(take_pooled(size_bytes), size_bytes);
  }
  // `numbers` is a Buffer.
  void read(Byte* numbers, std::size_t count, std::size_t width_bytes);
  // The same into wider numbers, with a sign if those have one.
  template <typename Number>
  void read_widened(Number* numbers, std::size_t count, std::size_t width_bytes);
  // Returns how many of the bits are set.
  std::size_t read_bitmap(Byte* bitmap, std::size_t count);

 private:
  const Byte* take_pooled(std::size_t size_bytes);

  PayloadReader& in_;
  Bytes pool_;
};

}  // namespace huff::native::fields
