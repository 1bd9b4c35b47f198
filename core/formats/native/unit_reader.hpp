#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "formats/native/version2.hpp"

namespace huff::native {

// Follows joined streams of both versions from header to header, and checks each summary and end
// marker. It never sees a payload: its caller decodes or skips those. Every call throws Error.
class UnitReader {
 public:
  static constexpr std::size_t kMaxHeaderBytes = Summary::kBytes;
  static_assert(kMaxHeaderBytes >= version2::kMaxHeaderBytes);

  // How much read() needs of the unit that starts with `start`, or else a lower bound above
  // start.size(). That is its header, and the layout byte of a typed block of version 1.
  [[nodiscard]] std::size_t needed_bytes(Bytes start) const;

  // The next unit is a stream's header at this offset, whatever came before.
  void resume_at_stream(std::uint64_t offset_bytes);
  // The next unit is the segment at `place`, which lies at this offset of the input.
  void resume_at_segment(std::uint64_t offset_bytes, const Summary::Place& place);

  // Moves on to the unit that starts with `start`, which has needed_bytes().
  const Unit& read(Bytes start);
  // The same for a summary, but takes only its header, and checks nothing.
  void pass_summary(Bytes start);
  [[nodiscard]] const Unit& unit() const { return unit_; }
  // Where the next unit starts in the input.
  [[nodiscard]] std::uint64_t next_offset_bytes() const {
    return unit_.offset_bytes + unit_.header_bytes + unit_.body.payload_bytes;
  }

  // Where the stream under way starts in the input, or else the next one. It is negative if the
  // input lacks the stream's front.
  [[nodiscard]] std::int64_t stream_offset_bytes() const {
    return static_cast<std::int64_t>(next_offset_bytes() -
                                     (version_ == 2 ? stream_.size_bytes : 0));
  }

  // That of the stream under way, or 0 between streams.
  [[nodiscard]] Byte version() const { return version_; }
  [[nodiscard]] const StreamState& stream() const { return stream_; }
  // What a summary must say of unit(), if that is a segment.
  [[nodiscard]] const Summary::Place& place() const { return place_; }

  // That of the stream of unit(), if it names one.
  [[nodiscard]] std::optional<std::uint32_t> dictionary_id() const { return dictionary_id_; }
  // Whether unit() cannot be decoded until find_dictionary(). A dictionary that was found also
  // serves the later streams that name it.
  [[nodiscard]] bool lacks_dictionary() const { return dictionary_id_ && unit_.history == nullptr; }
  void find_dictionary(const DecodeOptions& options);

  // The input ends with `rest`, which is too short for the next unit. Throws unless that is valid.
  void finish(Bytes rest) const;
  // The input ends inside the payload of unit(): after `size_bytes` of it, if that is known.
  [[nodiscard]] Error cut_payload(std::optional<std::size_t> size_bytes) const;

  // The first stream's, less the bits that a later one of version 2 lacks.
  [[nodiscard]] std::optional<std::uint16_t> permissions() const { return permissions_; }

 private:
  [[nodiscard]] Unit::Kind next_kind(Bytes start) const;
  // Only its kind and offset.
  [[nodiscard]] Unit next_unit(Bytes start) const;
  [[nodiscard]] std::size_t needed_stream_bytes(Bytes start) const;
  [[noreturn]] void refuse_start() const;

  void read_stream_header(Bytes start);
  void read_summary(Bytes start);
  void read_end_marker(Bytes start);

  Unit unit_;
  std::optional<std::uint16_t> permissions_;
  // Of the stream that is under way. Between streams the version is 0.
  Byte version_ = 0;
  StreamState stream_;
  Summary::Place place_;  // Of the last unit.
  std::optional<std::uint32_t> dictionary_id_;
  const History* history_ = nullptr;  // The last that was found.
};

}  // namespace huff::native
