#include <algorithm>
#include <cstdint>

#include <huff/huff.hpp>
#include <huff/spool.hpp>

#include "engine/reservation.hpp"
#include "engine/span_sink.hpp"
#include "formats/native/unit_walker.hpp"

namespace huff {
namespace native {
namespace {

// Copies one range of the content. It finds the range by adding up sizes that it has not verified,
// and each kind of stream has its own proof that they were true:
// - A segment's check covers all earlier headers of its stream, as every end marker does.
// - A block of version 1 knows only the content before it, so the proof is the end marker after it.
// - A short stream has one check for all, so one that lies before the range is decoded too.
class RangeCopier {
 public:
  RangeCopier(Workspace& workspace, Source& in, std::uint64_t offset_bytes,
              std::uint64_t length_bytes, const DecodeOptions& options)
      : workspace_(workspace),
        options_(options),
        units_(in),
        start_bytes_(offset_bytes),
        end_bytes_(offset_bytes + std::min(length_bytes, UINT64_MAX - offset_bytes)) {}

  // Without `waiting`, bytes whose place is not yet proven go to `out` as well.
  DecodedRange copy(Sink& out, Spool* waiting) {
    bool is_proven = true;
    while (const Unit* unit = units_.next()) {
      if (const std::size_t size_bytes = overlap_bytes(*unit);
          size_bytes != 0 || unit->kind == Unit::Kind::short_stream) {
        copy_part(*unit, size_bytes, is_proven || waiting == nullptr ? out : *waiting);
      } else if (unit->kind == Unit::Kind::version1_block) {
        is_proven = false;
      } else if (unit->kind == Unit::Kind::end_marker) {
        is_proven = true;
        release(waiting, out);
      }
      position_bytes_ += unit->body.content_bytes;
      if (is_proven && copied_bytes_ == end_bytes_ - start_bytes_) {
        break;
      }
    }
    return {copied_bytes_, units_.reader().permissions()};
  }

 private:
  [[nodiscard]] std::size_t overlap_bytes(const Unit& unit) const {
    const std::uint64_t from = std::max(start_bytes_, position_bytes_);
    const std::uint64_t to = std::min(end_bytes_, position_bytes_ + unit.body.content_bytes);
    return from < to ? to - from : 0;
  }

  void copy_part(const Unit& unit, std::size_t size_bytes, Sink& out) {
    units_.find_dictionary(options_);
    const Buffer in(workspace_, unit.body.payload_bytes);
    const Bytes payload = units_.read_payload(in.data());
    if (size_bytes == unit.body.content_bytes) {
      Reservation reservation(workspace_, out, size_bytes);
      unit.decode(workspace_, payload, reservation.data());
      reservation.commit(size_bytes);
    } else {
      const Buffer content(workspace_, unit.body.content_bytes);
      unit.decode(workspace_, payload, content.data());
      if (size_bytes != 0) {
        const Byte* const part = content.data() + (start_bytes_ + copied_bytes_ - position_bytes_);
        out.append_large(std::as_bytes(std::span(part, size_bytes)));
      }
    }
    copied_bytes_ += size_bytes;
  }

  void release(const Spool* waiting, Sink& out) {
    while (waiting != nullptr && released_bytes_ < waiting->size_bytes()) {
      const Buffer buffer(workspace_, kMaxSegmentBytes);
      const auto bytes = waiting->read(
          released_bytes_, std::as_writable_bytes(std::span(buffer.data(), kMaxSegmentBytes)));
      out.append_large(bytes);
      released_bytes_ += bytes.size();
    }
  }

  Workspace& workspace_;
  const DecodeOptions& options_;
  UnitWalker units_;
  const std::uint64_t start_bytes_;
  const std::uint64_t end_bytes_;
  std::uint64_t position_bytes_ = 0;  // Of the current unit in the content.
  std::uint64_t copied_bytes_ = 0;
  std::uint64_t released_bytes_ = 0;
};

}  // namespace
}  // namespace native

DecodedRange decode_range(Source& in, std::uint64_t offset_bytes, std::uint64_t length_bytes,
                          Sink& out, const DecodeOptions& options) {
  Spool waiting(options.spool);
  return native::RangeCopier(Workspace::of_thread(), in, offset_bytes, length_bytes, options)
      .copy(out, &waiting);
}

std::size_t decode_range(std::span<const std::byte> in, std::uint64_t offset,
                         std::span<std::byte> out, const DecodeOptions& options) {
  native::BufferSource source(in);
  Workspace& workspace = Workspace::of_thread();
  SpanSink sink(workspace, out);
  native::RangeCopier(workspace, source, offset, out.size(), options).copy(sink, nullptr);
  return sink.size_bytes();
}

}  // namespace huff
