#include "streams.hpp"

#include <algorithm>
#include <array>
#include <memory>

#include <huff/pieces.hpp>

#include "support/bytes.hpp"
#include "support/crc32c.hpp"

namespace huff::archive {
namespace {

using Content = std::span<const std::byte>;

constexpr std::size_t kMinAheadBytes = 512;
constexpr std::size_t kMaxAheadBytes = 64 * 1024;

class CallingSink final : public Sink {
 public:
  explicit CallingSink(std::function<void(Content)> take) : take_(std::move(take)) {}

  std::byte* reserve(std::size_t size_bytes) override {
    buffer_.resize(std::max(buffer_.size(), size_bytes));
    return buffer_.data();
  }
  void commit(std::size_t size_bytes) override { take_({buffer_.data(), size_bytes}); }
  void append_large(Content bytes) override { take_(bytes); }

 private:
  std::function<void(Content)> take_;
  std::vector<std::byte> buffer_;
};

// After a power cut, a file may have its new size but zeros for what was not synced.
bool ends_with_zeros(Source& in, std::uint64_t size_bytes) {
  std::array<std::byte, 8> end{};
  return size_bytes >= end.size() && in.read(size_bytes - end.size(), end) == end.size() &&
         end == decltype(end){};
}

// Gives `take` all that verifies.
Conversion read_all(Source& in, const std::function<void(Content)>& take) {
  Conversion result;
  bool ends_line = true;
  CallingSink sink([&](Content content) {
    result.original_bytes += content.size();
    result.crc = crc32c(result.crc, as_symbols(content));
    ends_line = content.empty() ? ends_line : content.back() == std::byte{'\n'};
    take(content);
  });
  recover(in, sink, [&](const Loss& /*loss*/, std::uint64_t /*written_bytes*/) {
    result.has_loss = true;
    if (!ends_line) {  // The two sides of a gap must not make a line that nobody sent.
      sink.append(std::array{std::byte{'\n'}});
    }
  });
  return result;
}

}  // namespace

std::size_t FileSource::read(std::uint64_t offset_bytes, std::span<std::byte> out) {
  const std::uint64_t left_bytes = size_bytes_ - std::min(size_bytes_, offset_bytes);
  out = out.first(std::min<std::uint64_t>(out.size(), left_bytes));
  if (out.empty() || out.size() >= kMaxAheadBytes) {
    return file_.read(offset_bytes, out);
  }
  const std::uint64_t end_bytes = ahead_offset_bytes_ + ahead_.size();
  if (offset_bytes < ahead_offset_bytes_ || offset_bytes + out.size() > end_bytes) {
    // It reads further while reads lie close together, and little after a leap over a segment.
    const bool is_close = offset_bytes - ahead_offset_bytes_ < 2 * ahead_.size();
    const std::size_t wanted_bytes = std::clamp(
        is_close ? 2 * ahead_.size() : 0, std::max(kMinAheadBytes, out.size()), kMaxAheadBytes);
    std::vector<std::byte> bytes = std::move(ahead_);  // None stays if the read throws.
    bytes.resize(std::min<std::uint64_t>(wanted_bytes, left_bytes));
    bytes.resize(file_.read(offset_bytes, bytes));
    ahead_ = std::move(bytes);
    ahead_offset_bytes_ = offset_bytes;
  }
  const Content bytes = Content(ahead_).subspan(offset_bytes - ahead_offset_bytes_);
  const std::size_t size_bytes = std::min(bytes.size(), out.size());
  std::copy_n(bytes.data(), size_bytes, out.data());
  return size_bytes;
}

WholePart find_whole_part(const OpenFile& journal) {
  const std::uint64_t size_bytes = journal.size_bytes();
  FileSource in(journal, size_bytes);
  WholePart part{size_bytes, false};
  if (size_bytes == 0) {
    return part;
  }
  for (const auto pieces = read_pieces(in, {}, find_stretches(in).back());
       const Piece* const piece = pieces->next();) {
    if (piece->loss && piece->loss->unended_stream_offset_bytes) {
      part = {*piece->loss->unended_stream_offset_bytes,
              !piece->loss->is_cut_end && !ends_with_zeros(in, size_bytes)};
    }
  }
  return part;
}

std::uint64_t original_bytes_in(Source& in) try { return decoded_size(in); } catch (const Error&) {
  std::uint64_t size_bytes = 0;
  for (const auto pieces = read_pieces(in); const Piece* const piece = pieces->next();) {
    size_bytes += piece->segment ? piece->segment->content_bytes() : piece->bytes.size();
  }
  return size_bytes;
}

Conversion scan(Source& in, const Checkpoint& checkpoint) {
  return read_all(in, [&](Content /*content*/) { checkpoint(); });
}

Conversion convert(Source& in, int level, const OpenFile& out, const Checkpoint& checkpoint) {
  std::uint64_t stored_bytes = 0;
  CallingSink sink([&](Content bytes) {
    out.write(stored_bytes, bytes);
    stored_bytes += bytes.size();
  });
  const std::unique_ptr<Encoder> encoder = make_encoder({.level = level});
  Conversion result = read_all(in, [&](Content content) {
    checkpoint();
    encoder->write_all(content, sink);
  });
  encoder->finish_all(sink);
  result.stored_bytes = stored_bytes;
  return result;
}

}  // namespace huff::archive
