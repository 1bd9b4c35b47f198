#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include <huff/dictionary.hpp>
#include <huff/options.hpp>

#include "support/bytes.hpp"
#include "support/crc32c.hpp"

// What both versions of the container share: a stream's header and its end marker.
namespace huff::native {

inline constexpr std::array<Byte, 4> kMagic = {0x89, 'H', 'U', 'F'};
inline constexpr std::size_t kVersionAt = 4;
inline constexpr std::size_t kFlagsAt = 5;
inline constexpr std::size_t kPermissionsAt = 6;
inline constexpr std::size_t kPermissionBytes = 2;
inline constexpr std::size_t kDictionaryIdBytes = 4;
inline constexpr std::size_t kCheckBytes = 4;

inline constexpr Byte kHasPermissions = 0x01;
inline constexpr Byte kHasDictionary = 0x04;  // Version 2 only.
inline constexpr std::uint16_t kPermissionBits = 0777;

inline constexpr Byte kEndMarkerType = 0;
inline constexpr std::size_t kEndMarkerBytes = 1 + kCheckBytes;
// In the long form of version 2: a type, two sizes and a check.
inline constexpr std::size_t kUnitHeaderBytes = 11;

// What the checks of a stream's next unit depend on.
struct StreamState {
  std::uint32_t headers_crc = 0;
  std::uint32_t content_crc = 0;    // Version 1 only.
  std::uint64_t content_bytes = 0;  // Version 2 only.
  std::uint64_t size_bytes = 0;     // Version 2 only: of the stream so far, with its header.
};

inline std::string_view as_text(Bytes bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

// Whether `bytes` and the magic agree, as far as both go.
inline bool starts_like_magic(Bytes bytes) {
  return std::equal(bytes.data(), bytes.data() + std::min(bytes.size(), kMagic.size()),
                    kMagic.begin());
}

inline std::array<Byte, kEndMarkerBytes> end_marker(const StreamState& stream) {
  std::array<Byte, kEndMarkerBytes> marker = {kEndMarkerType};
  write_little_endian(stream.headers_crc, kCheckBytes, &marker[1]);
  return marker;
}

constexpr std::size_t stream_header_bytes(Byte flags) {
  return kPermissionsAt + ((flags & kHasPermissions) != 0 ? kPermissionBytes : 0) +
         ((flags & kHasDictionary) != 0 ? kDictionaryIdBytes : 0);
}
inline constexpr std::size_t kMaxStreamHeaderBytes = stream_header_bytes(0xFF);

inline Byte stream_flags(const EncodeOptions& options) {
  return (options.mode ? kHasPermissions : 0) |
         (options.dictionary != nullptr ? kHasDictionary : 0);
}

// Adds `more_flags` to those of the options. Returns the header's end.
inline Byte* write_stream_header(const EncodeOptions& options, Byte more_flags, Byte* out) {
  out = std::copy(kMagic.begin(), kMagic.end(), out);
  *out++ = 2;
  *out++ = stream_flags(options) | more_flags;
  if (options.mode) {
    write_little_endian(*options.mode & kPermissionBits, kPermissionBytes, out);
    out += kPermissionBytes;
  }
  if (options.dictionary != nullptr) {
    write_little_endian(options.dictionary->id(), kDictionaryIdBytes, out);
    out += kDictionaryIdBytes;
  }
  return out;
}

}  // namespace huff::native
