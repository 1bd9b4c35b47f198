#include <algorithm>
#include <cstdint>
#include <utility>

#include "engine/held_bytes.hpp"
#include "formats/gzip/checksum.hpp"
#include "formats/gzip/gzip.hpp"
#include "formats/gzip/literal_block.hpp"
#include "formats/gzip/match_blocks.hpp"

namespace huff::gzip {
namespace {

// The magic, DEFLATE, no flags, no time, no extra flags, an unknown operating system.
constexpr std::array<std::uint8_t, 10> kHeader = {kMagic[0], kMagic[1], 8, 0, 0, 0, 0, 0, 0, 0xFF};

// With matches, each batch starts a new block and has its history indexed anew. Both cost little
// at this size, and one batch is still a short call at the highest level.
constexpr std::size_t kMatchBatchBytes = 8 * kMaxStoredBytes;

// Writes one member, batch by batch. A block starts at any bit, and whether it is stored depends on
// that, so batches are coded in turn.
class MemberWriter {
 public:
  // What follows a batch.
  enum class Next { batch, flush, end };

  explicit MemberWriter(int level) : level_(level) {}

  // How many of the bytes before the next batch must come with it.
  [[nodiscard]] std::size_t history_bytes() const { return history_bytes_; }
  // The size of a full batch with its history.
  [[nodiscard]] std::size_t full_bytes() const {
    return history_bytes_ + (level_ == 0 ? kMaxStoredBytes : kMatchBatchBytes);
  }

  // `buffer` is the history and then the batch.
  void write(Workspace& workspace, std::span<const std::byte> buffer, Next next, Sink& out) {
    const auto batch = buffer.subspan(history_bytes_);
    const bool is_last = next == Next::end;
    if (!std::exchange(started_, true)) {
      out.append(std::as_bytes(std::span(kHeader)));
    }
    checksum_.add(batch);
    if (level_ == 0 || batch.empty()) {
      LiteralBlock(batch).write(is_last, writer_, out);
    } else {
      write_match_blocks(workspace, buffer, history_bytes_, level_, is_last, writer_, out);
    }
    history_bytes_ = level_ == 0 ? 0 : std::min(buffer.size(), kWindowBytes);
    if (next == Next::flush) {
      write_stored({}, false, writer_, out);  // It ends on a byte, as zlib's Z_SYNC_FLUSH does.
    } else if (is_last) {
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
  std::size_t history_bytes_ = 0;
  bool started_ = false;
};

using Next = MemberWriter::Next;

// A block says whether it is the last, so even a full batch waits until a byte follows it.
class GzipEncoder final : public Encoder {
 public:
  explicit GzipEncoder(const EncodeOptions& options)
      : member_(options.level), held_(options.spool) {}

  std::size_t write(std::span<const std::byte> in, Sink& out) override {
    const std::size_t missing_bytes = member_.full_bytes() - held_.size();
    if (in.size() <= missing_bytes) {
      held_.append(as_symbols(in), member_.full_bytes());
      return in.size();
    }
    write_batch(as_symbols(in.first(missing_bytes)), Next::batch, out);
    return missing_bytes;
  }

  bool flush(Sink& out) override {
    if (held_.size() > member_.history_bytes()) {
      write_batch({}, Next::flush, out);
    }
    return true;
  }

  bool finish(Sink& out) override {
    if (!std::exchange(finished_, true)) {
      write_batch({}, Next::end, out);
    }
    return true;
  }

 private:
  // Writes what is held and then `last`, and holds the history of the next batch.
  void write_batch(Bytes last, Next next, Sink& out) {
    Workspace& workspace = Workspace::of_thread();
    const Buffer history(workspace, kWindowBytes);
    held_.gather(workspace, last, [&](Bytes buffer) {
      member_.write(workspace, std::as_bytes(buffer), next, out);
      std::ranges::copy(buffer.last(member_.history_bytes()), history.data());
    });
    held_.clear();
    held_.append({history.data(), member_.history_bytes()}, member_.full_bytes());
  }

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
    member.write(workspace, buffer, Next::batch, out);
    in = in.subspan(buffer.size() - member.history_bytes());
  }
  member.write(workspace, in, Next::end, out);
}

}  // namespace huff::gzip
