#include <algorithm>
#include <string>

#include <huff/recover.hpp>

#include "formats/errors.hpp"
#include "formats/native/piece_walker.hpp"

namespace huff {
namespace {

// Calls `use` with the verified content of a piece, or returns the loss.
template <typename Use>
std::optional<Loss> with_content(const Piece& piece, Use use) {
  if (!piece.segment) {
    use(piece.bytes);
    return piece.loss;
  }
  const Scratch<std::byte> content(Workspace::of_thread(), piece.segment->content_bytes());
  std::optional<Loss> loss = piece.segment->decode(piece.bytes, content.data());
  if (!loss) {
    use(std::span<const std::byte>(content.data(), piece.segment->content_bytes()));
  }
  return loss;
}

std::optional<LineCount> recorded_lines(const Piece& piece) {
  return piece.segment ? piece.segment->lines() : std::nullopt;
}

// Writes what follows the first `skipped` line feeds.
DecodedRange write_pieces(PieceReader& pieces, std::uint64_t skipped, Sink& out,
                          const LossHandler& on_loss, const DecodeOptions& options) {
  std::uint64_t written_bytes = 0;
  while (const Piece* const piece = pieces.next()) {
    const std::optional<LineCount> lines = recorded_lines(*piece);
    if (lines && lines->line_feeds + (lines->ends_line ? 0 : 1) <= skipped) {
      skipped -= lines->line_feeds;
      continue;
    }
    const std::optional<Loss> loss = with_content(*piece, [&](std::span<const std::byte> content) {
      for (; skipped != 0 && !content.empty();) {
        const auto end = std::find(content.begin(), content.end(), std::byte{'\n'});
        skipped -= end != content.end() ? 1 : 0;
        content = content.last(std::max<std::ptrdiff_t>(content.end() - end - 1, 0));
      }
      check_decoded_size(Format::native, written_bytes += content.size(), options);
      out.append_large(content);
    });
    if (loss && (lines || skipped == 0)) {
      skipped = 0;
      on_loss(*loss, written_bytes);
    }
  }
  return {written_bytes, pieces.permissions()};
}

}  // namespace

std::string Loss::describe() const {
  const std::string where =
      std::to_string(size_bytes) + " bytes at offset " + std::to_string(offset_bytes);
  if (content_bytes == 0U) {
    return "skipped " + where + ", which held none of the original: " + cause.what();
  }
  return "lost " + (content_bytes ? std::to_string(*content_bytes) + " bytes" : "an unknown part") +
         " of the original, in " + where + ": " + cause.what();
}

DecodedRange recover(Source& in, Sink& out, const LossHandler& on_loss,
                     const DecodeOptions& options) {
  return write_pieces(*read_pieces(in, options), 0, out, on_loss, options);
}

DecodedRange decode_tail(Source& in, std::uint64_t lines, Sink& out, const LossHandler& on_loss,
                         const DecodeOptions& options) {
  if (lines == 0) {
    return {};
  }
  // Goes back until `ends` line ends lie ahead. A last line without a line feed has one too.
  std::vector<Stretch> stretches = find_stretches(in);
  Stretch first;
  std::uint64_t ends = 0;
  for (; ends <= lines && !stretches.empty(); stretches.pop_back()) {
    first.start = stretches.back().start;
    const bool is_last = ends == 0;
    bool is_open = false;
    const auto add = [&](const LineCount& count) {
      ends += count.line_feeds;
      is_open = !count.ends_line;
    };
    for (const auto pieces = read_pieces(in, options, stretches.back());
         const Piece* piece = pieces->next();) {
      if (const std::optional<LineCount> count = recorded_lines(*piece)) {
        add(*count);
      } else if (!piece->loss) {
        with_content(*piece, [&](auto content) { add(count_lines(content)); });
      }
    }
    ends += is_last && is_open ? 1 : 0;
  }
  return write_pieces(*read_pieces(in, options, first), ends - std::min(ends, lines), out, on_loss,
                      options);
}

std::optional<Mending> plan_mending(Source& in, const DecodeOptions& options) {
  if (std::byte first{}; in.read(0, {&first, 1}) == 0) {
    return std::nullopt;
  }
  native::PieceWalker pieces(in, options, find_stretches(in).back());
  while (const Piece* const piece = pieces.next()) {
    const std::optional<Loss> loss = with_content(*piece, [](auto) {});
    if (loss && loss->is_cut_end) {
      const auto marker = native::end_marker(pieces.verified().stream());
      const auto ending = std::as_bytes(std::span(marker))
                              .first(pieces.verified().version() != 0 ? marker.size() : 0);
      return Mending{loss->offset_bytes, {ending.begin(), ending.end()}};
    }
    if (loss) {
      const bool is_damage =
          loss->cause.code() == ErrorCode::corrupt || loss->cause.code() == ErrorCode::truncated;
      throw Error(is_damage ? ErrorCode::corrupt : loss->cause.code(),
                  std::string("what is appended could not be read: ") + loss->cause.what() +
                      (is_damage ? ". `huff -d --recover` reads what is intact" : ""));
    }
  }
  return std::nullopt;
}

}  // namespace huff
