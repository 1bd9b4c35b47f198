#include "formats/native/unit_reader.hpp"

#include <algorithm>
#include <string>

#include "formats/native/native.hpp"

namespace huff::native {
namespace {

using Kind = Unit::Kind;

static_assert(UnitReader::kMaxHeaderBytes <= std::tuple_size_v<SegmentSeal>);

Error cut_off(std::uint64_t size_bytes, const std::string& place) {
  return {ErrorCode::truncated,
          "the native stream is cut off after " + std::to_string(size_bytes) + " bytes, " + place};
}

bool is_short_stream(Bytes start) {
  return start.size() > kFlagsAt && start[kVersionAt] == 2 &&
         start[kFlagsAt] >> kFormShift != kLongForm;
}

}  // namespace

std::size_t UnitReader::needed_bytes(Bytes start) const {
  if (start.empty()) {
    return 1;
  }
  const Unit next = next_unit(start);
  return next.locating_faults([&] {
    if (version_ == 0) {
      return stream_header_bytes(start);
    }
    if (next.kind == Kind::end_marker) {
      return kEndMarkerBytes;
    }
    if (version_ == 2) {
      if (static_cast<UnitType>(start[0]) > UnitType::skippable) {
        throw UnknownFeature("unit type " + std::to_string(start[0]));
      }
      return kSegmentHeaderBytes;
    }
    const auto type = static_cast<BlockType>(start[0]);
    if (type > BlockType::typed) {
      throw UnknownFeature("block type " + std::to_string(start[0]));
    }
    return version1::kBlockHeaderBytes + layout_bytes(type);
  });
}

const Unit& UnitReader::read(Bytes start) {
  unit_ = next_unit(start);
  unit_.locating_faults([&] {
    switch (unit_.kind) {
      case Kind::stream_header:
        return read_stream_header(start);
      case Kind::short_stream:
        return read_short_stream(start);
      case Kind::version1_block:
        return read_version1_block(start);
      case Kind::segment:
      case Kind::skippable:
        return read_segment(start);
      case Kind::end_marker:
        return read_end_marker(start);
    }
  });
  return unit_;
}

void UnitReader::finish(Bytes rest) const {
  const std::uint64_t offset_bytes = next_offset_bytes();
  if (version_ == 0 && rest.empty() && offset_bytes != 0) {
    return;
  }
  // Only at the very start does a part of the magic count as a stream that was cut.
  if (version_ == 0 && rest.size() < (offset_bytes == 0 ? 1 : kMagic.size())) {
    refuse_start();
  }
  throw cut_off(offset_bytes + rest.size(),
                rest.empty() ? "before its end marker" : "inside " + next_unit(rest).place());
}

void UnitReader::refuse_cut_payload(std::optional<std::size_t> size_bytes) const {
  if (!size_bytes) {
    throw Error(ErrorCode::truncated, "the native stream is cut off inside " + unit_.place());
  }
  throw cut_off(unit_.offset_bytes + unit_.header_bytes + *size_bytes, "inside " + unit_.place());
}

Unit UnitReader::next_unit(Bytes start) const {
  const auto type = static_cast<UnitType>(start[0]);
  Kind kind = type == UnitType::skippable ? Kind::skippable : Kind::segment;
  if (version_ == 0) {
    kind = is_short_stream(start) ? Kind::short_stream : Kind::stream_header;
  } else if (type == UnitType::end) {
    kind = Kind::end_marker;
  } else if (version_ == 1) {
    kind = Kind::version1_block;
  }
  return {.kind = kind, .offset_bytes = next_offset_bytes()};
}

std::size_t UnitReader::stream_header_bytes(Bytes start) const {
  const Bytes magic = start.first(std::min(start.size(), kMagic.size()));
  if (!std::equal(magic.begin(), magic.end(), kMagic.begin())) {
    refuse_start();
  }
  if (start.size() > kVersionAt && start[kVersionAt] != 1 && start[kVersionAt] != 2) {
    throw UnknownFeature("version " + std::to_string(start[kVersionAt]));
  }
  const Byte flags = start.size() > kFlagsAt ? start[kFlagsAt] : 0;
  const bool is_short = is_short_stream(start);
  const unsigned known = kHasPermissions | (is_short ? kHasWideSizes | 0xFU << kFormShift : 0);
  if ((flags & ~known) != 0) {
    throw UnknownFeature("flags " + std::to_string(flags));
  }
  return is_short ? short_header_bytes(flags)
                  : kStreamHeaderBytes + (flags != 0 ? kPermissionBytes : 0);
}

void UnitReader::refuse_start() const {
  if (next_offset_bytes() == 0) {
    throw Error(ErrorCode::unknown_format, "the input does not start with the native magic");
  }
  throw Error(ErrorCode::corrupt,
              std::string("the bytes after the ") +
                  (unit_.kind == Kind::end_marker ? "end marker" : "end of the stream") +
                  ", at offset " + std::to_string(next_offset_bytes()) +
                  ", do not start another native stream");
}

void UnitReader::read_stream_header(Bytes start) {
  unit_.header_bytes = kStreamHeaderBytes;
  if ((start[kFlagsAt] & kHasPermissions) != 0) {
    const std::uint32_t bits = read_little_endian(&start[kStreamHeaderBytes], kPermissionBytes);
    if (bits > kPermissionBits) {
      throw Damage("its permissions have bits beyond 0777");
    }
    if (unit_.offset_bytes == 0 || start[kVersionAt] == 2) {
      permissions_ = permissions_.value_or(kPermissionBits) & bits;
    }
    unit_.header_bytes += kPermissionBytes;
  }
  if (unit_.kind == Kind::stream_header) {
    version_ = start[kVersionAt];
    headers_crc_ = crc32c(0, start.first(unit_.header_bytes));
    content_crc_ = 0;
    content_bytes_ = 0;
  }
}

void UnitReader::read_short_stream(Bytes start) {
  read_stream_header(start);
  const Byte flags = start[kFlagsAt];
  const unsigned form = flags >> kFormShift;
  const unsigned size_bits = (flags & kHasWideSizes) != 0 ? 16 : 8;
  const std::uint32_t sizes = read_little_endian(&start[unit_.header_bytes], 4);
  const std::uint32_t mask = (1U << size_bits) - 1;
  unit_.body = {form == kShortRowForm ? BlockType::end : static_cast<BlockType>(form),
                (sizes & mask) + 1, (sizes >> size_bits & mask) + 1};
  if (unit_.body.payload_bytes > unit_.body.content_bytes) {
    throw Damage("its payload is larger than its content");
  }
  unit_.header_bytes = short_header_bytes(flags);
  unit_.seal_bytes = unit_.header_bytes - kCheckBytes;
  std::copy_n(start.data(), unit_.seal_bytes, unit_.seal.data());
  unit_.check = read_little_endian(&start[unit_.seal_bytes], kCheckBytes);
}

void UnitReader::read_version1_block(Bytes start) {
  const Block block = version1::read_block_header(start.data());
  const std::size_t extra_bytes = layout_bytes(block.type);
  if (block.payload_bytes - extra_bytes > block.content_bytes) {
    throw Damage("its payload is larger than its content");
  }
  if (extra_bytes != 0) {
    // Refused here, so also where the payload is skipped or cut off.
    Layout::parse(start[version1::kBlockHeaderBytes], block.content_bytes);
  }
  unit_.header_bytes = version1::kBlockHeaderBytes;
  unit_.body = block;
  unit_.crc_before = content_crc_;
  unit_.check = content_crc_ = read_little_endian(&start[version1::kBlockCheckAt], kCheckBytes);
  headers_crc_ = crc32c(headers_crc_, start.first(unit_.header_bytes + extra_bytes));
}

void UnitReader::read_segment(Bytes start) {
  Block& body = unit_.body;
  body.payload_bytes = read_little_endian(&start[1 + kSegmentSizeBytes], kSegmentSizeBytes);
  if (unit_.kind == Kind::segment) {
    body.content_bytes = read_little_endian(&start[1], kSegmentSizeBytes);
    if (body.content_bytes == 0 || body.content_bytes > kMaxSegmentBytes) {
      throw Damage("its content is empty, or larger than 1 MiB");
    }
    if (body.payload_bytes > body.content_bytes + kBlockHeaderBytes) {
      throw Damage("its payload is larger than its content");
    }
  }
  if (body.payload_bytes == 0 ||
      (body.content_bytes == 0 && body.payload_bytes > kMaxSegmentBytes)) {
    throw Damage("its payload is empty, or larger than 1 MiB");
  }
  unit_.header_bytes = kSegmentHeaderBytes;
  unit_.seal = segment_seal(start.data(), content_bytes_, headers_crc_);
  unit_.seal_bytes = unit_.seal.size();
  unit_.check = read_little_endian(&start[kSegmentCheckAt], kCheckBytes);
  headers_crc_ = crc32c(headers_crc_, start.first(kSegmentHeaderBytes));
  content_bytes_ += body.content_bytes;
}

void UnitReader::read_end_marker(Bytes start) {
  unit_.header_bytes = kEndMarkerBytes;
  if (read_little_endian(&start[1], kCheckBytes) != headers_crc_) {
    throw Damage(std::string("its CRC-32C checksum does not match, so a header was changed or a ") +
                 (version_ == 1 ? "block" : "segment") + " was dropped, repeated or moved");
  }
  version_ = 0;
}

}  // namespace huff::native
