#include "checksum_repair.hpp"

#include <zlib.h>

#include <algorithm>
#include <array>
#include <memory>

#include "formats/native/unit_reader.hpp"

namespace huff::fuzz {

namespace {

using huff::Byte;
using native::Unit;

// Where the check of `unit` lies in its header.
std::size_t check_at(const Unit& unit) { return unit.header_bytes - native::kCheckBytes; }

constexpr std::size_t kSummaryFlagsAt = 42;

// Gives the summary the check that fits whatever it says.
void repair_summary(Byte* unit) {
  const Byte* const fields = unit + native::kUnitHeaderBytes;
  native::StreamState stream{.headers_crc = read_little_endian(fields + 19, 4),
                             .content_bytes = load_word(fields + 11)};
  native::version2::pass_unit(fields, stream);
  const std::uint32_t digest = crc32c(0, {fields, unit + native::Summary::kBytes});
  write_little_endian(crc32c(digest, native::version2::seal_of(unit, stream)), native::kCheckBytes,
                      unit + native::Summary::kMarker.size());
}

}  // namespace

void repair_summaries(Bytes& file) {
  const std::span bytes(reinterpret_cast<Byte*>(file.data()), file.size());
  for (std::size_t at = 0; at + native::Summary::kBytes <= bytes.size(); ++at) {
    if (native::Summary::has_marker(bytes.subspan(at))) {
      repair_summary(&bytes[at]);
    }
  }
}

void repair_native(Bytes& stream, const DecodeOptions& options) try {
  std::span<Byte> rest(reinterpret_cast<Byte*>(stream.data()), stream.size());
  native::UnitReader reader;
  std::vector<Byte> content;
  std::uint32_t headers_crc = 0;
  bool is_in_stream = false;
  while (reader.needed_bytes(rest) <= rest.size()) {
    const std::size_t needed_bytes = reader.needed_bytes(rest);
    if (is_in_stream && rest[0] == 0) {
      huff::write_little_endian(headers_crc, native::kCheckBytes, &rest[1]);
    }
    const bool is_summary = reader.version() == 2 && native::Summary::has_marker(rest);
    if (is_summary) {
      std::array<Byte, native::Summary::kBytes> sound;
      native::Summary{reader.place(), {}}.write(sound.data());
      std::copy_n(sound.data(), kSummaryFlagsAt, rest.data());
      repair_summary(rest.data());
    }
    // A copy reads ahead, because the reader must see the header with its check repaired.
    native::UnitReader ahead = reader;
    const Unit& unit = ahead.read(rest);
    ahead.find_dictionary(options);
    if (unit.header_bytes + unit.body.payload_bytes > rest.size()) {
      return;
    }
    if (unit.body.payload_bytes != 0) {
      content.resize(unit.body.content_bytes);
      const std::uint32_t check = unit.decode_unchecked(
          Workspace::of_thread(), rest.subspan(unit.header_bytes), content.data());
      huff::write_little_endian(check, native::kCheckBytes, &rest[check_at(unit)]);
    }
    reader.read(rest);
    headers_crc = crc32c(is_in_stream ? headers_crc : 0,
                         rest.first(is_summary ? native::kUnitHeaderBytes : needed_bytes));
    is_in_stream = unit.kind != Unit::Kind::end_marker && unit.kind != Unit::Kind::short_stream;
    rest = rest.subspan(unit.header_bytes + unit.body.payload_bytes);
  }
} catch (const Error&) {
  return;  // The decoder under test must refuse this unit, whatever its checksum.
}

std::optional<Bytes> repair_gzip(Bytes& file, std::size_t max_size_bytes) {
  z_stream zlib{};
  inflateInit2(&zlib, 15 + 16);
  const std::unique_ptr<z_stream, int (*)(z_stream*)> cleanup(&zlib, inflateEnd);
  Bytes content(max_size_bytes);
  zlib.next_in = reinterpret_cast<Bytef*>(file.data());
  zlib.avail_in = file.size();
  zlib.next_out = reinterpret_cast<Bytef*>(content.data());
  zlib.avail_out = content.size();
  do {
    inflateReset(&zlib);
    // These bits of data_type say that zlib has stopped after the last block, before the trailer.
    constexpr int kAfterLastBlock = 128 | 64;
    do {
      if (inflate(&zlib, Z_BLOCK) != Z_OK) {
        return std::nullopt;
      }
    } while ((zlib.data_type & kAfterLastBlock) != kAfterLastBlock);
    if (zlib.avail_in >= 8) {
      huff::write_little_endian(zlib.adler, 4, zlib.next_in);
      huff::write_little_endian(zlib.total_out, 4, zlib.next_in + 4);
    }
    if (inflate(&zlib, Z_FINISH) != Z_STREAM_END) {
      return std::nullopt;
    }
  } while (zlib.avail_in != 0);
  content.resize(content.size() - zlib.avail_out);
  return content;
}

}  // namespace huff::fuzz
