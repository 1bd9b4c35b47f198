#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <huff/lines.hpp>
#include <huff/recover.hpp>

// Native data as a series of pieces, going on past damage. recover() and decode_tail() rest on it,
// and so can a search.
namespace huff {

namespace native {
class UnitReader;
}

// A segment whose place and size its summary proves, and whose payload nobody has looked at yet.
// Any thread may use it, for as long as its dictionary lasts.
class Segment {
 public:
  // False only if the content surely lacks the bytes of `literal`.
  using LiteralTest = std::function<bool(std::span<const std::byte> literal, bool ignores_case)>;

  virtual ~Segment() = default;

  [[nodiscard]] virtual std::size_t content_bytes() const = 0;
  // Unset if the encoder did not count them.
  [[nodiscard]] virtual std::optional<LineCount> lines() const = 0;

  // Whether the segment need not be decoded: lines() is set, the payload is intact, and `needs`
  // says no to what its test tells. The test ignores only the case of ASCII letters.
  [[nodiscard]] virtual bool is_ruled_out(
      std::span<const std::byte> payload,
      const std::function<bool(const LiteralTest&)>& needs) const = 0;

  // Writes content_bytes() bytes. They are verified unless it returns a loss.
  [[nodiscard]] virtual std::optional<Loss> decode(std::span<const std::byte> payload,
                                                   std::byte* out) const = 0;
};

// A loss, a segment with its payload in `bytes`, or else verified content in `bytes`.
struct Piece {
  std::optional<Loss> loss;
  std::shared_ptr<const Segment> segment;
  std::span<const std::byte> bytes;
};

class PieceReader {
 public:
  virtual ~PieceReader() = default;

  // Null at the end. The piece and its bytes last until the next call. It throws only what its
  // source throws.
  virtual const Piece* next() = 0;
  // As Decoder::permissions(), of the streams whose headers have verified.
  [[nodiscard]] virtual std::optional<std::uint16_t> permissions() const = 0;
};

// A part of the input that can be read without what lies before it. By default, all of it.
struct Stretch {
  std::shared_ptr<const native::UnitReader> start;
  std::uint64_t end_bytes = std::numeric_limits<std::uint64_t>::max();
};

// Cuts the input between segments, by its headers alone, so that a file can be read from its end.
// All from a damaged header on belongs to the last stretch.
std::vector<Stretch> find_stretches(Source& in);

// It reads forward only. `in` and the dictionaries of `options` must outlive it. It keeps one
// segment in memory, and up to 128 MiB of the input while it looks for the end of some damage.
std::unique_ptr<PieceReader> read_pieces(Source& in, const DecodeOptions& options = {},
                                         const Stretch& stretch = {});

}  // namespace huff
