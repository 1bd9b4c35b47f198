#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

#include "engine/workspace.hpp"
#include "entropy/byte_plane.hpp"

namespace huff::native {

// An array of unsigned numbers in a Buffer.
struct Column {
  [[nodiscard]] std::size_t size_bytes() const { return count * width_bytes; }
  [[nodiscard]] const kernels::ColumnKernels& cpu() const {
    return kernels::active().numbers->columns[std::countr_zero(width_bytes)];
  }

  [[nodiscard]] std::uint64_t mask() const { return UINT64_MAX >> (64 - 8 * width_bytes) % 64; }
  [[nodiscard]] std::uint64_t operator[](std::size_t index) const {
    std::uint64_t word = 0;
    std::memcpy(&word, data + index * width_bytes, sizeof word);
    return word & mask();
  }
  // The low bytes of `number`, read as a signed number.
  [[nodiscard]] std::int64_t with_sign(std::uint64_t number) const {
    const std::size_t unused_bits = 64 - 8 * width_bytes;
    return static_cast<std::int64_t>(number << unused_bits) >> unused_bits;
  }

  Workspace& workspace;  // For the buffers that its models need.
  Byte* data;
  std::size_t count;
  std::size_t width_bytes;  // 1, 2, 4 or 8.
};

// A column with a buffer of its own.
struct ColumnBuffer : Column {
  ColumnBuffer(Workspace& memory, std::size_t numbers, std::size_t number_bytes)
      : Column{memory, nullptr, numbers, number_bytes}, buffer_(memory, numbers * number_bytes) {
    data = buffer_.data();
  }
  // Of as many numbers as `other`, and of their width.
  explicit ColumnBuffer(const Column& other)
      : ColumnBuffer(other.workspace, other.count, other.width_bytes) {}

 private:
  Buffer buffer_;
};

// Some of the numbers of a column of `total`, in stretches of kStretch neighbours.
struct ColumnSample : Column {
  static constexpr std::size_t kStretch = 16;
  static constexpr std::size_t kMaxCount = 256;

  // `bits` for the sample, scaled to the whole column.
  [[nodiscard]] std::uint64_t for_all(std::uint64_t bits) const { return bits * total / count; }
  // What the whole column would take as byte planes.
  [[nodiscard]] std::uint64_t planes_bits() const {
    return native::planes_bits({data, size_bytes()}, width_bytes, total);
  }
  // The sample that a model makes of this one.
  [[nodiscard]] ColumnSample with(const Column& numbers) const { return {numbers, total}; }

  std::size_t total;
};

// The same field of `count` records.
struct FieldView {
  explicit FieldView(const Column& column)
      : FieldView(column.workspace, column.data, column.count, column.width_bytes,
                  column.width_bytes) {}
  FieldView(Workspace& memory, const Byte* first_field, std::size_t records,
            std::size_t size_of_record, std::size_t size_of_field)
      : workspace(memory),
        first(first_field),
        count(records),
        record_bytes(size_of_record),
        field_bytes(size_of_field) {}

  // The field of the same size that ends where this one starts.
  [[nodiscard]] FieldView neighbour() const {
    return {workspace, first - field_bytes, count, record_bytes, field_bytes};
  }

  Workspace& workspace;
  const Byte* first;
  std::size_t count;
  std::size_t record_bytes;
  std::size_t field_bytes;
};

// Takes a sample of a field, at places that depend on its count alone.
struct SampleBuffer : ColumnSample {
  explicit SampleBuffer(const FieldView& field);

 private:
  Buffer buffer_;
};

}  // namespace huff::native
