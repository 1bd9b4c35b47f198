#include "formats/native/version2.hpp"

#include <algorithm>
#include <cstring>
#include <string>

namespace huff::native::version2 {
namespace {

constexpr std::size_t kMaxNarrowBytes = 256;

constexpr std::size_t kSizeBytes = 3;
constexpr std::size_t kCheckAt = 1 + 2 * kSizeBytes;
static_assert(kUnitHeaderBytes == kCheckAt + kCheckBytes);

// By level.
constexpr int kFirstLargeLevel = 3;
constexpr std::size_t kSegmentMiB[kMaxLevel + 1] = {1, 1, 1, 4, 4, 4, 8, 8, 8, 8};

// A stored segment's payload is larger than its content, and its size must still fit the header.
static_assert(*std::max_element(std::begin(kSegmentMiB), std::end(kSegmentMiB)) << 20 <
              kMaxLargeSegmentBytes);
static_assert(kUnitHeaderBytes <= kMaxHeaderBytes);
static_assert(kMaxHeaderBytes - kCheckBytes <= std::tuple_size_v<Seal>);

// A large segment's header has both sizes less one.
constexpr std::size_t size_bias(UnitType type) { return type == UnitType::large_segment ? 1 : 0; }

CodedSegment write_blocks(Workspace& workspace, Bytes content, std::uint64_t offset_bytes,
                          const EncodeOptions& options, Byte* out) {
  const History* const history =
      options.dictionary != nullptr ? &options.dictionary->history() : nullptr;
  return encode_segment(
      {workspace, content, options.level, options.element, Nesting::none, history, offset_bytes},
      out);
}

}  // namespace

std::size_t segment_bytes(int level) { return kSegmentMiB[level] << 20; }

std::size_t write_short(Workspace& workspace, Bytes content, const EncodeOptions& options,
                        Byte* out) {
  const bool is_wide = content.size() > kMaxNarrowBytes;
  const Byte flags = stream_flags(options) | (is_wide ? kHasWideSizes : 0);
  // Mostly there is one block, whose payload so lands in place. The stream's header replaces its
  // own.
  Byte* const payload = out + short_header_bytes(flags);
  Byte* const blocks = payload - kBlockHeaderBytes;
  const CodedSegment coded = write_blocks(workspace, content, 0, options, blocks);
  const Block first = read_block_header(blocks);
  auto form = static_cast<unsigned>(first.type);
  std::size_t payload_bytes = first.payload_bytes;
  if (first.content_bytes != content.size()) {
    form = kShortBlocksForm;
    payload_bytes = coded.size_bytes;
    std::memmove(payload, blocks, payload_bytes);
  }

  Byte* const sizes = write_stream_header(options, flags | form << kFormShift, out);
  // With narrow sizes, the check overwrites the two bytes too many.
  write_little_endian((content.size() - 1) | (payload_bytes - 1) << (is_wide ? 16 : 8), 4, sizes);
  Byte* const check = payload - kCheckBytes;
  write_little_endian(crc32c(coded.digest, {out, check}), kCheckBytes, check);
  return payload + payload_bytes - out;
}

CodedSegment write_segment(Workspace& workspace, Bytes content, std::uint64_t offset_bytes,
                           const EncodeOptions& options, Byte* out) {
  const CodedSegment blocks =
      write_blocks(workspace, content, offset_bytes, options, out + kUnitHeaderBytes);
  const UnitType type =
      options.level < kFirstLargeLevel ? UnitType::segment : UnitType::large_segment;
  out[0] = static_cast<Byte>(type);
  write_little_endian(content.size() - size_bias(type), kSizeBytes, out + 1);
  write_little_endian(blocks.size_bytes - size_bias(type), kSizeBytes, out + 1 + kSizeBytes);
  return {kUnitHeaderBytes + blocks.size_bytes, blocks.digest};
}

Summary::Place seal_segment(std::uint32_t digest, Byte* header, StreamState& stream) {
  write_little_endian(crc32c(digest, seal_of(header, stream)), kCheckBytes, header + kCheckAt);
  return pass_unit(header, stream);
}

Block sizes_of(const Byte* header) {
  const UnitType type{header[0]};
  const bool is_segment = type == UnitType::segment || type == UnitType::large_segment;
  return {BlockType::none,
          is_segment ? read_little_endian(header + 1, kSizeBytes) + size_bias(type) : 0,
          read_little_endian(header + 1 + kSizeBytes, kSizeBytes) + size_bias(type)};
}

const char* fault_in_sizes(const Byte* header) {
  const UnitType type{header[0]};
  const auto [_, content_bytes, payload_bytes] = sizes_of(header);
  if (type != UnitType::skippable) {
    if (content_bytes == 0 || (type == UnitType::segment && content_bytes > kMaxSegmentBytes)) {
      return "its content is empty, or larger than 1 MiB";
    }
    if (payload_bytes > content_bytes + block_header_bytes(content_bytes)) {
      return "its payload is larger than its content";
    }
  }
  if (payload_bytes == 0 || (content_bytes == 0 && payload_bytes > kMaxSegmentBytes)) {
    return "its payload is empty, or larger than 1 MiB";
  }
  return nullptr;
}

Seal seal_of(const Byte* header, const StreamState& stream) {
  static_assert(std::tuple_size_v<Seal> == kCheckAt + sizeof stream.content_bytes + kCheckBytes);
  Seal seal;
  Byte* const place = std::copy_n(header, kCheckAt, seal.data());
  write_little_endian(stream.content_bytes, sizeof stream.content_bytes, place);
  write_little_endian(stream.headers_crc, kCheckBytes, place + sizeof stream.content_bytes);
  return seal;
}

Summary::Place pass_unit(const Byte* header, StreamState& stream) {
  Summary::Place place{{}, stream.content_bytes, stream.headers_crc, stream.size_bytes, {}};
  std::copy_n(header, kUnitHeaderBytes, place.header.data());
  const Block sizes = sizes_of(header);
  stream.headers_crc = crc32c(stream.headers_crc, place.header);
  stream.content_bytes += sizes.content_bytes;
  stream.size_bytes += kUnitHeaderBytes + sizes.payload_bytes;
  return place;
}

std::size_t needed_bytes(Byte type) {
  if (const UnitType known{type}; known != UnitType::segment && known != UnitType::skippable &&
                                  known != UnitType::large_segment) {
    throw UnknownFeature("unit type " + std::to_string(type));
  }
  return kUnitHeaderBytes;
}

void read_short(Bytes start, Unit& unit) {
  const Byte flags = start[kFlagsAt];
  const unsigned form = flags >> kFormShift;
  const unsigned size_bits = (flags & kHasWideSizes) != 0 ? 16 : 8;
  const std::uint32_t sizes = read_little_endian(&start[stream_header_bytes(flags)], 4);
  const std::uint32_t mask = (1U << size_bits) - 1;
  unit.body = {form == kShortBlocksForm ? BlockType::none : static_cast<BlockType>(form),
               (sizes & mask) + 1, (sizes >> size_bits & mask) + 1};
  if (unit.body.payload_bytes > unit.body.content_bytes) {
    throw Damage("its payload is larger than its content");
  }
  unit.header_bytes = short_header_bytes(flags);
  unit.seal_bytes = unit.header_bytes - kCheckBytes;
  std::copy_n(start.data(), unit.seal_bytes, unit.seal.data());
  unit.check = read_little_endian(&start[unit.seal_bytes], kCheckBytes);
}

Summary::Place read_unit(Bytes start, StreamState& stream, Unit& unit) {
  if (const char* const fault = fault_in_sizes(start.data())) {
    throw Damage(fault);
  }
  unit.header_bytes = kUnitHeaderBytes;
  unit.body = sizes_of(start.data());
  unit.seal = seal_of(start.data(), stream);
  unit.seal_bytes = unit.seal.size();
  unit.check = read_little_endian(&start[kCheckAt], kCheckBytes);
  return pass_unit(start.data(), stream);
}

}  // namespace huff::native::version2
