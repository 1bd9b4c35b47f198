#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include <huff/stream.hpp>

#include "formats/native/headers.hpp"
#include "models/segment_encoder.hpp"

namespace huff::native {

// Writes one stream, of version 1 at level 0 and else of version 2, from the pieces into which its
// caller cuts the input. It codes each piece, and then seals it with headers and checksums.
class StreamWriter {
 public:
  // Throws `bad_parameter` for an element that the level lacks.
  explicit StreamWriter(const EncodeOptions& options);

  // The size of every piece but the last, which may be empty. Version 1 writes the same bytes
  // from pieces of kMaxSegmentBytes.
  [[nodiscard]] std::size_t piece_bytes() const {
    return level_ == 0 ? kMaxBlockBytes : kMaxSegmentBytes;
  }

  // Writes the stream's header if it is due, then `piece`, then the stream's end if `is_last`.
  void write(Workspace& workspace, Bytes piece, bool is_last, Sink& out);

  // The same in two steps, for a piece of a stream that is not short. Any thread may code a piece
  // into a SegmentMemory, at any time. The pieces are then written in their order.
  [[nodiscard]] CodedSegment code(Workspace& workspace, Bytes piece, Byte* out) const;
  void write_coded(Workspace& workspace, Bytes piece, const CodedSegment& coded, Byte* memory,
                   Sink& out);

 private:
  void seal(Bytes piece, const CodedSegment& coded, Byte* out);
  Byte* write_header(Byte flags, Byte* out) const;
  Byte* write_short(Workspace& workspace, Bytes content, Byte* out) const;
  [[nodiscard]] std::size_t code_version1(Workspace& workspace, Bytes piece, Byte* out) const;
  void seal_version1(Bytes piece, Byte* out);

  const int level_;
  const Element element_;
  const std::optional<std::uint16_t> mode_;
  bool has_header_ = false;
  std::uint32_t headers_crc_ = 0;
  std::uint32_t content_crc_ = 0;    // Version 1 only.
  std::uint64_t content_bytes_ = 0;  // Version 2 only.
};

}  // namespace huff::native
