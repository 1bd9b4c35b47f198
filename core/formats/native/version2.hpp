#pragma once

#include <cstddef>
#include <cstdint>

#include "formats/native/summary.hpp"
#include "formats/native/unit.hpp"
#include "models/segment_encoder.hpp"

// Version 2, which the encoder writes. A short stream is a single unit. A long one has a unit
// for each segment, whose check also covers the segment's place in the stream.
namespace huff::native::version2 {

// The upper half of the flags is the stream's form: one of these two, or the type of a short
// stream's only block.
inline constexpr unsigned kFormShift = 4;
inline constexpr unsigned kLongForm = 0;
inline constexpr unsigned kShortBlocksForm = 15;
inline constexpr Byte kHasWideSizes = 0x02;
inline constexpr std::size_t kMaxShortBytes = 65536;

// The whole header of a short stream, which ends with two sizes and a check.
constexpr std::size_t short_header_bytes(Byte flags) {
  return stream_header_bytes(flags) + ((flags & kHasWideSizes) != 0 ? 4 : 2) + kCheckBytes;
}
inline constexpr std::size_t kMaxHeaderBytes = short_header_bytes(0xFF);

// What the first byte of a unit in the long form says.
enum class UnitType : Byte { segment = 1, skippable = 2, large_segment = 4 };

// The most content that the encoder puts into a segment.
std::size_t segment_bytes(int level);

// The writers need kMaxHeaderBytes and kSegmentSlackBytes more than the content at `out`.

// Writes a whole stream of 1 to kMaxShortBytes bytes, and returns its size.
std::size_t write_short(Workspace& workspace, Bytes content, const EncodeOptions& options,
                        Byte* out);
// Writes a unit that lacks its check. `offset_bytes` is the stream's content before it.
CodedSegment write_segment(Workspace& workspace, Bytes content, std::uint64_t offset_bytes,
                           const EncodeOptions& options, Byte* out);
// Adds the check, once those of all earlier units are known. Returns the place, less its
// dictionary.
Summary::Place seal_segment(std::uint32_t digest, Byte* header, StreamState& stream);

// What a unit's header says. The content of any unit but a segment is empty.
Block sizes_of(const Byte* header);
// Null if a unit can have those sizes.
const char* fault_in_sizes(const Byte* header);
// What a unit's check covers after its digest: its header, and its place in its stream.
Seal seal_of(const Byte* header, const StreamState& stream);
// Moves `stream` past the unit, and returns where that stood, less its dictionary.
Summary::Place pass_unit(const Byte* header, StreamState& stream);

// How much read_unit() needs of a unit of this type. Throws UnknownFeature.
std::size_t needed_bytes(Byte type);
// Both fill in `unit` from the header at `start`, and throw Damage.
void read_short(Bytes start, Unit& unit);
Summary::Place read_unit(Bytes start, StreamState& stream, Unit& unit);

}  // namespace huff::native::version2
