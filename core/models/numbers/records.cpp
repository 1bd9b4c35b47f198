#include "models/numbers/records.hpp"

#include <algorithm>

#include "entropy/byte_plane.hpp"

namespace huff::native {
namespace {

using kernels::column_width;
using kernels::kMaxRecordBytes;

constexpr Byte kIsRelative = 0x80;

struct FieldBuffer : ColumnBuffer {
  explicit FieldBuffer(const FieldView& field)
      : ColumnBuffer(field.workspace, field.count, column_width(field.field_bytes)) {
    kernels::active().numbers->split_field(field.first, field.count, field.record_bytes,
                                           field.field_bytes, data);
  }
};

// What comes before the fields.
struct Frame {
  Frame(PayloadReader& in, std::size_t content_bytes) : record_bytes(*in.take(1)) {
    const std::size_t lead_bytes = *in.take(1);
    if (record_bytes > kMaxRecordBytes || lead_bytes >= record_bytes ||
        lead_bytes + record_bytes > content_bytes) {
      throw Damage("it has records that do not fit their block");
    }
    records = (content_bytes - lead_bytes) / record_bytes;
    const std::size_t tail_bytes = (content_bytes - lead_bytes) % record_bytes;
    lead = {in.take(lead_bytes), lead_bytes};
    tail = {in.take(tail_bytes), tail_bytes};
  }

  std::size_t record_bytes;
  std::size_t records;
  Bytes lead;
  Bytes tail;
};

}  // namespace

std::size_t Shape::predicted_bytes() const {
  std::uint64_t bits = 0;
  for (const Field& field : fields()) {
    bits += 8 + field.proposal.bits;
  }
  return static_cast<std::size_t>(1 + record_bytes + bits / 8);
}

void write_records(Bytes chunk, const Shape& shape, PayloadWriter& out) {
  const std::size_t records = shape.records(chunk.size());
  out.put(shape.record_bytes);
  out.put(shape.lead_bytes);
  out.put(chunk.first(shape.lead_bytes));
  out.put(chunk.subspan(shape.lead_bytes + records * shape.record_bytes));
  const Byte* first = &chunk[shape.lead_bytes];
  for (const Field& field : shape.fields()) {
    const FieldView view(out.workspace(), first, records, shape.record_bytes, field.size_bytes);
    const FieldBuffer column(view);
    if (field.is_relative) {
      column.cpu().subtract(column.data, FieldBuffer(view.neighbour()).data, records, column.data);
    }
    out.put(field.size_bytes | (field.is_relative ? kIsRelative : 0));
    write_column(column, field.proposal, ModelId::any, out);
    first += field.size_bytes;
  }
}

void read_records(PayloadReader& in, const BlockTarget& target) {
  const std::span<Byte> out = target.content();
  const Frame frame(in, out.size());
  std::copy(frame.lead.begin(), frame.lead.end(), out.begin());
  std::copy_backward(frame.tail.begin(), frame.tail.end(), out.end());

  // Fields of 3 bytes grow by a third.
  const Buffer columns(in.workspace(),
                       out.size() * 4 / 3 + frame.record_bytes * Buffer::footprint(1));
  std::array<kernels::FieldColumn, kMaxRecordBytes> fields;
  kernels::FieldColumn previous{0, nullptr};
  Byte* next = columns.data();
  for (std::size_t i = 0, left_bytes = frame.record_bytes; left_bytes != 0; ++i) {
    const Byte header = *in.take(1);
    const std::size_t size_bytes = header & ~kIsRelative;
    const bool is_relative = (header & kIsRelative) != 0;
    if (size_bytes == 0 || (size_bytes > 4 && size_bytes != 8) || size_bytes > left_bytes ||
        (is_relative && size_bytes != previous.field_bytes)) {
      throw Damage("it has a field that does not fit its record");
    }
    const Column column{in.workspace(), next, frame.records, column_width(size_bytes)};
    read_column(in, column, ModelId::any);
    if (is_relative) {
      column.cpu().add(column.data, previous.column, column.count, column.data);
    }
    fields[i] = previous = {size_bytes, column.data};
    next += Buffer::footprint(column.size_bytes());
    left_bytes -= size_bytes;
  }
  kernels::active().numbers->join_fields(fields.data(), frame.records, frame.record_bytes,
                                         &out[frame.lead.size()]);
}

std::string_view records_model_name(PayloadReader& in, std::size_t content_bytes) {
  const Frame frame(in, content_bytes);
  // The field's header, its model, and the type of its first plane if that is all it has.
  const Byte* const start = in.take(3);
  const auto id = static_cast<ModelId>(start[1]);
  return frame.record_bytes == 1 && id == ModelId::planes && is_sparse_plane(start[2])
             ? "sparse"
             : model_of(id).name;
}

}  // namespace huff::native
