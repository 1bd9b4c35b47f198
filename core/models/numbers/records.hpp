#pragma once

#include <array>
#include <string_view>

#include "models/model.hpp"
#include "models/numbers/model.hpp"

// The records block: an array of records, cut into fields that each become a column.
namespace huff::native {

struct Field {
  std::size_t size_bytes;  // 1, 2, 3, 4 or 8.
  // Whether its column holds its difference from the field before, which has the same size.
  bool is_relative = false;
  Proposal proposal{};
};

// How a chunk is cut: a lead, at least one record, and a tail that is less than one.
struct Shape {
  [[nodiscard]] std::span<Field> fields() { return {field_list.data(), field_count}; }
  [[nodiscard]] std::span<const Field> fields() const { return {field_list.data(), field_count}; }
  [[nodiscard]] std::size_t records(std::size_t chunk_bytes) const {
    return (chunk_bytes - lead_bytes) / record_bytes;
  }
  // The predicted size of the payload, from the fields' proposals.
  [[nodiscard]] std::size_t predicted_bytes() const;

  std::size_t record_bytes = 0;
  std::size_t lead_bytes = 0;  // Less than a record.
  // Most numbers are zero, so a sample holds too few others to predict much.
  bool is_sparse = false;
  std::size_t field_count = 0;
  std::array<Field, kernels::kMaxRecordBytes> field_list{};
};

void write_records(Bytes chunk, const Shape& shape, PayloadWriter& out);

void read_records(PayloadReader& in, const BlockTarget& target);

// The name of the first field's model.
std::string_view records_model_name(PayloadReader& in, std::size_t content_bytes);

}  // namespace huff::native
