#include "formats/native/stream_writer.hpp"
#include "engine/reservation.hpp"

#include <algorithm>
#include <cstring>

#include <huff/error.hpp>

#include "formats/native/native.hpp"
#include "formats/native/segment_memory.hpp"
#include "models/bytes/chunk_encoder.hpp"

namespace huff::native {
namespace {

constexpr std::size_t kFramingBytes =
    kStreamHeaderBytes + kPermissionBytes + kSegmentHeaderBytes + kEndMarkerBytes;

static_assert(version1::kBlockHeaderBytes <= kMaxBlockHeaderBytes);
static_assert(kFramingBytes <= SegmentMemory::kFramingBytes);
static_assert(kSegmentSlackBytes >=
              kChunkSlackBytes + kMaxSegmentBytes / kMaxBlockBytes * version1::kBlockHeaderBytes);

}  // namespace

StreamWriter::StreamWriter(const EncodeOptions& options)
    : level_(options.level), element_(options.element), mode_(options.mode) {
  if (level_ == 0 && !has_planes(element_)) {
    throw Error(ErrorCode::bad_parameter, "element must be auto, 1, 2, 4 or 8 at level 0");
  }
  if (element_ < Element::automatic || element_ > Element{kMaxElementBytes}) {
    throw Error(ErrorCode::bad_parameter, "element must be auto, or 1 to 64");
  }
}

void StreamWriter::write(Workspace& workspace, Bytes piece, bool is_last, Sink& out) {
  Reservation room(workspace, out, kFramingBytes + piece.size() + kSegmentSlackBytes);
  Byte* end = room.data();
  if (level_ != 0 && !has_header_ && is_last && !piece.empty() && piece.size() <= kMaxShortBytes) {
    room.commit(write_short(workspace, piece, end) - room.data());
    return;
  }
  if (!has_header_) {
    end = write_header(kLongForm << kFormShift, end);
    headers_crc_ = crc32c(0, {room.data(), end});
    has_header_ = true;
  }
  if (!piece.empty()) {
    const CodedSegment coded = code(workspace, piece, end);
    seal(piece, coded, end);
    end += coded.size_bytes;
  }
  if (is_last) {
    *end = static_cast<Byte>(UnitType::end);
    write_little_endian(headers_crc_, kCheckBytes, end + 1);
    end += kEndMarkerBytes;
  }
  room.commit(end - room.data());
}

CodedSegment StreamWriter::code(Workspace& workspace, Bytes piece, Byte* out) const {
  if (level_ == 0) {
    return {code_version1(workspace, piece, out), 0};
  }
  const CodedSegment row =
      encode_segment(workspace, piece, level_, element_, out + kSegmentHeaderBytes);
  out[0] = static_cast<Byte>(UnitType::segment);
  write_little_endian(piece.size(), kSegmentSizeBytes, out + 1);
  write_little_endian(row.size_bytes, kSegmentSizeBytes, out + 1 + kSegmentSizeBytes);
  return {kSegmentHeaderBytes + row.size_bytes, row.digest};
}

void StreamWriter::write_coded(Workspace& workspace, Bytes piece, const CodedSegment& coded,
                               Byte* memory, Sink& out) {
  if (!has_header_) {
    write(workspace, {}, false, out);
  }
  seal(piece, coded, memory);
  out.append_large(std::as_bytes(std::span(memory, coded.size_bytes)));
}

void StreamWriter::seal(Bytes piece, const CodedSegment& coded, Byte* out) {
  if (level_ == 0) {
    seal_version1(piece, out);
    return;
  }
  const std::uint32_t check = crc32c(coded.digest, segment_seal(out, content_bytes_, headers_crc_));
  write_little_endian(check, kCheckBytes, out + kSegmentCheckAt);
  headers_crc_ = crc32c(headers_crc_, {out, kSegmentHeaderBytes});
  content_bytes_ += piece.size();
}

Byte* StreamWriter::write_header(Byte flags, Byte* out) const {
  out = std::copy(kMagic.begin(), kMagic.end(), out);
  *out++ = level_ == 0 ? 1 : 2;
  *out++ = flags | (mode_ ? kHasPermissions : 0);
  if (mode_) {
    write_little_endian(*mode_ & kPermissionBits, kPermissionBytes, out);
    out += kPermissionBytes;
  }
  return out;
}

Byte* StreamWriter::write_short(Workspace& workspace, Bytes content, Byte* out) const {
  const bool is_wide = content.size() > kMaxNarrowBytes;
  const Byte flags = (is_wide ? kHasWideSizes : 0) | (mode_ ? kHasPermissions : 0);
  // Most rows are one block, whose payload so lands in place. The stream's header replaces its own.
  Byte* const payload = out + short_header_bytes(flags);
  Byte* const row = payload - kBlockHeaderBytes;
  const CodedSegment coded = encode_segment(workspace, content, level_, element_, row);
  const Block first = read_block_header(row);
  auto form = static_cast<unsigned>(first.type);
  std::size_t payload_bytes = first.payload_bytes;
  if (first.content_bytes != content.size()) {
    form = kShortRowForm;
    payload_bytes = coded.size_bytes;
    std::memmove(payload, row, payload_bytes);
  }

  Byte* const sizes = write_header(flags | form << kFormShift, out);
  // With narrow sizes, the check overwrites the two bytes too many.
  write_little_endian((content.size() - 1) | (payload_bytes - 1) << (is_wide ? 16 : 8), 4, sizes);
  Byte* const check = payload - kCheckBytes;
  write_little_endian(crc32c(coded.digest, {out, check}), kCheckBytes, check);
  return payload + payload_bytes;
}

std::size_t StreamWriter::code_version1(Workspace& workspace, Bytes piece, Byte* out) const {
  Byte* end = out;
  while (!piece.empty()) {
    const Bytes chunk = piece.first(std::min(piece.size(), kMaxBlockBytes));
    for (const Block& block :
         encode_chunk(workspace, chunk, element_, version1::kBlockHeaderBytes, end)) {
      version1::write_block_header(block, end);
      end += version1::kBlockHeaderBytes + block.payload_bytes;
    }
    piece = piece.subspan(chunk.size());
  }
  return end - out;
}

void StreamWriter::seal_version1(Bytes piece, Byte* out) {
  while (!piece.empty()) {
    const Block block = version1::read_block_header(out);
    content_crc_ = crc32c(content_crc_, piece.first(block.content_bytes));
    write_little_endian(content_crc_, kCheckBytes, out + version1::kBlockCheckAt);
    headers_crc_ =
        crc32c(headers_crc_, {out, version1::kBlockHeaderBytes + layout_bytes(block.type)});
    out += version1::kBlockHeaderBytes + block.payload_bytes;
    piece = piece.subspan(block.content_bytes);
  }
}

}  // namespace huff::native
