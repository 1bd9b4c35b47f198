#include "formats/native/unit_reader.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "formats/errors.hpp"
#include "formats/native/version1.hpp"
#include "search/history.hpp"

namespace huff::native {
namespace {

using Kind = Unit::Kind;

Error cut_off(std::uint64_t size_bytes, const std::string& place) {
  return {ErrorCode::truncated,
          "the native stream is cut off after " + std::to_string(size_bytes) + " bytes, " + place};
}

bool is_short_stream(Bytes start) {
  return start.size() > kFlagsAt && start[kVersionAt] == 2 &&
         start[kFlagsAt] >> version2::kFormShift != version2::kLongForm;
}

}  // namespace

std::size_t UnitReader::needed_bytes(Bytes start) const {
  if (start.empty()) {
    return 1;
  }
  const Unit next = next_unit(start);
  return next.locating_faults([&] {
    if (version_ == 0) {
      return needed_stream_bytes(start);
    }
    if (next.kind == Kind::end_marker) {
      return kEndMarkerBytes;
    }
    if (next.kind == Kind::summary) {
      return Summary::kBytes;
    }
    if (starts_like_magic(start) && start.size() < kMagic.size()) {
      return kMagic.size();
    }
    if (starts_like_magic(start)) {
      throw Error(ErrorCode::corrupt, "a native stream is cut off at offset " +
                                          std::to_string(next.offset_bytes) +
                                          ", before its end marker");
    }
    return version_ == 1 ? version1::needed_bytes(start[0]) : version2::needed_bytes(start[0]);
  });
}

void UnitReader::resume_at_stream(std::uint64_t offset_bytes) {
  unit_ = {.kind = Kind::end_marker, .offset_bytes = offset_bytes};
  version_ = 0;
}

void UnitReader::resume_at_segment(std::uint64_t offset_bytes, const Summary::Place& place) {
  unit_ = {.kind = Kind::skippable, .offset_bytes = offset_bytes};
  version_ = 2;
  stream_ = {.headers_crc = place.headers_crc,
             .content_bytes = place.content_bytes,
             .size_bytes = place.offset_bytes};
  place_ = {};
  dictionary_id_ = place.dictionary_id;
}

const Unit& UnitReader::read(Bytes start) {
  unit_.offset_bytes = next_offset_bytes();
  unit_.kind = next_kind(start);
  unit_.body = {BlockType::none, 0, 0};
  unit_.locating_faults([&] {
    switch (unit_.kind) {
      case Kind::stream_header:
        return read_stream_header(start);
      case Kind::short_stream:
        read_stream_header(start);
        return version2::read_short(start, unit_);
      case Kind::version1_block:
        return version1::read_block(start, stream_, unit_);
      case Kind::segment:
      case Kind::skippable:
        place_ = version2::read_unit(start, stream_, unit_);
        place_.dictionary_id = dictionary_id_;
        return;
      case Kind::summary:
        return read_summary(start);
      case Kind::end_marker:
        return read_end_marker(start);
    }
  });
  if (unit_.body.payload_bytes != 0) {
    static_assert(std::tuple_size_v<decltype(unit_.header)> == version2::kMaxHeaderBytes);
    std::copy_n(start.data(), unit_.header_bytes, unit_.header.data());
  }
  unit_.history = history_ != nullptr && history_->id() == dictionary_id_ ? history_ : nullptr;
  return unit_;
}

void UnitReader::pass_summary(Bytes start) {
  unit_ = {
      .kind = Kind::summary, .offset_bytes = next_offset_bytes(), .header_bytes = Summary::kBytes};
  place_ = version2::pass_unit(start.data(), stream_);
}

void UnitReader::find_dictionary(const DecodeOptions& options) {
  if (dictionary_id_ && lacks_dictionary()) {
    unit_.history = history_ = &required_dictionary(*dictionary_id_, options).history();
  }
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

Error UnitReader::cut_payload(std::optional<std::size_t> size_bytes) const {
  if (!size_bytes) {
    return {ErrorCode::truncated, "the native stream is cut off inside " + unit_.place()};
  }
  return cut_off(unit_.offset_bytes + unit_.header_bytes + *size_bytes, "inside " + unit_.place());
}

Kind UnitReader::next_kind(Bytes start) const {
  if (version_ == 0) {
    return is_short_stream(start) ? Kind::short_stream : Kind::stream_header;
  }
  if (start[0] == kEndMarkerType) {
    return Kind::end_marker;
  }
  if (version_ == 1) {
    return Kind::version1_block;
  }
  if (Summary::has_marker(start)) {
    return Kind::summary;
  }
  const bool is_skippable = version2::UnitType{start[0]} == version2::UnitType::skippable;
  return is_skippable ? Kind::skippable : Kind::segment;
}

Unit UnitReader::next_unit(Bytes start) const {
  return {.kind = next_kind(start), .offset_bytes = next_offset_bytes()};
}

std::size_t UnitReader::needed_stream_bytes(Bytes start) const {
  if (!starts_like_magic(start)) {
    refuse_start();
  }
  if (start.size() > kVersionAt && start[kVersionAt] != 1 && start[kVersionAt] != 2) {
    throw UnknownFeature("version " + std::to_string(start[kVersionAt]));
  }
  const Byte flags = start.size() > kFlagsAt ? start[kFlagsAt] : 0;
  const bool is_short = is_short_stream(start);
  const unsigned known = kHasPermissions |
                         (flags != 0 && start[kVersionAt] == 2 ? kHasDictionary : 0) |
                         (is_short ? version2::kHasWideSizes | 0xFU << version2::kFormShift : 0);
  if ((flags & ~known) != 0) {
    throw UnknownFeature("flags " + std::to_string(flags));
  }
  return is_short ? version2::short_header_bytes(flags) : stream_header_bytes(flags);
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
  unit_.header_bytes = stream_header_bytes(start[kFlagsAt]);
  if ((start[kFlagsAt] & kHasPermissions) != 0) {
    const std::uint32_t bits = read_little_endian(&start[kPermissionsAt], kPermissionBytes);
    if (bits > kPermissionBits) {
      throw Damage("its permissions have bits beyond 0777");
    }
    if (unit_.offset_bytes == 0 || start[kVersionAt] == 2) {
      permissions_ = permissions_.value_or(kPermissionBits) & bits;
    }
  }
  dictionary_id_.reset();
  if ((start[kFlagsAt] & kHasDictionary) != 0) {
    dictionary_id_ =
        read_little_endian(&start[unit_.header_bytes - kDictionaryIdBytes], kDictionaryIdBytes);
  }
  if (unit_.kind == Kind::stream_header) {
    version_ = start[kVersionAt];
    stream_ = {.headers_crc = crc32c(0, start.first(unit_.header_bytes)),
               .size_bytes = unit_.header_bytes};
    place_ = {};
  }
}

void UnitReader::read_summary(Bytes start) {
  unit_.header_bytes = Summary::kBytes;
  const Summary::Place before = std::exchange(place_, version2::pass_unit(start.data(), stream_));
  const std::optional<Summary> summary = Summary::read(start);
  if (!summary) {
    throw Damage("its CRC-32C checksum does not match, or its counts cannot be true");
  }
  if (summary->place != before) {
    throw Damage(
        "it does not fit the headers before it, so one of them was changed, or a segment was "
        "dropped, repeated or moved");
  }
}

void UnitReader::read_end_marker(Bytes start) {
  unit_.header_bytes = kEndMarkerBytes;
  if (const std::uint32_t crc = read_little_endian(&start[1], kCheckBytes);
      crc != stream_.headers_crc) {
    if (crc == 0) {
      throw Error(ErrorCode::corrupt, "the native stream is damaged: it has zeros at offset " +
                                          std::to_string(unit_.offset_bytes) +
                                          ", where a header should be");
    }
    throw Damage(std::string("its CRC-32C checksum does not match, so a header was changed or a ") +
                 (version_ == 1 ? "block" : "segment") + " was dropped, repeated or moved");
  }
  version_ = 0;
}

}  // namespace huff::native
