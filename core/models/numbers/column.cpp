#include "models/numbers/column.hpp"

#include <algorithm>

#include "entropy/sample.hpp"

namespace huff::native {
namespace {

// An eighth of the numbers, but enough to predict a code's cost, and no more than a kibibyte.
std::size_t sample_count(std::size_t count, std::size_t width_bytes) {
  constexpr std::size_t kMinCount = 128;
  const std::size_t most = std::min(ColumnSample::kMaxCount, 1024 / width_bytes);
  const std::size_t stretches = std::clamp(count / 8, kMinCount, most) / ColumnSample::kStretch;
  return std::min(count, stretches * ColumnSample::kStretch);
}

}  // namespace

SampleBuffer::SampleBuffer(const FieldView& field)
    : ColumnSample{{field.workspace, nullptr, 0, kernels::column_width(field.field_bytes)},
                   field.count},
      buffer_(field.workspace, kMaxCount * width_bytes) {
  data = buffer_.data();
  count = sample_count(total, width_bytes);
  const auto split_field = kernels::active().numbers->split_field;
  if (count == total) {
    split_field(field.first, count, field.record_bytes, field.field_bytes, data);
    return;
  }
  const std::size_t stretches = count / kStretch;
  const std::size_t spacing = total / stretches;
  for (std::size_t i = 0; i < stretches; ++i) {
    const std::size_t place = (i + 1) * kGoldenStep % 256;
    const std::size_t record = i * spacing + (spacing - kStretch) * place / 256;
    split_field(field.first + record * field.record_bytes, kStretch, field.record_bytes,
                field.field_bytes, data + i * kStretch * width_bytes);
  }
}

}  // namespace huff::native
