#include "formats/native/unit_walker.hpp"

#include <huff/huff.hpp>

namespace huff::native {

const Unit* UnitWalker::next() {
  if (offset_bytes_ < reader_.next_offset_bytes()) {
    offset_bytes_ = reader_.next_offset_bytes() - 1;
    if (read(header_.data(), 1) == 0) {
      throw reader_.cut_payload(std::nullopt);
    }
  }
  // No unit is shorter than an end marker.
  std::size_t wanted_bytes = kEndMarkerBytes;
  Bytes start;
  while (start.size() < wanted_bytes) {
    start = {header_.data(),
             start.size() + read(&header_[start.size()], wanted_bytes - start.size())};
    const bool is_cut = start.size() < wanted_bytes;
    wanted_bytes = reader_.needed_bytes(start);
    if (is_cut) {
      reader_.finish(start);
      return nullptr;
    }
  }
  return &reader_.read(start);
}

Bytes UnitWalker::read_payload(Byte* out) {
  const Unit& unit = reader_.unit();
  // The layout byte of version 1 came with the header.
  std::size_t size_bytes = offset_bytes_ - unit.offset_bytes - unit.header_bytes;
  std::copy_n(header_.data() + unit.header_bytes, size_bytes, out);
  size_bytes += read(out + size_bytes, unit.body.payload_bytes - size_bytes);
  if (size_bytes < unit.body.payload_bytes) {
    throw reader_.cut_payload(size_bytes);
  }
  return {out, size_bytes};
}

std::size_t UnitWalker::read(Byte* out, std::size_t size_bytes) {
  size_bytes = in_.read(offset_bytes_, std::as_writable_bytes(std::span(out, size_bytes)));
  offset_bytes_ += size_bytes;
  return size_bytes;
}

}  // namespace huff::native

namespace huff {

std::uint64_t decoded_size(Source& in) {
  native::UnitWalker units(in);
  std::uint64_t size_bytes = 0;
  while (const native::Unit* unit = units.next()) {
    size_bytes += unit->body.content_bytes;
  }
  return size_bytes;
}

std::optional<std::uint32_t> dictionary_id(std::span<const std::byte> start) {
  native::UnitReader reader;
  try {
    if (reader.needed_bytes(as_symbols(start)) <= start.size()) {
      reader.read(as_symbols(start));
    }
  } catch (const Error&) {
    return std::nullopt;  // It is no native data that this release reads.
  }
  return reader.dictionary_id();
}

std::uint64_t decoded_size(std::span<const std::byte> in) {
  native::BufferSource source(in);
  return decoded_size(source);
}

}  // namespace huff
