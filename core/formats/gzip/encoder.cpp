#include <algorithm>
#include <cstdint>
#include <vector>

#include "engine/held_bytes.hpp"
#include "formats/gzip/checksum.hpp"
#include "formats/gzip/gzip.hpp"
#include "formats/gzip/literal_block.hpp"
#include "formats/gzip/match_blocks.hpp"

namespace huff::gzip {
namespace {

// The magic, DEFLATE, no flags, no time, no extra flags, an unknown operating system.
constexpr std::array<std::uint8_t, 10> kHeader = {kMagic[0], kMagic[1], 8, 0, 0, 0, 0, 0, 0, 0xFF};

// With matches, each piece starts a new block and has its history indexed anew. Both cost little
// at this size, and one piece is still a short call at the highest level.
constexpr std::size_t kMatchPieceBytes = 8 * kMaxStoredBytes;

// Writes one member, piece by piece.
class MemberWriter {
 public:
  explicit MemberWriter(int level) : level_(level) {}

  // How many of the bytes before the next piece must come with it.
  [[nodiscard]] std::size_t history_bytes() const {
    return started_ && level_ != 0 ? kWindowBytes : 0;
  }
  // The size of the next piece with its history, unless it is the last.
  [[nodiscard]] std::size_t full_bytes() const {
    return history_bytes() + (level_ == 0 ? kMaxStoredBytes : kMatchPieceBytes);
  }

  // `buffer` is the history and then the piece.
  void write(Workspace& workspace, std::span<const std::byte> buffer, bool is_last, Sink& out) {
    const auto piece = buffer.subspan(history_bytes());
    if (!started_) {
      out.append(std::as_bytes(std::span(kHeader)));
    }
    checksum_.add(piece);
    if (level_ == 0 || piece.empty()) {
      LiteralBlock(piece).write(is_last, writer_, out);
    } else {
      write_match_blocks(workspace, buffer, history_bytes(), level_, is_last, writer_, out);
    }
    started_ = true;
    if (is_last) {
      write_trailer(out);
    }
  }

 private:
  void write_trailer(Sink& out) {
    writer_.open(out, 7 + 8 * kTrailerBytes);
    writer_.pad();
    writer_.put_number(checksum_.crc, 32);
    writer_.put_number(checksum_.size_bytes, 32);
    writer_.close(out);
  }

  int level_;
  BitWriter writer_{BitOrder::lsb_first};
  Checksum checksum_;
  bool started_ = false;
};

// A block says whether it is the last, so even a full piece waits until a byte follows it.
class GzipEncoder final : public Encoder {
 public:
  explicit GzipEncoder(const EncodeOptions& options)
      : member_(options.level), held_(options.spool) {}

  std::size_t write(std::span<const std::byte> in, Sink& out) override {
    const std::size_t missing_bytes = member_.full_bytes() - held_.size();
    if (in.size() <= missing_bytes) {
      held_.append(as_symbols(in));
      return in.size();
    }
    Workspace& workspace = Workspace::of_thread();
    std::vector<Byte> history;
    held_.release(workspace, as_symbols(in.first(missing_bytes)), [&](Bytes buffer) {
      member_.write(workspace, std::as_bytes(buffer), false, out);
      const Bytes end = buffer.last(member_.history_bytes());
      history.assign(end.begin(), end.end());
    });
    held_.append(history);
    return missing_bytes;
  }

  bool finish(Sink& out) override {
    if (!finished_) {
      Workspace& workspace = Workspace::of_thread();
      held_.release(workspace, {}, [&](Bytes buffer) {
        member_.write(workspace, std::as_bytes(buffer), true, out);
      });
      finished_ = true;
    }
    return true;
  }

 private:
  MemberWriter member_;
  HeldBytes held_;
  bool finished_ = false;
};

}  // namespace

std::size_t max_encoded_size(std::size_t input_size) {
  const std::size_t blocks = input_size / kMaxStoredBytes + 1;
  return kHeader.size() + input_size + blocks * kStoredHeaderBytes + kTrailerBytes;
}

std::unique_ptr<Encoder> make_encoder(const EncodeOptions& options) {
  return std::make_unique<GzipEncoder>(options);
}

void encode_whole(std::span<const std::byte> in, Sink& out, const EncodeOptions& options) {
  Workspace& workspace = Workspace::of_thread();
  MemberWriter member(options.level);
  while (in.size() > member.full_bytes()) {
    const auto buffer = in.first(member.full_bytes());
    member.write(workspace, buffer, false, out);
    in = in.subspan(buffer.size() - member.history_bytes());
  }
  member.write(workspace, in, true, out);
}

}  // namespace huff::gzip
