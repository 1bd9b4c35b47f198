#include "formats/native/piece_walker.hpp"

#include <utility>

#include "formats/native/unit_walker.hpp"
#include "models/segment_filter.hpp"

namespace huff {
namespace native {
namespace {

class SummarisedSegment final : public Segment {
 public:
  SummarisedSegment(const Unit& unit, const Summary& summary)
      : unit_(unit), contents_(summary.contents) {}

  [[nodiscard]] std::size_t content_bytes() const override { return unit_.body.content_bytes; }
  [[nodiscard]] std::optional<LineCount> lines() const override {
    return contents_ ? std::optional(contents_->lines) : std::nullopt;
  }

  [[nodiscard]] bool is_ruled_out(
      std::span<const std::byte> payload,
      const std::function<bool(const LiteralTest&)>& needs) const override try {
    return contents_ && crc32c(0, as_symbols(payload)) == contents_->payload_crc &&
           !is_needed(Workspace::of_thread(), unit_.body, as_symbols(payload), needs);
  } catch (const Damage&) {
    return false;  // Decoding names it.
  } catch (const UnknownFeature&) {
    return false;
  }

  [[nodiscard]] std::optional<Loss> decode(std::span<const std::byte> payload,
                                           std::byte* out) const override try {
    unit_.decode(Workspace::of_thread(), as_symbols(payload), reinterpret_cast<Byte*>(out));
    return std::nullopt;
  } catch (const Error& error) {
    return Loss{unit_.offset_bytes, unit_.header_bytes + payload.size(), content_bytes(), error};
  }

 private:
  Unit unit_;
  std::optional<Summary::Contents> contents_;
};

std::optional<std::uint64_t> content_between(const UnitReader& from, const UnitReader& to) {
  const std::uint64_t from_bytes = from.version() == 2 ? from.stream().content_bytes : 0;
  const bool is_known = to.version() == 2 &&
                        from.stream_offset_bytes() == to.stream_offset_bytes() &&
                        from_bytes <= to.stream().content_bytes;
  return is_known ? std::optional(to.stream().content_bytes - from_bytes) : std::nullopt;
}

}  // namespace

PieceWalker::PieceWalker(Source& in, const DecodeOptions& options, const Stretch& stretch)
    : options_(options),
      end_bytes_(stretch.end_bytes),
      verified_(stretch.start ? *stretch.start : UnitReader()),
      window_(in, verified_.next_offset_bytes()) {}

const Piece* PieceWalker::next() {
  while (!has_piece_ && !has_ended_ && verified_.next_offset_bytes() < end_bytes_) {
    const std::uint64_t offset_bytes = verified_.next_offset_bytes();
    window_.drop_before(offset_bytes - std::min<std::uint64_t>(offset_bytes, kMagic.size()));
    UnitReader reader = verified_;
    std::optional<UnitReader> failed;
    if (const std::optional<Error> fault = attempt(reader, failed)) {
      loss_.loss = go_past_damage(*fault, failed);
      return &loss_;
    }
    verified_ = reader;
  }
  return std::exchange(has_piece_, false) ? &piece_ : nullptr;
}

// Reads the next unit, and after a stream's header one more, as only that verifies the header.
std::optional<Error> PieceWalker::attempt(UnitReader& reader,
                                          std::optional<UnitReader>& failed) try {
  do {
    failed.reset();
    const Bytes start = window_.read(reader.next_offset_bytes(), UnitReader::kMaxHeaderBytes);
    if (reader.needed_bytes(start) > start.size()) {
      if (reader.version() == 0 && !start.empty()) {
        return Error(ErrorCode::truncated, "the input ends inside the header of a native stream");
      }
      reader.finish(start);
      has_ended_ = true;
      return std::nullopt;
    }
    if (reader.version() == 2 && Summary::has_marker(start)) {
      failed = reader;
      failed->pass_summary(start);
    }
    reader.read(start);
  } while (reader.unit().kind == Unit::Kind::stream_header);
  if (reader.unit().body.payload_bytes != 0) {
    take_payload(reader, failed);
  }
  return std::nullopt;
} catch (const Error& error) {
  return error;
}

void PieceWalker::take_payload(UnitReader& reader, std::optional<UnitReader>& failed) {
  const Unit& unit = reader.unit();
  if (!resumer_.may_try(unit)) {
    throw Error(ErrorCode::corrupt, unit.place() + " is one of too many false headers");
  }
  failed = reader;
  const Bytes bytes = window_.read(unit.offset_bytes + unit.header_bytes,
                                   unit.body.payload_bytes + Summary::kBytes);
  if (bytes.size() < unit.body.payload_bytes) {
    throw reader.cut_payload(bytes.size());
  }
  reader.find_dictionary(options_);
  const Bytes after = bytes.subspan(unit.body.payload_bytes);
  if (const auto summary = Summary::read(after);
      summary && unit.kind == Unit::Kind::segment && summary->place == reader.place()) {
    piece_ = {{},
              std::make_shared<SummarisedSegment>(unit, *summary),
              std::as_bytes(bytes.first(unit.body.payload_bytes))};
    reader.read(after);
  } else {
    content_.resize(std::max(content_.size(), unit.body.content_bytes));
    unit.decode(Workspace::of_thread(), bytes, content_.data());
    piece_ = {{}, nullptr, std::as_bytes(std::span(content_).first(unit.body.content_bytes))};
  }
  has_piece_ = !piece_.bytes.empty();
}

Loss PieceWalker::go_past_damage(const Error& cause, std::optional<UnitReader> failed) {
  const std::uint64_t offset_bytes = verified_.next_offset_bytes();
  resumer_.begin(verified_);
  while (const std::optional<UnitReader> place = resumer_.propose(failed)) {
    if (UnitReader reader = *place; !attempt(reader, failed)) {
      const std::uint64_t end_bytes = std::max(offset_bytes, place->next_offset_bytes());
      has_piece_ = has_piece_ && end_bytes < end_bytes_;
      return {offset_bytes, end_bytes - offset_bytes,
              content_between(std::exchange(verified_, reader), *place), cause};
    }
  }
  has_ended_ = true;
  return {offset_bytes,
          std::max(offset_bytes, window_.end_bytes()) - offset_bytes,
          std::nullopt,
          cause,
          cause.code() == ErrorCode::truncated && !resumer_.has_found_any(),
          std::max<std::int64_t>(verified_.stream_offset_bytes(), 0)};
}

}  // namespace native

std::unique_ptr<PieceReader> read_pieces(Source& in, const DecodeOptions& options,
                                         const Stretch& stretch) {
  return std::make_unique<native::PieceWalker>(in, options, stretch);
}

std::vector<Stretch> find_stretches(Source& in) {
  using Kind = native::Unit::Kind;
  constexpr std::size_t kMinContentBytes = 256 * 1024;
  std::vector<Stretch> stretches(1);
  native::UnitWalker units(in);
  try {
    for (std::size_t content_bytes = 0;;) {
      const native::UnitReader before = units.reader();
      const native::Unit* const unit = units.next();
      if (unit == nullptr) {
        break;
      }
      // A summary belongs to the piece before it.
      if (content_bytes >= kMinContentBytes && unit->kind != Kind::summary) {
        stretches.back().end_bytes = unit->offset_bytes;
        stretches.push_back({std::make_shared<native::UnitReader>(before)});
        content_bytes = 0;
      }
      content_bytes += unit->body.content_bytes;
    }
  } catch (const Error&) {
    return stretches;  // Whoever reads the last one finds the fault again.
  }
  return stretches;
}

}  // namespace huff
